/** What the armory calls things. */
import type { Knob, ShotClass, ShotEffect } from "@/lib/audio/shot/settings.ts";

export const CLASS_WORDS: Record<ShotClass, { name: string; line: string }> = {
  pistol: {
    name: "Pistol",
    line: "Short and plain, with a click of the slide.",
  },
  revolver: {
    name: "Revolver",
    line: "Rounder, and slower to leave the room.",
  },
  rifle: { name: "Rifle", line: "The brightest. A far hillside answers." },
  shotgun: { name: "Shotgun", line: "All chest, and then the pump." },
  suppressed: {
    name: "Suppressed",
    line: "A cough and a latch, for libraries.",
  },
  pencil: { name: "Pencil", line: "No gun: it snaps, and half hits the desk." },
  ice: { name: "Ice", line: "No gun: a frozen lake, cracking away from you." },
};

export const KNOB_WORDS: Record<
  Knob | ShotEffect,
  { name: string; hint: string; unit?: string }
> = {
  crack: { name: "Crack", hint: "the sharp edge" },
  body: { name: "Body", hint: "the thump" },
  tail: { name: "Tail", hint: "how long it rings", unit: "ms" },
  pitch: { name: "Pitch", hint: "the note of the thump", unit: "Hz" },
  vol: { name: "Volume", hint: "how loud" },
  var: { name: "Variation", hint: "no two alike" },
  echo: { name: "Echo", hint: "a canyon" },
  distortion: { name: "Distortion", hint: "grit" },
  stutter: { name: "Stutter", hint: "a burst" },
};

/** `pad_1_new_age` as `Pad 1 new age`. */
export function titleOf(identifier: string): string {
  const words = identifier.replace(/_+/g, " ");
  return words[0].toUpperCase() + words.slice(1);
}

/** A line that tells the writer what just happened. Its kind is its class. */
export interface Notice {
  kind: "note" | "problem";
  text: string;
}
