import type { VNode } from "preact";
import { API } from "../api/client";
import { useGet } from "../api/poll";
import { capitalise } from "../lib/format";
import { Download } from "../ui/Action";
import { Card, Heads, Page, Pending, Table } from "../ui/layout";
import {
  type Body,
  type Endpoint,
  endpointsByTag,
  membersOf,
  type OpenApi,
  type Parameter,
  resolve,
  typeOf,
} from "./openapi";

/** Of Markdown, only `code` is set apart. */
const prose = (text = ""): (string | VNode)[] =>
  text.split("`").map((part, i) => (i % 2 ? <code key={part}>{part}</code> : part));

function Members({ label, members }: { label: string; members: Parameter[] }): VNode | null {
  if (members.length === 0) return null;
  return (
    <Table label={label} head={<Heads names={[label, "Type", "Meaning"]} />}>
      {members.map(({ name, required, description, schema }) => (
        <tr key={name}>
          <th scope="row">
            <code>{name}</code> {required && <small>required</small>}
          </th>
          <td>
            <code>{typeOf(schema)}</code>
          </td>
          <td>
            {prose(description)}{" "}
            {schema?.default !== undefined && (
              <small>Default: {JSON.stringify(schema.default)}</small>
            )}
          </td>
        </tr>
      ))}
    </Table>
  );
}

const schemaOf = (body: Body) => Object.values(body.content ?? {})[0]?.schema;

const contentOf = ({ content = {} }: Body): string =>
  Object.entries(content)
    .map(([type, { schema }]) => (type.endsWith("json") ? typeOf(schema) : type))
    .join(", ");

function Route({ api, endpoint }: { api: OpenApi; endpoint: Endpoint }): VNode {
  const { method, path, summary, description, parameters, requestBody } = endpoint;
  const request = resolve(api, schemaOf(resolve(api, requestBody ?? {})) ?? {});
  const responses = Object.entries(endpoint.responses ?? {}).map(
    ([code, body]) => [code, resolve(api, body)] as const,
  );
  const success = responses[0] && schemaOf(responses[0][1]);
  return (
    <details class="route">
      <summary>
        <b class={`method ${method}`}>{method.toUpperCase()}</b> <code>{path}</code>{" "}
        <span class="muted">{summary}</span>
      </summary>
      <div class="stack">
        {description && <p>{prose(description)}</p>}
        <Members label="Parameter" members={parameters} />
        <Members label="Request member" members={membersOf(request)} />
        <Table label="Responses" head={<Heads names={["Status", "Body", "Meaning"]} />}>
          {responses.map(([code, body]) => (
            <tr key={code}>
              <th scope="row">{code}</th>
              <td>
                <code>{contentOf(body)}</code>
              </td>
              <td>{prose(body.description)}</td>
            </tr>
          ))}
        </Table>
        <Members label="Response member" members={membersOf(success)} />
      </div>
    </details>
  );
}

export function ApiPage(): VNode {
  const { data: api, error } = useGet<OpenApi>("/openapi.json");
  if (!api) return <Pending title="API reference" error={error} />;
  const files = ["openapi.json", "plant-protocol.schema.json"].map((file) => (
    <Download key={file} path={`/${file}`} file={file}>
      {file}
    </Download>
  ));
  return (
    <Page
      title="API reference"
      class="narrow"
      summary={`Version ${api.info.version}, under ${API}`}
      actions={files}
    >
      <p class="prose">{prose(api.info.description)}</p>
      {endpointsByTag(api).map(([tag, endpoints]) => (
        <Card key={tag} title={capitalise(tag)}>
          <div>
            {endpoints.map((endpoint) => (
              <Route key={endpoint.method + endpoint.path} api={api} endpoint={endpoint} />
            ))}
          </div>
        </Card>
      ))}
      <Card title="Types">
        <div>
          {Object.entries(api.components?.schemas ?? {}).map(([name, schema]) => (
            <details key={name} class="route">
              <summary>
                <code>{name}</code> <span class="muted">{prose(schema.description)}</span>
              </summary>
              <div class="stack">
                <code>{typeOf(schema)}</code>
                <Members label="Member" members={membersOf(schema)} />
              </div>
            </details>
          ))}
        </div>
      </Card>
    </Page>
  );
}
