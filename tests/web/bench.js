// The dashboard's benchmark. Usage: npm run bench [-- SECONDS_OF_LIVE_RUN]
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { chart, hasState, ink, launchBrowser, until } from "./browser.js";
import { program, Server } from "./server.js";

const LIVE_SECONDS = Number(process.argv[2] ?? 300);
const [PERIOD, DURATION, SPIKE_AT] = [0.001, 3600, 1234.567];
const OPENINGS = 5;
const READINGS = 15;

const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

function report(name, figure, met) {
  console.log(`${met ? "ok    " : "MISSED"} ${name.padEnd(14)} ${figure}`);
  if (!met) process.exitCode = 1;
}

/** x1 is a step in the load through a high-pass filter that forgets it within one period. */
function spikyRun(duration) {
  const rate = 4 / PERIOD;
  const A = [
    [-rate, -rate],
    [0, -rate],
  ];
  const change = { time: SPIKE_AT, load: 1 };
  const plant_options = { A, B: [rate, rate], start: 0, noise: 1e-4, change };
  return { plant: "linear", plant_options, period: PERIOD, duration, controller: { type: "none" } };
}

function recordLongRun(server) {
  const spec = join(server.folder, "spec.json");
  writeFileSync(spec, JSON.stringify(spikyRun(DURATION)));
  execFileSync(program("iadp-worker"), [spec, "--db", server.database], { stdio: "ignore" });
}

async function bundleSize(server) {
  const gzipped = async (file) =>
    gzipSync(await (await fetch(server.url + file)).arrayBuffer()).length / 1000;
  const [script, styles] = [await gzipped("app.js"), await gzipped("app.css")];
  const figure = `app.js ${script.toFixed(1)} kB and app.css ${styles.toFixed(1)} kB, gzipped`;
  report("bundle", figure, script + styles < 150);
}

/** From the start of navigation, with an empty cache, to the frame that shows the first plot. */
async function openRun(browser, server, id, inspect) {
  const page = await browser.newPage();
  await page.goto(`${server.url}#/runs/${id}`, { waitUntil: "commit" });
  const drawn = await page.waitForFunction(() => {
    const hasValue = /\d/.test(document.querySelector(".legend b")?.textContent);
    return hasValue && document.querySelector("canvas") && performance.now();
  });
  const ms = await drawn.jsonValue();
  await inspect?.(page);
  await page.close();
  return ms;
}

async function longRun(browser, server) {
  const [long] = (await server.get("/runs")).runs;
  const short = await server.run(spikyRun(DURATION / 1000));
  const times = { long: [], short: [] };
  for (let i = 0; i < OPENINGS; i++) {
    times.short.push(await openRun(browser, server, short.id));
    times.long.push(await openRun(browser, server, long.id));
  }
  const [slow, fast] = [median(times.long), median(times.short)];
  const figure =
    `${long.progress.samples} samples in ${slow.toFixed(0)} ms, ` +
    `${(slow / fast).toFixed(2)} times as long as ${short.progress.samples} (medians of ${OPENINGS})`;
  report("opening", figure, long.progress.samples >= 3.6e6 && slow < 1000);

  const near = await server.get(
    `/runs/${long.id}/samples?from=${SPIKE_AT - 0.1}&to=${SPIKE_AT + 0.1}`,
  );
  const peak = Math.max(...near.values[0]);
  assert.equal(near.values[0].filter((x) => x > peak / 20).length, 1, "the spike is one sample");
  await openRun(browser, server, long.id, async (page) => {
    const { top, bottom } = await until(() => ink(chart(page, "x1")));
    const height = bottom.y - top.y;
    const figure = `${(100 * height).toFixed(0)}% of the plot's height, at ${(top.x * DURATION).toFixed(0)} s`;
    report("spike", figure, height > 0.7 && Math.abs(top.x - SPIKE_AT / DURATION) < 0.01);
  });
}

/** In MB, over the browser's renderers. Unlike the heap, it counts canvases and images. */
async function residentMemory(browser) {
  const tools = await browser.newBrowserCDPSession();
  const { processInfo } = await tools.send("SystemInfo.getProcessInfo");
  await tools.detach();
  return processInfo
    .filter(({ type }) => type === "renderer")
    .map(({ id }) => /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))[1] / 1000)
    .reduce((sum, size) => sum + size);
}

async function liveMemory(browser, server) {
  const request = { plant: "cart-pole", period: 0.002, attempts: 10 };
  const { id } = await server.live({ ...request, controller: { type: "iadp-plus" } });
  // Tall enough that every chart is on screen, and so is drawn.
  const page = await browser.newPage({ viewport: { width: 1400, height: 2400 } });
  await page.goto(`${server.url}#/runs/${id}`);
  const tools = await page.context().newCDPSession(page);
  const readings = [];
  for (let i = 0; i < READINGS; i++) {
    await sleep((1000 * LIVE_SECONDS) / READINGS);
    await tools.send("HeapProfiler.collectGarbage");
    const { usedSize } = await tools.send("Runtime.getHeapUsage");
    const { nodes } = await tools.send("Memory.getDOMCounters");
    readings.push({
      "heap (MB)": usedSize / 1e6,
      "resident (MB)": await residentMemory(browser),
      "DOM nodes": nodes,
    });
  }
  await hasState(page, "running");

  // The first third is left to the compiler's warming up.
  const third = READINGS / 3;
  for (const name of Object.keys(readings[0])) {
    const [middle, last] = [third, 2 * third].map((start) =>
      median(readings.slice(start, start + third).map((reading) => reading[name])),
    );
    const figure =
      `${Number(middle.toPrecision(4))} in the middle third of ${LIVE_SECONDS} s live, ` +
      `${Number(last.toPrecision(4))} in the last: ${(last / middle).toFixed(2)} times`;
    report(name, figure, last / middle < 1.1);
  }
}

const server = new Server();
const browser = await launchBrowser();
try {
  recordLongRun(server);
  await server.start();
  await bundleSize(server);
  await longRun(browser, server);
  await liveMemory(browser, server);
} finally {
  await browser.close();
  await server.close();
}
