/**
 * Paints the damage under the ink. The canvas is little taller than the window
 * and scrolls with the text: one as tall as a long run would not even draw.
 *
 * @module
 */
import { TYPO_CHARACTERS } from "@/lib/record/rhythm.ts";
import { CRACKING_MS } from "@/lib/sheet/hole.ts";
import { DAY, NIGHT, type Palette } from "@/lib/sheet/palette.ts";
import { isNight, prefersStillness } from "../platform/appearance.ts";
import type { Damage, Wound } from "./damage.ts";
import { type Stamp, stampOf } from "./stamps.ts";

/** The canvas overhangs the window by this much, above and below. */
const OVERHANG = 200;
/** It is moved once the window has scrolled this far. */
const MAX_SCROLL = 150;
/** No crack runs farther than this from its hole. */
const REACH = 180;
/** The type size that holes are drawn for. */
const HOLE_TYPE_SIZE = 21;
/** From the caret to the middle of the letter that stood after it. */
const HALF_LETTER = 5;

/** Where the canvas lies, from the textarea's top left corner, and its look. */
interface View {
  left: number;
  top: number;
  width: number;
  height: number;
  scale: number;
  palette: Palette;
}

export class DamageCanvas {
  readonly #canvas: HTMLCanvasElement;
  readonly #textarea: HTMLElement;
  readonly #damage: Damage;
  #stamps = new Map<Wound, Stamp>();
  #view?: View;
  #frame = 0;
  #placedAtScroll = 0;

  constructor(
    canvas: HTMLCanvasElement,
    textarea: HTMLElement,
    damage: Damage,
    signal: AbortSignal,
  ) {
    this.#canvas = canvas;
    this.#textarea = textarea;
    this.#damage = damage;
    let width = innerWidth;
    const replace = (): void => {
      this.#view = undefined;
      this.#drawSoon();
    };
    addEventListener("scroll", () => {
      if (Math.abs(scrollY - this.#placedAtScroll) > MAX_SCROLL) {
        this.#drawSoon();
      }
    }, { signal, passive: true });
    addEventListener("resize", () => {
      // A phone's keyboard changes only the height, and moves no letter.
      if (innerWidth !== width) damage.forgetPoints();
      width = innerWidth;
      replace();
    }, { signal });
    document.fonts.addEventListener("loadingdone", () => {
      damage.forgetPoints();
      replace();
    }, { signal });
    matchMedia("(prefers-color-scheme: dark)")
      .addEventListener("change", replace, { signal });
    signal.addEventListener("abort", () => cancelAnimationFrame(this.#frame));
  }

  /** Draws in the next frame, however often it is asked. */
  #drawSoon(): void {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.draw();
    });
  }

  draw(): void {
    const isBlank = this.#place();
    const { top, height } = this.#view!;
    const now = prefersStillness() ? Infinity : performance.now();
    const before = this.#stamps;
    this.#stamps = new Map();
    for (
      const wound of this.#damage.between(top - REACH, top + height + REACH)
    ) {
      // Drawing a frame delays the next key, so the small hole of a typo is not
      // animated.
      const grown = wound.erased > TYPO_CHARACTERS
        ? Math.min(1, (now - wound.firedAt) / CRACKING_MS)
        : 1;
      if (grown < 1) this.#drawSoon();
      this.#stamps.set(wound, stampOf(wound, grown, before.get(wound)));
    }
    const [was, is] = [before, this.#stamps].map((map) => [...map.values()]);
    const changed = isBlank ? is : [
      ...was.filter((stamp) => !is.includes(stamp)),
      ...is.filter((stamp) => !was.includes(stamp)),
    ];
    if (changed.length > 0) this.#repaint(changed, is);
  }

  /** Moves the canvas to the window if need be. Returns whether that wiped it. */
  #place(): boolean {
    const hasScrolled = Math.abs(scrollY - this.#placedAtScroll) > MAX_SCROLL;
    if (this.#view && !hasScrolled) return false;
    const box = this.#textarea.getBoundingClientRect();
    const { fontSize } = getComputedStyle(this.#textarea);
    const margin = Math.floor(Math.min(box.left, REACH));
    const { left, top, width, height } = this.#view = {
      left: -margin,
      top: Math.round(-box.top - OVERHANG),
      width: Math.floor(box.width) + 2 * margin,
      height: innerHeight + 2 * OVERHANG,
      scale: parseFloat(fontSize) / HOLE_TYPE_SIZE,
      palette: isNight() ? NIGHT : DAY,
    };
    this.#placedAtScroll = scrollY;
    this.#canvas.width = width * devicePixelRatio;
    this.#canvas.height = height * devicePixelRatio;
    Object.assign(this.#canvas.style, {
      translate: `${left}px ${top}px`,
      width: `${width}px`,
      height: `${height}px`,
    });
    return true;
  }

  /** Paints only around what changed: a shot must not cost a page of holes. */
  #repaint(changed: Stamp[], all: Stamp[]): void {
    const { palette, scale } = this.#view!;
    const context = this.#canvas.getContext("2d")!;
    const boxes = changed.map((stamp) => this.#boxOf(stamp));
    const [left, top] = (["left", "top"] as const)
      .map((side) => Math.floor(Math.min(...boxes.map((box) => box[side]))));
    const [right, bottom] = (["right", "bottom"] as const)
      .map((side) => Math.ceil(Math.max(...boxes.map((box) => box[side]))));

    context.save();
    context.beginPath();
    context.rect(left, top, right - left, bottom - top);
    context.clip();
    context.clearRect(left, top, right - left, bottom - top);
    const size = scale * devicePixelRatio;
    for (const stamp of all) {
      const box = this.#boxOf(stamp);
      if (box.left > right || box.right < left) continue;
      if (box.top > bottom || box.bottom < top) continue;
      const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
      context.setTransform(size, 0, 0, size, x, y);
      for (const { shape, color, opacity } of stamp.layers) {
        context.fillStyle = palette[color];
        context.globalAlpha = opacity;
        context.fill(shape);
      }
    }
    context.restore();
  }

  /** The square that a hole covers, in the canvas's pixels. */
  #boxOf({ point: [x, y], hole }: Stamp): DOMRect {
    const { left, top, scale } = this.#view!;
    const half = hole.extent * scale;
    const square = [
      x + HALF_LETTER - left - half,
      y - top - half,
      2 * half,
      2 * half,
    ];
    return new DOMRect(...square.map((length) => length * devicePixelRatio));
  }
}
