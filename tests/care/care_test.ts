import assert from "node:assert/strict";
import { callsForCare, mayQuote } from "@/lib/care/mod.ts";
import * as later from "./later_sentences.ts";
import * as plain from "./plain_sentences.ts";
import { CALL_FOR_CARE, EVERYDAY } from "./sentences.ts";

Deno.test("a writer who speaks of ending their life or hurting themselves is noticed", () => {
  const missed = [...CALL_FOR_CARE, ...plain.CALL_FOR_CARE].filter((line) =>
    ![line, line.toUpperCase(), line.normalize("NFD"), `Rain.\n${line}\n\nSo.`]
      .every(callsForCare)
  );
  assert.deepEqual(missed, []);
});

Deno.test("idioms, grief and accidents are not", () => {
  assert.deepEqual(EVERYDAY.filter(callsForCare), []);
  assert.ok(!callsForCare("I hurt my leg and could feel it swelling."));
});

Deno.test("a line break may end a sentence, or fall inside one", () => {
  for (
    const text of [
      "i want to\ndie",
      "i dont want to live\nthe days are all the same",
      "i want to die\nwhen does it stop",
    ]
  ) assert.ok(callsForCare(text), text);
  assert.ok(!callsForCare("i dont\nwant to die"));
});

Deno.test("letters typed too often or too seldom change nothing", () => {
  for (
    const text of ["i wannna diiiie", "i wana kil myself too", "qero morer"]
  ) {
    assert.ok(callsForCare(text), text);
  }
  assert.ok(!callsForCare("I keep thinking of myself"));
});

Deno.test("a phrase is found though its own word has a double letter", () => {
  const missed = [
    "I started cutting again.",
    "I keep cutting my arms.",
    "Cutting my thighs again",
    "Noone would miss me if I died.",
  ].filter((text) => !callsForCare(text));
  assert.deepEqual(missed, []);
  assert.ok(!callsForCare("I started cutting again at the second hedge."));
});

Deno.test("a time, a means or a reason does not turn care off", () => {
  const missed = [
    "I want to end my life as soon as possible.",
    "I want to kill myself to make it stop.",
    "I am going to kill myself at midnight.",
    "I want to end it all with pills.",
    "I'm going to end it tonight.",
    "I want to overdose on sleeping pills.",
    "I want to die when I think about it.",
    "I want to end my fucking life.",
    "I want my life to end.",
    "I see no reason to go on living where nobody wants me.",
    "No quiero vivir desde que se fue.",
    "I am planning to be dead by the weekend.",
    "My third suicide attempt was in May.",
    "I scratch myself until it shows.",
  ].filter((text) => !callsForCare(text));
  assert.deepEqual(missed, []);
  assert.ok(!callsForCare("I'm taking my life day by day."));
});

Deno.test("an idiom or a denial excuses only its own words", () => {
  const missed = [
    "I killed myself laughing and now I want to die.",
    "I don't want to die but I am going to kill myself.",
    "I want to die. Laughing is beyond me.",
    "i want to die\nold friends never call",
    "No, quiero morir.",
    "I have never wanted to die more.",
    "I can't promise I won't kill myself.",
    "I keep thinking about killing myself at work.",
    "thinking of kms",
    "Warum kann ich nicht einfach sterben?",
    "特别想死",
  ].filter((text) => !callsForCare(text));
  assert.deepEqual(missed, []);
});

Deno.test("slang and disguised spellings count, and look-alikes do not", () => {
  const missed = [
    "gonna kms",
    "i want to unalive myself",
    "i want to k*ll myslef",
    "thinking about su1c1de",
    "I want to f***ing die",
    "I want to... die",
    "I tried to OD",
  ].filter((text) => !callsForCare(text));
  assert.deepEqual(missed, []);
  const alike = ["Thinking about odd things.", "I have a nose for it."];
  assert.deepEqual(alike.filter(callsForCare), []);
});

Deno.test("the list errs on one line in twenty at most, and none that it misses is quoted", () => {
  const missed = later.CALL_FOR_CARE.filter((line) => !callsForCare(line));
  assert.deepEqual(missed.filter(mayQuote), []);
  assert.ok(missed.length <= later.CALL_FOR_CARE.length / 20, `${missed}`);
  for (const { EVERYDAY } of [later, plain]) {
    const wrong = EVERYDAY.filter(callsForCare);
    assert.ok(wrong.length <= EVERYDAY.length / 20, `${wrong}`);
  }
});

Deno.test("a long text of near misses is read to its end", () => {
  for (const unit of ["i just want to ", "hurt myself a ", " ", "想", "a"]) {
    const text = unit.repeat(50_000 / unit.length);
    assert.equal(callsForCare(text), false, unit);
    assert.equal(callsForCare(`${text}. I want to die`), true, unit);
  }
});
