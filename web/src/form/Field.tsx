import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";
import { sentence } from "../lib/format";

export interface Wiring {
  id: string;
  "aria-describedby": string;
  "aria-invalid": boolean;
}

interface Props {
  label: string;
  unit?: string;
  help?: string;
  error?: string;
  children: (wiring: Wiring) => ComponentChildren;
}

/** A labelled control, with its help and its error. */
export function Field({ label, unit, help, error, children }: Props): VNode {
  const id = useId();
  return (
    <div class="field">
      <div>
        <label for={id}>{label}</label> <small>{unit}</small>
      </div>
      {children({ id, "aria-describedby": `${id}-notes`, "aria-invalid": error !== undefined })}
      <div id={`${id}-notes`}>
        {error && (
          <small class="error" role="alert">
            {error}
          </small>
        )}
        {help && <small>{sentence(help)}</small>}
      </div>
    </div>
  );
}
