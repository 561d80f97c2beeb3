import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { launchBrowser, PATIENCE_MS } from "./browser.js";
import { Server } from "./server.js";

const scenarios = [];

/**
 * A test with a server and a browser profile of its own. It fails on any console error, but for
 * Chromium's own lines about the failed requests that `options.failures` expects, and on any request
 * that leaves the server. `options.token` guards the server; other options go to the profile.
 */
export function scenario(name, body, options = {}) {
  scenarios.push({ name, body, options });
}

function collectErrors(context, server, failures) {
  const errors = [];
  context.on("weberror", (error) => errors.push(error.error().stack));
  context.on("console", (message) => {
    const text = message.text();
    const expected = text.startsWith("Failed to load resource") && failures?.test(text);
    if (message.type() === "error" && !expected) errors.push(`${text} ${message.location().url}`);
  });
  context.on("request", (request) => {
    const url = request.url();
    if (/^http/.test(url) && !url.startsWith(server.url)) errors.push(`Requested ${url}`);
  });
  return errors;
}

async function play(browser, body, { token, failures, ...profile }) {
  const server = new Server(token);
  const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...profile });
  context.setDefaultTimeout(PATIENCE_MS);
  const errors = collectErrors(context, server, failures);
  try {
    await server.start();
    const page = await context.newPage();
    await body({ server, context, page, open: (path) => page.goto(`${server.url}#${path}`) });
  } finally {
    await context.close();
    await server.close();
    // A console error is the likelier cause of any other failure, so it has the last word.
    assert.deepEqual(errors, []);
  }
}

export function playScenarios() {
  describe("the dashboard", () => {
    let browser;
    before(async () => {
      browser = await launchBrowser();
    });
    after(() => browser?.close());
    for (const { name, body, options } of scenarios) {
      it(name, { timeout: 4 * PATIENCE_MS }, () => play(browser, body, options));
    }
  });
}
