import type { Doubles } from "./buffers";
import { type Clock, SMOOTHING_SECONDS } from "./clock";
import { hertzToNote, lesser, noteToHertz } from "./dsp/math";
import { OutputLevel } from "./output-level";
import { Parameters } from "./parameters";
import { copyOfDoubles } from "./parts";
import { Program, voiceBytesAtMost } from "./program";
import {
  ANY_CHANNEL,
  Change,
  Command,
  isLevelParameter,
  MAX_ARPEGGIO_STEPS,
  Op,
  Parameter,
  SETUP_PARAMETERS,
  Setup,
  SOUND_PARAMETERS,
  UNTIL_RELEASED,
} from "./protocol";
import type { VoiceAllocator } from "./voices/allocator";
import type { Bus } from "./voices/bus";
import { MonoAllocator } from "./voices/mono";
import type { Note } from "./voices/note";
import { PolyAllocator } from "./voices/poly";
import { SharedStage } from "./voices/shared-stage";
import { VoiceList } from "./voices/voice-list";

/** How many held notes a monophonic instrument remembers. One more releases the oldest. */
const MONO_KEYS: i32 = 32;

/**
 * One patch with its parameters and voices. It acts on commands at the clock's present frame, and
 * schedules nothing itself.
 */
export class Instrument {
  readonly parameters: Parameters;
  readonly voiceList: VoiceList;
  readonly allocator: VoiceAllocator;
  readonly level: OutputLevel;
  /** These two are set by `loadProgram`, before anything else is called. */
  program: Program = changetype<Program>(0);
  setup: Doubles = changetype<Doubles>(0);
  /** The size of one voice. It is an upper bound until one has been made. */
  voiceBytes: f64 = 0;
  /** Where the next note slides from, and for how long. 0 seconds is no slide. */
  private portamentoHertz: f64 = 0;
  private portamentoSeconds: f64 = 0;
  private lastPressFrame: f64 = -1;

  /** `voiceLimit` is how many voices may sound at once, or 0 for a monophonic instrument. It can never be raised past its first value. */
  constructor(
    readonly clock: Clock,
    public voiceLimit: i32,
    reports: bool,
  ) {
    const parameters = new Parameters(clock);
    const voiceList = new VoiceList(clock, voiceLimit > 0 ? voiceLimit : 1);
    this.parameters = parameters;
    this.voiceList = voiceList;
    this.level = new OutputLevel(clock, parameters);
    if (voiceLimit > 0)
      this.allocator = new PolyAllocator(voiceLimit, voiceList, clock, parameters, reports);
    else this.allocator = new MonoAllocator(MONO_KEYS, voiceList, clock, parameters, reports);
    this.setVoiceLimit(voiceLimit);
  }

  /**
   * Makes a program in the heap's open block, while the instrument has no voices. The sound
   * parameters are only taken from the first setup, and keep their values after that.
   */
  loadProgram(setupPart: i32, programPart: i32): void {
    const parameters = this.parameters;
    const isFirst = this.voiceBytes === 0;
    const program = new Program(
      programPart,
      parameters,
      lesser(this.clock.rate, this.clock.highestRate),
    );
    this.program = program;
    this.setup = copyOfDoubles(setupPart);
    this.voiceBytes = voiceBytesAtMost(programPart, this.clock.highestRate);
    this.voiceList.shared =
      program.sums.length > 0 ? new SharedStage(program, this.clock, parameters) : null;
    this.level.pansItself = program.has(Op.SoundFont);
    this.level.invalidatePlan();
    if (isFirst) this.takeArpeggio();
    for (let index = isFirst ? 0 : SOUND_PARAMETERS; parameters.has(index); index++)
      parameters.line(index).hold(this.initial(index));
  }

  /** Returns the value that a parameter has before any event. */
  initial(index: i32): f64 {
    return this.setup[SETUP_PARAMETERS + index];
  }

  takeArpeggio(): void {
    for (let step = 0; step < MAX_ARPEGGIO_STEPS; step++)
      this.parameters.arpeggio[step] = this.setup[Setup.Arpeggio + step];
  }

  setVoiceLimit(count: i32): void {
    this.voiceLimit = count;
    this.allocator.setVoiceLimit(count);
  }

  isMonophonic(): bool {
    return this.voiceLimit === 0;
  }

  /** Whether a new note would have to steal one of this instrument's own voices. */
  isFull(): bool {
    return this.voiceList.activeCount >= (this.isMonophonic() ? 1 : this.voiceLimit);
  }

  invalidatePlan(): void {
    this.voiceList.invalidatePlan();
    this.level.invalidatePlan();
  }

  /**
   * Keeps ramps, glides and notes as long in seconds after the sample rate has changed by `ratio`.
   */
  stretch(ratio: f64): void {
    this.parameters.stretch(ratio);
    this.allocator.stretch(ratio);
    for (let i = 0; i < this.voiceList.activeCount; i++) {
      this.voiceList.voice(i).state.glideOctaves.stretch(this.clock.frame, ratio);
    }
    this.invalidatePlan();
  }

  run(serial: f64, kind: Command, a: f64, b: f64, c: f64): void {
    switch (kind) {
      case Command.NoteOn:
        this.noteOn(serial, a, b, c, ANY_CHANNEL);
        break;
      case Command.Trigger:
        this.trigger(serial, b, c);
        break;
      case Command.ChannelNoteOn:
        this.noteOn(serial, a, b, UNTIL_RELEASED, c as i32);
        break;
      case Command.NoteOff:
        this.allocator.releaseKey(a, b as i32);
        break;
      case Command.AllNotesOff:
        this.allocator.releaseAll(b as i32);
        break;
      case Command.CutChannel:
        this.allocator.cutChannel(a as i32);
        break;
      case Command.Stop:
        this.stop();
        break;
      case Command.Set:
        this.set(a as i32, b, c as i32);
        break;
      case Command.Ramp:
        this.ramp(a as i32, b, c);
        break;
      case Command.Drone:
        this.allocator.setDrone(a === 1);
        break;
      case Command.ArpeggioStep:
        this.parameters.arpeggio[a as i32] = b;
        break;
      case Command.CountFrom:
        this.voiceList.noteVariant = a as i32;
        this.voiceList.noiseVariant = b as i32;
        break;
      case Command.Controller:
        this.parameters.setController(a as i32, b as i32);
        break;
      case Command.EndHeldNotes:
        this.voiceList.setEndsHeldNotes(a === 1);
        break;
      case Command.Portamento:
        this.portamentoHertz = noteToHertz(a);
        this.portamentoSeconds = b;
        break;
    }
  }

  noteOn(serial: f64, key: f64, velocity: f64, seconds: f64, channel: i32): void {
    const note = this.noteFor(serial, key, noteToHertz(key), velocity, seconds);
    note.channel = channel;
    this.press(note, false);
  }

  trigger(serial: f64, velocity: f64, seconds: f64): void {
    const hertz = this.parameters.value(Parameter.Frequency);
    this.press(this.noteFor(serial, hertzToNote(hertz), hertz, velocity, seconds), true);
  }

  hasUnheardNote(): bool {
    return this.lastPressFrame === this.clock.frame;
  }

  stop(): void {
    this.voiceList.cutAll();
    this.allocator.releaseAll(ANY_CHANNEL);
    this.allocator.setDrone(false);
    this.parameters.haltRamps();
    this.level.invalidatePlan();
  }

  /** Silences everything at once, with no fade. The next note then sounds as the first one did. */
  reset(): void {
    this.allocator.setDrone(false);
    this.voiceList.reset();
    this.allocator.releaseAll(ANY_CHANNEL);
  }

  set(index: i32, value: f64, change: Change): void {
    const fromHertz = change === Change.Retune ? this.leadHertz() : 0.0;
    // Fade-outs are already rendered, so only the levels still reach them.
    const isHeard = isLevelParameter(index)
      ? this.voiceList.isAudible()
      : this.voiceList.hasSoundedVoice();
    this.parameters.set(
      index,
      value,
      change === Change.Smooth && isHeard ? SMOOTHING_SECONDS : 0.0,
    );
    if (change === Change.Retune) this.allocator.retune(fromHertz, true);
    if (index === Parameter.NoiseSeed) this.voiceList.countFrom(0);
    // No graph can read the levels of MIDI or of a track.
    if (index >= Parameter.Expression && index <= Parameter.TrackPan) this.level.invalidatePlan();
    else this.invalidatePlan();
  }

  ramp(index: i32, target: f64, seconds: f64): void {
    if (!this.parameters.has(index)) return;
    const fromHertz = this.leadHertz();
    this.parameters.ramp(index, target, seconds);
    if (index === Parameter.Frequency) this.allocator.retune(fromHertz, false);
    this.invalidatePlan();
  }

  /** Renders a block of the voices, and adds it to a stereo bus at the instrument's level and pan. */
  addTo(sum: Bus, frames: i32): void {
    this.voiceList.render(frames);
    this.level.addTo(sum, this.voiceList.bus, frames);
  }

  private noteFor(serial: f64, key: f64, hertz: f64, velocity: f64, seconds: f64): Note {
    const note = this.allocator.nextNote();
    note.serial = serial;
    note.variant = this.voiceList.noteVariant++;
    note.key = key;
    note.channel = ANY_CHANNEL;
    note.hertz = hertz;
    note.velocity = velocity;
    note.followsFrequency = false;
    note.endFrame = seconds < 0 ? Infinity : this.clock.frame + this.clock.framesIn(seconds);
    return note;
  }

  private press(note: Note, isTrigger: bool): void {
    this.lastPressFrame = this.clock.frame;
    this.allocator.press(note, isTrigger);
    if (this.portamentoSeconds > 0)
      this.voiceList
        .voice(this.voiceList.activeCount - 1)
        .slideFrom(this.portamentoHertz, this.portamentoSeconds);
    this.portamentoSeconds = 0;
  }

  private leadHertz(): f64 {
    return this.voiceList.activeCount > 0 ? this.voiceList.voice(0).hertzNow() : 0.0;
  }
}
