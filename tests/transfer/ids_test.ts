/** What release 1.0.0 imported is not added again. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import {
  DAY_ONE,
  FREEWRITE_NAME,
  HEADED,
  JRNL,
  MARKDOWN,
  NEW_750,
  OLD_750,
  read,
} from "./samples.ts";

const FILES = {
  "old.txt": OLD_750,
  "new.txt": NEW_750,
  "journal.json": DAY_ONE,
  [FREEWRITE_NAME]: "\n\nGo on.",
  "dessert.md": MARKDOWN,
  "western.txt": Buffer.from("It\x92s the caf\xe9 again.\r\n", "latin1"),
  "wide.txt": Buffer.from("\ufeffDéjà vu.", "utf16le"),
  "2020/07/07.md": "In folders.",
  "2024-12/17.md": "In a month's folder.",
  "2018/03/14/planning.md": "In a day's folder.",
  "15 marca 2024.md": "Po polsku.",
  "created.md": "# Title\n\nCreated: March 15, 2024 9:12 AM\n\nText.",
  "2024-03-15.md": "---\nGratitude: my sister called\n---\nA good day.",
  "thanks.md": "---\nGratitude: my sister called\n---\nSome day.",
  "jrnl.txt": JRNL,
  "diary.md": HEADED,
};

/** As that release gives them. Never edit these. */
const IDS = {
  "old.txt": [
    "d85d1f4f-75b3-8f8a-bc96-0cf47cee6931",
    "22816bd8-12a0-8cab-a6d9-e9c6fd188bdd",
  ],
  "new.txt": [
    "2c73ea80-588a-89eb-9ee5-8e90a013ec4e",
    "4c5aade2-d0e6-8828-8b6a-c25818791412",
  ],
  "journal.json": [
    "8afcb02d-2679-8329-a94e-583e23627155",
    "9f2d2c37-777e-87e9-89a6-d57023b96656",
  ],
  "[6910BBDE-75FC-415C-ABB9-C76644B037B2]-[2025-02-20-23-31-04].md": [
    "586c08e0-f807-8f28-9ac3-004588817dc8",
  ],
  "dessert.md": ["6226857e-6e2d-8d5a-b102-a26f31827c7c"],
  "western.txt": ["29a0ce9c-d3cf-8c29-9e4a-0742eec847c6"],
  "wide.txt": ["8895cbc2-a034-8958-b866-47029d8ad881"],
  "2020/07/07.md": ["257f04cb-cb8b-8810-a674-97a8f1e156e1"],
  "2024-12/17.md": ["d031aecb-840f-8b3e-aca0-f993b986e1d5"],
  "2018/03/14/planning.md": ["d8408132-0122-8e55-8631-72846240bd9a"],
  "15 marca 2024.md": ["f67aaa5c-959a-831c-aeee-ef94d95c2896"],
  "created.md": ["0874c644-57e6-8ebe-96f5-187187cf990f"],
  "2024-03-15.md": ["777e1dda-dd6b-8cb6-a73a-82bfb80531a2"],
  "thanks.md": ["53617ada-0c8e-889e-8ca8-f6bc4fce503b"],
  "jrnl.txt": ["2f140307-5b81-8796-ab04-da697c5f9cad"],
  "diary.md": ["c67d6945-ca1f-8144-bb1a-0dc26611ddac"],
};

Deno.test("each entry keeps the id that release 1.0.0 gave it", async () => {
  for (const [name, ids] of Object.entries(IDS)) {
    const findKnown = (asked) =>
      Promise.resolve(asked.filter((id) => ids.includes(id)));
    const { records, known } = await read({ [name]: FILES[name] }, {
      findKnown,
    });
    assert.deepEqual(
      [records.map(({ id }) => id), known],
      [ids, ids.length],
      name,
    );
  }
});

Deno.test("so does an entry whose encoding is guessed otherwise than then", async () => {
  const files = {
    "c4dd1a67-a826-89ff-b814-e0d6df35cfb9": Buffer.from(
      "It cost £5.",
      "latin1",
    ),
    "9904fa27-aa52-8acf-bbe0-aac6c2afa4c6": Buffer.concat([
      Buffer.from("Déjà été "),
      Buffer.of(0xff),
      Buffer.from(" voilà."),
    ]),
  };
  for (const [id, bytes] of Object.entries(files)) {
    const having = (ids) =>
      read({ "2024-03-01.md": bytes }, {
        findKnown: (asked) => asked.filter((one) => ids.includes(one)),
      });
    const [again, fresh] = [await having([id]), await having([])];
    assert.deepEqual([again.records.map(({ id }) => id), again.known], [
      [id],
      1,
    ]);
    assert.notEqual(fresh.records[0].id, id);
  }
});
