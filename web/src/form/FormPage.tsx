import type { VNode } from "preact";
import { useResource } from "../api/poll";
import { Page, Pending } from "../ui/layout";
import { type Choices, loadChoices } from "./draft";

interface Props {
  title: string;
  query: URLSearchParams;
  form: (choices: Choices) => VNode;
}

export function FormPage({ title, query, form: Form }: Props): VNode {
  const { data, error, current } = useResource(String(query), () => loadChoices(query));
  if (!data || error || !current) return <Pending title={title} error={error} />;
  return (
    <Page
      title={title}
      class="narrow"
      summary="Blank fields take the default shown in grey. Write a list as 1, 2 and a matrix as 1, 0; 0, 1."
    >
      <Form {...data} />
    </Page>
  );
}
