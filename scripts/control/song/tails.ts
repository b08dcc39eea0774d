import { MIN_SAMPLE_RATE } from "../../engine/clock";
import { MAX_STAGE_SECONDS, Setup } from "../../engine/protocol";
import type { Design } from "../../sound/design";
import { STOCK_VOICE } from "../../sound/stock-voice";
import { type EnginePort, type PortBuilder, setupOf } from "../engine-port";

/** A tail is measured by playing a note of this length. */
const PROBE_SECONDS = 0.02;

const measured = new WeakMap<Design, number>();

function measure({ graph, lines, sound }: Design, build: PortBuilder<EnginePort>): number {
  const setup = setupOf(graph, lines, sound);
  setup[Setup.HeldSeconds] = PROBE_SECONDS;
  return build({ parts: [setup, graph], sampleRate: MIN_SAMPLE_RATE }).measureLength() || Infinity;
}

/**
 * Returns how long a note goes on after its release. For a graph, that is measured by playing it.
 */
export function tailSeconds(design: Design, build: PortBuilder<EnginePort>): number {
  if (design.graph === STOCK_VOICE) return design.sound.release + PROBE_SECONDS;
  const seconds = measured.get(design) ?? Math.min(measure(design, build), MAX_STAGE_SECONDS);
  measured.set(design, seconds);
  return seconds;
}
