import type { ComponentChildren, VNode } from "preact";
import { formatNumber } from "../lib/format";
import { useStore } from "../lib/store";
import { Segments } from "../ui/controls";
import { Icon } from "../ui/Icon";
import { show, type Timeline, zoom } from "./timeline";

const WINDOWS: [string, string][] = [
  ["", "Whole run"],
  ["60", "Last 60 s"],
  ["10", "Last 10 s"],
];

function Readout({ timeline }: { timeline: Timeline }): VNode {
  const time = useStore(timeline.cursor);
  if (time === null) return <small>Drag to zoom, double-click to reset</small>;
  const [from, to] = timeline.range;
  const near = timeline.marks.filter((mark) => Math.abs(mark.t - time) < (to - from) / 100);
  return (
    <small>
      <b>t = {formatNumber(time, 7)} s</b> {near.map((mark) => mark.label).join(" · ")}
    </small>
  );
}

interface Props {
  timeline: Timeline;
  children?: ComponentChildren;
}

export function TimeControls({ timeline, children }: Props): VNode {
  const { range, last } = timeline.view;
  const zoomButton = (label: string, icon: "plus" | "minus", factor: number): VNode => (
    <button
      type="button"
      class="square"
      aria-label={label}
      title={label}
      onClick={() => zoom(timeline, factor)}
    >
      <Icon name={icon} />
    </button>
  );
  return (
    <div class="row time-controls">
      <Segments
        label="Time shown"
        value={range ? "zoomed" : String(last ?? "")}
        options={WINDOWS}
        onChange={(seconds) => show(seconds ? { last: Number(seconds) } : {})}
      />
      {zoomButton("Zoom in", "plus", 0.5)}
      {zoomButton("Zoom out", "minus", 2)}
      <Readout timeline={timeline} />
      {children}
    </div>
  );
}
