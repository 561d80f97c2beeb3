import type { Values } from "../api/types";
import { formatNumber } from "./format";

export type Range = [number, number];

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, value));

/** The index of the last time at or before `time`; -1 if there is none. */
export function indexAt(t: number[], time: number): number {
  let [low, high] = [0, t.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((t[middle] ?? 0) <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function extent(lists: Values[]): Range | null {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const value of list) {
      if (value === null) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : null;
}

/** The least of 1, 2, 5, 10, 20 and so on that is at least `value`. */
export function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 2, 5].find((step) => step * decade >= value) ?? 10);
}

export function ticks([low, high]: Range, most: number): number[] {
  const step = roundUp((high - low) / most);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

const LARGEST = 1e306;
const SMALLEST = 1e-300;
const LONGEST_LABEL = 8;

/**
 * An axis for values from `low` to `high`. It is wide enough for labels that fit, and its arithmetic
 * stays finite, although diverged weights and settled states reach both ends of a double's range.
 */
export function padded(range: Range): Range {
  const [low = 0, high = 0] = range.map((value) => clamp(value, -LARGEST, LARGEST));
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (size < SMALLEST) return [-1, 1];
  const fits = (tick: number): boolean => formatNumber(tick, 12).length <= LONGEST_LABEL;
  let margin = low === high ? size / 10 : Math.max((high - low) * 0.08, size * 1e-9);
  while (margin < size / 20 && !ticks([low - margin, high + margin], 8).every(fits)) margin *= 2;
  return [low - margin, high + margin];
}
