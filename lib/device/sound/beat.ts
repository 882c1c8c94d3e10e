/** Plays the cadence. Loaded only for a writer who has one. */
import { Bus } from "@/lib/audio/engine/bus.ts";
import { Drums } from "@/lib/audio/engine/drums/drums.ts";
import { Graph } from "@/lib/audio/engine/graph.ts";
import { playLive } from "@/lib/audio/live.ts";
import type { Cadence } from "@/lib/record/cadence.ts";
import type { Output } from "./output.ts";

/**
 * This gain keeps the densest pattern under -12 dBFS, and every pattern quieter
 * than a default shot.
 */
const BEAT_AMP = 0.22;

/** A hidden tab may get only one timer a second. */
const AHEAD_SECONDS = 2.5;

export function createBeat(
  { pattern, kit, bpm }: Cadence,
  sampleRate: number,
): Graph {
  const graph = new Graph(Bus, { sampleRate, bpm });
  const drums = new Drums(graph, kit);
  drums.amp = BEAT_AMP;
  drums.play(pattern, 1 / 8).connect();
  return graph;
}

export function playBeat(
  cadence: Cadence,
  { context, beat }: Output,
): { stop(): void } {
  return playLive(createBeat(cadence, context.sampleRate), context, {
    destination: beat,
    ahead: AHEAD_SECONDS,
  });
}
