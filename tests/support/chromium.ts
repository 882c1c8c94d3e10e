import { chromium } from "playwright-core";
import { CHROMIUM_ARGS, findChromium } from "@/scripts/find_chromium.ts";

const executablePath = findChromium();

export const launchOptions = { executablePath, args: CHROMIUM_ARGS };

export function launchChromium(options = {}) {
  return chromium.launch({ ...launchOptions, ...options });
}

/** A test that needs Chromium, and counts as skipped where there is none. */
export function chromiumTest(name, fn) {
  Deno.test({ name, fn, ignore: !executablePath });
}
