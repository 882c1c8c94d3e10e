/**
 * A bullet hole as seeded geometry, in pixels around its own centre, sized for
 * 21px type. Canvas and SVG draw the same list of layers.
 *
 * @module
 */
import { type Crack, cracksPath, growCracks } from "./cracks.ts";
import type { Palette } from "./palette.ts";
import { polar, polygon, TURN } from "./path.ts";
import { type Random, seededRandom } from "./random.ts";

export interface Layer {
  path: string;
  color: keyof Palette;
  opacity: number;
}

export interface Hole {
  /** Nothing is drawn farther from the centre than this, across or down. */
  extent: number;
  cracks: Crack[];
  soot: string[];
  fibres: string;
  core: string;
}

/** How long the cracks take to run out. */
export const CRACKING_MS = 120;

/** Each soot ring's size, in core radii. Faint rings add up to a soft edge. */
const SOOT_RINGS = [3, 2.6, 2.25, 1.95, 1.7];

/** A letter leaves a small hole, and a paragraph one three times as wide. */
export function createHole(seed: string, erased: number): Hole {
  const random = seededRandom(seed);
  const radius = Math.min(14, 4.6 + 1.25 * Math.log2(Math.max(1, erased)));
  const reach = 30 + radius * 6.5;
  const cracks = growCracks(random, radius, reach);
  const tips = cracks.flatMap((crack) => crack.at(-1)!.at.map(Math.abs));
  return {
    extent: Math.max(radius * SOOT_RINGS[0] * 1.1, ...tips) + 3,
    cracks,
    soot: SOOT_RINGS.map((size) => blot(random, radius * size, 0.1, 16)),
    fibres: tornEdge(random, radius),
    core: blot(random, radius, 0.2, 14),
  };
}

interface HoleState {
  /** How far the cracks have run out, from 0 to 1. */
  grown?: number;
  /** How far gold has filled them, from 0 to 1. */
  mended?: number;
  /** A letter lies on the hole, which pales so that the letter can be read. */
  isUnderInk?: boolean;
}

/** What to fill, bottom first. */
export function holeLayers(
  hole: Hole,
  { grown = 1, mended = 0, isUnderInk = false }: HoleState = {},
): Layer[] {
  const layers: Layer[] = [
    ...hole.soot.map((path): Layer => ({
      path,
      color: "soot",
      opacity: isUnderInk ? 0.025 : 0.06,
    })),
    { path: cracksPath(hole.cracks, grown), color: "crack", opacity: 0.58 },
    { path: cracksPath(hole.cracks, mended, 1.35), color: "gold", opacity: 1 },
    { path: hole.fibres, color: "fibre", opacity: 0.95 },
    { path: hole.core, color: "core", opacity: isUnderInk ? 0.55 : 0.92 },
  ];
  return layers.filter(({ path }) => path !== "");
}

/** A hole as an SVG group, placed by an SVG `transform`. */
export function holeSvg(
  layers: Layer[],
  transform: string,
  palette: Palette,
): string {
  const paths = layers.map(({ path, color, opacity }) =>
    `<path d="${path}" fill="${palette[color]}" fill-opacity="${opacity}"/>`
  );
  return `<g transform="${transform}">${paths.join("")}</g>`;
}

function blot(
  random: Random,
  radius: number,
  roughness: number,
  corners: number,
): string {
  return polygon(Array.from({ length: corners }, (_, i) =>
    polar(
      (i + random(-0.3, 0.3)) * TURN / corners,
      radius * random(1 - roughness, 1 + roughness),
    )));
}

/** Petals of torn paper: long and short points in turn. */
function tornEdge(random: Random, radius: number): string {
  const points = 26;
  return polygon(Array.from({ length: points }, (_, i) =>
    polar(
      (i + random(-0.4, 0.4)) * TURN / points,
      radius * (i % 2 ? random(1.25, 1.8) : random(1, 1.2)),
    )));
}
