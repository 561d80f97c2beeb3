import type { VNode } from "preact";
import { isActive, METRIC_NAMES, METRICS, type Run } from "../api/types";
import { capitalise, formatCount, formatNumber, NOTHING, sentence } from "../lib/format";
import { Callout, type Fact, Facts } from "../ui/layout";
import { FaultCallout } from "../ui/runs";

export function Warnings({ run, stale }: { run: Run; stale: boolean }): VNode {
  const advice = run.fault?.code === "diverged" ? null : run.learning?.advice;
  return (
    <>
      {stale && (
        <Callout tone="warning" title="Not live">
          The plots stop at {formatNumber(run.progress.t)} s. The run may have gone on or ended.
        </Callout>
      )}
      {run.fault && <FaultCallout fault={run.fault} />}
      {run.state === "interrupted" && (
        <Callout tone="warning" title="The server stopped during this run">
          Its last second may be missing. Check that the plant is at rest before you run it again.
        </Callout>
      )}
      {run.stop_acknowledged === false && (
        <Callout tone="warning" title="The plant did not confirm the stop">
          Its own watchdog should have put the inputs at their safe values. Check that it has.
        </Callout>
      )}
      {advice && (
        <Callout tone="info" title="The controller has trouble learning">
          {sentence(advice)}
        </Callout>
      )}
    </>
  );
}

export function Summary({ run }: { run: Run }): VNode {
  const { duration, attempts } = run.spec;
  const { attempt, attempt_t, samples } = run.progress;
  const of = (value: string, whole: string): VNode => (
    <>
      {value} <small>{whole}</small>
    </>
  );
  const facts: Fact[] = [
    ["Time", of(attempt_t.toFixed(1), duration ? `of ${formatNumber(duration)} s` : "s")],
    ["Attempt", of(String(attempt), `of ${attempts}`)],
    [isActive(run) ? "Phase" : "Last phase", capitalise(run.learning?.phase ?? NOTHING)],
    ...METRIC_NAMES.map((name): Fact => [METRICS[name], formatNumber(run.metrics?.[name])]),
    ["Samples", formatCount(samples)],
  ];
  return (
    <div class="card summary">
      <Facts facts={facts} class="tiles" />
      {isActive(run) && duration > 0 && (
        <progress aria-label="Progress" value={attempt_t} max={duration} />
      )}
    </div>
  );
}
