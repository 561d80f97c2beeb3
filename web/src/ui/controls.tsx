import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { setQuery } from "../app/router";

interface SelectProps {
  label: string;
  value: string;
  /** Each is a value and its caption. */
  options: [string, string][];
  onChange: (value: string) => void;
}

export const Select = ({ label, value, options, onChange }: SelectProps): VNode => (
  <select aria-label={label} value={value} onChange={(e) => onChange(e.currentTarget.value)}>
    {options.map(([option, caption]) => (
      <option key={option} value={option}>
        {caption}
      </option>
    ))}
  </select>
);

export const asOptions = (names: readonly string[]): [string, string][] =>
  names.map((name) => [name, name]);

export const Segments = ({ label, value, options, onChange }: SelectProps): VNode => (
  <fieldset class="segments" aria-label={label}>
    {options.map(([option, caption]) => (
      <button
        key={option}
        type="button"
        aria-pressed={option === value}
        onClick={() => onChange(option)}
      >
        {caption}
      </button>
    ))}
  </fieldset>
);

export const PAGE_SIZE = 50;

export function Pager({ offset, next }: { offset: number; next: number | null }): VNode | null {
  if (offset === 0 && next === null) return null;
  const previous = Math.max(0, offset - PAGE_SIZE) || null;
  return (
    <div class="row end">
      <button type="button" disabled={offset === 0} onClick={() => setQuery({ offset: previous })}>
        Previous
      </button>
      <button type="button" disabled={next === null} onClick={() => setQuery({ offset: next })}>
        Next
      </button>
    </div>
  );
}

export function Copyable({ text, label }: { text: string; label: string }): VNode {
  const block = useRef<HTMLPreElement>(null);
  const [outcome, setOutcome] = useState({ text: "", message: "" });
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome({ text, message: "Copied" });
    } catch {
      // Pages served over plain HTTP beyond loopback have no clipboard.
      if (block.current) getSelection()?.selectAllChildren(block.current);
      setOutcome({ text, message: "Selected: press Ctrl+C" });
    }
  };
  return (
    <>
      <div class="row">
        <button type="button" onClick={copy}>
          {label}
        </button>
        <span class="muted" role="status">
          {outcome.text === text && outcome.message}
        </span>
      </div>
      <pre ref={block}>{text}</pre>
    </>
  );
}
