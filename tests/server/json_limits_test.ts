import assert from "node:assert/strict";
import { parseInParts, surveyJson } from "@/lib/server/http/json_limits.ts";

async function parse(text) {
  const bytes = new TextEncoder().encode(text);
  let paces = 0;
  const value = await parseInParts(bytes, surveyJson(bytes), async () => {
    await paces++;
  });
  return { value, paces };
}

const points = JSON.stringify(Array(20_000).fill([1, 2]));
const record = `{"text": "é ]}\\" [{", "rhythm": {"samples": ${points}}}`;

Deno.test("a body with many lists is parsed in parts, to the same value", async () => {
  const text = `{"sessions": [${record}, 7, [3], "x", null, ${record}],
    "more": {"__proto__": ${record}, "a": [], "a": {"b": 1}}, "none": null}`;
  assert.deepEqual(await parse(text), { value: JSON.parse(text), paces: 6 });
});

Deno.test("a fault in a part, or between two, is still a fault", async () => {
  const three = [record, record, record];
  for (const rest of [`, {"a": }]}`, " {}]}", `, {"a": 1`, ", [1}]}", "]}]"]) {
    await assert.rejects(parse(`{"sessions": [${three}${rest}`), SyntaxError);
  }
  await assert.rejects(parse(`[[[${three}]]]`), /50,000 lists in one place/);
});
