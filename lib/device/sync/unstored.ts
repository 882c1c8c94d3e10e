import type { EncryptionState } from "@/lib/encryption/shapes.ts";
import type { Me } from "@/lib/record/changes.ts";
import type { WritingRecord } from "@/lib/record/record.ts";
import { rekeyRecord } from "../keys/decrypt.ts";
import { keyChangeOf, withServersKeys } from "../keys/keyring.ts";
import { api } from "../platform/api.ts";
import { type Author, replicaOf } from "../replica/authors.ts";
import { uploadRecords } from "./requests.ts";

/** Sends a run that this device could not store. Resolves to whether it arrived. */
export async function sendUnstored(
  record: WritingRecord,
  author: Author,
): Promise<boolean> {
  const replica = replicaOf(author);
  const { choices, keyring: known } = replica.state.value;
  if (choices.deviceOnly) return false;
  const me = await api<Me<EncryptionState>>("GET", "/api/me");
  const keyring = withServersKeys(known, me.encryption);
  if (me.user?.id !== author.id || keyChangeOf(keyring)) return false;
  const sent = keyring.trusted
    ? await rekeyRecord(record, keyring.trusted)
    : record;
  const [{ status }] = await uploadRecords([sent], author.id);
  if (status >= 300) return false;
  // The device may hold the run as it stood before its storage gave out.
  await replica.writeAtOnce(({ runs }) => runs.delete(record.id)).catch(
    () => {},
  );
  return true;
}
