/** What `/api/ops/live` answers. None of it is anyone's writing. */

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
