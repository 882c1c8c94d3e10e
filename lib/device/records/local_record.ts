/** A record as this device stores it. */
import {
  type AnnotatedRecord,
  type EncryptedFiles,
  recordFieldsOf,
  type RecordSummary,
  summarize,
} from "@/lib/record/record.ts";
import { pack, unpack } from "./packing.ts";

export interface Author {
  id: string;
  email: string;
}

export interface LocalRecord
  extends Pick<AnnotatedRecord, "observation" | "reflection">, EncryptedFiles {
  version: 1;
  summary: RecordSummary;
  /** Empty in a copy that is `encrypted`: see encryption/copies.ts. */
  packedText: Uint8Array;
  /** Its JSON, packed like the text. */
  packedRhythm?: Uint8Array;
  /** Its author: the only account that it may go to. Null for a guest's. */
  owner: Author | null;
  /** `open`: past its target, and still being written. Only `unsent` is sent. */
  status: "open" | "unsent" | "sent" | "refused" | "device-only";
  /** While it is open: it is to be sealed as `device-only`. */
  staysHere?: boolean;
  /** Why the server refused it or, while it is unsent, has no room for it. */
  refusal?: string;
  /** The observation was written after the record was sent. */
  hasUnsentObservation?: boolean;
  /** When the server last took it or its observation. */
  sentAt?: number;
}

export function toLocal(
  record: AnnotatedRecord,
  author: Author | null,
  status: LocalRecord["status"],
): LocalRecord {
  return {
    version: 1,
    summary: summarize(record),
    packedText: pack(record.text),
    packedRhythm: record.rhythm && pack(JSON.stringify(record.rhythm)),
    observation: record.observation,
    reflection: record.reflection,
    ...filesIn(record),
    owner: author && authorOf(author),
    status,
  };
}

export async function openLocal(local: LocalRecord): Promise<AnnotatedRecord> {
  const { summary, packedRhythm, observation, reflection } = local;
  const rhythm = packedRhythm && JSON.parse(await unpack(packedRhythm));
  const text = await unpack(local.packedText);
  return {
    ...recordFieldsOf(summary),
    text,
    rhythm,
    observation,
    reflection,
    ...filesIn(local),
  };
}

function filesIn(all: EncryptedFiles): EncryptedFiles {
  const { encrypted, encrypted_observation, encrypted_reflection } = all;
  return {
    ...encrypted && { encrypted },
    ...encrypted_observation && { encrypted_observation },
    ...encrypted_reflection && { encrypted_reflection },
  };
}

/** The observation in whichever form it has, to tell whether it has changed. */
export function observationOf(
  record: Pick<AnnotatedRecord, "observation" | "encrypted_observation">,
): string | undefined {
  return record.observation ?? record.encrypted_observation;
}

/** Only this much of an account may outlast its sign-in. */
export function authorOf({ id, email }: Author): Author {
  return { id, email };
}

export function idsOf(records: LocalRecord[]): string[] {
  return records.map(({ summary }) => summary.id);
}

/** A record shows to its author, and a guest's to everyone at this browser. */
export function isVisibleTo(
  { owner }: LocalRecord,
  account: Author | null,
): boolean {
  return owner === null || owner.id === account?.id;
}

/** Whether this device holds something that the server does not. */
export function isOnlyHere(local: LocalRecord): boolean {
  return local.status !== "sent" || local.hasUnsentObservation === true;
}
