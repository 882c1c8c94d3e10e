import assert from "node:assert/strict";
import { publicNames } from "./names.ts";
import { releases } from "./releases.ts";

for (const { version, json } of releases()) {
  Deno.test(`no public name of ${version} has disappeared`, async () => {
    const names = await publicNames();
    assert.deepEqual(json("names.json").filter((n) => !names.includes(n)), []);
  });
}
