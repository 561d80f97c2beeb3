import assert from "node:assert/strict";
import { test } from "node:test";
import { launchBrowser, PATIENCE_MS } from "./browser.js";
import { Server } from "./server.js";

let browser;

export const closeBrowser = () => browser?.close();

/**
 * A test with a server and a browser profile of its own. It fails on any console error, but for
 * Chromium's own lines about the failed requests that `failures` expects, and on any request that
 * leaves the server.
 */
export function scenario(name, body, { token, failures, ...profile } = {}) {
  test(name, { timeout: 4 * PATIENCE_MS }, async (t) => {
    browser ??= await launchBrowser();
    const server = new Server(token);
    const context = await browser.newContext({
      viewport: { width: 1280, height: 900 },
      ...profile,
    });
    t.after(async () => {
      await context.close();
      await server.close();
    });
    await server.start();

    const errors = [];
    context.setDefaultTimeout(PATIENCE_MS);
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

    const page = await context.newPage();
    try {
      await body({ server, context, page, open: (path) => page.goto(`${server.url}#${path}`) });
    } finally {
      // A console error is the likelier cause of any other failure, so it has the last word.
      assert.deepEqual(errors, []);
    }
  });
}
