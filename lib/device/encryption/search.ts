/** Searches an account on the device, a page at a time. The words are never sent. */
import {
  listed,
  MAX_LISTED_RECORDS,
  type RecordPage,
} from "@/lib/record/listing.ts";
import { createMatcher } from "@/lib/record/search.ts";
import { effect } from "@preact/signals";
import { revision } from "../state.ts";
import { keyring } from "./stores.ts";

type Filters = Record<string, string>;

/** The first matches should not wait for a full page to be decrypted. */
const FIRST_PAGE = 32;

/** Decrypted pages, in memory only, so that each key typed does not open them anew. */
let pages = new Map<string, RecordPage>();
effect(() => {
  void [revision.value, keyring.value];
  pages = new Map();
});

/** The matches in the next page, which may be none though more pages follow. */
export async function searchPage(
  { q, ...filters }: Filters,
  fetchPage: (filters: Filters) => Promise<RecordPage>,
): Promise<RecordPage> {
  const limit = `${filters.cursor ? MAX_LISTED_RECORDS : FIRST_PAGE}`;
  const wanted = { ...filters, limit, with: "text" };
  const [known, name] = [pages, JSON.stringify(wanted)];
  const page = known.get(name) ?? await fetchPage(wanted);
  known.set(name, page);
  const match = createMatcher(q);
  const sessions = page.sessions.flatMap((record) =>
    listed(record, record.text ?? "", match) ?? []
  );
  return { ...page, sessions };
}
