// Fields made from the server's descriptions of its parameters.
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Description, Json, Param } from "../api/types";
import { formatSetting } from "../lib/format";
import { same, valueAt } from "../lib/paths";
import type { Draft } from "./draft";
import { Field, type Wiring } from "./Field";
import { parseSetting } from "./parse";

/** A parameter that is not a group, under its full path. */
export interface Setting extends Param {
  path: string;
}

export function settingsOf(params: Param[], prefix = "", group?: Param): Setting[] {
  return params.flatMap((param) => {
    const member: Param = group
      ? {
          ...param,
          name: `${group.name}.${param.name}`,
          advanced: group.advanced || param.advanced,
        }
      : param;
    if (member.members) return settingsOf(member.members, prefix, member);
    return [{ ...member, path: prefix + member.name }];
  });
}

/** Whether an error's `field` is the setting at `path`, or a part of it. */
export const concerns = (field: string | undefined, path: string): boolean =>
  field !== undefined && (field === path || field.replace(/\[.*/, "") === path);

function shapeOf({ kind, rows, cols }: Param, description?: Description): string {
  if (kind === "matrix") return rows && cols ? `${rows} × ${cols}` : "matrix";
  if (kind !== "vector") return "";
  const channels = rows && rows !== "terms" ? description?.[rows] : undefined;
  return channels ? `for ${channels.map(({ name }) => name).join(", ")}` : "list";
}

interface ControlProps {
  setting: Setting;
  wiring: Wiring;
  value?: Json;
  fallback?: Json;
  onChange: (value?: Json) => void;
}

function TextControl({ setting, wiring, value, fallback, onChange }: ControlProps): VNode {
  const [typed, setTyped] = useState("");
  const text = same(parseSetting(typed, setting.kind), value) ? typed : formatSetting(value);
  return (
    <input
      {...wiring}
      class="mono"
      value={text}
      placeholder={formatSetting(fallback, 6)}
      autocomplete="off"
      spellcheck={false}
      onInput={({ currentTarget }) => {
        setTyped(currentTarget.value);
        onChange(parseSetting(currentTarget.value, setting.kind));
      }}
    />
  );
}

function ChoiceControl({ setting, wiring, value, fallback, onChange }: ControlProps): VNode {
  const flag = setting.kind === "flag";
  return (
    <select
      {...wiring}
      value={String(value ?? fallback ?? "")}
      onChange={({ currentTarget }) =>
        onChange(flag ? currentTarget.value === "true" : currentTarget.value)
      }
    >
      {(setting.choices ?? ["true", "false"]).map((choice) => (
        <option key={choice} value={choice}>
          {choice}
        </option>
      ))}
    </select>
  );
}

function SettingField({ setting, draft }: { setting: Setting; draft: Draft }): VNode {
  const { request, preview, error } = draft;
  const { path, kind } = setting;
  const Control = kind === "flag" || kind === "choice" ? ChoiceControl : TextControl;
  return (
    <Field
      label={setting.name}
      unit={[setting.unit, shapeOf(setting, draft.description)].filter(Boolean).join(", ")}
      help={setting.help}
      error={concerns(error?.field, path) ? error?.message : undefined}
    >
      {(wiring) => (
        <Control
          setting={setting}
          wiring={wiring}
          value={valueAt(request, path)}
          fallback={valueAt(preview?.spec, path) ?? setting.default}
          onChange={(value) => draft.set(path, value)}
        />
      )}
    </Field>
  );
}

export function ParamFields({ settings, draft }: { settings: Setting[]; draft: Draft }): VNode {
  const fold = useRef<HTMLDetailsElement>(null);
  const advanced = settings.filter((setting) => setting.advanced);
  const changed = advanced.filter(({ path }) => valueAt(draft.request, path) !== undefined).length;
  const hidesError = advanced.some(({ path }) => concerns(draft.error?.field, path));
  useEffect(() => {
    if (hidesError && fold.current) fold.current.open = true;
  }, [hidesError, draft.error]);

  const fields = (list: Setting[]): VNode => (
    <div class="fields">
      {list.map((setting) => (
        <SettingField key={setting.path} setting={setting} draft={draft} />
      ))}
    </div>
  );
  return (
    <>
      {fields(settings.filter((setting) => !setting.advanced))}
      {advanced.length > 0 && (
        <details ref={fold}>
          <summary>Advanced {changed > 0 && <small>({changed} changed)</small>}</summary>
          {fields(advanced)}
        </details>
      )}
    </>
  );
}
