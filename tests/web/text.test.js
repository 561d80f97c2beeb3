import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { button, chart, field, hasState, ink, shows, until } from "./browser.js";
import { scenario } from "./scenario.js";

const MARKUP = "<img src=x><u>&amp;";

scenario("markup in names, units and fault messages shows as text", async (session) => {
  const { server, page, open } = session;
  const endpoint = await server.rig({ label: MARKUP, fault: `drive ${MARKUP}` });
  const plant = `rig ${MARKUP}`;
  await server.post("/plants", { name: plant, endpoint });
  const request = { name: `run ${MARKUP}`, plant, period: 0.01, controller: { type: "none" } };
  const ids = [(await server.run(request)).id, (await server.run(request)).id];
  const assertText = async (...texts) => {
    for (const text of texts) await shows(page.locator("main, [role=dialog]"), text);
    assert.equal(await page.locator("img[src=x], u").count(), 0);
  };

  await open(`/runs/${ids[0]}`);
  await hasState(page, "faulted");
  await until(() => ink(chart(page, `${MARKUP} (${MARKUP})`)));
  await assertText(request.name, plant, `drive ${MARKUP}`, `${MARKUP}valve (V)`);
  assert.equal(await page.title(), `${request.name} · iadp`);
  await open(`/compare?runs=${ids}`);
  await shows(page.locator(".legend"), `${request.name} (${ids[1]})`);
  await assertText(plant);
  await open("/runs");
  await page.getByRole("cell", { name: plant }).first().waitFor();
  await assertText(request.name);
  await open("/plants");
  await assertText(plant, `${MARKUP}valve`);
  await page.getByRole("article", { name: plant }).getByRole("link").click();
  await button(page, "Start run").click();
  await assertText(`Start on ${plant}?`);
});

scenario(
  "the copied curl command starts the same run, whatever its name holds",
  async ({ server, page, open }) => {
    const name = `it's "$(echo no)" \`echo no\` \\ $HOME; é !x`;
    await open("/new?plant=pendulum");
    await field(page, "Controller").selectOption("none");
    await field(page, "duration").fill("0.1");
    await field(page, "Name").fill(name);
    await button(page, "Copy as curl").click();
    await shows(page, "Copied");
    const command = await page.evaluate(() => navigator.clipboard.readText());
    const env = { PATH: process.env.PATH };
    const run = JSON.parse(execFileSync("sh", ["-c", command], { env, stdio: "pipe" }));
    const { spec } = await server.ended(run.id);
    assert.deepEqual([run.name, spec.duration, spec.controller.type], [name, 0.1, "none"]);
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);
