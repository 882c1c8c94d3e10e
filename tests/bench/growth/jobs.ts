/** Each job at a given size. Run as a script, it measures one and prints the cost. */
import assert from "node:assert/strict";
import { deflate, inflate } from "@/lib/codec/mod.ts";
import { marksOf } from "@/lib/record/record.ts";
import { countWords } from "@/lib/record/words.ts";
import { reflect } from "@/lib/reflection/mod.ts";
import { targetSvg } from "@/lib/sheet/target.ts";
import { generatedProse } from "@/tests/support/samples.ts";
import { typed } from "../../reflection/pieces.ts";
import { MORNING, pass, registerAgent } from "../../support/agent.ts";
import { createTestApp } from "../../support/app.ts";
import type { TestClient } from "../../support/client.ts";
import { sentRecord, UNLIMITED } from "../../support/records.ts";
import { read } from "../../transfer/samples.ts";
import { seedRecords } from "../seed.ts";
import { cpuTime, type Work } from "../measure.ts";
import { memoryDuring } from "../own_process.ts";

interface Job {
  usual: number;
  unit: string;
  /** Sets the job up. Only the work that it returns is measured. */
  prepare(size: number): Work | Promise<Work>;
}

export interface Cost {
  ms: number;
  /** How far resident memory rose during the first call. */
  megabytes: number;
}

function words(count: number): string {
  return generatedProse(count * 8).split(" ").slice(0, count).join(" ");
}

async function writerWith(records: number): Promise<TestClient> {
  const app = await createTestApp({ env: UNLIMITED });
  const client = app.client();
  const { id } = await client.signIn("writer@example.com");
  await seedRecords(app.services, id, records);
  return client;
}

async function ok(reply: ReturnType<TestClient["get"]>) {
  const { status, body } = await reply;
  assert.ok(status < 300, body.error);
  return body;
}

function ofText(prepare: (text: string) => Work | Promise<Work>): Job {
  return { usual: 750, unit: "words", prepare: (n) => prepare(words(n)) };
}

function ofAccount(prepare: (client: TestClient) => Work | Promise<Work>): Job {
  return {
    usual: 365,
    unit: "records",
    prepare: async (records) => prepare(await writerWith(records)),
  };
}

function ofBytes(prepare: (bytes: Uint8Array) => Work): Job {
  const prose = (kb: number) =>
    new TextEncoder().encode(generatedProse(kb * 1000));
  return { usual: 100, unit: "KB", prepare: (kb) => prepare(prose(kb)) };
}

async function saver(text: string) {
  const client = await writerWith(0);
  const body = JSON.stringify(sentRecord({ text, rhythm: typed(text).rhythm }));
  return { client, save: () => ok(client.post("/api/session", body)) };
}

export const JOBS: Record<string, Job> = {
  "Save a record": ofText(async (text) => (await saver(text)).save),
  "Read a record": ofText(async (text) => {
    const { client, save } = await saver(text);
    const { id } = await save();
    return () => ok(client.get(`/api/sessions/${id}`));
  }),
  "Count words": ofText((text) => () => countWords(text)),
  "Reflect": ofText((text) => {
    const record = typed(text);
    return () => reflect(record);
  }),
  "Search everything": ofAccount((client) => async () => {
    for (let cursor = ""; cursor !== null;) {
      ({ cursor } = await ok(
        client.get(`/api/sessions?q=zymurgy&cursor=${cursor}`),
      ));
    }
  }),
  "Statistics": ofAccount((client) => () => ok(client.get("/api/stats"))),
  "Export": ofAccount((client) => async () => {
    const { body } = await client.fetch("/api/export");
    await body!.pipeTo(new WritableStream());
  }),
  "Read an import": ofAccount(async (client) => {
    const zip = await (await client.fetch("/api/export")).blob();
    return async () =>
      assert.deepEqual((await read({ "all.zip": zip })).problems, []);
  }),
  "An agent's run, and its sealing": {
    usual: 100,
    unit: "chunks",
    async prepare(count) {
      const app = await createTestApp({ env: UNLIMITED, now: MORNING });
      const agent = await registerAgent(app);
      const chunks = words(count * 20).match(/(\S+\s*){1,20}/g)!;
      return async () => {
        const id = await agent.write(chunks.slice(0, count));
        await pass(app, 10_000);
        assert.ok((await agent.result(id)).anky_id);
      };
    },
  },
  "Deflate": ofBytes((bytes) => () => deflate(bytes)),
  "Inflate": ofBytes((bytes) => {
    const packed = deflate(bytes);
    return () => inflate(packed);
  }),
  "Draw the target": {
    usual: 30,
    unit: "shots",
    prepare(count) {
      const shots = Array.from({ length: count }, (_, i) => [i * 9, i * 9, 3]);
      const rhythm = { version: 1, samples: [[0, 1]], shots };
      return () =>
        targetSvg({
          id: "a",
          character_count: count * 9,
          marks: marksOf(rhythm),
        });
    },
  },
};

if (import.meta.main) {
  const [name, size] = Deno.args;
  const work = await JOBS[name].prepare(Number(size));
  // This kind also hands freed pages back, so that the set-up hides no growth.
  gc({ type: "major", flavor: "last-resort" });
  const { startMb, peakMb } = await memoryDuring(work);
  const megabytes = peakMb - startMb;
  console.log(JSON.stringify({ ms: await cpuTime(work), megabytes }));
  Deno.exit();
}
