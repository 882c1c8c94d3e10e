/**
 * Builds a dictionary of common words and phrases, one to a line, from a folder of
 * text. Builds never run this: stored records need the released dictionary as it is.
 *
 *     deno task dictionary FOLDER NEW_FILE
 */
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { choosePhrases } from "./dictionary/choose.ts";
import { BREAK, gramWeights, sharedPhrases } from "./dictionary/phrases.ts";

/** The farthest back that a deflate match can reach. */
const DICTIONARY_SIZE = 32767;

function readList(name: string, separator: RegExp): string[] {
  const list = readFileSync(
    new URL(`./dictionary/${name}`, import.meta.url),
    "utf8",
  );
  return list.replace(/^#.*/gm, "").split(separator).map((item) => item.trim())
    .filter(Boolean);
}

/** The phrases of a dictionary of at most `size` bytes for prose like `texts`. */
export function trainDictionary(
  texts: string[],
  size = DICTIONARY_SIZE,
): string[] {
  const refusedWords = readList("refused_words.txt", /\s/).join("|").replaceAll(
    "*",
    ".*",
  );
  const flowing = texts.map((text) =>
    text.replace(/\s*\n\s*\n\s*/g, BREAK).replace(/\s+/g, " ")
  );
  const phrases = sharedPhrases(
    flowing,
    new RegExp(`^(${refusedWords})(['’]s)?$`),
  );
  return choosePhrases(
    phrases,
    readList("journal_phrases.txt", /[,\n]/),
    gramWeights(flowing),
    size,
  );
}

function fail(message: string): never {
  console.error(message);
  Deno.exit(1);
}

if (import.meta.main) {
  const [folder, output] = Deno.args;
  if (!output) fail("Usage: deno task dictionary FOLDER NEW_FILE");
  if (existsSync(output)) {
    fail(`${output} exists, and a released dictionary must never change.`);
  }
  const names = existsSync(folder)
    ? readdirSync(folder).filter((name) => name.endsWith(".txt"))
    : [];
  if (names.length < 2) {
    fail(`${folder} must hold at least two .txt files, by different authors.`);
  }
  const phrases = trainDictionary(
    names.sort().map((name) => readFileSync(join(folder, name), "utf8")),
  );
  writeFileSync(output, phrases.join("\n") + "\n");
  console.log(`Wrote ${phrases.length} phrases to ${output}`);
}
