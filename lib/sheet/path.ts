/** SVG path data, which a canvas also takes as a `Path2D`. */

export type Point = [x: number, y: number];

export const TURN = 2 * Math.PI;

export function polar(
  angle: number,
  length: number,
  from: Point = [0, 0],
): Point {
  return [
    from[0] + Math.cos(angle) * length,
    from[1] + Math.sin(angle) * length,
  ];
}

export function round(value: number): number {
  return Math.round(value * 10) / 10;
}

export function line(points: Point[]): string {
  return "M" + points.map(([x, y]) => `${round(x)} ${round(y)}`).join(" ");
}

export function polygon(points: Point[]): string {
  return line(points) + "Z";
}
