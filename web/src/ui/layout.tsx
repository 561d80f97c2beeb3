import type { ComponentChildren, VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { ApiError } from "../api/client";

interface Parent {
  children?: ComponentChildren;
}

interface PageProps extends Parent {
  title: string;
  badge?: ComponentChildren;
  summary?: ComponentChildren;
  actions?: ComponentChildren;
  class?: string;
}

export function Page({ title, badge, summary, actions, children, ...rest }: PageProps): VNode {
  useEffect(() => {
    document.title = `${title} · iadp`;
  }, [title]);
  return (
    <div class={`page stack ${rest.class ?? ""}`}>
      <div class="page-head">
        <div>
          <div class="row">
            <h1>{title}</h1>
            {badge}
          </div>
          {summary && <p class="muted">{summary}</p>}
        </div>
        {actions && <div class="row">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

interface CardProps extends Parent {
  title: string;
  actions?: ComponentChildren;
}

export const Card = ({ title, actions, children }: CardProps): VNode => (
  <section class="card stack">
    <div class="row spread">
      <h2>{title}</h2>
      {actions}
    </div>
    {children}
  </section>
);

interface CalloutProps extends Parent {
  tone: "danger" | "warning" | "info";
  title?: string;
}

export const Callout = ({ tone, title, children }: CalloutProps): VNode => (
  <div class={`callout ${tone}`} role={tone === "danger" ? "alert" : "status"}>
    {title && <strong>{title}</strong>}
    <div>{children}</div>
  </div>
);

export const Empty = ({ children }: Parent): VNode => <p class="empty">{children}</p>;

/** Why something could not be loaded. The banner already speaks for an unreachable server. */
export const Refusal = ({ error }: { error?: ApiError }): VNode | null =>
  error?.status ? <Callout tone="danger">{error.message}</Callout> : null;

/** A page whose subject has not arrived. */
export const Pending = ({ title, error }: { title: string; error?: ApiError }): VNode => (
  <Page title={title}>{error?.status ? <Refusal error={error} /> : <Empty>Loading…</Empty>}</Page>
);

export type Fact = [string, ComponentChildren];

export const Facts = ({ facts, class: style = "facts" }: { facts: Fact[]; class?: string }) => (
  <dl class={style}>
    {facts.map(([name, value]) => (
      <div key={name}>
        <dt>{name}</dt>
        <dd>{value}</dd>
      </div>
    ))}
  </dl>
);

interface TableProps extends Parent {
  label: string;
  head: ComponentChildren;
}

/** Wide tables scroll sideways, which must be possible from the keyboard too. */
export const Table = ({ label, head, children }: TableProps): VNode => (
  // biome-ignore lint/a11y/noNoninteractiveTabindex: a scrolling region needs the focus
  <div class="scroll" tabIndex={0}>
    <table aria-label={label}>
      <thead>
        <tr>{head}</tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  </div>
);

export const Heads = ({ names, numeric }: { names: string[]; numeric?: boolean }): VNode => (
  <>
    {names.map((name) => (
      <th key={name} scope="col" class={numeric ? "number" : ""}>
        {name}
      </th>
    ))}
  </>
);
