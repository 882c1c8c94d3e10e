import type { Configured } from "../configured.ts";
import type { Log } from "../log.ts";
import type { Model } from "./client.ts";
import type { ReflectionPool } from "./reflection_pool.ts";

/** The services that a reflection needs, whether it is computed or a model's. */
export interface ModelServices extends Configured {
  log: Log;
  model: Model;
  reflections: ReflectionPool;
}
