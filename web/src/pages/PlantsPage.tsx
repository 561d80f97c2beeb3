import type { VNode } from "preact";
import { send } from "../api/client";
import { useGet } from "../api/poll";
import type { Plant } from "../api/types";
import { Field } from "../form/Field";
import { formatSeconds, sentence } from "../lib/format";
import { Action, useSubmission } from "../ui/Action";
import { Channels } from "../ui/Channels";
import { ask } from "../ui/Dialog";
import { Icon } from "../ui/Icon";
import { Callout, Card, Page, Refusal } from "../ui/layout";

const REFRESH_MS = 3000;

const FIELDS = [
  { name: "name", label: "Name", placeholder: "my-rig" },
  { name: "endpoint", label: "Endpoint", placeholder: "tcp://127.0.0.1:5555" },
  { name: "public_key", label: "Public key", unit: "only with CURVE" },
];

function Register({ onDone }: { onDone: () => void }): VNode {
  const { busy, error, onSubmit } = useSubmission(async (fields, form) => {
    const given = [...fields].map(([name, value]) => [name, String(value).trim() || undefined]);
    await send("POST", "/plants", Object.fromEntries(given));
    form.reset();
    onDone();
  });
  return (
    <Card title="Register a plant">
      <p class="muted">Give the tcp:// or ipc:// address on which your rig's driver listens.</p>
      <form class="stack" onSubmit={onSubmit}>
        <div class="fields">
          {FIELDS.map(({ name, placeholder, ...field }) => (
            <Field key={name} {...field} error={error?.field === name ? error.message : undefined}>
              {(wiring) => (
                <input {...wiring} name={name} placeholder={placeholder} autocomplete="off" />
              )}
            </Field>
          ))}
        </div>
        {error && !FIELDS.some(({ name }) => name === error.field) && (
          <Callout tone="danger">{error.message}</Callout>
        )}
        <div class="row">
          <button type="submit" class="primary" aria-busy={busy}>
            Register
          </button>
        </div>
      </form>
    </Card>
  );
}

function availability({ busy, reachable }: Plant): VNode {
  if (busy) return <span class="badge running">busy</span>;
  if (reachable) return <span class="badge finished">reachable</span>;
  return <span class="badge faulted">unreachable</span>;
}

function PlantCard({ plant, onChange }: { plant: Plant; onChange: () => void }): VNode {
  const { name, builtin, endpoint, problem, description } = plant;
  const remove = async (): Promise<void> => {
    const body = <p>Its runs are kept, and you can register it again.</p>;
    if (!(await ask({ title: `Remove ${name}?`, body, accept: "Remove", danger: true }))) return;
    await send("DELETE", `/plants/${encodeURIComponent(name)}`);
    onChange();
  };
  return (
    <article class="card stack" aria-label={name}>
      <div class="row spread">
        <div class="row">
          <h3>{name}</h3>
          {!builtin && availability(plant)}
        </div>
        <div class="row">
          <a class="button" href={`#/new?plant=${encodeURIComponent(name)}`}>
            New run
          </a>
          {!builtin && (
            <Action class="square" label={`Remove ${name}`} run={remove}>
              <Icon name="remove" />
            </Action>
          )}
        </div>
      </div>
      {endpoint && <code>{endpoint}</code>}
      {problem && <Callout tone="warning">{problem}</Callout>}
      {description?.summary && <p class="muted">{sentence(description.summary)}</p>}
      {description && (
        <>
          <Channels description={description} />
          <small>
            Period {formatSeconds(description.period)} · {description.clocks.join(" or ")} ·{" "}
            {description.resets ? "resets at every start" : "does not reset"}
          </small>
        </>
      )}
    </article>
  );
}

export function PlantsPage(): VNode {
  const { data, error, reload } = useGet<{ plants: Plant[] }>("/plants", () => REFRESH_MS);
  const cards = (builtin: boolean) =>
    data?.plants
      .filter((plant) => plant.builtin === builtin)
      .map((plant) => <PlantCard key={plant.name} plant={plant} onChange={reload} />);
  return (
    <Page title="Plants" class="narrow">
      <Refusal error={error} />
      <h2>Your plants</h2>
      <div class="cards">{cards(false)}</div>
      <Register onDone={reload} />
      <h2>Built-in simulations</h2>
      <div class="cards">{cards(true)}</div>
    </Page>
  );
}
