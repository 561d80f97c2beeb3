import { get, IMPATIENT } from "./client";
import type { Run, RunSummary } from "./types";

/** A run, with its progress at zero where the server has none yet. */
export async function getRun(id: number): Promise<Run> {
  const run = await get<RunSummary & Omit<Run, "progress">>(`/runs/${id}`, IMPATIENT);
  const { setpoint, learn } = run.spec.controller;
  const progress = run.progress ?? {
    t: 0,
    attempt: 0,
    attempt_t: 0,
    samples: 0,
    setpoint: [setpoint ?? 0].flat().map(Number),
    learn: learn !== false,
  };
  return { ...run, progress };
}
