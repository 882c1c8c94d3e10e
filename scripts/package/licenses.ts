import { writeFile } from "../build/files.ts";

/** These reach the package inside the browser's files, which are built apart. */
const IN_BUILT_FILES = [
  "@fontsource-variable/literata",
  "@preact/signals",
  "idb-keyval",
];

/** Bundling copies other people's code, so their licences go with it. */
export function writeLicenses(inputs: string[], path: string): void {
  const folders = new Set([
    ...inputs.flatMap((input) =>
      /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []
    ),
    ...IN_BUILT_FILES.map((name) => `node_modules/${name}`),
  ]);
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
