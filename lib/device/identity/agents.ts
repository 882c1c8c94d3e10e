/** The agents that a writer has linked. Nothing of them is kept on the device. */
import { api } from "../platform/api.ts";

export interface LinkedAgent {
  id: string;
  name: string;
}

export interface AgentsRun {
  session_id: string;
  day: string;
  alive: boolean;
  words_total: number;
  elapsed_seconds: number;
  anky_id?: string;
  title?: string;
  observation?: string;
  /** Null once the text of a run that fell short has been erased. */
  writing: string | null;
  reflection: string | null;
  reflection_model: string | null;
}

export interface AgentsRuns {
  runs: AgentsRun[];
  streak: { current: number; longest: number };
  cursor: string | null;
}

const PATH = "/api/agents";

export async function listAgents(userId: string): Promise<LinkedAgent[]> {
  return (await api<{ agents: LinkedAgent[] }>("GET", PATH, { userId })).agents;
}

export function linkAgent(userId: string, key: string): Promise<LinkedAgent> {
  return api("POST", PATH, { userId, body: { api_key: key } });
}

export function unlinkAgent(userId: string, id: string): Promise<unknown> {
  return api("DELETE", `${PATH}/${id}`, { userId });
}

/** A week of runs, newest first, from `cursor` on. */
export function listAgentsRuns(
  userId: string,
  id: string,
  cursor = "",
): Promise<AgentsRuns> {
  return api("GET", `${PATH}/${id}/runs?limit=7&cursor=${cursor}`, { userId });
}
