import { sleep } from "@/lib/record/time.ts";

type Keys = typeof import("@/lib/device/identity/encryption.ts");

/** A passphrase holds the page for a second, so the page first says that it is busy. */
export async function loadKeys(): Promise<Keys> {
  const keys = await import("@/lib/device/identity/encryption.ts");
  await sleep(30);
  return keys;
}
