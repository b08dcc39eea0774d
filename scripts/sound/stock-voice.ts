import { Op } from "../engine/protocol";
import type { CompiledGraph } from "../graph/compile";
import { Graph } from "../graph/graph";
import type { Input, Signal } from "../graph/signal";
import { PARAMETER_NAMED, type ParameterName } from "../parameters/table";

/** The voice that the sound properties describe: an oscillator, a filter and an amplifier. */
function buildStockVoice(): Graph {
  const g = new Graph();
  const p = (name: ParameterName): Signal => g.primitive(Op.Parameter, PARAMETER_NAMED[name].index);
  const adsr = (prefix: "" | "mod_", snaps: number): Signal => {
    const stages = (["attack", "decay", "sustain", "release"] as const).map((stage) =>
      p(`${prefix}${stage}`),
    );
    return g.primitive(Op.Envelope, ...stages, p("envelope_curve"), snaps);
  };
  const modulate = (base: Input, depth: Input, modulator: Input): Signal =>
    g.primitive(Op.Modulate, base, depth, modulator);

  const mod = adsr("mod_", 1);
  const lfo = g.primitive(Op.Lfo, p("lfo_waveform"), p("lfo_rate"));
  const sweep = (hz: Input, modOctaves: Input, lfoOctaves: Input): Signal =>
    g.primitive(Op.Transpose, hz, modulate(g.multiply(modOctaves, mod), lfoOctaves, lfo));
  // Depths are scaled before they meet a modulator, since what stands still costs nothing.
  const inOctaves = (semitones: ParameterName): Signal => g.multiply(p(semitones), 1 / 12);

  const hz = sweep(g.pitch(), inOctaves("mod_to_pitch"), inOctaves("lfo_to_pitch"));
  const width = modulate(p("pulse_width"), p("lfo_to_pulse_width"), lfo);
  const fmRadians = modulate(p("fm_depth"), p("mod_to_fm"), mod);
  const cutoff = sweep(p("filter_cutoff"), p("mod_to_cutoff"), p("lfo_to_cutoff"));

  // A continuous tone lifts the level from the envelope's to 1.
  const drone = g.primitive(Op.Drone);
  const level = g.add(
    g.multiply(adsr("", 0), g.multiply(g.velocity(), modulate(1, drone, -1))),
    drone,
  );
  const swing = g.multiply(p("lfo_to_amplitude"), 0.5);
  const gain = g.multiply(level, modulate(modulate(1, swing, -1), swing, lfo));

  const tone = g.primitive(Op.Oscillator, p("waveform"), hz, width, p("fm_multiple"), fmRadians);
  const filtered = g.primitive(Op.Filter, tone, p("filter_mode"), cutoff, p("filter_resonance"));
  g.output(g.multiply(filtered, gain));
  return g;
}

export const STOCK_VOICE: CompiledGraph = buildStockVoice().compile();
