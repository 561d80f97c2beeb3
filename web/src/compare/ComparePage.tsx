import type { VNode } from "preact";
import { asApiError, get, withQuery } from "../api/client";
import { useResource } from "../api/poll";
import { getRun } from "../api/runs";
import { isActive, type Run, type Samples } from "../api/types";
import type { PageProps } from "../app/App";
import { Chart } from "../charts/Chart";
import type { Line } from "../charts/plot";
import { strokeAt } from "../charts/style";
import { TimeControls } from "../charts/TimeControls";
import { bounds, readView, useTimeline, type View } from "../charts/timeline";
import { plural, titleOf, withUnit } from "../lib/format";
import { signal } from "../run/recording";
import { Callout, Empty, Page, Pending, Refusal } from "../ui/layout";
import { DifferencesTable, MetricsTable } from "./tables";

export const MOST_COMPARED = 16;
const POINTS = 1000;
const REFRESH_MS = 1000;

interface Entry {
  run: Run;
  samples: Samples;
}

const endOf = (runs: Run[]): number => Math.max(0, ...runs.map(({ progress }) => progress.t));

/** Runs that have been deleted are left out, and those that had ended are not fetched again. */
async function load(ids: number[], view: View, previous: Entry[] = []): Promise<Entry[]> {
  const ended = (id: number) => previous.find(({ run }) => run.id === id && !isActive(run));
  const runs: Run[] = [];
  for (const id of ids) {
    try {
      runs.push(ended(id)?.run ?? (await getRun(id)));
    } catch (error) {
      if (asApiError(error).status !== 404) throw error;
    }
  }
  const query = { ...bounds(view, endOf(runs)), points: POINTS };
  const entries: Entry[] = [];
  for (const run of runs) {
    const path = withQuery(`/runs/${run.id}/samples`, query);
    entries.push(ended(run.id) ?? { run, samples: await get<Samples>(path) });
  }
  return entries;
}

/** Signals share a chart where they have the same role, name and unit. */
function overlays(entries: Entry[]): { key: string; title: string; lines: Line[] }[] {
  const charts = new Map<string, { key: string; title: string; lines: Line[] }>();
  const titles = entries.map(({ run }) => titleOf(run));
  const addAll = (role: string, titlesOf: (run: Run) => string[]): void => {
    for (const [i, { run, samples }] of entries.entries()) {
      const twin = titles.filter((title) => title === titleOf(run)).length > 1;
      const label = twin ? `${titleOf(run)} (${run.id})` : titleOf(run);
      for (const [index, title] of titlesOf(run).entries()) {
        const key = `${role} ${title}`;
        const chart = charts.get(key) ?? { key, title, lines: [] };
        chart.lines.push({ label, ...signal(run, samples, role, index), stroke: strokeAt(i) });
        charts.set(key, chart);
      }
    }
  };
  addAll("cost", () => ["Cumulative cost"]);
  addAll("energy", () => ["Control energy"]);
  addAll("state", (run) => run.description.states.map(withUnit));
  addAll("input", (run) => run.description.inputs.map(withUnit));
  return [...charts.values()];
}

export function ComparePage({ query }: PageProps): VNode {
  const asked = new Set(query.get("runs")?.match(/\d+/g)?.map(Number));
  const ids = [...asked].slice(0, MOST_COMPARED);
  const view = readView(query);
  const { data, error, current } = useResource<Entry[]>(
    JSON.stringify([ids, view]),
    (previous) => load(ids, view, previous),
    (entries) => (entries.some(({ run }) => isActive(run)) ? REFRESH_MS : null),
  );
  const runs = data?.map(({ run }) => run) ?? [];
  const timeline = useTimeline(view, { end: endOf(runs), live: false });

  if (!data) return <Pending title="Comparison" error={error} />;
  const missing = current ? ids.filter((id) => !runs.some((run) => run.id === id)) : [];
  return (
    <Page title="Comparison" summary={plural(runs.length, "run")} class={error ? "stale" : ""}>
      <Refusal error={error} />
      {missing.length > 0 && <Callout tone="warning">No such run: {missing.join(", ")}.</Callout>}
      {asked.size > ids.length && (
        <Callout tone="info">Only the first {MOST_COMPARED} runs are shown.</Callout>
      )}
      {runs.length === 0 ? (
        <Empty>
          Select some <a href="#/runs">runs</a> to overlay them.
        </Empty>
      ) : (
        <>
          <MetricsTable runs={runs} />
          <section class="card stack" aria-label="Plots">
            <TimeControls timeline={timeline} />
            <div class="charts overlays">
              {overlays(data).map(({ key, title, lines }) => (
                <Chart key={key} title={title} lines={lines} timeline={timeline} />
              ))}
            </div>
          </section>
          <DifferencesTable runs={runs} />
        </>
      )}
    </Page>
  );
}
