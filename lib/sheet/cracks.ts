import { type Point, polar, polygon, TURN } from "./path.ts";
import type { Random } from "./random.ts";

/** A point on a crack. `along` is 0 at the hole and 1 at the farthest tip. */
interface Joint {
  at: Point;
  heading: number;
  width: number;
  along: number;
}

export type Crack = Joint[];

/** The mean distance between joints: near enough to read as torn fibre. */
const STEP = 2.8;
const KINK_CHANCE = 0.22;

/**
 * Two to four cracks. Paper tears along a line, so the longest two run opposite
 * ways and the others are short. Evenly spread, they would be a spider.
 */
export function growCracks(
  random: Random,
  radius: number,
  reach: number,
): Crack[] {
  const side = random(0, 1) < 0.5 ? -1 : 1;
  // Never quite level, which would read as a line through the words.
  const axis = random(0.5, 1.15) * side + (random(0, 1) < 0.5 ? 0 : TURN / 2);
  const opposite = axis + TURN / 2 + random(-0.45, 0.45);
  const courses = [
    [axis, random(0.85, 1)],
    [opposite, random(0.5, 0.7)],
    [opposite + side * random(1.3, 1.7), random(0.2, 0.28)],
    [axis + side * random(0.9, 1.4), random(0.11, 0.16)],
  ];
  const count = Math.min(4, Math.floor(random(0.8, 2.1) + radius / 7));
  return courses.slice(0, Math.max(2, count)).flatMap(([heading, share]) => {
    const width = (0.9 + radius * 0.1) * (0.4 + share * 0.75);
    const root = { at: polar(heading, radius), heading, width, along: 0 };
    const crack = grow(random, root, share, reach);
    if (share < 0.8) return [crack];
    const joint = crack[Math.floor(crack.length * random(0.35, 0.6))];
    const fork = { ...joint, heading: heading - side * random(0.45, 0.7) };
    return [crack, grow(random, fork, random(0.1, 0.2), reach)];
  });
}

function grow(
  random: Random,
  root: Joint,
  share: number,
  reach: number,
): Crack {
  const count = Math.ceil(share * reach / STEP);
  const joints = [root];
  let [lean, swell] = [0, 1];
  for (let i = 1; i <= count; i++) {
    // Each kink leans to the other side of the crack's heading, so the crack
    // wanders but never curls.
    if (random(0, 1) < KINK_CHANCE) {
      lean = random(0.05, 0.45) * (lean > 0 ? -1 : 1);
    }
    swell = (swell + random(0.15, 1.85)) / 2;
    const heading = root.heading + lean;
    const step = share * reach / count * random(0.6, 1.4);
    joints.push({
      at: polar(heading + random(-0.55, 0.55), step, joints[i - 1].at),
      heading,
      width: root.width * swell * (1 - i / count) ** 0.65,
      along: Math.min(1, root.along + share * i / count),
    });
  }
  return joints;
}

/** The cracks' outline as far as `extent` (0 to 1), `swell` times as wide. */
export function cracksPath(cracks: Crack[], extent: number, swell = 1): string {
  return cracks.map((crack) => {
    const joints = crack.filter(({ along }) => along <= extent);
    if (joints.length < 2) return "";
    const edge = (side: number): Point[] =>
      joints.slice(0, -1).map(({ at, heading, width }) =>
        polar(heading + side * TURN / 4, width * swell / 2, at)
      );
    return polygon([...edge(1), joints.at(-1)!.at, ...edge(-1).reverse()]);
  }).join("");
}
