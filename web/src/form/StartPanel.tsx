import type { ComponentChildren, VNode } from "preact";
import { formatSeconds, formatSetting } from "../lib/format";
import { Channels } from "../ui/Channels";
import { Copyable } from "../ui/controls";
import { ask } from "../ui/Dialog";
import { Icon } from "../ui/Icon";
import { Callout, Card, Facts } from "../ui/layout";
import { asCurl } from "./curl";
import { type Draft, previewOf } from "./draft";
import { Field } from "./Field";

/** Real hardware moves only after the user has seen the limits that will be in force. */
export async function confirmIfExternal(
  { plant, request }: Draft,
  note?: string,
): Promise<boolean> {
  if (plant?.builtin) return true;
  const { spec, description } = await previewOf(request);
  const body = (
    <>
      <Channels description={description} />
      <Facts
        facts={[
          ["Endpoint", plant?.endpoint],
          ["Controller", `${spec.controller.type}, beta ${formatSetting(spec.controller.beta, 4)}`],
          ["Clock", `${spec.clock}, ${formatSeconds(spec.period)}`],
          ["Duration", spec.duration ? formatSeconds(spec.duration) : "until it is stopped"],
          ["Attempts", spec.attempts],
          ["Watchdog", formatSeconds(Number(spec.watchdog))],
        ]}
      />
      <Callout tone="warning">
        This may move real hardware. {note} Keep its own stop within reach: a software stop does not
        replace it.
      </Callout>
    </>
  );
  const title = `Start on ${request.plant}?`;
  return (await ask({ title, body, accept: "Start on this plant" })) !== null;
}

interface Props {
  draft: Draft;
  label: string;
  busy: boolean;
  path: string;
  body: unknown;
  children?: ComponentChildren;
}

/** Names the work and starts it. Any error is repeated here, where its field may be out of view. */
export function StartPanel({ draft, label, busy, path, body, children }: Props): VNode {
  const { request, error } = draft;
  return (
    <div class="aside pinned">
      <Card title="Start">
        <Field
          label="Name"
          unit="optional"
          error={error?.field === "name" ? error.message : undefined}
        >
          {(wiring) => (
            <input
              {...wiring}
              autocomplete="off"
              value={String(request.name ?? "")}
              onInput={(event) => draft.set("name", event.currentTarget.value || undefined)}
            />
          )}
        </Field>
        {children}
        {error && error.field !== "name" && <Callout tone="danger">{error.message}</Callout>}
        <button type="submit" class="primary" aria-busy={busy}>
          <Icon name="play" /> {label}
        </button>
      </Card>
      <Card title="From a script">
        <Copyable label="Copy as curl" text={asCurl(path, body)} />
      </Card>
    </div>
  );
}
