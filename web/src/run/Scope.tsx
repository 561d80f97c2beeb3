import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Channel, Run, RunEvent, Samples, Weights } from "../api/types";
import { Chart } from "../charts/Chart";
import type { Line } from "../charts/plot";
import { FAINT, REFERENCE, strokeAt } from "../charts/style";
import { TimeControls } from "../charts/TimeControls";
import type { Timeline } from "../charts/timeline";
import { formatLimits, withUnit } from "../lib/format";
import { extent } from "../lib/series";
import { type History, hasColumn, signal } from "./recording";

const NAMED_WEIGHTS = 8;
const TIMINGS = { latency: "latency", interval: "interval", round_trip: "round trip" };

interface Props {
  run: Run;
  samples?: Samples;
  history?: History;
  timeline: Timeline;
}

function setpointLine(run: Run, events: RunEvent[], state: number): Line {
  const entry = (vector: unknown): number => Number(Array.isArray(vector) ? vector[state] : vector);
  const changes = events.filter((event) => event.kind === "setpoint");
  const y = [run.spec.controller.setpoint ?? 0, ...changes.map((c) => c.data)].map(entry);
  return {
    label: "setpoint",
    t: [0, ...changes.map((change) => change.t), run.progress.t],
    y: [...y, y.at(-1) ?? 0],
    stroke: REFERENCE,
    stepped: true,
  };
}

/** The largest weights get a colour and a name; a legend of hundreds would say nothing. */
function weightLines({ basis, t, weights }: Weights): Line[] {
  const terms = basis.map((label, term) => {
    const y = weights.map((row) => row[term] ?? null);
    return { label, y, size: Math.max(...(extent([y]) ?? [0]).map(Math.abs)) };
  });
  const largest = new Set([...terms].sort((a, b) => b.size - a.size).slice(0, NAMED_WEIGHTS));
  return [
    ...terms.filter((term) => !largest.has(term)).map(({ y }) => ({ t, y, stroke: FAINT })),
    ...terms
      .filter((term) => largest.has(term))
      .map(({ label, y }, i) => ({ label, t, y, stroke: strokeAt(i) })),
  ];
}

/** An input's limits, narrowed to what the controller's own saturation allows. */
function saturation(run: Run, input: Channel, index: number): Channel {
  const { beta } = run.spec.controller;
  const reach = Array.isArray(beta) ? beta[index] : beta;
  if (typeof reach !== "number" || input.min !== -(input.max ?? NaN)) return input;
  const max = Math.min(reach, input.max ?? Infinity);
  return { ...input, min: -max, max };
}

function LearningCharts({ run, samples, history, timeline }: Props): VNode | null {
  if (!history?.weights.basis.length) return null;
  const { weights, learning } = history;
  const terms = weights.basis.length;
  const fullRank = run.learning?.full_rank;
  const residual = { label: "residual", ...signal(run, samples, "residual"), stroke: strokeAt(4) };
  const rank = { label: "rank", t: learning.t, y: learning.rank, stroke: strokeAt(4) };
  return (
    <>
      <h2>Learning</h2>
      <div class="charts">
        <Chart
          title="Critic weights"
          note={terms > NAMED_WEIGHTS ? `the ${NAMED_WEIGHTS} largest of ${terms} in colour` : ""}
          lines={weightLines(weights)}
          timeline={timeline}
          wide
        />
        <Chart title="Bellman residual" lines={[residual]} timeline={timeline} />
        <Chart
          title="Buffer rank"
          note={fullRank ? `full at ${fullRank}` : ""}
          lines={[{ ...rank, stepped: true }]}
          limits={[fullRank]}
          fitLimits
          timeline={timeline}
        />
      </div>
    </>
  );
}

function TimingChart({ run, samples, timeline }: Props): VNode | null {
  if (!hasColumn(run, "latency")) return null;
  const lines = Object.entries(TIMINGS)
    .map(([role, label], i) => {
      const { t, y } = signal(run, samples, role);
      return { label, t, y: y.map((seconds) => seconds && seconds * 1e3), stroke: strokeAt(i) };
    })
    .filter(({ y }) => y.some((value) => value !== null));
  return <Chart title="Loop timing (ms)" lines={lines} timeline={timeline} wide />;
}

export function Scope(props: Props): VNode {
  const { run, samples, history, timeline } = props;
  const [fitLimits, setFitLimits] = useState(false);

  const line = (label: string, role: string, hue: number, index = 0): Line => ({
    label,
    ...signal(run, samples, role, index),
    stroke: strokeAt(hue),
  });
  const bounded = (channel: Channel, noun: string, lines: Line[]): VNode => (
    <Chart
      key={noun + channel.name}
      title={withUnit(channel)}
      note={formatLimits(channel) && `${noun} ${formatLimits(channel)}`}
      lines={lines}
      limits={[channel.min, channel.max]}
      fitLimits={fitLimits}
      timeline={timeline}
    />
  );
  const states = run.description.states.map((state, i) =>
    bounded(state, "limits", [
      line("measured", "state", 0, i),
      setpointLine(run, history?.events ?? [], i),
    ]),
  );
  const inputs = run.description.inputs.map((input, i) =>
    bounded(saturation(run, input, i), "saturation", [
      { ...line("commanded", "command", 0, i), stroke: FAINT },
      line("applied", "input", 1, i),
    ]),
  );

  return (
    <section class="card stack" aria-label="Plots">
      <TimeControls timeline={timeline}>
        <label class="check">
          <input type="checkbox" checked={fitLimits} onChange={() => setFitLimits(!fitLimits)} />
          Fit limits
        </label>
      </TimeControls>
      <h2>States and inputs</h2>
      <div class="charts">
        {states}
        {inputs}
      </div>
      <LearningCharts {...props} />
      <h2>Performance</h2>
      <div class="charts">
        <Chart title="Cumulative cost" lines={[line("cost", "cost", 2)]} timeline={timeline} />
        <Chart title="Control energy" lines={[line("energy", "energy", 2)]} timeline={timeline} />
        <TimingChart {...props} />
      </div>
    </section>
  );
}
