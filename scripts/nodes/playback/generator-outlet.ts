import { instantiate, singleton, toVectors, type Variant } from "../../binding";
import { PeakDemand } from "./demand";
import { burstSeconds, MIX_BLOCK_FRAMES, mixRate } from "./mixer";
import type { Outlet, OutletSetup } from "./outlet";

/** A generator's playback reads its ring this many frames at a time, and counts skips in them. */
const READ_FRAMES = 128;
const SHORTEST_RING_SECONDS = 0.16;
const LONGEST_RING_SECONDS = 4;
const PEAK_HOLD_SECONDS = 1.5;
/** Frames this far apart are a stall, and not a frame rate to keep up with. */
const STALL_SECONDS = 0.1;
const SLOWEST_FRAME_SECONDS = 0.5;
const HEADROOM = 1.25;

/** What the mixer is likely to take between two frames, until that has been measured. */
function guessDemandSeconds(player: Variant): number {
  const timeScale = singleton("Engine").call<number>("get_time_scale") || 1;
  const frameSeconds = Math.min(
    player.call<number>("get_process_delta_time") / timeScale,
    STALL_SECONDS,
  );
  const burst = burstSeconds();
  return burst * Math.max(Math.ceil(frameSeconds / burst), 1);
}

/** Tops up an AudioStreamGeneratorPlayback each frame, to no more than the mixer needs. */
export class GeneratorOutlet implements Outlet {
  readonly demand: PeakDemand;
  private readonly rate = mixRate();
  private readonly playback: Variant;
  private readonly ringFrames: number;
  private pitchScale: number;
  /** Just after the latest feed. */
  private queuedFrames = 0;
  private skips: number;
  private hasStalled = false;

  /** `demand` is from an outlet whose ring was too small for it. */
  constructor(
    private readonly setup: OutletSetup,
    demand: PeakDemand | undefined,
  ) {
    const { speaker, player, latencySeconds, leadSeconds } = setup;
    const { rate } = this;
    this.pitchScale = player.call("get_pitch_scale");
    this.demand =
      demand ??
      new PeakDemand(guessDemandSeconds(player) * this.pitchScale * rate, PEAK_HOLD_SECONDS * rate);
    const target = this.targetFrames(latencySeconds);
    const generator = instantiate("AudioStreamGenerator");
    generator.call("set_mix_rate", rate);
    generator.call("set_buffer_length", Math.max((target + 1) / rate, SHORTEST_RING_SECONDS));

    this.playback = speaker.play(player, generator);
    // The playback holds a raw pointer to its stream, and is mixed once more after it is stopped.
    this.playback.call("set_meta", "stream", generator);
    this.ringFrames = this.playback.call("get_frames_available");
    this.skips = this.playback.call("get_skips");
    this.queuedFrames = Math.min(Math.max(Math.round(leadSeconds * rate), 0), this.ringFrames);
    if (this.queuedFrames > 0)
      this.playback.call("push_buffer", toVectors(new Float32Array(2 * this.queuedFrames)));
    this.topUp(Math.min(target, this.ringFrames));
  }

  feed(latencySeconds: number): boolean {
    const queued = this.ringFrames - this.playback.call<number>("get_frames_available");
    let taken = this.queuedFrames - queued;
    this.queuedFrames = queued;
    this.pitchScale = this.setup.speaker.pitchScale();
    if (queued === 0) taken += this.missedFrames();
    if (taken > 0) this.noteDemand(taken);
    const target = this.targetFrames(latencySeconds);
    if (target > this.ringFrames) return false;
    this.topUp(target);
    return true;
  }

  queuedSeconds(): number {
    return (this.ringFrames - this.playback.call<number>("get_frames_available")) / this.rate;
  }

  close(): void {
    this.setup.speaker.stop();
  }

  /** The mixer played zeros for these, so the sound has to fade back in. */
  private missedFrames(): number {
    const missed = this.playback.call<number>("get_skips") - this.skips;
    this.skips += missed;
    if (missed > 0) {
      this.setup.engine.native.fadeIn();
      this.setup.onUnderrun();
    }
    return missed * READ_FRAMES;
  }

  /** One stall is no reason for a long lag after it. Two in a row are a low frame rate. */
  private noteDemand(frames: number): void {
    const seconds = frames / (this.rate * this.pitchScale);
    const isStall = seconds > STALL_SECONDS;
    if (!isStall || (this.hasStalled && seconds < SLOWEST_FRAME_SECONDS)) this.demand.note(frames);
    this.hasStalled = isStall;
  }

  private targetFrames(latencySeconds: number): number {
    const asked = latencySeconds * this.rate * this.pitchScale;
    const needed =
      this.demand.frames * HEADROOM + (MIX_BLOCK_FRAMES + READ_FRAMES) * this.pitchScale;
    return Math.min(Math.max(asked, needed), LONGEST_RING_SECONDS * this.rate) | 0;
  }

  private topUp(target: number): void {
    if (target <= this.queuedFrames) return;
    this.playback.call(
      "push_buffer",
      this.setup.engine.native.render(target - this.queuedFrames, this.rate),
    );
    this.queuedFrames = target;
  }
}
