import { host, Notification, type Variant } from "../../binding";
import { InputError } from "../../checks";
import { FADE_SECONDS } from "../../engine/clock";
import { Command } from "../../engine/protocol";
import type { Controller } from "../../patch/controller";
import { Announcer } from "./announcer";
import type { CompiledEngine } from "./compiled-engine";
import type { PeakDemand } from "./demand";
import { GeneratorOutlet } from "./generator-outlet";
import { IdleClock } from "./idle-clock";
import { mixRate, secondsUntilHeard } from "./mixer";
import { MixerOutlet } from "./mixer-outlet";
import type { Outlet } from "./outlet";
import { Speaker } from "./speaker";

export enum OutputMode {
  Generator,
  AudioThread,
  Manual,
}

const SLEEP_AFTER_SECONDS = 0.25;
/** A synth that plays to a schedule stays up through its rests, where its clock is exact. */
const SCHEDULED_SLEEP_AFTER_SECONDS = 10;

/**
 * Moves a synth through time. Asleep, it has no player running and gets no frames, and only its
 * idle clock goes on. Awake, it has an outlet, or opens one on its next frame.
 */
export class Transport {
  readonly speaker: Speaker;
  latencySeconds = 0.05;
  underruns = 0;
  mode = OutputMode.Generator;
  isInTree = false;
  isAwake = false;
  private isPaused = false;
  private outlet: Outlet | undefined;
  /** The outlet has to be opened anew, which only the node's own thread can do. */
  private isOutletStale = false;
  private mayHaveMoved = false;
  private readonly idleClock = new IdleClock();
  private readonly announcer: Announcer;
  private wasBusy = false;
  private sleepSeconds = 0;
  private heardSeconds = 0;

  constructor(
    private readonly node: Variant,
    private readonly controller: Controller<CompiledEngine>,
  ) {
    this.speaker = new Speaker(node);
    this.announcer = new Announcer(node, controller);
  }

  /** Whether Godot's mixer moves the clock, rather than `render`. */
  isLive(): boolean {
    return this.isInTree && this.mode !== OutputMode.Manual;
  }

  onNotification(what: Notification): void {
    if (what === Notification.InternalProcess) {
      this.process();
    } else if (what === Notification.EnterTree) {
      this.isInTree = true;
      this.mayHaveMoved = true;
      this.speaker.addOwnPlayer();
      this.setPaused(!this.node.call("can_process"));
    } else if (what === Notification.ExitTree) {
      this.isInTree = false;
      this.setPaused(true);
    } else if (what === Notification.Paused || what === Notification.Unpaused) {
      this.setPaused(what === Notification.Paused);
    } else if (what === Notification.Predelete) {
      this.outlet?.close(true);
      this.outlet = undefined;
    }
  }

  setMode(mode: OutputMode): void {
    if (mode === this.mode) return;
    this.mode = mode;
    this.reopen();
    this.restartIdleClock();
  }

  /** Call before a command that has to be rendered, and `start` after it. */
  wake(time: number): void {
    if (!this.isAwake) {
      this.skipToIdleClock();
      this.isAwake = true;
      this.askForFrames();
    }
    const rest = time < 0 ? SLEEP_AFTER_SECONDS : SCHEDULED_SLEEP_AFTER_SECONDS;
    this.sleepSeconds = Math.max(
      this.sleepSeconds,
      Math.max(time, this.controller.seconds()) + rest,
    );
  }

  /** A generator waits for the next frame instead, so that calls of one frame sound together. */
  start(): void {
    if (this.mode === OutputMode.AudioThread && host.isMainThread()) this.open();
  }

  /** After a stop: what a generator has queued must not be heard either. */
  dropQueue(): void {
    this.sleepSeconds = this.controller.seconds() + SLEEP_AFTER_SECONDS;
    if (!(this.outlet instanceof GeneratorOutlet)) return;
    const rate = mixRate();
    const { port } = this.controller.open();
    this.reopen();
    port.native.render(Math.ceil(1.25 * FADE_SECONDS * rate), rate);
    this.announce(Infinity, true);
  }

  /** Closes the outlet, now if this thread may. The next frame opens another. */
  reopen(): void {
    if (host.isMainThread()) this.close();
    else this.isOutletStale = this.outlet !== undefined;
  }

  /** Queued if this is not the main thread, since Godot's nodes refuse other threads. */
  private askForFrames(): void {
    if (host.isMainThread()) this.node.call("set_process_internal", true);
    else this.node.call("call_deferred", "set_process_internal", true);
  }

  render(frames: number): Variant {
    if (this.isLive()) {
      throw new InputError(
        "The synth is playing in the tree. Set output_mode to OUTPUT_MANUAL, or take it out of the tree.",
      );
    }
    this.reopen();
    if (!this.isAwake) this.skipToIdleClock();
    const samples = this.controller.open().port.native.render(frames, 0);
    this.idleClock.set(this.controller.seconds(), false);
    this.announce(Infinity, false);
    return samples;
  }

  isSounding(): boolean {
    return this.controller.isSounding() || (this.isLive() && this.announcer.owesFinished());
  }

  /** The time of the next frame to be rendered. */
  seconds(): number {
    const rendered = this.controller.seconds();
    return this.isAwake ? rendered : Math.max(rendered, this.idleClock.seconds());
  }

  playbackSeconds(): number {
    if (!this.isLive()) return this.seconds();
    const heard = this.mixedSeconds() - secondsUntilHeard();
    if (!this.isPaused) this.heardSeconds = Math.max(this.heardSeconds, heard);
    return Math.min(this.heardSeconds, this.seconds());
  }

  /** The time of the next frame to be mixed. */
  private mixedSeconds(): number {
    if (!this.outlet) return this.idleClock.seconds();
    return this.controller.seconds() - this.outlet.queuedSeconds();
  }

  private process(): void {
    const { controller, speaker, outlet } = this;
    if (!outlet) {
      this.open();
    } else if (
      this.isOutletStale ||
      speaker.wasTakenAway() ||
      (this.mayHaveMoved && speaker.hasMoved())
    ) {
      this.close();
      this.open();
    } else if (!outlet.feed(this.latencySeconds)) {
      this.close();
      this.open((outlet as GeneratorOutlet).demand);
    }
    this.mayHaveMoved = false;

    if (controller.channel?.hasReports())
      this.announce(this.outlet ? this.mixedSeconds() : Infinity, true);
    if (!this.isLive()) {
      // Nothing moves in manual mode. A change of mode starts the frames again.
      this.node.call("set_process_internal", false);
      this.close();
    } else if (controller.isBusy()) {
      this.wasBusy = true;
    } else {
      this.sleepWhenRested();
    }
  }

  private sleepWhenRested(): void {
    const seconds = this.controller.seconds();
    if (this.wasBusy)
      this.sleepSeconds = Math.max(this.sleepSeconds, seconds + SLEEP_AFTER_SECONDS);
    this.wasBusy = false;
    if (this.isAwake && seconds < this.sleepSeconds) return;
    this.close();
    this.isAwake = false;
    this.node.call("set_process_internal", false);
  }

  private open(demand?: PeakDemand): void {
    if (this.outlet || !this.isAwake || !this.isLive() || this.isPaused) return;
    const { controller, speaker, latencySeconds } = this;
    const player = speaker.choosePlayer();
    if (!player) return;
    this.skipToIdleClock();
    const engine = controller.open().port;
    // A note that is already playing matters more than keeping the clock in step.
    const leadSeconds = controller.isSounding()
      ? 0
      : controller.seconds() - this.idleClock.seconds();
    const onUnderrun = (): void => void this.underruns++;
    const setup = { engine, speaker, player, latencySeconds, leadSeconds, onUnderrun };
    const isGenerator = this.mode === OutputMode.Generator;
    this.outlet = isGenerator ? new GeneratorOutlet(setup, demand) : new MixerOutlet(setup);
  }

  private close(): void {
    const { outlet, controller } = this;
    if (!outlet) return;
    const queuedSeconds = outlet.queuedSeconds();
    outlet.close(false);
    this.outlet = undefined;
    this.isOutletStale = false;
    this.idleClock.set(controller.seconds() - queuedSeconds, this.isLive() && !this.isPaused);
    if (controller.isSounding()) controller.open().port.native.fadeIn();
  }

  private setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.speaker.setPaused(isPaused);
    this.restartIdleClock();
  }

  private restartIdleClock(): void {
    this.idleClock.set(this.idleClock.seconds(), this.isLive() && !this.isPaused);
    if (this.isAwake) this.askForFrames();
  }

  private skipToIdleClock(): void {
    const seconds = this.idleClock.seconds();
    if (seconds > this.controller.seconds()) this.controller.open().send(Command.SkipTo, seconds);
  }

  private announce(seconds: number, isDeferred: boolean): void {
    this.controller.channel?.collect();
    if (this.controller.hasFault()) {
      // Asleep, so that only the next note makes a new engine, which may fail in the same way.
      this.reopen();
      this.controller.close();
      this.isAwake = false;
      host.error(
        `${this.node.call("get_class")}: The sound engine failed, most likely for lack of memory. The next note restarts it.`,
      );
    }
    this.announcer.announce(seconds, isDeferred);
  }
}
