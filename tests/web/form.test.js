import assert from "node:assert/strict";
import { assertAccessible, button, field, hasState, idInAddress, shows, until } from "./browser.js";
import { scenario } from "./scenario.js";

const notesOf = (input) =>
  input.evaluate(
    (box) => document.getElementById(box.getAttribute("aria-describedby")).textContent,
  );
const isInvalid = async (input) => (await input.getAttribute("aria-invalid")) === "true";

scenario(
  "the form shows the server's defaults and help, and each error beside its field",
  async ({ server, page, open }) => {
    await open("/new");
    await field(page, "Plant").selectOption("pendulum");
    await field(page, "Controller").selectOption("iadp");
    await until(async () => (await field(page, "duration").getAttribute("placeholder")) === "80");
    const { common } = await server.get("/controllers");
    const Q = field(page, "Q");
    assert.equal(await notesOf(Q), common.find(({ name }) => name === "Q").help);
    assert(!(await field(page, "watchdog").isVisible()));

    await Q.fill("1, 0; 0, -1");
    await button(page, "Start run").click();
    await until(() => isInvalid(Q));
    assert.match(await notesOf(Q), /definite/);
    await assertAccessible(page);
    await Q.fill("[2 0; 0 3]");

    // An error in a field that is folded away unfolds it.
    const fold = page.locator("details", { has: field(page, "watchdog") }).locator("summary");
    await fold.click();
    await field(page, "watchdog").fill("1,5");
    await fold.click();
    await button(page, "Start run").click();
    await until(() => isInvalid(field(page, "watchdog")));
    await field(page, "watchdog").fill("");
    assert.deepEqual((await server.get("/runs")).runs, []);

    await field(page, "duration").fill("0.5");
    await field(page, "scenario").selectOption("disturbed");
    await field(page, "duration").press("Enter");
    await hasState(page, "finished");
    const { spec } = await server.get(`/runs/${await idInAddress(page)}`);
    assert.deepEqual(spec.controller.Q.flat(), [2, 0, 0, 3]);
    assert.deepEqual([spec.duration, spec.plant_options.scenario], [0.5, "disturbed"]);
  },
  { failures: /40[09]|422/ },
);

scenario("a run can be repeated with a change, or go on from what it learned", async (session) => {
  const { server, page, open } = session;
  const first = await server.run({ controller: { type: "iadp", k_c: 7, Q: [1, 4] } });
  const follow = async (link, change) => {
    await open(`/runs/${first.id}`);
    await page.getByRole("link", { name: link }).click();
    await change?.();
    await button(page, "Start run").click();
    return server.ended(await idInAddress(page));
  };

  const again = await follow("Run again with changes", async () => {
    assert.equal(await field(page, "k_c").inputValue(), "7");
    assert.equal(await field(page, "watchdog").inputValue(), "", "defaults stay defaults");
    await field(page, "seed").fill("9");
  });
  assert.deepEqual(again.spec, { ...first.spec, seed: 9 });

  const heir = await follow("Start from what this run learned");
  const weights = async ({ id }) => (await server.get(`/runs/${id}/weights`)).weights;
  assert.deepEqual((await weights(heir))[0], (await weights(first)).at(-1));
});

scenario(
  "an external plant is registered, starts only after its limits are confirmed, and is removed",
  async ({ server, page, open }) => {
    await open("/plants");
    await field(page, "Name").fill("tank");
    await field(page, "Endpoint").fill("the lab");
    await button(page, "Register").click();
    await until(() => isInvalid(field(page, "Endpoint")));
    await field(page, "Endpoint").fill(await server.rig());
    await button(page, "Register").click();
    const card = page.getByRole("article", { name: "tank" });
    await card.getByText("reachable", { exact: true }).waitFor();

    await card.getByRole("link", { name: "New run" }).click();
    await field(page, "Controller").selectOption("none");
    await field(page, "duration").fill("1");
    await button(page, "Start run").click();
    assert.match(await page.getByRole("dialog").innerText(), /level.*±3\.5.*valve.*±7/s);
    await assertAccessible(page);
    await page.keyboard.press("Enter");
    await page.getByRole("dialog").waitFor({ state: "detached" });
    assert.deepEqual((await server.get("/runs")).runs, []);
    await button(page, "Start run").click();
    await button(page, "Start on this plant").click();
    await hasState(page, "finished");

    server.rigs[0].kill();
    await open("/plants");
    await shows(card, "unreachable");
    await button(page, "Remove tank").click();
    await button(page, "Remove").click();
    await card.waitFor({ state: "detached" });
    assert((await server.get("/plants")).plants.every(({ builtin }) => builtin));
  },
  { failures: /400|422/ },
);
