import assert from "node:assert/strict";
import { strToU8, zipSync } from "fflate";
import { exportZip } from "@/lib/transfer/export.ts";
import { readImport } from "@/lib/transfer/import.ts";

export const HOSTILE =
  '</script><img src=x onerror="alert(1)">\n---\nid: ../../x';

export function sampleRecord(overrides = {}) {
  return {
    id: "0b9f6a52-6f0e-4c56-9d0a-3f1f5f0c2a11",
    text: "The kettle ticked as it cooled.\n\nNobody came.",
    word_count: 8,
    shots_fired: 1,
    duration_seconds: 483,
    target_seconds: 480,
    weapon_name: "Tin roof",
    mode: "practice",
    started_at: Date.UTC(2026, 2, 29, 6, 0),
    created_at: Date.UTC(2026, 2, 29, 6, 8, 3),
    time_zone: "Europe/Berlin",
    day: "2026-03-29",
    intention: "Stay in the kitchen",
    silence_seconds: 12,
    rhythm: {
      version: 1,
      samples: [[0, 1], [4000, 20], [483_000, 45]],
      shots: [[4000, 20, 3]],
    },
    observation: "I hurry when it matters.",
    reflection: { title: "Waiting", markdown: "You *wait*.\n", model: "m-1" },
    ...overrides,
  };
}

export const WEAPONS = [
  { name: "Tin roof", shot: { crack: 90, body: 20, colour: "kept" } },
  { name: "Door", shot: { crack: 10, body: 80 } },
];

export function sourceOf(records) {
  return {
    exportedAt: Date.UTC(2026, 3, 1),
    account: { email: "writer@example.com" },
    weapons: WEAPONS,
    recordCount: records.length,
    records: () => records,
    record: (id) => records.find((record) => record.id === id),
  };
}

export const HERE = { timeZone: "Europe/Berlin", now: Date.UTC(2026, 5, 1) };
const FILE_TIME = Date.UTC(2025, 4, 6, 22, 30);

export const OLD_750 = `------ ENTRY ------
Date:    2019-11-24
Words:   752
Minutes: 18

Café at nine. “Again,” she said.

------ ENTRY ------
is how they mark it.

------ ENTRY ------
Date:    2019-11-25
Words:   3
Minutes: 4

Words: none today.
`;

export const NEW_750 = `===== ENTRY =====
=== DATE: 2023-01-01 ===
=== TITLE: New year: a list ===
=== WORDS: 750 ===
=== MINUTES: 28 ===
=== BODY ===

=== NOTE: mine ===
Señora Núñez kept the ladder.

===== ENTRY =====
=== DATE: 2023-01-14 ===
=== TITLE:  ===
=== WORDS: 2 ===
=== MINUTES: 91234 ===
=== BODY ===

Left open.
`;

export const DAY_ONE = JSON.stringify(
  {
    metadata: { version: "1.0" },
    entries: [{
      uuid: "A1",
      creationDate: "2021-07-04T02:30:00Z",
      timeZone: "America/Los_Angeles",
      text: "![](dayone-moment://8F2A)\n\n" +
        "Fireworks\\! Half\\-asleep \\(déjà vu\\)\\.![](dayone-moment:/video/9B)",
    }, {
      uuid: "A2",
      creationDate: "2021-07-15T19:00:00Z",
      timeZone: "Asia/Kolkata",
      text: "Past midnight here\\.",
    }, { uuid: "A3", creationDate: "2021-07-16T10:00:00Z", timeZone: "UTC" }],
  },
  null,
  2,
);

export const FREEWRITE_NAME =
  "[6910BBDE-75FC-415C-ABB9-C76644B037B2]-[2025-02-20-23-31-04].md";

export const MARKDOWN = `---
title: Crème brûlée
date: 2024-03-15
tags: [food]
---

It cracked – just once.

  And then again.
`;

export const JRNL = `[2019-09-02 09:00 AM] Rain again.
It kept on until noon.
2019-10-01 is when the lease ends.

[2019-09-03 10:15 PM] Nothing much… *
`;

export const HEADED = `# My diary

## Friday, March 15, 2024

Crème brûlée.

---

## 16 March 2024 – Harbour

We walked down.
`;

export const RICH_TEXT = JSON.stringify({
  entries: [{
    creationDate: "2021-07-04T12:00:00Z",
    richText: JSON.stringify({
      contents: [{ text: "A title\n" }, { embeddedObjects: [] }, {
        text: "Its *text*.",
      }],
    }),
  }, { creationDate: "2021-07-05T12:00:00Z" }],
});

/** `files` maps names to text or bytes. */
export function read(files, options = {}) {
  return readImport(
    Object.entries(files).map(([name, content]) => ({
      name,
      blob: new Blob([content]),
      modifiedAt: FILE_TIME,
    })),
    { ...HERE, ...options },
  );
}

export function zipOf(files, options = {}) {
  return zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, content]) => [
        name,
        typeof content === "string" ? strToU8(content) : content,
      ]),
    ),
    { mtime: "2022-08-09T23:50:00", ...options },
  );
}

export function exportOf(records, more = {}) {
  return new Response(exportZip({ ...sourceOf(records), ...more })).bytes();
}

/** The days and texts of files that must have no problem. */
export async function entriesOf(files, options = {}) {
  const { records, problems } = await read(files, options);
  assert.deepEqual(problems, []);
  return records.map(({ day, text }) => [day, text]);
}

/** Records without their ids, which are random. */
export function withoutIds(records) {
  return records.map(({ id: _, ...record }) => record);
}

export function rowsOf({ records }) {
  return records.map(({ day, title, text }) => [day, title, text]);
}
