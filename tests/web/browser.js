// Headless Chromium, and ways to look at what it shows.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { here } from "./server.js";

const require = createRequire(here("../../web/"));
export const PATIENCE_MS = 40_000;

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function launchBrowser() {
  const executablePath = process.env.PATH.split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
    .find(existsSync);
  assert(executablePath, "The browser tests need chromium on PATH.");
  return require("playwright-core").chromium.launch({ executablePath, args: FLAGS });
}

/** Resolves with the first truthy result of `probe`. */
export async function until(probe) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(50)) {
    const result = await probe();
    if (result) return result;
  }
  assert.fail(`Never true: ${probe}`);
}

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const field = (page, label) => page.getByLabel(label, { exact: true });
export const chart = (page, title) => page.getByRole("figure", { name: title, exact: true });
export const shows = (page, text) => page.getByText(text).first().waitFor();
export const hasState = (page, state) => page.locator(`.page-head .badge.${state}`).waitFor();
export const tile = (page, name) => page.locator(`.tiles dt:text-is("${name}") + dd`).innerText();
export const idInAddress = (page) => until(() => Number(/\/(\d+)$/.exec(page.url())?.[1]));

/** The box, in shares of the plot area from its top left, that one of the line colours covers. */
export function ink(figure, colour = "line-0") {
  return figure.evaluate((element, name) => {
    const canvas = element.querySelector("canvas");
    if (!canvas) return null;
    const hex = getComputedStyle(element).getPropertyValue(`--${name}`).trim();
    const wanted = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
    const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const [outer, area] = [canvas, element.querySelector(".pointer")].map((part) =>
      part.getBoundingClientRect(),
    );
    const points = [];
    for (let i = 0; i < data.length; i += 4) {
      if (data[i + 3] < 128 || wanted.some((level, c) => Math.abs(data[i + c] - level) > 24))
        continue;
      points.push({
        x: (((i / 4) % width) + outer.left - area.left) / area.width,
        y: (Math.floor(i / 4 / width) + outer.top - area.top) / area.height,
      });
    }
    if (points.length === 0) return null;
    const xs = points.map(({ x }) => x);
    return { left: Math.min(...xs), right: Math.max(...xs), top: points[0], bottom: points.at(-1) };
  }, colour);
}

export async function download(page, label) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, label).click()]);
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
}

export async function assertAccessible(page) {
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(require("axe-core").source);
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
  const serious = violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
  assert.deepEqual(serious, []);
}
