import assert from "node:assert/strict";
import axe from "axe-core";

/** Asserts that axe finds nothing on the page as it stands, in either theme. */
export async function assertAccessible(page) {
  await page.evaluate(axe.source);
  for (const colorScheme of ["dark", "light"]) {
    // Or axe may catch a button halfway from one theme's colour to the other's.
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    const found = await page.evaluate(async () =>
      (await axe.run()).violations.map(({ id, nodes }) => [id, nodes[0].html])
    );
    assert.deepEqual(found, [], colorScheme);
  }
}
