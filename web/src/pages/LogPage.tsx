import type { VNode } from "preact";
import { ApiError, send, withQuery } from "../api/client";
import { useGet } from "../api/poll";
import type { Plant, Run } from "../api/types";
import { go } from "../app/router";
import { Field } from "../form/Field";
import { endpointsByTag, type OpenApi, type Parameter } from "../reference/openapi";
import { useSubmission } from "../ui/Action";
import { Callout, Card, Page, Pending } from "../ui/layout";

const TITLE = "Learn from a log";
const USUAL = ["plant", "states", "inputs", "input_min", "input_max", "Q", "R", "name"];

async function learn(fields: FormData): Promise<void> {
  const { file, ...options } = Object.fromEntries(fields);
  const body = file instanceof File && file.name ? file : undefined;
  if (Boolean(body) === Boolean(options.run)) {
    throw new ApiError("Give either a file or the number of a run.");
  }
  const path = withQuery("/logs", options as Record<string, string>);
  go(`/runs/${(await send<Run>("POST", path, body, { patience: 0 })).id}`);
}

function choicesOf({ name, schema }: Parameter, plants: Plant[]): string[] | undefined {
  if (name === "plant") return plants.map((plant) => plant.name);
  return schema?.type === "boolean" ? ["true", "false"] : schema?.enum?.map(String);
}

/** The fields are the route's own parameters, as the server describes them. */
export function LogPage(): VNode {
  const { data: api, error: refusal } = useGet<OpenApi>("/openapi.json");
  const plants = useGet<{ plants: Plant[] }>("/plants").data?.plants ?? [];
  const { busy, error, onSubmit } = useSubmission(learn);
  if (!api) return <Pending title={TITLE} error={refusal} />;

  const endpoints = endpointsByTag(api).flatMap(([, group]) => group);
  const parameters = endpoints.find(({ path }) => path === "/logs")?.parameters ?? [];
  const field = (parameter: Parameter): VNode => {
    const { name, description } = parameter;
    const choices = choicesOf(parameter, plants);
    const own = error?.field === name ? error.message : undefined;
    return (
      <Field key={name} label={name} help={description?.replaceAll("`", "")} error={own}>
        {(wiring) =>
          choices ? (
            <select {...wiring} name={name}>
              {["", ...choices].map((choice) => (
                <option key={choice} value={choice}>
                  {choice || "–"}
                </option>
              ))}
            </select>
          ) : (
            <input {...wiring} name={name} class="mono" autocomplete="off" />
          )
        }
      </Field>
    );
  };
  const named = (names: string[]): VNode[] =>
    names.flatMap((wanted) => parameters.filter(({ name }) => name === wanted).map(field));
  const others = parameters.filter(({ name }) => name !== "run" && !USUAL.includes(name));

  return (
    <Page
      title={TITLE}
      class="narrow"
      summary="iadp-plus learns a policy from recorded states and inputs. No plant moves."
    >
      <form class="stack" onSubmit={onSubmit}>
        <Card title="Source">
          <div class="fields">
            <Field label="File" help="A CSV with a column for the time, each state and each input.">
              {(wiring) => <input {...wiring} type="file" name="file" />}
            </Field>
            {named(["run"])}
          </div>
        </Card>
        <Card title="Settings">
          <div class="fields">{named(USUAL)}</div>
          <details open={others.some(({ name }) => name === error?.field) || undefined}>
            <summary>Advanced</summary>
            <div class="fields">{others.map(field)}</div>
          </details>
        </Card>
        {error && <Callout tone="danger">{error.message}</Callout>}
        <div class="row">
          <button type="submit" class="primary" aria-busy={busy}>
            {busy ? "Learning…" : "Learn"}
          </button>
        </div>
      </form>
    </Page>
  );
}
