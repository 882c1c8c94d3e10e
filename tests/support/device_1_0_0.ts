/**
 * The names that tests/promises/device_page.ts imports, served by today's code.
 * That file never changes, so bundle_page.ts points its imports here.
 */
export * from "@/lib/device/account/account.ts";
export * from "@/lib/device/account/weapons.ts";
export * from "@/lib/device/history/history.ts";
export { loadPreferences, savePreferences } from "@/lib/device/preferences.ts";
export {
  eachLocal as eachKept,
  openLocal as openKept,
  putLocal as putKept,
  toLocal as toKept,
} from "@/lib/device/records/local.ts";
export { loadPacker } from "@/lib/device/records/packing.ts";
export * from "@/lib/device/sound/cadence.ts";
export * from "@/lib/device/sound/sound_font.ts";
