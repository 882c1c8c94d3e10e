import assert from "node:assert/strict";
import { cracksPath } from "@/lib/sheet/cracks.ts";
import { createHole, holeLayers } from "@/lib/sheet/hole.ts";
import { DAY } from "@/lib/sheet/palette.ts";
import { rhythmPicture } from "@/lib/sheet/picture.ts";
import { targetSvg } from "@/lib/sheet/target.ts";

const farthest = (path) =>
  Math.max(...path.match(/-?[\d.]+/g).map((n) => Math.abs(n)));

Deno.test("a seed always makes the same hole, and no other seed does", () => {
  assert.deepEqual(createHole("a/1", 3), createHole("a/1", 3));
  assert.notEqual(createHole("a/1", 3).core, createHole("a/2", 3).core);
});

Deno.test("a typo fix is a pinprick, which neither cracks nor takes gold", () => {
  for (const erased of [1, 4]) {
    const hole = createHole("typo", erased);
    assert.deepEqual(hole.cracks, []);
    assert.deepEqual(holeLayers(hole, { mended: 1 }), holeLayers(hole));
  }
});

Deno.test("a retreat has two to four uneven cracks, and widens with what was erased", () => {
  for (let seed = 0; seed < 200; seed++) {
    const [letter, word, page] = [1, 5, 1e6].map((erased) =>
      createHole(`${seed}`, erased)
    );
    for (const { cracks } of [word, page]) {
      const lengths = cracks.filter(([first]) => first.along === 0)
        .map((crack) => crack.at(-1).along);
      assert.ok(lengths.length >= 2 && lengths.length <= 4, `${lengths}`);
      assert.ok(lengths.slice(1).every((one, i) => one < lengths[i] * 0.85));
    }
    for (const hole of [letter, word, page]) {
      const paths = holeLayers(hole, { mended: 1 }).map(({ path }) => path);
      assert.ok(farthest(paths.join("")) < hole.extent);
    }
    assert.ok(farthest(page.core) > 2 * farthest(letter.core));
    assert.ok(
      farthest(cracksPath(page.cracks, 1)) < 180,
      "within the canvas's reach",
    );
  }
});

Deno.test("gold runs out along the cracks, and the scar stays", () => {
  const hole = createHole("mend", 20);
  const layer = (color, mended) =>
    holeLayers(hole, { mended }).find((one) => one.color === color);
  assert.equal(layer("gold", 0), undefined);
  assert.ok(
    farthest(layer("gold", 0.3).path) < farthest(layer("gold", 1).path),
  );
  assert.deepEqual(layer("core", 1), layer("core", 0));
});

Deno.test("a target has a hole for each mark, even past the text's end", () => {
  const svg = targetSvg({
    id: "t",
    character_count: 0,
    marks: [[0, 1, 0], [900, 40, 1]],
  });
  assert.equal(svg.match(/<g transform/g).length, 2);
  assert.doesNotMatch(svg, /NaN|Infinity/);
});

Deno.test("pictures differ by rhythm, take any rhythm, and hold no id", () => {
  const id = `"><script>`;
  const steady = Array.from({ length: 100 }, (_, i) => [i * 2000, i * 90]);
  const halting = steady.map(([ms, length]) => [ms, Math.round(length ** 1.2)]);
  const pictures = [steady, halting, [[0, 5]], []].map((samples) =>
    rhythmPicture({
      id,
      duration_seconds: 200,
      rhythm: { version: 1, samples, shots: [] },
    })
  );
  assert.notEqual(pictures[0], pictures[1]);
  for (const svg of pictures) assert.doesNotMatch(svg, /NaN|Infinity|script/);
});

Deno.test("a weapon that is no gun leaves ink on ruled paper, and no hole", () => {
  const marks = [[10, 1, 0], [200, 80, 1]];
  const target = { id: "a", character_count: 400, marks };
  const [holed, inked] = [target, { ...target, is_ink: true }].map(
    (target) => targetSvg(target, DAY),
  );
  for (const sign of ["<circle", DAY.core, DAY.crack]) {
    assert.ok(holed.includes(sign) && !inked.includes(sign), sign);
  }
  assert.equal(inked.split(`fill="${DAY.blot}"`).length - 1, marks.length);
});
