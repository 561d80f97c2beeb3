// The parts of the HTTP API that the dashboard reads. schema/openapi.json is the reference.

export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json | undefined };
export type Values = (number | null)[];

type Dimension = "states" | "inputs" | "terms";

export interface Param {
  name: string;
  kind: "number" | "integer" | "flag" | "choice" | "vector" | "matrix" | "basis" | "group";
  help: string;
  advanced: boolean;
  default?: Json;
  unit?: string;
  rows?: Dimension;
  cols?: Dimension;
  choices?: string[];
  members?: Param[];
}

interface ControllerType {
  name: string;
  help: string;
  learns: boolean;
  learns_from_logs: boolean;
  model_based: boolean;
  params: Param[];
}

export interface Catalogue {
  controllers: ControllerType[];
  common: Param[];
  run: Param[];
}

export interface Channel {
  name: string;
  unit?: string;
  min?: number | null;
  max?: number | null;
  safe?: number;
  wrap?: boolean;
}

export interface Description {
  name: string;
  summary?: string;
  period: number;
  clocks: string[];
  resets: boolean;
  states: Channel[];
  inputs: Channel[];
}

export interface Plant {
  name: string;
  builtin: boolean;
  endpoint: string | null;
  busy: boolean;
  reachable: boolean;
  problem: string | null;
  description: Description | null;
  options: Param[];
}

export type RunRequest = JsonObject & {
  plant: string;
  controller: JsonObject & { type: string };
};

type Spec = RunRequest & {
  clock: string;
  period: number;
  duration: number;
  attempts: number;
};

export interface Preview {
  spec: Spec;
  description: Description;
}

export const STATES = [
  "queued",
  "running",
  "finished",
  "stopped",
  "faulted",
  "interrupted",
] as const;
export type State = (typeof STATES)[number];

export const isActive = ({ state }: { state: State }): boolean =>
  state === "queued" || state === "running";

export interface Fault {
  code: string;
  message: string;
  remedy?: string;
}

export const METRICS = {
  cost: "Cost",
  control_energy: "Control energy",
  state_deviation: "State deviation",
} as const;
export type Metric = keyof typeof METRICS;
export const METRIC_NAMES = Object.keys(METRICS) as Metric[];

type Distribution = Record<"p50" | "p90" | "p99" | "p999" | "max", number>;

export interface Timing {
  late: number;
  lost: number;
  stale: number;
  rate: number;
  latency: Distribution | null;
  jitter: Distribution | null;
  round_trip: Distribution | null;
}

export interface Learning {
  phase: string;
  advice: string | null;
  guarded: boolean;
  residual: number;
  richness: number;
  rank: number;
  full_rank: number;
  gain: number[][] | null;
  g_bar: number[][] | null;
}

export interface Progress {
  t: number;
  attempt: number;
  attempt_t: number;
  samples: number;
  setpoint: number[];
  learn: boolean;
}

export interface Column {
  name: string;
  role: string;
  index: number;
}

export interface RunSummary {
  id: number;
  name: string;
  state: State;
  spec: Spec;
  metrics: Partial<Record<Metric | "steps", number | null>> | null;
  fault: Fault | null;
  created: string;
  version: string;
  origin: "plant" | "log";
  sweep: number | null;
  stop_acknowledged: boolean | null;
  progress: Progress | null;
  learning: Learning | null;
  timing: Timing | null;
}

export interface Run extends RunSummary {
  progress: Progress;
  description: Description;
  columns: Column[];
}

export interface RunList {
  runs: RunSummary[];
  next_offset: number | null;
}

export interface Samples {
  t: number[];
  columns: string[];
  values: Values[];
  decimated: boolean;
}

export interface Weights {
  basis: string[];
  t: number[];
  weights: Values[];
}

export interface LearningHistory {
  t: number[];
  rank: Values;
}

export interface RunEvent {
  t: number;
  kind: string;
  message: string;
  data: number[] | null;
}

export interface PolicyMap {
  x: number[];
  y: number[];
  value: Values[] | null;
  u: Values[][];
}

export interface Sweep {
  id: number;
  name: string;
  state: State;
  created: string;
  run: RunRequest;
  vary: Record<string, Json[]>;
  progress: { total: number; done: number; faulted: number };
  fault: Fault | null;
}

export type Spread = Record<"mean" | "sd" | "min" | "max", number | null>;

export interface SweepGroup {
  values: Json[];
  runs: number[];
  finished: number;
  faulted: number;
  metrics: Partial<Record<Metric, Spread | null>> | null;
}

export interface SweepSummary {
  parameters: string[];
  groups: SweepGroup[];
}
