import assert from "node:assert/strict";
import {
  assertAccessible,
  button,
  download,
  field,
  hasState,
  idInAddress,
  shows,
  until,
} from "./browser.js";
import { scenario } from "./scenario.js";

scenario(
  "a sweep is started from the form, summarised, plotted and downloaded",
  async ({ server, page, open }) => {
    await open("/sweeps");
    await page.getByRole("link", { name: "New sweep" }).click();
    await field(page, "Plant").selectOption("pendulum");
    await field(page, "Controller").selectOption("lqr");
    await field(page, "duration").fill("0.5");
    await field(page, "noise").fill("0.1");
    await field(page, "Values of seed").fill("1..2");
    await field(page, "Vary another setting").selectOption("controller.Q");
    await field(page, "Values of controller.Q").fill("1, -4");
    await button(page, "Start 4 runs").click();
    await shows(page.locator("main").getByRole("alert"), "controller.Q");
    await field(page, "Values of controller.Q").fill("1, 4, [9, 1]");
    await button(page, "Start 6 runs").click();
    await hasState(page, "finished");

    const id = await idInAddress(page);
    const { groups } = await server.get(`/sweeps/${id}/summary`);
    assert.deepEqual(
      groups.map(({ values: [Q] }) => Q),
      [1, 4, [9, 1]],
    );
    const means = groups.map(({ metrics }) => metrics.cost.mean);
    for (const mean of means) await shows(page.getByRole("table"), `${+mean.toPrecision(4)} ±`);
    const [a, b, c] = await page
      .locator(".spread-line circle")
      .evaluateAll((dots) => dots.map((dot) => Number(dot.getAttribute("cy"))));
    const expected = (means[2] - means[0]) / (means[1] - means[0]);
    assert(b < a && Math.abs((c - a) / (b - a) - expected) < 1e-6, "the dots are to scale");
    const { text } = await download(page, "Summary (CSV)");
    assert.equal(text, await server.fetch("GET", `/sweeps/${id}/summary.csv`));
    await assertAccessible(page);
  },
  { failures: /422/ },
);

scenario("a sweep is listed, cancelled and deleted", async ({ server, page, open }) => {
  const name = "<u>long</u>";
  const run = { plant: "pendulum", duration: 3000, controller: { type: "iadp-plus" } };
  const seed = Array.from({ length: 40 }, (_, i) => i);
  const { id, runs } = await server.post("/sweeps", { name, run, vary: { seed } });
  await open(`/runs/${runs.at(-1)}`);
  await hasState(page, "queued");
  await open("/sweeps");
  await page.getByRole("link", { name }).click();
  await button(page, "Cancel sweep").click();
  await hasState(page, "stopped");
  assert.equal((await server.get(`/sweeps/${id}`)).state, "stopped");
  await button(page, "Delete").click();
  await button(page.getByRole("dialog"), "Delete").click();
  await shows(page, "No sweeps yet");
});

scenario(
  "a run is replayed, its CSV teaches a policy, and the database is backed up",
  async ({ server, page, open }) => {
    const plant = "inverted-pendulum";
    const { id } = await server.run({ plant, duration: 5, controller: { type: "iadp-plus" } });
    await open(`/runs/${id}`);
    await button(page, "Check").click();
    await shows(page, (await server.post(`/runs/${id}/replay`)).summary);

    await open("/runs");
    assert.match((await download(page, "Back up")).text, /^SQLite format 3/);
    await page.getByRole("link", { name: "Learn from a log" }).click();
    const buffer = Buffer.from(await server.fetch("GET", `/runs/${id}/samples.csv`));
    await field(page, "File").setInputFiles({ name: "log.csv", mimeType: "text/csv", buffer });
    await field(page, "plant").selectOption(plant);
    await field(page, "states").fill("angle,speed");
    await button(page, "Learn").click();
    await shows(page.locator("main").getByRole("alert"), "speed");
    await assertAccessible(page);
    await field(page, "states").fill("");
    await field(page, "Q").fill("5,1");
    await button(page, "Learn").click();

    const learned = await server.get(`/runs/${await idInAddress(page)}`);
    assert.equal(learned.origin, "log");
    await page.getByRole("link", { name: "Start from what this run learned" }).click();
    await until(async () => (await field(page, "from_run").inputValue()) === String(learned.id));
    await field(page, "duration").fill("1");
    await button(page, "Start run").click();
    const { state, spec } = await server.ended(await idInAddress(page));
    assert.deepEqual([state, spec.plant], ["finished", plant]);
    assert.deepEqual(spec.controller.Q, learned.spec.controller.Q);
  },
  { failures: /422/ },
);
