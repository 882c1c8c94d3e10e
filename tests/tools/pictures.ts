/** Redraws the committed pictures: the app's icons and the README's screenshot. */
import { createHole, holeLayers, holeSvg } from "@/lib/sheet/hole.ts";
import { DAY } from "@/lib/sheet/palette.ts";
import { openSite } from "@/tests/support/desk.ts";
import { JOURNAL } from "@/tests/support/journal.ts";
import { writeFile } from "@/scripts/build/files.ts";

const ICON_SIZES = [192, 512];
/** After these words of the journal, the writer types this and thinks better of it. */
const SLIPS: Record<number, string> = {
  11: "r",
  20: "th",
  30: "beside the broken pier",
  66: "it is not my fault and it never was",
  111: "anybody think of me if",
};
const LAST_WORD = 111;

function iconSvg(): string {
  const layers = holeLayers(createHole("firewriter", 60), { mended: 1 });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="-64 -64 128 128">` +
    `<rect x="-64" y="-64" width="128" height="128" fill="#f4efe6"/>` +
    `<circle r="45" fill="none" stroke="${DAY.ember}" stroke-width="3"/>` +
    `${holeSvg(layers, "scale(.9)", DAY)}</svg>\n`;
}

await using site = await openSite({
  context: { viewport: { width: 1100, height: 600 }, deviceScaleFactor: 1.5 },
});
const { desk } = site;

await desk.open("/");
for (
  const [i, word] of JOURNAL.split(/(?<= )/).slice(0, LAST_WORD + 1).entries()
) {
  await desk.dictate(word);
  await desk.skip(1400);
  if (!SLIPS[i]) continue;
  await desk.dictate(SLIPS[i]);
  for (const _ of SLIPS[i]) await desk.press("Shift+ArrowLeft");
  await desk.shoot();
}
await desk.page.waitForTimeout(1000);
await desk.page.evaluate("scrollBy(0, -200)");
writeFile("docs/images/range.png", await desk.page.screenshot());

writeFile("static/icon.svg", iconSvg());
const { page } = await site.newDesk();
await page.setContent(`<body style="margin:0;display:grid">${iconSvg()}`);
for (const size of ICON_SIZES) {
  await page.setViewportSize({ width: size, height: size });
  writeFile(`static/icon-${size}.png`, await page.screenshot({ scale: "css" }));
}
