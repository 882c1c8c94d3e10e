import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { KITS } from "@/lib/audio/drum_settings.ts";
import { messageOf } from "@/lib/device/api.ts";
import {
  type Cadence,
  DEFAULT_CADENCE,
  loadCadence,
  parseCadence,
  saveCadence,
  TEMPO_RANGE,
} from "@/lib/device/sound/cadence.ts";
import { Choices } from "./Choices.tsx";
import { Slider } from "./Slider.tsx";
import { Status } from "./Status.tsx";
import { StepGrid } from "./StepGrid.tsx";
import type { Sound } from "./use_sound.ts";
import { type Notice, titleOf } from "./wording.ts";

/** The beat. Every valid change is saved as it is made. */
export function CadencePanel({ sound }: { sound: Sound }): JSX.Element {
  const [cadence, setCadence] = useState(DEFAULT_CADENCE);
  const [typo, setTypo] = useState<{ pattern: string; notice: Notice }>();
  const [notice, setNotice] = useState<Notice>();
  const [isPlaying, setPlaying] = useState(false);
  // A slider's last move and its release can both come before a render.
  const latest = useRef(cadence);

  function show(change: Partial<Cadence>): void {
    setCadence(latest.current = parseCadence({ ...latest.current, ...change }));
  }

  function play(plays: boolean): void {
    setPlaying(plays);
    if (plays) sound.speaker()?.startCadence({ ...latest.current, isOn: true });
    else sound.speaker()?.stopCadence();
  }

  function keep(change: Partial<Cadence> = {}): void {
    show(change);
    if (isPlaying) play(true);
    saveCadence(latest.current).then(
      () => setNotice(undefined),
      (error) =>
        setNotice({ kind: "problem", text: `Not saved: ${messageOf(error)}` }),
    );
  }

  function write(pattern: string): void {
    try {
      keep({ pattern });
      setTypo(undefined);
    } catch (error) {
      setTypo({ pattern, notice: { kind: "problem", text: messageOf(error) } });
    }
  }

  useEffect(() => void loadCadence().then(show), []);

  return (
    <section class="armory-cadence">
      <h2>Cadence</h2>
      <label class="armory-switch">
        <input
          type="checkbox"
          checked={cadence.isOn}
          onChange={({ currentTarget }) =>
            keep({ isOn: currentTarget.checked })}
        />
        Play a quiet beat while I write
      </label>
      <StepGrid pattern={cadence.pattern} onChange={write} />
      <div class="actions">
        <label for="pattern">Pattern</label>
        <input
          id="pattern"
          autocomplete="off"
          autocapitalize="off"
          autocorrect="off"
          spellcheck={false}
          value={typo?.pattern ?? cadence.pattern}
          aria-invalid={typo !== undefined}
          aria-describedby="pattern-hint"
          onInput={({ currentTarget }) => write(currentTarget.value)}
        />
        <button type="button" onClick={() => play(!isPlaying)}>
          {isPlaying ? "Stop" : "Listen"}
        </button>
      </div>
      <Status notice={typo?.notice ?? notice} />
      <p id="pattern-hint" class="armory-aside">
        One of x, o, * and - for each eighth note; a full stop is a rest.
      </p>
      <div class="armory-knobs">
        <Choices
          legend="Kit"
          values={KITS}
          chosen={cadence.kit}
          nameOf={titleOf}
          onChoose={(kit) => keep({ kit })}
        />
        <Slider
          id="tempo"
          name="Tempo"
          hint="beats a minute"
          {...TEMPO_RANGE}
          value={cadence.bpm}
          onInput={(bpm) => show({ bpm })}
          onSettle={() => keep()}
        />
      </div>
    </section>
  );
}
