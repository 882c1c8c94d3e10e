/** What a reflection must get right, and leave unsaid, about a single run. */
import assert from "node:assert/strict";
import { reflect } from "@/lib/reflection/mod.ts";
import { filler } from "./diary.ts";
import { PIECES, typed } from "./pieces.ts";

const read = (text, options) =>
  reflect({ id: "a", text, duration_seconds: 240 }, options);
const whole = ({ title, paragraphs, question }) =>
  [title, ...paragraphs, question].join("\n");
const amid = (lines) => `${filler(1)} ${filler(2)} ${filler(3)} ${lines}`;
const TAP =
  "The tap was dripping when I got in. I put a cup under the tap and sat on the stairs with my coat on. There are forms to fill in and people to ring and I cannot find a pen. I listened to the tap until it got dark.";

Deno.test("a death or a blow is the subject, and nothing beside it is counted", () => {
  for (
    const [line, title] of [
      ["My dad died on Tuesday.", "writing about my dad"],
      [
        "my best friend passed away last night.",
        "writing about my best friend",
      ],
      ["My baby brother died on Tuesday.", "writing about my baby brother"],
      ["My ex wife passed away.", "writing about my ex wife"],
      ["My sister Anna died.", "writing about my sister"],
      ["We buried my dog, Dad and I.", "writing about my dog"],
      ["Mum is dying.", "writing about mum"],
      ["Anna died yesterday.", "writing about anna"],
      ["Today was my sister’s funeral.", "writing about my sister"],
      ["I lost my job today.", "what had to be written"],
    ]
  ) {
    const reflection = reflect(
      typed(`${line} ${TAP}`, { pauses: { "I listened": 9000 } }),
    );
    assert.equal(reflection.title, title);
    assert.equal(reflection.paragraphs.length, 1);
    assert.ok(reflection.paragraphs[0].includes(line));
    assert.doesNotMatch(whole(reflection), /\btap\b|pause/);
  }
});

Deno.test("a death that is feared, said by another or only a phone's is none", () => {
  for (
    const line of [
      "My phone died on Tuesday.",
      "Battery died yesterday.",
      "My dad nearly died laughing.",
      "My sister is dying to see it.",
      "What if my dad died?",
      "I dreamt my mother died.",
      "“My dad died,” she said.",
      "My dad's car died.",
    ]
  ) assert.doesNotMatch(whole(read(`${line} ${TAP}`)), /matters more/, line);
});

Deno.test("a refrain gives the title, ahead of any noun", () => {
  const { title, paragraphs } = read(
    "I should have called. The boiler went on Sunday and the man came about the boiler at nine. I should have called before he left. The man had a cold and the boiler has a crack. I should have called on her birthday, at least. I made the man some tea and watched him not drink it. I should have called.",
  );
  assert.equal(title, "i should have called");
  assert.match(paragraphs[0], /“I should have called”.* four times/);
  assert.doesNotMatch(paragraphs.join(), /obligation/);
});

Deno.test("what someone else says is not the writer's", () => {
  const lines = [
    "I should leave",
    "I must pack",
    "I need to sleep",
    "I am afraid",
    "I am happy",
  ];
  const own = whole(read(amid(lines.map((line) => `${line}.`).join(" "))));
  assert.match(own, /obligation come three times/);
  assert.match(own, /both “afraid” and “happy”/);
  for (
    const say of [
      (line) => `“${line},” she said.`,
      (line) => `She said, "${line}."`,
      (line) => `'${line}, I can't stay,' Tom began.`,
      (line) => `‘Well. ${line}.’`,
      (line) => `She said ${line}.`,
      (line) => `He said, ${line}.`,
    ]
  ) {
    assert.doesNotMatch(
      whole(read(amid(lines.map(say).join(" ")))),
      /obligation|yourself/,
      say("…"),
    );
  }
});

Deno.test("a feeling that is denied, supposed or asked about is not claimed", () => {
  assert.match(
    whole(read(amid("I am happy. I am so angry."))),
    /both “happy” and “angry”/,
  );
  for (
    const line of [
      "I am not angry.",
      "I was never angry.",
      "I don't think I am angry.",
      "If I am angry it will pass.",
      "Why would I say I am angry?",
      "I'm afraid the shop is shut.",
    ]
  ) {
    assert.doesNotMatch(
      read(amid(`I am happy. ${line}`)).paragraphs.join(),
      /“(angry|afraid)”/,
      line,
    );
  }
});

Deno.test("a relative is one person, however they are named", () => {
  assert.match(
    whole(read(amid("I passed my mother on the bridge."))),
    /“my mother” only once/,
  );
  for (
    const more of [
      "My mother's coat, my mother's hat and my mother’s bag were there.",
      "Mum waved.",
    ]
  ) {
    assert.doesNotMatch(
      whole(read(`I passed my mother on the bridge. ${amid(more)}`)),
      /only once/,
    );
  }
});

Deno.test("a topic's own word may be the title, and is no finding", () => {
  const { title, paragraphs } = read(
    "The bees leave at first light. A colony of honey bees may hold fifty thousand, and the bees that forage are the oldest. Honey bees dance to give directions. In winter the bees cluster, and honey bees shiver to stay warm. Keepers feed the bees sugar when flowers fail, since hungry bees rob their neighbours.",
  );
  assert.match(title, /bees/);
  assert.doesNotMatch(paragraphs.join(), /bees/);
});

Deno.test("a word said over and over is not quoted as if it had changed", () => {
  for (
    const cry of [
      "no, no, no, no.",
      "no no no no no no no no.",
      "Stop it now, stop it now, stop it now.",
    ]
  ) {
    assert.doesNotMatch(
      read(`${filler(1)} ${cry}`).paragraphs.join(),
      /first time it is/,
    );
  }
});

Deno.test("a title in any language is made of the text's own words", () => {
  for (
    const text of [
      PIECES.spanish.replaceAll("La casa de la abuela", "Todo"),
      PIECES.chinese,
      "Ce matin le marché était presque vide. J'ai acheté des poires et je suis rentrée par le canal.",
      "Heute war der Garten voller Schnee. Niemand kam, und ich habe lange am Fenster gestanden.",
      "朝、駅まで歩いた。桜はまだ咲いていない。会社の近くでコーヒーを買って、公園で手紙を読んだ。",
      "Сегодня шёл дождь весь вечер. Мы пили чай на кухне.",
    ]
  ) {
    const words = read(text).title.split(" ");
    assert.ok(words.length >= 3 && words.length <= 5);
    for (const word of words) {
      assert.ok(text.toLowerCase().includes(word), word);
    }
  }
});

Deno.test("different runs with the same pause end on different questions", () => {
  const questions = Object.values(PIECES).map((text) =>
    reflect(typed(text, { pauses: { [text.slice(99, 120)]: 9000 } })).question
      .replace(/“.*?”/g, "")
  );
  assert.ok(
    new Set(questions).size >= questions.length - 2,
    questions.join("\n"),
  );
});

Deno.test("a change of tense takes more than a few verbs in a long run", () => {
  const plain = (n) =>
    Array.from(
      { length: n },
      (_, i) => filler(i).replaceAll("It was", "At the"),
    ).join(" ");
  const [past, present] = ["It was late. ", "It is late. "];
  assert.doesNotMatch(
    whole(read(past.repeat(6) + plain(45) + present.repeat(5))),
    /tense/,
  );
  assert.match(
    whole(read(past.repeat(12) + plain(1) + " " + present.repeat(12))),
    /past tense and finish in the present/,
  );
});

Deno.test("a text wrapped at a margin, or with Windows line ends, reads the same", () => {
  const wrapped = PIECES.duties.replace(/(.{50,}?) (?=[a-z])/g, "$1\r\n");
  assert.deepEqual(read(wrapped).paragraphs, read(PIECES.duties).paragraphs);
});

Deno.test("comparisons and a favourite word are set side by side", () => {
  const text = whole(read(amid(
    "The kettle sang like a trapped wasp. I would like a bath. Snow lay like an unmade bed. A strange light, a strange smell, one strange dog, such strange weather.",
  )));
  assert.match(text, /: “like a trapped wasp” and “like an unmade bed”\./);
  assert.match(
    text,
    /“strange”.* four times, as in “strange light”, “strange smell”/,
  );
});

Deno.test("a text that calls for care gets nothing, unless its writer asks", () => {
  const text = `${PIECES.garage} I want to die.`;
  const { care, title, paragraphs, question, ...rest } = read(text, {
    prompt: "the garage",
  });
  assert.deepEqual([care, title, paragraphs, question], [true, "", [], ""]);
  assert.doesNotMatch(JSON.stringify(rest), /garage|die/);
  const asked = read(text, { ignoreCare: true });
  assert.deepEqual([asked.care, asked.title], [
    true,
    read(PIECES.garage).title,
  ]);
  assert.equal(read(PIECES.garage).care, false);
});
