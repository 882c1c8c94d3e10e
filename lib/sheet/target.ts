/** A record seen from afar: its lines as grey strokes, and every hole. */
import type { RecordSummary } from "@/lib/record/record.ts";
import { createHole, holeLayers, holeSvg } from "./hole.ts";
import { type Palette, THEMED } from "./palette.ts";
import { CENTER, sheetSvg } from "./paper.ts";
import { line, type Point, round } from "./path.ts";
import { holeSeed, type Random, seededRandom } from "./random.ts";

export type Target = Pick<
  RecordSummary,
  "id" | "character_count" | "marks" | "is_ink"
>;

const COLUMN = { left: 64, width: 272, height: 372 };
const LINE_CHARACTERS = 62;
const MAX_LINES = 40;
const MAX_LINE_HEIGHT = 17;
/** Past this the sheet is solid holes, and more would only cost time. */
const MAX_HOLES = 400;

/** Draws a target as SVG markup. It holds no word of the text. */
export function targetSvg(target: Target, palette: Palette = THEMED): string {
  const characters = Math.max(1, target.character_count);
  const lines = Math.min(MAX_LINES, characters / LINE_CHARACTERS);
  const rows = Math.ceil(lines);
  const lineHeight = Math.min(MAX_LINE_HEIGHT, COLUMN.height / rows);
  /** `position` counts lines: 2.5 is halfway along the third. */
  const place = (position: number): Point => {
    const row = Math.min(rows - 1, Math.floor(position));
    return [
      COLUMN.left + (position - row) * COLUMN.width,
      CENTER[1] + (row - (rows - 1) / 2) * lineHeight,
    ];
  };

  const random = seededRandom(target.id);
  const strokes = Array.from(
    { length: rows },
    (_, row) => words(random, place(row), Math.min(1, lines - row)),
  );
  const text = `<path d="${strokes.join("")}" stroke="${palette.ink}" ` +
    `stroke-opacity=".2" stroke-width="2.6" stroke-linecap="round"/>`;

  const step = Math.ceil(target.marks.length / MAX_HOLES);
  // The more holes there are, the smaller each must be to be told apart.
  const scale = Math.max(0.5, 1.35 - 0.17 * Math.log(target.marks.length + 1));
  const holes = target.marks.map(([offset, erased, mended], i) => {
    if (i % step !== 0) return "";
    const [x, y] = place(Math.min(1, offset / characters) * lines).map(round);
    const hole = createHole(holeSeed(target.id, i), erased, target.is_ink);
    const transform = `translate(${x} ${y}) scale(${scale.toFixed(2)})`;
    return holeSvg(holeLayers(hole, { mended }), transform, palette);
  });
  return sheetSvg(text + holes.join(""), palette, target.is_ink);
}

/** A line of strokes with the lengths of made-up words. */
function words(random: Random, [left, y]: Point, share: number): string {
  const end = left + share * COLUMN.width;
  let path = "";
  for (let x = left; x < end; x += 6.5) {
    const from: Point = [x, y];
    x = Math.min(end, x + random(5, 32));
    path += line([from, [x, y]]);
  }
  return path;
}
