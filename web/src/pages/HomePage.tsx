import type { VNode } from "preact";
import { send } from "../api/client";
import { useGet } from "../api/poll";
import type { Run, RunList } from "../api/types";
import { compareLink, go } from "../app/router";
import { FIGURES } from "../run/figures";
import { Action } from "../ui/Action";
import { Icon } from "../ui/Icon";
import { Card, Page } from "../ui/layout";
import { comparison, DEMONSTRATION, SCENARIOS } from "./presets";
import { listRefresh, RunTable } from "./RunTable";

async function demonstrate(): Promise<void> {
  go(`/runs/${(await send<Run>("POST", "/runs", DEMONSTRATION)).id}`);
}

async function compare(scenario: string): Promise<void> {
  const ids: number[] = [];
  try {
    for (const request of comparison(scenario)) {
      ids.push((await send<Run>("POST", "/runs", request)).id);
    }
  } finally {
    if (ids.length > 0) go(compareLink(ids));
  }
}

export function HomePage(): VNode {
  const recent = useGet<RunList>("/runs?limit=6", listRefresh).data?.runs ?? [];
  const newRun = (
    <a class="button" href="#/new">
      <Icon name="plus" /> New run
    </a>
  );
  return (
    <Page
      title="Controller server"
      class="narrow"
      summary="Incremental adaptive dynamic programming, on simulated plants and on your own rig."
      actions={newRun}
    >
      <section class="card hero">
        <div class="stack">
          <h2>Watch a cart-pole learn to balance</h2>
          <p class="muted">
            The controller gets no model and no first policy. It probes the simulated plant in real
            time, works out how it responds, and takes hold of the pole. If the pole falls, it tries
            again with what it has learned. Once it stands, give the cart a new setpoint.
          </p>
          <div class="row">
            <Action class="primary" run={demonstrate}>
              <Icon name="play" /> Start the demonstration
            </Action>
          </div>
        </div>
        <svg class="figure" viewBox="0 0 320 160" aria-hidden="true">
          {FIGURES.get("cart-pole")?.([-0.35, 0.2], [])}
        </svg>
      </section>
      <Card title="The paper's scenarios">
        <p class="muted">
          Each runs the paper's pendulum for 80 simulated seconds under no control, the paper's
          iadp, its baselines zsadp and tadp, and our iadp-plus, and overlays the five.
        </p>
        <div class="scenarios">
          {SCENARIOS.map(({ name, about }) => (
            <div key={name} class="stack">
              <h3>{name}</h3>
              <p class="muted">{about}</p>
              <Action label={`Compare on ${name}`} run={() => compare(name)}>
                Compare
              </Action>
            </div>
          ))}
        </div>
      </Card>
      {recent.length > 0 && (
        <Card title="Recent runs" actions={<a href="#/runs">All runs</a>}>
          <RunTable runs={recent} />
        </Card>
      )}
    </Page>
  );
}
