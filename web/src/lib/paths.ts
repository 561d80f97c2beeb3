// Settings are addressed as the server's errors address them: "controller.Q".
import type { Json, JsonObject } from "../api/types";

const isObject = (value: Json | undefined): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const same = (a: Json | undefined, b: Json | undefined): boolean =>
  JSON.stringify(a ?? null) === JSON.stringify(b ?? null);

export function valueAt(object: JsonObject | undefined, path: string): Json | undefined {
  return path
    .split(".")
    .reduce<Json | undefined>((inner, key) => (isObject(inner) ? inner[key] : undefined), object);
}

/** A copy with the value changed. Undefined removes it, and any group that this empties. */
export function withValue<T extends JsonObject>(object: T, path: string, value?: Json): T {
  const [key = "", ...rest] = path.split(".");
  const old = object[key];
  const inner = rest.length ? withValue(isObject(old) ? old : {}, rest.join("."), value) : value;
  const copy: JsonObject = { ...object, [key]: inner };
  if (inner === undefined || same(inner, {})) delete copy[key];
  return copy as T;
}

export function flatten(object: JsonObject, prefix = ""): [string, Json][] {
  return Object.entries(object).flatMap(([key, value]): [string, Json][] =>
    isObject(value) ? flatten(value, `${prefix}${key}.`) : [[prefix + key, value ?? null]],
  );
}
