import { token } from "./token";

export const API = new URL("api/v1", document.baseURI).href;
const PATIENCE_MS = 15_000;
/** For requests that keep a page live, which should soon admit that it no longer is. */
export const IMPATIENT = { patience: 4000 };

/** A refusal by the server, or, with status 0, no answer at all. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly status = 0,
    readonly field?: string,
  ) {
    super(message);
  }
}

export const asApiError = (error: unknown): ApiError =>
  error instanceof ApiError ? error : new ApiError(String(error));

export interface Options extends Omit<RequestInit, "body" | "headers"> {
  body?: unknown;
  token?: string;
  /** How long the whole exchange may take, in ms; 0 for as long as it needs. */
  patience?: number;
}

type Query = Record<string, string | number | null | undefined>;

export function withQuery(path: string, query: Query): string {
  const search = new URLSearchParams();
  for (const [key, value] of Object.entries(query)) {
    if (value != null && value !== "") search.set(key, String(value));
  }
  return search.size ? `${path}?${search}` : path;
}

async function refusal(response: Response): Promise<ApiError> {
  const problem: { detail?: string; field?: string } = await response.json().catch(() => ({}));
  const detail = problem.detail ?? `The server answered with status ${response.status}.`;
  return new ApiError(detail, response.status, problem.field);
}

export async function exchange<T>(
  path: string,
  { body, patience = PATIENCE_MS, token: bearer = token.value ?? "", ...init }: Options,
  read: (response: Response) => Promise<T>,
): Promise<T> {
  const abort = new AbortController();
  const timer = patience ? setTimeout(() => abort.abort(), patience) : undefined;
  const headers: Record<string, string> = {};
  if (bearer) headers.Authorization = `Bearer ${bearer}`;
  const json = body === undefined || body instanceof Blob ? null : JSON.stringify(body);
  if (json !== null) headers["Content-Type"] = "application/json";
  try {
    const response = await fetch(API + path, {
      ...init,
      headers,
      body: body instanceof Blob ? body : json,
      cache: "no-store",
      signal: abort.signal,
    });
    if (!response.ok) throw await refusal(response);
    return await read(response);
  } catch (error) {
    throw error instanceof ApiError ? error : new ApiError("The server did not answer.");
  } finally {
    clearTimeout(timer);
  }
}

export const get = <T>(path: string, options: Options = {}): Promise<T> =>
  exchange(path, options, (response) => response.json());

export const send = <T>(method: string, path: string, body?: unknown, options?: Options) =>
  exchange<T>(path, { ...options, method, body }, async (response) =>
    JSON.parse((await response.text()) || "null"),
  );
