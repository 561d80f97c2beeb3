import type { VNode } from "preact";
import { get, send } from "../api/client";
import { useResource } from "../api/poll";
import {
  isActive,
  METRIC_NAMES,
  METRICS,
  type Spread,
  type Sweep,
  type SweepSummary,
} from "../api/types";
import type { PageProps } from "../app/App";
import { compareLink, go } from "../app/router";
import { MOST_COMPARED } from "../compare/ComparePage";
import { formatDate, formatNumber, formatSetting, NOTHING, plural, titleOf } from "../lib/format";
import { Action, Download } from "../ui/Action";
import { ask } from "../ui/Dialog";
import { Icon } from "../ui/Icon";
import { Card, Facts, Heads, Page, Pending, Refusal, Table } from "../ui/layout";
import { FaultCallout, StateBadge } from "../ui/runs";
import { SweepPlot } from "./SweepPlot";

const REFRESH_MS = 1000;

function spreadCell(key: string, spread?: Spread | null): VNode {
  const range = spread ? `${formatNumber(spread.min)} to ${formatNumber(spread.max)}` : undefined;
  return (
    <td key={key} class="number" title={range}>
      {spread ? formatNumber(spread.mean) : NOTHING}{" "}
      {spread?.sd != null && <small>± {formatNumber(spread.sd, 2)}</small>}
    </td>
  );
}

function SummaryTable({ summary: { parameters, groups } }: { summary: SweepSummary }): VNode {
  const head = (
    <>
      <Heads names={parameters} />
      <Heads names={[...Object.values(METRICS), "Finished", "Faulted", "Overlay"]} numeric />
    </>
  );
  return (
    <Table label="Summary" head={head}>
      {groups.map(({ values, runs, finished, faulted, metrics }) => (
        <tr key={JSON.stringify(values)}>
          {parameters.map((name, i) => (
            <td key={name}>
              <code>{formatSetting(values[i])}</code>
            </td>
          ))}
          {METRIC_NAMES.map((name) => spreadCell(name, metrics?.[name]))}
          <td class="number">{finished}</td>
          <td class="number">{faulted}</td>
          <td class="number">
            <a href={`#${compareLink(runs.slice(0, MOST_COMPARED + 1))}`}>
              {plural(runs.length, "run")}
            </a>
          </td>
        </tr>
      ))}
    </Table>
  );
}

function Actions({ sweep }: { sweep: Sweep }): VNode {
  const path = `/sweeps/${sweep.id}`;
  const remove = async (): Promise<void> => {
    const body = (
      <p>Its {plural(sweep.progress.total, "run")} will be deleted with it, for good.</p>
    );
    const title = `Delete sweep ${sweep.id}?`;
    if (!(await ask({ title, body, accept: "Delete", danger: true }))) return;
    await send("DELETE", path, undefined, { patience: 0 });
    go("/sweeps");
  };
  return (
    <>
      <a class="button" href={`#/runs?sweep=${sweep.id}`}>
        Its runs
      </a>
      {isActive(sweep) ? (
        <Action class="primary" run={() => send("POST", `${path}/cancel`)}>
          <Icon name="stop" /> Cancel sweep
        </Action>
      ) : (
        <Action class="square" label="Delete" run={remove}>
          <Icon name="remove" />
        </Action>
      )}
    </>
  );
}

export function SweepPage({ id }: PageProps): VNode {
  const path = `/sweeps/${id}`;
  const { data, error } = useResource(
    path,
    async () => ({
      sweep: await get<Sweep>(path),
      summary: await get<SweepSummary>(`${path}/summary`),
    }),
    ({ sweep }) => (isActive(sweep) ? REFRESH_MS : null),
  );
  if (!data) return <Pending title={`Sweep ${id}`} error={error} />;

  const { sweep, summary } = data;
  const { total, done, faulted } = sweep.progress;
  const csv = (
    <Download path={`${path}/summary.csv`} file={`sweep-${id}-summary.csv`}>
      Summary (CSV)
    </Download>
  );
  return (
    <Page
      title={titleOf(sweep, "Sweep")}
      badge={<StateBadge state={sweep.state} stale={error !== undefined} />}
      summary={`Sweep ${id} on ${sweep.run.plant} · ${formatDate(sweep.created)}`}
      actions={<Actions sweep={sweep} />}
    >
      <Refusal error={error} />
      {sweep.fault && <FaultCallout fault={sweep.fault} />}
      <div class="card summary">
        <Facts
          class="tiles"
          facts={[
            ["Done", `${done} of ${total}`],
            ["Faulted", faulted],
            ["Combinations", summary.groups.length],
            ["Seeds", sweep.vary.seed?.length ?? 1],
          ]}
        />
        {isActive(sweep) && <progress aria-label="Progress" value={done} max={total} />}
      </div>
      <SweepPlot summary={summary} />
      <Card title="Summary" actions={csv}>
        <SummaryTable summary={summary} />
      </Card>
    </Page>
  );
}
