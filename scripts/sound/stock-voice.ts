import { BLUNT_SECTION, SHARP_SECTION } from "../engine/dsp/resonance";
import { FilterMode, Op, Waveform } from "../engine/protocol";
import type { CompiledGraph } from "../graph/compile";
import { Graph } from "../graph/graph";
import type { Input, Signal } from "../graph/signal";
import type { ParameterName } from "../parameters/table";

/** Saturating an asymmetric wave adds DC, which a high-pass at this frequency removes. */
const DC_CUTOFF_HERTZ = 8;
// How far `variation` at 1 moves the tone, to each side.
const VARIED_OCTAVES = 0.5;
const VARIED_FM_SHARE = 0.25;
const VARIED_WIDTH = 0.08;

const g = new Graph();
const p = (name: ParameterName): Signal => g.property(name);

function modulate(base: Input, depth: Input, modulator: Input): Signal {
  return g.primitive(Op.Modulate, base, depth, modulator);
}

function adsr(prefix: "" | "mod_", snaps: number): Signal {
  const stages = (["attack", "decay", "sustain", "release"] as const).map((stage) =>
    p(`${prefix}${stage}`),
  );
  return g.primitive(Op.Envelope, ...stages, p("envelope_curve"), snaps);
}

// Steady signals cost nothing, so each depth is multiplied out before it meets its moving
// modulator.
const pitch = g.pitch();
const mod = adsr("mod_", 1);
const lfo = g.primitive(Op.Lfo, p("lfo_waveform"), p("lfo_rate"));
const toneShift = g.multiply(p("variation"), g.random());

function inOctaves(semitones: ParameterName): Signal {
  return g.multiply(p(semitones), 1 / 12);
}

function sweep(hz: Input, octaves: Input, modOctaves: Input, lfoOctaves: Input): Signal {
  return g.primitive(
    Op.Transpose,
    hz,
    modulate(modulate(octaves, modOctaves, mod), lfoOctaves, lfo),
  );
}

function sources(): Signal {
  const hz = sweep(pitch, 0, inOctaves("mod_to_pitch"), inOctaves("lfo_to_pitch"));
  const width = modulate(
    modulate(p("pulse_width"), toneShift, VARIED_WIDTH),
    p("lfo_to_pulse_width"),
    lfo,
  );
  const fmShare = modulate(
    modulate(1, toneShift, VARIED_FM_SHARE),
    p("velocity_to_fm"),
    g.add(g.velocity(), -1),
  );
  const radians = modulate(
    g.multiply(p("fm_depth"), fmShare),
    g.multiply(p("mod_to_fm"), fmShare),
    mod,
  );
  const unison = [p("unison"), p("unison_detune"), p("unison_spread")];
  const first = g.primitive(
    Op.Unison,
    p("waveform"),
    hz,
    width,
    p("fm_multiple"),
    radians,
    ...unison,
  );

  const secondHz = g.primitive(Op.Transpose, hz, inOctaves("osc2_transpose"));
  const second = g.primitive(Op.Oscillator, p("osc2_waveform"), secondHz, width, 0, 0, 0);
  const both = g.primitive(Op.Blend, first, second, p("osc2_level"));
  return g.primitive(Op.Blend, both, g.oscillator(Waveform.WhiteNoise, 0), p("noise_level"));
}

function filtered(x: Signal): Signal {
  const byKey = g.primitive(Op.Octaves, pitch, p("key_to_cutoff"));
  const byNote = modulate(
    modulate(byKey, p("velocity_to_cutoff"), g.velocity()),
    toneShift,
    VARIED_OCTAVES,
  );
  const cutoff = sweep(p("filter_cutoff"), byNote, p("mod_to_cutoff"), p("lfo_to_cutoff"));
  const [mode, isSteep] = [p("filter_mode"), p("filter_slope")];
  const sharpness = modulate(1, isSteep, SHARP_SECTION - 1);
  const blunt = g.primitive(Op.Filter, x, mode, cutoff, 0, BLUNT_SECTION, isSteep);
  return g.primitive(Op.Filter, blunt, mode, cutoff, p("filter_resonance"), sharpness, 1);
}

function distorted(x: Signal): Signal {
  const driven = g.primitive(Op.Drive, x, p("drive"));
  const centred = g.primitive(
    Op.Filter,
    driven,
    FilterMode.Highpass,
    DC_CUTOFF_HERTZ,
    0,
    1,
    p("drive"),
  );
  return g.primitive(
    Op.Quantize,
    g.primitive(Op.Hold, centred, p("crush_rate"), 1),
    p("crush_bits"),
  );
}

function gain(): Signal {
  // A continuous tone lifts the level from the envelope's to 1.
  const drone = g.primitive(Op.Drone);
  const level = modulate(drone, g.multiply(g.velocity(), modulate(1, drone, -1)), adsr("", 0));
  const swing = g.multiply(p("lfo_to_amplitude"), 0.5);
  return g.multiply(level, modulate(modulate(1, swing, -1), swing, lfo));
}

g.output(g.multiply(distorted(filtered(sources())), gain()));

/** The voice that the sound properties describe. */
export const STOCK_VOICE: CompiledGraph = g.compile();
