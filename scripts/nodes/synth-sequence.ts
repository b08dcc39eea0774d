import {
  argument,
  builtIn,
  DICTIONARIES,
  defer,
  float,
  GodotStream,
  godotClass,
  host,
  int,
  method,
  object,
  type PathProperty,
  type PropertyInfo,
  reportError,
  type Source,
  STRING,
  type Type,
  toDictionary,
  type Variant,
  virtual,
} from "../binding";
import { InputError } from "../checks";
import { measureSong } from "../control/song/bake";
import { SongCompiler } from "../control/song/compiler";
import { MixerValues } from "../control/song/mixer-values";
import { forgetReplacedSamples } from "../control/song/track-parts";
import { MAX_AUDIO_SECONDS } from "../engine/protocol";
import { checkMidiSize } from "../formats/midi/messages";
import { readMidiInto } from "../formats/midi/read";
import { writeMidi } from "../formats/midi/write";
import { interruptibly } from "../interruptibly";
import { Composition } from "../sequence/composition";
import { DEFAULT_BAR_BEATS, DEFAULT_BPM } from "../sequence/limits";
import { restoreSequence, storeSequence } from "../sequence/stored";
import { bakeLoopWav, bakeSongWav } from "./baking";
import { checkedBytes, importedResource, namingFile, readFile, writeBytes } from "./files";
import { blobsOf, CompiledEngine } from "./playback/compiled-engine";
import { songControls } from "./playback/controls";
import { previewSeconds } from "./playback/synth-stream";
import { type ResourceHolder, refuseCycle } from "./resource-cycles";
import { rateOrMixRate, SAMPLE_RATE } from "./sample-rate";
import { fromData, toData } from "./sequence/data";
import { defaultBankPath, loadBuiltInBank, loadDefaultBank } from "./sequence/default-bank";
import { COMPOSING_METHODS, type SongOwner } from "./sequence/methods";
import { SEQUENCE_PROPERTIES } from "./sequence/properties";
import { listTracks, PATCH, trackProperty } from "./sequence/track-properties";
import { SynthBank } from "./synth-bank";
import { SynthPatch } from "./synth-patch";

type Song = Composition<Variant>;

const ERROR: Type<number> = { ...int(), label: "Error", className: "Error" };
const ERR_INVALID_DATA = 30;

function newSong(): Song {
  return new Composition((patch: Variant) => (SynthPatch.of(patch) as SynthPatch).design());
}

@godotClass<SynthSequence>({
  name: "SynthSequence",
  base: "AudioStream",
  help:
    "A piece of music: tracks of notes, each with a patch, on one tempo map.\n\n" +
    "Any player plays it, and a SynthSequencer tells a game of its beats. A beat is a quarter note. " +
    "A MIDI file in the project loads as one. Each track's name, patch, program, variation, volume, pan, mute, reverb " +
    "and chorus are properties, such as `tracks/0/volume`. The last five can be tweened while it plays.",
  example: `var song := SynthSequence.new()
var bass := song.add_track(load("res://addons/timbrel/presets/bass_acid.tres"))
song.add_pattern(bass, 0.0, "C2 . C2 - Eb2 . G1 .", 0.5)
song.loop = true
var player := AudioStreamPlayer.new()
add_child(player)
player.stream = song
player.play()`,
  listsPaths: true,
  properties: SEQUENCE_PROPERTIES,
  methods: COMPOSING_METHODS,
})
export class SynthSequence extends GodotStream implements SongOwner, ResourceHolder {
  readonly composition = newSong();
  /** These tell the sequencers that play this sequence of its changes. */
  readonly listeners = new Set<() => void>();
  /** This counts the sequence's changes. */
  edits = 0;
  private readonly compiler = new SongCompiler(CompiledEngine.build);
  private readonly onPatchChanged = (): void =>
    this.change(() => forgetReplacedSamples(this.composition as Composition));
  /** The track properties are cached by path, since a tween asks for the same one each frame. */
  private readonly trackProperties = new Map<string, PathProperty>();
  /** The patches and banks whose changes it follows. */
  private followed: { listeners: Set<() => void> }[] = [];
  private bankResource: Variant | null = null;
  private defaultBank: { path: string; resource: Variant | null } = { path: "", resource: null };
  private publishedEdits = -1;
  private isRefreshDue = false;
  /** Stored data that could not be read. It is kept, so saving again loses nothing. */
  private damaged: { data: Variant; problem: string } | undefined;

  get bank(): Variant | null {
    return this.bankResource;
  }

  set bank(resource: Variant | null) {
    refuseCycle(this.self, resource);
    this.bankResource = resource;
    this.change(
      () => Object.assign(this.composition, { bank: SynthBank.of(resource)?.bank ?? null }),
      true,
    );
  }

  @method({
    help: "Reads a MIDI file, with a track for each channel of each of its tracks that has notes. A file of the project comes with its Import options. Null if it cannot.",
    arguments: [argument("path", STRING)],
    result: object("SynthSequence"),
  })
  static load_midi(path: string): Variant {
    return namingFile(
      path,
      () =>
        importedResource(path, "SynthSequence") ??
        sequenceOfMidi(readFile(path, checkMidiSize), path),
    );
  }

  @method({
    help: "As `load_midi`, from a file's bytes.",
    arguments: [argument("bytes", builtIn("PackedByteArray"))],
    result: object("SynthSequence"),
  })
  static load_midi_buffer(bytes: Variant): Variant {
    return sequenceOfMidi(bytes, "SynthSequence.load_midi_buffer()");
  }

  @method({
    help: "Writes a MIDI file. One warning names what it cannot hold, such as patches and ramps.",
    arguments: [argument("path", STRING)],
    result: ERROR,
  })
  save_midi(path: string): number {
    let code = ERR_INVALID_DATA;
    try {
      const warnings: string[] = [];
      code = writeBytes(
        path,
        writeMidi(this.composition, (message) => warnings.push(message)),
      );
      if (code !== 0) throw new InputError(`${path} cannot be written (error ${code}).`);
      for (const message of warnings) host.warning(`SynthSequence.save_midi(): ${message}`);
    } catch (error) {
      reportError("SynthSequence.save_midi()", error);
    }
    return code;
  }

  @method({
    help: `Renders it once through, with its tails, as 16-bit stereo at \`sample_rate\` or, for 0, the mix rate. It may last up to ${MAX_AUDIO_SECONDS} s.`,
    arguments: [argument("sample_rate", SAMPLE_RATE, 0)],
    result: object("AudioStreamWAV"),
  })
  bake(sampleRate: number): Variant {
    return bakeSongWav(this.playable(), rateOrMixRate(sampleRate));
  }

  @method({
    help: "As `bake`, with loop points: it sounds as the sequence does while it loops, with its tails across the loop point.",
    arguments: [argument("sample_rate", SAMPLE_RATE, 0)],
    result: object("AudioStreamWAV"),
  })
  bake_loop(sampleRate: number): Variant {
    return bakeLoopWav(this.playable(), rateOrMixRate(sampleRate));
  }

  @method({
    help: `Renders up to ${MAX_AUDIO_SECONDS} s of it, and returns its integrated loudness in LUFS before the limiter, or \`-INF\` for silence.`,
    result: float(),
  })
  measure_loudness(): number {
    return measureSong(this.playable(), CompiledEngine.build);
  }

  /** This gives a player its `parameters/looping`. */
  @virtual({ result: DICTIONARIES })
  _get_parameter_list(): Variant {
    return songControls().parameterList();
  }

  /** Godot calls this before it reloads the sequence, since a file leaves out default values. */
  @virtual()
  _reset_state(): void {
    this.damaged = undefined;
    this.bankResource = null;
    this.defaultBank = { path: "", resource: null };
    this.change(() => Object.assign(this.composition, newSong()), true);
  }

  edit<Result>(change: (song: Song) => Result, hasNewTracks = false): Result {
    if (this.damaged) throw new InputError(this.damaged.problem);
    return this.change(() => change(this.composition), hasNewTracks);
  }

  /** Applies an edit. Playbacks that are under way get it at the end of the frame. */
  change<Result>(change: () => Result, hasNewTracks = false): Result {
    const result = change();
    this.edits++;
    if (hasNewTracks) this.followTracks();
    this.source.noteEdit();
    const isPlayed = this.source.isPlayed();
    // The host cannot ask another thread for the length of a sequence that is playing.
    if (isPlayed && !host.isMainThread()) this.describe();
    if (!isPlayed) this.compiler.forgetRingingGraphs();
    if (!this.isRefreshDue && isPlayed) {
      this.isRefreshDue = true;
      defer(this.self, () => {
        this.isRefreshDue = false;
        this.refresh();
      });
    }
    for (const listener of this.listeners) listener();
    this.self.callOnLeaving("emit_changed");
    return result;
  }

  /** Applies a change of level, which whatever plays the sequence picks up with its next block. */
  changeLevel(change: () => unknown): void {
    change();
    MixerValues.update(this.composition as Composition);
    this.self.callOnLeaving("emit_changed");
  }

  /** Returns why the stored data could not be read, or undefined if it could. */
  problem(): string | undefined {
    return this.damaged?.problem;
  }

  /** Returns the bank that tracks with no patch play. */
  bankInUse(): Variant {
    return this.bank ?? loadDefaultBank(defaultBankPath()) ?? loadBuiltInBank("natural");
  }

  heldResources(): (Variant | null)[] {
    return [this.bankResource, ...this.composition.tracks.map(({ patch }) => patch)];
  }

  /** Returns a patch that a track may be given, or throws. */
  checkPatch(value: unknown, name = "patch"): Variant | null {
    const patch = PATCH.check(value, name);
    refuseCycle(this.self, patch);
    return patch;
  }

  wholeBarBeats(): number {
    return Math.max(Math.round(this.composition.beatsPerBar), 1);
  }

  store(): Variant {
    if (this.damaged) return this.damaged.data;
    return this.isEmpty()
      ? toDictionary({})
      : (toData(storeSequence(this.composition as Composition)) as Variant);
  }

  restore(data: Variant): void {
    const stored = data.call("is_empty")
      ? storeSequence(newSong() as Composition)
      : (fromData(data) as Record<string, unknown>);
    try {
      this.change(
        () =>
          restoreSequence(this.composition, stored, (patch, name) => this.checkPatch(patch, name)),
        true,
      );
    } catch (error) {
      if (this.isEmpty() && error instanceof InputError)
        this.damaged = { data, problem: error.message };
      throw error;
    }
    this.damaged = undefined;
    // Format 1 had only the classic bank, and keeps it whatever the default is.
    if (stored.version === 1 && !this.bank) this.bank = loadBuiltInBank("classic");
    this.prepare();
  }

  /** Compiles a sequence that has just been loaded, so that its first play starts quickly. */
  prepare(): void {
    if (!this.isEmpty()) this.refresh();
  }

  /**
   * Returns the composition to play, after loading the project's default bank if a track needs
   * that.
   */
  playable(): Composition {
    const needsDefault = !this.bank && this.composition.tracks.some(({ patch }) => patch === null);
    const path = needsDefault ? defaultBankPath() : "";
    if (path !== this.defaultBank.path) {
      const resource = loadDefaultBank(path);
      this.defaultBank = { path, resource };
      this.composition.defaultBank = SynthBank.of(resource)?.bank ?? null;
      this.followSounds();
    }
    return this.composition as Composition;
  }

  override refresh(): void {
    while (this.publishedEdits !== this.edits) {
      const { edits } = this;
      const parts = this.compiler.compile(
        [{ composition: this.playable(), queueId: 0 }],
        rateOrMixRate(0),
      );
      const blobs = blobsOf(parts);
      this.describe();
      // Another thread may have made an edit during any of those calls.
      if (edits !== this.edits) continue;
      this.source.publish(blobs, songControls().table, previewSeconds());
      this.publishedEdits = edits;
    }
  }

  override hostCreate(source?: Source): this {
    super.hostCreate(source).source.noteEdit();
    return this;
  }

  override pathProperties(): PropertyInfo[] {
    return listTracks(this.composition.tracks);
  }

  protected override pathProperty(path: string): PathProperty | undefined {
    let property = this.trackProperties.get(path);
    if (!property) {
      property = trackProperty(this, path);
      if (property) this.trackProperties.set(path, property);
    }
    return property;
  }

  protected override onFree(): void {
    for (const each of this.followed.splice(0)) each.listeners.delete(this.onPatchChanged);
    Object.assign(this.composition, { tracks: [], bank: null, defaultBank: null });
    this.bankResource = this.defaultBank.resource = null;
    this.trackProperties.clear();
    this.compiler.forgetRingingGraphs();
    this.damaged = undefined;
  }

  private isEmpty(): boolean {
    const { tracks, markers, tempos, bars, bpm, beatsPerBar, fileEndBeat } = this.composition;
    const hasUsualMaps =
      tempos.isConstant() &&
      bars.isConstant() &&
      bpm === DEFAULT_BPM &&
      beatsPerBar === DEFAULT_BAR_BEATS;
    return tracks.length === 0 && markers.length === 0 && fileEndBeat === 0 && hasUsualMaps;
  }

  private followSounds(): void {
    for (const each of this.followed) each.listeners.delete(this.onPatchChanged);
    const patches = this.composition.tracks.map(({ patch }) => SynthPatch.of(patch));
    this.followed = [...patches, SynthBank.of(this.bank ?? this.defaultBank.resource)].filter(
      (each) => each !== undefined,
    );
    for (const each of this.followed) each.listeners.add(this.onPatchChanged);
  }

  private followTracks(): void {
    this.trackProperties.clear();
    this.followSounds();
    forgetReplacedSamples(this.composition as Composition);
    if (host.isMainThread()) this.self.callOnLeaving("notify_property_list_changed");
  }

  /**
   * Tells the host the length and the tempo. Godot computes a length as beats over tempo, so it
   * only gets a beat count where that is right.
   */
  override describe(): void {
    const song = this.composition;
    const beats = song.endBeat();
    const beatCount =
      song.tempos.isConstant() && Number.isInteger(beats) && beats < 2 ** 31 ? beats : 0;
    // An interactive stream works that out in 32-bit floats, and crashes on a position that lies past it.
    const godotSeconds = Math.fround(beatCount * Math.fround(60 / Math.fround(song.bpm)));
    const seconds = song.tempos.valueAt(beats);
    this.source.describe(
      seconds,
      beatCount > 0 ? Math.min(godotSeconds, seconds) : seconds,
      song.bpm,
      beatCount,
      this.wholeBarBeats(),
      song.loop,
      previewSeconds(),
    );
  }
}

/** `fill` is given the new sequence's empty composition. */
export function newSequence(fill: (song: Song) => void): Variant {
  const resource = host.create("SynthSequence");
  const sequence = SynthSequence.of(resource) as SynthSequence;
  sequence.edit(fill, true);
  sequence.prepare();
  return resource;
}

function sequenceOfMidi(file: Variant, title: string): Variant {
  const bytes = checkedBytes(file, checkMidiSize);
  return newSequence((song) => {
    const warning = interruptibly(() => readMidiInto(song as Composition, bytes));
    if (warning) host.warning(`${title}: ${warning}`);
  });
}
