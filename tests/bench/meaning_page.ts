/** The steps of `meaning_in_browser.ts` that run in the page. */
import { embed } from "@/lib/device/meaning/model.ts";
import {
  meaningOf,
  packMeaning,
  unpackMeaning,
} from "@/lib/meaning/meaning.ts";
import { rankForSearch } from "@/lib/meaning/ranking.ts";

const meanings = new Map();
let vectors = [];

globalThis.steps = {
  start: async () => void await embed([]),
  read: async (sentences) => void (vectors = await embed(sentences)),
  fill(records) {
    const packed = packMeaning(
      meaningOf(vectors.map((vector) => ({ start: 0, end: 1, vector }))),
    );
    for (let i = 0; i < records; i++) {
      meanings.set(`${i}`, unpackMeaning(packed.slice()));
    }
  },
  search: async (query) =>
    rankForSearch((await embed([query]))[0], meanings).length,
};
