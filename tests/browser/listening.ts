/** An ear on a page's audio output. */
import { openSite } from "@/tests/support/desk.ts";
import { eventually } from "@/tests/support/eventually.ts";

function installEar() {
  const fresh = () => ({ peak: 0, shots: [], lowestGain: 1 });
  globalThis.forgetHeard = () => globalThis.heard = fresh();
  globalThis.heard = fresh();
  globalThis.renderedInHandlers = 0;

  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (next) {
    if (this instanceof GainNode && this.gain.value === 1) {
      setInterval(() => {
        heard.lowestGain = Math.min(heard.lowestGain, this.gain.value);
      }, 20);
    }
    if (next instanceof AudioDestinationNode) {
      // The longest window, 0.7 s, so that a late timer misses nothing.
      const analyser = new AnalyserNode(this.context, { fftSize: 32_768 });
      const samples = new Float32Array(analyser.fftSize);
      connect.call(this, analyser);
      setInterval(() => {
        analyser.getFloatTimeDomainData(samples);
        heard.level = samples.reduce((max, x) => Math.max(max, Math.abs(x)), 0);
        heard.time = this.context.currentTime;
        heard.peak = Math.max(heard.peak, heard.level);
      }, 50);
    }
    return connect.call(this, next);
  };

  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (...when) {
    // The beat is stereo.
    if (this.buffer.numberOfChannels === 1) {
      const print = `${this.buffer.getChannelData(0)[99]} ${this.detune.value}`;
      heard.shots.push({ seconds: this.buffer.duration, print });
    } else heard.beatAt ??= this.context.currentTime;
    start.apply(this, when);
  };

  const { copyToChannel } = AudioBuffer.prototype;
  AudioBuffer.prototype.copyToChannel = function (...args) {
    const isTyping = /key|input/.test(globalThis.event?.type);
    if (isTyping && this.numberOfChannels === 1) renderedInHandlers++;
    copyToChannel.apply(this, args);
  };
}

/** A site whose pages can be listened to. */
export async function openHeardSite(options = {}) {
  const site = await openSite(options);
  await site.context.addInitScript(installEar);
  const { page } = site.desk;
  const heard = () => page.evaluate(() => globalThis.heard);
  const hears = (isEnough, what) =>
    eventually(async () => {
      const sound = await heard();
      return isEnough(sound) && sound;
    }, what);
  return Object.assign(site, {
    page,
    heard,
    hears,
    /** Waits for silence, and forgets all that came before. */
    async hush() {
      // The ear must have listened again since whatever the test last did.
      const { time: since = -1 } = await heard();
      await hears(
        ({ level, time = 0 }) => time > since && !(level > 1e-4),
        "silence",
      );
      await page.evaluate(() => forgetHeard());
    },
    /** Browsers allow sound only after a key, and take a moment to start it. */
    async wake() {
      await page.keyboard.press("End");
      await hears(({ time }) => time > 0, "the audio to start");
    },
    /** Acts once, and gives the shot that follows. */
    async shotFrom(act) {
      const before = (await heard()).shots.length;
      await act();
      return (await hears(({ shots }) => shots.length > before, "a shot"))
        .shots[before];
    },
    async openArmory(fragment = "") {
      await page.goto("about:blank");
      await page.goto(`${site.app.url}/armory${fragment}`);
      await page.waitForSelector(".armory[aria-busy=false]");
    },
    unfold: (title) => page.locator("summary", { hasText: title }).click(),
    button: (name) => page.getByRole("button", { name, exact: true }),
    async saveAs(name, reply = "is in hand") {
      await page.getByLabel("Name").fill(name);
      await page.getByRole("button", { name: "Save", exact: true }).click();
      await page.getByText(reply).waitFor();
    },
    rack: () => page.locator(".armory-rack bdi").allTextContents(),
  });
}
