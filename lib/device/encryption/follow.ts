import { account } from "../state.ts";
import { trusted } from "./stores.ts";

/**
 * Keeps this browser in step with its account's encryption, and loads nothing
 * where there is none. Never fails: what is left is done at the next sync.
 */
export async function followEncryption(): Promise<void> {
  const { byAuthor } = await trusted.load();
  if (!account.value?.encryption && Object.keys(byAuthor).length === 0) return;
  await import("./in_use.ts").then(({ catchUp }) => catchUp()).catch(() => {});
}
