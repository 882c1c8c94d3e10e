import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createTestApp } from "../support/app.ts";

async function privacyPage(env) {
  await using app = await createTestApp({ env });
  return (await app.client().get("/privacy")).body;
}

Deno.test("/privacy follows the server's settings, and gives none of its addresses away", async () => {
  const bare = await privacyPage({});
  const full = await privacyPage({
    APP_URL: "https://diary.example",
    RESEND_API_KEY: "re_key",
    FROM_EMAIL: "post@diary.example",
    REFLECTION_MODEL: "<small>",
    OPENAI_BASE_URL: "https://models.internal.example/v1",
    RATE_LIMITS: "off",
  });
  for (
    const [ofBare, ofFull] of [
      ["sends no mail", "Resend delivers"],
      ["sends no writing to a model", "the model &lt;small>, at a service"],
      ["to limit abuse", "does not keep it"],
      ["is not HTTPS"],
    ]
  ) {
    assert.deepEqual([bare.includes(ofBare), full.includes(ofBare)], [
      true,
      false,
    ], ofBare);
    if (ofFull) {
      assert.deepEqual([bare.includes(ofFull), full.includes(ofFull)], [
        false,
        true,
      ], ofFull);
    }
  }
  assert.doesNotMatch(full, /internal|re_key|post@/);
  assert.match(bare, /Dates and counts stay readable.*bad JavaScript/s);
});

Deno.test("/privacy and the template say where deleted writing stays", async () => {
  const template = readFileSync("templates/privacy.md", "utf8");
  await using app = await createTestApp();
  const pageOn = async (kvPath) => {
    app.services.settings.kvPath = kvPath;
    return (await app.client().get("/privacy")).body;
  };
  assert.match(
    await pageOn("postgres://example.com/site"),
    /traces stay in its files and its log until [^.]*compact.*backups/,
  );
  for (const text of [await pageOn("site.db"), template]) {
    assert.match(
      text.replace(/\s+/g, " "),
      /Traces leave the database.s files within a day.*backups/i,
    );
  }
});
