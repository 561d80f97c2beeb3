// Fetches what a run's charts show, and keeps it up to date in bounded memory.
import { get, IMPATIENT, withQuery } from "../api/client";
import { type Resource, useResource } from "../api/poll";
import {
  isActive,
  type LearningHistory,
  type Run,
  type RunEvent,
  type Samples,
  type Values,
  type Weights,
} from "../api/types";
import { bounds, type View } from "../charts/timeline";
import { indexAt } from "../lib/series";

export const LIVE_MS = 200;
const HISTORY_MS = 1000;
const POINTS = 1600;
const TAIL_POINTS = 40;
const HISTORY_POINTS = 300;

function append(samples: Samples, tail: Samples): Samples {
  const start = indexAt(tail.t, samples.t.at(-1) ?? 0) + 1;
  return {
    ...samples,
    t: samples.t.concat(tail.t.slice(start)),
    values: samples.values.map((column, i) => column.concat(tail.values[i]?.slice(start) ?? [])),
  };
}

/** Whether more samples may yet fall within the view. */
const isGrowing = (run: Run, view: View): boolean =>
  isActive(run) && run.progress.t <= (view.range?.[1] ?? Infinity);

const keyOf = (run: Run, view: View): string => JSON.stringify([view, isGrowing(run, view)]);

/** New samples are appended until there are too many; then the server thins the lot again. */
export function useSamples(run: Run, view: View): Resource<Samples> {
  const path = `/runs/${run.id}/samples`;
  const load = async (previous?: Samples): Promise<Samples> => {
    const span = bounds(view, run.progress.t);
    if (!previous?.t.length || previous.t.length > 2 * POINTS) {
      return get(withQuery(path, { ...span, points: POINTS }));
    }
    const from = previous.t.at(-1) ?? 0;
    // After a spell in a hidden tab, there is more to catch up on than a short tail can show.
    if (run.progress.t - from > (from - (previous.t[0] ?? 0)) / 10) return load();
    const tail = withQuery(path, { ...span, from, points: TAIL_POINTS });
    return append(previous, await get(tail, IMPATIENT));
  };
  return useResource(keyOf(run, view), load, () => (isGrowing(run, view) ? LIVE_MS : null));
}

export interface History {
  events: RunEvent[];
  weights: Weights;
  learning: LearningHistory;
}

export function useHistory(run: Run, view: View): Resource<History> {
  const load = async (): Promise<History> => {
    const query = { ...bounds(view, run.progress.t), points: HISTORY_POINTS };
    const path = `/runs/${run.id}`;
    return {
      events: (await get<{ events: RunEvent[] }>(`${path}/events`)).events,
      weights: await get(withQuery(`${path}/weights`, query)),
      learning: await get(withQuery(`${path}/learning`, query)),
    };
  };
  const key = JSON.stringify([view, isActive(run)]);
  return useResource(key, load, () => (isActive(run) ? HISTORY_MS : null));
}

export interface Signal {
  t: number[];
  y: Values;
}

export const hasColumn = (run: Run, role: string): boolean =>
  run.columns.some((column) => column.role === role);

/** A column by its role, since users choose the names. Empty if the run has none such. */
export function signal(run: Run, samples: Samples | undefined, role: string, index = 0): Signal {
  const position = run.columns
    .filter((column) => column.role !== "time")
    .findIndex((column) => column.role === role && column.index === index);
  const y = samples?.values[position];
  return samples && y ? { t: samples.t, y } : { t: [], y: [] };
}
