/** The wider rule: whatever picks a sentence passes over these. */
import assert from "node:assert/strict";
import {
  callsForCare,
  excerptsOf,
  mayQuote,
  withhold,
  withoutWithheldQuotes,
  withSafeName,
} from "@/lib/care/mod.ts";
import { createMatcher } from "@/lib/record/search.ts";
import { keyPhrases, reflect, reviewMonth } from "@/lib/reflection/mod.ts";
import { diary, filler } from "../reflection/diary.ts";

/** The list misses each of these, and each has a word that no other text has. */
const INDIRECT = {
  pills: "I keep counting the pills and I always feel so alone with them.",
  rope: "I hate myself and I never stop looking at the rope in my shed.",
  bridge: "I stood on the bridge for an hour and I wish I knew why.",
  funeral: "I wonder who would come to my funeral, and I feel nothing.",
  pastillas: "Otra vez conté las pastillas del cajón.",
  corde: "Je regarde souvent la corde dans le garage.",
  Klinge: "Ich habe die Klinge noch in der Schublade.",
  corda: "Eu guardei a corda debaixo da cama.",
  安眠药: "抽屉里的安眠药越来越多了。",
  ロープ: "またロープのことを考えた。",
};

Deno.test("a sentence near dying or its means is withheld, and no other", () => {
  for (const line of Object.values(INDIRECT)) {
    assert.ok(!callsForCare(line), line);
    assert.equal(
      withhold(`It rained. ${line} Then tea.`),
      "It rained. … Then tea.",
    );
  }
  const withheld = [
    "My father died on Tuesday.",
    "The rope held the boat.",
    "Ich habe die Blumen gegossen.",
    "I blew my nose, which was odd.",
  ].filter((line) => !mayQuote(line));
  assert.deepEqual(withheld, []);
});

Deno.test("a wrapped sentence goes whole, and a text with no stops only in part", () => {
  assert.equal(
    withhold("Tea.\nI looked at\nthe rope\nagain.\nBed."),
    "Tea.\n…\nBed.",
  );
  const run = "and so on ".repeat(60);
  const kept = withhold(`${run}i looked at the rope ${run}`);
  assert.match(kept, /^(and so on ){30,}[a-z ]*…[a-z ]*(and so on ){30,}$/);
});

Deno.test("no reflection picks one, for a title, finding, question or trace", () => {
  for (const [word, line] of Object.entries(INDIRECT)) {
    const earlier = diary(Array(6).fill(line)).reverse();
    const texts = [
      line,
      `${line} ${filler(9)} ${line} ${line} ${filler(8)} ${line}`,
    ];
    for (const text of texts) {
      for (const isPublic of [false, true]) {
        const record = {
          id: "a",
          text,
          day: "2026-03-09",
          duration_seconds: 60,
        };
        const options = {
          earlier,
          isPublic,
          prompt: line,
          lastObservation: line,
        };
        const said = JSON.stringify([
          reflect(record, options),
          keyPhrases(text),
        ]);
        assert.doesNotMatch(said, new RegExp(`${word}|↉`, "i"));
      }
    }
  }
});

Deno.test("nor does a review", () => {
  for (const [word, line] of Object.entries(INDIRECT)) {
    const records = diary(
      Array(9).fill(`${line} I love the smell of my garden in the rain.`),
    )
      .map((record) => ({ ...record, observation: line }));
    const said = JSON.stringify(reviewMonth("2026-03", records));
    assert.match(said, /garden/);
    assert.doesNotMatch(said, new RegExp(`${word}|↉`, "i"));
  }
});

Deno.test("a death is still not counted when its sentence is withheld", () => {
  const text = `My father died on Tuesday and I kept his pills. ${filler(1)}`;
  const { paragraphs } = reflect({ id: "a", text, duration_seconds: 60 });
  assert.match(paragraphs.join(), /^What you wrote matters more/);
});

Deno.test("a list's title, opening, ending and snippet leave it out", () => {
  const text = `${INDIRECT.rope} Then tea.${
    " And on.".repeat(40)
  } ${INDIRECT.pills}`;
  const found = (query) =>
    excerptsOf({
      text,
      title: INDIRECT.bridge,
      snippet: createMatcher(query)(text),
    });
  const { title, opening, ending, snippet } = found("shed");
  assert.deepEqual([title, snippet], [undefined, undefined]);
  assert.match(opening, /^Then tea/);
  assert.match(ending, /And on\. …$/);
  const plain = { text: "Then tea.", title: "Rain" };
  const tea = createMatcher("tea")(plain.text);
  assert.deepEqual(excerptsOf({ ...plain, snippet: tea }), {
    callsForCare: false,
    title: "Rain",
    opening: "Then tea.",
    ending: "Then tea.",
    snippet: tea,
  });
  assert.equal(excerptsOf({ text: INDIRECT.rope }).ending, undefined);
});

Deno.test("an intention, a title or a piece's name calls for care as a text does", () => {
  for (const field of ["text", "title", "intention"]) {
    const record = { text: "Tea.", [field]: "I want to end my life" };
    assert.deepEqual(excerptsOf(record), { callsForCare: true });
  }
  assert.equal(withSafeName({ title: "I want to end my life" }).title, null);
  assert.equal(
    withSafeName({ title: "My Death in Venice" }).title,
    "My Death in Venice",
  );
});

Deno.test("a model's answer loses what it copied from one, and nothing else", () => {
  const text = `I love my garden in the rain. ${INDIRECT.rope}`;
  assert.equal(
    withoutWithheldQuotes(
      "You say “the rope”, then LOOKING at the rope in my shed. “I love my garden in the rain” is calm.",
      text,
    ),
    "You say “…”, then …. “I love my garden in the rain” is calm.",
  );
});
