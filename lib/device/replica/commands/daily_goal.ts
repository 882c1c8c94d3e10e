import { writersReplica } from "../authors.ts";
import { command } from "./command.ts";

/** Null removes the goal. It follows the writer to other devices. */
export function chooseDailyGoal(words: number | null): Promise<void> {
  return command(writersReplica.value, (writing) => {
    const { choices } = writing.state;
    const setAt = writing.stampAfter(choices.dailyGoal?.setAt);
    choices.dailyGoal = { words, setAt };
    writing.enqueue({ kind: "day-end", id: "goal" });
  });
}
