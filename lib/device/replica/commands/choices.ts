import { writersReplica } from "../authors.ts";
import { browserChoices, type Preferences } from "../signals.ts";
import { command } from "./command.ts";

/** Resolves to false where storage is blocked. The choice then lasts for this page. */
export async function prefer(change: Partial<Preferences>): Promise<boolean> {
  const entries = Object.entries(change);
  const isBrowsers = ([name]: [string, unknown]) =>
    name in browserChoices.value;
  const forBrowser = entries.filter(isBrowsers);
  const choices = Object.fromEntries(entries.filter((e) => !isBrowsers(e)));
  const isStored = forBrowser.length === 0 ||
    browserChoices.update(Object.fromEntries(forBrowser));
  if (forBrowser.length === entries.length) return isStored;

  const replica = writersReplica.value;
  try {
    await replica.write(({ state }) => {
      Object.assign(state.choices, choices);
    }, "state");
    return isStored;
  } catch {
    const state = replica.state.value;
    replica.state.value = {
      ...state,
      choices: { ...state.choices, ...choices },
    };
    return false;
  }
}

/** The one choice that follows the writer to other devices. Resolves as `prefer` does. */
export function chooseDayEnd(dayEndsAt: number): Promise<boolean> {
  return command(writersReplica.value, (writing) => {
    writing.state.choices.dayEndsAt = dayEndsAt;
    writing.enqueue({ kind: "day-end", id: "" });
    return true;
  }).catch(() => prefer({ dayEndsAt }).then(() => false));
}
