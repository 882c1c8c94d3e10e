/** What `/api/ops/space` answers. */

export interface SpaceUser {
  /** A writer's id, or `agent:` and an agent's. */
  id: string;
  /** A writer's address, or an agent's name. Null if the account is damaged. */
  name: string | null;
  bytes: number;
}

/** The writers or the agents. `largest` holds those that match the search. */
export interface SpaceUsers {
  count: number;
  bytes: number;
  largest: SpaceUser[];
}

export interface Space {
  writers: SpaceUsers;
  agents: SpaceUsers & { allowed_bytes: number };
}
