/** How fast the sound engine renders. `deno run -A tests/bench/audio.ts` */
import process from "node:process";
import { createEngine, renderShot } from "@/lib/audio/mod.ts";

const ROUNDS = 15;
const PATTERN_SECONDS = 8;

/** Processor time, which other work on a shared machine does not add to. */
function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The median, in ms. */
function time(work: (round: number) => unknown): number {
  const times = Array.from({ length: ROUNDS }, (_, round) => {
    const start = processorMs();
    work(round);
    return processorMs() - start;
  });
  return times.sort((a, b) => a - b)[ROUNDS >> 1];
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
  const rows = [
    [`At 48 kHz, processor time, median of ${ROUNDS}`, "Measured", "Target"],
    ["---", "---", "---"],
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
  console.log(rows.map((cells) => `| ${cells.join(" | ")} |`).join("\n"));
}

if (import.meta.main) benchAudio();
