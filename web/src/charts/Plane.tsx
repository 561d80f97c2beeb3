import type { ComponentChildren, VNode } from "preact";
import { useRef } from "preact/hooks";
import { formatNumber } from "../lib/format";
import { useWidth } from "../lib/hooks";
import { type Range, ticks } from "../lib/series";

const MARGIN = { left: 62, right: 12, top: 8, bottom: 40 };

export interface Axis {
  label: string;
  range: Range;
  /** Names for the positions 0, 1, 2 and so on, in place of numbers. */
  names?: string[];
}

export interface Frame {
  x: (value: number) => number;
  y: (value: number) => number;
  width: number;
  height: number;
}

interface Props {
  label: string;
  x: Axis;
  y: Axis;
  height?: number;
  children: (frame: Frame) => ComponentChildren;
}

function labelled({ range, names }: Axis, most: number): [number, string][] {
  if (!names) return ticks(range, most).map((value) => [value, formatNumber(value, 6)]);
  const stride = Math.ceil(names.length / most);
  return [...names.entries()].filter(([position]) => position % stride === 0);
}

/** Axes and a grid for plots that are not against time. */
export function Plane({ label, x, y, height: outerHeight = 240, children }: Props): VNode {
  const parent = useRef<HTMLDivElement>(null);
  const outerWidth = useWidth(parent);
  const width = Math.max(1, outerWidth - MARGIN.left - MARGIN.right);
  const height = outerHeight - MARGIN.top - MARGIN.bottom;
  const share = (value: number, [low, high]: Range): number => (value - low) / (high - low);
  const frame: Frame = {
    x: (value) => width * share(value, x.range),
    y: (value) => height * (1 - share(value, y.range)),
    width,
    height,
  };
  return (
    <div ref={parent} class="plane">
      <svg width="100%" height={outerHeight} role="img" aria-label={label}>
        <g transform={`translate(${MARGIN.left} ${MARGIN.top})`}>
          {labelled(x, Math.max(2, width / 56)).map(([value, text]) => (
            <g key={value} transform={`translate(${frame.x(value)} 0)`}>
              <path class="grid" d={`M0 0V${height}`} />
              <text y={height + 16}>{text}</text>
            </g>
          ))}
          {labelled(y, height / 28).map(([value, text]) => (
            <g key={value} transform={`translate(0 ${frame.y(value)})`}>
              <path class="grid" d={`M0 0H${width}`} />
              <text class="end" x={-6} y={4}>
                {text}
              </text>
            </g>
          ))}
          <text x={width / 2} y={height + 34}>
            {x.label}
          </text>
          <text transform={`translate(${12 - MARGIN.left} ${height / 2}) rotate(-90)`}>
            {y.label}
          </text>
          {children(frame)}
        </g>
      </svg>
    </div>
  );
}
