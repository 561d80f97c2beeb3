import { useLayoutEffect, useState } from "preact/hooks";

/** A value that components and plain code can both watch. */
export class Store<T> {
  private readonly listeners = new Set<(value: T) => void>();

  constructor(public value: T) {}

  set(value: T): void {
    if (Object.is(value, this.value)) return;
    this.value = value;
    for (const listener of [...this.listeners]) listener(value);
  }

  watch(listener: (value: T) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

export function useStore<T>(store: Store<T>): T {
  const [, remember] = useState(store.value);
  useLayoutEffect(() => {
    remember(() => store.value);
    return store.watch((value) => remember(() => value));
  }, [store]);
  return store.value;
}
