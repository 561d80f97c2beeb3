// As much of OpenAPI 3.1 as the reference page shows.

interface Schema {
  $ref?: string;
  type?: string | string[];
  description?: string;
  enum?: unknown[];
  const?: unknown;
  default?: unknown;
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
  oneOf?: Schema[];
  anyOf?: Schema[];
  allOf?: Schema[];
}

export interface Parameter {
  $ref?: string;
  name: string;
  required?: boolean;
  description?: string;
  schema?: Schema;
}

export interface Body {
  $ref?: string;
  description?: string;
  content?: Record<string, { schema?: Schema }>;
}

interface Operation {
  summary?: string;
  description?: string;
  tags?: string[];
  parameters?: Parameter[];
  requestBody?: Body;
  responses?: Record<string, Body>;
}

const METHODS = ["get", "post", "put", "patch", "delete"] as const;
type PathItem = Partial<Record<(typeof METHODS)[number], Operation>> & { parameters?: Parameter[] };

export interface OpenApi {
  info: { version: string; description?: string };
  paths: Record<string, PathItem>;
  components?: { schemas?: Record<string, Schema> };
}

export interface Endpoint extends Operation {
  method: string;
  path: string;
  parameters: Parameter[];
}

export function resolve<T extends { $ref?: string }>(api: OpenApi, item: T): T {
  if (!item.$ref?.startsWith("#/")) return item;
  const target = item.$ref
    .split("/")
    .slice(1)
    .reduce<unknown>((inner, key) => (inner as Record<string, unknown> | undefined)?.[key], api);
  return { ...(target as T), ...item };
}

export function endpointsByTag(api: OpenApi): [string, Endpoint[]][] {
  const groups = new Map<string, Endpoint[]>();
  for (const [path, item] of Object.entries(api.paths)) {
    for (const method of METHODS) {
      const operation = item[method];
      if (!operation) continue;
      const parameters = [...(item.parameters ?? []), ...(operation.parameters ?? [])];
      const tag = operation.tags?.[0] ?? "Routes";
      groups.set(tag, [
        ...(groups.get(tag) ?? []),
        { ...operation, method, path, parameters: parameters.map((p) => resolve(api, p)) },
      ]);
    }
  }
  return [...groups];
}

export function typeOf(schema: Schema = {}): string {
  if (schema.$ref) return schema.$ref.split("/").at(-1) ?? "";
  if (schema.allOf) return schema.allOf.map(typeOf).join(" & ");
  const choices = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (choices) return choices.map((choice) => JSON.stringify(choice)).join(" | ");
  const alternatives = schema.oneOf ?? schema.anyOf;
  if (alternatives) return alternatives.map(typeOf).join(" | ");
  const named = (type: string): string => (type === "array" ? `[${typeOf(schema.items)}]` : type);
  return [schema.type ?? "any"].flat().map(named).join(" | ");
}

/** An object's members, with those of nested objects that have no name of their own. */
export function membersOf(schema: Schema = {}, prefix = ""): Parameter[] {
  const own = Object.entries(schema.properties ?? {}).flatMap(([name, member]) => [
    {
      name: prefix + name,
      required: schema.required?.includes(name),
      description: member.description,
      schema: member,
    },
    ...membersOf(member.items ?? member, `${prefix}${name}${member.items ? "[]" : ""}.`),
  ]);
  return [...own, ...(schema.allOf ?? []).flatMap((part) => membersOf(part, prefix))];
}
