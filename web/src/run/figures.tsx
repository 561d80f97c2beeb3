// Drawings of the plants that have one, by the name in their description. The box is 320 by 160.
import type { VNode } from "preact";
import type { Channel } from "../api/types";
import { clamp } from "../lib/series";

type Figure = (x: number[], states: Channel[]) => VNode;

/** A pole from its pivot, at an angle clockwise from upright. */
const pole = (x: number, y: number, angle: number, length: number): VNode => (
  <g transform={`translate(${x} ${y}) rotate(${(angle * 180) / Math.PI})`}>
    <path class="pole" d={`M0 0V${-length}`} />
    <circle class="bob" cy={-length} r={8} />
    <circle class="pivot" r={3.5} />
  </g>
);

const pendulum = (angle: number): VNode => (
  <>
    <circle class="guide" cx={160} cy={80} r={68} />
    <path class="guide" d="M160 12V148" />
    {pole(160, 80, angle, 68)}
  </>
);

const cartPole: Figure = ([position = 0, angle = 0], [track]) => {
  const reach = Math.max(track?.max ?? 0, -(track?.min ?? 0)) || 2.4;
  const x = 160 + 125 * clamp(position / reach, -1.1, 1.1);
  return (
    <>
      <path class="guide" d="M160 12V144" />
      <path class="ground" d="M8 132v12H312v-12" />
      <rect class="body" x={x - 26} y={116} width={52} height={20} rx={4} />
      <circle class="pivot" cx={x - 15} cy={138} r={5} />
      <circle class="pivot" cx={x + 15} cy={138} r={5} />
      {pole(x, 118, angle, 96)}
    </>
  );
};

const rotaryPendulum: Figure = ([arm = 0, angle = 0]) => {
  const [x, y] = [160 + 90 * Math.sin(arm), 104 + 22 * Math.cos(arm)];
  return (
    <>
      <ellipse class="guide" cx={160} cy={104} rx={90} ry={22} />
      <rect class="body" x={144} y={104} width={32} height={52} rx={4} />
      <path class="pole" d={`M160 104L${x} ${y}`} />
      {pole(x, y, Math.atan2(Math.sin(angle) * Math.cos(arm), Math.cos(angle)), 88)}
    </>
  );
};

export const FIGURES = new Map<string, Figure>([
  ["pendulum", ([angle = 0]) => pendulum(Math.PI - angle)],
  ["inverted-pendulum", ([angle = 0]) => pendulum(angle)],
  ["cart-pole", cartPole],
  ["rotary-pendulum", rotaryPendulum],
]);
