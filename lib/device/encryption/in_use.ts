/** All that a sync does for a browser that has to do with encryption. */
import { account } from "../state.ts";
import { convert } from "./conversion.ts";
import { settleCopies } from "./copies.ts";
import { decrypt } from "./reading.ts";
import { forgetLists, hasKey, trust, trusted } from "./stores.ts";

export async function catchUp(): Promise<void> {
  const { byAuthor } = await trusted.load();
  const { id = "", encryption } = account.value ?? {};
  const recipient = encryption?.recipient;
  // The first key is taken on trust. Another needs its secret half to be here.
  if (recipient && recipient !== byAuthor[id]) {
    if (!byAuthor[id]) await forgetLists();
    if (!byAuthor[id] || hasKey(recipient)) await trust(id, recipient);
  }
  // Not awaited: it may take minutes, and nothing else waits for it.
  if (encryption?.is_converting) convert();
  await settleCopies();
}

export async function openObservation(
  file: string,
): Promise<string | undefined> {
  return (await decrypt([file])).observation || undefined;
}
