// Numbers never depend on the locale here: what is shown can be typed back in.
import type { Channel, Json } from "../api/types";

export const NOTHING = "–";

export function formatNumber(value: number | null | undefined, digits = 4): string {
  if (value == null || !Number.isFinite(value)) return NOTHING;
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  if (size !== 0 && (size < 1e-3 || size >= 1e6)) return rounded.toExponential().replace("+", "");
  return String(size >= 10 ** digits ? Math.round(value) : rounded);
}

export const formatCount = (count: number | null | undefined): string =>
  count == null ? NOTHING : String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, "\u202f");

export const plural = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

export function formatSeconds(seconds: number | null | undefined): string {
  if (seconds == null) return NOTHING;
  if (seconds > 0 && seconds < 1e-3) return `${formatNumber(seconds * 1e6, 3)} µs`;
  if (seconds > 0 && seconds < 1) return `${formatNumber(seconds * 1e3, 3)} ms`;
  return `${formatNumber(seconds)} s`;
}

const dates = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
export const formatDate = (iso: string): string => dates.format(new Date(iso));

export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const sentence = (text: string): string =>
  capitalise(text) + (/[.!?]$/.test(text) ? "" : ".");

export const withUnit = ({ name, unit }: Channel): string => (unit ? `${name} (${unit})` : name);

export const titleOf = (item: { id: number; name: string }, noun = "Run"): string =>
  item.name || `${noun} ${item.id}`;

export function formatLimits({ min, max }: Channel): string {
  if (min == null) return max == null ? "" : `≤ ${formatNumber(max)}`;
  if (max == null) return `≥ ${formatNumber(min)}`;
  return min === -max ? `±${formatNumber(max)}` : `${formatNumber(min)} to ${formatNumber(max)}`;
}

/** A setting as the form takes it: "1, 2" is a vector and "1, 0; 0, 1" a matrix. */
export function formatSetting(value: Json | undefined, digits?: number): string {
  if (value == null) return "";
  if (Array.isArray(value)) {
    const entries = value.map((entry) => (entry === null ? "none" : formatSetting(entry, digits)));
    return entries.join(value.some(Array.isArray) ? "; " : ", ");
  }
  if (typeof value === "object") return JSON.stringify(value);
  const rounds = typeof value === "number" && digits && !Number.isInteger(value);
  return rounds ? formatNumber(value, digits) : String(value);
}
