import assert from "node:assert/strict";
import {
  assertAccessible,
  button,
  chart,
  hasState,
  idInAddress,
  ink,
  shows,
  tile,
  until,
} from "./browser.js";
import { scenario } from "./scenario.js";

scenario("one click starts the demonstration, which plays live and stops", async (session) => {
  const { server, page, open } = session;
  await open("/");
  await button(page, "Start the demonstration").click();
  const id = await idInAddress(page);
  const { spec } = await server.get(`/runs/${id}`);
  assert.deepEqual(
    [spec.plant, spec.controller.type, spec.clock],
    ["cart-pole", "iadp-plus", "realtime"],
  );

  await hasState(page, "running");
  const plot = page.locator("figure").first();
  const early = await until(() => ink(plot));
  await until(async () => Math.abs((await ink(plot)).right - early.right) > 0.03);
  const figure = page.getByRole("img", { name: "The plant's pose" }).locator("g");
  const pose = await figure.getAttribute("transform");
  await until(async () => (await figure.getAttribute("transform")) !== pose);

  await button(page, "Stop").click();
  await hasState(page, "stopped");
  const run = await server.ended(id);
  assert.equal(run.state, "stopped");
  assert.equal(Number((await tile(page, "Samples")).replace(/\D/g, "")), run.progress.samples);
  await page.getByRole("img", { name: /^Value over/ }).waitFor();
  await assertAccessible(page);
});

scenario("the setpoint and learning can be changed live, and are marked", async (session) => {
  const { server, page, open } = session;
  const { id } = await server.live();
  await open(`/runs/${id}`);

  const angle = page.getByRole("textbox", { name: "angle (rad)" });
  await angle.fill("0,25");
  await button(page, "Apply setpoint").click();
  await shows(page, "angle must be a number");
  await angle.fill("0.25");
  await button(page, "Apply setpoint").click();
  await button(chart(page, "angle (rad)"), "setpoint 0.25").waitFor();

  await button(page, "Pause learning").click();
  await button(page, "Resume learning").waitFor();
  await shows(page, "Learning was paused");
  const { progress } = await server.get(`/runs/${id}`);
  assert.deepEqual([progress.setpoint, progress.learn], [[0.25, 0], false]);
});

scenario("a hidden tab asks for nothing, and catches up when it is shown", async (session) => {
  const { server, page, open } = session;
  const { id } = await server.live();
  await open(`/runs/${id}`);
  await until(() => ink(chart(page, "angle (rad)")));
  const hide = (hidden) =>
    page.evaluate((value) => {
      Object.defineProperty(document, "hidden", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, hidden);

  let lastRequest = Date.now();
  page.on("request", () => {
    lastRequest = Date.now();
  });
  await hide(true);
  await until(() => Date.now() - lastRequest > 1500);
  await server.post(`/runs/${id}/stop`);
  await hide(false);
  await hasState(page, "stopped");
});
