/** Runs in the browser, and hands the device's modules to a test as `device`. */
import * as account from "@/lib/device/account/account.ts";
import * as claim from "@/lib/device/account/claim.ts";
import * as weapons from "@/lib/device/account/weapons.ts";
import * as changes from "@/lib/device/outbox/changes.ts";
import * as sync from "@/lib/device/outbox/sync.ts";
import * as autosave from "@/lib/device/records/autosave.ts";
import * as local from "@/lib/device/records/local.ts";
import * as observations from "@/lib/device/records/observations.ts";
import * as records from "@/lib/device/records/records.ts";
import * as state from "@/lib/device/state.ts";

globalThis.device = {
  ...account,
  ...claim,
  ...weapons,
  ...changes,
  ...sync,
  ...autosave,
  ...local,
  ...observations,
  ...records,
  ...state,
};
