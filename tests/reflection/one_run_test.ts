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
      ["My dog walker died.", "writing about my dog walker"],
      ["It's Alzheimer's.", "what had to be written"],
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
});

Deno.test("what someone else says is not the writer's", () => {
  const lines = [
    "I should leave soon",
    "I keep meaning to pack",
  ];
  const own = whole(read(amid(lines.map((line) => `${line}.`).join(" "))));
  assert.match(own, /Lifted out of the rest: “I should leave soon.” “I keep/);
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
      /Lifted/,
      say("…"),
    );
  }
});

Deno.test("a topic's own word may be the title, and is no finding", () => {
  const { title, paragraphs } = read(
    "The bees leave at first light. A colony of honey bees may hold fifty thousand, and the bees that forage are the oldest. Honey bees dance to give directions. In winter the bees cluster, and honey bees shiver to stay warm. Keepers feed the bees sugar when flowers fail, since hungry bees rob their neighbours.",
  );
  assert.match(title, /bees/);
  assert.match(paragraphs.join(), /^A line to keep: “[^“]*”$/);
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

Deno.test("a text wrapped at a margin, or with Windows line ends, reads the same", () => {
  const wrapped = PIECES.duties.replace(/(.{50,}?) (?=[a-z])/g, "$1\r\n");
  assert.deepEqual(read(wrapped).paragraphs, read(PIECES.duties).paragraphs);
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

Deno.test("putting something off is shown in the writer's words", () => {
  const lines = [
    "I keep telling myself the move is about the job.",
    "I always say soon.",
    "I should ring him today.",
  ];
  assert.deepEqual(read(amid(lines.join(" "))).paragraphs, [
    `Lifted out of the rest: “${lines.join("” “")}”`,
  ]);
});

Deno.test("with nothing to point out, the best line stands alone", () => {
  const line = "I never thought I would miss the noise of the city.";
  assert.deepEqual(read(amid(line)).paragraphs, [`A line to keep: “${line}”`]);
});

Deno.test("a name that is only in a quoted note is not the subject", () => {
  const note =
    "The note said “Thanks to Priya, and love to Priya from us all.”";
  assert.doesNotMatch(read(amid(note)).title, /about priya/);
});

Deno.test("a question quotes a whole clause, and makes sense", () => {
  const line = "i dont know what to do with the boxes in the hall";
  const { question } = reflect(
    typed(`${filler(1)} ${line}. ${filler(2)}`, { pauses: { "i dont": 9000 } }),
  );
  assert.ok(question.includes(`“${line}”`), question);
  assert.doesNotMatch(
    read(amid("I realised I don't know him.")).question,
    /realised/,
  );
});
