// What every page that shows runs has in common.
import type { VNode } from "preact";
import { send } from "../api/client";
import { status } from "../api/status";
import { type Fault, isActive, type RunSummary, type State } from "../api/types";
import { plural, sentence, titleOf } from "../lib/format";
import { useStore } from "../lib/store";
import { ask } from "./Dialog";
import { Callout } from "./layout";

/** Without word from the server, nobody knows whether a run is still going. */
export function StateBadge({ state, stale }: { state: State; stale?: boolean }): VNode {
  const down = useStore(status).link === "down";
  const shown = (down || stale) && isActive({ state }) ? "unknown" : state;
  return <span class={`badge ${shown}`}>{shown}</span>;
}

export const RunLink = ({ run }: { run: RunSummary }): VNode => (
  <a href={`#/runs/${run.id}`}>{titleOf(run)}</a>
);

export const FaultCallout = ({ fault }: { fault: Fault }): VNode => (
  <Callout tone="danger" title={`Fault: ${fault.code.replaceAll("_", " ")}`}>
    <p>{fault.message}</p>
    {fault.remedy && <p>{sentence(fault.remedy)}</p>}
  </Callout>
);

export async function renameRun(run: RunSummary): Promise<void> {
  const fields = await ask({
    title: `Rename run ${run.id}`,
    body: <input name="name" aria-label="Name" defaultValue={run.name} autocomplete="off" />,
    accept: "Rename",
  });
  if (fields) await send("PATCH", `/runs/${run.id}`, { name: fields.get("name") });
}

/** Resolves with whether the user agreed. */
export async function deleteRuns(ids: number[]): Promise<boolean> {
  const agreed = await ask({
    title: ids.length === 1 ? `Delete run ${ids[0]}?` : `Delete ${plural(ids.length, "run")}?`,
    body: <p>The samples and everything that was learned are deleted for good.</p>,
    accept: "Delete",
    danger: true,
  });
  if (agreed) for (const id of ids) await send("DELETE", `/runs/${id}`);
  return agreed !== null;
}
