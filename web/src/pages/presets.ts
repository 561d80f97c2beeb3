// The runs that the home page starts with one click.
import type { RunRequest } from "../api/types";

export const DEMONSTRATION: RunRequest = {
  name: "Cart-pole learns to balance",
  plant: "cart-pole",
  // Far enough off that the catch can be seen.
  plant_options: { start: [-0.8, 0.2, 0, 0] },
  clock: "realtime",
  duration: 60,
  attempts: 5,
  // A simulation can hurt nobody, and should outlast a busy laptop's hiccups.
  watchdog: 2,
  controller: { type: "iadp-plus" },
};

export const SCENARIOS = [
  { name: "vanishing", about: "A disturbance that fades as the pendulum comes to rest." },
  { name: "disturbed", about: "A square wave, sensor noise and a change of the plant in mid-run." },
  {
    name: "inverted-signs",
    about: "Heavier noise, and dynamics whose signs are reversed in mid-run.",
  },
];

const CRITIC = {
  Gamma: 1e-4,
  k_c: 5,
  k_e: 3,
  buffer_size: 8,
  basis: [
    [2, 0],
    [1, 1],
    [0, 2],
    [0, 3],
    [1, 2],
    [2, 1],
  ],
  weights: [0, 0, 0, 0, 0, 0],
};

const CONTROLLERS: RunRequest["controller"][] = [
  { type: "none" },
  { type: "iadp", ...CRITIC, g_bar: [[0], [0.1]], c_bar: 2 },
  { type: "zsadp", ...CRITIC },
  { type: "tadp", ...CRITIC },
  { type: "iadp-plus" },
];

export const comparison = (scenario: string): RunRequest[] =>
  CONTROLLERS.map((controller) => ({
    name: `${controller.type}, ${scenario}`,
    plant: "pendulum",
    plant_options: { scenario },
    clock: "lockstep",
    period: 0.001,
    duration: 80,
    seed: 1,
    controller: { Q: 1, beta: 2, ...controller },
  }));
