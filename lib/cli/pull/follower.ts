/** Follows an account's feed into a folder. Any step may be repeated after a kill. */
import {
  createDecrypt,
  type Decrypt,
  Undecryptable,
} from "@/lib/encryption/files.ts";
import {
  type EncryptionState,
  filesOf,
  type KeyPair,
  type PrivateFields,
  withFields,
} from "@/lib/encryption/shapes.ts";
import type {
  Change,
  ChangesPage,
  PieceChange,
  Tombstone,
} from "@/lib/record/changes.ts";
import { isDay } from "@/lib/record/days.ts";
import { pieceIdOf, type PieceRecord } from "@/lib/record/pieces.ts";
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { inGroups } from "@/lib/server/pacing.ts";
import {
  markdownPath,
  textOfMarkdown,
  toMarkdown,
} from "@/lib/transfer/markdown_file.ts";
import { pieceFiles } from "@/lib/transfer/piece_files.ts";
import { CommandError } from "../command.ts";
import type { Terminal } from "../terminal.ts";
import type { Folder } from "./folder.ts";
import type { Journal, Table } from "./journal.ts";
import type { Get } from "./site.ts";

type Page = ChangesPage<EncryptionState>;

interface KnownRecord extends PieceRecord {
  generation: number;
  observed_at: number;
  hasReflection: boolean;
}

interface Source {
  get: Get;
  keys: KeyPair[];
  terminal: Terminal;
}

/** Files that wait for the disk together share its flushes. */
const WRITES_AT_ONCE = 32;

export class Follower {
  readonly #source: Source;
  readonly #folder: Folder;
  readonly #decrypt: Decrypt;
  /** The `author`, the `cursor`, and the public `keys` that the feed was read with. */
  readonly #feed: Table<string>;
  readonly #records: Table<KnownRecord>;
  readonly #names: Table<{ title: string | null; named_at: number }>;
  /** The pieces whose files are behind their records or their names. */
  readonly #stalePieces: Table<true>;

  constructor(source: Source, folder: Folder, journal: Journal) {
    this.#source = source;
    this.#folder = folder;
    this.#decrypt = createDecrypt(source.keys.map(({ identity }) => identity));
    this.#feed = journal.table("feed");
    this.#records = journal.table("records");
    this.#names = journal.table("names");
    this.#stalePieces = journal.table("stale");
    const tried = this.#feed.rows.get("keys") ?? "";
    if (source.keys.some(({ recipient }) => !tried.includes(recipient))) {
      // A new key may open what was passed over, so walk the feed again.
      this.#feed.delete("cursor");
      this.#feed.set("keys", source.keys.map((key) => key.recipient).join());
    }
  }

  async catchUp(): Promise<void> {
    let report: ReturnType<Terminal["track"]> | undefined;
    let page: Page;
    do {
      page = await this.#nextPage();
      const total = page.is_from_start ? page.total_records : undefined;
      report ??= this.#source.terminal.track("Records", total);
      for (const group of inGroups(page.changes, WRITES_AT_ONCE)) {
        await Promise.all(group.map(async (change) => {
          await this.#apply(change);
          if ("record" in change) report!.progress();
        }));
      }
      this.#remember("cursor", page.cursor);
    } while (page.has_more);

    if (this.#stalePieces.rows.size === 0) return;
    const members = Map.groupBy(this.#records.rows.values(), pieceIdOf);
    for (const id of this.#stalePieces.rows.keys()) {
      await this.#writePiece(id, members.get(id) ?? []);
      this.#stalePieces.delete(id);
    }
  }

  async #nextPage(): Promise<Page> {
    const cursor = this.#feed.rows.get("cursor");
    const page = await this.#source.get<Page>(
      cursor ? `changes?cursor=${encodeURIComponent(cursor)}` : "changes",
    );
    if (!Array.isArray(page?.changes)) {
      throw new CommandError("No Firewriter feed is there. Check --site.");
    }
    const { user, encryption } = page.me;
    if ((this.#feed.rows.get("author") ?? user.id) !== user.id) {
      throw new CommandError(
        `This folder follows another account. Give ${user.email} a folder of its own.`,
      );
    }
    const { keys } = this.#source;
    const needed = encryption?.recipient;
    if (needed && !keys.some(({ recipient }) => recipient === needed)) {
      throw new CommandError(
        keys.length > 0
          ? "The --identity file does not hold this account's present key."
          : "This account is encrypted. Give its recovery file as --identity FILE.",
      );
    }
    this.#remember("author", user.id);
    return page;
  }

  #remember(name: string, value: string): void {
    if (this.#feed.rows.get(name) !== value) this.#feed.set(name, value);
  }

  async #apply(change: Change): Promise<void> {
    if ("record" in change) await this.#writeRecord(change.record);
    else if ("is_deleted" in change) this.#removeRecord(change);
    else if ("piece" in change) await this.#rename(change);
    else if ("is_damaged" in change) {
      this.#source.terminal.problem(
        `The site cannot read the record ${change.id}. Any file of it stays.`,
      );
    }
  }

  async #writeRecord(sent: AnnotatedRecord): Promise<void> {
    const { id, piece_id, created_at, word_count } = sent;
    const { generation = 0, observed_at = 0 } = sent;
    // The day becomes part of a path.
    if (!isDay(sent.day)) throw new CommandError("The site sent a bad day.");
    const known = this.#records.rows.get(id);
    const isNew = !known || generation > known.generation;
    const hasReflection = Boolean(sent.reflection ?? sent.encrypted_reflection);
    // A restored site may have lost notes that the folder has.
    const isOlder = !isNew &&
      (observed_at === known.observed_at
        ? known.hasReflection && !hasReflection
        : observed_at < known.observed_at);
    if (isOlder) return;
    const record = { id, piece_id, created_at, word_count };
    if (known && known.piece_id !== piece_id) this.#touchPiece(known);
    this.#touchPiece(record);
    this.#records.set(id, {
      ...record,
      generation,
      observed_at,
      hasReflection,
    });
    const fields = await this.#open(filesOf(sent), `The record of ${sent.day}`);
    if (!fields) return;
    const opened = withFields(sent, fields);
    const path = markdownPath(opened);
    await this.#folder.write(`record/${id}`, path, toMarkdown(opened));
  }

  #removeRecord({ id, generation }: Tombstone): void {
    const known = this.#records.rows.get(id);
    // A restored site may not know that the record was brought back.
    if (!known || generation < known.generation) return;
    this.#touchPiece(known);
    this.#folder.remove(`record/${id}`);
    this.#records.delete(id);
  }

  async #rename({ id, piece }: PieceChange): Promise<void> {
    const { encrypted_title, named_at } = piece;
    if (named_at < (this.#names.rows.get(id)?.named_at ?? 0)) return;
    const fields = encrypted_title
      ? await this.#open([encrypted_title], "The name of a piece")
      : piece;
    if (!fields) return;
    this.#stalePieces.set(id, true);
    this.#names.set(id, { title: fields.title ?? null, named_at });
  }

  #touchPiece(record: PieceRecord): void {
    const id = pieceIdOf(record);
    if (!this.#stalePieces.rows.has(id)) this.#stalePieces.set(id, true);
  }

  async #writePiece(id: string, records: PieceRecord[]): Promise<void> {
    const name = this.#names.rows.get(id);
    const isPiece = name || records.some(({ piece_id }) => piece_id);
    const texts = new Map<string, string | undefined>();
    for (const { id } of isPiece ? records : []) {
      texts.set(id, await this.#textOf(id));
    }
    const members = records.map((record) => (
      { ...record, isEncrypted: texts.get(record.id) === undefined }
    ));
    const [file] = pieceFiles(
      members,
      name ? [{ id, title: name.title }] : [],
      (id) => Promise.resolve(texts.get(id)!),
    );
    // The whole piece's file may hold the last copy of a record that is lost.
    const isWhole = ![...texts.values()].includes(undefined);
    if (isWhole) this.#folder.remove(`incomplete/${id}`);
    const key = `${isWhole ? "piece" : "incomplete"}/${id}`;
    if (!file) return this.#folder.remove(key);
    const parts = await Array.fromAsync(file.text as AsyncIterable<string>);
    await this.#folder.write(key, file.name, parts.join(""));
  }

  /** From the record's own file if that is untouched, since a restored site may lack it. */
  async #textOf(id: string): Promise<string | undefined> {
    const markdown = this.#folder.read(`record/${id}`);
    if (markdown) return textOfMarkdown(markdown);
    const sent = await this.#source.get<AnnotatedRecord>(`sessions/${id}`);
    if (!sent?.encrypted) return sent?.text;
    const what = `The record of ${sent.day}`;
    return (await this.#open([sent.encrypted], what))?.text;
  }

  async #open(
    files: string[],
    what: string,
  ): Promise<PrivateFields | undefined> {
    try {
      return await this.#decrypt(files);
    } catch (error) {
      if (!(error instanceof Undecryptable)) throw error;
      this.#source.terminal.problem(
        error.reason === "damaged"
          ? `${what} is damaged, and is left out.`
          : `${what} needs an earlier key. Add it to the --identity file.`,
      );
    }
  }
}
