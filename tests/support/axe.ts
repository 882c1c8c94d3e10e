import assert from "node:assert/strict";
import axe from "axe-core";

/** Asserts that axe finds nothing on the page as it stands, in either theme. */
export async function assertAccessible(page) {
  await page.evaluate(axe.source);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    const found = await page.evaluate(async () =>
      (await axe.run()).violations.map(({ id, nodes }) => [id, nodes[0].html])
    );
    assert.deepEqual(found, [], colorScheme);
  }
}
