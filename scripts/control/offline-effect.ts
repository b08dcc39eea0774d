import { number, refuse, refuseName } from "../checks";
import type { Graph } from "../graph/graph";
import { LEVELS } from "../graph/signal-type";
import { checkSampleRate, DEFAULT_SAMPLE_RATE } from "../parameters/limits";
import { LINE_PREFIX } from "../parameters/table";
import { STOCK_VOICE } from "../sound/stock-voice";
import { effectParts } from "./effect-parts";
import type { Part } from "./engine-port";
import { LocalEngine } from "./local-engine";

/** A SynthEffect's properties, by their names in Godot. */
export interface EffectProperties {
  readonly graph?: Graph | null;
  readonly mix?: number;
  readonly [line: `lines/${string}`]: number;
}

/** A graph that runs on other sound, which it reads with `input()`. */
export class Effect {
  private readonly parts: Part[];

  constructor(readonly properties: EffectProperties = {}) {
    const { graph, mix = 1, ...values } = properties;
    const program = graph?.compile() ?? STOCK_VOICE;
    const names = [...program.lines.keys()].map((name) => LINE_PREFIX + name);
    const lines = Object.entries(values).map(([name, value]): [string, number] =>
      names.includes(name)
        ? [name.slice(LINE_PREFIX.length), value]
        : refuseName("A property", name, ["graph", "mix", ...names]),
    );
    this.parts = effectParts(program, new Map(lines), number(LEVELS)(mix, "mix"));
  }

  /** Returns interleaved stereo frames as the effect leaves them. Add silence to the end for its tail. */
  process(samples: Float32Array, sampleRate: number = DEFAULT_SAMPLE_RATE): Float32Array {
    if (!(samples instanceof Float32Array) || samples.length % 2 !== 0)
      refuse("samples", samples, "a Float32Array of stereo pairs");
    checkSampleRate(sampleRate, "sampleRate");
    return new LocalEngine({ parts: this.parts, sampleRate }).process(samples, sampleRate);
  }
}
