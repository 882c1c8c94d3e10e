import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { sync } from "@/lib/device/outbox/sync.ts";
import { prefer, preferences } from "@/lib/device/state.ts";
import {
  parseTargetSeconds,
  RANGE_SECONDS,
  rangeRules,
  type Rules,
} from "@/lib/run/rules.ts";
import { Desk } from "@/lib/ui/writing/Desk.tsx";
import { useSync } from "@/lib/ui/use_sync.ts";
import { useArms } from "@/lib/ui/writing/use_arms.ts";

interface RangeProps {
  /** The range's query string, for `?t=`. */
  search?: string;
  /** Given on the practice page: its rules, as the owner set them. */
  practice?: Rules;
}

const BAD_TARGET = `The time in this address is not ${RANGE_SECONDS.min} to ` +
  `14,400 whole seconds, so the range is set to 10 minutes.`;

/** Both writing pages. Each run gets a new desk. */
export default function Range(props: RangeProps): JSX.Element {
  const { practice } = props;
  useSync();
  const arms = useArms();
  const round = useSignal(0);
  const search = useSignal(props.search ?? "");
  // Offline, the cached page was rendered for another address.
  useEffect(() => void (search.value = location.search), []);

  const asked = practice ? null : new URLSearchParams(search.value).get("t");
  const target = asked === null
    ? RANGE_SECONDS.default
    : parseTargetSeconds(asked);
  const chosenSilenceMs = (preferences.value.silenceSeconds ?? 0) * 1000;
  const rules = practice
    ? { ...practice, silenceMs: Math.max(practice.silenceMs, chosenSilenceMs) }
    : rangeRules(target ?? RANGE_SECONDS.default);

  function chooseSeconds(seconds: number): void {
    if (practice) return void prefer({ silenceSeconds: seconds });
    history.replaceState(null, "", `?t=${seconds}`);
    search.value = location.search;
  }

  return (
    <Desk
      key={round.value}
      rules={rules}
      shortestSilenceMs={practice?.silenceMs}
      arms={arms}
      warning={target === undefined ? BAD_TARGET : undefined}
      onChooseSeconds={chooseSeconds}
      onAgain={() => {
        round.value++;
        sync(); // Sends an observation, and learns of a lapsed login in time.
      }}
    />
  );
}
