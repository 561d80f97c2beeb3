import assert from "node:assert/strict";
import {
  assertAccessible,
  button,
  chart,
  download,
  field,
  hasState,
  ink,
  shows,
  until,
} from "./browser.js";
import { scenario } from "./scenario.js";

scenario(
  "the emergency stop faults the run and refuses new ones until it is cleared",
  async ({ server, page, open }) => {
    const { id } = await server.live();
    await open(`/runs/${id}`);
    await hasState(page, "running");
    await button(page, "Emergency stop").click();
    await hasState(page, "faulted");
    const { fault } = await server.ended(id);
    assert.equal(fault.code, "emergency_stop");
    await shows(page, fault.remedy);
    await assertAccessible(page);

    await open("/new?plant=pendulum");
    await shows(page, "The emergency stop is latched");
    await button(page, "Start run").click();
    await page
      .locator("main")
      .getByRole("alert")
      .getByText(/emergency stop/i)
      .waitFor();
    await button(page, "Clear the stop").click();
    await button(page, "Clear the stop").waitFor({ state: "detached" });
    assert.deepEqual(await server.get("/estop"), { latched: false });
    assert.equal((await server.get("/runs")).runs.length, 1);
  },
  { failures: /409/, colorScheme: "dark" },
);

scenario("the emergency stop works while streams hold every connection", async (session) => {
  const { server, context, page, open } = session;
  const { id } = await server.live();
  await open("/runs");
  await shows(page, "1 running");

  const other = await context.newPage();
  await other.goto(`${server.url}#/nowhere`);
  const starved = await other.evaluate(async (run) => {
    const stream = (_, i) => fetch(`api/v1/runs/${run}/stream?from=${i}`, { cache: "no-store" });
    window.streams = await Promise.all(Array.from({ length: 6 }, stream));
    const late = new Promise((done) => setTimeout(done, 700, true));
    return Promise.race([fetch("api/v1/status").then(() => false), late]);
  }, id);
  assert(starved, "six streams should leave no connection for an ordinary request");

  await button(page, "Emergency stop").click();
  assert.equal((await server.get(`/runs/${id}?wait=20`)).fault?.code, "emergency_stop");
});

scenario("the emergency stop is in reach from a dialog, by mouse and by key", async (session) => {
  const { server, page, open } = session;
  const { id } = await server.run();
  await open("/runs");
  await button(page, `Rename run ${id}`).click();
  const presses = [
    () => button(page, "Emergency stop").click(),
    () => page.keyboard.press("Alt+x"),
  ];
  for (const press of presses) {
    await press();
    await until(async () => (await server.get("/estop")).latched);
    await button(page, "Clear the stop").click();
    await until(async () => !(await server.get("/estop")).latched);
  }
  assert(await page.getByRole("dialog").isVisible());
});

scenario(
  "plots never look live while the server is frozen or gone, and the page recovers",
  async ({ server, page, open }) => {
    const { id } = await server.live();
    await open(`/runs/${id}`);
    const plot = chart(page, "angle (rad)");
    await until(async () => (await ink(plot))?.right > 0.05);
    const opacity = () => plot.locator(".plot").evaluate((box) => getComputedStyle(box).opacity);
    const assertStale = async () => {
      await shows(page, "The server is unreachable");
      await hasState(page, "unknown");
      assert((await opacity()) < 0.5);
    };

    server.process.kill("SIGSTOP");
    await assertStale();
    server.process.kill("SIGCONT");
    await hasState(page, "running");
    assert.equal(await opacity(), "1");

    await server.kill();
    await assertStale();
    await button(page, "Emergency stop").click();
    await shows(page, "The emergency stop was not confirmed");

    await server.start();
    await hasState(page, "interrupted");
    await page.getByText("The server is unreachable").waitFor({ state: "detached" });
    assert.equal(await opacity(), "1");
  },
  { failures: /net::ERR_/ },
);

const TOKEN = "a-token-for-the-browser-tests";

scenario(
  "a token is asked for, travels in headers only, and serves plots, downloads and the stop",
  async ({ server, page, open }) => {
    const addresses = [];
    page.on("request", (request) => addresses.push(request.url()));
    const { id } = await server.run();
    await open(`/runs/${id}`);
    await field(page, "Token").fill("a guess");
    await button(page, "Sign in").click();
    await shows(page, "That is not this server's token");
    await assertAccessible(page);
    await field(page, "Token").fill(TOKEN);
    await button(page, "Sign in").click();

    await until(() => ink(chart(page, "angle (rad)")));
    const { text } = await download(page, "Samples (CSV)");
    assert.equal(text, await server.fetch("GET", `/runs/${id}/samples.csv`));
    await button(page, "Emergency stop").click();
    await until(async () => (await server.get("/estop")).latched);

    await open("/new");
    await shows(page, "Bearer $IADP_TOKEN");
    assert(![...addresses, await page.content()].some((seen) => seen.includes(TOKEN)));
    await button(page, "Sign out").click();
    await page.reload();
    await field(page, "Token").waitFor();
  },
  { token: TOKEN, failures: /401/ },
);
