import { GodotObject, isAlive, type Variant } from "../../binding";
import type { SynthSequence } from "../../nodes/synth-sequence";
import type { Composition } from "../../sequence/composition";
import type { Tick } from "../widgets/axes";
import {
  button,
  control,
  isLeftButton,
  label,
  on,
  pointOf,
  row,
  scaled,
  themeColor,
  trackColor,
} from "../widgets/controls";
import { Plot } from "../widgets/plot";

const HEIGHT = 170;
const MOST_BAR_TICKS = 6;
const CURSOR_POINTING = 2;

function clock(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}

/** For each track, the two ends of each note: a beat and a key. */
function strokesOf(song: Composition): number[][] {
  return song.tracks.map((track) =>
    song
      .heardNotes(track, 0, Infinity)
      .flatMap(({ beat, beats, note }) => [beat, note, beat + beats, note]),
  );
}

function barTicks(song: Composition, endBeat: number): Tick[] {
  const bars = Math.max(song.bars.wholeFrom(endBeat), 1);
  const step = 2 ** Math.max(Math.ceil(Math.log2(bars / MOST_BAR_TICKS)), 0);
  return Array.from({ length: Math.ceil(bars / step) }, (_, i) => [
    song.bars.beatAt(i * step) / endBeat,
    `${i * step + 1}`,
  ]);
}

/** The top of the inspector, for a sequence. A click plays from there. */
export class PianoRoll {
  readonly root: Variant;
  private readonly plot = new Plot("PianoRoll", HEIGHT);
  private readonly time = label("");
  private readonly sequence: SynthSequence;
  private drawnEdits = -1;

  /** `sequencer` outlives the inspector's parts, so an edit does not stop the music. */
  constructor(
    readonly resource: Variant,
    private readonly sequencer: Variant,
  ) {
    this.sequence = GodotObject.of(resource) as SynthSequence;
    const bar = row(
      button("Play", { icon: "Play", tooltip: "Play from the start, or click the notes." }, () =>
        this.playFrom(0),
      ),
      button("Stop", { icon: "Stop", tooltip: "Stop." }, () => sequencer.call("stop")),
      this.time,
    );
    this.root = control("VBoxContainer", { name: "TimbrelRoll" }, this.plot.root, bar);
    this.plot.root.call("set_default_cursor_shape", CURSOR_POINTING);
    on(this.plot.root, "gui_input", (event: Variant) => {
      if (isLeftButton(event) && event.get("pressed"))
        this.playFrom(this.plot.fromPixels(pointOf(event.get("position")))[0]);
    });
  }

  isAlive(): boolean {
    return isAlive(this.root);
  }

  isPlayed(): boolean {
    return this.sequencer.get<Variant | null>("sequence")?.objectId() === this.resource.objectId();
  }

  /** Called each frame. */
  update(): void {
    const song = this.sequence.composition as Composition;
    if (this.drawnEdits !== this.sequence.edits) this.show(song);
    const beat =
      this.isPlayed() && this.sequencer.call("is_playing")
        ? this.sequencer.call<number>("get_beat")
        : -1;
    this.plot.setPlayhead(beat / song.endBeat());
    this.time.call(
      "set_text",
      [Math.max(beat, 0), song.endBeat()]
        .map((each) => clock(song.tempos.valueAt(each)))
        .join(" / "),
    );
  }

  private playFrom(place: number): void {
    if (!this.isPlayed()) this.sequencer.call("set_sequence", this.resource);
    this.sequencer.call("play", Math.max(place, 0) * this.sequence.composition.endBeat());
  }

  private show(song: Composition): void {
    const { plot } = this;
    const endBeat = song.endBeat() || song.beatsPerBar;
    const tracks = strokesOf(song);
    let [low, high] = [54, 66];
    for (const strokes of tracks) {
      for (let at = 1; at < strokes.length; at += 4) {
        low = Math.min(low, strokes[at] - 1);
        high = Math.max(high, strokes[at] + 1);
      }
    }
    const notes = song.tracks.reduce((sum, { events }) => sum + events.noteCount, 0);
    this.drawnEdits = this.sequence.edits;
    plot.caption = `${notes} notes on ${tracks.length} track${tracks.length === 1 ? "" : "s"}, by bar`;
    plot.xTicks = barTicks(song, endBeat);
    plot.yTicks = [12, 36, 60, 84, 108]
      .filter((key) => key >= low && key <= high)
      .map((key) => [(key - low) / (high - low), `C${key / 12 - 1}`]);
    plot.show(() => {
      const [, , width, height] = plot.area();
      for (const [index, strokes] of tracks.entries()) {
        // A note is at least a pixel long.
        const places = strokes.map((value, i) =>
          i % 2 ? (value - low) / (high - low) : value / endBeat + (i % 4) / 2 / width,
        );
        plot.drawStrokes(
          places,
          trackColor(index),
          Math.min(Math.max(height / (high - low) - 1, scaled(1.5)), scaled(6)),
        );
      }
      const loopStart = song.usableLoopStart() / endBeat;
      if (song.loop)
        plot.drawStrokes([loopStart, 0, loopStart, 1], themeColor("success_color"), scaled(1));
    });
  }
}
