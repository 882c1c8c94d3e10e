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

const JOINTS = 7;
const FORK_CHANCE = 0.2;

/** Five to nine cracks that run out from a hole's rim, and their forks. */
export function growCracks(
  random: Random,
  radius: number,
  reach: number,
): Crack[] {
  const count = Math.floor(random(5, 10));
  const first = random(0, TURN);
  return Array.from({ length: count }).flatMap((_, i) => {
    const heading = first + (i + random(-0.35, 0.35)) * TURN / count;
    const share = random(0.62, 1) ** 2;
    const width = (0.6 + radius * 0.09) * (0.6 + share * 0.6);
    const root = { at: polar(heading, radius * 0.7), heading, width, along: 0 };
    return grow(random, root, share, reach, true);
  });
}

function grow(
  random: Random,
  root: Joint,
  share: number,
  reach: number,
  mayFork: boolean,
): Crack[] {
  const joints = [root];
  const forks: Crack[] = [];
  for (let i = 1; i <= JOINTS; i++) {
    const last = joints[i - 1];
    const step = share / JOINTS * random(0.55, 1.3);
    // Steps stray to either side in turn, so a crack zigzags and never curls.
    const heading = root.heading + random(-0.08, 0.42) * (i % 2 ? 1 : -1);
    const joint = {
      at: polar(heading, step * reach, last.at),
      heading,
      width: root.width * (1 - i / JOINTS),
      along: Math.min(1, last.along + step),
    };
    joints.push(joint);
    if (mayFork && i < JOINTS - 1 && random(0, 1) < FORK_CHANCE) {
      const turn = random(0.5, 0.9) * (random(0, 1) < 0.5 ? -1 : 1);
      const fork = { ...joint, heading: root.heading + turn };
      const length = share * (1 - i / JOINTS) * random(0.4, 0.7);
      forks.push(...grow(random, fork, length, reach, false));
    }
  }
  return [joints, ...forks];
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
