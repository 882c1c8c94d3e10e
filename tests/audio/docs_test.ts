import assert from "node:assert/strict";
import { testBank } from "./test_bank.ts";

const LIBRARY = import.meta.resolve("@/lib/audio/mod.ts");

Deno.test("the examples in docs/audio.md run, and print what they say", async () => {
  const page = await Deno.readTextFile(
    new URL("../../docs/audio.md", import.meta.url),
  );
  // The one that needs a browser is the path that the cadence takes.
  const examples = [...page.matchAll(/```js\n(.*?)```/gs)].map(([, js]) => js)
    .filter((code) => !code.includes("AudioContext"));
  assert.ok(examples.length >= 5);
  for (const code of examples) {
    const module = `
      export const printed = [];
      const console = { log: (...values) => printed.push(values.join(" ")) };
      const sf2Bytes = Uint8Array.fromBase64("${testBank().toBase64()}");
      ${code.replace("firewriter/audio", LIBRARY)}`;
    const { printed } = await import(
      `data:text/javascript,${encodeURIComponent(module)}`
    );
    const promised = [...code.matchAll(/console\.log.*\/\/ (.*)/g)];
    assert.ok(promised.length > 0, code);
    assert.deepEqual(printed, promised.map(([, line]) => line));
  }
});
