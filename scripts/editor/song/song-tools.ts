import { singleton, type Variant } from "../../binding";
import { whyReadOnly } from "../document/ownership";
import { button, control, menu, scaled, slider, toggle, vector } from "../widgets/controls";
import { NoteChange } from "./note-change";
import type { Roll } from "./roll";
import { ROOT_NAMES, SCALES, Scale } from "./scales";
import type { SongDocument } from "./song-document";

/** The grid's steps in beats, by their note values. */
const STEPS = {
  "1/4": 1,
  "1/8": 1 / 2,
  "1/16": 1 / 4,
  "1/32": 1 / 8,
  "1/8 triplet": 1 / 3,
  "1/16 triplet": 1 / 6,
  Free: 0,
};

/** The row with the song's time, the grid, the scale, and what acts on the selected notes. */
export class SongTools {
  readonly root: Variant;
  private readonly tempo: Variant;
  private readonly metre: Variant;
  private readonly bars: Variant;
  private readonly loop: Variant;
  private readonly rootNote: Variant;
  private readonly scale: Variant;
  private readonly velocity: Variant;
  private readonly editableCopy: Variant;
  /** The change that is under way while the velocity slider is being dragged. */
  private change: NoteChange | undefined;

  constructor(
    private readonly document: SongDocument,
    private readonly roll: Roll,
    makeEditableCopy: () => void,
  ) {
    const field = (
      name: string,
      width: number,
      more: Record<string, number | string | boolean>,
      onChanged: (value: number) => void,
    ): Variant =>
      slider(
        {
          name,
          step: 1,
          min_value: 1,
          size_flags_horizontal: 1,
          custom_minimum_size: vector(scaled(width), 0),
          ...more,
        },
        onChanged,
      );
    this.tempo = field(
      "Tempo",
      116,
      {
        max_value: 300,
        allow_greater: true,
        control_state: 2,
        tooltip_text: "Beats a minute, at the start.",
      },
      (bpm) => document.set("Set Tempo", { bpm: Math.min(bpm, 999) }, true),
    );
    this.metre = field(
      "Beats",
      100,
      { max_value: 32, control_state: 2, tooltip_text: "Beats in a bar." },
      (beats) => {
        const bars = document.song.bars.valueAt(document.song.lengthBeats);
        document.set(
          "Set Metre",
          { beats_per_bar: BigInt(beats), length_beats: Math.ceil(bars) * beats },
          true,
        );
      },
    );
    this.bars = field(
      "Bars",
      100,
      { max_value: 9999, control_state: 2, tooltip_text: "The song's length." },
      (bars) => document.set("Set Length", { length_beats: document.song.bars.beatAt(bars) }, true),
    );
    this.loop = toggle(
      "SongLoop",
      { icon: "Loop", tooltip: "Loop the song, here and in the game." },
      false,
      (loop) => document.set("Set Loop", { loop }),
    );
    const step = menu(
      "Grid",
      "What notes snap to, drawn or recorded.",
      Object.keys(STEPS),
      (index) => {
        roll.grid.stepBeats = Object.values(STEPS)[index];
      },
    );
    step.call("select", Object.values(STEPS).indexOf(roll.grid.stepBeats));
    this.rootNote = menu("Key", "The key.", ROOT_NAMES, (root) => {
      document.scale = new Scale(root, document.scale.index || 1);
    });
    this.scale = menu(
      "Scale",
      "New and moved notes keep to this scale.",
      Object.keys(SCALES),
      (index) => {
        document.scale = new Scale(document.scale.root, index);
      },
    );
    this.velocity = field(
      "Velocity",
      112,
      {
        min_value: 0.01,
        max_value: 1,
        step: 0.01,
        tooltip_text: "How hard the selected notes, and new ones, are played.",
      },
      (velocity) => this.setVelocity(velocity),
    );
    const repeat = button(
      "Repeat",
      {
        text: "Repeat",
        tooltip:
          "Repeat the selected notes (Ctrl+D), or with none the track's bars up to the song's end.",
      },
      () => roll.selection.repeat(),
    );
    this.editableCopy = button(
      "EditableCopy",
      { text: "Editable Copy", tooltip: "Save a copy whose notes can be changed." },
      makeEditableCopy,
    );
    this.root = control(
      "HFlowContainer",
      { name: "SongTools" },
      this.tempo,
      this.metre,
      this.bars,
      this.loop,
      step,
      this.rootNote,
      this.scale,
      this.velocity,
      repeat,
      this.editableCopy,
    );
  }

  /** This is called each frame while the control is visible. */
  update(): void {
    const { song, scale } = this.document;
    const isReadOnly = whyReadOnly(this.document.subject) !== undefined;
    if (this.change && singleton("Input").call("get_mouse_button_mask") === 0) {
      this.change.commit();
      this.change = undefined;
    }
    const times = [
      [this.tempo, song.bpm],
      [this.metre, song.beatsPerBar],
      [this.bars, song.bars.wholeFrom(song.endBeat())],
    ] as const;
    for (const [widget, value] of times) {
      widget.call("set_value_no_signal", value);
      if (widget.call("is_read_only") !== isReadOnly) widget.call("set_read_only", isReadOnly);
    }
    this.velocity.call("set_value_no_signal", this.roll.gestures.velocity);
    this.loop.call("set_pressed_no_signal", song.loop);
    this.rootNote.call("select", scale.root % ROOT_NAMES.length);
    this.scale.call("select", scale.index % Object.keys(SCALES).length);
    this.editableCopy.call("set_visible", isReadOnly);
    for (const widget of [this.rootNote, this.scale, this.velocity])
      widget.call("set_visible", !isReadOnly);
  }

  private setVelocity(velocity: number): void {
    const {
      document,
      roll: { gestures, selection },
    } = this;
    gestures.velocity = velocity;
    if (selection.notes.length === 0 || !document.track || !document.checkEditable()) return;
    this.change ??= new NoteChange(document, document.track, "Set Velocity", selection.notes);
    const notes = selection.withVelocity(velocity);
    this.change.setNotes(notes);
    selection.set(notes);
  }
}
