import { Store } from "../lib/store";
import { asApiError, get, send } from "./client";
import { poll } from "./poll";
import { forgetToken, token } from "./token";

const EVERY_MS = 1000;
const PATIENCE_MS = 2000;

interface ServerStatus {
  link: "connecting" | "up" | "down" | "needs-token";
  estop: boolean;
  running: number[];
  version?: string;
  lastHeard?: Date;
}

export const status = new Store<ServerStatus>({ link: "connecting", estop: false, running: [] });

const update = (change: Partial<ServerStatus>): void => status.set({ ...status.value, ...change });

async function check(): Promise<void> {
  const options = { patience: PATIENCE_MS };
  if (status.value.link !== "up") {
    const health = await get<{ version: string; needs_token: boolean }>("/health", options);
    update({ version: health.version });
    if (health.needs_token && !token.value) return update({ link: "needs-token" });
  }
  const { estop, running } = await get<ServerStatus>("/status", options);
  update({ link: "up", estop, running, lastHeard: new Date() });
}

let stopWatching = (): void => {};

export function watchStatus(): void {
  stopWatching();
  stopWatching = poll(async () => {
    // One miss may be this tab's own stall; two in a row are the server's.
    await check()
      .catch(check)
      .catch((error: unknown) => {
        const refused = asApiError(error).status === 401;
        update({ link: refused ? "needs-token" : "down" });
        if (refused) forgetToken();
      });
    return EVERY_MS;
  });
}

token.watch((value) => {
  if (!value) update({ link: "needs-token" });
  watchStatus();
});

export async function emergencyStop(): Promise<void> {
  // Browsers keep a separate pool of connections for requests without credentials, and nothing
  // else here uses it, so the stop never queues behind other tabs' streams and downloads.
  const urgent = { priority: "high", patience: PATIENCE_MS } as const;
  await send("POST", "/estop", undefined, { ...urgent, credentials: "omit" }).catch(() =>
    // A proxy in front of the server may insist on its cookies.
    send("POST", "/estop", undefined, urgent),
  );
  update({ estop: true });
}

export async function clearEmergencyStop(): Promise<void> {
  await send("DELETE", "/estop");
  update({ estop: false });
}
