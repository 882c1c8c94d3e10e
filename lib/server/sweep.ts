import { resumeErasures } from "./accounts/erase.ts";
import { sweepFeedback } from "./agents/api/feedback.ts";
import { runOverdueWork } from "./agents/jobs/mod.ts";
import { sweepOrphans } from "./store/attachments.ts";
import type { Services } from "./services.ts";

/** Does what is overdue or was left half done. Any number of instances may. */
export async function sweep(services: Services): Promise<void> {
  const saveErrors = (): Promise<void> => services.errors.save();
  const faults: unknown[] = [];
  // On Deno Deploy nothing else may run, so one chore must not block the rest.
  for (
    const chore of [
      saveErrors,
      resumeErasures,
      sweepOrphans,
      sweepFeedback,
      runOverdueWork,
    ]
  ) {
    await chore(services).catch((error) => faults.push(error));
  }
  if (faults.length > 0) services.log.error("The sweep failed", faults[0]);
}
