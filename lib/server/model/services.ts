import type { Settings } from "../settings.ts";
import type { Database } from "../store/kv.ts";
import type { Model } from "./client.ts";
import type { ReflectionPool } from "./reflection_pool.ts";

/** The services that a reflection needs, whether it is computed or a model's. */
export interface ModelServices extends Database {
  settings: Settings;
  model: Model;
  reflections: ReflectionPool;
}
