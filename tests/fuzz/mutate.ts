/** Small changes to sound input, at the level of bytes, text and JSON. */
import { Buffer } from "node:buffer";
import type { Dice } from "@/tests/support/dice.ts";
import { JOURNAL } from "../support/journal.ts";

const EDGE_BYTES = [0, 1, 0x7f, 0x80, 0xfe, 0xff];

const EDGE_NUMBERS = [
  [0, 1, 2, 0.5, 5, 15, 60, 100, 480, 14_400, 5e-324, 1e-7],
  [2 ** 31, 2 ** 32, 1e12, 1.7e12, 8.64e15, 2 ** 53, 1e21, Number.MAX_VALUE],
].flat();

/** What means something to one of the parsers, or to JavaScript itself. */
const TOKENS = [
  ..."\"'\\/[]{}()<>,.:;-*&!?#%=+|`~@$^_ \t\n\r\0",
  ..."é字🔥ßİﷺ\u0301\u200d\u202e\u2028\ufeff\ufffd\udc00 \ud800",
  ...`__proto__ constructor toString length null NaN 1e999 -0 99 .. %00 %ff %2F
    </script> $& UTC +05:30 Pacific/Kiritimati 0000-01-01 1600-01-01 2024-02-29
    2199-12-31 9999-12-31 01/02/2024 T23:59:60Z a@example.com`.split(/\s+/),
  "\n---\n",
  "\n------ ENTRY ------\nDate: ",
];

/** Now and then, a repeat is long enough for quadratic work to show as a hang. */
const LONGEST_REPEAT = 200_000;

export function oddNumber(dice: Dice): number {
  return (dice.pick(EDGE_NUMBERS) + dice.pick([0, 0, 0, -1, 1])) *
    dice.pick([1, 1, 1, -1]);
}

export function prose(dice: Dice, longest = JOURNAL.length): string {
  const start = dice.below(JOURNAL.length / 2);
  return JOURNAL.slice(start, start + 1 + dice.below(longest));
}

export function oddText(dice: Dice): string {
  const tokens = () =>
    dice.list(1 + dice.size(4), () => dice.pick(TOKENS)).join("");
  const repeated = (text: string) =>
    text.repeat(
      dice.size((dice.chance(0.1) ? LONGEST_REPEAT : 600) / text.length),
    );
  return dice.either(
    tokens,
    tokens,
    () => prose(dice, 80),
    () => repeated(tokens()),
    () => repeated(prose(dice, 12)),
  );
}

export function oddValue(dice: Dice): unknown {
  return dice.either<unknown>(
    () => oddNumber(dice),
    () => oddText(dice),
    () => dice.pick([null, true, false, "", [], {}, { toString: 1 }]),
    () => dice.list(dice.size(3), () => oddValue(dice)),
    () => ({ [dice.pick(TOKENS)]: oddValue(dice) }),
  );
}

/** Headers lie at the start and trailers at the end, so both are favoured. */
function place(dice: Dice, length: number): number {
  return dice.either(
    () => dice.below(length),
    () => dice.size(length),
    () => Math.max(0, length - 1 - dice.size(length)),
  );
}

export function mutateBytes(dice: Dice, bytes: Uint8Array): Buffer {
  let mutant = Buffer.from(bytes);
  for (let edits = 1 + dice.size(4); edits > 0; edits--) {
    const at = place(dice, mutant.length);
    const splice = (cut: number, put: ArrayLike<number> = []) =>
      Buffer.concat([
        mutant.subarray(0, at),
        Buffer.from(put),
        mutant.subarray(at + cut),
      ]);
    const width = dice.pick([1, 2, 4]);
    mutant = dice.either(
      () => splice(1, [mutant[at] ^ 1 << dice.below(8)]),
      () => splice(1, [mutant[at] + dice.pick([-1, 1])]),
      () => splice(width, Array(width).fill(dice.pick(EDGE_BYTES))),
      () => splice(dice.size(8), dice.bytes(dice.size(8))),
      () => splice(0, mutant.subarray(dice.below(at), at)),
      () => splice(dice.size(2 * mutant.length)),
    );
  }
  return mutant;
}

export function mutateText(dice: Dice, text: string): string {
  for (let edits = 1 + dice.size(4); edits > 0; edits--) {
    const at = place(dice, text.length);
    const [before, after] = [text.slice(0, at), text.slice(at)];
    text = before + dice.either(
      () => oddText(dice) + after.slice(dice.size(8)),
      () => after.replace(/\d+/, String(oddNumber(dice))),
      () => after.replace(/\d/, String(dice.below(10))),
      () => before.slice(-1 - dice.size(40)).repeat(dice.size(100)) + after,
      () => after.slice(dice.size(after.length)),
    );
  }
  return text;
}

/** Changes one place inside a JSON value, and leaves the rest sound. */
export function mutateJson(dice: Dice, value: unknown): unknown {
  if (dice.chance(0.08)) return oddValue(dice);
  if (typeof value === "number") return oddNumber(dice);
  if (typeof value === "string") {
    return dice.chance(0.5) ? oddText(dice) : mutateText(dice, value);
  }
  const members = Object.entries(value ?? {});
  if (members.length === 0) return oddValue(dice);
  const member = dice.pick(members);
  const roll = dice.below(10);
  if (roll === 0) members.splice(members.indexOf(member), 1);
  else if (roll === 1) members.push([oddText(dice), member[1]]);
  else member[1] = mutateJson(dice, member[1]);
  return Array.isArray(value)
    ? members.map(([, item]) => item)
    : Object.fromEntries(members);
}
