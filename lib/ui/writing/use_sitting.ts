import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "@/lib/device/api.ts";
import type { Author } from "@/lib/device/records/local.ts";
import { author, settledAuthor } from "@/lib/device/state.ts";
import { sync } from "@/lib/device/outbox/sync.ts";
import {
  blankReadout,
  isSameReadout,
  type Readout,
} from "@/lib/device/writing/readout.ts";
import { Sitting } from "@/lib/device/writing/sitting.ts";
import type { WritingRecord } from "@/lib/record/record.ts";
import type { Rules } from "@/lib/run/rules.ts";
import { isOpen } from "@/lib/run/run.ts";
import type { Arms } from "./use_arms.ts";

interface SittingOptions {
  rules: Rules;
  arms: Arms;
  intention: string;
  onLeft(): void;
}

export interface SittingState {
  sheetRef: RefObject<HTMLDivElement>;
  readout: Readout;
  /** Set once the run is sealed. */
  record?: WritingRecord;
  /** The only account that the record may go to. */
  author: Author | null;
  /** Why the device would not store the record. */
  keepFailure?: string;
  /** Counts up, so that each refusal shows anew. */
  refusedPastes: number;
  stop(): void;
  isComposing(): boolean;
}

/** Runs a `Sitting` on the sheet, and mirrors what it reports into state. */
export function useSitting(options: SittingOptions): SittingState {
  const { rules, arms } = options;
  const latest = useRef(options);
  latest.current = options;
  const sheetRef = useRef<HTMLDivElement>(null);
  const sitting = useRef<Sitting>();
  const [readout, setReadout] = useState(() => blankReadout(rules));
  const [record, setRecord] = useState<WritingRecord>();
  const [keepFailure, setKeepFailure] = useState<string>();
  const [refusedPastes, setRefusedPastes] = useState(0);

  useLayoutEffect(() => {
    const sheet = sheetRef.current!;
    const textarea = sheet.querySelector("textarea")!;
    const canvas = sheet.querySelector("canvas")!;
    const mirror = sheet.querySelector<HTMLElement>(".mirror")!;
    const parts = { sheet, textarea, canvas, mirror };
    const current = sitting.current = new Sitting(parts, rules, {
      intention: () => latest.current.intention,
      onReadout: (next) =>
        setReadout((shown) => isSameReadout(shown, next) ? shown : next),
      onBang: (erased) => latest.current.arms.speaker?.fire(erased),
      onPasteRefused: () => setRefusedPastes((count) => count + 1),
      onKeepFailed: (error) => setKeepFailure(messageOf(error)),
      onSealed(record, isKept) {
        setRecord(record);
        if (!isKept) return;
        setKeepFailure(undefined);
        sync();
      },
    });
    const leave = (): void => {
      current.close();
      latest.current.onLeft();
    };
    addEventListener("pagehide", leave);
    scrollTo(0, 0);
    textarea.focus({ preventScroll: true });
    return () => {
      removeEventListener("pagehide", leave);
      current.close();
    };
  }, []);

  useLayoutEffect(() => sitting.current!.setRules(rules), [
    rules.targetMs,
    rules.silenceMs,
  ]);
  useEffect(() => {
    if (arms.isArmed) sitting.current!.arm();
  }, [arms.isArmed]);
  useEffect(() => {
    if (!isOpen(readout)) return;
    arms.speaker?.startCadence();
    return () => arms.speaker?.stopCadence();
  }, [isOpen(readout), arms.speaker]);

  // A run goes on when another account signs in, but its text is not for them
  // to read afterwards, nor for anyone once its author has signed out.
  useLayoutEffect(() => {
    settledAuthor().then((now) => {
      const began = sitting.current!.author;
      if (!began || began.id === now?.id || keepFailure) return;
      if (now && isOpen(readout)) return;
      sitting.current!.close();
      options.onLeft();
    });
  }, [author.value?.id]);

  return {
    sheetRef,
    readout,
    record,
    author: sitting.current?.author ?? null,
    keepFailure,
    refusedPastes,
    stop: () => sitting.current!.stop(),
    isComposing: () => sitting.current!.isComposing,
  };
}
