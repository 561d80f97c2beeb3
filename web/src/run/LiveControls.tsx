import type { VNode } from "preact";
import { ApiError, send } from "../api/client";
import type { Run } from "../api/types";
import { parseNumber } from "../form/parse";
import { withUnit } from "../lib/format";
import { Action, useSubmission } from "../ui/Action";
import { Icon } from "../ui/Icon";
import { Callout, Card } from "../ui/layout";

export function LearningSwitch({ run }: { run: Run }): VNode {
  const { learn } = run.progress;
  return (
    <Action class="quiet" run={() => send("POST", `/runs/${run.id}/learning`, { learn: !learn })}>
      <Icon name={learn ? "pause" : "play"} /> {learn ? "Pause learning" : "Resume learning"}
    </Action>
  );
}

export function SetpointForm({ run }: { run: Run }): VNode {
  const { states } = run.description;
  const { busy, error, onSubmit } = useSubmission(async (fields, form) => {
    const setpoint = states.map((state, i) => {
      const text = String(fields.get(`x${i}`)).trim();
      const value = text ? parseNumber(text) : run.progress.setpoint[i];
      if (typeof value !== "number") throw new ApiError(`${state.name} must be a number.`);
      return value;
    });
    await send("POST", `/runs/${run.id}/setpoint`, { setpoint });
    form.reset();
  });
  return (
    <Card title="Setpoint">
      <form class="stack" onSubmit={onSubmit}>
        <div class="pairs">
          {states.map((state, i) => (
            <label key={state.name}>
              <small>{withUnit(state)}</small>
              <input
                name={`x${i}`}
                autocomplete="off"
                placeholder={String(run.progress.setpoint[i] ?? 0)}
              />
            </label>
          ))}
        </div>
        {error && <Callout tone="danger">{error.message}</Callout>}
        <button type="submit" aria-busy={busy}>
          Apply setpoint
        </button>
      </form>
    </Card>
  );
}
