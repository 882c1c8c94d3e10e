import { writeFile } from "../build/files.ts";

/** Bundling copies other people's code, so their licences go with it. */
export function writeLicenses(inputs: string[], path: string): void {
  const folders = new Set(
    inputs.flatMap((input) =>
      /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []
    ),
  );
  const notices = new Set([...folders].map(noticeOf).sort());
  writeFile(path, [...notices].join(`\n\n${"-".repeat(80)}\n\n`) + "\n");
}

function noticeOf(folder: string): string {
  const read = (file: string): string =>
    Deno.readTextFileSync(`${folder}/${file}`).trim();
  const { name, version, license } = JSON.parse(read("package.json"));
  const texts = [...Deno.readDirSync(folder)].map((entry) => entry.name)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file)).map(read);
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}
