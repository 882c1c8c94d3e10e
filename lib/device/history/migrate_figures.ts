import type { Stats } from "@/lib/record/stats.ts";

/** The figures that 1.0.0 remembered for use offline knew nothing of travel. */
export function migrateFigures(stats: Stats): Stats {
  return Object.assign({ travel_days: [], last_run: null }, stats);
}
