// The dashboard follows the server by short requests and holds no stream: a browser allows six
// connections to a host, over all its tabs, and a seventh streaming tab would starve the rest.
import { useEffect, useState } from "preact/hooks";
import { useLatest } from "../lib/hooks";
import { type ApiError, asApiError, get } from "./client";

const RETRY_MS = 1000;

/** Repeats `step` after the delay that it returns, until that is null. Hidden tabs rest. */
export function poll(step: () => Promise<number | null>): () => void {
  let timer: number | undefined;
  let stopped = false;
  const next = async (): Promise<void> => {
    const delay = await step();
    if (!stopped && delay !== null) timer = setTimeout(whenVisible, delay);
  };
  const whenVisible = (): void => {
    if (document.hidden) document.addEventListener("visibilitychange", whenVisible, { once: true });
    else void next();
  };
  void next();
  return () => {
    stopped = true;
    clearTimeout(timer);
    document.removeEventListener("visibilitychange", whenVisible);
  };
}

export interface Resource<T> {
  /** The last answer, which stays while a new key loads or fails. */
  data?: T;
  error?: ApiError;
  /** Whether `data` or `error` answers the present key. */
  current: boolean;
  reload: () => void;
}

/**
 * Loads whenever `key` changes (null loads nothing), and again after the delay that `refresh`
 * gives. `load` is handed its own last result for the same key.
 */
export function useResource<T>(
  key: string | null,
  load: (previous?: T) => Promise<T>,
  refresh: (data: T) => number | null = () => null,
): Resource<T> {
  const [state, setState] = useState<{ key?: string; data?: T; error?: ApiError }>({});
  const [round, setRound] = useState(0);
  const latest = useLatest({ load, refresh });

  useEffect(() => {
    if (key === null) return;
    let wanted = true;
    let data: T | undefined;
    const stop = poll(async () => {
      try {
        data = await latest.current.load(data);
        if (wanted) setState({ key, data });
        return latest.current.refresh(data);
      } catch (thrown) {
        const error = asApiError(thrown);
        if (wanted) setState((old) => ({ key, data: old.data, error }));
        return error.status === 0 || error.status >= 500 ? RETRY_MS : null;
      }
    });
    return () => {
      wanted = false;
      stop();
    };
  }, [key, round]);

  const reload = (): void => setRound((count) => count + 1);
  return { data: state.data, error: state.error, current: state.key === key, reload };
}

export const useGet = <T>(path: string | null, refresh?: (data: T) => number | null): Resource<T> =>
  useResource(path, () => get<T>(path ?? ""), refresh);
