import type { VNode } from "preact";
import { METRIC_NAMES, METRICS, type Metric, type Run } from "../api/types";
import { Swatch } from "../charts/Swatch";
import { strokeAt } from "../charts/style";
import { formatNumber, formatSetting, NOTHING, titleOf } from "../lib/format";
import { flatten, same, valueAt } from "../lib/paths";
import { Card, Empty, Heads, Table } from "../ui/layout";
import { RunLink, StateBadge } from "../ui/runs";

export function MetricsTable({ runs }: { runs: Run[] }): VNode {
  // A run that ended early has summed less, so only those that finished can be the lowest.
  const finished = runs.filter(({ state }) => state === "finished");
  const cell = (run: Run, metric: Metric): VNode => {
    const value = run.metrics?.[metric];
    const lowest = Math.min(...finished.map(({ metrics }) => metrics?.[metric] ?? Infinity));
    const best = finished.length > 1 && finished.includes(run) && value === lowest;
    return (
      <td key={metric} class="number">
        {best ? <mark>{formatNumber(value)}</mark> : formatNumber(value)}
      </td>
    );
  };
  const head = (
    <>
      <Heads names={["Run", "State", "Plant", "Controller"]} />
      <Heads names={["Time", ...Object.values(METRICS)]} numeric />
    </>
  );
  return (
    <Card title="Metrics" actions={<small>The lowest of the finished runs is marked</small>}>
      <Table label="Metrics" head={head}>
        {runs.map((run, i) => (
          <tr key={run.id}>
            <th scope="row">
              <Swatch stroke={strokeAt(i)} /> <RunLink run={run} />
            </th>
            <td>
              <StateBadge state={run.state} /> <small>{run.fault?.code.replaceAll("_", " ")}</small>
            </td>
            <td>{run.spec.plant}</td>
            <td>{run.spec.controller.type}</td>
            <td class="number">{formatNumber(run.progress.t, 3)} s</td>
            {METRIC_NAMES.map((metric) => cell(run, metric))}
          </tr>
        ))}
      </Table>
    </Card>
  );
}

export function DifferencesTable({ runs }: { runs: Run[] }): VNode {
  const paths = new Set(runs.flatMap(({ spec }) => flatten(spec).map(([path]) => path)));
  paths.delete("name");
  const differing = [...paths].filter((path) =>
    runs.some(({ spec }) => !same(valueAt(spec, path), valueAt(runs[0]?.spec, path))),
  );
  const head = (
    <>
      <Heads names={["Setting"]} />
      {runs.map((run, i) => (
        <th key={run.id} scope="col">
          <Swatch stroke={strokeAt(i)} /> {titleOf(run)}
        </th>
      ))}
    </>
  );
  return (
    <Card title="Settings that differ">
      {differing.length === 0 ? (
        <Empty>These runs have the same settings.</Empty>
      ) : (
        <Table label="Settings that differ" head={head}>
          {differing.map((path) => (
            <tr key={path}>
              <th scope="row">{path}</th>
              {runs.map(({ id, spec }) => (
                <td key={id}>
                  <code>{formatSetting(valueAt(spec, path)) || NOTHING}</code>
                </td>
              ))}
            </tr>
          ))}
        </Table>
      )}
    </Card>
  );
}
