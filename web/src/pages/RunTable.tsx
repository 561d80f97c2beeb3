import type { VNode } from "preact";
import { isActive, type RunList, type RunSummary } from "../api/types";
import { formatDate, formatNumber } from "../lib/format";
import { Table } from "../ui/layout";
import { RunLink, StateBadge } from "../ui/runs";

export const listRefresh = ({ runs }: RunList): number => (runs.some(isActive) ? 1000 : 3000);

interface Column {
  caption: string;
  /** What the server sorts it by. */
  key?: string;
  style?: string;
}

const COLUMNS: Column[] = [
  { caption: "Run", key: "id", style: "number" },
  { caption: "Name", key: "name" },
  { caption: "State", key: "state" },
  { caption: "Plant", key: "plant" },
  { caption: "Controller", key: "controller" },
  { caption: "Time", style: "number" },
  { caption: "Cost", key: "cost", style: "number" },
  { caption: "Started", style: "started" },
];

export interface Sorting {
  key: string;
  ascending: boolean;
  onSort: (key: string) => void;
}

interface Props {
  runs: RunSummary[];
  sorting?: Sorting;
  /** Cells before and after each row's own. */
  extras?: { head: VNode; before: (run: RunSummary) => VNode; after: (run: RunSummary) => VNode };
}

function heading({ caption, key, style }: Column, sorting?: Sorting): VNode {
  const direction = sorting?.ascending ? "ascending" : "descending";
  return (
    <th
      key={caption}
      scope="col"
      class={style}
      aria-sort={key && sorting?.key === key ? direction : undefined}
    >
      {key && sorting ? (
        <button type="button" class="link" onClick={() => sorting.onSort(key)}>
          {caption}
        </button>
      ) : (
        caption
      )}
    </th>
  );
}

export function RunTable({ runs, sorting, extras }: Props): VNode {
  const head = (
    <>
      {extras && <td>{extras.head}</td>}
      {COLUMNS.map((column) => heading(column, sorting))}
      {extras && <td />}
    </>
  );
  return (
    <Table label="Runs" head={head}>
      {runs.map((run) => (
        <tr key={run.id}>
          {extras && <td class="tight">{extras.before(run)}</td>}
          <td class="number tight muted">{run.id}</td>
          <th scope="row">
            <RunLink run={run} />
          </th>
          <td title={run.fault?.message}>
            <StateBadge state={run.state} />
          </td>
          <td>{run.spec.plant}</td>
          <td class="unwrapped">{run.spec.controller.type}</td>
          <td class="number">{formatNumber(run.progress?.t ?? 0, 3)} s</td>
          <td class="number">{formatNumber(run.metrics?.cost)}</td>
          <td class="muted unwrapped started">{formatDate(run.created)}</td>
          {extras && <td class="tight">{extras.after(run)}</td>}
        </tr>
      ))}
    </Table>
  );
}
