/** What a user of the package writes. It runs on Node, in Deno and in a browser. */
import { createEngine, renderShot } from "firewriter/audio";
import pako, { gzip, packText, unpackText } from "firewriter/codec";
import { createStorage } from "firewriter/storage";

const text = "The draft dies with the tab. ".repeat(200);
const kept = new Map<string, string>();
const storage = createStorage({
  backend: {
    getItem: (key: string) => kept.get(key) ?? null,
    setItem: (key: string, value: string) => void kept.set(key, value),
    removeItem: (key: string) => void kept.delete(key),
    key: (index: number) => [...kept.keys()][index] ?? null,
    get length(): number {
      return kept.size;
    },
  },
});
await storage.setItem("draft", text);
const shot: Float32Array = renderShot({}, { sampleRate: 8000, seed: 1 });
const [left] = createEngine({ sampleRate: 8000 }).render(0.5);

const checks = {
  codec: unpackText(packText(text)) === text &&
    pako.ungzip(gzip(text), { to: "string" }) === text,
  storage: await storage.getItem("draft") === text &&
    [...kept.values()].join().length < text.length / 10,
  audio: shot.some((sample) => sample !== 0) && left.length === 4000,
};
console.log(JSON.stringify(checks));

/** If the types were missing, these would be `any` and raise no error. */
export function misuse(): void {
  // @ts-expect-error: a number is no text
  packText(1);
  // @ts-expect-error: a knob is a number
  renderShot({ crack: "loud" });
  // @ts-expect-error: a backend is an object
  createStorage({ backend: 1 });
}
