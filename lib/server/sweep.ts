import { resumeErasures } from "./accounts/erase.ts";
import { sweepFeedback } from "./agents/api/feedback.ts";
import { sweepJobs } from "./agents/jobs/mod.ts";
import type { Services } from "./services.ts";
import { sweepOrphans } from "./store/attachments.ts";

/**
 * Does what is overdue or was left half done. Any number of instances may. The
 * chores look together, so finding nothing takes one trip, and one that fails
 * does not stop the rest.
 */
export async function sweep(services: Services): Promise<void> {
  const outcomes = await Promise.allSettled([
    services.errors.save(),
    resumeErasures(services),
    sweepOrphans(services),
    sweepFeedback(services),
    sweepJobs(services),
  ]);
  const fault = outcomes.find((outcome) => outcome.status === "rejected");
  if (fault) services.log.error("The sweep failed", fault.reason);
}
