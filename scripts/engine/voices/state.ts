import type { Clock } from "../clock";
import { scramble } from "../dsp/noise";
import type { Parameters } from "../parameters";
import { Parameter } from "../protocol";
import { Signal } from "../signal";

/** What a voice's units know of the note that it plays. */
export class VoiceState {
  readonly velocity: Signal = new Signal();
  readonly gate: Signal = new Signal();
  /** 1 for a continuous tone. */
  readonly drone: Signal = new Signal();
  /** How far the pitch still is from the note's. */
  readonly glideOctaves: Signal = new Signal();
  readonly noteHertz: Signal = new Signal();
  /** Whether the pitch is the frequency parameter's rather than the note's. */
  followsFrequency: bool = false;
  /** The next frame at which curves take a point. All of a voice's curves share these frames. */
  knot: f64 = 0;
  /** The frame of the latest plan. No line that audio reads turns between that and the next. */
  planFrame: f64 = 0;
  /** Sets this note's noise apart from that of the others. */
  noiseVariant: i32 = 0;

  constructor(
    readonly clock: Clock,
    readonly parameters: Parameters,
  ) {}

  hertz(): Signal {
    return this.followsFrequency ? this.parameters.line(Parameter.Frequency) : this.noteHertz;
  }

  seedFor(ordinal: i32): i32 {
    const seed = this.parameters.line(Parameter.NoiseSeed).target;
    const signed = seed >= 2147483648.0 ? seed - 4294967296.0 : seed;
    return scramble(scramble(signed as i32, this.noiseVariant), ordinal);
  }
}
