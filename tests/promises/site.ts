/** A small site with something of every stored kind, and the questions to ask it. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { migrate } from "@/lib/server/migrations/mod.ts";
import { readImport } from "@/lib/transfer/import.ts";
import { MORNING, registerAgent, SHORT_RUNS } from "@/tests/support/agent.ts";
import { allEntries, putEntries } from "@/tests/support/database.ts";
import { noise, storeRecords } from "@/tests/support/records.ts";
import { askEncrypted, fillEncrypted } from "./encrypted.ts";
import { abridge } from "./releases.ts";

export const WRITER = "writer@example.com";

export const SITE = {
  now: MORNING,
  env: {
    ...SHORT_RUNS,
    OWNER_EMAIL: WRITER,
    REFLECTION_MODEL: "stand-in",
    IMAGE_MODEL: "stand-in",
  },
  overrides: {
    model: {
      chat: () => Promise.resolve("# the spare key\n\nYou kept it **close**."),
      draw: () =>
        Promise.resolve({ bytes: Buffer.from("a picture"), type: "image/png" }),
    },
  },
};

/** Everyday English, so that its stored form leans on the codec's dictionary. */
const PROSE =
  "I woke up early this morning, and for the first time in a long while I did " +
  "not want to look at my phone. There was something about the light on the " +
  "other side of the room that made me think of the house where we used to live.";

const RECORDS = [
  {
    id: "whole",
    text: PROSE,
    title: "Early",
    intention: "Say one true thing.",
    time_zone: "Europe/Madrid",
    rhythm: { version: 1, samples: [[0, 1], [9000, 80]], shots: [[400, 2, 1]] },
    observation: "I hurried.",
    reflection: { title: "light", markdown: "You looked up.", model: "any" },
  },
  {
    id: "practice",
    text: "今天天气很好 🔥 mañana",
    mode: "practice",
    silence_seconds: 8,
  },
  { id: "in-parts", text: noise(26_000) },
  { id: "imported", mode: "import", target_seconds: 0, created_at: -1e9 },
  { id: "goal", target_words: 10, target_seconds: 0, piece_id: "whole" },
];

/** Fills a test app. Returns the secrets, ids and paths that reach what it holds. */
export async function fillSite(app) {
  const writer = await app.signIn(WRITER);
  await writer.put("/api/weapon", { name: "Old", shot: { tail: 900 } });
  await writer.put("/api/weapon", { name: "New", shot: { unknown: [1] } });
  await storeRecords(writer, RECORDS);
  await writer.put("/api/pieces/whole", { title: "Light", goal_words: 5000 });
  await writer.put("/api/me", { day_ends_at: 3 });
  const encrypted = await fillEncrypted(app);
  await writer.post("/api/feedback", { content: "More gold.", author: "Me" });

  const agent = await registerAgent(app);
  const finished = await agent.practise(undefined, { prompt: "A key" });
  const repeated = await agent.practise();
  const failed = await agent.practise(["Only this much."]);
  await agent.ok(`anky/${finished.ankyId}/observation`, { text: "It rusts." });
  await writer.post("/api/agents", { api_key: agent.key });
  const openRun = await agent.write(["This run is still open."]);
  await app.client().post("/api/auth/request", { email: "new@example.com" });

  const runs = [finished, repeated, failed].map((run) => run.sessionId).concat(
    openRun,
  );
  return {
    now: app.clock.now(),
    cookie: writer.cookieHeader,
    apiKey: agent.key,
    unusedLink: app.lastMail().url,
    openRun,
    encrypted,
    paths: [
      "/api/me",
      "/api/weapons",
      "/api/sessions",
      "/api/stats?today=2026-03-15",
      ...RECORDS.map(({ id }) => `/api/sessions/${id}`),
      "/api/pieces",
      "/api/pieces/whole",
      "/api/sessions?piece=whole",
      "/api/agents",
      `/api/agents/${agent.id}/runs`,
      "/api/v1/agent/runs",
      ...runs.map((id) => `/api/v1/session/${id}/result`),
      ...runs.map((id) => `/api/v1/session/${id}/events`),
      `/api/v1/anky/${finished.ankyId}`,
      `/anky/${finished.ankyId}/image`,
    ],
  };
}

/** What the site says to the old login and the old key. */
export async function askSite(app, { cookie, apiKey, paths, encrypted }) {
  const get = async (path) => {
    const headers = { cookie, "x-api-key": apiKey };
    const { status, body } = await app.client().get(path, headers);
    assert.equal(status, 200, path);
    return body;
  };
  const answers = {};
  for (const path of paths) answers[path] = await get(path);
  // How much room it all takes is for each release to say.
  delete answers["/api/me"].storage.used_bytes;
  const { counts, feedback } = await get("/api/ops/live");
  if (encrypted) answers.encrypted = await askEncrypted(app, encrypted);
  return abridge({ ...answers, counts, feedback });
}

/** What an import finds in an export. */
export async function openExport(path, now) {
  const bytes = Deno.readFileSync(path);
  const file = { name: "export.zip", blob: new Blob([bytes]), modifiedAt: now };
  const { records, weapons, pieces, dayEndsAt, problems } = await readImport(
    [file],
    { timeZone: "UTC", now },
  );
  return { records, weapons, pieces, dayEndsAt, problems };
}

/** Every entry, byte for byte. A database file would not do: its keys expire. */
export async function dumpKv(kv) {
  return (await allEntries(kv)).map(({ key, value }) =>
    typeof value === "bigint"
      ? { key, sum: String(value) }
      : { key, bytes: Buffer.from(value).toString("base64") }
  );
}

/** Makes the app's database that of a release, and migrates it as a start would. */
export async function loadKv(db, entries) {
  await putKv(db.kv, entries);
  await migrate(db);
}

export async function putKv(kv, entries) {
  await kv.deleteAll([]);
  await putEntries(
    kv,
    entries.map(({ key, sum, bytes }) => ({
      key,
      value: sum ? BigInt(sum) : new Uint8Array(Buffer.from(bytes, "base64")),
    })),
  );
}
