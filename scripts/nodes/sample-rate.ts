import { int, type Type } from "../binding";
import { checkSampleRate, SAMPLE_RATES } from "../parameters/limits";
import { mixRate } from "./playback/mixer";

const ZERO_OR_RATE = int({ min: 0, max: SAMPLE_RATES.max, unit: "Hz" });

/** A `sample_rate` of 0 stands for the mix rate. */
export const SAMPLE_RATE: Type<number> = {
  ...ZERO_OR_RATE,
  check: (value, name) =>
    ZERO_OR_RATE.check(value, name) === 0 ? 0 : checkSampleRate(value, name),
};

export function rateOrMixRate(sampleRate: number): number {
  return sampleRate || checkSampleRate(mixRate(), "The mix rate");
}
