import { LoopMode, MAX_SAMPLE_SPEED, Op, Waveform } from "../../engine/protocol";
import { DRUMS } from "../../engine/song/protocol";
import { WAVEFORMS } from "../../parameters/enums";
import { SIGNAL_VALUES, VARIATIONS, WAVETABLE_LENGTHS } from "../../parameters/limits";
import { SFXR_LINES } from "../sfxr-lines";
import {
  type AnyRecording,
  framesIn,
  HostRecording,
  type Input,
  type Recording,
  Signal,
  type ZoneSource,
} from "../signal";
import { define, HERTZ, input, LEVELS, late, UNIT_PEAK, usually } from "../signal-type";

/** Without loop points that make sense, all of the recording repeats. */
function loopOf(
  recording: AnyRecording,
  loops: boolean,
): [mode: LoopMode, start: number, end: number] {
  const frames = framesIn(recording);
  if (!loops || frames === 0) return [LoopMode.None, 0, frames];
  const points: HostRecording["loop"] =
    recording instanceof HostRecording ? recording.loop : recording;
  const start = Math.max(Math.round(points.loopStart ?? 0), 0);
  const end = Math.min(Math.round(points.loopEnd ?? frames), frames);
  const mode = (recording instanceof HostRecording && points.mode) || LoopMode.Forward;
  return start < end ? [mode, start, end] : [mode, 0, frames];
}

export const SOURCES = {
  phasor: define<[hz: Input]>({
    help: "A ramp from 0 to 1, `hz` times a second. It starts at 0 and is not band-limited.",
    arguments: [HERTZ],
    make: (hz) => new Signal(Op.Phasor, [hz], UNIT_PEAK),
  }),
  oscillator: define<[waveform: Waveform, hz: Input, phase?: Input, pulseWidth?: Input]>({
    help:
      "A band-limited waveform from -1 to 1, or a noise. `phase` is added to its own, in cycles: " +
      "another oscillator there makes FM, with an index of 2π times its level.",
    arguments: [
      { name: "waveform", kind: "choice", choices: WAVEFORMS },
      HERTZ,
      late(input("phase", SIGNAL_VALUES, 0)),
      late(input("pulse_width", LEVELS, 0.5)),
    ],
    make: (waveform, hz, phase, width) =>
      new Signal(Op.Oscillator, [waveform, hz, width, 0, 0, phase], {
        peak: 2,
        isRandom: waveform >= Waveform.WhiteNoise,
      }),
  }),
  wavetable: define<[cycle: Float32Array | readonly number[], hz: Input]>({
    help:
      `Repeats one \`cycle\` of ${WAVETABLE_LENGTHS.min} to ${WAVETABLE_LENGTHS.max} samples, ` +
      "`hz` times a second, without the harmonics that would alias.",
    arguments: [
      {
        name: "cycle",
        kind: "list",
        range: SIGNAL_VALUES,
        lengths: WAVETABLE_LENGTHS,
        usual: Float32Array.of(0, 1, 0, -1),
      },
      HERTZ,
    ],
    make: (cycle, hz) => new Signal(Op.Wavetable, [hz], { cycle: cycle as Float32Array }),
  }),
  sample: define<[stream: Recording, speed?: Input, loop?: boolean, channel?: number]>({
    help:
      "Plays `stream` from the start of each note. A `speed` of 2 is an octave up. With `loop` it " +
      "follows the stream's own loop points, or else repeats all of it. `channel` is 0 for the " +
      "left, 1 for the right, or -1 for their mean.",
    isPerNote: true,
    arguments: [
      { name: "stream", kind: "recording" },
      input("speed", { min: 0, max: MAX_SAMPLE_SPEED }, 1),
      late({ name: "loop", kind: "flag", initial: false }),
      late({ name: "channel", kind: "integer", range: { min: -1, max: 1 }, initial: -1 }),
    ],
    make: (recording, speed, loops, channel) =>
      new Signal(Op.Sampler, [speed, channel < 0 ? 0.5 : channel, ...loopOf(recording, loops)], {
        recording,
      }),
  }),
  impulses: define<[hz: Input]>({
    help: "Clicks of random height at random times, `hz` a second on average: rain, crackle or gravel for a filter to ring with.",
    since: 2,
    arguments: [usually(20, input("hz"))],
    make: (hz) => new Signal(Op.Impulses, [hz], { isRandom: true }),
  }),
  soundfont: define<[bank: ZoneSource | null, program?: number, variation?: number]>({
    help:
      `Plays a preset of the SoundFont in \`bank\` at the note's key and velocity, with its own envelopes. Program ${DRUMS} is the kit \`variation\`. ` +
      "It is the left channel, and `right_channel` gives the other.",
    since: 2,
    isPerNote: true,
    arguments: [
      { name: "bank", kind: "bank" },
      { name: "program", kind: "integer", range: { min: 0, max: DRUMS }, initial: 0 },
      { name: "variation", kind: "integer", range: VARIATIONS, initial: 0 },
    ],
    make: (bank, program, variation) =>
      bank
        ? new Signal(Op.SoundFont, [], { zones: bank.zoneTable(program, variation) })
        : new Signal(Op.Add, [0, 0]),
  }),
  right_channel: define<[x: Input]>({
    help: "The right channel of a `soundfont`, or of `harmonics` with several players. Any other signal passes as it is.",
    since: 2,
    arguments: [input("x")],
    make: (x) => new Signal(Op.RightChannel, [x]),
  }),
  sfxr: define<[pitchScale?: Input, isJsfxr?: boolean]>({
    help:
      "An sfxr sound, from each note's start to its own end. It gives the graph sfxr's sliders as lines, which it reads as the note starts. " +
      "With `is_jsfxr` it has jsfxr's sawtooth and volume, and else those of sfxr and gdfxr.",
    since: 2,
    isPerNote: true,
    arguments: [
      input("pitch_scale", { min: 1e-3, max: 1e3 }, 1),
      { name: "is_jsfxr", kind: "flag", initial: false },
    ],
    make: (pitchScale, isJsfxr) =>
      new Signal(Op.Sfxr, [pitchScale, Number(isJsfxr)], { ownLines: SFXR_LINES, isRandom: true }),
  }),
};
