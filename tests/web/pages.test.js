import assert from "node:assert/strict";
import { assertAccessible, button, chart, ink, shows, until } from "./browser.js";
import { scenario } from "./scenario.js";

const TABLET = { viewport: { width: 768, height: 1024 }, hasTouch: true };

async function assertFits(page) {
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  assert(overflow <= 0, `${page.url()} is ${overflow} px too wide`);
  const stop = await button(page, "Emergency stop").boundingBox();
  assert(stop.y >= 0 && stop.y < 120 && stop.x + stop.width <= TABLET.viewport.width);
}

scenario(
  "every page fits a tablet, keeps the emergency stop in view, and is accessible",
  async ({ server, page, open }) => {
    const { id } = await server.run({ name: "W".repeat(150), controller: { type: "iadp" } });
    const pages = [
      ["/", "Recent runs"],
      ["/plants", "two-link-arm"],
      ["/api", "/estop"],
      ["/nowhere", "No such page"],
      ["/runs", "WWW", "checked elsewhere"],
      [`/runs/${id}`, "Critic weights", "checked elsewhere"],
      [`/compare?runs=${id}`, "the same settings", "checked elsewhere"],
      ["/new", "Copy as curl", "checked elsewhere"],
    ];
    for (const [path, text, checked] of pages) {
      await open(path);
      await shows(page, text);
      if (!checked) await assertAccessible(page);
      await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
      await assertFits(page);
    }
  },
  { ...TABLET, colorScheme: "dark" },
);

scenario("weights that overflow and states that vanish are both plotted", async (session) => {
  const { server, page, open } = session;
  const diverged = await server.run({ duration: 20, controller: { type: "iadp", Gamma: 10 } });
  assert.equal(diverged.fault.code, "diverged");
  await open(`/runs/${diverged.id}`);
  await until(() => ink(chart(page, "Critic weights")));

  const plant_options = { A: [[-40]], B: [1] };
  const request = { plant: "linear", plant_options, period: 0.02, controller: { type: "none" } };
  const { id } = await server.run({ ...request, duration: 19 });
  for (const view of ["from=5&to=6", "from=18&to=19"]) {
    await open("/nowhere");
    await open(`/runs/${id}?${view}`);
    await until(async () => (await ink(chart(page, "x1")))?.left < 0.05);
  }
});

scenario("the theme can be switched, plots included, and is remembered", async (session) => {
  const { server, page, open } = session;
  await open(`/runs/${(await server.run()).id}`);
  await until(() => ink(chart(page, "angle (rad)")));
  await button(page, "Use the dark theme").click();
  await button(page, "Use the light theme").waitFor();
  await until(() => ink(chart(page, "angle (rad)")));
  await page.reload();
  await button(page, "Use the light theme").waitFor();
});

scenario(
  "the reference lists every route, and a missing run is explained",
  async ({ server, page, open }) => {
    await open("/api");
    await shows(page, "/estop");
    const { paths } = await server.get("/openapi.json");
    const routes = Object.entries(paths).flatMap(([path, item]) =>
      Object.keys(item)
        .filter((key) => item[key].responses)
        .map((method) => `${method.toUpperCase()} ${path}`),
    );
    const listed = await page.locator("summary:has(.method)").allInnerTexts();
    const heads = listed.map((text) => text.split(/\s+/).slice(0, 2).join(" "));
    assert.deepEqual(heads.sort(), routes.sort());

    await open("/runs/999");
    await shows(page.locator("main").getByRole("alert"), "999");
  },
  { failures: /404/ },
);
