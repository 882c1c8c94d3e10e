import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import {
  PLOT,
  spectrumPath,
  waveformPath,
  xOfHertz,
  xOfTime,
} from "./traces.ts";
import type { Preview } from "./use_sound.ts";

type Mark = [x: number, label: string];

const TIMES: Mark[] = [
  [xOfTime(0.1), "0.1"],
  [xOfTime(0.5), "0.5"],
  [xOfTime(1), "1"],
  [xOfTime(2), "2 s"],
];

const FREQUENCIES: Mark[] = [
  [xOfHertz(100), "100 Hz"],
  [xOfHertz(1000), "1 kHz"],
  [xOfHertz(10_000), "10 kHz"],
];

export function Scope({ preview }: { preview?: Preview }): JSX.Element {
  const [waveform, spectrum] = useMemo(
    () =>
      [waveformPath, spectrumPath].map((trace) =>
        preview && trace(preview.samples, preview.sampleRate)
      ),
    [preview],
  );
  return (
    <div class="armory-scope">
      <Plot name="Waveform" path={waveform} marks={TIMES} />
      <Plot name="Spectrum" path={spectrum} marks={FREQUENCIES} />
    </div>
  );
}

function Plot(
  { name, path, marks }: { name: string; path?: string; marks: Mark[] },
): JSX.Element {
  const { width, height } = PLOT;
  const rules = marks.map(([x]) => `M${x} 0V${height}`).join("");
  return (
    <svg role="img" aria-label={name} viewBox={`0 0 ${width} ${height + 18}`}>
      <path class="armory-rules" d={`${rules}M0 ${height}H${width}`} />
      <path class={`armory-${name.toLowerCase()}`} d={path} />
      {marks.map(([x, label]) => (
        <text key={label} x={x} y={height + 14}>{label}</text>
      ))}
    </svg>
  );
}
