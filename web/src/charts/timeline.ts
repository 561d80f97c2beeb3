// The stretch of time that a page's charts show, which lives in the page's address.
import { useMemo } from "preact/hooks";
import { setQuery } from "../app/router";
import { clamp, type Range, roundUp } from "../lib/series";
import { Store } from "../lib/store";

/** The whole run, unless `range` fixes a stretch or `last` follows the newest seconds. */
export interface View {
  range?: Range;
  last?: number;
}

export interface Mark {
  t: number;
  label: string;
  alarming: boolean;
}

export interface Timeline {
  view: View;
  range: Range;
  /** The time of the newest sample. */
  end: number;
  live: boolean;
  marks: Mark[];
  cursor: Store<number | null>;
}

const NARROWEST = 1e-4;

export function readView(query: URLSearchParams): View {
  const [from = NaN, to = NaN, last = NaN] = ["from", "to", "last"].map((key) =>
    Number.parseFloat(query.get(key) ?? ""),
  );
  if (Number.isFinite(to - from) && to > from) return { range: [from, to] };
  return Number.isFinite(last) && last > 0 ? { last } : {};
}

export function show({ range, last }: View): void {
  const [from = null, to = null] = range?.map((time) => Number(time.toFixed(6))) ?? [];
  setQuery({ from, to, last: last ?? null });
}

/** Shows `width` seconds around `centre`, moved as needed to stay within the run. */
export function showAround({ end }: Timeline, centre: number, width: number): void {
  const span = Math.max(width, NARROWEST);
  const from = clamp(centre - span / 2, 0, end - span);
  show(span >= end ? {} : { range: [from, from + span] });
}

export function zoom(timeline: Timeline, factor: number): void {
  const [from, to] = timeline.range;
  const centre = timeline.cursor.value ?? (from + Math.min(to, timeline.end)) / 2;
  showAround(timeline, centre, (to - from) * factor);
}

export function pan(timeline: Timeline, share: number): void {
  const [from, to] = timeline.range;
  showAround(timeline, (from + to) / 2 + (to - from) * share, to - from);
}

/** The part of the run to ask the server for. */
export function bounds({ range, last }: View, end: number): { from?: number; to?: number } {
  if (range) return { from: range[0], to: range[1] };
  return last ? { from: Math.max(0, end - last) } : {};
}

interface Extent {
  end: number;
  live: boolean;
  /** When the run should end, if that is known. */
  planned?: number;
}

function rangeOf({ range, last }: View, { end, live, planned = Infinity }: Extent): Range {
  if (range) return range;
  if (last) return [Math.max(0, end - last), live ? Math.max(end, last) : end || last];
  // A live axis grows in steps, which is calmer than rescaling with every sample.
  return [0, (live ? Math.max(end, Math.min(planned, roundUp(Math.max(end, 10)))) : end) || 1];
}

export function useTimeline(view: View, extent: Extent, marks: Mark[] = []): Timeline {
  const cursor = useMemo(() => new Store<number | null>(null), []);
  return { view, range: rangeOf(view, extent), end: extent.end, live: extent.live, marks, cursor };
}
