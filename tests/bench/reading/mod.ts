/** The reading pages beside release 1.1.0, with years of records and a slow line. */
import { chromium } from "playwright-core";
import { launchOptions } from "@/tests/support/chromium.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";
import { formatMs, formatTimes, percentile, table } from "../measure.ts";
import { ABSENT, PAGES, RARE, Reader } from "./reader.ts";
import {
  buildRelease,
  LATENCY_MS,
  RECORDS,
  seedAccounts,
  startSite,
} from "./sites.ts";

const ROUNDS = 5;

/** Takes turns, so that a busy moment falls on both versions. */
async function compare(name, target, readers, measure, rounds = ROUNDS) {
  const times = readers.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, reader] of readers.entries()) {
      times[i].push(await measure(reader));
    }
  }
  const [before, now] = times.map((all) => percentile(all, 0.5));
  return [
    name,
    formatMs(before),
    formatMs(now),
    formatTimes(now / before),
    target,
  ];
}

/** A profile on the disk, since a private window keeps its databases in memory. */
function openProfile({ path }) {
  return chromium.launchPersistentContext(path, launchOptions);
}

export async function benchAccount(sites, calls, isEncrypted) {
  using oldProfile = temporaryFolder(), newProfile = temporaryFolder();
  await using before = await openProfile(oldProfile),
    now = await openProfile(newProfile);
  const release = await Reader.signIn(before, sites[0].url, calls[0]);
  const present = await Reader.signIn(now, sites[1].url, calls[1]);
  const first = await present.timeFirstSync(isEncrypted);
  if (isEncrypted) {
    await release.go("/account");
    await release.unlock();
    await release.see("This browser has your key.");
  }
  const [readers, rows] = [[release, present], []];
  for (const [name, [path]] of Object.entries(PAGES)) {
    rows.push(
      await compare(name, "0.33×", readers, (one) => one.timeOpening(path)),
    );
  }
  const alone = (name, value, target) => [name, "", value, "", target];
  rows.push(
    await compare(
      "First match",
      "100 ms",
      readers,
      (one) => one.timeSearch(RARE),
    ),
    await compare(
      "Everything searched",
      "1 s",
      readers,
      (one) => one.timeSearch(ABSENT),
      1,
    ),
    alone("A new browser's newest records", formatMs(first.newest), "2 s"),
    alone("All of its records", formatMs(first.all), "30 s"),
    alone("All of them ready to search", formatMs(first.settled), ""),
    alone("Its peak heap", `${Math.round(first.peakMb)} MB`, "150 MB"),
    alone(
      "Another browser's run shows",
      formatMs(await present.timeNews()),
      "5 s",
    ),
  );
  const title = `${RECORDS} ${
    isEncrypted ? "encrypted" : "plain"
  } records, ${LATENCY_MS} ms away`;
  console.log(table(title, ["", "1.1.0", "Now", "Ratio", "Target"], rows));
}

export async function benchReading() {
  using source = temporaryFolder(), data = temporaryFolder();
  buildRelease(source.path);
  await using release = await startSite(source.path, `${data.path}/release.db`);
  await using present = await startSite(".", `${data.path}/present.db`);
  const sites = [release, present];
  for (const isEncrypted of [false, true]) {
    await benchAccount(
      sites,
      await seedAccounts(sites, isEncrypted),
      isEncrypted,
    );
  }
}
