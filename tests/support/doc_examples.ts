import assert from "node:assert/strict";

/**
 * Runs the examples of docs/LIBRARY.md, and returns how many there were. Each
 * `console.log` must print what the comment after it says.
 */
export async function runExamples(
  library,
  { setUp = "", skips = () => false } = {},
) {
  const page = await Deno.readTextFile(
    new URL(`../../docs/${library}.md`, import.meta.url),
  );
  const examples = [...page.matchAll(/```js\n(.*?)```/gs)].map(([, js]) => js)
    .filter((code) => !skips(code));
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
