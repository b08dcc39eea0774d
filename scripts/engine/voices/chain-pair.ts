// Two low-pass chains in one loop, so that each filter runs while the other waits. The samples are
// exactly those of one chain and then the other, so which voices pair up cannot be heard.

import type { Doubles } from "../buffers";
import { loopGain, lowpass, nextBand, nextLow } from "../dsp/svf";
import { advance, tone } from "../dsp/waveforms";
import { FilterMode, Waveform } from "../protocol";
import type { Chain } from "./chain";

/** Returns false, and does nothing, if the two are no pair. */
export function addPair(a: Chain, b: Chain, sum: Doubles, frames: i32): bool {
  const shape = a.oscillator.shape;
  const areLowpass =
    a.filter.currentMode === FilterMode.Lowpass && b.filter.currentMode === FilterMode.Lowpass;
  if (!areLowpass || shape !== b.oscillator.shape) return false;
  if (shape === Waveform.Sine) run(Waveform.Sine, a, b, sum, frames);
  else if (shape === Waveform.Triangle) run(Waveform.Triangle, a, b, sum, frames);
  else if (shape === Waveform.Sawtooth) run(Waveform.Sawtooth, a, b, sum, frames);
  else run(Waveform.Square, a, b, sum, frames);
  return true;
}

/** @inline */
function run(shape: Waveform, a: Chain, b: Chain, sum: Doubles, frames: i32): void {
  const stepA = a.oscillator.step.target;
  const stepB = b.oscillator.step.target;
  const widthA = a.oscillator.width.target;
  const widthB = b.oscillator.width.target;
  const gA = a.filter.g.target;
  const gB = b.filter.g.target;
  const loopA = loopGain(gA, a.filter.k.target);
  const loopB = loopGain(gB, b.filter.k.target);
  const slopeA = a.gainSlope;
  const slopeB = b.gainSlope;

  let phaseA = a.oscillator.phase;
  let phaseB = b.oscillator.phase;
  let bandA = a.filter.band;
  let bandB = b.filter.band;
  let lowA = a.filter.low;
  let lowB = b.filter.low;
  let gainA = a.gain;
  let gainB = b.gain;
  for (let i = 0; i < frames; i++) {
    const driveA = tone(shape, phaseA, Math.abs(stepA), widthA) - lowA;
    const driveB = tone(shape, phaseB, Math.abs(stepB), widthB) - lowB;
    phaseA = advance(phaseA, stepA);
    phaseB = advance(phaseB, stepB);
    const newA = nextLow(lowA, bandA, driveA, gA, loopA);
    const newB = nextLow(lowB, bandB, driveB, gB, loopB);
    sum[i] = sum[i] + lowpass(lowA, newA) * gainA + lowpass(lowB, newB) * gainB;
    bandA = nextBand(bandA, driveA, gA, loopA);
    bandB = nextBand(bandB, driveB, gB, loopB);
    lowA = newA;
    lowB = newB;
    gainA += slopeA;
    gainB += slopeB;
  }
  a.oscillator.phase = phaseA;
  b.oscillator.phase = phaseB;
  a.filter.band = bandA;
  b.filter.band = bandB;
  a.filter.low = lowA;
  b.filter.low = lowB;
  a.gain = gainA;
  b.gain = gainB;
}
