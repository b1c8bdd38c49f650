// What the server sends, as openapi.json describes it, and what the page keeps in a job's notes.

type Flags = [string, string][];

interface ServerInfo {
  roads: boolean;
  geocoder: boolean;
  tiles: string | null;
}

/** The page's own part of a job. Days count from 1. */
interface Notes {
  /** These locks are to be added to the plan's own, and the next two are to be taken from them. */
  lockDays: string[];
  lockDriver: string[];
  unlockDays: string[];
  unlockDriver: string[];
  /** So many first days have been driven. */
  driven: number;
  missed: { id: string; day: number }[];
  /** As the flags of these names write them. */
  off: string[];
  holidays: string[];
}

interface Job {
  id: string;
  state: "queued" | "running" | "done" | "failed";
  created: string;
  title: string;
  start: string | null;
  days: number;
  customers: number;
  after: string | null;
  cost: number | null;
  unserved: number | null;
  /** A job of an earlier version has none. */
  visits?: { due: number; made: number; lost: number };
  status?: string;
  broken_rules?: number;
  message?: string;
  progress?: {
    phase: "reading" | "searching";
    seconds: number;
    lost: number;
    lookups: { done: number; total: number } | null;
    /** Each point has the seconds, the cost and the customers left out. */
    curve: [number, number, number][];
  };
  flags: Flags;
  vehicles: string[];
  warnings: string[];
  revision: number;
  edits: number;
  notes: Partial<Notes>;
}

interface Move {
  id: string;
  day: number;
  to_day: number;
  to_vehicle: string;
}

interface Quote {
  cost: number;
  distance: number;
  minutes: number;
  breaks: string[];
  mends: string[];
  visits: { stop: number; start: number; lasting: boolean }[];
  exceptions: { kind: string; detail: string }[];
}

interface Site {
  id: string | number;
  name?: string;
  lat?: number;
  lon?: number;
  x?: number;
  y?: number;
}

interface Problem {
  horizon: { days: number; start?: string };
  depots: Site[];
  customers: Site[];
  vehicles: { id: string; count?: number; shift?: unknown; days?: unknown[]; max_duration?: number }[];
  travel?: { speed?: number };
  rules?: Record<string, unknown>;
}

interface Column {
  header: string;
  field: string;
  unit: string;
}

interface Row {
  number: number;
  cells: string[];
  id: string;
  remarks: string[];
}

interface Preview {
  columns: Column[];
  rows: Row[];
  row_count: number;
  addresses: { id: string; text: string; outcome: "found" | "doubtful" | "missing" | "pending"; detail: string }[];
  warnings: string[];
  error: string | null;
  problem: Problem | null;
}
