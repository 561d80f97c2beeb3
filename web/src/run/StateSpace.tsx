import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { withQuery } from "../api/client";
import { useGet } from "../api/poll";
import type { PolicyMap, Run, Samples } from "../api/types";
import { type Axis, type Frame, Plane } from "../charts/Plane";
import type { Timeline } from "../charts/timeline";
import { withUnit } from "../lib/format";
import { useOnScreen } from "../lib/hooks";
import { extent, indexAt, padded, type Range, roundUp } from "../lib/series";
import { useStore } from "../lib/store";
import { Select } from "../ui/controls";
import { Card, Empty } from "../ui/layout";
import { HeatMap } from "./HeatMap";
import { type Signal, signal } from "./recording";

const MAP_MS = 2000;

interface Props {
  run: Run;
  samples?: Samples;
  timeline: Timeline;
  hasPolicy: boolean;
}

interface Trajectory {
  x: Signal;
  y: Signal;
  timeline: Timeline;
  frame: Frame;
}

function Marker({ x, y, timeline, frame }: Trajectory): VNode | null {
  const i = indexAt(x.t, useStore(timeline.cursor) ?? Infinity);
  if (i < 0) return null;
  return <circle class="marker" cx={frame.x(x.y[i] ?? 0)} cy={frame.y(y.y[i] ?? 0)} r={4} />;
}

/** The pen lifts where a new attempt puts the plant back at its start. */
function path({ x, y, frame }: Trajectory, attempt: Signal): string {
  const step = (value: number | null, i: number): string =>
    (i > 0 && attempt.y[i] === attempt.y[i - 1] ? "L" : "M") +
    `${frame.x(value ?? 0).toFixed(1)} ${frame.y(y.y[i] ?? 0).toFixed(1)}`;
  return x.y.map(step).join("");
}

function Portrait({ run, samples, timeline, pair }: Props & { pair: number[] }): VNode | null {
  const [x, y] = pair.map((index) => {
    const values = signal(run, samples, "state", index);
    const label = withUnit(run.description.states[index] ?? { name: "" });
    return { ...values, label, range: padded(extent([values.y]) ?? [0, 0]) };
  });
  if (!x || !y) return null;
  return (
    <figure class="chart">
      <figcaption>
        <b>Phase portrait</b> {samples?.decimated && <small>zoom in for the exact path</small>}
      </figcaption>
      <Plane label={`${y.label} against ${x.label}`} x={x} y={y}>
        {(frame) => (
          <>
            <path
              class="trajectory"
              d={path({ x, y, timeline, frame }, signal(run, samples, "attempt"))}
            />
            <Marker x={x} y={y} timeline={timeline} frame={frame} />
          </>
        )}
      </Plane>
    </figure>
  );
}

/** Round bounds about the setpoint that take in where the state has been. */
function mapRange({ run, samples }: Props, index: number): Range {
  const centre = run.progress.setpoint[index] ?? 0;
  const [low, high] = extent([signal(run, samples, "state", index).y]) ?? [centre, centre];
  const visited = Math.max(centre - low, high - centre, Math.abs(centre) / 100);
  const reach = visited > 1e-9 ? roundUp(Math.min(visited, 1e9)) : 1;
  return [centre - reach, centre + reach];
}

function Maps(props: Props & { pair: number[] }): VNode {
  const { run, timeline } = props;
  const [x = 0, y = 1] = props.pair;
  const [[x_min, x_max], [y_min, y_max]] = [mapRange(props, x), mapRange(props, y)];
  const address = withQuery(`/runs/${run.id}/policy`, { x, y, x_min, x_max, y_min, y_max });
  // The fragment is not sent. It makes the end of the run load the map once more.
  const { data, error } = useGet<PolicyMap>(`${address}#${run.state}`, () =>
    timeline.live ? MAP_MS : null,
  );
  if (error?.status || !data) return <Empty>{error?.message ?? "Loading…"}</Empty>;
  const axis = (index: number, values: number[]): Axis => ({
    label: withUnit(run.description.states[index] ?? { name: "" }),
    range: extent([values]) ?? [0, 1],
  });
  const axes = { x: axis(x, data.x), y: axis(y, data.y) };
  return (
    <>
      {data.value && <HeatMap title="Value" grid={data.value} {...axes} />}
      {run.description.inputs.map((input, i) => (
        <HeatMap
          key={input.name}
          title={`Policy: ${withUnit(input)}`}
          grid={data.u[i] ?? [[]]}
          centred
          {...axes}
        />
      ))}
    </>
  );
}

export function StateSpace(props: Props): VNode | null {
  const { states } = props.run.description;
  // Mechanical plants list positions and then their rates, which makes this a natural pair.
  const half = Math.floor(states.length / 2);
  const [pair, setPair] = useState([half - 1, 2 * half - 1]);
  const box = useRef<HTMLDivElement>(null);
  const resting = !useOnScreen(box) && props.timeline.live;
  if (states.length < 2) return null;

  const choice = (label: string, side: number): VNode => (
    <Select
      label={label}
      value={String(pair[side])}
      options={states.map((state, i) => [String(i), state.name])}
      onChange={(value) => {
        const swap = Number(value) === pair[1 - side];
        setPair(swap ? [...pair].reverse() : pair.with(side, Number(value)));
      }}
    />
  );
  const choices = (
    <div class="row">
      {choice("Vertical state", 1)} against {choice("Horizontal state", 0)}
    </div>
  );
  return (
    <Card title="State space" actions={choices}>
      <div ref={box} class="planes">
        {!resting && <Portrait {...props} pair={pair} />}
        {!resting && props.hasPolicy && props.samples && <Maps {...props} pair={pair} />}
      </div>
      {props.hasPolicy && states.length > 2 && (
        <small>The maps hold the other states at the setpoint.</small>
      )}
    </Card>
  );
}
