/** Keeps this browser in step with its account's encryption, at each sync. */
import { account } from "../state.ts";
import { forgetLists, hasKey, keyring, trust, trusted } from "./stores.ts";

/** Never fails: what is left is done at the next sync. */
export async function followEncryption(): Promise<void> {
  const { id = "", encryption } = account.value ?? {};
  const { byAuthor } = await trusted.load();
  const recipient = encryption?.recipient;
  // The first key is taken on trust. Another needs its secret half to be here.
  if (recipient && recipient !== byAuthor[id]) {
    if (!byAuthor[id]) await forgetLists();
    if (!byAuthor[id] || hasKey(recipient)) await trust(id, recipient);
  }
  const isInUse = keyring.value.pairs.length > 0 ||
    Object.keys(trusted.value.byAuthor).length > 0;
  try {
    if (isInUse) await (await import("./copies.ts")).settleCopies();
    // Not awaited: it may take minutes, and nothing else waits for it.
    if (encryption?.is_converting) (await import("./conversion.ts")).convert();
  } catch {
    // The code did not load, or the device's storage is full.
  }
}
