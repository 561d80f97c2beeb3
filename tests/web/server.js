// The real server and plants, as processes with a temporary folder of their own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const program = (name) => resolve(here("../.."), process.env.IADP_BIN ?? "build/bin", name);

const children = [];
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
});

/** Starts a process and resolves with the first match of `ready` in its output. */
async function launch(command, args, ready) {
  // In a session of its own, or a sweep's idle-priority workers would crawl on a busy machine.
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"], detached: true });
  children.push(child);
  let log = "";
  child.stderr.on("data", (text) => {
    log = (log + text).slice(-4000);
  });
  const match = await new Promise((found, failed) => {
    createInterface({ input: child.stdout }).on("line", (line) => {
      if (ready.test(line)) found(ready.exec(line));
    });
    child.on("error", failed);
    child.on("close", () => failed(new Error(`${command} ended early: ${log}`)));
  });
  return { child, match };
}

async function end(child, signal) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill(signal);
  await once(child, "exit");
}

export class Server {
  folder = mkdtempSync(join(tmpdir(), "iadp-web-"));
  database = join(this.folder, "runs.db");
  port = 0;
  rigs = [];

  constructor(token) {
    this.token = token;
  }

  /** Starting again takes the same port, so that open pages find it. */
  async start() {
    const args = ["--listen", `127.0.0.1:${this.port}`, "--db", this.database];
    if (this.token) {
      writeFileSync(join(this.folder, "token"), this.token, { mode: 0o600 });
      args.push("--token-file", join(this.folder, "token"));
    }
    const { child, match } = await launch(program("iadp-server"), args, /http:\S+:(\d+)\//);
    this.process = child;
    [this.url, this.port] = match;
    return this;
  }

  kill = () => end(this.process, "SIGKILL");

  async close() {
    for (const child of [this.process, ...this.rigs]) if (child) await end(child, "SIGKILL");
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  async fetch(method, path, body) {
    const headers = { Connection: "close" };
    if (this.token) headers.Authorization = `Bearer ${this.token}`;
    const response = await fetch(`${this.url}api/v1${path}`, {
      method,
      headers,
      body: body && JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${text}`);
    return text;
  }

  get = async (path) => JSON.parse(await this.fetch("GET", path));
  post = async (path, body) => JSON.parse((await this.fetch("POST", path, body)) || "null");
  ended = (id) => this.get(`/runs/${id}?wait=60`);

  /** Resolves once the run has ended. By default it is one second of the pendulum under LQR. */
  async run(request = {}) {
    const defaults = { plant: "pendulum", period: 0.005, duration: 1, controller: { type: "lqr" } };
    return this.ended((await this.post("/runs", { ...defaults, ...request })).id);
  }

  /** Starts an open-ended run in real time, slow and patient enough for a loaded machine. */
  live(request = {}) {
    const pace = { clock: "realtime", period: 0.01, watchdog: 20, duration: 0 };
    return this.post("/runs", {
      plant: "pendulum",
      controller: { type: "iadp" },
      ...pace,
      ...request,
    });
  }

  /** Starts rig.py, an external plant, and resolves with its endpoint. */
  async rig(settings = {}) {
    const args = [here("rig.py"), JSON.stringify(settings)];
    const { child, match } = await launch("/usr/bin/python3", args, /tcp:\S+/);
    this.rigs.push(child);
    return match[0];
  }
}
