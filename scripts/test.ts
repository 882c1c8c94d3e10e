/** Runs every check and every test. The last line is `N passed, N failed`. */
import { findChromium } from "./find_chromium.ts";
import { listFiles } from "./build/files.ts";

const SOURCE_FOLDERS = ["routes", "islands", "lib", "scripts"];
const NO_CHROMIUM = "No Chromium was found, so the browser tests are skipped." +
  " Install Chromium or Chrome (on Debian: apt-get install chromium)," +
  " or set CHROME_BIN to its path.";

async function deno(...args: string[]): Promise<boolean> {
  const command = new Deno.Command(Deno.execPath(), { args });
  return (await command.spawn().status).success;
}

async function ensureChromium(): Promise<boolean> {
  if (findChromium()) return true;
  const installer = "node_modules/playwright-core/cli.js";
  await deno("run", "-A", installer, "install", "--no-shell", "chromium");
  return findChromium() !== undefined;
}

function sourceFiles(): string[] {
  const files = SOURCE_FOLDERS.flatMap((folder) =>
    listFiles(folder).map((file) => `${folder}/${file}`)
  );
  return ["main.ts", ...files.filter((file) => /\.tsx?$/.test(file))];
}

async function runTests(): Promise<Record<string, number>> {
  const report = await Deno.makeTempFile({ suffix: ".xml" });
  const flags = ["-A", "--no-check", "--parallel", `--junit-path=${report}`];
  const isOk = await deno("test", ...flags, "tests");
  const xml = await Deno.readTextFile(report);
  await Deno.remove(report);
  const count = (tag: RegExp): number => xml.match(tag)?.length ?? 0;
  const failed = count(/<(failure|error)\b/g);
  const skipped = count(/<skipped\b/g);
  const passed = count(/<testcase\b/g) - failed - skipped;
  // A file that does not even load fails the run without failing a test.
  return { passed, failed: isOk ? failed : Math.max(1, failed), skipped };
}

const hasChromium = await ensureChromium();
const checks = {
  "deno fmt": await deno("fmt", "--check"),
  "deno lint": await deno("lint"),
  "deno check": await deno("check", "--quiet", ...sourceFiles()),
  "finding Chromium": hasChromium || !Deno.env.get("CI"),
};
const tests = await runTests();

if (!hasChromium) console.log(NO_CHROMIUM);
const failedChecks = Object.entries(checks).filter(([, isOk]) => !isOk);
for (const [name] of failedChecks) console.log(`Failed: ${name}`);
const failed = tests.failed + failedChecks.length;
const skipped = tests.skipped ? `, ${tests.skipped} skipped` : "";
console.log(`${tests.passed} passed, ${failed} failed${skipped}`);
Deno.exit(failed ? 1 : 0);
