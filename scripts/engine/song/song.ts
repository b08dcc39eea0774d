import type { Doubles, Floats } from "../buffers";
import type { Clock } from "../clock";
import { lesser } from "../dsp/math";
import { METER_BLOCK_FRAMES, Meter } from "../meter";
import { Status } from "../protocol";
import { OUT, Renderer, STATUS } from "../renderer";
import { BLOCK_FRAMES } from "../signal";
import { OutputStage } from "./output";
import { NONE, SongCommand, SongHeader } from "./protocol";
import { EVENT_WINDOW, scorePart, songWord } from "./score";
import { Synthesizer } from "./synthesizer";
import { SongTransport, State } from "./transport";

/** A song's clock starts at this frame, so that a chase can start notes months in the past. */
const FIRST_FRAME: f64 = 2.0 ** 40.0;
const METER_BLOCKS_IN_100_MS: i32 = 10;

/** A song: takes a sequencer's commands and the host's scores, and gives stereo frames. */
export class Song extends Renderer {
  readonly transport: SongTransport;
  private readonly synthesizer: Synthesizer;
  private readonly output: OutputStage = new OutputStage();
  private readonly meter: Meter = new Meter();
  private hasDelayGraph: bool = false;

  constructor(clock: Clock) {
    super(clock);
    clock.frame = FIRST_FRAME;
    clock.slipFrames = -FIRST_FRAME;
    const synthesizer = new Synthesizer(clock);
    this.synthesizer = synthesizer;
    this.transport = new SongTransport(clock, synthesizer);
  }

  protected override heapBytes(): f64 {
    return songWord(SongHeader.HeapBytes);
  }

  protected override takeParts(): void {
    this.output.setRate(this.clock.rate);
    EVENT_WINDOW.invalidate();
    this.hasDelayGraph = songWord(SongHeader.HasDelay) === 1;
    this.synthesizer.pool.followParts();
    const part = this.transport.findOwnScore();
    if (part === NONE) {
      this.transport.stop();
      this.transport.openScore(scorePart(0));
      this.cut();
    } else {
      this.transport.updateScore(part);
    }
  }

  override submit(kind: i32, _seconds: f64, a: f64, b: f64, c: f64): void {
    const transport = this.transport;
    this.received++;
    if (kind === SongCommand.Seek) {
      this.cut();
      transport.seek(a, b);
    } else if (kind === SongCommand.Stop) {
      transport.stop();
      this.cut();
    } else if (kind === SongCommand.Pause) {
      this.setPaused(a === 1);
    } else if (kind === SongCommand.Speed) {
      transport.setSpeed(a);
    } else if (kind === SongCommand.Transpose) {
      transport.dispatcher.semitones = a;
    } else if (kind === SongCommand.Fade) {
      this.synthesizer.fade(a as i32, b, c);
    } else if (kind === SongCommand.Loop) {
      transport.setLoopOverride(a as i32);
    } else if (kind === SongCommand.ReportPeaks) {
      this.synthesizer.mixer().reportPeaks();
    } else if (kind === SongCommand.Measure) {
      this.meter.totalEnergy = 0;
      for (let i = 0; i < METER_BLOCKS_IN_100_MS; i++)
        this.meter.add(this.render(METER_BLOCK_FRAMES));
    }
  }

  override status(): Doubles {
    STATUS[Status.Received] = this.received;
    STATUS[Status.Seconds] = this.clock.seconds();
    STATUS[Status.Busy] = this.transport.state !== State.Stopped || this.isAudible() ? 1.0 : 0.0;
    STATUS[Status.Voices] = this.synthesizer.pool.activeVoices() as f64;
    STATUS[Status.Loudness] =
      this.meter.totalEnergy / (METER_BLOCKS_IN_100_MS * METER_BLOCK_FRAMES);
    return STATUS;
  }

  override render(frames: i32): Floats {
    const synthesizer = this.synthesizer;
    const isPaused = this.transport.isPaused;
    if (this.transport.hasEndlessTail()) this.cut();
    synthesizer.mixer().pollValues();
    synthesizer.freeFinished();
    this.transport.chaseUnmuted();
    for (let done = 0; done < frames; ) {
      const most = lesser((frames - done) as f64, BLOCK_FRAMES as f64) as i32;
      const span = isPaused ? most : this.framesToEvent(most);
      this.output.write(synthesizer.bus, !isPaused && synthesizer.render(span), OUT, done, span);
      if (isPaused) this.clock.slipFrames += span;
      else this.clock.frame += span;
      done += span;
    }
    return OUT;
  }

  /**
   * Starts a song that is played as a stream. If it was playing, the old sound fades out. Otherwise
   * it starts abruptly, as a WAV does.
   */
  startAt(seconds: f64, wasPlaying: bool): void {
    if (wasPlaying) {
      this.cut();
    } else {
      this.synthesizer.silence();
      this.output.dropFadeOut();
      this.transport.loopCount = 0;
    }
    this.transport.startAt(seconds, wasPlaying);
  }

  override isAudible(): bool {
    return this.output.fadeOuts.isActive() || this.synthesizer.isSounding();
  }

  protected override hasDelay(): bool {
    return this.hasDelayGraph || this.synthesizer.hasEffects();
  }

  protected override stretchTo(rate: f64): void {
    const ratio = rate / this.clock.rate;
    this.transport.setRate(rate);
    this.output.setRate(rate);
    this.synthesizer.followRate(ratio);
  }

  /**
   * Runs the events that are due, and returns the number of frames until the next one, up to
   * `most`.
   */
  private framesToEvent(most: i32): i32 {
    const next = lesser(this.transport.runDue(), this.synthesizer.releaseExpired(Infinity));
    return lesser(most as f64, next - this.clock.frame) as i32;
  }

  /** A pause freezes everything, so echoes, tails and the reverb go on from where they were. */
  private setPaused(isPaused: bool): void {
    const transport = this.transport;
    if (isPaused === transport.isPaused) return;
    const wasSounding = this.synthesizer.isSounding();
    const start = this.clock.frame;
    if (isPaused && wasSounding) this.renderFadeOut(true);
    transport.isPaused = isPaused;
    transport.reportPosition();
    this.clock.slipFrames -= this.clock.frame - start;
    if (isPaused) this.output.setFadingIn(wasSounding);
  }

  /** Fades out everything that sounds, and frees it. */
  private cut(): void {
    const start = this.clock.frame;
    if (!this.transport.isPaused && this.synthesizer.isSounding()) this.renderFadeOut(false);
    this.clock.slipFrames -= this.clock.frame - start;
    this.synthesizer.silence();
    this.output.setFadingIn(false);
  }

  /**
   * Renders the next 5 ms into the output's fade-out buffer, which advances the clock by that much.
   */
  private renderFadeOut(runsEvents: bool): void {
    const fadeOuts = this.output.fadeOuts;
    const bus = this.synthesizer.bus;
    for (let done = 0; done < fadeOuts.fadeFrames(); ) {
      const span = runsEvents
        ? this.framesToEvent(fadeOuts.blockAfter(done))
        : fadeOuts.blockAfter(done);
      if (this.synthesizer.render(span)) {
        this.output.applyFadeIn(bus, span);
        fadeOuts.takeBlock(bus, done, span);
      }
      this.clock.frame += span;
      done += span;
    }
    fadeOuts.start();
  }
}
