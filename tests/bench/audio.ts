/** How fast the sound engine renders. `deno run -A tests/bench/audio.ts` */
import { createEngine, renderShot } from "@/lib/audio/mod.ts";
import { percentile, printHeading, printRow, processorMs } from "./measure.ts";

const ROUNDS = 15;
const PATTERN_SECONDS = 8;

/** The median, in ms. */
function time(work: (round: number) => unknown): number {
  const times = Array.from({ length: ROUNDS }, (_, round) => {
    const start = processorMs();
    work(round);
    return processorMs() - start;
  });
  return percentile(times, 0.5);
}

function shotRow(name: string, shot: object, limitMs?: number): string[] {
  const ms = time((seed) => renderShot(shot, { seed }));
  const target = limitMs ? verdict(`under ${limitMs} ms`, ms < limitMs) : "";
  return [name, `${ms.toFixed(1)} ms`, target];
}

function drumRow(machine: string, effects: string[]): string[] {
  const ms = time((seed) => {
    const engine = createEngine({ seed });
    engine[machine]("x*o*x*o-").fx.add(...effects.map((fx) => engine[fx]()));
    engine.render(PATTERN_SECONDS);
  });
  const speed = PATTERN_SECONDS * 1000 / ms;
  return [
    `${machine} with ${effects.join(" and ")}`,
    `${Math.round(speed)}× real time`,
    verdict("100×", speed >= 100),
  ];
}

function verdict(target: string, isMet: boolean): string {
  return `${target}: ${isMet ? "met" : "MISSED"}`;
}

export function benchAudio(): void {
  printHeading(
    `At 48 kHz, processor time, median of ${ROUNDS}`,
    "Measured",
    "Target",
  );
  const rows = [
    shotRow("The default shot", {}, 10),
    shotRow("The longest tail", { tail: 2000 }),
    shotRow("The longest tail, with all three effects", {
      tail: 2000,
      echo: 100,
      distortion: 100,
      stutter: 100,
    }),
    drumRow("EDrums", ["Delay", "Reverb"]),
    drumRow("EDrums", ["Distortion", "Schizo"]),
    drumRow("Drums", ["Delay", "Reverb"]),
  ];
  for (const cells of rows) printRow(...cells);
}

if (import.meta.main) benchAudio();
