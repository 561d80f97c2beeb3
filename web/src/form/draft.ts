// A run request while it is being edited. It holds only what the user chose; the server's preview
// supplies the defaults and the errors.
import { useState } from "preact/hooks";
import { type ApiError, get, send } from "../api/client";
import { useResource } from "../api/poll";
import type { Catalogue, Description, Json, Plant, Preview, Run, RunRequest } from "../api/types";
import { useSettled } from "../lib/hooks";
import { flatten, same, valueAt, withValue } from "../lib/paths";

const TYPING_MS = 350;

export const previewOf = (request: RunRequest): Promise<Preview> =>
  send("POST", "/runs/preview", request);

const bare = ({ plant, controller: { type } }: RunRequest): RunRequest => ({
  plant,
  controller: { type },
});

export interface Choices {
  catalogue: Catalogue;
  plants: Plant[];
  initial: RunRequest;
}

export interface Draft extends Choices {
  request: RunRequest;
  plant?: Plant;
  description?: Description;
  preview?: Preview;
  error?: ApiError;
  set: (path: string, value?: Json) => void;
  replace: (request: RunRequest) => void;
}

/** `refusal` is the answer to the last attempt to start, which `onEdit` should forget. */
export function useDraft(
  choices: Choices,
  refusal: ApiError | undefined,
  onEdit: () => void,
): Draft {
  const [request, setRequest] = useState(choices.initial);
  const text = JSON.stringify(request);
  const settled = useSettled(text, TYPING_MS);
  const { data, error, current } = useResource(settled, () => previewOf(JSON.parse(settled)));
  const replace = (next: RunRequest): void => {
    onEdit();
    setRequest(next);
  };

  const plant = choices.plants.find(({ name }) => name === request.plant);
  const fits = (other?: Preview): boolean =>
    other !== undefined && same(bare(other.spec), bare(request));
  // While the request is wrong, the defaults of its plant and controller are still worth showing.
  const needsPlain = error?.status && !fits(data) && !same(request, bare(request));
  const plain = useResource(needsPlain ? JSON.stringify(bare(request)) : null, () =>
    previewOf(bare(request)),
  );
  const preview = [data, plain.data].find(fits);
  return {
    ...choices,
    request,
    plant,
    preview,
    description: preview?.description ?? plant?.description ?? undefined,
    error: refusal ?? (current && settled === text && error?.status ? error : undefined),
    set: (path, value) => replace(withValue(request, path, value)),
    replace,
  };
}

const DECISIVE = ["clock", "controller.from_run"];

/**
 * A short request that gives `spec` again. With every default written out, a change to one
 * setting would leave behind those derived from it, such as the watchdog of another clock.
 */
async function withoutDefaults(spec: RunRequest): Promise<RunRequest> {
  const wanted = flatten(spec);
  let request = bare(spec);
  let missing = wanted.filter(([path, value]) => DECISIVE.includes(path) && value);
  for (let round = 0; round < 4; round++) {
    for (const [path, value] of missing) request = withValue(request, path, value);
    const filled = (await previewOf(request)).spec;
    missing = wanted.filter(([path, value]) => !same(value, valueAt(filled, path)));
    if (missing.length === 0) return request;
  }
  return spec;
}

async function requestLike(id: string, learned: boolean): Promise<RunRequest> {
  const { spec, name, origin } = await get<Run>(`/runs/${Number(id)}`);
  const inherit = { type: spec.controller.type, from_run: Number(id) };
  if (origin === "log") {
    const { Q, R, setpoint } = spec.controller;
    return { plant: spec.plant, controller: { ...inherit, Q, R, setpoint } };
  }
  const named = { ...spec, name };
  const request = await withoutDefaults(named).catch(() => named);
  if (!learned) return request;
  // What was learned takes the place of the first weights.
  const { weights: _, ...controller } = request.controller;
  return { ...request, controller: { ...controller, ...inherit } };
}

/** What a form needs before it can be shown. The address may name a plant, or a run to copy. */
export async function loadChoices(query: URLSearchParams): Promise<Choices> {
  const again = query.get("again");
  const [catalogue, { plants }, copied] = await Promise.all([
    get<Catalogue>("/controllers"),
    get<{ plants: Plant[] }>("/plants"),
    again ? requestLike(again, query.has("learned")) : undefined,
  ]);
  const fresh = { plant: query.get("plant") ?? "cart-pole", controller: { type: "iadp-plus" } };
  return { catalogue, plants, initial: copied ?? fresh };
}
