import { type Doubles, doubles, type Floats, padded } from "./buffers";
import { Clock, MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from "./clock";
import { clamp, lesser } from "./dsp/math";
import { EventQueue } from "./events";
import { Instrument } from "./instrument";
import { METER_BLOCK_FRAMES, Meter } from "./meter";
import {
  Command,
  MAX_ARPEGGIO_STEPS,
  MAX_RENDER_FRAMES,
  SETUP_PARAMETERS,
  Setup,
  SOUND_PARAMETERS,
  STATUS_WORDS,
  Status,
} from "./protocol";
import type { Rig } from "./rig";
import { BLOCK_FRAMES } from "./signal";

/** A skip of any length looks at the voices' pitches and speeds this many times. */
const SKIP_STRIDES: f64 = 32.0;

/** Takes timestamped commands and gives stereo frames. Blocks split at events. */
export class Engine {
  readonly clock: Clock;
  readonly instrument: Instrument;
  /** Whether the listener lost the sound, so that it goes on from silence. */
  isBrokenOff: bool = false;
  private readonly events: EventQueue = new EventQueue();
  private readonly out: Floats = padded(2 * MAX_RENDER_FRAMES);
  private readonly statusWords: Doubles = doubles(STATUS_WORDS);
  /** The sample rate at a speed of 1. */
  private ownRate: f64 = 0;
  private received: f64 = 0;
  private watched: i32 = 0;
  private readonly meter: Meter = new Meter();

  constructor() {
    const clock = new Clock();
    this.clock = clock;
    this.instrument = new Instrument(clock);
  }

  build(rig: Rig, sampleRate: f64): void {
    const parameters = this.instrument.parameters;
    this.ownRate = clamp(sampleRate, MIN_SAMPLE_RATE, MAX_SAMPLE_RATE);
    this.clock.setRate(this.ownRate);
    this.clock.highestRate = this.ownRate / rig.setting(Setup.SlowestSpeed);
    rig.build(this.clock, parameters);
    for (let step = 0; step < MAX_ARPEGGIO_STEPS; step++) {
      parameters.arpeggio[step] = rig.setting(Setup.Arpeggio + step);
    }
    for (let index = 0; parameters.has(index); index++) {
      parameters.set(index, rig.setting(SETUP_PARAMETERS + index), 0);
    }
    this.events.moveTo(rig.events);
    this.instrument.install(rig, false);
  }

  takeOver(rig: Rig, keepsVoices: bool): void {
    const highestRate = this.clock.highestRate;
    rig.inheritCore();
    this.clock.highestRate = highestRate;
    this.events.moveTo(rig.events);
    if (!keepsVoices) this.events.dropRamps(SOUND_PARAMETERS);
    this.instrument.install(rig, keepsVoices);
    this.instrument.noticeSilence();
  }

  submit(kind: Command, seconds: f64, a: f64, b: f64, c: f64): void {
    const serial = this.received++;
    const frame = this.clock.timelineFrameAt(seconds);
    if (seconds >= 0 && frame > this.clock.timelineFrame()) {
      this.events.push(frame, serial, kind, a, b, c);
    } else {
      this.runDueEvents();
      this.run(serial, kind, a, b, c);
    }
  }

  /** Returns up to `MAX_RENDER_FRAMES` stereo pairs, which last until the next call. */
  render(frames: i32): Floats {
    let done = 0;
    while (done < frames) {
      const span = this.framesToEvent(lesser((frames - done) as f64, BLOCK_FRAMES as f64)) as i32;
      this.instrument.render(this.out, done, span);
      done += span;
    }
    return this.out;
  }

  /** Moves on without sound, in one stride between events. Envelopes and ramps stay exact. */
  leap(frames: f64): void {
    const end = this.clock.frame + frames;
    while (this.clock.frame < end) this.instrument.skip(this.framesToEvent(end - this.clock.frame));
  }

  /** As `leap`, in a time that does not depend on `frames`, but following sweeps more closely. */
  skip(frames: f64): void {
    const end = this.clock.frame + frames;
    const stride = Math.floor(frames / SKIP_STRIDES);
    while (this.clock.frame < end) {
      // One real frame gives audio signals a value to steer by.
      this.render(1);
      this.leap(lesser(stride, end - this.clock.frame));
    }
  }

  /**
   * Moves along the timeline without rendering. A sound that was broken off loses that stretch.
   * Any other sound, and a note that nobody has heard yet, goes on from where it is.
   */
  shift(frames: f64): void {
    if (frames > 0 && this.isBrokenOff && !this.instrument.hasUnheardNote()) this.skip(frames);
    else this.clock.slipFrames += frames;
  }

  /**
   * Renders fewer frames for each second, so that playing them at the same rate is `speed` times
   * as fast. It gets as near as it can: echoes that are under way cannot change their rate.
   */
  setSpeed(speed: f64): void {
    const hasDelay = this.instrument.hasDelay;
    if (speed === this.clock.speed || (hasDelay && this.instrument.bank.isAudible())) return;
    const highest = lesser(hasDelay ? this.clock.highestRate : Infinity, MAX_SAMPLE_RATE);
    this.setRate(clamp(this.ownRate / speed, MIN_SAMPLE_RATE, highest));
  }

  status(): Doubles {
    const words = this.statusWords;
    const bank = this.instrument.bank;
    words[Status.Seconds] = this.clock.seconds();
    words[Status.Voices] = bank.activeCount as f64;
    words[Status.Sounding] = bank.isSounding() ? 1.0 : 0.0;
    words[Status.Busy] = bank.isSounding() || this.instrument.parameters.hasRamp() ? 1.0 : 0.0;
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
    while (this.clock.frame < end && this.instrument.bank.isSounding()) {
      this.meter.add(this.render(METER_BLOCK_FRAMES));
    }
  }

  private setRate(rate: f64): void {
    this.clock.speed = this.ownRate / rate;
    if (rate === this.clock.rate) return;
    this.events.stretch(this.clock.timelineFrame(), rate / this.clock.rate);
    this.instrument.setSampleRate(rate);
  }

  /** Runs what is due, and returns the frames until more is, or `most`. */
  private framesToEvent(most: f64): f64 {
    this.runDueEvents();
    const untilEvent = this.events.nextFrame() - this.clock.timelineFrame();
    const untilNoteEnd = this.instrument.keyboard.nextEndFrame - this.clock.frame;
    return lesser(lesser(untilEvent, untilNoteEnd), most);
  }

  private runDueEvents(): void {
    const keyboard = this.instrument.keyboard;
    while (this.events.nextFrame() <= this.clock.timelineFrame()) {
      // A note's end keeps the note's place among the events of its frame.
      keyboard.releaseExpired(this.events.first().serial);
      const event = this.events.pop();
      this.run(event.serial, event.kind as i32, event.a, event.b, event.c);
    }
    keyboard.releaseExpired(Infinity);
  }

  private run(serial: f64, kind: Command, a: f64, b: f64, c: f64): void {
    const instrument = this.instrument;
    const clock = this.clock;
    switch (kind) {
      case Command.NoteOn:
        instrument.noteOn(serial, a, b, c);
        break;
      case Command.Trigger:
        instrument.trigger(serial, b, c);
        break;
      case Command.ChannelNoteOn:
        instrument.channelNoteOn(serial, a, b, c as i32);
        break;
      case Command.NoteOff:
        instrument.keyboard.releaseKey(a, b as i32);
        break;
      case Command.AllNotesOff:
        instrument.keyboard.releaseAll(b as i32);
        break;
      case Command.CutChannel:
        instrument.keyboard.cutChannel(a as i32);
        break;
      case Command.Stop:
        this.events.length = 0;
        instrument.stop();
        break;
      case Command.Set:
        instrument.set(a as i32, b, c as i32);
        break;
      case Command.Ramp:
        instrument.ramp(a as i32, b, c);
        break;
      case Command.Drone:
        instrument.keyboard.setDrone(a === 1);
        break;
      case Command.MoveTo:
        this.shift(clock.timelineFrameAt(a) - clock.timelineFrame());
        break;
      case Command.FollowMixer:
        clock.mixerOrigin = a;
        break;
      case Command.BreakOff:
        this.isBrokenOff = true;
        break;
      case Command.SampleRate:
        this.ownRate = a;
        this.setRate(a);
        break;
      case Command.VoiceLimit:
        instrument.keyboard.setVoiceLimit(a as i32);
        break;
      case Command.ArpeggioStep:
        instrument.parameters.arpeggio[a as i32] = b;
        break;
      case Command.Watch:
        this.watched = a as i32;
        break;
      case Command.Measure:
        this.measure(a);
        break;
    }
    instrument.noticeSilence();
  }
}
