/** Runs every check and every test. The last line is `N passed, N failed`. */
import { listFiles } from "./build/files.ts";

const SOURCE_FOLDERS = ["routes", "islands", "lib", "scripts"];

interface Tally {
  passed: number;
  failed: number;
  skipped: string[];
}

async function deno(...args: string[]): Promise<boolean> {
  const command = new Deno.Command(Deno.execPath(), { args });
  return (await command.spawn().status).success;
}

function sourceFiles(): string[] {
  const files = SOURCE_FOLDERS.flatMap((folder) =>
    listFiles(folder).map((file) => `${folder}/${file}`)
  );
  return ["main.ts", ...files.filter((file) => /\.tsx?$/.test(file))];
}

async function runTests(): Promise<Tally> {
  const report = await Deno.makeTempFile({ suffix: ".xml" });
  const flags = ["-A", "--no-check", "--parallel", `--junit-path=${report}`];
  const isOk = await deno("test", ...flags, "tests");
  const xml = await Deno.readTextFile(report);
  await Deno.remove(report);
  const count = (tag: RegExp): number => xml.match(tag)?.length ?? 0;
  const failed = count(/<(failure|error)\b/g);
  const skipped = [
    ...xml.matchAll(/<testcase name="([^"]*)"[^>]*>\s*<skipped/g),
  ].map(([, name]) => name);
  const passed = count(/<testcase\b/g) - failed - skipped.length;
  // A file that does not even load fails the run without failing a test.
  return { passed, failed: isOk ? failed : Math.max(1, failed), skipped };
}

const checks = {
  "deno fmt": await deno("fmt", "--check"),
  "deno lint": await deno("lint"),
  "deno check": await deno("check", "--quiet", ...sourceFiles()),
};
const tests = await runTests();

for (const name of tests.skipped) console.log(`Skipped: ${name}`);
const failedChecks = Object.entries({
  ...checks,
  "CI allows no skipped test": !(Deno.env.get("CI") && tests.skipped.length),
}).filter(([, isOk]) => !isOk);
for (const [name] of failedChecks) console.log(`Failed: ${name}`);
const failed = tests.failed + failedChecks.length;
const skipped = tests.skipped.length ? `, ${tests.skipped.length} skipped` : "";
console.log(`${tests.passed} passed, ${failed} failed${skipped}`);
Deno.exit(failed ? 1 : 0);
