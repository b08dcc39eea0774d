import { clear, type Doubles, type Floats, from } from "./buffers";
import type { Clock } from "./clock";
import { greater, lesser } from "./dsp/math";
import { EVENT_BYTES, EventQueue } from "./events";
import { HEAP } from "./heap";
import { partWord, report } from "./host";
import { Instrument } from "./instrument";
import { Limiter } from "./limiter";
import { METER_BLOCK_FRAMES, Meter } from "./meter";
import { Trait } from "./ops";
import { instrumentBytesAtMost, voiceBytesAtMost } from "./program";
import {
  Command,
  LAST_PARTS,
  MAX_VOICES,
  Part,
  Report,
  Setup,
  SOUND_PARAMETERS,
  Status,
} from "./protocol";
import { OUT, Renderer, STATUS } from "./renderer";
import { BLOCK_FRAMES } from "./signal";
import { Bus } from "./voices/bus";
import { VoicePool } from "./voices/pool";

/**
 * A skip of any length is done in this many strides, each at the voices' pitches and speeds of that
 * moment.
 */
const SKIP_STRIDES: f64 = 32.0;

function setting(index: Setup): f64 {
  return partWord(Part.Setup, index);
}

/** Returns the size of the event queue's block, with room for the allocator's own header. */
function queueBytes(): f64 {
  return (setting(Setup.Events) + 1.0) * EVENT_BYTES;
}

function startsNote(kind: Command): bool {
  return kind === Command.NoteOn || kind === Command.Trigger || kind === Command.ChannelNoteOn;
}

/** A synth: takes timestamped commands and gives stereo frames. Blocks split at events. */
export class Engine extends Renderer {
  readonly instrument: Instrument;
  private readonly pool: VoicePool<Instrument> = new VoicePool<Instrument>(1);
  private readonly limiter: Limiter;
  private readonly levelled: Bus = new Bus();
  private readonly events: EventQueue = new EventQueue();
  private readonly meter: Meter = new Meter();
  private watched: i32 = 0;
  private isRecording: bool = false;
  private wasSounding: bool = false;

  constructor(clock: Clock) {
    super(clock);
    this.limiter = new Limiter(clock);
    this.instrument = new Instrument(clock, setting(Setup.VoiceLimit) > 0 ? MAX_VOICES : 0, true);
    this.pool.insert(0, this.instrument);
  }

  /** The event queue counts three times, for the gaps that it leaves when it moves. */
  protected override heapBytes(): f64 {
    const voiceBytes =
      greater(setting(Setup.VoiceLimit), 1) * voiceBytesAtMost(Part.Program, this.wantedRate());
    const bytes =
      instrumentBytesAtMost(Part.Program, this.wantedRate()) + voiceBytes + 3.0 * queueBytes();
    // Voices from when the limit was higher may still lie anywhere in the heap.
    const queueGrows = this.keepsProgram() && setting(Setup.Events) > this.events.capacity;
    return queueGrows
      ? greater(bytes, ((HEAP.top() - HEAP.first) as f64) + 2.0 * queueBytes())
      : bytes;
  }

  /** With another program, the voices fade out and the held notes start again. */
  protected override takeParts(): void {
    const instrument = this.instrument;
    const keepsProgram = this.keepsProgram();
    const dropsProgram = !keepsProgram && instrument.voiceBytes > 0;
    if (dropsProgram) instrument.program.part += LAST_PARTS;
    instrument.setVoiceLimit(setting(Setup.VoiceLimit) as i32);
    if (dropsProgram) {
      instrument.voiceList.cutAll();
      // A slowed engine may run faster than the new delay lines have room for. This needs the old lines.
      if (this.clock.rate > this.wantedRate()) this.setRate(this.wantedRate());
      this.pool.freeVoices(instrument);
      HEAP.free(instrument.program);
      this.events.dropRamps(SOUND_PARAMETERS);
    }
    if (!keepsProgram || setting(Setup.Events) > this.events.capacity) {
      this.pool.openOrFail(queueBytes());
      this.events.moveToOpenBlock(setting(Setup.Events) as i32);
    }
    if (!keepsProgram) this.loadProgram();
    this.noticeSilence();
  }

  /** Silences everything at once, with no fade. The next note then sounds as the first one did. */
  reset(): void {
    this.instrument.reset();
    this.limiter.reset();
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
      this.renderBlock(from(OUT, 2 * done), span);
      done += span;
    }
    return OUT;
  }

  hasEvents(): bool {
    return this.events.length > 0;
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
    while (this.clock.frame < end) {
      const span = this.framesToEvent(end - this.clock.frame);
      this.instrument.voiceList.skip(span);
      this.clock.frame += span;
      this.noticeSilence();
    }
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

  /** Returns the sample rate that delay lines need room for. */
  private wantedRate(): f64 {
    return this.ownRate / setting(Setup.SlowestSpeed);
  }

  private keepsProgram(): bool {
    const instrument = this.instrument;
    if (instrument.voiceBytes === 0 || instrument.setup[Setup.GraphId] !== setting(Setup.GraphId))
      return false;
    return !this.hasDelay() || this.wantedRate() === this.clock.highestRate;
  }

  private loadProgram(): void {
    const instrument = this.instrument;
    this.clock.highestRate = this.wantedRate();
    this.pool.openOrFail(instrumentBytesAtMost(Part.Program, this.clock.highestRate));
    instrument.loadProgram(Part.Setup, Part.Program);
    HEAP.close();
    const voices = instrument.isMonophonic() ? 1 : instrument.allocator.heldCount;
    for (let i = 0; i < voices; i++) this.pool.addVoice(instrument);
    instrument.allocator.resume(instrument.voiceList.isAudible());
  }

  /** Renders up to one block of stereo pairs, and advances the clock. */
  private renderBlock(out: Floats, frames: i32): void {
    const voiceList = this.instrument.voiceList;
    const level = this.instrument.level;
    if (!voiceList.isSounding()) {
      clear(out, 2 * frames);
    } else if (level.isSteady()) {
      voiceList.render(frames);
      this.limiter.render(voiceList.bus, level.left.target, level.right.target, out, frames);
    } else {
      this.levelled.clearStereo(frames);
      this.instrument.addTo(this.levelled, frames);
      this.limiter.render(this.levelled, 1, 1, out, frames);
    }
    this.clock.frame += frames;
    this.noticeSilence();
  }

  /** Reports `Finished` if the sound has just ended. Call it after anything that may start or end the sound. */
  private noticeSilence(): void {
    const voiceList = this.instrument.voiceList;
    if (this.wasSounding && !voiceList.isSounding()) {
      this.limiter.reset();
      report(Report.Finished, this.clock.secondsAt(voiceList.silentSince()), 0, 0, 0);
    }
    this.wasSounding = voiceList.isSounding();
  }

  private measure(seconds: f64): void {
    const end = this.clock.frame + this.clock.framesIn(seconds);
    while (this.clock.frame < end && this.instrument.voiceList.isSounding()) {
      this.meter.add(this.render(METER_BLOCK_FRAMES));
    }
  }

  protected override hasDelay(): bool {
    return this.instrument.program.hasTrait(Trait.HasDelay);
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
        if (startsNote(kind) && !this.pool.prepareVoice(instrument))
          throw new Error("the heap is full");
        instrument.run(serial, kind, a, b, c);
    }
    this.noticeSilence();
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
