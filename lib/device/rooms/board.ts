/** A round's targets. The room knows only counts, so where the marks fall is made up. */
import type { Room, Seat } from "@/lib/run/room.ts";
import { DAY } from "@/lib/sheet/palette.ts";
import { SHEET } from "@/lib/sheet/paper.ts";
import { seededRandom } from "@/lib/sheet/random.ts";
import type { Target } from "@/lib/sheet/target.ts";
import { targetImage } from "../transfer/target_png.ts";

const WORD_CHARACTERS = 5.5;
/** A large room's targets share these, so that its board stays quick to draw. */
const MAX_MARKS = { board: 1200, target: 60 };
/** The picture's layout, in the units of a sheet. */
const [GAP, HEAD, CAPTION] = [48, 190, 130];
const PAPER = "#efe8dc";
/** Phones refuse a much larger canvas. */
const MAX_PIXELS = 12_000_000;

export function targetOf(seat: Seat, room: Room): Target {
  const id = `${seat.id}/${room.round}`;
  const random = seededRandom(id);
  const characters = seat.words * WORD_CHARACTERS;
  const length = Math.min(
    seat.shots,
    MAX_MARKS.target,
    MAX_MARKS.board / room.seats.length,
  );
  return {
    id,
    character_count: characters,
    is_ink: room.has_pencil,
    marks: Array.from(
      { length },
      () => [random(0, characters), Math.ceil(random(0, 2.4) ** 4), 0],
    ),
  };
}

/** Everyone's targets side by side, each over its two lines of caption. */
export async function boardPng(
  room: Room,
  heading: [string, string],
  captionOf: (seat: Seat) => [string, string],
): Promise<Blob> {
  const { length } = room.seats;
  const columns = length <= 4
    ? Math.max(2, length)
    : Math.ceil(Math.sqrt(length * 1.8));
  const [across, down] = [SHEET.width + GAP, SHEET.height + CAPTION];
  const [width, height] = [
    GAP + columns * across,
    HEAD + Math.ceil(length / columns) * down,
  ];
  const scale = Math.min(1.5, Math.sqrt(MAX_PIXELS / width / height));
  const canvas = new OffscreenCanvas(width * scale, height * scale);
  const context = canvas.getContext("2d")!;
  const { fontFamily } = getComputedStyle(document.body);
  context.scale(scale, scale);
  context.fillStyle = PAPER;
  context.fillRect(0, 0, width, height);

  function write(
    lines: [string, string],
    x: number,
    y: number,
    size: number,
    maxWidth: number,
  ): void {
    lines.forEach((line, i) => {
      context.font = `${i ? 26 : size}px ${fontFamily}`;
      context.fillStyle = i ? DAY.soot : DAY.ink;
      context.fillText(line, x, y + i * (size / 3 + 28), maxWidth);
    });
  }

  write(heading, GAP, 96, 54, width - 2 * GAP);
  for (const [i, seat] of room.seats.entries()) {
    const [x, y] = [
      GAP + i % columns * across,
      HEAD + Math.floor(i / columns) * down,
    ];
    context.drawImage(
      await targetImage(targetOf(seat, room), scale),
      x,
      y,
      SHEET.width,
      SHEET.height,
    );
    write(captionOf(seat), x, y + SHEET.height + 44, 32, SHEET.width);
  }
  return canvas.convertToBlob();
}
