/** An agent's seat in a room. Its run keeps its own clock, and the room counts what falls in the round. */
import { endOf, MAX_SEAT_NAME_LENGTH, phaseOf } from "@/lib/run/room.ts";
import { agentAuthor } from "../../accounts/authors.ts";
import { addSeat } from "../../rooms/rooms.ts";
import { oneLine } from "../../rooms/schemas.ts";
import { expiryOf, idOf, viewOf } from "../../rooms/stored.ts";
import type { Credential } from "../identity/credentials.ts";
import type { AgentServices } from "../jobs/workers.ts";
import { deadline, hasReachedTarget } from "../run/clock.ts";
import type { AgentRun, AgentSeat } from "../run/run.ts";

/** An agent has one seat in a room, however many runs it starts there. */
export async function takeSeat(
  services: AgentServices,
  agent: Credential,
  roomId: string,
): Promise<AgentSeat> {
  const id = idOf(`${roomId} ${agent.id}`);
  const name = oneLine(agent.name.slice(0, MAX_SEAT_NAME_LENGTH)) || "Agent";
  const room = await addSeat(services, roomId, agentAuthor(agent.id), {
    id,
    name,
    is_agent: true,
  });
  const { seats } = await viewOf(services, roomId, room);
  const { words } = seats.find((seat) => seat.id === id)!;
  return { roomId, id, round: room.round, words };
}

/** Adds the words of a chunk to the seat's count, if it came during the round. */
export function withSeatCounted(
  before: AgentRun,
  run: AgentRun,
  now: number,
): AgentRun {
  const { seat } = run;
  if (
    !seat || run.words === before.words ||
    phaseOf(seat.round, now) !== "writing"
  ) return run;
  return {
    ...run,
    seat: { ...seat, words: seat.words + run.words - before.words },
  };
}

/** Trouble with the room must not cost a run, so a report that fails waits for the next chunk. */
export async function reportSeat(
  services: AgentServices,
  run: AgentRun,
): Promise<void> {
  if (!run.seat || phaseOf(run.seat.round, services.now()) !== "writing") {
    return;
  }
  const { roomId, id, round, words } = run.seat;
  const hasFinished = round.target_words
    ? words >= round.target_words
    : hasReachedTarget(run) || deadline(run) >= endOf(round);
  await services.rooms.report(roomId, id, expiryOf(round), {
    round: round.round,
    words,
    shots: 0,
    state: "writing",
    until: Math.min(deadline(run), endOf(round)),
    lapsesTo: hasFinished ? "finished" : "stopped",
  }).catch(() => {});
}
