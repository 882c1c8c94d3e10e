/** Whatever a release left in a browser must open whole. If this fails, fix the code. */
import { chromiumTest } from "@/tests/support/chromium.ts";
import { openDevice } from "./device.ts";
import { assertHolds, releases } from "./releases.ts";

for (const { version, json } of releases()) {
  chromiumTest(`a device of ${version} opens whole`, async () => {
    await using device = await openDevice();
    await device.call("load", json("device.json"));
    assertHolds(await device.read(), json("device_answers.json"));
  });
}
