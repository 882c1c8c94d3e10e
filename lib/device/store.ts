import { createStorage } from "@/lib/storage/mod.ts";
import { DEVICE_PREFIX } from "./appearance.ts";

/** Small values that belong to this browser, whoever is signed in. */
export const deviceStore = createStorage({ keyPrefix: DEVICE_PREFIX });

/** Small values that belong to the signed-in account. Signing out empties it. */
export const accountStore = createStorage({ keyPrefix: "firewriter-account:" });
