import {
  BasicInstrument,
  BasicPreset,
  BasicSoundBank,
  EmptySample,
} from "spessasynth_core";

/** An .sf2 file of 0.1 s sines: a piano in tune, and a gunshot an octave up. */
export function testBank(presets = [[0, 440], [127, 880]]) {
  const bank = new BasicSoundBank();
  for (const [program, hertz] of presets) {
    const sample = new EmptySample();
    sample.originalKey = 69;
    sample.setAudioData(
      Float32Array.from(
        { length: 4410 },
        (_, i) => Math.sin(2 * Math.PI * hertz * i / 44_100) / 2,
      ),
      44_100,
    );
    const instrument = new BasicInstrument();
    instrument.createZone(sample);
    const preset = new BasicPreset(bank);
    preset.program = program;
    preset.createZone(instrument);
    sample.name = instrument.name = preset.name = `Sine ${hertz}`;
    bank.addCompletePresets([preset]);
  }
  bank.flush();
  return new Uint8Array(bank.writeSF2());
}
