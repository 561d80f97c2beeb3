import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { formatNumber } from "../lib/format";
import { clamp } from "../lib/series";
import { useStore } from "../lib/store";
import { GUTTER } from "./plot";
import { pan, show, showAround, type Timeline, zoom } from "./timeline";

const SHORTEST_DRAG = 0.01;

function onKey(event: KeyboardEvent, timeline: Timeline): void {
  const { cursor, range } = timeline;
  const step = (direction: number) => (): void => {
    if (event.shiftKey) pan(timeline, direction / 4);
    else {
      const time = cursor.value ?? (range[0] + range[1]) / 2;
      cursor.set(clamp(time + (direction * (range[1] - range[0])) / 100, ...range));
    }
  };
  const keys: Record<string, () => void> = {
    ArrowLeft: step(-1),
    ArrowRight: step(1),
    "+": () => zoom(timeline, 0.5),
    "=": () => zoom(timeline, 0.5),
    "-": () => zoom(timeline, 2),
    "0": () => show({}),
  };
  const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key];
  if (!action) return;
  event.preventDefault();
  action();
}

/** Lies over a plot: shows the shared cursor, moves it, and zooms. */
export function Pointer({ timeline, label }: { timeline: Timeline; label: string }): VNode {
  const { cursor } = timeline;
  const [from, to] = timeline.range;
  const time = useStore(cursor);
  const [anchor, setAnchor] = useState<number | null>(null);

  const percent = (seconds: number): string => `${(100 * seconds) / (to - from)}%`;
  const timeAt = (event: PointerEvent): number => {
    const box = (event.currentTarget as Element).getBoundingClientRect();
    return from + (to - from) * clamp((event.clientX - box.left) / box.width, 0, 1);
  };
  const press = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    setAnchor(timeAt(event));
    cursor.set(timeAt(event));
  };
  const release = (event: PointerEvent): void => {
    setAnchor(null);
    if (anchor === null) return;
    const width = Math.abs(timeAt(event) - anchor);
    if (width > (to - from) * SHORTEST_DRAG) {
      showAround(timeline, (timeAt(event) + anchor) / 2, width);
    }
  };
  const shown = time !== null && time >= from && time <= to;

  return (
    <div
      class="pointer"
      style={GUTTER}
      role="slider"
      tabIndex={0}
      aria-label={`Time cursor on ${label}`}
      aria-valuemin={from}
      aria-valuemax={to}
      aria-valuenow={time ?? to}
      aria-valuetext={`${formatNumber(time ?? to)} s`}
      onPointerDown={press}
      onPointerMove={(event) => cursor.set(timeAt(event))}
      onPointerUp={release}
      onPointerCancel={() => setAnchor(null)}
      onPointerLeave={(event) => event.pointerType === "mouse" && cursor.set(null)}
      onBlur={() => cursor.set(null)}
      onDblClick={() => show({})}
      onKeyDown={(event) => onKey(event, timeline)}
    >
      {shown && <i class="cursor" style={{ left: percent(time - from) }} />}
      {shown && anchor !== null && (
        <i
          class="selection"
          style={{
            left: percent(Math.min(anchor, time) - from),
            width: percent(Math.abs(time - anchor)),
          }}
        />
      )}
    </div>
  );
}
