/** What `/api/ops/live` answers. None of it is anyone's writing. */
import type { UpkeepStatus } from "./upkeep.ts";

export const ACTIVITY_KINDS = [
  "sign_up",
  "run",
  "agent_run",
  "import",
] as const;
export type ActivityKind = typeof ACTIVITY_KINDS[number];

/** Something that happened. It does not say to whom. */
export interface Activity {
  at: number;
  kind: ActivityKind;
  count: number;
  words: number;
}

/** How often each thing happened on a UTC day. */
export type ActiveDay = { day: string } & Record<ActivityKind, number>;

export interface LoggedError {
  id: string;
  at: number;
  message: string;
  cause: string | null;
}

export interface FeedbackNote {
  id: string;
  content: string;
  source: string;
  author: string | null;
  created_at: number;
}

export interface Live {
  time: number;
  counts: {
    users: number;
    records: number;
    agents: number;
    live_runs: number;
    waiting_reflections: number;
    feedback: number;
    raw_bytes: number;
    stored_bytes: number;
  };
  days: ActiveDay[];
  activity: Activity[];
  feedback: FeedbackNote[];
  errors: LoggedError[];
  warnings: string[];
  upkeep: UpkeepStatus & { takes_backups: boolean };
  /** The instance that answered. */
  server: {
    started_at: number;
    /** The version of whichever runs the server. */
    deno: string | null;
    node: string | null;
    memory_bytes: number;
    database: "file" | "memory" | "postgres" | "remote";
    mail: boolean;
    reflection_model: string | null;
    image_model: string | null;
  };
}
