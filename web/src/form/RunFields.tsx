import type { VNode } from "preact";
import type { Param, RunRequest } from "../api/types";
import { Card } from "../ui/layout";
import type { Draft } from "./draft";
import { Field } from "./Field";
import { ParamFields, type Setting, settingsOf } from "./ParamFields";

const FROM_RUN: Param = {
  name: "from_run",
  kind: "integer",
  help: "The number of an earlier run, to start from what it learned.",
  advanced: false,
};

const typeOf = ({ catalogue }: Draft, name: string) =>
  catalogue.controllers.find((type) => type.name === name);

export function sectionsOf(draft: Draft): Record<"plant" | "controller" | "run", Setting[]> {
  const type = typeOf(draft, draft.request.controller.type);
  const common = draft.catalogue.common.filter(({ name }) => name !== "learn" || type?.learns);
  const params = [...common, ...(type?.params ?? [])];
  return {
    plant: settingsOf(draft.plant?.options ?? [], "plant_options."),
    controller: settingsOf(type?.learns ? [...params, FROM_RUN] : params, "controller."),
    run: settingsOf(draft.catalogue.run),
  };
}

/** Settings are sized for one plant, so another starts afresh, unless it takes over a policy. */
function withPlant({ name, controller }: RunRequest, plant: string): RunRequest {
  return { name, plant, controller: controller.from_run ? controller : { type: controller.type } };
}

function withController({ request, catalogue }: Draft, type: string): RunRequest {
  const common = catalogue.common.map(({ name }) => [name, request.controller[name]]);
  return { ...request, controller: { type, ...Object.fromEntries(common) } };
}

interface PickerProps {
  label: string;
  help?: string;
  error?: string;
  value: string;
  options: { name: string; note?: string }[];
  onChange: (name: string) => void;
}

const Picker = ({ value, options, onChange, ...field }: PickerProps): VNode => (
  <Field {...field}>
    {(wiring) => (
      <select
        {...wiring}
        class="picker"
        value={value}
        onChange={(event) => onChange(event.currentTarget.value)}
      >
        {!options.some(({ name }) => name === value) && <option value={value}>Choose…</option>}
        {options.map(({ name, note }) => (
          <option key={name} value={name}>
            {note ? `${name} (${note})` : name}
          </option>
        ))}
      </select>
    )}
  </Field>
);

export function RunFields({ draft }: { draft: Draft }): VNode {
  const { request, error } = draft;
  const sections = sectionsOf(draft);
  const errorAt = (path: string) => (error?.field === path ? error.message : undefined);
  const plants = draft.plants.map(({ name, builtin, busy, reachable }) => ({
    name,
    note: builtin ? "" : `external${busy ? ", busy" : reachable ? "" : ", unreachable"}`,
  }));
  return (
    <>
      <Card title="Plant">
        <Picker
          label="Plant"
          help={draft.description?.summary}
          error={errorAt("plant")}
          value={request.plant}
          options={plants}
          onChange={(plant) => draft.replace(withPlant(request, plant))}
        />
        <ParamFields key={request.plant} settings={sections.plant} draft={draft} />
      </Card>
      <Card title="Controller">
        <Picker
          label="Controller"
          help={typeOf(draft, request.controller.type)?.help}
          error={errorAt("controller.type")}
          value={request.controller.type}
          options={draft.catalogue.controllers}
          onChange={(type) => draft.replace(withController(draft, type))}
        />
        <ParamFields settings={sections.controller} draft={draft} />
      </Card>
      <Card title="Run">
        <ParamFields settings={sections.run} draft={draft} />
      </Card>
    </>
  );
}
