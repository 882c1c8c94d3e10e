/**
 * Paints the damage under the ink. The canvas is little taller than the window
 * and scrolls with the text: one as tall as a long run would not even draw.
 *
 * @module
 */
import { CRACKING_MS, createHole, holeLayers } from "@/lib/sheet/hole.ts";
import { DAY, NIGHT, type Palette } from "@/lib/sheet/palette.ts";
import { isNight, prefersStillness } from "../appearance.ts";
import type { Damage, Wound } from "./damage.ts";

/** The canvas overhangs the window by this much, above and below. */
const OVERHANG = 200;
const REDRAW_AFTER_SCROLL = 100;
/** No crack runs farther than this from its hole. */
const REACH = 180;
/** The type size that holes are drawn for. */
const HOLE_TYPE_SIZE = 21;
/** From the caret to the middle of the letter that stood after it. */
const HALF_LETTER = 5;

interface Shape {
  path: Path2D;
  color: keyof Palette;
  opacity: number;
}

export class DamageCanvas {
  readonly #canvas: HTMLCanvasElement;
  readonly #textarea: HTMLElement;
  readonly #damage: Damage;
  readonly #shapes = new WeakMap<Wound, { state: string; shapes: Shape[] }>();
  #frame = 0;
  #drawnAtScroll = 0;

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
    const relayout = (): void => {
      damage.forgetPoints();
      this.redraw();
    };
    addEventListener("scroll", () => {
      const scrolled = Math.abs(scrollY - this.#drawnAtScroll);
      if (scrolled > REDRAW_AFTER_SCROLL) this.redraw();
    }, { signal, passive: true });
    addEventListener("resize", () => {
      // A phone's keyboard changes only the height, and moves no letter.
      if (innerWidth === width) return this.redraw();
      width = innerWidth;
      relayout();
    }, { signal });
    document.fonts.addEventListener("loadingdone", relayout, { signal });
    matchMedia("(prefers-color-scheme: dark)")
      .addEventListener("change", () => this.redraw(), { signal });
    signal.addEventListener("abort", () => cancelAnimationFrame(this.#frame));
  }

  /** Draws in the next frame, however often it is asked. */
  redraw(): void {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.#draw();
    });
  }

  #draw(): void {
    const box = this.#textarea.getBoundingClientRect();
    const width = document.body.clientWidth;
    const height = innerHeight + 2 * OVERHANG;
    const [left, top] = [-box.left, Math.round(-box.top - OVERHANG)];
    const wounds = this.#damage.between(top - REACH, top + height + REACH);
    const context = this.#clear(width, height);
    this.#canvas.style.translate = `${left}px ${top}px`;
    this.#drawnAtScroll = scrollY;

    const palette = isNight() ? NIGHT : DAY;
    const { fontSize } = getComputedStyle(this.#textarea);
    const scale = parseFloat(fontSize) / HOLE_TYPE_SIZE * devicePixelRatio;
    const now = prefersStillness() ? Infinity : performance.now();
    for (const wound of wounds) {
      const grown = Math.min(1, (now - wound.firedAt) / CRACKING_MS);
      if (grown < 1) this.redraw();
      const x = (wound.point[0] + HALF_LETTER - left) * devicePixelRatio;
      const y = (wound.point[1] - top) * devicePixelRatio;
      context.setTransform(scale, 0, 0, scale, x, y);
      for (const { path, color, opacity } of this.#shapesOf(wound, grown)) {
        context.fillStyle = palette[color];
        context.globalAlpha = opacity;
        context.fill(path);
      }
    }
  }

  #clear(width: number, height: number): CanvasRenderingContext2D {
    const canvas = this.#canvas;
    const [across, down] = [width, height]
      .map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== across || canvas.height !== down) {
      Object.assign(canvas, { width: across, height: down });
      Object.assign(canvas.style, {
        width: `${width}px`,
        height: `${height}px`,
      });
    }
    const context = canvas.getContext("2d")!;
    context.resetTransform();
    context.clearRect(0, 0, across, down);
    return context;
  }

  #shapesOf(wound: Wound, grown: number): Shape[] {
    const { seed, erased, mended, isUnderInk } = wound;
    const state = [erased, grown, mended, isUnderInk].join();
    const cached = this.#shapes.get(wound);
    if (cached?.state === state) return cached.shapes;
    const shapes = holeLayers(createHole(seed, erased), {
      grown,
      mended,
      isUnderInk,
    })
      .map((layer) => ({ ...layer, path: new Path2D(layer.path) }));
    this.#shapes.set(wound, { state, shapes });
    return shapes;
  }
}
