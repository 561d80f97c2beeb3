import { API } from "../api/client";
import { token } from "../api/token";

const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/** The request as a POSIX shell command. The token stays out of it, since commands get shared. */
export function asCurl(path: string, body: unknown): string {
  return [
    `curl ${quoted(API + path)}`,
    ...(token.value ? ['-H "Authorization: Bearer $IADP_TOKEN"'] : []),
    "-H 'Content-Type: application/json'",
    `-d ${quoted(JSON.stringify(body))}`,
  ].join(" \\\n  ");
}
