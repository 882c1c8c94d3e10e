import { setValue } from "@/lib/server/store/values.ts";

/** Adds a run's events to `op` as 1.0.0 and 1.1.0 stored them, and returns the run to save. */
export function inOldFormat(op, { run, events }) {
  for (const [i, { chunk, ...event }] of events.entries()) {
    setValue(
      op,
      ["agent_events", `agent:${run.agentId}`, run.id, i + 1],
      { ...event, chunk: chunk && { ...chunk, text: "" } },
      {
        attachments: chunk
          ? { text: new TextEncoder().encode(chunk.text) }
          : {},
      },
    );
  }
  return { value: { ...run, pages: undefined }, attachments: {} };
}
