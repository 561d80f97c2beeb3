// The cards beside and below a run's plots.
import type { VNode } from "preact";
import { isActive, type Run, type RunEvent, type Timing } from "../api/types";
import { showAround, type Timeline } from "../charts/timeline";
import { formatCount, formatNumber, formatSeconds, formatSetting } from "../lib/format";
import { flatten } from "../lib/paths";
import { Download } from "../ui/Action";
import { Card, Empty, type Fact, Facts, Heads, Table } from "../ui/layout";
import { LearningSwitch } from "./LiveControls";

const NEWEST_EVENTS = 200;

const PHASES = new Map([
  ["probing", "Nudging the inputs to see how the plant responds."],
  ["learning", "Adjusting the policy to what it measures."],
  ["converged", "The policy has settled."],
  ["relearning", "The plant has changed, so it is learning again."],
  ["frozen", "Using what was learned, and changing nothing."],
  ["fixed", "This controller does not learn."],
]);

const matrix = (rows: number[][]): VNode => (
  <code>{rows.map((row) => row.map((entry) => formatNumber(entry, 3)).join(", ")).join("\n")}</code>
);

export function ControllerPanel({ run, learns }: { run: Run; learns: boolean }): VNode | null {
  if (!run.learning) return null;
  const { phase, guarded, richness, rank, full_rank, gain, g_bar } = run.learning;
  const facts: Fact[] = [];
  if (learns) {
    facts.push(["Data richness", `${Math.round(richness * 100)}%`]);
    facts.push(["Buffer rank", `${rank} of ${full_rank}`]);
  }
  if (gain) facts.push(["Gain", matrix(gain)]);
  if (g_bar?.[0]) {
    const transposed = g_bar[0].map((_, input) => g_bar.map((row) => row[input] ?? 0));
    facts.push(["ḡ, by input", matrix(transposed)]);
  }
  if (facts.length === 0) return null;
  return (
    <Card title="Controller" actions={learns && isActive(run) && <LearningSwitch run={run} />}>
      {isActive(run) && (
        <p class="muted">
          {PHASES.get(phase)} {guarded && "The guard is holding the plant."}
        </p>
      )}
      {facts.length > 0 && <Facts facts={facts} />}
    </Card>
  );
}

export function TimingPanel({ timing }: { timing: Timing }): VNode {
  const rows = Object.entries({
    Latency: timing.latency,
    Jitter: timing.jitter,
    "Round trip": timing.round_trip,
  });
  const facts: Fact[] = [
    ["Samples a second", formatCount(timing.rate)],
    ["Late / lost / stale", [timing.late, timing.lost, timing.stale].map(formatCount).join(" / ")],
  ];
  const head = (
    <>
      <td />
      <Heads names={["Median", "99%", "Worst"]} numeric />
    </>
  );
  return (
    <Card title="Loop timing">
      <Facts facts={facts} />
      <Table label="Timing distributions" head={head}>
        {rows.map(
          ([name, spread]) =>
            spread && (
              <tr key={name}>
                <th scope="row">{name}</th>
                <td class="number">{formatSeconds(spread.p50)}</td>
                <td class="number">{formatSeconds(spread.p99)}</td>
                <td class="number">{formatSeconds(spread.max)}</td>
              </tr>
            ),
        )}
      </Table>
    </Card>
  );
}

export function EventsPanel(props: { events: RunEvent[]; timeline: Timeline }): VNode {
  const { events, timeline } = props;
  const around = (t: number): void => showAround(timeline, t, Math.min(2, timeline.end / 2));
  const numbered = [...events.entries()].slice(-NEWEST_EVENTS).reverse();
  return (
    <Card title="Events">
      {events.length === 0 ? (
        <Empty>Nothing has happened yet.</Empty>
      ) : (
        <ol class="events">
          {numbered.map(([number, { t, message }]) => (
            <li key={number}>
              <button type="button" class="link" title="Zoom to it" onClick={() => around(t)}>
                {formatNumber(t)} s
              </button>
              <span>{message}</span>
            </li>
          ))}
        </ol>
      )}
      {events.length > NEWEST_EVENTS && <small>The newest {NEWEST_EVENTS} are listed.</small>}
    </Card>
  );
}

interface DownloadsProps {
  run: Run;
  learns: boolean;
  hasPolicy: boolean;
}

export function DownloadsPanel({ run, learns, hasPolicy }: DownloadsProps): VNode {
  const file = (route: string, ending: string, label: string): VNode => (
    <Download
      path={`/runs/${run.id}${route}`}
      file={`run-${run.id}${ending}`}
      large={ending === ".csv"}
    >
      {label}
    </Download>
  );
  return (
    <Card title="Downloads">
      <div class="row">
        {file("/samples.csv", ".csv", "Samples (CSV)")}
        {hasPolicy && file("/policy.c", "-policy.c", "Policy (C)")}
        {file("", ".json", "Record")}
        {learns && file("/weights", "-weights.json", "Weights")}
        {learns && file("/experience", "-experience.json", "Experience")}
      </div>
    </Card>
  );
}

export function SettingsPanel({ run }: { run: Run }): VNode {
  const facts = flatten(run.spec)
    .filter(([path, value]) => value !== null && path !== "name")
    .map(([path, value]): Fact => [path, <code key={path}>{formatSetting(value, 6)}</code>]);
  return (
    <details class="card">
      <summary>All settings</summary>
      <Facts facts={[...facts, ["software version", run.version]]} class="facts columns" />
    </details>
  );
}
