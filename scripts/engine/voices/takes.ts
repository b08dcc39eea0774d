// A drum is nearly the same each time, so a song renders a few hits of it once, and plays those again.

import { copy, type Floats, from, uninitializedFloats } from "../buffers";
import { Clock } from "../clock";
import { clamp, fewer, greater } from "../dsp/math";
import { addScaled } from "../dsp/mixing";
import { VECTOR_LENGTH } from "../dsp/vector";
import { Parameters } from "../parameters";
import type { Program } from "../program";
import { Parameter, SOUND_PARAMETERS } from "../protocol";
import { BLOCK_FRAMES } from "../signal";
import { TAKE_LAYERS, TAKES_PER_LAYER } from "../song/protocol";
import { Bus } from "./bus";
import { Note } from "./note";
import { Recorded } from "./recorded";
import { Voice } from "./voice";

/** All takes share this scratch bus, which is safe since they render one after another. */
const BLOCK: Bus = new Bus();

/**
 * One cached hit of a drum. It has its own voice and clock, and is only rendered as far as it has
 * been played.
 */
export class Take extends Recorded {
  private readonly clock: Clock;
  private readonly voice: Voice;
  private readonly samples: Floats;
  private filled: i32 = 0;

  constructor(
    program: Program,
    parameters: Parameters,
    rate: f64,
    private readonly capacity: i32,
  ) {
    super();
    const clock = new Clock();
    clock.setRate(rate);
    clock.highestRate = rate;
    this.clock = clock;
    this.voice = new Voice(program, clock, parameters);
    this.samples = uninitializedFloats(capacity + VECTOR_LENGTH);
  }

  begin(hit: Note, heldSeconds: f64): void {
    this.voice.start(hit, hit.variant, false);
    this.voice.releaseAt(greater(this.clock.framesIn(heldSeconds), 1));
  }

  override addTo(bus: Bus, offset: i32, frames: i32, gain: f64): f64 {
    this.renderUntil(offset + frames);
    addScaled(bus.left, from(this.samples, offset), gain, fewer(frames, this.filled - offset));
    return this.isComplete() && offset + frames >= this.filled ? (this.filled as f64) : Infinity;
  }

  private isComplete(): bool {
    return this.voice.endFrame < Infinity || this.filled === this.capacity;
  }

  private renderUntil(frame: i32): void {
    while (this.filled < frame && !this.isComplete()) {
      const frames = fewer(BLOCK_FRAMES, this.capacity - this.filled);
      BLOCK.clear(frames);
      this.voice.render(BLOCK, this.filled as f64, frames);
      copy(from(this.samples, this.filled), BLOCK.left, frames);
      this.filled =
        this.voice.endFrame < Infinity ? (this.voice.endFrame as i32) : this.filled + frames;
    }
  }
}

/**
 * The takes of one drum: a few for each velocity layer. A hit that has no take is played by an
 * ordinary voice that gives the same bits, so the sound does not depend on which takes exist.
 */
export class Takes {
  readonly slots: StaticArray<Take | null> = new StaticArray<Take | null>(
    TAKE_LAYERS * TAKES_PER_LAYER,
  );
  /** The drum's parameters before any event. Its takes are rendered with these. */
  readonly parameters: Parameters;
  /**
   * Whether the next note may play a take. It may not on a track that bends its drums, nor in a
   * chase, where the take would have to be rendered from its start.
   */
  isAllowed: bool = false;
  private readonly hit: Note = new Note();

  constructor(
    clock: Clock,
    private readonly live: Parameters,
  ) {
    const parameters = new Parameters(clock);
    for (let i = 0; i < SOUND_PARAMETERS; i++) parameters.line(i).hold(live.line(i).target);
    this.parameters = parameters;
  }

  /**
   * Chooses a take. `velocity` is a gain, the square of MIDI's velocity. `count` is the note's
   * number, for the round robin.
   */
  slotFor(velocity: f64, count: i32): i32 {
    const layer = clamp(Math.round(Math.sqrt(velocity) * TAKE_LAYERS), 1, TAKE_LAYERS) as i32;
    return (layer - 1) * TAKES_PER_LAYER + (((count as u32) % TAKES_PER_LAYER) as i32);
  }

  /** Returns the note that a slot's take plays. It is valid until the next call. */
  hitAt(slot: i32): Note {
    const layer = ((slot / TAKES_PER_LAYER + 1) as f64) / TAKE_LAYERS;
    const hit = this.hit;
    hit.velocity = layer * layer;
    hit.variant = slot;
    hit.hertz = this.live.value(Parameter.Frequency);
    return hit;
  }

  start(voice: Voice, note: Note, fadesIn: bool): void {
    const slot = this.slotFor(note.velocity, note.variant);
    const take = this.slots[slot];
    const hit = this.hitAt(slot);
    hit.serial = note.serial;
    hit.channel = note.channel;
    if (take !== null && this.isAllowed) voice.startRecorded(hit, take);
    else voice.start(hit, slot, fadesIn);
    voice.output.gain = note.velocity / hit.velocity;
    this.isAllowed = false;
  }
}
