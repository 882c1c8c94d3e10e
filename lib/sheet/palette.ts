export const DAY = {
  paper: "#fbf8f2",
  ink: "#1c1917",
  ember: "#b5380f",
  gold: "#cf9c2c",
  soot: "#553a1e",
  crack: "#3a2c21",
  fibre: "#ffffff",
  /** What hangs behind the paper. Ink can be read against it. */
  backing: "#c9ad85",
  core: "#2b1608",
  /** The marks of a weapon that is no gun. */
  blot: "#2f5288",
};

export type Palette = typeof DAY;

export const NIGHT: Palette = {
  paper: "#211d1a",
  ink: "#e9e2d5",
  ember: "#ff7a3d",
  gold: "#d9ae4e",
  soot: "#8a6a50",
  crack: "#000000",
  fibre: "#8c7e6b",
  backing: "#080605",
  core: "#000000",
  blot: "#86a9dd",
};

/** For SVG inside a page: it follows the page's theme. */
export const THEMED: Palette = Object.fromEntries(
  Object.entries(DAY).map((
    [name, day],
  ) => [name, `light-dark(${day},${NIGHT[name as keyof Palette]})`]),
) as Palette;
