import { host, type NativeEngine, singleton, type Variant } from "../../binding";
import { Command, Status } from "../../engine/protocol";
import { GeneratorRing, generatorFor } from "./generator-ring";
import {
  awaitMixEnd,
  burstSeconds,
  GENERATOR_DELAY_FRAMES,
  GENERATOR_READ_FRAMES,
  MIX_BLOCK_FRAMES,
  mixRate,
} from "./mixer";
import { noteRendered } from "./mixer-clock";
import { PeakConsumption } from "./peak-consumption";
import type { Sink, SinkSetup } from "./sink";

const LONGEST_RING_SECONDS = 4;
const PEAK_HOLD_SECONDS = 1.5;
/** A game frame that takes this long is a stall, and not a frame rate to keep up with. */
const STALL_SECONDS = 0.1;
const SLOWEST_FRAME_SECONDS = 0.5;
const HEADROOM = 1.25;
/**
 * Slow motion ends without warning, so the ring holds enough for the server's normal speed. That
 * lengthens the lag, which is why it is done for no more than this factor.
 */
const LARGEST_SPEED_UP = 4;
/**
 * The fill of the ring gives the mixer's position only to within one read, unless the speed is 1.
 */
const STEP_TOLERANCE_FRAMES = 1.5 * GENERATOR_READ_FRAMES;

export interface GeneratorSetup extends SinkSetup {
  readonly latencySeconds: number;
  /**
   * Whether this sink replaces one whose ring was too small. The caller then feeds it right
   * afterwards.
   */
  readonly isGrowing: boolean;
  readonly onUnderrun: () => void;
}

/** What a sink that was closed hands on to the next one. */
export interface Leftover {
  readonly consumption: PeakConsumption;
  readonly unplayed: Variant | undefined;
}

/**
 * Estimates how much sound the mixer takes between two game frames, until that has been measured.
 */
function guessConsumedSeconds(player: Variant): number {
  const timeScale = singleton("Engine").call<number>("get_time_scale") || 1;
  const frameSeconds = Math.min(
    player.call<number>("get_process_delta_time") / timeScale,
    STALL_SECONDS,
  );
  const burst = burstSeconds();
  return burst * Math.max(Math.ceil(frameSeconds / burst), 1);
}

/** Tops up an AudioStreamGeneratorPlayback each frame, to no more than the mixer needs. */
export class GeneratorSink implements Sink {
  private readonly consumption: PeakConsumption;
  private readonly engine: NativeEngine;
  private readonly rate = mixRate();
  private readonly ring: GeneratorRing;
  /** How fast the mixer takes frames: the player's `pitch_scale` times the server's speed. */
  private speed: number;
  /** The number of frames in the ring after the latest feed. */
  private queuedFrames = 0;
  private hasStalled = false;
  private seemedEarly = false;

  constructor(
    private readonly setup: GeneratorSetup,
    leftover: Leftover | undefined,
  ) {
    const { channel, playerController, player, latencySeconds } = setup;
    const { rate } = this;
    this.engine = channel.port.native;
    this.speed = player.call<number>("get_pitch_scale") * host.mixerSpeed();
    this.consumption =
      leftover?.consumption ??
      new PeakConsumption(
        guessConsumedSeconds(player) * this.speed * rate,
        PEAK_HOLD_SECONDS * rate,
      );
    const unplayedFrames = leftover?.unplayed?.call<number>("size") ?? 0;
    const target = Math.max(this.targetFrames(latencySeconds), unplayedFrames);

    awaitMixEnd();
    this.ring = new GeneratorRing(playerController.play(player, generatorFor(target, rate)));
    if (leftover?.unplayed) this.ring.push(leftover.unplayed, unplayedFrames, 0);
    this.queuedFrames = unplayedFrames;
    const seconds = this.secondsAfterQueue();
    if (leftover?.unplayed) this.slipTo(seconds);
    else channel.send(Command.MoveTo, seconds);
    // A ring that grows is made under the mixer's lock, where nothing may be rendered.
    if (!setup.isGrowing) this.topUp(target);
  }

  feed(latencySeconds: number): boolean {
    const { ring, setup } = this;
    const pitchScale = setup.playerController.pitchScale();
    const mixerSeconds = host.mixerSeconds();
    const queued = ring.queuedFrames();
    const missed = queued === 0 ? ring.takeMissedFrames() : 0;
    const taken = this.queuedFrames - queued + missed;
    this.queuedFrames = queued;
    this.speed = pitchScale * host.mixerSpeed();
    if (taken > 0) this.noteConsumption(taken);

    if (missed > 0) this.recover();
    else if (pitchScale !== 1) setup.clock.follow(this.mixedSeconds() - this.delaySeconds(0));
    else this.keepStep(mixerSeconds);
    return this.fill(latencySeconds);
  }

  feedInStep(latencySeconds: number, mixerSeconds: number): boolean {
    const mixedSeconds = mixerSeconds - this.setup.clock.originSeconds;
    const queued = this.ring.queuedFrames();
    const lateFrames =
      (mixedSeconds - this.engineSeconds()) * this.rate + queued + GENERATOR_DELAY_FRAMES;
    const isInStep =
      queued > 0 && lateFrames < STEP_TOLERANCE_FRAMES && lateFrames > -STEP_TOLERANCE_FRAMES;
    if (!isInStep || this.speed !== host.mixerSpeed()) return false;
    if (queued < this.queuedFrames) this.noteConsumption(this.queuedFrames - queued);
    this.queuedFrames = queued;
    this.seemedEarly = false;
    return this.fill(latencySeconds);
  }

  resume(): void {
    noteRendered(this.engineSeconds() + this.setup.clock.originSeconds);
  }

  mixedSeconds(): number {
    return this.engineSeconds() - this.ring.queuedFrames() / this.rate;
  }

  /** Keeps the queued sound from being handed on to the next sink. */
  dropQueue(): void {
    this.ring.forget();
  }

  leftover(): Leftover {
    return { consumption: this.consumption, unplayed: this.ring.unplayed() };
  }

  close(): void {
    this.setup.playerController.stop();
  }

  private engineSeconds(): number {
    return this.engine.status(Status.Seconds);
  }

  private delaySeconds(queuedFrames: number): number {
    return (queuedFrames + GENERATOR_DELAY_FRAMES) / this.rate;
  }

  /** Returns the time at which the next frame to be pushed will be mixed. */
  private secondsAfterQueue(): number {
    return this.setup.clock.mixedSeconds() + this.delaySeconds(this.queuedFrames);
  }

  /** Recovers from an underrun. The sound of that time is skipped, and the rest fades back in. */
  private recover(): void {
    const { channel, onUnderrun } = this.setup;
    onUnderrun();
    awaitMixEnd();
    channel.send(Command.Underrun);
    channel.send(Command.MoveTo, this.secondsAfterQueue());
  }

  /**
   * Moves the timeline if the player started late. `mixerSeconds` must have been read before the
   * ring was.
   */
  private keepStep(mixerSeconds: number): void {
    // In the middle of a mix, the ring has given up a block that the clock has yet to count.
    if (this.seemedEarly) awaitMixEnd();
    const seconds = this.secondsAfterQueue();
    const lateFrames = (seconds - this.engineSeconds()) * this.rate;
    const isSure = host.mixerSeconds() === mixerSeconds && (lateFrames > 0 || this.seemedEarly);
    this.seemedEarly = !isSure && lateFrames < -STEP_TOLERANCE_FRAMES;
    if (isSure && Math.abs(lateFrames) > STEP_TOLERANCE_FRAMES) this.slipTo(seconds);
  }

  /** Gives the queued sound and its signals a new time on the timeline. This is inaudible. */
  private slipTo(seconds: number): void {
    const { channel } = this.setup;
    channel.delayReports(seconds - this.engineSeconds());
    channel.send(Command.MoveTo, seconds);
  }

  /**
   * Records how much the mixer took. A single stall is ignored, so that it leaves no long lag, but
   * two in a row count as a low frame rate.
   */
  private noteConsumption(frames: number): void {
    const seconds = frames / (this.rate * this.speed);
    const isStall = seconds > STALL_SECONDS;
    if (!isStall || (this.hasStalled && seconds < SLOWEST_FRAME_SECONDS))
      this.consumption.note(frames);
    this.hasStalled = isStall;
  }

  private targetFrames(latencySeconds: number): number {
    const serverSpeed = host.mixerSpeed();
    const speedUp = serverSpeed < 1 ? Math.min(1 / serverSpeed, LARGEST_SPEED_UP) : 1;
    const asked = latencySeconds * this.rate * this.speed * speedUp;
    const needed =
      this.consumption.frames * HEADROOM + (MIX_BLOCK_FRAMES + GENERATOR_READ_FRAMES) * this.speed;
    return Math.min(Math.max(asked, needed), LONGEST_RING_SECONDS * this.rate) | 0;
  }

  /** Tops the ring up. Returns false if it is too small for the latency that is needed. */
  private fill(latencySeconds: number): boolean {
    const target = this.targetFrames(latencySeconds);
    if (target > this.ring.capacity) return false;
    this.topUp(target);
    return true;
  }

  private topUp(target: number): void {
    const count = target - this.queuedFrames;
    if (count <= 0) return;
    const frames = this.engine.render(count, this.rate);
    this.ring.push(frames, count, this.queuedFrames);
    this.queuedFrames = target;
    this.resume();
  }
}
