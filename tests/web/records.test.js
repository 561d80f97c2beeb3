import assert from "node:assert/strict";
import { assertAccessible, button, chart, download, field, ink, shows, until } from "./browser.js";
import { scenario } from "./scenario.js";

const rowNames = (page, table) =>
  page.getByRole("table", { name: table }).locator("tbody th").allInnerTexts();
const listIs = (page, ...names) =>
  until(async () => String(await rowNames(page, "Runs")) === String(names));

scenario("runs are searched, filtered, sorted, renamed and deleted", async (session) => {
  const { server, page, open } = session;
  await server.run({ name: "beech" });
  const { id } = await server.run({ name: "alder", controller: { type: "none" } });
  await server.run({ name: "cedar" });
  await open("/runs");
  await listIs(page, "cedar", "alder", "beech");
  await button(page, "Name").click();
  await listIs(page, "alder", "beech", "cedar");
  await field(page, "Filter by controller").selectOption("lqr");
  await listIs(page, "beech", "cedar");
  await field(page, "Search runs").fill("ced");
  await listIs(page, "cedar");
  await page.reload();
  await listIs(page, "cedar");

  await open("/runs");
  await button(page, `Rename run ${id}`).click();
  await field(page, "Name").fill("aspen");
  await page.keyboard.press("Enter");
  await listIs(page, "cedar", "aspen", "beech");
  await assertAccessible(page);
  await field(page, "Select cedar").check();
  await field(page, "Select beech").check();
  await button(page, "Delete").click();
  await button(page.getByRole("dialog"), "Delete").click();
  await listIs(page, "aspen");
  assert.equal((await server.get("/runs")).runs.length, 1);
});

scenario("selected runs are overlaid, with their metrics and differences", async (session) => {
  const { server, page, open } = session;
  const soft = await server.run({ name: "soft", controller: { type: "lqr", Q: 1 } });
  const firm = await server.run({ name: "firm", duration: 2, controller: { type: "lqr", Q: 9 } });
  await open("/runs");
  await field(page, "Select all").check();
  await button(page, "Compare").click();

  const angle = chart(page, "angle (rad)");
  const shorter = await until(() => ink(angle, "line-0"));
  assert(Math.abs(shorter.right - 0.5) < 0.02 && (await ink(angle, "line-1")).right > 0.98);
  for (const { name, metrics } of [soft, firm]) {
    const row = page.getByRole("table", { name: "Metrics" }).getByRole("row", { name });
    await shows(row, String(Number(metrics.cost.toPrecision(4))));
  }
  const differing = await rowNames(page, "Settings that differ");
  assert(differing.includes("controller.Q") && differing.includes("duration"));
  assert(!differing.includes("seed"));
  await assertAccessible(page);
});

scenario("one click compares the five controllers on a scenario of the paper", async (session) => {
  const { server, page, open } = session;
  await open("/");
  await button(page, "Compare on inverted-signs").click();
  await until(async () => (await rowNames(page, "Metrics")).length === 5);
  const { runs } = await server.get("/runs?order=asc");
  assert.deepEqual(
    runs.map(({ spec }) => spec.controller.type),
    ["none", "iadp", "zsadp", "tadp", "iadp-plus"],
  );
  assert(runs.every(({ spec }) => spec.plant_options.scenario === "inverted-signs"));
  assert.deepEqual(runs[1].spec.controller.g_bar.flat(), [0, 0.1]);
});

scenario(
  "zooming fetches every sample, the cursor is shared, and files download",
  async (session) => {
    const { server, page, open } = session;
    const { id } = await server.run({ period: 0.001, duration: 4, controller: { type: "iadp" } });
    await open(`/runs/${id}`);
    await until(() => ink(chart(page, "angle (rad)")));

    const slider = chart(page, "angle (rad)").getByRole("slider");
    const { x, y, width } = await slider.boundingBox();
    const fetched = page.waitForResponse(/samples\?from=/);
    await page.mouse.move(x + width * 0.25, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + width * 0.5, y + 20);
    await page.mouse.up();
    const zoomed = await (await fetched).json();
    assert(!zoomed.decimated && Math.abs(zoomed.t[0] - 1) < 0.02 && zoomed.t.length > 950);

    // The address holds the view, and the keyboard moves the cursor of every chart.
    await page.mouse.move(0, 0);
    await page.reload();
    await slider.press("ArrowRight");
    const time = Number(await slider.getAttribute("aria-valuenow"));
    assert(Math.abs(time - 1.51) < 0.02);
    const rate = zoomed.values[1][zoomed.t.findLastIndex((t) => t <= time)];
    await button(chart(page, "rate (rad/s)"), `measured ${Number(rate.toPrecision(4))}`).waitFor();
    await slider.press("0");
    await until(() => !page.url().includes("from="));

    const { name, text } = await download(page, "Samples (CSV)");
    assert.equal(name, `run-${id}.csv`);
    assert(text === (await server.fetch("GET", `/runs/${id}/samples.csv`)), "the file is whole");
    assert.match((await download(page, "Policy (C)")).text, /void iadp_policy\(/);
  },
);
