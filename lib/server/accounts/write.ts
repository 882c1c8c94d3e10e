import { accountKey, isAgentAuthor } from "./authors.ts";
import { Protection } from "./protection.ts";
import { signedOut } from "../errors.ts";
import type { Atomic } from "../store/atomic.ts";
import { Conflict, type Database } from "../store/kv.ts";
import type { Key, Row } from "../store/store.ts";
import { encodeValue } from "../store/value_format.ts";
import {
  appendChanges,
  type LogPoint,
  type Subject,
  tipIn,
  tipKey,
} from "./change_log.ts";

type ReadRow = Row<Uint8Array | null>;

/**
 * One commit that changes an author's records, pieces or weapons. It belongs
 * inside `Kv.transact`.
 *
 * For a writer it puts the change in their feed, and it fails if their account or
 * any of those things has changed since it began. An agent has neither feed nor
 * encryption, and its writes check their run instead.
 */
export class AuthorWrite {
  readonly op: Atomic;
  readonly protection: Protection;
  readonly #subjects: Subject[] = [];
  readonly #account: ReadRow;
  /** The latest point of the writer's feed. The commit moves it on. */
  tip?: LogPoint;

  /** What the constructor needs read, for a caller that reads more in that trip. */
  static keys(author: string): Key[] {
    return [accountKey(author), tipKey(author)];
  }

  static async begin(db: Database, author: string): Promise<AuthorWrite> {
    const rows = await db.kv.getMany(AuthorWrite.keys(author));
    return new AuthorWrite(db, author, rows);
  }

  constructor(
    readonly db: Database,
    readonly author: string,
    [account, tip]: ReadRow[],
  ) {
    this.#account = account;
    this.tip = tipIn(tip);
    this.op = db.kv.atomic();
    this.protection = new Protection(account);
    if (isAgentAuthor(author)) return;
    if (account.value === null) throw signedOut();
    this.op.check(account, tip);
  }

  /** Has the writer's devices fetch this again. */
  announce(subject: Subject): void {
    this.#subjects.push(subject);
  }

  /** Commits, or has `Kv.transact` start again. Returns the commit's stamp. */
  async commit(): Promise<string> {
    const { op, author } = this;
    if (!isAgentAuthor(author)) {
      this.tip = appendChanges(op, author, this.tip, this.#subjects);
    }
    const result = await op.commit();
    if (!result.ok) throw new Conflict();
    return result.versionstamp;
  }

  /** The write that follows this one's commit. It needs no new read. */
  next(versionstamp: string): AuthorWrite {
    const value = encodeValue({ value: this.tip, attachments: {} });
    const tip = { key: tipKey(this.author), versionstamp, value };
    return new AuthorWrite(this.db, this.author, [this.#account, tip]);
  }
}
