import { chromium } from "playwright-core";
import { CHROMIUM_ARGS, findChromium } from "./find_chromium.ts";
import { testNeeding } from "./programs.ts";

const executablePath = findChromium();

export const launchOptions = { executablePath, args: CHROMIUM_ARGS };

export function launchChromium(options = {}) {
  return chromium.launch({ ...launchOptions, ...options });
}

export const chromiumTest = testNeeding({ Chromium: executablePath });
