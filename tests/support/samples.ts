/** Seeded inputs for tests and benchmarks. */

/** Xorshift32. Measured sizes depend on it, so it shares no code with the product. */
export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export function randomBytes(length: number, seed = 1): Uint8Array {
  const random = seededRandom(seed);
  return Uint8Array.from({ length }, () => random() * 256);
}

const COMMON_WORDS = `the I and to of a was it in that my she he had with for
  not at but on her as we you so is be his all they were have me there when one
  out from this up what would if an no like could about them then down been into
  over time said little went came day know thought back never again morning
  house long before after still through room night something door water letter`
  .split(/\s+/);

const ONSETS = "b c d f g h l m n p r s t w br ch cl gr pl sh st th tr".split(
  " ",
);
const RHYMES = "a e i o an ar at ea en er est ight in ing ol on or ow un".split(
  " ",
);
const ENDINGS = ["", "", "", "", "s", "ed", "ly", "ness"];
const VOCABULARY_SIZE = 6000;

/** Made-up prose whose words follow Zipf's law, so it compresses about as English does. */
export function generatedProse(length: number, seed = 1): string {
  const random = seededRandom(seed);
  const pick = (list: string[]) => list[Math.floor(random() * list.length)];
  const words = [...COMMON_WORDS];
  while (words.length < VOCABULARY_SIZE) {
    const second = random() < 0.7 ? pick(ONSETS) + pick(RHYMES) : "";
    words.push(pick(ONSETS) + pick(RHYMES) + second + pick(ENDINGS));
  }
  const word = () => words[Math.floor(VOCABULARY_SIZE ** random() ** 1.15) - 1];
  let text = "";
  while (text.length < length) {
    let sentence = word();
    for (let count = 4 + random() * 22; count > 0; count--) {
      sentence += (random() < 0.07 ? ", " : " ") + word();
    }
    text += sentence[0].toUpperCase() + sentence.slice(1) +
      (random() < 0.2 ? ".\n\n" : ". ");
  }
  return text.slice(0, length);
}

/** What an editor might log as `prose` is typed: about `length` bytes of JSON. */
export function editLog(prose: string, length: number, seed = 1): object[] {
  const random = seededRandom(seed);
  const words = prose.split(/\s+/);
  const events = [];
  let time = 1_790_000_000_000;
  let offset = 0;
  for (let size = 0, id = 0; size < length; id++) {
    time += 80 + Math.floor(random() ** 3 * 2500);
    const text = `${words[id % words.length]} `;
    const erased = random() < 0.12 ? 1 + Math.floor(random() * 9) : 0;
    const event = erased
      ? { id, type: "delete", time, offset, length: erased }
      : { id, type: "insert", time, offset, text };
    offset = Math.max(0, offset + (erased ? -erased : text.length));
    events.push(event);
    size += JSON.stringify(event).length + 1;
  }
  return events;
}
