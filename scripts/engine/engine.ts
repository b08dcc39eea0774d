import { Allocation } from "./allocation";
import { type Doubles, type Floats, heapTop } from "./buffers";
import type { Clock } from "./clock";
import { lesser } from "./dsp/math";
import { EventQueue } from "./events";
import { inherit, report } from "./host";
import { Instrument } from "./instrument";
import { METER_BLOCK_FRAMES, Meter } from "./meter";
import { SAMPLE_WINDOW } from "./parts";
import { Command, Part, Report, Setup, SOUND_PARAMETERS, Status } from "./protocol";
import { OUT, Renderer, STATUS } from "./renderer";
import { BLOCK_FRAMES } from "./signal";

/**
 * A skip of any length is done in this many strides, each at the voices' pitches and speeds of that
 * moment.
 */
const SKIP_STRIDES: f64 = 32.0;

/** A synth: takes timestamped commands and gives stereo frames. Blocks split at events. */
export class Engine extends Renderer {
  readonly instrument: Instrument;
  allocation: Allocation | null = null;
  private readonly events: EventQueue = new EventQueue();
  private readonly meter: Meter = new Meter();
  private watched: i32 = 0;
  private isRecording: bool = false;
  /**
   * The size of the engine's core: the objects that exist before `build`, which have the same
   * addresses in every engine.
   */
  private coreBytes: usize = 0;

  constructor(clock: Clock) {
    super(clock);
    this.instrument = new Instrument(clock, true);
  }

  override build(sampleRate: f64): void {
    this.coreBytes = heapTop();
    const allocation = new Allocation(Part.Setup);
    this.allocation = allocation;
    this.startClock(sampleRate, allocation.setting(Setup.SlowestSpeed));
    this.instrument.build(allocation, Part.Program);
    this.events.moveTo(allocation.events);
  }

  override liveEnd(): usize {
    return (this.allocation as Allocation).liveEnd();
  }

  override prepareHandover(voiceLimit: i32, keepsVoices: bool): void {
    this.instrument.prepareHandover(voiceLimit, keepsVoices);
  }

  override takeOver(keepsVoices: bool): void {
    const allocation = this.allocation as Allocation;
    const highestRate = this.clock.highestRate;
    // After this copy the core points to the old engine's allocation, until the lines below give it
    // the new one.
    inherit(0, 0, this.coreBytes);
    SAMPLE_WINDOW.invalidate();
    this.allocation = allocation;
    this.clock.highestRate = highestRate;
    this.events.moveTo(allocation.events);
    if (!keepsVoices) this.events.dropRamps(SOUND_PARAMETERS);
    this.instrument.install(allocation, keepsVoices);
    this.instrument.noticeSilence();
  }

  override submit(kind: i32, seconds: f64, a: f64, b: f64, c: f64): void {
    const serial = this.received++;
    const frame = this.clock.timelineFrameAt(seconds);
    if (seconds >= 0 && frame > this.clock.timelineFrame()) {
      this.events.push(frame, serial, kind, a, b, c);
    } else {
      this.runDueEvents();
      this.run(serial, kind, a, b, c);
    }
  }

  override render(frames: i32): Floats {
    let done = 0;
    while (done < frames) {
      const span = this.framesToEvent(lesser((frames - done) as f64, BLOCK_FRAMES as f64)) as i32;
      this.instrument.render(OUT, done, span);
      done += span;
    }
    return OUT;
  }

  dropEvents(): void {
    this.events.length = 0;
  }

  /**
   * Advances without rendering, in one stride from each event to the next. Envelopes and ramps stay
   * exact.
   */
  leap(frames: f64): void {
    const end = this.clock.frame + frames;
    while (this.clock.frame < end) this.instrument.skip(this.framesToEvent(end - this.clock.frame));
  }

  /**
   * Advances without rendering, but follows sweeps more closely than `leap`. Its cost does not
   * depend on `frames`.
   */
  skip(frames: f64): void {
    const end = this.clock.frame + frames;
    const stride = Math.floor(frames / SKIP_STRIDES);
    while (this.clock.frame < end) {
      // Rendering one frame updates the audio signals that control pitches and speeds.
      this.render(1);
      this.leap(lesser(stride, end - this.clock.frame));
    }
  }

  /**
   * Moves the timeline. After an underrun the sound of that stretch is skipped. Otherwise, and for
   * a note that has not been rendered yet, the sound goes on from where it is.
   */
  override shift(frames: f64): void {
    if (frames > 0 && this.hadUnderrun && !this.instrument.hasUnheardNote()) this.skip(frames);
    else super.shift(frames);
  }

  override status(): Doubles {
    const words = STATUS;
    const voiceList = this.instrument.voiceList;
    words[Status.Seconds] = this.clock.seconds();
    words[Status.Voices] = voiceList.activeCount as f64;
    words[Status.Sounding] = voiceList.isSounding() ? 1.0 : 0.0;
    words[Status.Busy] = voiceList.isSounding() || this.instrument.parameters.hasRamp() ? 1.0 : 0.0;
    words[Status.Received] = this.received;
    words[Status.Waiting] = this.events.length as f64;
    words[Status.Retired] = this.received - this.events.length;
    words[Status.Loudness] = this.meter.loudness();
    words[Status.Peak] = this.meter.peak;
    const parameters = this.instrument.parameters;
    if (parameters.has(this.watched)) words[Status.Watched] = parameters.value(this.watched);
    for (let index = 0; index < SOUND_PARAMETERS; index++) {
      words[Status.Parameters + index] = parameters.value(index);
    }
    return words;
  }

  private measure(seconds: f64): void {
    const end = this.clock.frame + this.clock.framesIn(seconds);
    while (this.clock.frame < end && this.instrument.voiceList.isSounding()) {
      this.meter.add(this.render(METER_BLOCK_FRAMES));
    }
  }

  protected override hasDelay(): bool {
    return this.instrument.hasDelay;
  }

  override isAudible(): bool {
    return this.instrument.voiceList.isAudible();
  }

  protected override stretchTo(rate: f64): void {
    const ratio = rate / this.clock.rate;
    this.events.stretch(this.clock.timelineFrame(), ratio);
    this.clock.setRate(rate);
    this.instrument.stretch(ratio);
  }

  /**
   * Runs the events that are due, and returns the number of frames until the next one, up to
   * `most`.
   */
  private framesToEvent(most: f64): f64 {
    this.runDueEvents();
    const untilEvent = this.events.nextFrame() - this.clock.timelineFrame();
    const untilNoteEnd = this.instrument.allocator.nextEndFrame - this.clock.frame;
    return lesser(lesser(untilEvent, untilNoteEnd), most);
  }

  private runDueEvents(): void {
    const allocator = this.instrument.allocator;
    while (this.events.nextFrame() <= this.clock.timelineFrame()) {
      // Among the events of one frame, a note's automatic release is ordered by the note's own
      // serial number.
      allocator.releaseExpired(this.events.first().serial);
      const event = this.events.pop();
      this.run(event.serial, event.kind as i32, event.a, event.b, event.c);
    }
    allocator.releaseExpired(Infinity);
  }

  private run(serial: f64, kind: Command, a: f64, b: f64, c: f64): void {
    const instrument = this.instrument;
    const clock = this.clock;
    if (this.isRecording || kind === Command.Record)
      report(Report.Ran + kind, clock.seconds(), a, b, c);
    switch (kind) {
      case Command.Stop:
        this.dropEvents();
        instrument.stop();
        break;
      case Command.MoveTo:
        this.shift(clock.timelineFrameAt(a) - clock.timelineFrame());
        break;
      case Command.FollowMixer:
        clock.mixerOrigin = a;
        break;
      case Command.Underrun:
        this.hadUnderrun = true;
        break;
      case Command.SampleRate:
        this.ownRate = a;
        this.setRate(a);
        break;
      case Command.Watch:
        this.watched = a as i32;
        break;
      case Command.Measure:
        this.measure(a);
        break;
      case Command.Record:
        this.record(a === 1);
        break;
      default:
        instrument.run(serial, kind, a, b, c);
    }
    instrument.noticeSilence();
  }

  private record(isOn: bool): void {
    const voiceList = this.instrument.voiceList;
    this.isRecording = isOn;
    if (isOn)
      report(
        Report.Ran + Command.CountFrom,
        this.clock.seconds(),
        voiceList.noteVariant,
        voiceList.noiseVariant,
        0,
      );
  }
}
