import type { VNode } from "preact";
import { useEffect, useErrorBoundary, useLayoutEffect, useRef, useState } from "preact/hooks";
import { status } from "../api/status";
import { ComparePage } from "../compare/ComparePage";
import { useStore } from "../lib/store";
import { HomePage } from "../pages/HomePage";
import { LogPage } from "../pages/LogPage";
import { NewRunPage } from "../pages/NewRunPage";
import { PlantsPage } from "../pages/PlantsPage";
import { RunsPage } from "../pages/RunsPage";
import { SignInPage } from "../pages/SignInPage";
import { ApiPage } from "../reference/ApiPage";
import { RunPage } from "../run/RunPage";
import { NewSweepPage } from "../sweeps/NewSweepPage";
import { SweepPage } from "../sweeps/SweepPage";
import { SweepsPage } from "../sweeps/SweepsPage";
import { Dialog, question } from "../ui/Dialog";
import { Callout, Empty, Page } from "../ui/layout";
import { Banners } from "./Banners";
import { Header } from "./Header";
import { type Route, route } from "./router";

export interface PageProps {
  id: number;
  query: URLSearchParams;
}

const PAGES: [RegExp, (props: PageProps) => VNode][] = [
  [/^\/$/, HomePage],
  [/^\/new$/, NewRunPage],
  [/^\/runs$/, RunsPage],
  [/^\/runs\/(\d+)$/, RunPage],
  [/^\/logs$/, LogPage],
  [/^\/compare$/, ComparePage],
  [/^\/sweeps$/, SweepsPage],
  [/^\/sweeps\/new$/, NewSweepPage],
  [/^\/sweeps\/(\d+)$/, SweepPage],
  [/^\/plants$/, PlantsPage],
  [/^\/api$/, ApiPage],
];

/** A page that fails must not take the emergency stop down with it. */
function CurrentPage({ path, query }: Route): VNode {
  const [error] = useErrorBoundary(console.error);
  if (error) {
    return (
      <Page title="This page could not be shown">
        <Callout tone="danger">{String(error)}</Callout>
      </Page>
    );
  }
  for (const [pattern, Content] of PAGES) {
    const match = pattern.exec(path);
    if (match) return <Content id={Number(match[1])} query={query} />;
  }
  return (
    <Page title="No such page">
      <Empty>
        Check the address, or go to the <a href="#/runs">runs</a>.
      </Empty>
    </Page>
  );
}

export function App(): VNode {
  const current = useStore(route);
  const asking = useStore(question) !== null;
  const [link, setLink] = useState(status.value.link);
  const main = useRef<HTMLElement>(null);

  useLayoutEffect(() => status.watch((now) => setLink(now.link)), []);
  useEffect(() => {
    question.value?.answer(null);
    scrollTo(0, 0);
    main.current?.focus({ preventScroll: true });
  }, [current.path]);

  return (
    <>
      <header class="masthead">
        <Header />
        <Banners />
      </header>
      <main ref={main} tabIndex={-1} inert={asking} class={link === "down" ? "stale" : ""}>
        {link === "needs-token" && <SignInPage />}
        {(link === "up" || link === "down") && <CurrentPage key={current.path} {...current} />}
      </main>
      <Dialog />
    </>
  );
}
