import type { VNode } from "preact";
import { withQuery } from "../api/client";
import { useGet } from "../api/poll";
import type { Sweep } from "../api/types";
import type { PageProps } from "../app/App";
import { formatDate, titleOf } from "../lib/format";
import { PAGE_SIZE, Pager } from "../ui/controls";
import { Icon } from "../ui/Icon";
import { Empty, Heads, Page, Refusal, Table } from "../ui/layout";
import { StateBadge } from "../ui/runs";

const REFRESH_MS = 2000;
const COLUMNS = ["Name", "State", "Plant", "Varies", "Done", "Started"];

const row = (sweep: Sweep): VNode => (
  <tr key={sweep.id}>
    <th scope="row">
      <a href={`#/sweeps/${sweep.id}`}>{titleOf(sweep, "Sweep")}</a>
    </th>
    <td>
      <StateBadge state={sweep.state} />
    </td>
    <td>{sweep.run.plant}</td>
    <td>{Object.keys(sweep.vary).join(", ")}</td>
    <td>
      {sweep.progress.done} of {sweep.progress.total}
    </td>
    <td class="muted unwrapped">{formatDate(sweep.created)}</td>
  </tr>
);

export function SweepsPage({ query }: PageProps): VNode {
  const offset = Number(query.get("offset"));
  const { data, error } = useGet<{ sweeps: Sweep[]; next_offset: number | null }>(
    withQuery("/sweeps", { limit: PAGE_SIZE, offset }),
    () => REFRESH_MS,
  );
  const actions = (
    <a class="button primary" href="#/sweeps/new">
      <Icon name="plus" /> New sweep
    </a>
  );
  return (
    <Page title="Sweeps" actions={actions}>
      <Refusal error={error} />
      {data && (
        <div class="card stack">
          {data.sweeps.length === 0 ? (
            <Empty>
              No sweeps yet. A sweep runs every combination of the settings that you vary, and gives
              the mean and spread over seeds.
            </Empty>
          ) : (
            <Table label="Sweeps" head={<Heads names={COLUMNS} />}>
              {data.sweeps.map(row)}
            </Table>
          )}
          <Pager offset={offset} next={data.next_offset} />
        </div>
      )}
    </Page>
  );
}
