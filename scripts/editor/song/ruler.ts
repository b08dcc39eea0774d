import { host, isInstanceOf, type Variant, VariantType } from "../../binding";
import { TEMPOS } from "../../sequence/limits";
import {
  captionWidth,
  control,
  drawCaption,
  isLeftButton,
  on,
  pointOf,
  rectangle,
  scaled,
  sizeOf,
  themeColor,
  toast,
  vector,
} from "../widgets/controls";
import { TextPrompt } from "../widgets/text-prompt";
import type { Grid } from "./grid";
import { shownBars } from "./roll-picture";
import type { SongDocument } from "./song-document";
import type { SongPlayer } from "./song-player";

/**
 * The ruler has two rows of this height: the bars with the loop, and the markers with the changes
 * of tempo.
 */
const ROW_PIXELS = 14;
const GRIP_PIXELS = 6;
const LEAST_LABEL_PIXELS = 36;
const RIGHT_BUTTON = 2;

/** The strip above the piano roll. A click plays from there, and the loop's ends can be dragged. */
export class Ruler {
  readonly root: Variant;
  private readonly menu = control("PopupMenu", { name: "RulerMenu" });
  private readonly prompt = new TextPrompt();
  private choices: (() => void)[] = [];
  /** The property of the end that is being dragged, and where it is now. */
  private dragged: { property: string; beat: number } | undefined;

  constructor(
    private readonly document: SongDocument,
    private readonly grid: Grid,
    private readonly player: SongPlayer,
  ) {
    const tooltip_text =
      "Click to play from there, and drag the ends of the loop.\nRight-click for markers and changes of tempo.";
    this.root = control(
      "Control",
      {
        name: "Ruler",
        clip_contents: true,
        tooltip_text,
        custom_minimum_size: vector(0, scaled(2 * ROW_PIXELS)),
      },
      this.menu,
      this.prompt.root,
    );
    on(this.root, "draw", () => this.draw());
    on(this.root, "gui_input", (event: Variant) => this.handle(event));
    on(this.menu, "index_pressed", (index: number) => this.choices[index]());
  }

  /**
   * Returns the beats of the draggable ends, by their properties. The loop's start is only included
   * while the song loops.
   */
  private ends(): Record<string, number> {
    const { song } = this.document;
    const ends = {
      length_beats: song.endBeat(),
      ...(song.loop && { loop_start_beat: song.usableLoopStart() }),
    };
    return this.dragged ? { ...ends, [this.dragged.property]: this.dragged.beat } : ends;
  }

  private draw(): void {
    const {
      root,
      grid,
      document: { song },
    } = this;
    const [height, baseline] = [scaled(ROW_PIXELS), scaled(ROW_PIXELS - 3)];
    const ends = this.ends();
    const [left, right] = [ends.loop_start_beat ?? 0, ends.length_beats].map((beat) =>
      Math.min(grid.xOf(beat), sizeOf(root)[0] + scaled(GRIP_PIXELS)),
    );
    root.call(
      "draw_rect",
      rectangle(left, 0, right - left, height),
      themeColor(song.loop ? "success_color" : "mono_color", 0.2),
    );
    for (const beat of Object.values(ends))
      root.call(
        "draw_rect",
        rectangle(grid.xOf(beat) - scaled(2), 0, scaled(4), height),
        themeColor("success_color"),
      );
    for (const [bar, beat] of shownBars(song, grid, scaled(LEAST_LABEL_PIXELS)))
      drawCaption(
        root,
        `${bar + 1}`,
        grid.xOf(beat) + scaled(4),
        baseline,
        themeColor("font_color"),
      );
    const tempos = song.tempos
      .changes()
      .slice(1)
      .map(([beat, bpm]) => ({ beat, text: `${Math.round(bpm)} bpm` }));
    let freeX = -Infinity;
    for (const { beat, text } of [...song.markers, ...tempos].sort((a, b) => a.beat - b.beat)) {
      const x = grid.xOf(beat);
      if (beat < grid.firstBeat || beat > grid.firstBeat + grid.shownBeats || x < freeX) continue;
      root.call("draw_rect", rectangle(x, height, scaled(2), height), themeColor("warning_color"));
      drawCaption(root, text, x + scaled(4), height + baseline, themeColor("warning_color"));
      freeX = x + captionWidth(root, text) + scaled(6);
    }
    root.call(
      "draw_rect",
      rectangle(0, 0, grid.gutterPixels - scaled(2), 2 * height),
      themeColor("base_color"),
    );
  }

  private handle(event: Variant): void {
    if (!isInstanceOf(event, "InputEventMouse")) return;
    const { grid, document, dragged } = this;
    const [x] = pointOf(event.get("position"));
    const beat = Math.round(grid.beatAt(x));
    if (dragged) {
      dragged.beat = dragged.property === "length_beats" ? Math.max(beat, 1) : beat;
      if (isLeftButton(event)) {
        this.dragged = undefined;
        if (dragged.beat !== this.ends()[dragged.property])
          this.setEnd(dragged.property, dragged.beat);
      }
      this.root.call("queue_redraw");
    } else if (isLeftButton(event) && event.get("pressed")) {
      const [property, end] =
        Object.entries(this.ends()).find(
          ([, each]) => each > 0 && Math.abs(grid.xOf(each) - x) < scaled(GRIP_PIXELS),
        ) ?? [];
      if (property && !document.isImported()) this.dragged = { property, beat: end as number };
      else this.player.play(grid.snapped(grid.beatAt(x), Math.floor));
    } else if (event.get("button_index") === RIGHT_BUTTON && event.get("pressed")) {
      this.offer(beat, x);
    }
  }

  private setEnd(property: string, beat: number): void {
    if (this.document.checkEditable())
      this.document.set(property === "length_beats" ? "Set Length" : "Set Loop Start", {
        [property]: beat,
      });
  }

  private offer(beat: number, x: number): void {
    const { document, menu, prompt } = this;
    const { markers, tempos } = document.song;
    const isNear = (at: number): boolean =>
      at === beat || Math.abs(this.grid.xOf(at) - x) < scaled(GRIP_PIXELS);
    const marker = markers.find((each) => isNear(each.beat));
    const [tempoBeat] =
      tempos
        .changes()
        .slice(1)
        .find(([at]) => isNear(at)) ?? [];
    const items: Record<string, (() => void) | false> = {
      "Add Marker…": () =>
        prompt.ask("Add a Marker", "", (text) =>
          document.setMarkers("Add Marker", [...markers, { beat, text }]),
        ),
      "Remove Marker":
        !!marker &&
        (() =>
          document.setMarkers(
            "Remove Marker",
            markers.filter((each) => each !== marker),
          )),
      "Change Tempo Here…": () =>
        prompt.ask("Beats a Minute from Here", `${document.song.bpm}`, (text) =>
          this.setTempo(beat, Number(text)),
        ),
      "Remove Change of Tempo": tempoBeat !== undefined && (() => document.setTempo(tempoBeat)),
      "Loop from Here": () =>
        document.checkEditable() &&
        document.set("Set Loop Start", { loop: true, loop_start_beat: beat }),
      "End Here": beat > 0 && (() => this.setEnd("length_beats", beat)),
    };
    const offered = Object.entries(items).filter(
      (item): item is [string, () => void] => item[1] !== false,
    );
    menu.call("clear");
    for (const [title] of offered) menu.call("add_item", title);
    this.choices = offered.map(([, choice]) => choice);
    const [left, top] = pointOf(this.root.call("get_screen_position"));
    menu.call(
      "popup",
      host.construct(VariantType.Rect2i, rectangle(left + x, top + scaled(ROW_PIXELS), 0, 0)),
    );
  }

  private setTempo(beat: number, bpm: number): void {
    if (bpm >= TEMPOS.min && bpm <= TEMPOS.max) this.document.setTempo(beat, bpm);
    else toast(`A tempo is a number from ${TEMPOS.min} to ${TEMPOS.max}.`, true);
  }
}
