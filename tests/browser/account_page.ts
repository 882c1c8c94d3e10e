/** /account in Chromium, driven as a writer would drive it. */
import { Buffer } from "node:buffer";
import { assertAccessible } from "../support/axe.ts";
import { openSite } from "../support/desk.ts";

export const EMAIL = "writer@example.com";

export async function openAccountPage(appOptions = {}) {
  const site = await openSite({
    app: appOptions,
    context: { timezoneId: "Europe/Berlin", reducedMotion: "reduce" },
  });
  const { app, context, desk: { page } } = site;
  await page.goto(`${app.url}/account`);

  const see = (text) => page.getByText(text).first().waitFor();
  // Unlike a click, a key would not wait for a busy button.
  const press = (name) =>
    page.getByRole("button", { name, exact: true, disabled: false })
      .press("Enter");
  async function type(label, text) {
    await page.getByLabel(label).fill(text);
    await page.keyboard.press("Enter");
  }

  return {
    ...site,
    page,
    see,
    press,
    type,

    async signIn(email = EMAIL) {
      await type("Email address", email);
      await page.getByLabel("Code").waitFor();
      await type("Code", app.lastMail().code);
      await page.getByRole("heading", { name: "Signed in" }).waitFor();
    },

    /** `files` maps names to text or bytes. */
    async choose(files) {
      const chooser = page.waitForEvent("filechooser");
      await press("Choose files");
      await (await chooser).setFiles(
        Object.entries(files).map(([name, content]) => ({
          name,
          mimeType: "application/octet-stream",
          buffer: Buffer.from(content),
        })),
      );
    },

    async export() {
      const started = page.waitForEvent("download");
      await press("Export everything");
      const download = await started;
      const zip = await Deno.readFile(await download.path());
      return { name: download.suggestedFilename(), zip };
    },

    /** Everything in this browser's storage, as text. */
    async stored() {
      return JSON.stringify(await context.storageState({ indexedDB: true }));
    },

    assertAccessible: () => assertAccessible(page),
  };
}
