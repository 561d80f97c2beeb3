// Not a native modal dialog, which would put the emergency stop out of reach while it is open.
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Store, useStore } from "../lib/store";

interface Question {
  title: string;
  body: ComponentChildren;
  accept: string;
  danger?: boolean;
}

type Answer = FormData | null;

export const question = new Store<(Question & { answer: (fields: Answer) => void }) | null>(null);

/** Resolves with the body's fields, or with null if the user declines. */
export function ask(content: Question): Promise<Answer> {
  const opener = document.activeElement as HTMLElement | null;
  return new Promise((resolve) => {
    const answer = (fields: Answer): void => {
      question.set(null);
      setTimeout(() => opener?.focus());
      resolve(fields);
    };
    question.set({ ...content, answer });
  });
}

export function Dialog(): VNode | null {
  const open = useStore(question);
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    if (!open) return;
    // The first button is Cancel, so that a stray Enter starts and deletes nothing.
    const first = form.current?.querySelector<HTMLElement>("input, button");
    first?.focus();
    if (first instanceof HTMLInputElement) first.select();
    const onKey = (event: KeyboardEvent): void => {
      if (event.key === "Escape") open.answer(null);
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, [open]);

  if (!open) return null;
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    open.answer(new FormData(event.target as HTMLFormElement));
  };
  return (
    <div class="backdrop" role="dialog" aria-labelledby="dialog-title">
      <form ref={form} class="card stack" onSubmit={onSubmit}>
        <h2 id="dialog-title">{open.title}</h2>
        {open.body}
        <div class="row end">
          <button type="button" onClick={() => open.answer(null)}>
            Cancel
          </button>
          <button type="submit" class={open.danger ? "danger" : "primary"}>
            {open.accept}
          </button>
        </div>
      </form>
    </div>
  );
}
