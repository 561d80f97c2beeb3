import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Values } from "../api/types";
import { type Axis, Plane } from "../charts/Plane";
import { formatNumber } from "../lib/format";
import { extent, type Range } from "../lib/series";

type Ramp = [number, number, number][];

// Both ramps can be read with any common colour blindness.
const RISING: Ramp = [
  [20, 30, 85],
  [35, 105, 150],
  [70, 175, 150],
  [245, 230, 110],
];
const SIGNED: Ramp = [
  [10, 85, 160],
  [120, 175, 220],
  [242, 242, 240],
  [240, 170, 95],
  [175, 70, 5],
];

function colourAt(ramp: Ramp, share: number): number[] {
  const position = share * (ramp.length - 1);
  const [from = [], to = []] = [ramp[Math.floor(position)], ramp[Math.ceil(position)]];
  return from.map((level, i) => level + ((to[i] ?? level) - level) * (position % 1));
}

function paint(grid: Values[], ramp: Ramp, [low, high]: Range): string {
  const [width, height] = [grid[0]?.length ?? 1, grid.length];
  const image = new ImageData(width, height);
  for (const [i, value] of [...grid].reverse().flat().entries()) {
    if (value === null) continue;
    const share = high > low ? (value / 2 - low / 2) / (high / 2 - low / 2) : 0.5;
    image.data.set([...colourAt(ramp, share), 255], 4 * i);
  }
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d", { willReadFrequently: true })?.putImageData(image, 0, 0);
  return canvas.toDataURL();
}

interface Props {
  title: string;
  /** By y, then by x. */
  grid: Values[];
  x: Axis;
  y: Axis;
  /** Centres the colours on zero, if the values lie on both sides of it. */
  centred?: boolean;
}

export function HeatMap({ title, grid, x, y, centred }: Props): VNode {
  const { ramp, range, image } = useMemo(() => {
    const [low, high] = extent(grid) ?? [0, 0];
    const signed = centred && low < 0 && high > 0;
    const range: Range = signed ? [Math.min(low, -high), Math.max(high, -low)] : [low, high];
    const ramp = signed ? SIGNED : RISING;
    return { ramp, range, image: paint(grid, ramp, range) };
  }, [grid, centred]);
  const gradient = `linear-gradient(to right, ${ramp.map((colour) => `rgb(${colour})`)})`;
  return (
    <figure class="chart">
      <figcaption>
        <b>{title}</b>
      </figcaption>
      <Plane label={`${title} over ${x.label} and ${y.label}`} x={x} y={y}>
        {({ width, height }) => (
          <image href={image} width={width} height={height} preserveAspectRatio="none" />
        )}
      </Plane>
      <small class="ramp">
        {formatNumber(range[0], 3)} <i style={{ background: gradient }} />
        {formatNumber(range[1], 3)}
      </small>
    </figure>
  );
}
