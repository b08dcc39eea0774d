import { type Doubles, doubles, type Floats, floats } from "./buffers";
import { Clock } from "./clock";
import { clamp, lesser } from "./dsp/math";
import { EventQueue } from "./events";
import { Instrument } from "./instrument";
import type { Listener } from "./listener";
import {
  Command,
  MAX_RENDER_FRAMES,
  NOW,
  SOUND_PARAMETERS,
  STATUS_WORDS,
  Status,
  UNTIL_RELEASED,
} from "./protocol";
import { BLOCK_FRAMES } from "./signal";

const LONGEST_SEEK_SECONDS: f64 = 600.0;

/** Takes timestamped commands and gives stereo frames. Blocks split at events. */
export class Engine {
  readonly clock: Clock;
  private readonly instrument: Instrument;
  private readonly events: EventQueue = new EventQueue();
  private readonly out: Floats = floats(2 * MAX_RENDER_FRAMES);
  private readonly statusWords: Doubles = doubles(STATUS_WORDS);
  private stagedProgram: Doubles = doubles(0);
  private stagedRecordings: Floats = floats(0);
  private received: f64 = 0;
  private cueSeconds: f64 = UNTIL_RELEASED;

  constructor(listener: Listener) {
    const clock = new Clock();
    this.clock = clock;
    this.instrument = new Instrument(clock, listener);
  }

  /** Returns the array to fill before a `Load` command. */
  stageProgram(words: i32): Doubles {
    this.stagedProgram = doubles(words);
    return this.stagedProgram;
  }

  stageRecordings(samples: i32): Floats {
    this.stagedRecordings = floats(samples);
    return this.stagedRecordings;
  }

  submit(kind: Command, seconds: f64, a: f64, b: f64, c: f64): void {
    const serial = this.received++;
    const frame = this.clock.frameAt(seconds);
    if (seconds >= 0 && frame > this.clock.frame) {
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
      this.runDueEvents();
      const untilEvent = this.events.nextFrame() - this.clock.frame;
      const span = lesser(untilEvent, lesser((frames - done) as f64, BLOCK_FRAMES as f64)) as i32;
      this.instrument.render(this.out, done, span);
      done += span;
    }
    return this.out;
  }

  /** Plays the cued note, if there is one, from `fromSeconds` into it. */
  replay(fromSeconds: f64): void {
    if (this.cueSeconds < 0) return;
    this.submit(Command.Stop, NOW, 0, 0, 0);
    this.submit(Command.Trigger, NOW, 0, 1, this.cueSeconds);
    let frames = this.clock.framesIn(clamp(fromSeconds, 0, LONGEST_SEEK_SECONDS));
    for (; frames > 0 && !this.hasEnded(); frames -= MAX_RENDER_FRAMES) {
      this.render(lesser(frames, MAX_RENDER_FRAMES as f64) as i32);
    }
  }

  /** Whether a cued note is over. Without a cue, the engine never ends. */
  hasEnded(): bool {
    return this.cueSeconds >= 0 && !this.instrument.bank.isSounding();
  }

  status(): Doubles {
    const words = this.statusWords;
    words[Status.Seconds] = this.clock.secondsAt(this.clock.frame);
    words[Status.Voices] = this.instrument.bank.activeCount as f64;
    words[Status.Sounding] = this.instrument.bank.isSounding() ? 1.0 : 0.0;
    const isBusy = this.instrument.bank.isSounding() || this.instrument.parameters.hasRamp();
    words[Status.Busy] = isBusy ? 1.0 : 0.0;
    words[Status.Received] = this.received;
    words[Status.Waiting] = this.events.length as f64;
    words[Status.Retired] = this.received - this.events.length;
    for (let index = 0; index < SOUND_PARAMETERS; index++) {
      words[Status.Parameters + index] = this.instrument.parameters.value(index);
    }
    return words;
  }

  private runDueEvents(): void {
    while (this.events.nextFrame() <= this.clock.frame) {
      const event = this.events.pop();
      this.run(event.serial, event.kind, event.a, event.b, event.c);
    }
  }

  private run(serial: f64, kind: Command, a: f64, b: f64, c: f64): void {
    const instrument = this.instrument;
    switch (kind) {
      case Command.NoteOn:
        instrument.noteOn(serial, a, b);
        this.endAfter(serial, c);
        break;
      case Command.Trigger:
        instrument.trigger(serial, b);
        this.endAfter(serial, c);
        break;
      case Command.NoteOff:
        instrument.keyboard.releaseKey(a);
        break;
      case Command.AllNotesOff:
        instrument.keyboard.releaseAll();
        break;
      case Command.EndNote:
        instrument.keyboard.releaseSerial(a);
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
      case Command.SkipTo:
        this.skipTo(this.clock.frameAt(a));
        break;
      case Command.Cue:
        this.cueSeconds = a;
        break;
      case Command.Load:
        this.events.dropRamps(SOUND_PARAMETERS);
        instrument.load(this.stagedProgram, this.stagedRecordings);
        break;
      case Command.SampleRate:
        this.events.stretch(this.clock.frame, a / this.clock.rate);
        instrument.setSampleRate(a);
        break;
      case Command.Polyphony:
        instrument.setVoiceLimit(a as i32);
        break;
      case Command.Reserve:
        this.events.reserve(a as i32);
        break;
    }
    instrument.noticeSilence();
  }

  /** The end keeps the note's serial number, so it comes before a later note on the same frame. */
  private endAfter(serial: f64, seconds: f64): void {
    if (seconds < 0) return;
    const frame = this.clock.frame + this.clock.framesIn(seconds);
    this.events.push(frame, serial, Command.EndNote, serial, 0, 0);
  }

  private skipTo(frame: f64): void {
    if (this.instrument.bank.isSounding() || frame <= this.clock.frame) return;
    this.clock.frame = lesser(frame, this.events.nextFrame());
  }
}
