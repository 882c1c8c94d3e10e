/** Times the model's worker in Chromium, and the ranking of ten years of records. */
import { readFileSync } from "node:fs";
import { placesOfThoughts } from "@/lib/reflection/text/thoughts.ts";
import { bundleScript } from "../support/bundle_page.ts";
import { openSite } from "../support/desk.ts";
import { MODEL_FOLDER, readSample } from "../support/meaning.ts";

const text = readSample("diary_a").days.flatMap(({ text }) => text.split(" "))
  .slice(0, 750).join(" ");
const sentences = placesOfThoughts(text).map(({ start, end }) =>
  text.slice(start, end)
);

await using site = await openSite({
  app: { env: { MEANING_MODEL: MODEL_FOLDER } },
});
const { page, url } = site.desk;
await page.goto(`${url}/manual`);
await page.evaluate(await bundleScript("tests/bench/meaning_page.ts"));

const session = await site.context.browser().newBrowserCDPSession();
/** The CPU seconds and the resident megabytes of Chromium's pages, with their workers. */
async function usage() {
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const pages = processInfo.filter(({ type }) => type === "renderer");
  const sum = (of) => pages.reduce((total, one) => total + of(one), 0);
  const kilobytes = ({ id }) =>
    +/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))[1];
  return {
    seconds: sum(({ cpuTime }) => cpuTime),
    megabytes: sum(kilobytes) / 1024,
  };
}

async function measure(name, step, argument) {
  const [before, start] = [await usage(), performance.now()];
  await page.evaluate(([step, argument]) => steps[step](argument), [
    step,
    argument,
  ]);
  const [ms, after] = [performance.now() - start, await usage()];
  const cpuMs = (after.seconds - before.seconds) * 1000;
  console.log(
    `| ${name} | ${[ms, cpuMs, after.megabytes].map(Math.round).join(" | ")} |`,
  );
}

console.log(
  "| Work | ms | CPU ms | Page and worker, MB |\n| --- | ---: | ---: | ---: |",
);
await measure("Before the model", "fill", 0);
await measure("Download and start", "start");
for (const turn of ["first", "again"]) {
  await measure(`Read 750 words, ${turn}`, "read", sentences);
}
await measure("Make 3,650 records of that length", "fill", 3650);
for (const turn of ["first", "again"]) {
  await measure(`Search them, ${turn}`, "search", "when I couldn't sleep");
}
