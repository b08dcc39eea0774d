import type { Variant } from "../../binding";
import type { KeyTarget } from "../studio/shortcuts";
import {
  control,
  EXPAND,
  FILL_BOTH,
  FOCUS_CLICK,
  MOUSE_IGNORE,
  on,
  pointOf,
  rectangle,
  row,
  scaled,
  sizeOf,
  themeColor,
  vector,
} from "../widgets/controls";
import { type Gesture, Gestures, type Point } from "./gestures";
import { Grid } from "./grid";
import { notesIn, shownKey } from "./notes";
import { drawRoll } from "./roll-picture";
import { Ruler } from "./ruler";
import { Selection } from "./selection";
import { isKit, type SongDocument } from "./song-document";
import type { SongPlayer } from "./song-player";

enum Button {
  Left = 1,
  Right,
  Middle,
  WheelUp,
  WheelDown,
  WheelLeft,
  WheelRight,
}

const [CURSOR_ARROW, CURSOR_STRETCH] = [0, 10];
const [WHEEL_ZOOM, WHEEL_ROWS, WHEEL_PIXELS, PAN_PIXELS] = [1.2, 3, 60, 8];
/** A song that is opened shows at most this many beats at first. */
const MOST_FIRST_BEATS = 32;
/**
 * The view starts at `BASS_KEY` for General MIDI's bass programs, and at `USUAL_KEY` for all
 * others.
 */
const [FIRST_BASS, LAST_BASS] = [32, 39];
const [BASS_KEY, USUAL_KEY] = [41, 67];

/** The piano roll, with its ruler and its scroll bars. */
export class Roll {
  readonly root: Variant;
  readonly grid: Grid;
  readonly selection: Selection;
  readonly gestures: Gestures;
  private readonly playhead = control("ColorRect", {
    name: "Playhead",
    mouse_filter: MOUSE_IGNORE,
  });
  private readonly canvas = control(
    "Control",
    { name: "Notes", clip_contents: true, focus_mode: FOCUS_CLICK, ...FILL_BOTH },
    this.playhead,
  );
  private readonly beatsBar = control("HScrollBar", { name: "BeatScroll", step: 0 });
  private readonly rowsBar = control("VScrollBar", { name: "RowScroll", step: 0 });
  private readonly ruler: Ruler;
  private gesture: Gesture | undefined;
  private shown = {
    streamId: 0n,
    trackKey: "",
    revision: -1,
    pictureKey: "",
    notes: [] as readonly unknown[],
  };

  constructor(
    private readonly document: SongDocument,
    private readonly player: SongPlayer,
  ) {
    const grid = new Grid(this.canvas);
    this.grid = grid;
    this.selection = new Selection(document, grid);
    this.gestures = new Gestures(document, grid, this.selection, (key, velocity) =>
      player.tap(key, velocity),
    );
    this.ruler = new Ruler(document, grid, player);
    this.root = row(
      control(
        "VBoxContainer",
        { ...FILL_BOTH, "theme_override_constants/separation": 0n },
        this.ruler.root,
        this.canvas,
        this.beatsBar,
      ),
      this.rowsBar,
    );
    this.root.call("set_h_size_flags", EXPAND);
    on(this.canvas, "draw", () => this.draw());
    on(this.canvas, "gui_input", (event: Variant) => this.handle(event));
    on(this.canvas, "visibility_changed", () => this.endGesture());
    on(this.beatsBar, "value_changed", (beat: number) => grid.scrollTo(beat, grid.firstRow));
    on(this.rowsBar, "value_changed", (first: number) => grid.scrollTo(grid.firstBeat, first));
  }

  /** This is called each frame while the control is visible. */
  update(): void {
    const { document, grid, shown } = this;
    // The canvas only gets its size some frames after it is shown.
    if (sizeOf(this.canvas)[0] <= grid.gutterPixels) return;
    this.followDocument();
    this.followPlayhead();
    const key = `${grid.viewKey()} ${document.sequence.edits} ${document.revision} ${shown.trackKey} ${sizeOf(this.canvas)} ${this.gestures.box}`;
    if (key === shown.pictureKey && this.selection.notes === shown.notes) return;
    Object.assign(shown, { pictureKey: key, notes: this.selection.notes });
    for (const widget of [this.canvas, this.ruler.root]) widget.call("queue_redraw");
    const lastBeat = Math.max(
      document.song.endBeat() + grid.shownBeats / 2,
      grid.firstBeat + grid.shownBeats,
    );
    for (const [bar, most, page, value] of [
      [this.beatsBar, lastBeat, grid.shownBeats, grid.firstBeat],
      [this.rowsBar, grid.rowCount, grid.shownRows, grid.firstRow],
    ] as const) {
      bar.call("set_block_signals", true);
      for (const [name, number] of Object.entries({ max_value: most, page, value }))
        bar.call("set", name, number);
      bar.call("set_block_signals", false);
    }
  }

  private followDocument(): void {
    const { document, grid, shown } = this;
    const { song, track, subject: stream } = document;
    const trackKey = `${track?.id} ${isKit(track)}`;
    const isOtherSong = stream.objectId() !== shown.streamId;
    if (isOtherSong || trackKey !== shown.trackKey) {
      this.endGesture();
      const beats = isOtherSong
        ? Math.min(song.endBeat() || 4 * song.beatsPerBar, MOST_FIRST_BEATS) * 1.02
        : grid.shownBeats;
      grid.isKit = isKit(track);
      grid.zoom(grid.shownBeats / beats, 0);
      const firstBeat = isOtherSong ? 0 : grid.firstBeat;
      grid.scrollTo(
        firstBeat,
        grid.isKit ? 0 : grid.rows()[this.middleKey(firstBeat)] - grid.shownRows / 2,
      );
      this.selection.set([]);
    } else if (document.revision !== shown.revision && !this.gesture) {
      this.selection.dropMissing();
    }
    Object.assign(shown, { streamId: stream.objectId(), trackKey, revision: document.revision });
  }

  /**
   * Returns the key to centre the view on: one of the track's next notes, or else where its
   * instrument usually plays.
   */
  private middleKey(beat: number): number {
    const { track } = this.document;
    const keys = track
      ? notesIn(track.events, beat, beat + 4 * MOST_FIRST_BEATS).map(({ key }) => shownKey(key))
      : [];
    const isBass = track && track.program >= FIRST_BASS && track.program <= LAST_BASS;
    return keys.sort((a, b) => a - b)[keys.length >> 1] ?? (isBass ? BASS_KEY : USUAL_KEY);
  }

  /** The view turns a page when the playhead leaves it, unless the user has scrolled away or is dragging. */
  private followPlayhead(): void {
    const { grid, playhead } = this;
    const beat = this.player.beat();
    const isInView =
      beat !== undefined && beat >= grid.firstBeat && beat < grid.firstBeat + grid.shownBeats;
    if (
      beat !== undefined &&
      !isInView &&
      playhead.call("is_visible") &&
      !this.gesture &&
      grid.viewKey() === this.shown.pictureKey.split(" ")[0]
    )
      grid.scrollTo(beat, grid.firstRow);
    playhead.call("set_visible", isInView);
    if (!isInView) return;
    playhead.call(
      "set_color",
      themeColor(this.player.isRecording() ? "error_color" : "accent_color"),
    );
    playhead.call("set_position", vector(grid.xOf(beat), 0));
    playhead.call("set_size", vector(scaled(1.5), sizeOf(this.canvas)[1]));
  }

  private draw(): void {
    const { canvas } = this;
    drawRoll(canvas, this.grid, this.document, this.selection.ids);
    if (!this.gestures.box) return;
    const [[x, y], [otherX, otherY]] = this.gestures.box;
    canvas.call(
      "draw_rect",
      rectangle(x, y, otherX - x, otherY - y).call("abs"),
      themeColor("accent_color", 0.2),
    );
  }

  private handle(event: Variant): void {
    const kind = event.call<string>("get_class");
    const point = (name: string): [number, number] => pointOf(event.get(name));
    if (kind === "InputEventMouseButton") this.handleButton(event, point("position"));
    else if (kind === "InputEventMouseMotion") this.handleMotion(point("position"));
    else if (kind === "InputEventPanGesture")
      this.pan(scaled(PAN_PIXELS) * point("delta")[0], scaled(PAN_PIXELS) * point("delta")[1]);
    else if (kind === "InputEventMagnifyGesture")
      this.grid.zoom(event.get("factor"), point("position")[0]);
    else if (!this.handleKey(event)) return;
    this.canvas.call("accept_event");
  }

  /** As in Godot's animation editor, the wheel scrolls, with Shift sideways, and with Ctrl it zooms. */
  private handleButton(event: Variant, point: Point): void {
    const { grid, gestures } = this;
    const button = event.get<Button>("button_index");
    const [hasShift, hasCommand] = [
      event.get<boolean>("shift_pressed"),
      event.call<boolean>("is_command_or_control_pressed"),
    ];
    if (button >= Button.WheelUp && button <= Button.WheelRight) {
      if (!event.get("pressed")) return;
      const steps = (button % 2 === 0 ? -1 : 1) * (event.get<number>("factor") || 1);
      if (hasCommand) grid.zoom(WHEEL_ZOOM ** -steps, point[0]);
      else if (hasShift || button >= Button.WheelLeft) this.pan(steps * scaled(WHEEL_PIXELS), 0);
      else this.pan(0, steps * WHEEL_ROWS * grid.rowPixels);
      return;
    }
    this.endGesture();
    if (!event.get("pressed")) return;
    if (button === Button.Middle) this.gesture = this.panning(point);
    else if (point[0] < grid.gutterPixels)
      this.player.tap(grid.keyOf(grid.rowAt(point[1])), gestures.velocity);
    else if (button === Button.Right) this.gesture = gestures.erase(point);
    else if (button === Button.Left) this.gesture = gestures.press(point, hasShift || hasCommand);
  }

  private handleMotion(point: Point): void {
    if (this.gesture) {
      this.gesture.move(point);
      return;
    }
    const note = this.gestures.noteAt(point);
    this.canvas.call(
      "set_default_cursor_shape",
      note && this.gestures.isOnEnd(note, point) ? CURSOR_STRETCH : CURSOR_ARROW,
    );
  }

  keyTarget(): KeyTarget {
    return { canvas: this.canvas, actions: Object.keys(this.keyActions(false)) };
  }

  /** Returns whether the key was handled. */
  private handleKey(event: Variant): boolean {
    const actions = this.keyActions(event.get("shift_pressed") === true);
    const action = Object.keys(actions).find((name) => event.call("is_action_pressed", name, true));
    if (action && !this.gesture) actions[action]();
    return action !== undefined;
  }

  private keyActions(hasShift: boolean): Record<string, () => unknown> {
    const { selection, grid, player } = this;
    const pasteBeat = (): number =>
      grid.snapped(
        grid.beatAt(pointOf(this.canvas.call("get_local_mouse_position"))[0]),
        Math.floor,
      );
    return {
      ui_graph_delete: () => selection.remove(),
      ui_text_backspace: () => selection.remove(),
      ui_text_select_all: () => selection.selectAll(),
      ui_cut: () => [selection.copy(), selection.remove()],
      ui_copy: () => selection.copy(),
      ui_paste: () => selection.paste(pasteBeat()),
      ui_graph_duplicate: () => selection.repeat(),
      ui_up: () => selection.transpose(1, hasShift),
      ui_down: () => selection.transpose(-1, hasShift),
      ui_left: () => selection.shift(-(grid.stepBeats || 1 / 16)),
      ui_right: () => selection.shift(grid.stepBeats || 1 / 16),
      ui_cancel: () => selection.set([]),
      ui_select: () => (player.beat() === undefined ? player.play(0) : player.stop()),
    };
  }

  private panning(first: Point): Gesture {
    let last = first;
    return {
      move: (point) => {
        this.pan(last[0] - point[0], last[1] - point[1]);
        last = point;
      },
      end() {},
    };
  }

  private pan(xPixels: number, yPixels: number): void {
    const { grid } = this;
    grid.scrollTo(
      grid.firstBeat + xPixels / grid.beatPixels,
      grid.firstRow + yPixels / grid.rowPixels,
    );
  }

  private endGesture(): void {
    const { gesture } = this;
    this.gesture = undefined;
    gesture?.end();
  }
}
