import { InputError } from "../checks";
import type { CompiledGraph } from "../graph/compile";
import { DEFAULT_SAMPLE_RATE, DEFAULT_VOICES, MAX_GRAPH_MEGABYTES } from "../parameters/limits";

/**
 * Refuses a graph that needs too much memory. It assumes at least the default voices and sample
 * rate, since those hold while a scene's graph is being loaded.
 */
export function checkMemory(graph: CompiledGraph, voiceLimit: number, givenRate: number): void {
  const voices = voiceLimit > 0 ? Math.max(voiceLimit, DEFAULT_VOICES) : 1;
  const sampleRate = Math.max(givenRate, DEFAULT_SAMPLE_RATE);
  const floats =
    2 * graph.recordedFrames +
    (graph.delaySeconds * voices + graph.sharedDelaySeconds) * sampleRate +
    (graph.stateBytes * voices) / Float32Array.BYTES_PER_ELEMENT;
  const megabytes = Math.ceil((floats * Float32Array.BYTES_PER_ELEMENT) / 2 ** 20);
  if (megabytes <= MAX_GRAPH_MEGABYTES) return;
  throw new InputError(
    `The graph's delays and samples would take ${megabytes} MB with ${voices} voices at ` +
      `${sampleRate} Hz. The limit is ${MAX_GRAPH_MEGABYTES} MB.`,
  );
}
