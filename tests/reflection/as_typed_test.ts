/** Diaries as people type them: in lower case, tersely, and in any language. */
import assert from "node:assert/strict";
import { reflect, reviewMonth } from "@/lib/reflection/mod.ts";
import { diary, filler } from "./diary.ts";

const read = (text, options) =>
  reflect({ id: "a", text, duration_seconds: 240 }, options);
const said = (text) => read(text).paragraphs.join("\n");
const amid = (lines) => `${filler(1)} ${filler(2)} ${filler(3)} ${lines}`;
const lowerCase = (lines) =>
  diary(lines).map((one) => ({ ...one, text: one.text.toLowerCase() }));
const saidLast = (records) =>
  reflect(records.at(-1), { earlier: records.slice(0, -1).reverse() })
    .paragraphs.join("\n");

Deno.test("a name in lower case is followed, and a thing that acts is no name", () => {
  const days = (who) =>
    lowerCase([
      `coffee with ${who}.`,
      `${who} sent a photo.`,
      `thought about ${who} a lot.`,
    ]);
  assert.match(saidLast(days("nadia")), /“nadia” is in all three records/);
  assert.equal(
    reviewMonth("2026-03", days("nadia")).subjects[0].label,
    "nadia",
  );
  assert.doesNotMatch(saidLast(days("work")), /“work”/);
});

Deno.test("an intention needs no “I”, and may change its verb", () => {
  assert.match(
    saidLast(lowerCase([
      "i need to call the dentist.",
      "gotta call the dentist tomorrow.",
      "should we call the dentist.",
      "i have to ring the dentist.",
    ])),
    /in two earlier records, going back to 1 March/,
  );
});

Deno.test("speech and denial need no quotation marks or apostrophes", () => {
  const withJoy = (line) => said(amid(`I am happy. ${line}`));
  for (
    const line of [
      "im so lonely.",
      "she said no, im so lonely.",
      "she said hi but im so lonely.",
    ]
  ) {
    assert.match(withJoy(`So. ${line}`), /both “happy” and “lonely”/, line);
  }
  for (
    const line of [
      "she was like ugh, im so lonely.",
      "Dee said it was late, I am lonely.",
      "I am lonely, she said.",
      "I am lonely, said Dee.",
      "it doesnt mean im lonely.",
    ]
  ) assert.doesNotMatch(withJoy(`So. ${line}`), /“lonely”/, line);
});

Deno.test("a loss is the subject in other words and other languages", () => {
  const TAP = "The tap drips, and I sit by the tap and listen to the tap.";
  for (
    const text of [
      `It is three weeks since we lost Grandpa. ${TAP}`,
      `we had to put biscuit down yesterday. ${TAP}`,
      `anna died yesterday. ${TAP.toLowerCase()}`,
      "Mi padre murió el martes. El grifo de la cocina gotea.",
      "Ma grand-mère est morte hier. Le robinet goutte.",
      "Meine Oma ist gestern gestorben. Der Hahn tropft.",
      "奶奶昨天去世了。水龙头一直在滴水。",
      "父が昨日亡くなった。蛇口から水が落ちている。",
    ]
  ) assert.match(said(text), /matters more/, text);
  for (
    const text of [
      `We lost Dad in the supermarket. ${TAP}`,
      `we had to put it down. ${TAP}`,
      `Since the father’s death he runs the farm. ${TAP}`,
      `I went to Ann's mother's funeral. ${TAP}`,
      `It was her old dad's funeral. ${TAP}`,
      `laptop died yesterday. ${TAP.toLowerCase()}`,
      "Mi padre se murió de risa con la película.",
      "Ma mère est morte de rire devant le film.",
    ]
  ) assert.doesNotMatch(said(text), /matters more/, text);
});

Deno.test("a list is English, and a Spanish refrain of small words is heard", () => {
  const list = read(
    "call the bank\nBuy milk, eggs, bin bags\nRenew passport\nFix bike light\nReturn the jumper",
  );
  assert.equal(list.measurements.is_english, true);
  assert.equal(
    read(
      "Dzisiaj poszłam do sklepu i kupiłam chleb, a potem długo siedziałam przy oknie.",
    ).measurements.is_english,
    false,
  );
  assert.equal(
    read(
      "Hoy fui al mercado con mi abuela y compramos naranjas para toda la semana. No sé cómo decirle que me voy en junio. No sé cómo decirle que ya firmé. Ella eligió las naranjas una por una, muy despacio. No sé cómo decirle nada.",
    ).title,
    "no sé cómo decirle",
  );
});

Deno.test("what is kept doing, cannot be done or went unsaid is set apart", () => {
  for (
    const [lines, expected] of [
      [
        "I keep checking the post. So. I keep losing my keys.",
        /catch yourself .*checking the post.*losing my keys/,
      ],
      [
        "I cant sleep here. So. I cannot finish the book.",
        /cannot do: .*sleep here.*finish the book/,
      ],
      ["I haven't told anybody about the hat.", /left unsaid: “I haven't told/],
      [
        "I just sat there. I just let him talk. I just want a week off.",
        /set out with “I just” three times/,
      ],
      [
        "One does not ask. Then one feels small, and one knows why.",
        /“one” where you might have written “I”/,
      ],
    ]
  ) assert.match(said(`${lines} ${filler(1)}`), expected);
});

Deno.test("a coincidence of words is no finding", () => {
  assert.doesNotMatch(
    said(amid("I asked about Ann, to be my wife.")),
    /only once/,
  );
  const framed = (last) =>
    said(`Flowers stood on the tables. ${amid(`I sat at ${last}.`)}`);
  assert.match(framed("the tables"), /end where you began/);
  assert.doesNotMatch(framed("a table"), /end where you began/);
});

Deno.test("no one has gone whose other name is still there", () => {
  const days = (last) =>
    diary([
      "I met Otto Fuchs.",
      ...Array(4).fill("I rode with Fuchs."),
      "",
      "",
      "",
      "",
      "",
      last,
    ]);
  assert.match(saidLast(days("")), /“Fuchs” was in all five/);
  assert.doesNotMatch(saidLast(days("I rode with Otto.")), /Fuchs/);
});

Deno.test("a review gives the day on which a name came most", () => {
  const lines = Array(4).fill("I swam with Ben.");
  lines[2] = lines[2].repeat(5).replaceAll(".", ". ");
  assert.equal(
    reviewMonth("2026-03", diary(lines)).subjects[0].remark,
    "on four days, and most of all on 3 March: five times",
  );
});

Deno.test("an agent's subject needs no article", () => {
  const { paragraphs, question } = read(
    `Memory is odd. ${filler(1)} I doubt memory.`,
    { isPublic: true },
  );
  assert.match(paragraphs[0], /this run is about “memory”/);
  assert.equal(question, "What have you not yet said about “memory”?");
});

const WISHES = [
  "a garden",
  "a slower train",
  "more patience",
  "a dog",
  "a piano",
  "an older bicycle",
  "thicker socks",
]
  .map((what) => `I wish for ${what}.`);

Deno.test("lines of one kind from three records are read in order, never twice running", () => {
  const texts = WISHES.map((_, i) => saidLast(diary(WISHES.slice(0, i + 1))));
  assert.ok(texts[2].includes(
    `since 1 March, you make a wish. In order: “${
      WISHES.slice(0, 3).join("” “")
    }”`,
  ));
  assert.deepEqual(
    texts.flatMap((text, i) => /make a wish/.test(text) ? [i] : []),
    [2, 6],
  );
  assert.match(
    saidLast(diary([WISHES[0], "", "", WISHES[1]])),
    /You make a wish here, as you did on 1 March/,
  );
  for (const i of [0, 1]) {
    const records = diary(WISHES.slice(0, 3));
    records[i].text += " I want to die.";
    assert.doesNotMatch(saidLast(records), /make a wish/);
  }
});

Deno.test("a review says who comes together, what has grown and what was kept saying", () => {
  const records = diary(
    Array.from({ length: 24 }, (_, i) => {
      const [isMarch, noun] = [i >= 12, ["sky", "soup", "nap", "hill"][i % 4]];
      return [
        isMarch || i % 6 === 0 ? "I swam with Ben." : "",
        i % 2 ? "I saw Ann and Tom." : "",
        isMarch && i % 4 === 0
          ? "I must renew my passport. I am so tired."
          : "",
        isMarch ? `Such glorious ${noun}.` : "",
        "You see, Kitty, that was all.",
      ].join(" ");
    }),
    "2026-02-17",
  );
  const { subjects, habits } = reviewMonth("2026-03", records);
  const topics = (list) =>
    list.map(({ label, remark }) => `${label}, ${remark}`);
  assert.deepEqual(topics(subjects).slice(0, 2), [
    "Ben, on twelve days, against two in the month before",
    "Ann, on six days, and on six of them in one sentence with Tom",
  ]);
  assert.doesNotMatch(topics(subjects).join(), /Kitty/);
  assert.deepEqual(topics(habits), [
    "“I must renew my passport”, something that you set yourself on three days",
    "“tired”, said of yourself on three days",
    "“glorious”, on twelve days, as in “glorious sky”, “glorious soup” and “glorious nap”",
  ]);
});
