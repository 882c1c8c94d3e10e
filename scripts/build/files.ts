import { existsSync } from "node:fs";
import { dirname } from "node:path";

/** Every file under a folder, as sorted paths inside it with `/` between. */
export function listFiles(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return [...Deno.readDirSync(folder)]
    .filter(({ name }) => !name.startsWith(".") && name !== "__pycache__")
    .flatMap(({ name, isDirectory }) =>
      isDirectory
        ? listFiles(`${folder}/${name}`).map((path) => `${name}/${path}`)
        : [name]
    )
    .sort();
}

/** When a file or anything in a folder last changed; 0 if it is missing. */
export function lastChanged(path: string): number {
  if (!existsSync(path)) return 0;
  const { mtime, isDirectory } = Deno.statSync(path);
  const children = isDirectory ? [...Deno.readDirSync(path)] : [];
  return Math.max(
    mtime?.getTime() ?? 0,
    ...children.map(({ name }) => lastChanged(`${path}/${name}`)),
  );
}

export function writeFile(path: string, content: string | Uint8Array): void {
  Deno.mkdirSync(dirname(path), { recursive: true });
  if (typeof content === "string") Deno.writeTextFileSync(path, content);
  else Deno.writeFileSync(path, content);
}
