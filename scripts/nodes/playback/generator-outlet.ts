import { instantiate, singleton, toVectors, type Variant } from "../../binding";
import { PeakDemand } from "./demand";
import { burstSeconds, MIX_BLOCK_FRAMES, mixRate } from "./mixer";
import type { Outlet, OutletSetup } from "./outlet";

/** A generator's playback reads its ring this many frames at a time, and counts skips in them. */
const READ_FRAMES = 128;
const SHORTEST_RING_SECONDS = 0.3;
const PEAK_HOLD_SECONDS = 1.5;
const HEADROOM = 1.25;

function ringSecondsFor(latencySeconds: number, pitchScale: number): number {
  return (
    Math.max(SHORTEST_RING_SECONDS, latencySeconds + 0.05) * Math.min(Math.max(pitchScale, 1), 8)
  );
}

/** What the mixer is likely to take between two frames, until that has been measured. */
function guessDemandSeconds(player: Variant): number {
  const timeScale = singleton("Engine").call<number>("get_time_scale") || 1;
  const frameSeconds = player.call<number>("get_process_delta_time") / timeScale;
  const burst = burstSeconds();
  return burst * Math.max(Math.ceil(frameSeconds / burst), 1);
}

/** Tops up an AudioStreamGeneratorPlayback each frame, to no more than the mixer needs. */
export class GeneratorOutlet implements Outlet {
  private readonly rate = mixRate();
  private readonly playback: Variant;
  private readonly ringFrames: number;
  private readonly ringSeconds: number;
  private readonly demand: PeakDemand;
  /** Just after the latest feed. */
  private queuedFrames = 0;
  private skips: number;
  private hasStalled = false;

  constructor(private readonly setup: OutletSetup) {
    const { speaker, player } = setup;
    const pitchScale = player.call<number>("get_pitch_scale");
    this.ringSeconds = ringSecondsFor(setup.latencySeconds, pitchScale);
    const generator = instantiate("AudioStreamGenerator");
    generator.call("set_mix_rate", this.rate);
    generator.call("set_buffer_length", this.ringSeconds);
    const guess = guessDemandSeconds(player) * pitchScale * this.rate;
    this.demand = new PeakDemand(guess, PEAK_HOLD_SECONDS * this.rate);

    this.playback = speaker.play(player, generator);
    // The playback holds a raw pointer to its stream, and is mixed once more after it is stopped.
    this.playback.call("set_meta", "stream", generator);
    this.ringFrames = this.playback.call("get_frames_available");
    this.skips = this.playback.call("get_skips");
    const leadFrames = Math.min(Math.round(setup.leadSeconds * this.rate), this.ringFrames);
    if (leadFrames > 0) this.push(toVectors(new Float32Array(2 * leadFrames)), leadFrames);
    this.topUp(setup.latencySeconds, pitchScale);
  }

  feed(latencySeconds: number): boolean {
    const pitchScale = this.setup.speaker.pitchScale();
    if (ringSecondsFor(latencySeconds, pitchScale) > 2 * this.ringSeconds) return false;
    const queued = this.ringFrames - this.playback.call<number>("get_frames_available");
    const taken = this.queuedFrames - queued;
    this.queuedFrames = queued;
    if (queued === 0) this.recover(taken);
    else if (taken > 0) this.noteDemand(taken);
    this.topUp(latencySeconds, pitchScale);
    return true;
  }

  queuedSeconds(): number {
    return (this.ringFrames - this.playback.call<number>("get_frames_available")) / this.rate;
  }

  close(): void {
    this.setup.speaker.stop();
  }

  private recover(taken: number): void {
    const skips = this.playback.call<number>("get_skips");
    this.noteDemand(taken + (skips - this.skips) * READ_FRAMES);
    if (skips === this.skips) return;
    this.skips = skips;
    this.setup.engine.native.fadeIn();
    this.setup.onUnderrun();
  }

  /** One long stall is no reason for a long lag after it. Two in a row are a low frame rate. */
  private noteDemand(frames: number): void {
    const isStall = frames > 0.6 * this.ringFrames;
    if (!isStall || this.hasStalled) this.demand.note(frames);
    this.hasStalled = isStall;
  }

  private topUp(latencySeconds: number, pitchScale: number): void {
    const asked = latencySeconds * this.rate * pitchScale;
    const needed = this.demand.frames * HEADROOM + (MIX_BLOCK_FRAMES + READ_FRAMES) * pitchScale;
    const frames =
      Math.floor(Math.min(Math.max(asked, needed), this.ringFrames)) - this.queuedFrames;
    if (frames > 0) this.push(this.setup.engine.native.render(frames, this.rate), frames);
  }

  private push(buffer: Variant, frames: number): void {
    this.playback.call("push_buffer", buffer);
    this.queuedFrames += frames;
  }
}
