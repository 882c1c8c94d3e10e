/** After a fresh start elsewhere, this browser may have the last copy of the old key. */
import { keyring } from "@/lib/device/replica/signals.ts";
import type { KeyPair } from "@/lib/encryption/shapes.ts";
import { ask } from "../ask.tsx";

export function earlierKeysHere(): KeyPair[] {
  const { secrets, encryption } = keyring.value;
  if (!encryption?.recipient) return [];
  return secrets.filter(({ recipient }) =>
    encryption.earlier_keys.some((key) => key.recipient === recipient)
  );
}

/** Asks first, if `action` would take such a key out of the browser. */
export async function mayForgetKeys(
  action: "Sign out" | "Lock",
): Promise<boolean> {
  return earlierKeysHere().length === 0 || Boolean(
    await ask({
      title: "This browser has the key to your earlier records",
      text:
        "If you have lost that key’s passphrase and recovery file, first save " +
        "the earlier recovery file, under Privacy.",
      cancel: "Not now",
      choices: [[true, `${action} anyway`, "danger"]],
    }),
  );
}
