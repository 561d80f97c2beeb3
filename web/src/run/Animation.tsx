import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Run, Samples } from "../api/types";
import type { Timeline } from "../charts/timeline";
import { useLatest } from "../lib/hooks";
import { clamp, indexAt } from "../lib/series";
import { useStore } from "../lib/store";
import { Icon } from "../ui/Icon";
import { Card } from "../ui/layout";
import { FIGURES } from "./figures";
import { LIVE_MS, type Signal, signal } from "./recording";

const FRAME_MS = 33;
/** How far a live figure may trail the newest sample, in seconds, to move evenly between polls. */
const LONGEST_LAG = (3 * LIVE_MS) / 1000;

/** Calls `step` for each frame while `active`, with the seconds since the last. */
function useFrames(active: boolean, step: (seconds: number) => void): void {
  const latest = useLatest(step);
  useEffect(() => {
    if (!active) return;
    let last = performance.now();
    let frame = requestAnimationFrame(function next(now) {
      frame = requestAnimationFrame(next);
      if (now - last < FRAME_MS - 2) return;
      latest.current((now - last) / 1000);
      last = now;
    });
    return () => cancelAnimationFrame(frame);
  }, [active]);
}

function interpolate({ t, y }: Signal, time: number): number {
  const i = Math.max(0, indexAt(t, time));
  const [before, t0] = [y[i] ?? 0, t[i] ?? 0];
  const [change, span] = [(y[i + 1] ?? before) - before, (t[i + 1] ?? t0) - t0];
  // A jump of more than π is an angle that wrapped, not a swing through the middle.
  if (span <= 0 || Math.abs(change) > Math.PI) return before;
  return before + change * clamp((time - t0) / span, 0, 1);
}

interface Props {
  run: Run;
  samples?: Samples;
  timeline: Timeline;
}

/** The plant at the cursor, or else at the newest sample. */
export function Animation({ run, samples, timeline }: Props): VNode | null {
  const figure = FIGURES.get(run.description.name);
  const { cursor, live } = timeline;
  const [first, newest] = [samples?.t[0] ?? 0, samples?.t.at(-1) ?? 0];
  const [clock, setClock] = useState(0);
  const [playing, setPlaying] = useState(false);
  const time = useStore(cursor) ?? (live ? clock : newest);

  useFrames(live && figure !== undefined, (seconds) =>
    setClock(clamp(clock + seconds, newest - LONGEST_LAG, newest)),
  );
  useFrames(playing, (seconds) => {
    const next = Math.max(first, cursor.value ?? first) + seconds;
    cursor.set(next < newest ? next : null);
    setPlaying(next < newest);
  });

  if (!figure) return null;
  const x = run.description.states.map((_, i) =>
    interpolate(signal(run, samples, "state", i), time),
  );
  const replay = (
    <button type="button" class="quiet" onClick={() => setPlaying(!playing)}>
      <Icon name={playing ? "pause" : "play"} /> {playing ? "Pause" : "Play"}
    </button>
  );
  return (
    <Card title="Plant" actions={!live && newest > 0 && replay}>
      <svg class="figure" viewBox="0 0 320 160" role="img" aria-label="The plant's pose">
        {figure(x, run.description.states)}
        <text x={4} y={12}>
          {time.toFixed(1)} s
        </text>
      </svg>
    </Card>
  );
}
