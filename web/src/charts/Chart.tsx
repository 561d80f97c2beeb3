import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { theme } from "../app/theme";
import { formatNumber } from "../lib/format";
import { useOnScreen, useWidth } from "../lib/hooks";
import { indexAt } from "../lib/series";
import { useStore } from "../lib/store";
import { Pointer } from "./Pointer";
import { createPlot, type Line, type Plot, type Scene } from "./plot";
import { Swatch } from "./Swatch";
import type { Timeline } from "./timeline";

interface Props {
  title: string;
  note?: string;
  lines: Line[];
  limits?: (number | null | undefined)[];
  fitLimits?: boolean;
  timeline: Timeline;
  wide?: boolean;
}

interface LegendProps extends Pick<Props, "lines" | "timeline"> {
  hidden: string[];
  onChange: (hidden: string[]) => void;
}

/** Each line's value at the cursor, or else its newest one. A click hides the line. */
function Legend({ lines, timeline, hidden, onChange }: LegendProps): VNode {
  const time = useStore(timeline.cursor) ?? timeline.range[1];
  const entry = ({ label, stroke, t, y }: Line): VNode | null => {
    if (label === undefined) return null;
    const others = hidden.filter((name) => name !== label);
    const shown = others.length === hidden.length;
    return (
      <button
        key={label}
        type="button"
        aria-pressed={shown}
        onClick={() => onChange(shown ? [...hidden, label] : others)}
      >
        <Swatch stroke={stroke} />
        <span>{label}</span> <b>{formatNumber(y[indexAt(t, time)])}</b>
      </button>
    );
  };
  return <div class="legend">{lines.map(entry)}</div>;
}

function Canvas({ scene, live }: { scene: Scene; live: boolean }): VNode {
  const parent = useRef<HTMLDivElement>(null);
  const plot = useRef<Plot | null>(null);
  const width = useWidth(parent);
  // Redrawing what nobody sees would only take processor time from the control loop.
  const resting = !useOnScreen(parent) && live;
  const look = JSON.stringify([useStore(theme), scene.lines.map((line) => line.stroke)]);

  useEffect(
    () => () => {
      plot.current?.destroy();
      plot.current = null;
    },
    [look],
  );
  useEffect(() => {
    if (resting || !parent.current || width === 0 || scene.lines.length === 0) return;
    if (plot.current) plot.current.draw(scene, width);
    else plot.current = createPlot(parent.current, scene, width);
  });
  return <div ref={parent} class="canvas" />;
}

export function Chart({ title, note, lines, limits, fitLimits, timeline, wide }: Props): VNode {
  const [hidden, setHidden] = useState<string[]>([]);
  const scene: Scene = {
    lines: lines.filter(({ label, t }) => t.length > 0 && !(label && hidden.includes(label))),
    limits: limits?.filter((limit) => limit != null) ?? [],
    fitLimits: fitLimits ?? false,
    marks: timeline.marks,
    range: timeline.range,
  };
  return (
    <figure class={wide ? "chart wide" : "chart"} aria-label={title}>
      <figcaption>
        <b>{title}</b> <small>{note}</small>
      </figcaption>
      <div class="plot">
        <Canvas scene={scene} live={timeline.live} />
        <Pointer timeline={timeline} label={title} />
      </div>
      <Legend lines={lines} timeline={timeline} hidden={hidden} onChange={setHidden} />
    </figure>
  );
}
