/** The opening that a shot tears, and the flaps of paper pushed in around it. */
import { type Point, polar, polygon, TURN } from "./path.ts";
import type { Random } from "./random.ts";

export interface Tear {
  core: string;
  /** The part of the opening that the paper's edge shades. */
  shadow: string;
  /** The torn edge, paler than the paper's face. */
  fibres: string;
  /** The flaps that lean away from the light. */
  flaps: string;
}

/** The light comes from the top left. */
const LIGHT = -TURN * 0.35;
const EDGE_POINTS = 7;

/**
 * Tears an opening. The paper splits at each of `headings`, where a crack will
 * continue, and at more angles where those lie far apart.
 */
export function tear(random: Random, radius: number, headings: number[]): Tear {
  const splits = splitsAround(random, headings);
  const rim: [angle: number, length: number][] = [];
  let flaps = "";
  splits.forEach(([from, near], i) => {
    const [next, far] = splits[(i + 1) % splits.length];
    const span = (next - from + TURN) % TURN;
    const [depth, fold] = [random(0.66, 1.02), random(1.3, 1.65)];
    const edge = Array.from({ length: EDGE_POINTS }, (_, j): Point => {
      const share = j / EDGE_POINTS;
      const pull = Math.abs(1 - 2 * share) ** 2.2;
      const length = depth + ((share < 0.5 ? near : far) - depth) * pull;
      return [from + span * share, radius * (length + random(-0.1, 0.1))];
    });
    rim.push(...edge);
    if (Math.cos(from + span / 2 - LIGHT) < random(-0.4, 0.3)) return;
    flaps += polygon([
      ...edge.map(([angle, length]) => polar(angle, length)),
      polar(next, radius * far),
      polar(from + span * random(0.35, 0.65), radius * fold),
    ]);
  });

  const outline = (length: (rim: Point) => number): Point[] =>
    rim.map((point) => polar(point[0], length(point)));
  const core = outline(([, length]) => length);
  const facing = (angle: number): number => (1 + Math.cos(angle - LIGHT)) / 2;
  const lit = outline(([angle, length]) =>
    length * (0.94 - 0.42 * facing(angle) ** 2)
  );
  const frayed = outline(([angle, length]) =>
    length + radius * random(0.06, 0.55 - 0.35 * facing(angle))
  );
  return {
    core: polygon(core),
    shadow: polygon(core) + polygon(lit.reverse()),
    fibres: polygon(frayed.reverse()) + polygon(core),
    flaps,
  };
}

/** The splits in order of angle, each with its length in radii of the hole. */
function splitsAround(random: Random, headings: number[]): Point[] {
  const angles = headings.map((angle) => (angle + 2 * TURN) % TURN)
    .sort((a, b) => a - b);
  return angles.flatMap((angle, i): Point[] => {
    const gap = (angles[i + 1] ?? angles[0] + TURN) - angle;
    const parts = Math.max(1, Math.round(gap / 1.05));
    return Array.from(
      { length: parts },
      (_, j) =>
        j === 0 ? [angle, random(1.5, 1.95)] : [
          (angle + gap * (j + random(-0.3, 0.3)) / parts) % TURN,
          random(0.9, 1.25),
        ],
    );
  });
}
