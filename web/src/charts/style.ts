const HUES = 8;
const DASHES = [[], [7, 4], [2, 3], [9, 3, 2, 3]];

export interface Stroke {
  /** The name of a theme colour. */
  colour: string;
  dash?: number[];
  width?: number;
}

/** The theme's colour-blind-safe hues in turn, then the same again with dashes. */
export const strokeAt = (index: number): Stroke => ({
  colour: `line-${index % HUES}`,
  dash: DASHES[Math.floor(index / HUES) % DASHES.length],
});

export const LIMIT: Stroke = { colour: "limit", dash: [5, 4], width: 1 };
export const REFERENCE: Stroke = { colour: "muted", dash: [2, 3], width: 1.25 };
export const FAINT: Stroke = { colour: "faint", width: 1 };
