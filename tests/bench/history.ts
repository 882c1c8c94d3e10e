/** What 10,000 records cost the server: the list, stats, search and export. */
import { createTestApp, type TestApp } from "../support/app.ts";
import type { TestClient } from "../support/client.ts";
import { costOf } from "./command_cost.ts";
import { seedRecords } from "./seed.ts";

const EMAIL = "writer@example.com";
const ROUNDS = 200;

type Get = (
  path: string,
) => Promise<{ sessions: unknown[]; cursor: string | null }>;

async function serveWriter(app: TestApp, records: number): Promise<Get> {
  const url = app.serve();
  const client: TestClient = app.client();
  await seedRecords(app.services, (await client.signIn(EMAIL)).id, records);
  return async (path) => {
    const response = await fetch(url + path, {
      headers: { Cookie: client.cookieHeader },
    });
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response.json();
  };
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median time of each, taken in turns so that noise hits them alike. */
async function medians(
  rounds: number,
  ...works: (() => Promise<unknown>)[]
): Promise<number[]> {
  const times = works.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, work] of works.entries()) times[i].push(await timed(work));
  }
  return times.map((list) => list.sort((a, b) => a - b)[rounds >> 1]);
}

function report(
  name: string,
  value: number,
  unit: string,
  max: number,
  detail = "",
): void {
  const verdict = value <= max ? "met" : "MISSED";
  console.log(
    `${name}: ${
      value.toFixed(2)
    }${unit} (at most ${max}: ${verdict}) ${detail}`,
  );
  if (value > max) Deno.exitCode = 1;
}

await using small = await createTestApp({ file: true });
await using large = await createTestApp({ file: true });
const getSmall = await serveWriter(small, 100);
const getLarge = await serveWriter(large, 10_000);

const today = new Date().toISOString().slice(0, 10);
for (const path of ["/api/sessions", `/api/stats?today=${today}`]) {
  const [few, many] = await medians(
    ROUNDS,
    () => getSmall(path),
    () => getLarge(path),
  );
  const detail = `${few.toFixed(2)} ms with 100, ${
    many.toFixed(2)
  } ms with 10,000`;
  report(path.split("?")[0], many / few, " times", 2, detail);
}

async function search(q: string, until: "found" | "end"): Promise<void> {
  for (let cursor: string | null = ""; cursor !== null;) {
    const page = await getLarge(`/api/sessions?q=${q}&cursor=${cursor}`);
    if (until === "found" && page.sessions.length > 0) return;
    cursor = page.cursor;
  }
}
const [first, all] = await medians(
  5,
  () => search("water+letter+door", "found"),
  () => search("zymurgy", "end"),
);
report("search, first matches", first, " ms", 300);
report("search, everything read", all, " ms", 3000);

const { seconds, startMb, peakMb } = await costOf(
  large.env.KV_PATH!,
  "export-user",
  EMAIL,
  `${large.folder}/export.zip`,
);
report("export, extra memory", peakMb - startMb, " MB", 100, `in ${seconds} s`);
