import assert from "node:assert/strict";
import { testBank } from "../audio/test_bank.ts";

export function codeBlocksIn(page, language) {
  const block = new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs");
  return [...page.matchAll(block)].map(([, code]) => code);
}

/**
 * Runs a library's examples, by default those of docs/LIBRARY.md, and returns how
 * many there were. Each `console.log` must print what the comment after it says.
 */
export async function runExamples(
  library,
  blocks = codeBlocksIn(Deno.readTextFileSync(`docs/${library}.md`), "js"),
) {
  // The one example that needs a browser is the path that the cadence takes.
  const examples = blocks.filter((code) => !code.includes("AudioContext"));
  const setUp = library === "audio"
    ? `const sf2Bytes = Uint8Array.fromBase64("${testBank().toBase64()}");`
    : "";
  for (const code of examples) {
    const module = `
      export const printed = [];
      const console = { log: (...values) => printed.push(values.join(" ")) };
      ${setUp}
      ${
      code.replace(
        `firewriter/${library}`,
        import.meta.resolve(`@/lib/${library}/mod.ts`),
      )
    }`;
    const { printed } = await import(
      `data:text/javascript,${encodeURIComponent(module)}`
    );
    const promised = [...code.matchAll(/console\.log.*\/\/ (.*)/g)];
    assert.ok(promised.length > 0, code);
    assert.deepEqual(printed, promised.map(([, line]) => line));
  }
  return examples.length;
}
