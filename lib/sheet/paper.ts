/** The blank target that every picture is drawn on. */
import type { Palette } from "./palette.ts";
import type { Point } from "./path.ts";

export const SHEET = { width: 400, height: 500 } as const;
export const CENTER: Point = [200, 250];

const RINGS = [176, 140, 104, 68];
const BULLSEYE = 32;

/** A whole SVG document. It is decoration, so a page gives it its own label. */
export function sheetSvg(
  content: string,
  palette: Palette,
  isInk = false,
): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" ` +
    `viewBox="0 0 ${SHEET.width} ${SHEET.height}" aria-hidden="true">` +
    `<rect width="100%" height="100%" fill="${palette.paper}"/>` +
    `${(isInk ? ruling : rings)(palette)}${content}</svg>`;
}

/** A page of an exercise book, for a weapon that is no gun. */
function ruling({ blot, ember }: Palette): string {
  const lines = Array.from(
    { length: 12 },
    (_, i) => `M0 ${54 + 34 * i}h${SHEET.width}`,
  );
  return `<path d="${lines.join("")}" stroke="${blot}" stroke-opacity=".2"/>` +
    `<path d="M48 0v${SHEET.height}" stroke="${ember}" stroke-opacity=".4"/>`;
}

function rings(palette: Palette): string {
  const [x, y] = CENTER;
  const ring = (radius: number): string =>
    `<circle cx="${x}" cy="${y}" r="${radius}"/>`;
  const sights = `M${x} 62v24m0 328v24M12 ${y}h24m328 0h24`;
  return `<g fill="none" stroke="${palette.ink}" stroke-opacity=".26" stroke-width=".8">` +
    `${RINGS.map(ring).join("")}<path d="${sights}"/></g>` +
    `<g fill="${palette.ember}" fill-opacity=".1" stroke="${palette.ember}" ` +
    `stroke-opacity=".75">${ring(BULLSEYE)}</g>`;
}
