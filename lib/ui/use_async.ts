import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { messageOf } from "@/lib/device/platform/api.ts";

export interface Loaded<T> {
  /** The last answer. It stays while the next one loads. */
  value?: T;
  problem?: string;
  isSettled?: true;
}

/** Loads something, and again when `inputs` change. A late answer is dropped. */
export function useAsync<T>(
  load: () => Promise<T> | undefined,
  inputs: unknown[],
): Loaded<T> {
  const loaded = useSignal<Loaded<T>>({});
  useEffect(() => {
    let isWanted = true;
    load()?.then(
      (value) => ({ value }),
      (error) => ({ problem: messageOf(error) }),
    ).then((outcome) => {
      if (isWanted) loaded.value = { ...outcome, isSettled: true };
    });
    return () => isWanted = false;
  }, inputs);
  return loaded.value;
}
