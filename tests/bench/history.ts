/** What 10,000 records cost the server: the list, stats, search, the feed and export. */
import { spawnFirewriter } from "../cli/shell.ts";
import { createTestApp, type TestApp } from "../support/app.ts";
import { costOf } from "./command_cost.ts";
import { formatMs, race } from "./measure.ts";
import { seedRecords } from "./seed.ts";

const EMAIL = "writer@example.com";

type Get = (path: string) => Promise<Response>;

async function serveWriter(app: TestApp, records: number): Promise<Get> {
  const url = app.serve();
  const client = app.client();
  await seedRecords(app.services, (await client.signIn(EMAIL)).id, records);
  const headers = { Cookie: client.cookieHeader };
  return async (path) => {
    const response = await fetch(url + path, { headers });
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response;
  };
}

async function search(get: Get, q: string): Promise<void> {
  for (let cursor: string | null = ""; cursor !== null;) {
    const response = await get(`/api/sessions?q=${q}&cursor=${cursor}`);
    const page = await response.json();
    cursor = page.sessions.length > 0 ? null : page.cursor;
  }
}

/** Reads the feed to its end, and returns the last cursor and the count of pages. */
async function pull(get: Get): Promise<{ cursor: string; pages: number }> {
  for (let cursor = "", pages = 1;; pages++) {
    const page = await (await get(`/api/changes?cursor=${cursor}`)).json();
    cursor = page.cursor;
    if (!page.has_more) return { cursor, pages };
  }
}

async function residentMb(pid: number): Promise<number> {
  const args = ["-o", "rss=", "-p", String(pid)];
  const { stdout } = await new Deno.Command("ps", { args }).output();
  return Number(new TextDecoder().decode(stdout)) * 1024 / 1e6;
}

/** How far an export grows a server of its own, which has served one search. */
async function exportGrowthMb(app: TestApp, get: Get): Promise<number> {
  await app.stop();
  const env = { KV_PATH: app.env.KV_PATH!, PORT: new URL(app.url).port };
  await using server = spawnFirewriter(app.folder!, env);
  await server.stdout.getReader().read(); // It says where it listens.
  await search(get, "zymurgy");
  const before = await residentMb(server.pid);
  let [peak, isDone] = [before, false];
  const download = (await get("/api/export")).body!.pipeTo(new WritableStream())
    .finally(() => isDone = true);
  while (!isDone) {
    await new Promise((resolve) => setTimeout(resolve, 200));
    peak = Math.max(peak, await residentMb(server.pid));
  }
  await download;
  return peak - before;
}

function report(name: string, value: number, max: number): void {
  const verdict = value <= max ? "met" : "MISSED";
  console.log(`${name}: ${value.toFixed(2)} (at most ${max}: ${verdict})`);
}

await using small = await createTestApp({ file: true });
await using large = await createTestApp({ file: true });
const getSmall = await serveWriter(small, 100);
const getLarge = await serveWriter(large, 10_000);

const today = new Date().toISOString().slice(0, 10);
for (const path of ["/api/sessions", `/api/stats?today=${today}`]) {
  const [few, many] = await race(
    [getSmall, getLarge].map((get) => async () => (await get(path)).json()),
    5,
  );
  report(`${path}, ${formatMs(many)} against ${formatMs(few)}`, many / few, 2);
}

// About one record in fifty has the phrase, and none has the word.
const [first, all] = await race(
  ['"water+of"', "zymurgy"].map((q) => () => search(getLarge, q)),
  5,
);
report("Search, ms to the first matches", first, 300);
report("Search, ms to read everything", all, 3000);

const { cursor, pages } = await pull(getLarge);
const [whole, firstPage, noNews] = await race([
  () => pull(getLarge),
  ...["", cursor].map((from) => async () =>
    (await getLarge(`/api/changes?cursor=${from}`)).json()
  ),
], 3);
console.log(
  `Feed: ${pages} pages in ${formatMs(whole)}, the first in ${
    formatMs(firstPage)
  }, and no news in ${formatMs(noNews)}`,
);

report(
  "Export, extra MB in a server",
  await exportGrowthMb(large, getLarge),
  100,
);
const zip = `${large.folder}/export.zip`;
const cold = await costOf(large.env.KV_PATH!, "export-user", EMAIL, zip);
report("Export, extra MB in a new process", cold.peakMb - cold.startMb, 100);
