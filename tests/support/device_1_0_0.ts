/**
 * The names that tests/promises/device_page.ts imports, served by today's code.
 * That file never changes, so bundle_page.ts points its imports here.
 */
import * as state from "@/lib/device/state.ts";

export { refreshAccount } from "@/lib/device/account/account.ts";
export { declineClaim } from "@/lib/device/account/claim.ts";
export { refreshWeapons, saveWeapon } from "@/lib/device/account/weapons.ts";
export { loadHistory } from "@/lib/device/history/history.ts";
export {
  eachLocal as eachKept,
  openLocal as openKept,
  putLocal as putKept,
  toLocal as toKept,
} from "@/lib/device/records/local.ts";
export { loadPacker } from "@/lib/device/records/packing.ts";
export {
  openSoundFont as openKeptSoundFont,
  soundFontInfo,
  storeSoundFont as keepSoundFont,
} from "@/lib/device/sound/sound_font.ts";

// The promise fills the storage after this page has loaded, so it is read anew.
export const cachedAccount = () => state.storedAccount.load();
export const loadPreferences = () => state.preferences.load();
export const loadCadence = () => state.cadence.load();
export const savePreferences = state.prefer;
export const saveCadence = (cadence) => state.cadence.update(() => cadence);

export async function listWeapons() {
  await Promise.all([state.accountRack.load(), state.guestRack.load()]);
  return state.weapons.value;
}
