import { DAY } from "@/lib/sheet/palette.ts";
import { SHEET } from "@/lib/sheet/paper.ts";
import { type Target, targetSvg } from "@/lib/sheet/target.ts";

const SCALE = 3;

/** A target as a PNG, with a caption at its foot and no word of the text. */
export async function targetPng(
  target: Target,
  caption: string,
): Promise<Blob> {
  const [width, height] = [SHEET.width * SCALE, SHEET.height * SCALE];
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext("2d")!;
  context.drawImage(await targetImage(target, SCALE), 0, 0);
  context.font = `${10 * SCALE}px ${
    getComputedStyle(document.body).fontFamily
  }`;
  context.fillStyle = DAY.soot;
  context.textAlign = "center";
  context.fillText(caption, width / 2, height - 24 * SCALE);
  return canvas.convertToBlob();
}

export async function targetImage(
  target: Target,
  scale: number,
): Promise<HTMLImageElement> {
  const [width, height] = [SHEET.width * scale, SHEET.height * scale];
  // Firefox draws nothing for an SVG that has no size of its own.
  const svg = targetSvg(target, DAY)
    .replace("<svg ", `<svg width="${width}" height="${height}" `);
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  return image;
}
