import { RECORD_ID, type RecordSummary } from "@/lib/record/record.ts";
import { createMatcher, type Snippet } from "@/lib/record/search.ts";
import { readCurrent } from "@/lib/server/store/attachments.ts";
import { key } from "@/lib/server/store/keys.ts";
import { listValues } from "@/lib/server/store/values.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import { type Head, headKey, type Position, readText } from "./heads.ts";

interface ListOptions {
  /** Start below this record. */
  cursor?: Position;
  /** With no cursor, start at the records created before this time. */
  before?: number;
  limit: number;
  q?: string;
}

interface RecordList {
  sessions: (RecordSummary & { snippet?: Snippet })[];
  /** Null once every record has been read. */
  cursor: string | null;
}

/** A search hands back what it has after this much, so it holds up no one. */
const SEARCH_BUDGET = { records: 2000, ms: 100 };

function formatCursor({ created_at, id }: Position): string {
  return `${created_at}_${id}`;
}

export function parseCursor(cursor: string): Position | undefined {
  const [, time, id = ""] = /^(-?\d{1,15})_(.+)$/.exec(cursor) ?? [];
  return RECORD_ID.test(id) ? { created_at: Number(time), id } : undefined;
}

/** The empty id sorts below every record of its millisecond. */
function positionAt(time: number | undefined): Position | undefined {
  return time === undefined ? undefined : { created_at: time, id: "" };
}

/** A page of an author's records, or of those that match `q`, newest first. */
export async function listRecords(
  db: Database,
  author: string,
  { before, limit, q, cursor = positionAt(before) }: ListOptions,
): Promise<RecordList> {
  const match = q ? createMatcher(q) : undefined;
  const maxRead = match ? SEARCH_BUDGET.records : limit;
  const deadline = match ? performance.now() + SEARCH_BUDGET.ms : Infinity;
  const prefix = key("records", author);
  const heads = listValues<Head>(
    db,
    cursor ? { prefix, end: headKey(author, cursor) } : { prefix },
    { reverse: true, limit: maxRead + 1 },
  );
  const sessions: RecordList["sessions"] = [];
  let read = 0;
  let last: Position | undefined;
  for await (const head of heads) {
    const isDone = sessions.length === limit || read++ === maxRead ||
      performance.now() > deadline;
    if (last && isDone) return { sessions, cursor: formatCursor(last) };
    const { summary } = head.value;
    last = summary;
    if (!match) {
      sessions.push(summary);
      continue;
    }
    const text = await readCurrent(
      db,
      head,
      (kv, { attachments }) => readText(kv, attachments.text),
    );
    const snippet = text && match(text, summary.title);
    if (snippet) sessions.push({ ...summary, snippet });
  }
  return { sessions, cursor: null };
}
