import { resumeErasures } from "./accounts/erase.ts";
import { runOverdueWork } from "./jobs/mod.ts";
import { sweepOrphans } from "./kv/attachments.ts";
import type { Services } from "./services.ts";

/** Finishes what a crash left half done. Safe to run on any number of instances. */
export async function sweep(services: Services): Promise<void> {
  try {
    await services.errors.save();
    await resumeErasures(services);
    await sweepOrphans(services);
    await runOverdueWork(services);
  } catch (error) {
    services.log.error("The sweep failed", error);
  }
}
