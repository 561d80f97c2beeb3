import type { VNode } from "preact";
import type { Channel, Description } from "../api/types";
import { formatLimits, formatNumber } from "../lib/format";
import { Heads, Table } from "./layout";

function note({ safe, wrap }: Channel, kind: string): string {
  if (kind === "input") return `safe at ${formatNumber(safe ?? 0)}`;
  return wrap ? "wraps at ±π" : "";
}

/** A plant's states and inputs, with their limits. */
export function Channels({ description }: { description: Description }): VNode {
  const rows = (channels: Channel[], kind: string): VNode[] =>
    channels.map((channel) => (
      <tr key={kind + channel.name}>
        <th scope="row">{channel.name}</th>
        <td class="muted">{kind}</td>
        <td>{channel.unit}</td>
        <td>
          {formatLimits(channel) || "none"} <small>{note(channel, kind)}</small>
        </td>
      </tr>
    ));
  return (
    <Table label="States and inputs" head={<Heads names={["Signal", "Kind", "Unit", "Limits"]} />}>
      {rows(description.states, "state")}
      {rows(description.inputs, "input")}
    </Table>
  );
}
