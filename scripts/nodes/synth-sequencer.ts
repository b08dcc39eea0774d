import {
  argument,
  BOOL,
  builtIn,
  defer,
  enumOf,
  exported,
  float,
  GodotObject,
  godotClass,
  host,
  int,
  isAlive,
  isEditor,
  method,
  Notification,
  object,
  resourceOrNull,
  STRING,
  toStringArray,
  type Value,
  type Variant,
  virtual,
} from "../binding";
import { type Choices, InputError, refuse } from "../checks";
import { SongController } from "../control/song/song-controller";
import type { NoteEvent, SongEvent } from "../control/song/song-events";
import type { QueueTime } from "../engine/song/protocol";
import { DURATIONS } from "../parameters/limits";
import { checkNote } from "../parameters/notes";
import type { Composition } from "../sequence/composition";
import { BEATS, TRACK_LEVELS } from "../sequence/limits";
import { CompiledEngine } from "./playback/compiled-engine";
import { SequencerOutput } from "./playback/sequencer-output";
import { busNames, playerProperties, playerWarning } from "./player-properties";
import { rateOrMixRate } from "./sample-rate";
import { SynthSequence } from "./synth-sequence";

/** `resource` keeps the sequence alive. */
interface Held {
  readonly resource: Variant;
  readonly composition: Composition;
}

function hold(resource: Variant): Held {
  return {
    resource,
    composition: (SynthSequence.of(resource) as SynthSequence).composition as Composition,
  };
}

const INDEX = [argument("index", int())];
const NOTE = [argument("track", int()), argument("note", float()), argument("velocity", float())];
/** In the order of the engine's `QueueTime`. */
const QUEUE_TIMES: Choices = {
  name: "QueueTime",
  prefix: "QUEUE_",
  values: {
    BAR: "On the next bar line.",
    BEAT: "On the next whole beat.",
    END: "At the end of the piece, or of this turn of its loop.",
    MARKER: "On the next marker, or at the end if none is to come.",
  },
};

@godotClass<SynthSequencer>({
  name: "SynthSequencer",
  base: "Node",
  help:
    "Plays a SynthSequence under a game's control, and tells of its beats.\n\n" +
    "It renders in Godot's mixer, so a stalled game loses no sound. Its signals come on the main " +
    "thread, once each and in order, when their moment is heard.",
  example: `var song := SynthSequence.new()
song.add_pattern(song.add_track(), 0.0, "C4 E4 G4 C5", 1.0)
var sequencer := SynthSequencer.new()
add_child(sequencer)
sequencer.sequence = song
sequencer.beat.connect(func(index: int) -> void: print("Beat ", index))
sequencer.play()`,
  properties: playerProperties("sequencer").map((property) => ({ ...property, group: "Output" })),
  enums: [QUEUE_TIMES],
  signals: {
    beat: {
      help: "A beat has begun. It is counted from 0 at the sequence's start. In a count-in it is negative.",
      arguments: INDEX,
    },
    bar: {
      help: "A bar has begun. It is counted from 0, and emitted just before its beat.",
      arguments: INDEX,
    },
    note_played: {
      help: "A note has begun. It includes `transpose`.",
      arguments: NOTE,
    },
    note_ahead: {
      help: "A note will be heard on `beat` of its sequence, `lookahead_beats` from now. It looks across the loop point and into a queued sequence too.",
      arguments: [...NOTE, argument("beat", float())],
    },
    marker: {
      help: "A marker of the sequence, or of its MIDI file, has been reached.",
      arguments: [argument("text", STRING)],
    },
    looped: { help: "The sequence has gone back to the start of the loop." },
    finished: { help: "The sequence has ended, and the last tail has died away." },
  },
})
export class SynthSequencer extends GodotObject {
  private readonly controller = new SongController<CompiledEngine, Held>(CompiledEngine.build);
  private readonly output = new SequencerOutput(this.self);
  readonly playerController = this.output.playerController;
  private isPlaying = false;
  /** This counts starts, stops and seeks. Signals from before the latest one are dropped. */
  private moves = 0;
  private isRefreshDue = false;
  private followed: SynthSequence[] = [];
  private readonly onEdited = (): void => {
    this.controller.isStale = true;
    this.refreshSoon();
  };

  get sequence(): Variant | null {
    return this.controller.entries[0]?.song.resource ?? null;
  }

  @exported({
    type: resourceOrNull("SynthSequence"),
    help: "The sequence to play. As on a player, setting another stops it.",
  })
  set sequence(resource: Variant | null) {
    this.stop();
    this.controller.setSong(resource ? hold(resource) : undefined);
    this.followSequences();
    if (this.isIdle()) this.controller.releaseSamples();
    this.refreshSoon();
    this.updateWarnings();
  }

  @exported({ type: BOOL, help: "Whether it plays on entering the tree." })
  autoplay = false;

  get paused(): boolean {
    return this.controller.isPaused;
  }

  @exported({ type: BOOL, help: "Fades out and stands still. Held notes come back with it." })
  set paused(isPaused: boolean) {
    this.controller.setPaused(isPaused);
  }

  get speed(): number {
    return this.controller.speed;
  }

  @exported({
    type: float({ min: 0.1, max: 8 }),
    help: "Multiplies the tempo, with no change of pitch.",
  })
  set speed(speed: number) {
    this.controller.setSpeed(speed);
  }

  get transpose(): number {
    return this.controller.semitones;
  }

  @exported({
    type: float({ min: -96, max: 96, unit: "st", step: 0.01 }),
    help: "Moves the notes from now on, except drums and a pattern's `x`.",
  })
  set transpose(semitones: number) {
    this.controller.setSemitones(semitones);
  }

  get lookahead_beats(): number {
    return this.controller.tracker.lookahead.beats;
  }

  @exported({
    type: float({ min: 0, max: 1024, sliderMax: 16 }),
    help: "How many beats before each note `note_ahead` comes. 0 is off.",
  })
  set lookahead_beats(beats: number) {
    this.controller.tracker.lookahead.beats = beats;
  }

  @method({
    help: "Starts to play. A negative beat counts in, in silence. Out of the tree, it waits until it is in.",
    arguments: [argument("from_beat", float({ ...BEATS, min: -BEATS.max }), 0)],
  })
  play(fromBeat: number): void {
    if (!this.sequence) throw new InputError("There is nothing to play. Set sequence first.");
    this.controller.dropQueue();
    this.start(fromBeat);
  }

  @method({ help: "Fades to silence within 10 ms, and drops what was queued." })
  stop(): void {
    this.isPlaying = false;
    this.moves++;
    this.controller.stop();
    this.controller.dropQueue();
  }

  @method({
    help: "While it plays, goes to `beat`. Programs, controllers and notes that are still held are as they would have been.",
    arguments: [argument("beat", float(BEATS))],
  })
  seek(beat: number): void {
    if (this.isPlaying) this.start(beat);
  }

  @method({
    help: "True from `play()` until `stop()` or `finished`, but not while `paused`.",
    result: BOOL,
  })
  is_playing(): boolean {
    return this.isPlaying && !this.paused;
  }

  @method({ help: "The position that is being heard, or 0 if it is stopped.", result: float() })
  get_beat(): number {
    if (!this.isPlaying) return 0;
    const seconds = this.output.heardSeconds();
    const { controller } = this;
    controller.collect();
    return controller.entries.length > 0
      ? controller.tracker.beatAt(controller.entries[0].composition, seconds)
      : 0;
  }

  @method({
    help: "Fades a track to `level` times its own volume. A fade that is set before `play()` starts with it. The level holds for that track of later sequences too.",
    arguments: [
      argument("track", int()),
      argument("level", float(TRACK_LEVELS)),
      argument("seconds", float(DURATIONS), 0),
    ],
  })
  set_track_volume(track: number, level: number, seconds: number): void {
    const count = Math.max(
      0,
      ...this.controller.entries.map(({ composition }) => composition.tracks.length),
    );
    if (track < 0 || track >= count)
      refuse(
        "track",
        track,
        count > 0 ? `a track from 0 to ${count - 1}` : "a track of the sequence",
      );
    this.refresh();
    this.controller.fadeTrack(track, level, seconds);
  }

  @method({
    help: "Changes over to `sequence` while the old one's tails ring on. With `keep_position` it goes on from the same beat, as for another arrangement of one tune. If nothing plays, it starts at once.",
    arguments: [
      argument("sequence", object("SynthSequence")),
      argument("when", enumOf("SynthSequencer", QUEUE_TIMES), 0),
      argument("keep_position", BOOL, false),
    ],
  })
  queue(resource: Variant, time: QueueTime, keepsPosition: boolean): void {
    if (!this.isPlaying) {
      this.sequence = resource;
      this.start(0);
      return;
    }
    const last = this.controller.entries.slice(1).at(-1);
    const isQueued = last?.song.resource.objectId() === resource.objectId();
    if (isQueued && last.time === time && last.keepsPosition === keepsPosition) return;
    this.controller.queue(hold(resource), time, keepsPosition);
    this.followSequences();
    this.refresh();
  }

  @virtual({ result: builtIn("PackedStringArray") })
  _get_configuration_warnings(): Variant {
    const warning = playerWarning(this);
    return toStringArray(warning ? [warning] : []);
  }

  /** Returns the tracks' peaks, for the editor's level meters. */
  takePeaks(): readonly number[] {
    return this.controller.takePeaks();
  }

  onPlayerChanged(): void {
    this.output.reopen();
    this.updateWarnings();
  }

  override isUsed(name: string): boolean {
    return (name !== "volume_db" && name !== "bus") || this.playerController.path === "";
  }

  protected override hintStringOf(name: string): string | undefined {
    return name === "bus" ? busNames().join() : undefined;
  }

  protected override onNotification(what: Notification): void {
    this.output.onNotification(what);
    if (what === Notification.InternalProcess) {
      this.output.update();
      // The signals are emitted outside the node's own notification, so that a handler can safely
      // do anything to the node.
      defer(this.self, () => this.emitSignals());
    } else if (what === Notification.EnterTree) {
      if (this.autoplay && !this.isPlaying && this.sequence && !isEditor()) this.start(0);
      else this.refreshSoon();
    }
  }

  protected override onFree(): void {
    this.controller.setSong(undefined);
    this.controller.close();
    this.followSequences();
  }

  private updateWarnings(): void {
    if (isEditor()) this.self.callOnLeaving("update_configuration_warnings");
  }

  private followSequences(): void {
    for (const sequence of this.followed) sequence.listeners.delete(this.onEdited);
    this.followed = this.controller.entries.flatMap(
      ({ song }) => SynthSequence.of(song.resource) ?? [],
    );
    for (const sequence of this.followed) sequence.listeners.add(this.onEdited);
  }

  private refresh(): void {
    if (this.controller.isStale) for (const sequence of this.followed) sequence.playable();
    this.controller.refresh(rateOrMixRate(0));
  }

  /**
   * Updates the engine at the end of the frame, with all of the frame's edits at once. Having the
   * engine ready also makes `play()` quick.
   */
  private refreshSoon(): void {
    if (
      this.isRefreshDue ||
      !this.playerController.hasOwnPlayer() ||
      (isEditor() && !this.isPlaying)
    )
      return;
    this.isRefreshDue = true;
    defer(this.self, () => {
      this.isRefreshDue = false;
      this.refresh();
    });
  }

  private start(beat: number): void {
    this.refresh();
    this.isPlaying = true;
    this.moves++;
    this.controller.seek(beat);
    this.output.want(this.controller.port?.native);
  }

  private emitSignals(): void {
    const { controller, self } = this;
    const seconds = this.output.heardSeconds();
    controller.collect();
    if (controller.hasFault) {
      this.stop();
      controller.close();
      host.error("SynthSequencer: The sound engine failed, most likely for lack of memory.");
    }
    controller.tracker.wantsNotes = self.call<boolean>("has_connections", "note_played");
    for (let hasMore = true; hasMore && controller.entries.length > 0; ) {
      const { moves } = this;
      const [events, more] = controller.tracker.next(controller.entries, seconds);
      hasMore = more;
      for (const event of events) {
        if (event.signal === "changed_over") {
          controller.advanceTo(event.queueId);
          this.followSequences();
        } else if (moves === this.moves && isAlive(self)) this.tell(event);
      }
    }
    if (isAlive(self) && this.isIdle()) this.rest();
  }

  private isIdle(): boolean {
    return !this.isPlaying && !this.controller.isBusy();
  }

  private rest(): void {
    this.output.want(undefined);
    this.controller.releaseSamples();
    if (this.controller.isStale) this.refreshSoon();
  }

  private describe({ track, note, velocity, isTransposable }: NoteEvent): Value[] {
    return [
      BigInt(track),
      isTransposable ? checkNote(note + this.transpose, "note") : note,
      velocity,
    ];
  }

  private tell(event: SongEvent): void {
    const emit = (...values: Value[]): unknown =>
      this.self.call("emit_signal", event.signal, ...values);
    if (event.signal === "beat" || event.signal === "bar") emit(BigInt(event.index));
    else if (event.signal === "marker") emit(event.text);
    else if (event.signal === "note_played") emit(...this.describe(event));
    else if (event.signal === "note_ahead") emit(...this.describe(event), event.beat);
    else if (event.signal === "looped") emit();
    else if (this.controller.entries.length > 1) {
      // A sequence was queued after the engine had ended, but before that end was heard, so it is
      // started here.
      this.controller.setSong(this.controller.entries.at(-1)?.song);
      this.start(0);
    } else {
      this.stop();
      emit();
    }
  }
}
