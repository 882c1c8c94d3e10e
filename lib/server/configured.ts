import type { Settings } from "./settings.ts";
import type { Database } from "./store/kv.ts";

/** A database with the site's settings: all that most features need of `Services`. */
export interface Configured extends Database {
  settings: Settings;
}
