export const DAY = {
  paper: "#fbf8f2",
  ink: "#1c1917",
  ember: "#b5380f",
  gold: "#d4a12f",
  soot: "#4a3524",
  crack: "#3a2c21",
  fibre: "#ffffff",
  core: "#331806",
};

export type Palette = typeof DAY;

export const NIGHT: Palette = {
  paper: "#211d1a",
  ink: "#e9e2d5",
  ember: "#ff7a3d",
  gold: "#d9ae4e",
  soot: "#8a6a50",
  crack: "#b3a38d",
  fibre: "#857866",
  core: "#000000",
};

/** For SVG inside a page: it follows the page's theme. */
export const THEMED: Palette = Object.fromEntries(
  Object.entries(DAY).map((
    [name, day],
  ) => [name, `light-dark(${day},${NIGHT[name as keyof Palette]})`]),
) as Palette;
