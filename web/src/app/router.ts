import { withQuery } from "../api/client";
import { Store } from "../lib/store";

export interface Route {
  path: string;
  query: URLSearchParams;
}

function parse(): Route {
  const [path, ...search] = location.hash.slice(1).split("?");
  return { path: path || "/", query: new URLSearchParams(search.join("?")) };
}

export const route = new Store(parse());
addEventListener("hashchange", () => route.set(parse()));

export function go(path: string): void {
  location.hash = path;
}

/** Keeps a page's view in its address, so that the link can be shared, without adding history. */
export function setQuery(change: Record<string, string | number | null>): void {
  const { path, query } = route.value;
  history.replaceState(
    null,
    "",
    `#${withQuery(path, { ...Object.fromEntries(query), ...change })}`,
  );
  route.set(parse());
}

export const compareLink = (ids: number[]): string => `/compare?runs=${ids.join(",")}`;
