/** A signed-in writer's browser, with a record of all that it sends. */
import { Buffer } from "node:buffer";
import { gunzipSync } from "node:zlib";
import { Desk } from "../support/desk.ts";
import { PASSPHRASE } from "../support/encryption.ts";
import { shareLogin } from "./history_support.ts";

export class Diary extends Desk {
  requests = [];

  static async open(context, writer) {
    await shareLogin(context, writer);
    const diary = new Diary(await context.newPage(), writer.app.url);
    diary.page.on("request", (request) => {
      const body = request.postDataBuffer() ?? Buffer.alloc(0);
      const isGzip = request.headers()["content-encoding"] === "gzip";
      diary.requests.push(
        `${request.url()} ${isGzip ? gunzipSync(body) : body}`,
      );
    });
    return diary;
  }

  go(path) {
    return this.page.goto(this.url + path);
  }

  see(text) {
    return this.page.getByText(text).first().waitFor();
  }

  click(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  async enter(label, text) {
    await this.page.getByLabel(label, { exact: true }).fill(text);
    await this.press("Enter");
  }

  unlock(passphrase = PASSPHRASE) {
    return this.enter("Passphrase", passphrase);
  }

  async choosePassphrase(passphrase = PASSPHRASE) {
    await this.page.getByLabel("New passphrase").fill(passphrase);
    await this.enter("The same again", passphrase);
  }

  /** From the passphrase to the end. Returns the recovery file. */
  async makeKey(passphrase) {
    await this.choosePassphrase(passphrase);
    await this.click("I have it: encrypt");
    await this.see("Save the recovery file first.");
    const recovery = await this.download("Save the recovery file");
    await this.click("I have it: encrypt");
    await this.see("This browser has your key.");
    return recovery;
  }

  async download(button) {
    const started = this.page.waitForEvent("download");
    await this.click(button);
    return Buffer.from(await Deno.readFile(await (await started).path()));
  }

  /** Presses what opens a file dialog. `files` maps names to text or bytes. */
  async choose(text, files) {
    const chooser = this.page.waitForEvent("filechooser");
    await this.page.getByText(text, { exact: true }).click();
    await (await chooser).setFiles(
      Object.entries(files).map(([name, content]) => (
        {
          name,
          mimeType: "application/octet-stream",
          buffer: Buffer.from(content),
        }
      )),
    );
  }

  /** Everything in this browser's storage. */
  async stored() {
    const state = await this.page.context().storageState({ indexedDB: true });
    const { local, cached } = await this.page.evaluate(async () => ({
      local: { ...localStorage, ...sessionStorage },
      cached: await Promise.all(
        (await caches.keys()).map(async (name) =>
          (await (await caches.open(name)).keys()).map(({ url }) => url)
        ),
      ),
    }));
    return JSON.stringify([state, cached, local, await this.replicas()]);
  }
}
