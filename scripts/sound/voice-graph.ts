// A sound of the stock voice as a graph that the editor can show: only the stages that it uses, made of public signals.

import { FilterMode, FilterSlope, Waveform } from "../engine/protocol";
import { Graph } from "../graph/graph";
import type { Input } from "../graph/signal";
import type { ParameterName, Sound } from "../parameters/table";
import { toDigits } from "./rounding";

const MIDDLE_C_HERTZ = 261.626;
const GAIN_AT_FULL_DRIVE = 16;
const DC_CUTOFF_HERTZ = 8;

/** Constants get this many digits, which a node in the graph editor has room for. */
const DIGITS = 5;

const rounded = (value: number): number => toDigits(value, DIGITS);

class VoiceBuilder {
  readonly g = new Graph();
  private readonly shared = new Map<string, Input>();

  constructor(private readonly sound: Sound) {}

  build(): Input {
    const { g } = this;
    const source = g.framed("Oscillators", () => this.sources());
    const filtered = g.framed("Filter", () => this.filtered(source));
    const distorted = g.framed("Distortion", () => this.distorted(filtered));
    return g.multiply(
      distorted,
      g.framed("Level", () => this.level()),
    );
  }

  /** A signal that several stages read is made once, in a frame of its own if it has a title. */
  private once(name: string, title: string | undefined, make: () => Input): Input {
    if (!this.shared.has(name)) this.shared.set(name, this.g.framed(title, make));
    return this.shared.get(name) as Input;
  }

  private pitch = (): Input => this.once("pitch", undefined, () => this.g.pitch());
  private velocity = (): Input => this.once("velocity", undefined, () => this.g.velocity());

  private envelope(prefix: "" | "mod_"): Input {
    const { sound } = this;
    return this.g.envelope(
      sound[`${prefix}attack`],
      sound[`${prefix}decay`],
      sound[`${prefix}sustain`],
      sound[`${prefix}release`],
      sound.envelope_curve,
    );
  }

  private mod = (): Input => this.once("mod", "Mod envelope", () => this.envelope("mod_"));

  private lfo = (): Input =>
    this.once("lfo", "LFO", () => {
      const {
        g,
        sound: { lfo_waveform: waveform, lfo_rate: hertz },
      } = this;
      if (waveform < Waveform.WhiteNoise) return g.oscillator(waveform, hertz);
      const isSmooth = waveform === Waveform.PinkNoise || waveform === Waveform.BrownNoise;
      return isSmooth ? g.drift(hertz) : g.hold(g.oscillator(Waveform.WhiteNoise, 0), hertz);
    });

  /**
   * Returns `base` plus each modulator times its property and `scale`. A modulator whose property
   * is 0 is left out.
   */
  private modulated(
    base: Input,
    scale: number,
    modulators: Partial<Record<ParameterName, () => Input>>,
  ): Input {
    let total = base;
    for (const [name, modulator] of Object.entries(modulators)) {
      const depth = this.sound[name as ParameterName] as number;
      if (depth === 0) continue;
      const term = this.g.multiply(modulator(), rounded(depth * scale));
      total = total === 0 ? term : this.g.add(total, term);
    }
    return total;
  }

  private transposed(hz: Input, semitones: Input): Input {
    return semitones === 0 ? hz : this.g.transpose(hz, semitones);
  }

  private sources(): Input {
    const { g, sound, mod, lfo } = this;
    const hz = this.transposed(
      this.pitch(),
      this.modulated(0, 1, { mod_to_pitch: mod, lfo_to_pitch: lfo }),
    );
    const width = this.modulated(sound.pulse_width, 1, { lfo_to_pulse_width: lfo });
    const cycles = this.modulated(rounded(sound.fm_depth / (2 * Math.PI)), 1 / (2 * Math.PI), {
      mod_to_fm: mod,
    });
    const touch = (): Input =>
      sound.velocity_to_fm > 0
        ? g.multiply(cycles, g.mix(1, this.velocity(), sound.velocity_to_fm))
        : cycles;
    const phase =
      cycles === 0
        ? 0
        : g.multiply(g.oscillator(Waveform.Sine, g.multiply(hz, sound.fm_multiple)), touch());
    const count = sound.waveform < Waveform.WhiteNoise ? Math.round(sound.unison) : 1;
    const copies = Array.from({ length: count }, (_, i): Input => {
      const cents = count > 1 ? sound.unison_detune * ((2 * i) / (count - 1) - 1) : 0;
      // These phases keep the copies from adding up before they have drifted apart.
      const offset = phase === 0 ? rounded(((i * (i + (count % 2))) / (2 * count)) % 1) : phase;
      return g.oscillator(sound.waveform, this.transposed(hz, rounded(cents / 100)), offset, width);
    });
    const all = copies.reduce((sum, copy) => g.add(sum, copy));
    return this.modulated(count > 1 ? g.multiply(all, rounded(1 / Math.sqrt(count))) : all, 1, {
      osc2_level: () =>
        g.oscillator(sound.osc2_waveform, this.transposed(hz, sound.osc2_transpose), 0, width),
      noise_level: () => g.oscillator(Waveform.WhiteNoise, 0),
    });
  }

  private filtered(x: Input): Input {
    const { g, sound } = this;
    if (sound.filter_mode === FilterMode.Off) return x;
    const octavesFromMiddleC = (): Input =>
      g.curve(
        this.pitch(),
        [-4, -3, -2, -1, 0, 1, 2, 3, 4, 5].flatMap((octaves) => [
          rounded(MIDDLE_C_HERTZ * 2 ** octaves),
          octaves,
        ]),
      );
    const semitones = this.modulated(0, 12, {
      key_to_cutoff: octavesFromMiddleC,
      velocity_to_cutoff: this.velocity,
      mod_to_cutoff: this.mod,
      lfo_to_cutoff: this.lfo,
    });
    const cutoff = this.transposed(sound.filter_cutoff, semitones);
    const first =
      sound.filter_slope === FilterSlope.TwentyFourDecibels
        ? g.filter(sound.filter_mode, x, cutoff)
        : x;
    return g.filter(
      sound.filter_mode,
      first,
      cutoff,
      first === x ? sound.filter_resonance : Math.min(rounded(sound.filter_resonance + 0.1), 1),
    );
  }

  private distorted(x: Input): Input {
    const { g, sound } = this;
    let result = x;
    if (sound.drive > 0) {
      const gain = GAIN_AT_FULL_DRIVE * sound.drive ** 2;
      const root = Math.sqrt(1 + gain * gain);
      const clipped = g.multiply(
        g.tanh(g.multiply(x, rounded(gain))),
        rounded(Math.sqrt(0.5 * root * (root + 1)) / gain),
      );
      result = g.filter(FilterMode.Highpass, clipped, DC_CUTOFF_HERTZ);
    }
    return sound.crush_rate > 0 ? g.hold(result, sound.crush_rate) : result;
  }

  private level(): Input {
    const { g, sound } = this;
    const level = g.multiply(this.envelope(""), this.velocity());
    const swing = this.modulated(rounded(1 - sound.lfo_to_amplitude / 2), 0.5, {
      lfo_to_amplitude: this.lfo,
    });
    return swing === 1 ? level : g.multiply(level, swing);
  }
}

/**
 * Builds the graph. It is mono and has no `crush_bits`, and its drive and its steep filter only
 * approximate the stock voice's.
 */
export function voiceGraph(sound: Sound): Graph {
  const builder = new VoiceBuilder(sound);
  builder.g.output(builder.build());
  return builder.g;
}
