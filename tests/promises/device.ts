import { openBundlePage } from "@/tests/support/bundle_page.ts";
import { abridge } from "./releases.ts";

/** A fresh browser, in which `call` runs a function of device_page.ts. */
export async function openDevice() {
  const browser = await openBundlePage({
    device: "tests/promises/device_page.ts",
  });
  const call = (name, argument) =>
    browser.page.evaluate(
      async ([url, name, argument]) => (await import(url))[name](argument),
      ["/device.js", name, argument],
    );
  return { ...browser, call, read: async () => abridge(await call("read")) };
}
