import type { Floats } from "../buffers";
import { clamp, hertzToNote, lesser } from "../dsp/math";
import { partWord } from "../host";
import type { Program } from "../program";
import { CHUNK_FRAMES, ZonePlayer } from "../soundfont/layer";
import { ModulatorSources } from "../soundfont/modulators";
import { Generator, KeyEntry, TableHeader } from "../soundfont/protocol";
import { SampleFile } from "../soundfont/sample-reader";
import type { VoiceState } from "../voices/state";
import { ChunkedSource } from "./chunked";
import { Pitch } from "./pitch";

/**
 * A note that is cut by another of its exclusive class is released in this time, as in FluidSynth.
 */
const CHOKE_SECONDS: f64 = 0.3;
/** A skip of any length is done in this many strides, each at the pitch of that moment. */
const SKIP_STRIDES: f64 = 8.0;
/**
 * A pitch this close to a key, in semitones, counts as that key, since converting from hertz is not
 * exact.
 */
const KEY_TOLERANCE: f64 = 1e-6;

/** Plays the zones that a SoundFont's preset has for the voice's key and velocity. */
export class SoundFontPlayer extends ChunkedSource {
  private readonly layers: StaticArray<ZonePlayer>;
  private layerCount: i32 = 0;
  private readonly file: SampleFile;
  private readonly sources: ModulatorSources;
  private readonly pitch: Pitch;
  private hertz: f64 = 0;
  /** How far `hertz` lies above the key that chose the zones. */
  private keyOffsetCents: f64 = 0;

  /** `table` and `samples` are indices among the program's recordings. */
  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly program: Program,
    private readonly table: i32,
    private readonly samples: i32,
    mostLayers: i32,
  ) {
    super(voice, buffer, true, CHUNK_FRAMES);
    const file = new SampleFile();
    const sources = new ModulatorSources(voice.parameters);
    const layers = new StaticArray<ZonePlayer>(mostLayers);
    for (let i = 0; i < mostLayers; i++) layers[i] = new ZonePlayer(file, sources);
    this.file = file;
    this.sources = sources;
    this.layers = layers;
    this.pitch = new Pitch(voice);
  }

  override reset(now: f64): void {
    super.reset(now);
    this.layerCount = 0;
    this.pitch.reset(now);
  }

  override noteOn(now: f64): void {
    super.noteOn(now);
    this.hertz = 0;
    this.pitch.noteOn(now);
    const sources = this.sources;
    sources.key = clamp(Math.round(hertzToNote(this.voice.hertz().at(now))), 0, 127);
    sources.velocity = clamp(127.0 * this.voice.velocity.target, 0, 127);
    sources.follow(now);
    this.startLayers(sources.key as i32, Math.round(sources.velocity));
  }

  override noteOff(_now: f64): void {
    for (let i = 0; i < this.layerCount; i++) this.layers[i].release(Infinity);
  }

  override plan(_now: f64): f64 {
    for (let i = 0; this.voice.isChoked && i < this.layerCount; i++)
      this.layers[i].release(CHOKE_SECONDS);
    this.voice.isChoked = false;
    this.out.hasEnded = this.hasDied || this.layerCount === 0;
    return Infinity;
  }

  override hasTail(): bool {
    return true;
  }

  override tailSeconds(_now: f64): f64 {
    return this.out.hasEnded ? 0.0 : Infinity;
  }

  override isTimedByAudio(): bool {
    return true;
  }

  /**
   * There is nothing to do here. The layers start in `noteOn`, since the voice has to know their
   * exclusive class at once.
   */
  protected override start(_now: f64): void {}

  protected override renderChunk(now: f64): bool {
    if (!this.isPlaying()) return false;
    const cents = this.follow(now);
    for (let i = 0; i < this.layerCount; i++)
      if (!this.layers[i].hasEnded)
        this.layers[i].render(this.leftChunk, this.rightChunk, this.voice.clock.rate, cents);
    return true;
  }

  protected override skipChunks(now: f64, frames: f64): void {
    const longestStride = Math.ceil(frames / (SKIP_STRIDES * CHUNK_FRAMES)) * CHUNK_FRAMES;
    for (let done = 0.0; done < frames; done += longestStride) {
      const stride = lesser(longestStride, frames - done);
      const cents = this.follow(now + done);
      for (let i = 0; i < this.layerCount; i++)
        if (!this.layers[i].hasEnded) this.layers[i].skip(stride, this.voice.clock.rate, cents);
    }
  }

  private isPlaying(): bool {
    for (let i = 0; i < this.layerCount; i++) if (!this.layers[i].hasEnded) return true;
    return false;
  }

  private startLayers(key: i32, velocity: f64): void {
    const part = this.program.recordingPart(this.table);
    this.file.samplesByte = partWord(part, TableHeader.SamplesByte) as i32;
    this.file.lowBytesByte = partWord(part, TableHeader.LowBytesByte) as i32;
    this.layerCount = 0;
    this.voice.exclusiveClass = 0;
    this.voice.isChoked = false;
    const end = partWord(part, TableHeader.Keys + key + 1) as i32;
    for (let at = partWord(part, TableHeader.Keys + key) as i32; at < end; at += KeyEntry.Words) {
      if (this.layerCount === this.layers.length) break;
      if (
        velocity < partWord(part, at + KeyEntry.LowestVelocity) ||
        velocity > partWord(part, at + KeyEntry.HighestVelocity)
      )
        continue;
      const layer = this.layers[this.layerCount++];
      layer.start(part, partWord(part, at + KeyEntry.Zone) as i32);
      if (this.voice.exclusiveClass === 0)
        this.voice.exclusiveClass = layer.values[Generator.ExclusiveClass] as i32;
    }
    if (this.layerCount === 0) return;
    const values = this.layers[0].values;
    this.voice.parameters.reverbSend = clamp(values[Generator.ReverbSend] / 1000.0, 0, 1);
    this.voice.parameters.chorusSend = clamp(values[Generator.ChorusSend] / 1000.0, 0, 1);
  }

  /**
   * Updates the modulators and the pitch, and returns the pitch's distance from the key in cents.
   */
  private follow(frame: f64): f64 {
    this.file.part = this.program.recordingPart(this.samples);
    if (this.sources.follow(frame))
      for (let i = 0; i < this.layerCount; i++)
        this.layers[i].modulate(this.program.recordingPart(this.table));
    const hertz = this.voice.hertz().at(frame);
    if (hertz !== this.hertz) {
      const keys = hertzToNote(hertz) - this.sources.key;
      this.keyOffsetCents = Math.abs(keys) < KEY_TOLERANCE ? 0.0 : 100.0 * keys;
      this.hertz = hertz;
    }
    return this.keyOffsetCents + this.pitch.ownCentsAt(frame);
  }
}
