import assert from "node:assert/strict";
import { reflect } from "@/lib/reflection/mod.ts";

const text = "My father died on this dock, she thought. I hate this town. " +
  "The ferry came in late and the gulls followed it over the harbour wall. "
    .repeat(4);
const rhythm = { version: 1, samples: [], shots: [[40_000, 150, 60]] };
const record = { id: "novel", text, duration_seconds: 60 };

Deno.test("fiction is read for its shots, and not as the writer's life", () => {
  const asDiary = reflect(record);
  const asFiction = reflect({ ...record, rhythm }, { isFiction: true });
  assert.match(asDiary.paragraphs.join(), /father/);
  assert.doesNotMatch(JSON.stringify(asFiction), /father|hate/);
  assert.match(asFiction.paragraphs.join(), /took back 60 characters/);
});

Deno.test("care applies to fiction", () => {
  const grave = { ...record, text: "I want to kill myself tonight." };
  const { care, paragraphs } = reflect(grave, { isFiction: true });
  assert.deepEqual({ care, paragraphs }, { care: true, paragraphs: [] });
});
