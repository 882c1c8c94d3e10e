/** Opens what the server, or a locked copy, holds encrypted. */
import type { Decrypt } from "@/lib/encryption/files.ts";
import { filesOf, withFields } from "@/lib/encryption/shapes.ts";
import type { ListedRecord } from "@/lib/record/listing.ts";
import type { Piece } from "@/lib/record/pieces.ts";
import { type AnnotatedRecord, summarize } from "@/lib/record/record.ts";
import { loadAge } from "./sending.ts";
import { keyring } from "./stores.ts";

let ready: { pairs: unknown; decrypt: Promise<Decrypt> } | undefined;

/** With the keys held at this moment. A browser that holds none loads nothing. */
export const decrypt: Decrypt = async (files) => {
  const { pairs } = keyring.value;
  if (pairs.length === 0) {
    throw new Error("It is encrypted. Give your passphrase in Settings.");
  }
  if (ready?.pairs !== pairs) {
    const identities = pairs.map(({ identity }) => identity);
    const made = loadAge().then((age) => age.createDecrypt(identities));
    ready = { pairs, decrypt: made };
    made.catch(() => ready = undefined);
  }
  return (await ready.decrypt)(files);
};

/** The record itself, if nothing of it is encrypted. */
export async function decryptRecord(
  record: AnnotatedRecord,
): Promise<AnnotatedRecord> {
  const files = filesOf(record);
  return files.length > 0 ? withFields(record, await decrypt(files)) : record;
}

/** To be shown, never stored: a note that does not open must not hide the text. */
export function decryptToShow(
  record: AnnotatedRecord,
): Promise<AnnotatedRecord> {
  return decryptRecord(record).catch(async () =>
    withFields(
      record,
      record.encrypted ? await decrypt([record.encrypted]) : {},
    )
  );
}

/** Gives each its text, title and holes. One that does not open has no text. */
export function decryptListed(all: ListedRecord[]): Promise<ListedRecord[]> {
  return Promise.all(all.map(async (listed) => {
    if (filesOf(listed).length === 0) return listed;
    const { marks, encrypted: _, text = "", ...rest } = listed;
    try {
      const record = await decryptToShow({ ...listed, text });
      const { rhythm, reflection: _, ...shown } = record;
      return {
        ...rest,
        ...shown,
        marks: rhythm ? summarize(record).marks : marks,
      };
    } catch {
      return { ...rest, marks };
    }
  }));
}

/** A title that does not open stays encrypted. */
export async function decryptTitle<
  Named extends Pick<Piece, "title" | "encrypted_title">,
>(
  piece: Named,
): Promise<Named> {
  if (!piece.encrypted_title) return piece;
  return await decrypt([piece.encrypted_title]).then(
    ({ title = null }) => ({ ...piece, title, encrypted_title: undefined }),
    () => piece,
  );
}
