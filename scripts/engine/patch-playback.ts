import { STEERING_SECONDS } from "./clock";
import { clamp, greater } from "./dsp/math";
import { scramble } from "./dsp/noise";
import type { Engine } from "./engine";
import { measureNote, renderUntil } from "./note-length";
import { Playback } from "./playback";
import {
  ANY_CHANNEL,
  Command,
  MAX_RENDER_FRAMES,
  NOW,
  Parameter,
  PlaybackCommand,
  Setup,
  UNTIL_RELEASED,
} from "./protocol";
import type { Stream } from "./stream";

/**
 * A seek may render this many frames, divided by the voice's `cost`, before its target. That takes
 * about 2 ms at worst.
 */
const SEEK_BUDGET: f64 = 200000.0;

/** Plays a patch as a stream: one note, which may loop and be steered. It ends when its sound does. */
export class PatchPlayback extends Playback {
  private playedSeconds: f64 = 0;
  /** The time on the engine's clock at which the position was 0. */
  private originSeconds: f64 = 0;
  /** The position at which the latest pass of a loop began. */
  private passSeconds: f64 = 0;
  private passCount: i32 = 0;
  private variant: i32 = 0;
  /** These two are NaN unless a player has set them. */
  private loopOverride: f64 = NaN;
  private velocity: f64 = NaN;
  private isReleased: bool = false;
  private wasStarted: bool = false;

  constructor(
    private readonly engine: Engine,
    private readonly stream: Stream,
  ) {
    super();
  }

  override positionSeconds(): f64 {
    return greater(this.playedSeconds - this.passSeconds, 0);
  }

  override loopCount(): i32 {
    return this.passCount;
  }

  override measure(): f64 {
    return measureNote(this.engine);
  }

  /** Starts from a position. Only the last stretch before `fromSeconds` is rendered, and the rest is skipped. */
  override start(fromSeconds: f64, variant: i32, _wasPlaying: bool): void {
    const engine = this.engine;
    const clock = engine.clock;
    // A 2D or 3D player starts its playback on the next physics frame, and a release may come first.
    if (this.wasStarted) this.isReleased = false;
    this.wasStarted = true;
    this.variant = variant;
    this.passCount = 0;
    this.passSeconds = 0;
    engine.dropEvents();
    engine.reset();
    engine.setSpeed(1);
    engine.instrument.voiceList.setEndsHeldNotes(this.loops());
    const delaySeconds = engine.instrument.setup[Setup.DelaySeconds];
    const frames = clock.framesIn(clamp(fromSeconds, 0, 1e9) - delaySeconds);
    this.playedSeconds = delaySeconds + frames / clock.rate;
    this.originSeconds = clock.seconds() - (frames < 0 ? this.playedSeconds : delaySeconds);
    this.strikeAt(this.originSeconds + delaySeconds, variant);
    if (frames > 0) this.catchUp(frames);
    if (this.hasEnded() && !this.loops()) this.playedSeconds = this.endSeconds();
    else this.originSeconds = clock.seconds() - this.playedSeconds;
    this.stream.reset();
  }

  override mix(frames: i32, mixRate: f64, speed: f64): i32 {
    const outputRate = mixRate / speed;
    this.out = this.stream.pull(frames, mixRate, speed);
    if (
      this.loops() &&
      this.engine.instrument.voiceList.activeCount === 0 &&
      !this.engine.hasEvents()
    )
      this.repeat();
    const left = this.hasEnded()
      ? Math.round((this.endSeconds() - this.playedSeconds) * outputRate)
      : Infinity;
    const count = clamp(left, 0, frames as f64);
    this.playedSeconds += count / outputRate;
    return count as i32;
  }

  override steer(kind: i32, index: i32, value: f64): void {
    const instrument = this.engine.instrument;
    const looped = this.loops();
    if (kind === PlaybackCommand.Loop) this.loopOverride = value;
    else if (kind === PlaybackCommand.Velocity) this.velocity = value;
    else if (kind === PlaybackCommand.Release || kind === PlaybackCommand.FadeOut)
      this.isReleased = true;
    else {
      const seconds = instrument.voiceList.hasSoundedVoice() ? STEERING_SECONDS : 0.0;
      instrument.ramp(index, Number.isNaN(value) ? instrument.initial(index) : value, seconds);
    }
    if (kind === PlaybackCommand.FadeOut) {
      this.engine.submit(Command.Stop, NOW, 0, 0, 0);
    } else if (this.loops() && !looped) {
      instrument.voiceList.setEndsHeldNotes(true);
      instrument.allocator.holdAll();
    } else if ((looped && !this.loops()) || kind === PlaybackCommand.Release) {
      this.engine.dropEvents();
      instrument.allocator.releaseAll(ANY_CHANNEL);
    }
  }

  private loops(): bool {
    const own = this.engine.instrument.setup[Setup.Loops];
    return !this.isReleased && (Number.isNaN(this.loopOverride) ? own : this.loopOverride) === 1;
  }

  private hasEnded(): bool {
    return !this.engine.instrument.voiceList.isSounding() && !this.engine.hasEvents();
  }

  private endSeconds(): f64 {
    return (
      this.engine.clock.secondsAt(this.engine.instrument.voiceList.silentSince()) -
      this.originSeconds
    );
  }

  /** With no variation, every note gets the same random numbers. */
  private strikeAt(seconds: f64, variant: i32): void {
    const instrument = this.engine.instrument;
    instrument.voiceList.countFrom(
      instrument.parameters.value(Parameter.Variation) > 0 ? variant : 0,
    );
    const heldSeconds = this.loops() ? UNTIL_RELEASED : instrument.setup[Setup.HeldSeconds];
    this.engine.submit(
      Command.Trigger,
      seconds,
      0,
      Number.isNaN(this.velocity) ? 1.0 : this.velocity,
      heldSeconds,
    );
  }

  /**
   * Starts a sound again that has died away. The pause of one whole block keeps the start on the
   * same frame, however the frames are split into calls.
   */
  private repeat(): void {
    const instrument = this.engine.instrument;
    const clock = this.engine.clock;
    const seconds = clock.secondsAt(
      greater(instrument.voiceList.lastVoiceEnd + MAX_RENDER_FRAMES, clock.frame),
    );
    instrument.allocator.releaseAll(ANY_CHANNEL);
    this.passSeconds = seconds - this.originSeconds;
    // Counting on from this playback's variant would give the notes of the next playback.
    this.strikeAt(
      seconds + instrument.setup[Setup.DelaySeconds],
      scramble(this.variant, ++this.passCount) >>> 1,
    );
  }

  private catchUp(frames: f64): void {
    const voiceList = this.engine.instrument.voiceList;
    const voice = voiceList.voice(0);
    const shared = voiceList.shared;
    // The shared stage has not planned yet, so all of its units count.
    const cost = voice.cost() + (shared !== null ? shared.mostCost() : 0.0);
    this.engine.skip(greater(frames - Math.floor(SEEK_BUDGET / cost), 0));
    renderUntil(this.engine, voice.startFrame + frames);
  }
}
