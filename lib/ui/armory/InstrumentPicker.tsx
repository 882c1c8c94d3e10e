import type { JSX } from "preact";
import { INSTRUMENTS } from "@/lib/audio/instruments.ts";
import {
  forgetSoundFont,
  soundFont,
  storeSoundFont,
  voiceIn,
} from "@/lib/device/sound/sound_font.ts";
import { useAction } from "@/lib/ui/use_action.ts";
import type { Tuning } from "./Knobs.tsx";
import { Status } from "./Status.tsx";
import { type Notice, titleOf } from "./wording.ts";

export function InstrumentPicker(
  { shot, onTune, onSettle }: Tuning,
): JSX.Element {
  const info = soundFont.value;
  const { instrument } = shot;
  const { isBusy, problem, run } = useAction();
  const notice: Notice | undefined = problem
    ? { kind: "problem", text: problem }
    : isBusy
    ? { kind: "note", text: "One moment…" }
    : undefined;
  const names = new Set(info?.instruments);
  if (instrument) names.add(instrument);

  function choose(name: string): void {
    onTune({ instrument: name || undefined });
    onSettle();
  }

  function open(input: HTMLInputElement): void {
    const file = input.files?.[0];
    input.value = ""; // So that the same file can be picked again.
    if (!file) return;
    run(async () => {
      const { instruments } = await storeSoundFont(file);
      // Gunshot is the last of General MIDI, so it is chosen where there is one.
      const kept = instruments.find((name) => name === instrument);
      choose(kept ?? instruments.at(-1) ?? INSTRUMENTS[0]);
    });
  }

  return (
    <div class="armory-instrument">
      <div class="actions">
        <label for="instrument">Voice</label>
        <select
          id="instrument"
          value={instrument ?? ""}
          onChange={({ currentTarget }) => choose(currentTarget.value)}
        >
          <option value="">Synthesized</option>
          {[...names].map((name) => (
            <option key={name} value={name}>
              {titleOf(name)}
              {!info?.instruments.includes(name) && " (missing)"}
            </option>
          ))}
        </select>
        <label class="button">
          Open a SoundFont
          <input
            type="file"
            accept=".sf2"
            class="visually-hidden"
            onChange={({ currentTarget }) => open(currentTarget)}
          />
        </label>
      </div>
      <Status notice={notice} />
      <p class="armory-aside">
        {info
          ? (
            <>
              {instrument && !info.instruments.includes(instrument) &&
                `The file has no ${titleOf(instrument)}, so ${
                  describeVoice(instrument)
                } plays. `}
              {info.fileName} stays on this device.{" "}
              <button
                type="button"
                class="quiet"
                onClick={() => run(forgetSoundFont)}
              >
                Remove it
              </button>
            </>
          )
          : instrument
          ? "This device has no SoundFont, so the synthesized shot plays."
          : "Any instrument in an .sf2 file can be your shot. It is never uploaded."}
      </p>
    </div>
  );
}

/** What is heard on this device when a weapon asks for `instrument`. */
export function describeVoice(instrument: string | undefined): string {
  if (!instrument || !soundFont.value) return "the synthesized shot";
  const voice = voiceIn(soundFont.value, instrument);
  return voice ? titleOf(voice) : "one of the file's drums";
}
