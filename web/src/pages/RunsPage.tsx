import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { withQuery } from "../api/client";
import { useGet } from "../api/poll";
import {
  type Catalogue,
  isActive,
  type Plant,
  type RunList,
  type RunSummary,
  STATES,
} from "../api/types";
import type { PageProps } from "../app/App";
import { compareLink, go, setQuery } from "../app/router";
import { MOST_COMPARED } from "../compare/ComparePage";
import { titleOf } from "../lib/format";
import { useSettled } from "../lib/hooks";
import { Action, Download } from "../ui/Action";
import { asOptions, PAGE_SIZE, Pager, Select } from "../ui/controls";
import { Icon } from "../ui/Icon";
import { Empty, Page, Refusal } from "../ui/layout";
import { deleteRuns, renameRun } from "../ui/runs";
import { listRefresh, RunTable, type Sorting } from "./RunTable";

const FILTERS = ["q", "state", "plant", "controller", "sweep"];

function Filters({ query }: { query: URLSearchParams }): VNode {
  const plants = useGet<{ plants: Plant[] }>("/plants").data?.plants ?? [];
  const types = useGet<Catalogue>("/controllers").data?.controllers ?? [];
  const filter = (key: string, names: readonly string[]): VNode => {
    const value = query.get(key) ?? "";
    return (
      <Select
        label={`Filter by ${key}`}
        value={value}
        options={[
          ["", `Any ${key}`],
          ...asOptions([...new Set([...names, value])].filter(Boolean)),
        ]}
        onChange={(choice) => setQuery({ [key]: choice, offset: null })}
      />
    );
  };
  const named = (items: { name: string }[]): string[] => items.map(({ name }) => name);
  return (
    <div class="row">
      <input
        type="search"
        aria-label="Search runs"
        placeholder="Search by name"
        value={query.get("q") ?? ""}
        onInput={(event) => setQuery({ q: event.currentTarget.value, offset: null })}
      />
      {filter("state", STATES)}
      {filter("plant", named(plants))}
      {filter("controller", named(types))}
      {query.has("sweep") && filter("sweep", [])}
    </div>
  );
}

function sortingOf(query: URLSearchParams): Sorting {
  const [key, ascending] = [query.get("sort") ?? "id", query.get("order") === "asc"];
  const onSort = (sort: string): void =>
    setQuery({ sort, order: sort === key && ascending ? "desc" : "asc", offset: null });
  return { key, ascending, onSort };
}

export function RunsPage({ query }: PageProps): VNode {
  const asked = [...FILTERS, "sort", "order", "offset"].map((key) => [key, query.get(key)]);
  const path = withQuery("/runs", { ...Object.fromEntries(asked), limit: PAGE_SIZE });
  const { data, error, reload } = useGet<RunList>(useSettled(path, 150), listRefresh);
  const [chosen, setChosen] = useState<number[]>([]);
  const runs = data?.runs ?? [];

  const without = (ids: number[]): number[] => chosen.filter((id) => !ids.includes(id));
  const checkbox = (label: string, ids: number[]): VNode => {
    const checked = ids.every((id) => chosen.includes(id));
    const toggle = (): void => setChosen(checked ? without(ids) : [...without(ids), ...ids]);
    return <input type="checkbox" aria-label={label} checked={checked} onChange={toggle} />;
  };
  const remove = async (ids: number[]): Promise<void> => {
    if (await deleteRuns(ids).finally(reload)) setChosen(without(ids));
  };
  const rowActions = (run: RunSummary): VNode => (
    <>
      <Action
        class="quiet square"
        label={`Rename run ${run.id}`}
        run={() => renameRun(run).then(reload)}
      >
        <Icon name="rename" />
      </Action>
      <Action
        class="quiet square"
        label={`Delete run ${run.id}`}
        disabled={isActive(run)}
        run={() => remove([run.id])}
      >
        <Icon name="remove" />
      </Action>
    </>
  );
  const extras = {
    head: checkbox(
      "Select all",
      runs.map(({ id }) => id),
    ),
    before: (run: RunSummary) => checkbox(`Select ${titleOf(run)}`, [run.id]),
    after: rowActions,
  };
  const actions = (
    <>
      <Download path="/backup" file="iadp-backup.db" large>
        Back up
      </Download>
      <a class="button" href="#/logs">
        Learn from a log
      </a>
      <a class="button primary" href="#/new">
        <Icon name="plus" /> New run
      </a>
    </>
  );

  return (
    <Page title="Runs" actions={actions}>
      <div class="card stack">
        <div class="row spread">
          <Filters query={query} />
          <div class="row">
            <small>{chosen.length > 0 && `${chosen.length} selected`}</small>
            <button
              type="button"
              title={`Select 2 to ${MOST_COMPARED} runs to overlay them`}
              disabled={chosen.length < 2 || chosen.length > MOST_COMPARED}
              onClick={() => go(compareLink([...chosen].sort((a, b) => a - b)))}
            >
              Compare
            </button>
            <Action disabled={chosen.length === 0} run={() => remove(chosen)}>
              Delete
            </Action>
          </div>
        </div>
        <Refusal error={error} />
        {runs.length > 0 && <RunTable runs={runs} sorting={sortingOf(query)} extras={extras} />}
        {data?.runs.length === 0 && (
          <Empty>
            {FILTERS.some((key) => query.has(key)) ? "No run matches. " : "No runs yet. "}
            <a href="#/new">Start one</a>, or <a href="#/">watch the demonstration</a>.
          </Empty>
        )}
        <Pager offset={Number(query.get("offset"))} next={data?.next_offset ?? null} />
      </div>
    </Page>
  );
}
