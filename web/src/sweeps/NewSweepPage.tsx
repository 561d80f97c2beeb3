import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { send } from "../api/client";
import type { Sweep } from "../api/types";
import type { PageProps } from "../app/App";
import { go } from "../app/router";
import { type Choices, type Draft, useDraft } from "../form/draft";
import { Field } from "../form/Field";
import { FormPage } from "../form/FormPage";
import { concerns } from "../form/ParamFields";
import { parseAlternatives } from "../form/parse";
import { RunFields, sectionsOf } from "../form/RunFields";
import { confirmIfExternal, StartPanel } from "../form/StartPanel";
import { plural } from "../lib/format";
import { useSubmission } from "../ui/Action";
import { asOptions, Select } from "../ui/controls";
import { Icon } from "../ui/Icon";
import { Card } from "../ui/layout";

/** What was typed for each varied setting, by its path. */
type Typed = Record<string, string>;

interface VaryProps {
  draft: Draft;
  typed: Typed;
  onChange: (typed: Typed) => void;
}

function VaryFields({ draft, typed, onChange }: VaryProps): VNode {
  const settings = Object.values(sectionsOf(draft)).flat();
  const unused = ["controller.type", ...settings.map(({ path }) => path)].filter(
    (path) => !(path in typed),
  );
  const { error } = draft;
  const field = ([path, text]: [string, string]): VNode => {
    const { [path]: _, ...others } = typed;
    return (
      <Field
        key={path}
        label={`Values of ${path}`}
        unit={plural(parseAlternatives(text).length, "value")}
        error={concerns(error?.field, `vary.${path}`) ? error?.message : undefined}
      >
        {(wiring) => (
          <div class="row unbroken">
            <input
              {...wiring}
              class="mono"
              autocomplete="off"
              value={text}
              onInput={(event) => onChange({ ...typed, [path]: event.currentTarget.value })}
            />
            <button
              type="button"
              class="square"
              aria-label={`Do not vary ${path}`}
              onClick={() => onChange(others)}
            >
              <Icon name="remove" />
            </button>
          </div>
        )}
      </Field>
    );
  };
  const add = (
    <Select
      label="Vary another setting"
      value=""
      options={[["", "Vary another setting…"], ...asOptions(unused)]}
      onChange={(path) => onChange({ ...typed, [path]: "" })}
    />
  );
  return (
    <Card title="Vary" actions={add}>
      <p class="muted">
        List values as <code>1, 2, 5</code> or <code>1..10</code>, and vectors as{" "}
        <code>[1, 0], [0, 1]</code>.
      </p>
      {Object.entries(typed).map(field)}
    </Card>
  );
}

function NewSweepForm(choices: Choices): VNode {
  const [typed, setTyped] = useState<Typed>({ seed: "1..5" });
  const lists = Object.entries(typed).map(
    ([path, text]) => [path, parseAlternatives(text)] as const,
  );
  const count = plural(
    lists.reduce((product, [, values]) => product * values.length, 1),
    "run",
  );
  const { busy, error, onSubmit, clearError } = useSubmission(async () => {
    const note = `The sweep makes ${count}, one after another, and changes these settings as you listed.`;
    if (!(await confirmIfExternal(draft, note))) return;
    go(`/sweeps/${(await send<Sweep>("POST", "/sweeps", body)).id}`);
  });
  const draft: Draft = useDraft(choices, error, clearError);
  const { name, ...run } = draft.request;
  const body: unknown = { name, run, vary: Object.fromEntries(lists) };
  const onChange = (next: Typed): void => {
    clearError();
    setTyped(next);
  };
  return (
    <form class="with-aside" onSubmit={onSubmit}>
      <div class="stack">
        <VaryFields draft={draft} typed={typed} onChange={onChange} />
        <RunFields draft={draft} />
      </div>
      <StartPanel draft={draft} label={`Start ${count}`} busy={busy} path="/sweeps" body={body} />
    </form>
  );
}

export const NewSweepPage = ({ query }: PageProps): VNode => (
  <FormPage title="New sweep" query={query} form={NewSweepForm} />
);
