import { instantiate, toFloats, toVectors, type Variant } from "../../binding";
import { GENERATOR_DELAY_FRAMES, GENERATOR_READ_FRAMES, MIX_BLOCK_FRAMES } from "./mixer";

const SHORTEST_RING_SECONDS = 0.08;
/** Godot mixes this far behind a playback. */
const LOOKAHEAD_FRAMES = 64;
/**
 * When a new playback is first heard, Godot still has this many frames of the stopped one's
 * fade-out to go.
 */
const CROSSFADE_FRAMES = MIX_BLOCK_FRAMES - LOOKAHEAD_FRAMES - GENERATOR_DELAY_FRAMES;

/**
 * The generators are never freed, since a playback has a raw pointer to its stream, even that of a
 * duplicated player.
 */
const generators = new Map<string, Variant>();

/** Returns an AudioStreamGenerator whose playbacks can each queue at least `frames`. */
export function generatorFor(frames: number, rate: number): Variant {
  const size = 2 ** Math.ceil(Math.log2(Math.max(frames + 1, SHORTEST_RING_SECONDS * rate)));
  let generator = generators.get(`${size} ${rate}`);
  if (!generator) {
    generator = instantiate("AudioStreamGenerator");
    generator.call("set_mix_rate", rate);
    // Godot rounds up to a power of two.
    generator.call("set_buffer_length", (0.75 * size) / rate);
    generators.set(`${size} ${rate}`, generator);
  }
  return generator;
}

/**
 * The ring buffer of an AudioStreamGeneratorPlayback. Godot's ring cannot grow, so this keeps a
 * copy of its content to start a larger one with.
 */
export class GeneratorRing {
  readonly capacity: number;
  private skips: number;
  /** The buffers that were pushed and may still be in the ring, oldest first. */
  private readonly pushes: { frames: Variant; count: number }[] = [];
  private pushedFrames = 0;

  constructor(private readonly playback: Variant) {
    this.capacity = playback.call("get_frames_available");
    this.skips = playback.call("get_skips");
  }

  queuedFrames(): number {
    return this.capacity - this.playback.call<number>("get_frames_available");
  }

  /**
   * Returns how many frames of silence the mixer has played for lack of sound since the last call.
   */
  takeMissedFrames(): number {
    const missed = this.playback.call<number>("get_skips") - this.skips;
    this.skips += missed;
    return missed * GENERATOR_READ_FRAMES;
  }

  /** Pushes `count` frames. `queued` is the number of frames that the ring held before. */
  push(frames: Variant, count: number, queued: number): void {
    const { pushes } = this;
    while (pushes.length > 0 && this.pushedFrames - pushes[0].count >= queued) {
      this.pushedFrames -= pushes[0].count;
      pushes.shift();
    }
    pushes.push({ frames, count });
    this.pushedFrames += count;
    this.playback.call("push_buffer", frames);
  }

  /** Drops the copy, so that `unplayed` returns nothing. */
  forget(): void {
    this.pushes.length = 0;
    this.pushedFrames = 0;
  }

  /**
   * Returns the queued frames, for another ring to go on with. They fade in while Godot fades this
   * playback out.
   */
  unplayed(): Variant | undefined {
    const all = toVectors(new Float32Array(0));
    for (const { frames } of [...this.pushes]) all.call("append_array", frames);
    const first = all.call<number>("size") - this.queuedFrames();
    if (first < 0 || all.call<number>("size") - first < CROSSFADE_FRAMES) return undefined;
    const head = toFloats(all.call("slice", first, first + CROSSFADE_FRAMES));
    const frames = toVectors(head.map((sample, i) => (sample * (i >> 1)) / CROSSFADE_FRAMES));
    frames.call("append_array", all.call("slice", first + CROSSFADE_FRAMES));
    return frames;
  }
}
