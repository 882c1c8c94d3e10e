/** The part of spessasynth_core that we use, so that a bundler drops the rest. */
export { SoundBankLoader, SpessaSynthProcessor } from "spessasynth_core";
