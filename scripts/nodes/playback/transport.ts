import { defer, host, Notification, type SteadyFrame, type Variant } from "../../binding";
import { InputError } from "../../checks";
import type { Controller } from "../../control/controller";
import { FADE_SECONDS } from "../../engine/clock";
import { Command, NOW, Status } from "../../engine/protocol";
import type { CompiledEngine } from "./compiled-engine";
import { GeneratorSink, type Leftover } from "./generator-sink";
import { mixRate, secondsUntilHeard, withoutMixing } from "./mixer";
import { joinMixerClock, leaveMixerClock } from "./mixer-clock";
import { MixerSink } from "./mixer-sink";
import { PlayerController, PlayerState } from "./player-controller";
import { SignalEmitter } from "./signal-emitter";
import type { Sink } from "./sink";
import { SynthClock } from "./synth-clock";

export enum OutputMode {
  Generator,
  AudioThread,
  Manual,
}

/** Where the node is. */
enum Place {
  NeverInTree,
  OutOfTree,
  Paused,
  Running,
}

enum State {
  /** No player runs, and the node gets no frames. */
  Asleep,
  /** The synth has something to play, and opens a sink as soon as it can. */
  Waiting,
  /** A player is being started or stopped, which runs the user's handlers. */
  Switching,
  Playing,
  /** Someone else paused the player. The clock stands still with it. */
  Interrupted,
  /** The sink has to be opened again, which only the main thread can do. */
  Stale,
}

const SLEEP_AFTER_SECONDS = 0.25;

/**
 * Moves a synth through time: it runs the synth's clock, and keeps a sink open while there is
 * anything to play.
 */
export class Transport {
  readonly playerController: PlayerController;
  latencySeconds = 0.05;
  underruns = 0;
  mode = OutputMode.Generator;
  private place = Place.NeverInTree;
  private state = State.Asleep;
  private sink: Sink | undefined;
  private leftover: Leftover | undefined;
  private readonly clock = new SynthClock();
  private readonly signalEmitter: SignalEmitter;
  private mayHaveMoved = false;
  /**
   * The time at which the synth goes to sleep if nothing happens. It is undefined after steady
   * frames, which do not update it.
   */
  private sleepSeconds: number | undefined = 0;
  /** The latest time that a caller got from `get_time()` and passed back to mean "at once". */
  private atOnceSeconds = NOW;
  private heardSeconds = 0;

  constructor(
    private readonly node: Variant,
    private readonly controller: Controller<CompiledEngine>,
  ) {
    this.playerController = new PlayerController(node);
    this.signalEmitter = new SignalEmitter(node, controller);
  }

  isInTree(): boolean {
    return this.place >= Place.Paused;
  }

  isAsleep(): boolean {
    return this.state === State.Asleep;
  }

  /** Whether Godot's mixer moves the clock, rather than `render`. */
  isLive(): boolean {
    return this.isInTree() && this.mode !== OutputMode.Manual;
  }

  onFrame(): SteadyFrame | undefined {
    const steady = this.processSteadily();
    if (!steady) this.process();
    return steady;
  }

  onNotification(what: Notification): void {
    if (what === Notification.EnterTree) {
      if (this.place === Place.NeverInTree) joinMixerClock(this.node);
      this.mayHaveMoved = true;
      this.playerController.addOwnPlayer();
      this.moveTo(this.node.call("can_process") ? Place.Running : Place.Paused);
    } else if (what === Notification.ExitTree) {
      this.moveTo(Place.OutOfTree);
    } else if (what === Notification.Paused || what === Notification.Unpaused) {
      // The ring has to last until the first frame after the pause, so it is topped up once more.
      if (what === Notification.Paused && this.sink && this.clock.isRunning) this.update(this.sink);
      if (this.isInTree()) this.moveTo(what === Notification.Paused ? Place.Paused : Place.Running);
    } else if (what === Notification.Predelete) {
      this.sink?.close(true);
      this.sink = undefined;
      this.playerController.freeOwnPlayer();
      if (this.place !== Place.NeverInTree) leaveMixerClock();
    }
  }

  setMode(mode: OutputMode): void {
    if (mode === this.mode) return;
    this.mode = mode;
    this.forgetQueue();
    this.reopen();
    this.updateClock();
  }

  /**
   * Calls `send` to send a command that makes sound, and wakes the synth so that it is rendered.
   */
  play(time: number, send: (time: number) => void): void {
    const { clock } = this;
    if (this.isAsleep()) this.moveEngineToClock();
    if (time <= clock.reportedSeconds) this.atOnceSeconds = Math.max(this.atOnceSeconds, time);
    send(this.inOrder(time));
    this.sleepSeconds = clock.mixedSeconds() + SLEEP_AFTER_SECONDS;
    if (this.isAsleep()) {
      this.state = State.Waiting;
      this.askForFrames();
    }
    if (this.state !== State.Waiting || !clock.isRunning) return;
    // A generator waits for the end of the frame, so that the frame's calls sound together.
    if (this.mode === OutputMode.AudioThread && host.isMainThread()) this.open();
    else defer(this.node, () => this.open());
  }

  /**
   * Returns the time to send a command with. `get_time()` may lie a little ahead, and an immediate
   * command must not overtake one that was given that time.
   */
  inOrder(time: number): number {
    return time < 0 && this.atOnceSeconds > this.controller.seconds() ? this.atOnceSeconds : time;
  }

  /** Drops the sound that a generator has queued, so that a stop is heard at once. */
  dropQueue(): void {
    this.atOnceSeconds = NOW;
    const isQueued = this.sink instanceof GeneratorSink || this.leftover !== undefined;
    if (!isQueued) return;
    const rate = mixRate();
    this.forgetQueue();
    this.reopen();
    this.controller.channel?.port.native.render(Math.ceil(1.25 * FADE_SECONDS * rate), rate);
    this.emitSignals(Infinity, true);
  }

  /** Closes the sink, at once if this thread may. The next frame opens another. */
  reopen(): void {
    if (this.state === State.Switching || (this.sink && !host.isMainThread()))
      this.state = State.Stale;
    else this.close();
  }

  render(frames: number): Variant {
    if (this.isLive()) {
      throw new InputError(
        "The synth is playing in the tree. Set output_mode to OUTPUT_MANUAL, or take it out of the tree.",
      );
    }
    this.forgetQueue();
    this.reopen();
    this.moveEngineToClock();
    const samples = this.controller.open().port.native.render(frames, 0);
    this.clock.set(this.controller.seconds());
    this.emitSignals(Infinity, false);
    return samples;
  }

  isSounding(): boolean {
    return this.controller.isSounding() || (this.isLive() && this.signalEmitter.owesFinished());
  }

  /** Returns the earliest time at which a note can still be played. */
  seconds(): number {
    return this.clock.nextSeconds();
  }

  playbackSeconds(): number {
    if (this.isLive() && this.clock.isRunning) {
      const untilHeard = secondsUntilHeard() * host.mixerSpeed();
      this.heardSeconds = Math.max(this.heardSeconds, this.clock.mixedSeconds() - untilHeard);
    }
    return this.isLive() ? Math.min(this.heardSeconds, this.seconds()) : this.seconds();
  }

  private moveTo(place: Place): void {
    this.place = place;
    if (this.state === State.Interrupted) this.state = State.Playing;
    this.updateClock();
    this.playerController.setPaused(place !== Place.Running);
  }

  private updateClock(): void {
    const isRunning =
      this.isLive() && this.place === Place.Running && this.state !== State.Interrupted;
    this.clock.setRunning(isRunning);
    if (isRunning) this.sink?.resume();
    if (!this.isAsleep()) this.askForFrames();
  }

  /**
   * Moves the engine's timeline to the clock's time, since an engine that is not being rendered
   * stands still.
   */
  private moveEngineToClock(): void {
    const { clock, controller } = this;
    const channel = controller.open();
    if (clock.isRunning) channel.send(Command.MoveTo, clock.mixedSeconds());
    else if (clock.reportedSeconds > controller.seconds())
      channel.send(Command.MoveTo, clock.reportedSeconds);
  }

  /**
   * Turns the node's internal processing on. From another thread the call is deferred, since nodes
   * only accept the main thread.
   */
  private askForFrames(): void {
    if (host.isMainThread()) this.node.call("set_process_internal", true);
    else this.node.call("call_deferred", "set_process_internal", true);
  }

  /**
   * This is the fast path for a synth that just plays on. It returns what the host needs to do the
   * next frames without this class, or undefined if the frame needs `process`.
   */
  private processSteadily(): SteadyFrame | undefined {
    const { sink, latencySeconds } = this;
    const { channel } = this.controller;
    if (!sink || !channel || this.state !== State.Playing || this.mayHaveMoved) return undefined;
    if (this.playerController.isBorrowing() || !this.clock.isRunning) return undefined;
    const isSteady =
      sink.feedInStep(latencySeconds, host.mixerSeconds()) &&
      channel.port.status(Status.Busy) === 1 &&
      !channel.hasReports();
    if (!isSteady) return undefined;
    this.sleepSeconds = undefined;
    const engine = channel.port.native;
    if (sink instanceof MixerSink) return { engine };
    return { engine, feed: (mixerSeconds) => sink.feedInStep(latencySeconds, mixerSeconds) };
  }

  private process(): void {
    const { controller } = this;
    if (this.sink && !this.update(this.sink)) this.close();
    this.mayHaveMoved = false;
    this.open();

    if (controller.channel?.hasReports())
      this.emitSignals(this.sink?.mixedSeconds() ?? Infinity, true);
    if (!this.isLive()) {
      // Nothing moves in manual mode. A change of mode starts the frames again.
      this.node.call("set_process_internal", false);
    } else if (controller.isBusy() || this.sleepSeconds === undefined) {
      this.sleepSeconds = this.clock.mixedSeconds() + SLEEP_AFTER_SECONDS;
    } else if (this.isAsleep() || this.clock.mixedSeconds() >= this.sleepSeconds) {
      this.sleep();
    }
  }

  /** Checks the player and feeds the sink. Returns false if the sink has to be opened again. */
  private update(sink: Sink): boolean {
    if (this.mayHaveMoved && this.playerController.hasMoved()) return false;
    const player = this.playerController.check();
    if (this.state === State.Stale || player === PlayerState.TakenAway) return false;
    const state = player === PlayerState.Paused ? State.Interrupted : State.Playing;
    if (state !== this.state) {
      this.state = state;
      this.updateClock();
    }
    if (state === State.Playing && !sink.feed(this.latencySeconds)) this.growRing();
    return true;
  }

  /**
   * Replaces the ring with a larger one. The mixer is locked out, since a mix in between would
   * leave a gap or play a block twice.
   */
  private growRing(): void {
    withoutMixing(() => {
      this.close();
      this.open(true);
    });
    this.sink?.feed(this.latencySeconds);
  }

  private open(isGrowing = false): void {
    if (this.state !== State.Waiting || !this.clock.isRunning) return;
    const { controller, clock, playerController, latencySeconds, leftover } = this;
    this.switchSink(() => {
      const player = playerController.choosePlayer();
      if (!player) return undefined;
      const setup = { channel: controller.open(), clock, playerController, player };
      this.leftover = undefined;
      if (this.mode === OutputMode.AudioThread) return new MixerSink(setup);
      const onUnderrun = (): void => void this.underruns++;
      return new GeneratorSink({ ...setup, latencySeconds, isGrowing, onUnderrun }, leftover);
    });
  }

  private close(): void {
    const { sink, controller } = this;
    if (!sink) return;
    this.switchSink(() => {
      this.leftover = sink instanceof GeneratorSink ? sink.leftover() : undefined;
      sink.close(false);
      if (controller.isSounding() && !this.leftover?.unplayed)
        controller.channel?.send(Command.Underrun);
      return undefined;
    });
    this.updateClock();
  }

  /**
   * Replaces the sink. A signal handler or another thread may ask for yet another while `make`
   * runs, which leaves the state `Stale`.
   */
  private switchSink(make: () => Sink | undefined): void {
    this.sink = undefined;
    this.state = State.Switching;
    try {
      this.sink = make();
    } finally {
      if (!this.sink) this.state = State.Waiting;
      else if (this.state === State.Switching) this.state = State.Playing;
    }
  }

  private forgetQueue(): void {
    if (this.sink instanceof GeneratorSink) this.sink.dropQueue();
    if (this.leftover?.unplayed) this.controller.channel?.send(Command.Underrun);
    this.leftover = undefined;
  }

  private sleep(): void {
    this.forgetQueue();
    this.close();
    // A note may have come while the player was being stopped.
    if (this.controller.isBusy()) return;
    this.leftover = undefined;
    this.state = State.Asleep;
    this.node.call("set_process_internal", false);
  }

  private emitSignals(seconds: number, isDeferred: boolean): void {
    this.controller.channel?.collect();
    if (this.controller.hasFault()) {
      // The failed engine is dropped. A new one is only made for the next note, since it may fail
      // in the same way.
      this.forgetQueue();
      this.reopen();
      this.controller.close();
      if (this.state === State.Waiting) this.state = State.Asleep;
      host.error(
        `${this.node.call("get_class")}: The sound engine failed, most likely for lack of memory. The next note restarts it.`,
      );
    }
    this.signalEmitter.emitSignals(seconds, isDeferred);
  }
}
