import { clamp, greater, lesser } from "./dsp/math";
import type { Engine } from "./engine";
import { Playback } from "./playback";
import { Command, MAX_AUDIO_SECONDS, MAX_RENDER_FRAMES, Parameter, Setup } from "./protocol";
import type { Stream } from "./stream";
import { EXTREME_VARIANT } from "./voices/state";
import type { Voice } from "./voices/voice";

/**
 * A seek may render this many frames, divided by the voice's `cost`, before its target. That takes
 * about 2 ms at worst.
 */
const SEEK_BUDGET: f64 = 200000.0;
/**
 * Before a long note's tail is measured, this much of the note is rendered to fill its filters and
 * delays.
 */
const RUN_UP_SECONDS: f64 = 10.0;
/**
 * A tail is watched in windows of one second plus its delay times. If its peak fails to fall for
 * this many windows in a row, it is taken to be endless.
 */
const STEADY_WINDOWS: i32 = 3;
const NEW_LOW: f64 = 0.99;

/** Plays a patch as a stream: one note, with a length and a position. */
export class OneShot extends Playback {
  private playedSeconds: f64 = 0;
  private heldSeconds: f64 = 0;
  private delaySeconds: f64 = 0;
  /** The length of the whole sound, or 0 if the note never ends. */
  private lengthSeconds: f64 = 0;

  constructor(
    private readonly engine: Engine,
    private readonly stream: Stream,
  ) {
    super();
  }

  override positionSeconds(): f64 {
    return this.playedSeconds;
  }

  override loopCount(): i32 {
    return 0;
  }

  override measure(): f64 {
    const heldSeconds = this.engine.instrument.setup[Setup.HeldSeconds];
    const clock = this.engine.clock;
    const voiceList = this.engine.instrument.voiceList;
    this.heldSeconds = heldSeconds;
    this.delaySeconds = this.engine.instrument.setup[Setup.DelaySeconds];

    // Most voices end with an envelope, whose end can be found without rendering.
    const voice = this.strike(EXTREME_VARIANT);
    this.engine.leap(clock.framesIn(heldSeconds) + 1.0);
    if (!voice.isTimedByAudio()) this.leapToTail(voice);

    if (voiceList.isSounding()) {
      const tailFrames = clock.frame - voice.startFrame;
      this.strike(EXTREME_VARIANT);
      this.engine.skip(greater(tailFrames - clock.framesIn(RUN_UP_SECONDS), 0));
      this.renderUntil(voice.startFrame + tailFrames);
      this.renderTail(voice);
      const shared = voiceList.shared;
      if (shared !== null && voice.endFrame < Infinity) this.renderTail(shared.voice);
    }
    const frames = voiceList.isSounding() ? 0.0 : voiceList.silentSince() - voice.startFrame;
    this.lengthSeconds = frames > 0 ? this.delaySeconds + frames / clock.rate : 0.0;
    return this.lengthSeconds;
  }

  /**
   * Starts from a position. Only the last stretch before `fromSeconds` is rendered, and the rest is
   * skipped.
   */
  override start(fromSeconds: f64, variant: i32, _wasPlaying: bool): void {
    const engine = this.engine;
    engine.dropEvents();
    engine.reset();
    engine.setSpeed(1);
    const seconds = clamp(fromSeconds, 0, this.lengthSeconds > 0 ? this.lengthSeconds : 1e9);
    const frames = engine.clock.framesIn(seconds - this.delaySeconds);
    if (frames < 0) {
      this.choose(variant);
      engine.submit(
        Command.Trigger,
        engine.clock.seconds() - frames / engine.clock.rate,
        0,
        1,
        this.heldSeconds,
      );
    } else {
      this.catchUp(this.strike(variant), frames);
    }
    this.stream.reset();
    this.playedSeconds = this.delaySeconds + frames / engine.clock.rate;
  }

  override advance(frames: i32, outputRate: f64): i32 {
    let left = Math.round((this.lengthSeconds - this.playedSeconds) * outputRate);
    const goesOn =
      this.playedSeconds < this.delaySeconds || this.engine.instrument.voiceList.isSounding();
    if (this.lengthSeconds === 0) left = goesOn ? Infinity : 0.0;
    const count = clamp(left, 0, frames as f64);
    this.playedSeconds += count / outputRate;
    return count as i32;
  }

  /**
   * Chooses the random numbers of the next note. With no variation, every playback gets the same
   * ones.
   */
  private choose(variant: i32): void {
    const instrument = this.engine.instrument;
    this.engine.reset();
    if (instrument.parameters.value(Parameter.Variation) > 0)
      instrument.voiceList.countFrom(variant);
  }

  private strike(variant: i32): Voice {
    this.choose(variant);
    this.engine.instrument.trigger(0, 1, this.heldSeconds);
    return this.engine.instrument.voiceList.voice(0);
  }

  private catchUp(voice: Voice, frames: f64): void {
    const shared = this.engine.instrument.voiceList.shared;
    // The shared stage has not planned yet, so all of its units count.
    const cost = voice.cost() + (shared !== null ? shared.mostCost() : 0.0);
    this.engine.skip(greater(frames - Math.floor(SEEK_BUDGET / cost), 0));
    this.renderUntil(voice.startFrame + frames);
  }

  /**
   * Advances without rendering until the voice has ended, or until only its output level can tell
   * when it ends.
   */
  private leapToTail(voice: Voice): void {
    const clock = this.engine.clock;
    const limit = clock.frame + clock.framesIn(MAX_AUDIO_SECONDS);
    do {
      this.engine.leap(clamp(voice.dueFrame - clock.frame, 1, limit - clock.frame));
    } while (voice.endFrame === Infinity && !voice.listensForQuiet() && clock.frame < limit);
  }

  private renderTail(voice: Voice): void {
    const clock = this.engine.clock;
    const limit = clock.frame + clock.framesIn(MAX_AUDIO_SECONDS);
    let lowest = Infinity;
    let steadyWindows = 0;
    while (voice.endFrame === Infinity && clock.frame < limit && steadyWindows < STEADY_WINDOWS) {
      const wasListening = voice.listensForQuiet();
      const windowSeconds = 1.0 + (wasListening ? voice.tailSeconds(clock.frame) : 0.0);
      voice.takePeak();
      this.renderUntil(clock.frame + clock.framesIn(lesser(windowSeconds, MAX_AUDIO_SECONDS)));
      if (!wasListening) continue;
      const peak = voice.takePeak();
      steadyWindows = peak < NEW_LOW * lowest ? 0 : steadyWindows + 1;
      if (steadyWindows === 0) lowest = peak;
    }
  }

  /** Renders up to `frame`, and stops early if the note ends. */
  private renderUntil(frame: f64): void {
    const clock = this.engine.clock;
    while (clock.frame < frame && this.engine.instrument.voiceList.isSounding()) {
      this.engine.render(lesser(frame - clock.frame, MAX_RENDER_FRAMES as f64) as i32);
    }
  }
}
