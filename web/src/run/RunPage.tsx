import type { VNode } from "preact";
import { send } from "../api/client";
import { type Resource, useGet, useResource } from "../api/poll";
import { getRun } from "../api/runs";
import { status } from "../api/status";
import { type Catalogue, isActive, type Run } from "../api/types";
import type { PageProps } from "../app/App";
import { go } from "../app/router";
import { readView, useTimeline } from "../charts/timeline";
import { formatDate, formatSeconds, titleOf } from "../lib/format";
import { useStore } from "../lib/store";
import { Action } from "../ui/Action";
import { Icon } from "../ui/Icon";
import { Page, Pending, Refusal } from "../ui/layout";
import { deleteRuns, renameRun, StateBadge } from "../ui/runs";
import { Animation } from "./Animation";
import { SetpointForm } from "./LiveControls";
import { ControllerPanel, DownloadsPanel, EventsPanel, SettingsPanel, TimingPanel } from "./panels";
import { Replay } from "./Replay";
import { LIVE_MS, useHistory, useSamples } from "./recording";
import { Scope } from "./Scope";
import { StateSpace } from "./StateSpace";
import { Summary, Warnings } from "./Summary";

/** Enough for any plot to show; thousands of marks would hide the lines. */
const MOST_MARKS = 200;

function Actions({ run, learns, reload }: { run: Run; learns: boolean; reload: () => void }) {
  const again = `#/new?again=${run.id}`;
  return (
    <>
      {isActive(run) && (
        <Action class="primary" run={() => send("POST", `/runs/${run.id}/stop`)}>
          <Icon name="stop" /> Stop
        </Action>
      )}
      {run.origin === "plant" && (
        <a class="button" href={again}>
          Run again with changes
        </a>
      )}
      {learns && !isActive(run) && (
        <a class="button" href={`${again}&learned=1`}>
          Start from what this run learned
        </a>
      )}
      <Action class="square" label="Rename" run={() => renameRun(run).then(reload)}>
        <Icon name="rename" />
      </Action>
      {!isActive(run) && (
        <Action
          class="square"
          label="Delete"
          run={async () => (await deleteRuns([run.id])) && go("/runs")}
        >
          <Icon name="remove" />
        </Action>
      )}
    </>
  );
}

function Origin({ run }: { run: Run }): VNode {
  const { plant, controller, clock, period } = run.spec;
  const pace = run.origin === "log" ? "from a log" : clock === "realtime" ? "real time" : clock;
  const earlier = Number(controller.from_run);
  return (
    <>
      Run {run.id} · {controller.type} on {plant} · {pace}, {formatSeconds(period)} ·{" "}
      {formatDate(run.created)}
      {earlier > 0 && [
        " · from ",
        <a key="run" href={`#/runs/${earlier}`}>
          run {earlier}
        </a>,
      ]}
      {run.sweep && [
        " · in ",
        <a key="sweep" href={`#/sweeps/${run.sweep}`}>
          sweep {run.sweep}
        </a>,
      ]}
    </>
  );
}

interface Props {
  run: Run;
  record: Resource<Run>;
  query: URLSearchParams;
}

function LoadedRun({ run, record, query }: Props): VNode {
  const view = readView(query);
  const samples = useSamples(run, view);
  const history = useHistory(run, view);
  const catalogue = useGet<Catalogue>("/controllers").data;
  const down = useStore(status).link === "down";

  const stale = isActive(run) && (down || Boolean(record.error ?? samples.error));
  const live = isActive(run) && !stale;
  const type = catalogue?.controllers.find(({ name }) => name === run.spec.controller.type);
  const learns = type?.learns ?? false;
  const hasPolicy = learns && !type?.model_based && Boolean(history.data?.weights.t.length);

  const events = history.data?.events ?? [];
  const marks = events.slice(-MOST_MARKS).map(({ t, kind, message }) => ({
    t,
    label: message,
    alarming: kind === "state_limit" || (kind === "end" && run.fault !== null),
  }));
  const { t: end, attempt_t } = run.progress;
  const planned = run.spec.duration ? end - attempt_t + run.spec.duration : undefined;
  const timeline = useTimeline(view, { end, live, planned }, marks);
  const shown = { run, samples: samples.data, timeline };

  return (
    <Page
      title={titleOf(run)}
      class={stale ? "stale" : ""}
      badge={<StateBadge state={run.state} stale={stale} />}
      summary={<Origin run={run} />}
      actions={<Actions run={run} learns={learns} reload={record.reload} />}
    >
      <Refusal error={record.error ?? samples.error ?? history.error} />
      <Warnings run={run} stale={stale} />
      <Summary run={run} />
      <div class="with-aside run">
        <div class="stack">
          <Scope {...shown} history={history.data} />
          <StateSpace {...shown} hasPolicy={hasPolicy} />
        </div>
        <div class="aside">
          <div class="stack">
            <Animation {...shown} />
            <ControllerPanel run={run} learns={learns} />
            {run.state === "running" && <SetpointForm run={run} />}
          </div>
          <div class="stack">
            <EventsPanel events={events} timeline={timeline} />
            {run.timing && <TimingPanel timing={run.timing} />}
            <DownloadsPanel run={run} learns={learns} hasPolicy={hasPolicy} />
            {!isActive(run) && run.origin === "plant" && end > 0 && <Replay id={run.id} />}
          </div>
        </div>
      </div>
      <SettingsPanel run={run} />
    </Page>
  );
}

export function RunPage({ id, query }: PageProps): VNode {
  const record = useResource(
    String(id),
    () => getRun(id),
    (run: Run) => (isActive(run) ? LIVE_MS : null),
  );
  if (!record.data) return <Pending title={`Run ${id}`} error={record.error} />;
  return <LoadedRun run={record.data} record={record} query={query} />;
}
