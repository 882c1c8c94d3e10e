/** Our own export: its JSON file, and its Markdown files when they come alone. */
import * as z from "zod/mini";
import { isDay, isTimeZone, LATEST_DAY_END } from "@/lib/record/days.ts";
import { MAX_GOAL_WORDS } from "@/lib/record/pieces.ts";
import {
  type AnnotatedRecord,
  MAX_LINE_LENGTH,
  MODES,
  RECORD_ID,
} from "@/lib/record/record.ts";
import { isRhythm, type Rhythm } from "@/lib/record/rhythm.ts";
import { countWords } from "@/lib/record/words.ts";
import { parseYaml, splitFrontMatter } from "../front_matter.ts";
import { EXPORT_VERSION, markdownPath, PIECE_FIELD } from "../markdown_file.ts";
import { checkLength, quote, Unreadable } from "../problem.ts";
import { elementsOf, type JsonParts, parsePart } from "../split_json.ts";
import { attempt, type Finding, type Format, type TextFile } from "./format.ts";

/** Far more than anyone has saved. Any beyond these are not read. */
const MAX_WEAPONS = 10_000;
/** The furthest that a `Date` reaches from 1970. */
const MAX_TIME = 8.64e15;

const amount = z.number().check(z.minimum(0));
const whole = z.int().check(z.minimum(0));
const time = z.number().check(z.minimum(-MAX_TIME), z.maximum(MAX_TIME));
const id = z.string().check(z.regex(RECORD_ID));
const line = z.optional(z.string());

const readableRecord = z.object({
  id,
  text: z.string().check(z.regex(/\S/)),
  word_count: amount,
  shots_fired: amount,
  duration_seconds: amount,
  target_seconds: amount,
  target_words: z.optional(amount),
  piece_id: z.optional(id),
  weapon_name: z.string(),
  is_ink: z.optional(z.boolean()),
  mode: z.enum(MODES),
  started_at: time,
  created_at: time,
  time_zone: z.string().check(z.refine(isTimeZone)),
  day: z.string().check(z.refine(isDay)),
  title: line,
  intention: line,
  silence_seconds: z.optional(amount),
  rhythm: z.optional(z.custom<Rhythm>(isRhythm)),
  generation: z.optional(whole),
  observation: line,
  observed_at: z.optional(whole),
  reflection: z.optional(
    z.object({ title: z.string(), markdown: z.string(), model: z.string() }),
  ),
});

const ageFile = z.optional(z.string().check(z.regex(/^[A-Za-z\d+/]+=*$/)));
const notes = { encrypted_observation: ageFile, encrypted_reflection: ageFile };

const recordSchema = z.extend(readableRecord, notes);
const encryptedSchema = z.extend(recordSchema, {
  text: z.literal(""),
  encrypted: ageFile,
  recipient: line,
  character_count: z.optional(amount),
  erased_count: z.optional(amount),
  erased_unknown: z.optional(z.literal(true)),
  writing_seconds: z.optional(amount),
});

const weaponSchema = z.looseObject({
  name: z.string(),
  shot: z.looseObject({}),
});

const accountSchema = z.object({
  day_ends_at: z.int().check(z.minimum(0), z.maximum(LATEST_DAY_END)),
});

const goalSchema = z.int().check(z.minimum(1), z.maximum(MAX_GOAL_WORDS));

const pieceSchema = z.object({
  id,
  title: z.nullable(z.string().check(z.maxLength(MAX_LINE_LENGTH))),
  encrypted_title: ageFile,
  goal_words: z.nullable(goalSchema),
  goal_date: z.nullish(z.string().check(z.refine(isDay))),
  is_fiction: z.optional(z.boolean()),
});

export function firewriterJson(
  file: TextFile,
  json: JsonParts,
): Iterable<Finding> | undefined {
  if (parsePart(json.members.get("format")) !== "firewriter") return;
  checkVersion(
    JSON.stringify(parsePart(json.members.get("version")))?.replaceAll('"', ""),
  );
  return jsonFindings(file.path, json);
}

export const firewriterMarkdown: Format = ({ path, text }) => {
  if (!/^firewriter[:_]/m.test(text)) return;
  const { block, fields, body } = splitFrontMatter(text);
  if (fields.has(PIECE_FIELD)) {
    return [{
      source: path,
      skipped: "a piece, which only repeats its records",
    }];
  }
  if (!fields.has("firewriter") || !fields.has("id")) return;
  checkVersion(fields.get("firewriter"));
  const written = parseYaml(block, "Its front matter");
  const ownText = body.replace(/^\n|\n$/g, "");
  const record = toRecord({
    ...written,
    text: ownText,
    word_count: countWords(ownText),
    day: written.date,
    started_at: Date.parse(written.started_at),
    created_at: Date.parse(written.created_at),
  });
  return [{ source: path, record }];
};

function* jsonFindings(
  path: string,
  json: JsonParts,
): Generator<Finding> {
  const account = accountSchema.safeParse(
    parsePart(json.members.get("account")),
  );
  if (account.success) {
    yield { source: path, dayEndsAt: account.data.day_ends_at };
  }
  const goal = goalSchema.safeParse(
    parsePart(json.members.get("daily_goal_words")),
  );
  if (goal.success) yield { source: path, dailyGoal: goal.data };
  let weapons = 0;
  for (const part of json.lists.get("weapons") ?? []) {
    const source = `${path}, weapon ${++weapons}`;
    if (weapons > MAX_WEAPONS) break;
    yield attempt(source, () => ({
      source,
      weapon: checked(weaponSchema, parsePart(part)),
    }));
  }
  for (const [index, part] of (json.lists.get("pieces") ?? []).entries()) {
    const source = `${path}, piece ${index + 1}`;
    yield attempt(
      source,
      () => ({ source, piece: checked(pieceSchema, parsePart(part)) }),
    );
  }
  const folder = path.slice(0, path.lastIndexOf("/") + 1);
  let records = 0;
  for (const part of elementsOf(json, "records")) {
    const source = `${path}, record ${++records}`;
    yield attempt(source, () => {
      const record = toRecord(parsePart(part));
      return { source, record, twin: folder + markdownPath(record) };
    });
  }
  const listed = parsePart(json.members.get("record_count"));
  if (typeof listed === "number" && records < listed) {
    throw new Unreadable(
      `It lists ${listed} records and holds only ${records}. Export again if you can.`,
    );
  }
}

function checkVersion(version = ""): void {
  if (Number(version) === EXPORT_VERSION) return;
  throw new Unreadable(
    `It is in version ${quote(version)} of the export format, ` +
      `and this Firewriter reads version ${EXPORT_VERSION}.`,
  );
}

function toRecord(value: unknown): AnnotatedRecord {
  if (Object(value).encrypted) return checked(encryptedSchema, value);
  const record = checked(recordSchema, value);
  checkLength(record.text);
  return record;
}

function checked<T>(schema: z.ZodMiniType<T>, value: unknown): T {
  const { success, data, error } = schema.safeParse(value);
  if (success) return data;
  const [field] = error.issues[0].path;
  throw new Unreadable(
    field
      ? `Its ${String(field)} is missing or wrong.`
      : "It is not an object.",
  );
}
