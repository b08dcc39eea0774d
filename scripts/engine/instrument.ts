import type { Allocation } from "./allocation";
import { clear, type Floats, from } from "./buffers";
import { type Clock, SMOOTHING_SECONDS } from "./clock";
import { hertzToNote, noteToHertz } from "./dsp/math";
import { report } from "./host";
import { constantPowerLevel, Master } from "./master";
import { Parameters } from "./parameters";
import type { Program } from "./program";
import {
  ANY_CHANNEL,
  Change,
  Command,
  MAX_ARPEGGIO_STEPS,
  MAX_VOICES,
  Op,
  Parameter,
  Report,
  SETUP_PARAMETERS,
  Setup,
  UNTIL_RELEASED,
} from "./protocol";
import type { VoiceAllocator } from "./voices/allocator";
import { MonoAllocator } from "./voices/mono";
import type { Note } from "./voices/note";
import { PolyAllocator } from "./voices/poly";
import { VoiceList } from "./voices/voice-list";

function isMixerParameter(index: i32): bool {
  return index >= Parameter.Expression && index <= Parameter.TrackPan;
}

/**
 * One patch with its parameters and voices. It acts on commands at the clock's present frame, and
 * schedules nothing itself.
 */
export class Instrument {
  readonly parameters: Parameters;
  readonly voiceList: VoiceList;
  allocator: VoiceAllocator;
  hasDelay: bool = false;
  /** Whether the voices apply MIDI's pan themselves, as those of a SoundFont do for each zone. */
  pansItself: bool = false;
  private readonly poly: PolyAllocator;
  private readonly master: Master;
  private wasSounding: bool = false;
  /** Where the next note slides from, and for how long. 0 seconds is no slide. */
  private portamentoHertz: f64 = 0;
  private portamentoSeconds: f64 = 0;
  private lastPressFrame: f64 = -1;

  constructor(
    private readonly clock: Clock,
    private readonly reports: bool,
  ) {
    const parameters = new Parameters(clock);
    const voiceList = new VoiceList(clock);
    const amplitude = parameters.line(Parameter.Amplitude);
    const notes = new StaticArray<Note>(MAX_VOICES);
    this.parameters = parameters;
    this.voiceList = voiceList;
    this.allocator = new MonoAllocator(notes, voiceList, clock, parameters, reports);
    this.poly = new PolyAllocator(notes, voiceList, clock, parameters, reports);
    this.master = new Master(clock, amplitude, parameters.line(Parameter.Pan));
  }

  build(allocation: Allocation, programPart: i32): void {
    const parameters = this.parameters;
    allocation.build(this.clock, parameters, programPart);
    this.takeArpeggio(allocation);
    for (let index = 0; parameters.has(index); index++) {
      parameters.set(index, allocation.setting(SETUP_PARAMETERS + index), 0);
    }
    this.install(allocation, false);
  }

  takeArpeggio(allocation: Allocation): void {
    for (let step = 0; step < MAX_ARPEGGIO_STEPS; step++) {
      this.parameters.arpeggio[step] = allocation.setting(Setup.Arpeggio + step);
    }
  }

  /** Prepares for a handover, by fading out the voices that the next allocation will not have. */
  prepareHandover(voiceLimit: i32, keepsVoices: bool): void {
    this.allocator.setVoiceLimit(voiceLimit);
    if (!keepsVoices) this.voiceList.cutAll();
  }

  /**
   * Switches to a new allocation. Unless `keepsVoices` is set, the held notes are started again.
   */
  install(allocation: Allocation, keepsVoices: bool): void {
    if (allocation.voiceLimit() > 0) this.allocator = this.poly;
    if (keepsVoices) allocation.inheritProgram();
    this.parameters.graphLines = (allocation.program as Program).lines;
    this.hasDelay = (allocation.program as Program).hasDelay();
    this.pansItself = (allocation.program as Program).has(Op.SoundFont);
    this.voiceList.install(allocation);
    this.allocator.install(allocation);
    if (!keepsVoices) this.allocator.resume(this.voiceList.isAudible());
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
    this.voiceList.invalidatePlan();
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
      case Command.VoiceLimit:
        this.allocator.setVoiceLimit(a as i32);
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
  }

  /** Silences everything at once, with no fade. The next note then sounds as the first one did. */
  reset(): void {
    this.allocator.setDrone(false);
    this.voiceList.reset();
    this.allocator.releaseAll(ANY_CHANNEL);
    this.master.reset();
  }

  set(index: i32, value: f64, change: Change): void {
    const fromHertz = change === Change.Retune ? this.leadHertz() : 0.0;
    // Fade-outs are already rendered, so voice parameters no longer reach them. The master's
    // parameters still do.
    const isMaster =
      index === Parameter.Amplitude || index === Parameter.Pan || isMixerParameter(index);
    const isHeard = isMaster ? this.voiceList.isAudible() : this.voiceList.hasSoundedVoice();
    this.parameters.set(
      index,
      value,
      change === Change.Smooth && isHeard ? SMOOTHING_SECONDS : 0.0,
    );
    if (change === Change.Retune) this.allocator.retune(fromHertz, true);
    if (index === Parameter.NoiseSeed) this.voiceList.countFrom(0);
    if (!isMixerParameter(index)) this.voiceList.invalidatePlan();
  }

  ramp(index: i32, target: f64, seconds: f64): void {
    if (!this.parameters.has(index)) return;
    const fromHertz = this.leadHertz();
    this.parameters.ramp(index, target, seconds);
    if (index === Parameter.Frequency) this.allocator.retune(fromHertz, false);
    this.voiceList.invalidatePlan();
  }

  /**
   * Renders up to one block of stereo pairs into `out` from frame `offset` on, and advances the
   * clock.
   */
  render(out: Floats, offset: i32, frames: i32): void {
    if (this.voiceList.isSounding()) {
      this.voiceList.render(frames);
      this.applyMidiLevels(frames);
      this.master.render(this.voiceList.bus, out, offset, frames);
    } else {
      clear(from(out, 2 * offset), 2 * frames);
    }
    this.clock.frame += frames;
    this.noticeSilence();
  }

  skip(frames: f64): void {
    this.voiceList.skip(frames);
    this.clock.frame += frames;
    this.noticeSilence();
  }

  /**
   * Reports `Finished` if the sound has just ended. Call it after anything that may start or end
   * the sound.
   */
  noticeSilence(): void {
    const isSounding = this.voiceList.isSounding();
    if (this.wasSounding && !isSounding) {
      this.master.reset();
      if (this.reports)
        report(Report.Finished, this.clock.secondsAt(this.voiceList.silentSince()), 0, 0, 0);
    }
    this.wasSounding = isSounding;
  }

  /**
   * Applies MIDI's expression and pan to a synth's output. In a song, the mixer does this instead.
   */
  private applyMidiLevels(frames: i32): void {
    const now = this.clock.frame;
    const expression = this.parameters.line(Parameter.Expression);
    const pan = this.parameters.line(Parameter.MidiPan);
    if (expression.target === 1 && expression.isSteady(now) && (this.pansItself || pan.isZero(now)))
      return;
    const bus = this.voiceList.bus;
    bus.widen(frames);
    for (let i = 0; i < frames; i++) {
      const level = expression.at(now + i);
      const place = this.pansItself ? 0.0 : pan.at(now + i);
      bus.left[i] *= (level * constantPowerLevel(-place)) as f32;
      bus.right[i] *= (level * constantPowerLevel(place)) as f32;
    }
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
