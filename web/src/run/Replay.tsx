import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { send } from "../api/client";
import { Action } from "../ui/Action";
import { Callout, Card } from "../ui/layout";

interface Verdict {
  identical: boolean;
  summary: string;
}

export function Replay({ id }: { id: number }): VNode {
  const [verdict, setVerdict] = useState<Verdict>();
  const check = async (): Promise<void> =>
    setVerdict(await send<Verdict>("POST", `/runs/${id}/replay`, undefined, { patience: 0 }));
  return (
    <Card title="Replay" actions={<Action run={check}>Check</Action>}>
      {verdict ? (
        <Callout tone={verdict.identical ? "info" : "warning"}>{verdict.summary}</Callout>
      ) : (
        <small>Feeds the samples through the controller again, and compares the commands.</small>
      )}
    </Card>
  );
}
