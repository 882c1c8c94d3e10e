/** Storing and loading 5 MB of JSON in `localStorage`, beside lz-string. Runs in the browser. */
import lzString from "lz-string";
import { createStorage } from "@/lib/storage/mod.ts";
import { editLog } from "@/tests/support/samples.ts";
import type { Plan } from "./codec.ts";
import { formatMs, formatTimes, race, table } from "./measure.ts";

export async function* benchStorage(
  { prose, seconds }: Plan,
): AsyncIterable<string> {
  const log = editLog(prose, 5e6);
  const storage = createStorage({ keyPrefix: "" });
  const [theirStore, ownStore, theirLoad, ownLoad] = await race([
    () =>
      localStorage.setItem(
        "theirs",
        lzString.compressToUTF16(JSON.stringify(log)),
      ),
    () => storage.setItem("ours", log),
    () =>
      JSON.parse(lzString.decompressFromUTF16(localStorage.getItem("theirs")!)),
    () => storage.getItem("ours"),
  ], seconds);
  const characters = (key: string) =>
    localStorage.getItem(key)!.length.toLocaleString("en");
  yield table("5 MB of JSON in localStorage", [
    "",
    "Store",
    "Load",
    "Characters stored",
  ], [
    [
      "lz-string",
      formatMs(theirStore),
      formatMs(theirLoad),
      characters("theirs"),
    ],
    [
      "Firewriter",
      `${formatMs(ownStore)}, ${formatTimes(theirStore / ownStore)}`,
      `${formatMs(ownLoad)}, ${formatTimes(theirLoad / ownLoad)}`,
      characters("ours"),
    ],
  ]);
}
