// Draws lines against time with uPlot. Cursor, legend and zoom are ours, so that they work by
// touch and keyboard too, and so that every line may have times of its own.
import uPlot from "uplot";
import type { Values } from "../api/types";
import { themeColour } from "../app/theme";
import { formatNumber } from "../lib/format";
import { extent, indexAt, padded, type Range } from "../lib/series";
import { LIMIT, type Stroke } from "./style";
import type { Mark } from "./timeline";

export const GUTTER = { left: 56, right: 14, top: 8, bottom: 24 };
/** Limits further off than this many spans of the data would flatten it, so they are left out. */
const LIMIT_REACH = 2;

export interface Line {
  /** Lines without a label stay out of the legend. */
  label?: string;
  t: number[];
  y: Values;
  stroke: Stroke;
  /** Each value holds until the next. */
  stepped?: boolean;
}

export interface Scene {
  lines: Line[];
  limits: number[];
  fitLimits: boolean;
  marks: Mark[];
  range: Range;
}

function valueRange({ lines, limits, fitLimits, range }: Scene): Range {
  const visible = lines.map(({ t, y }) =>
    y.slice(Math.max(0, indexAt(t, range[0])), indexAt(t, range[1]) + 1),
  );
  const [low, high] = extent(visible) ?? [0, 0];
  const reach = fitLimits || low === high ? Infinity : (high - low) * LIMIT_REACH;
  const near = limits.filter((limit) => limit >= low - reach && limit <= high + reach);
  return padded([Math.min(low, ...near), Math.max(high, ...near)]);
}

function drawGuides(plot: uPlot, { limits, marks }: Scene, colours: Record<string, string>): void {
  const { ctx, bbox } = plot;
  const scale = devicePixelRatio;
  const rule = (colour: string, dash: number[], ...[x0, y0, x1, y1]: [...Range, ...Range]) => {
    ctx.strokeStyle = colours[colour] ?? "";
    ctx.setLineDash(dash.map((length) => length * scale));
    ctx.beginPath();
    ctx.moveTo(x0, y0);
    ctx.lineTo(x1, y1);
    ctx.stroke();
  };
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width + 1, bbox.height);
  ctx.clip();
  ctx.lineWidth = scale;
  for (const limit of limits) {
    const y = Math.round(plot.valToPos(limit, "y", true)) + 0.5;
    rule("limit", LIMIT.dash ?? [], bbox.left, y, bbox.left + bbox.width, y);
  }
  for (const { t, alarming } of marks) {
    const x = Math.round(plot.valToPos(t, "x", true)) + 0.5;
    const colour = alarming ? "limit" : "faint";
    rule(colour, [], x, bbox.top, x, bbox.top + bbox.height);
    ctx.fillStyle = colours[colour] ?? "";
    ctx.fillRect(x - 2.5 * scale, bbox.top, 5 * scale, 4 * scale);
  }
  ctx.restore();
}

function axis(size: number, space: number): uPlot.Axis {
  const stroke = themeColour("muted");
  return {
    stroke,
    size,
    space,
    gap: 4,
    font: `11px ${themeColour("sans")}`,
    ticks: { show: false },
    grid: { stroke: themeColour("grid"), width: 1 },
    // uPlot's own steps end at 1e-32, and a settled state gets smaller than that.
    incrs: (_plot, _axis, low, high) => {
      const decade = Math.floor(Math.log10(high - low)) - 2;
      return [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000].map((step) => Number(`${step}e${decade}`));
    },
    splits: (_plot, _axis, low, high, step) => {
      const first = Math.ceil(low / step - 1e-9);
      const length = Math.floor(high / step + 1e-9) - first + 1;
      return Array.from({ length }, (_, i) => (first + i) * step);
    },
    values: (_plot, splits) => splits.map((value) => formatNumber(value, 9)),
  };
}

function series({ stroke, stepped }: Line): uPlot.Series {
  return {
    facets: [{ scale: "x" }, { scale: "y" }],
    stroke: themeColour(stroke.colour),
    width: stroke.width ?? 1.5,
    pxAlign: 0,
    dash: stroke.dash?.map((length) => length * devicePixelRatio),
    paths: stepped ? uPlot.paths.stepped?.({ align: 1 }) : uPlot.paths.linear?.(),
  };
}

export interface Plot {
  draw: (scene: Scene, width: number) => void;
  destroy: () => void;
}

/** The plot keeps the strokes of `first`: make another when those or the theme change. */
export function createPlot(parent: HTMLElement, first: Scene, width: number): Plot {
  let scene = first;
  const colours = { limit: themeColour("limit"), faint: themeColour("faint") };
  // uPlot's types describe only its first mode, in which the lines share their times.
  const data = () =>
    [null, ...scene.lines.map(({ t, y }) => [t, y])] as unknown as uPlot.AlignedData;
  const options: uPlot.Options = {
    mode: 2,
    width,
    height: parent.clientHeight,
    padding: [GUTTER.top, GUTTER.right, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: { time: false, range: () => scene.range },
      y: { range: () => valueRange(scene) },
    },
    axes: [axis(GUTTER.bottom, 60), axis(GUTTER.left, 24)],
    series: [{}, ...scene.lines.map(series)],
    hooks: { drawAxes: [(drawn) => drawGuides(drawn, scene, colours)] },
  };
  const plot = new uPlot(options, data(), parent);
  return {
    draw(next, nextWidth) {
      scene = next;
      if (nextWidth !== plot.width) plot.setSize({ width: nextWidth, height: plot.height });
      plot.setData(data());
    },
    destroy: () => plot.destroy(),
  };
}
