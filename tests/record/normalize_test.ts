import assert from "node:assert/strict";
import { callsForCare } from "@/lib/care/mod.ts";
import { normalize } from "@/lib/record/normalize.ts";
import { READERS } from "../bench/growth/hostile.ts";
import { read } from "../transfer/samples.ts";

const FORMS = ["NFC", "NFD", "NFKC", "NFKD"];

Deno.test("ordinary text is normalized as Unicode says", () => {
  const text = `Vie\u0302\u0323t ﬁn ｶﾞ שָׁלוֹם a${"\u0301\u0316".repeat(15)}`;
  for (const form of FORMS) {
    assert.equal(normalize(text, form), text.normalize(form));
  }
});

Deno.test("NFC, which imports' ids rest on, leaves half-width marks alone", () => {
  const text = `ｶ${"\uff9e".repeat(40)}`;
  assert.equal(normalize(text), text);
});

Deno.test("no reader has a long run of accents sorted", async () => {
  const readers = {
    ...READERS,
    "Care": callsForCare,
    "A date": (text) => read({ "a.md": `---\ndate: ${text}\n---\nIt is.` }),
    "A month": (text) => read({ "a.md": `Created: 3 ${text} 2020\n\nIt is.` }),
    "A folder": (text) => read({ [`2020/${text}/${text}.md`]: "It is." }),
  };
  const builtIn = String.prototype.normalize;
  let longest;
  String.prototype.normalize = function (form) {
    const runs = builtIn.call(this, form?.includes("K") ? "NFKD" : "NFD")
      .match(/[^\P{M}\u034f]+/gu) ?? [];
    longest = Math.max(longest, ...runs.map((run) => run.length));
    return builtIn.call(this, form);
  };
  try {
    for (const pair of ["\u0301\u0316", "\u05b0\u05b8", "\u0301\uff9e"]) {
      for (const [name, reader] of Object.entries(readers)) {
        longest = 0;
        await reader(`a${pair.repeat(2000)}z`);
        // A few callers cut a text short instead.
        assert.ok(longest <= 1000, `${name} sorts ${longest} accents.`);
      }
    }
  } finally {
    String.prototype.normalize = builtIn;
  }
});
