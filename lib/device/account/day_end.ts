import { queueChanges } from "../outbox/queue.ts";
import { author, loadState, prefer } from "../state.ts";

/** The one preference that follows the writer. Resolves as `prefer` does. */
export async function chooseDayEnd(hour: number): Promise<boolean> {
  await loadState();
  const to = author.value;
  const [isStored] = await Promise.all([
    prefer({ dayEndsAt: hour }),
    // If it can be neither queued nor sent, the account's hour comes back.
    to && queueChanges(to, [{ kind: "day-end", hour }]).catch(() => {}),
  ]);
  return isStored;
}
