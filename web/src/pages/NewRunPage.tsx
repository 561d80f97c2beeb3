import type { VNode } from "preact";
import { send } from "../api/client";
import type { Run } from "../api/types";
import type { PageProps } from "../app/App";
import { go } from "../app/router";
import { type Choices, type Draft, useDraft } from "../form/draft";
import { FormPage } from "../form/FormPage";
import { RunFields } from "../form/RunFields";
import { confirmIfExternal, StartPanel } from "../form/StartPanel";
import { useSubmission } from "../ui/Action";

function NewRunForm(choices: Choices): VNode {
  const { busy, error, onSubmit, clearError } = useSubmission(async () => {
    if (!(await confirmIfExternal(draft))) return;
    go(`/runs/${(await send<Run>("POST", "/runs", draft.request)).id}`);
  });
  const draft: Draft = useDraft(choices, error, clearError);
  return (
    <form class="with-aside" onSubmit={onSubmit}>
      <div class="stack">
        <RunFields draft={draft} />
      </div>
      <StartPanel draft={draft} label="Start run" busy={busy} path="/runs" body={draft.request} />
    </form>
  );
}

export const NewRunPage = ({ query }: PageProps): VNode => (
  <FormPage title="New run" query={query} form={NewRunForm} />
);
