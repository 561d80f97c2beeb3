import type { VNode } from "preact";
import type { Stroke } from "./style";

export const Swatch = ({ stroke }: { stroke: Stroke }): VNode => (
  <svg class="swatch" viewBox="0 0 16 4" aria-hidden="true">
    <path
      d="M0 2h16"
      stroke={`var(--${stroke.colour})`}
      stroke-dasharray={stroke.dash?.join(" ")}
    />
  </svg>
);
