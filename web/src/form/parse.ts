// Turns what was typed into JSON. Text that makes no sense is passed on as it is, so that every
// error comes from the server's one validator.
import type { Json, Param } from "../api/types";

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const LONGEST_RANGE = 100_000;

export const parseNumber = (text: string): number | string =>
  NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;

const words = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);

const parseList = (text: string): Json[] =>
  words(text).map((word) => (/^(none|null)$/.test(word) ? null : parseNumber(word)));

function parseJson(text: string): Json | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Blank means the default. Arrays are JSON, or rows split by semicolons as in MATLAB. */
export function parseSetting(typed: string, kind: Param["kind"]): Json | undefined {
  const text = typed.trim();
  if (!text) return undefined;
  if (kind === "number" || kind === "integer" || NUMBER.test(text)) return parseNumber(text);
  const json = parseJson(text);
  if (json !== undefined) return json;
  const bare = text.replace(/^\[|\]$/g, "");
  if (kind === "vector") return parseList(bare.replaceAll(";", " "));
  const rows = bare.split(";").map(parseList);
  return rows.length === 1 && kind === "matrix" ? (rows[0] ?? []) : rows.filter((r) => r.length);
}

/** The values that a sweep tries: "1, 2, 5", "1..10", "iadp, lqr", or JSON such as "[1,0], [0,1]". */
export function parseAlternatives(text: string): Json[] {
  const json = parseJson(`[${text}]`);
  if (Array.isArray(json)) return json;
  return words(text).flatMap((word): Json[] => {
    const [first = NaN, last = NaN] = /^(-?\d+)\.\.(-?\d+)$/.exec(word)?.slice(1).map(Number) ?? [];
    const length = last - first + 1;
    if (!(length > 0 && length <= LONGEST_RANGE)) return [parseNumber(word)];
    return Array.from({ length }, (_, i) => first + i);
  });
}
