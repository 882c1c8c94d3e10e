type Keys = typeof import("@/lib/device/encryption/keys.ts");

/** A passphrase holds the page for a second, so the page first says that it is busy. */
export async function loadKeys(): Promise<Keys> {
  const keys = await import("@/lib/device/encryption/keys.ts");
  await new Promise((resolve) => setTimeout(resolve, 30));
  return keys;
}
