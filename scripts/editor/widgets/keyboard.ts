import { host, isInstanceOf, type Variant, VariantType } from "../../binding";
import {
  control,
  drawCaption,
  EXPAND,
  FOCUS_CLICK,
  isLeftButton,
  MOUSE_PASS,
  on,
  rectangle,
  scaled,
  sizeOf,
  themeColor,
  vector,
} from "./controls";

const OCTAVES = 3;
const WHITE_SEMITONES = [0, 2, 4, 5, 7, 9, 11];
const WHITE_KEYS = OCTAVES * WHITE_SEMITONES.length;
const BLACK_WIDTH = 0.64;
const BLACK_HEIGHT = 0.58;

/** `note` counts from the lowest key, `left` and `width` count white keys, and `height` is a share of the whole. */
interface Key {
  readonly note: number;
  readonly left: number;
  readonly width: number;
  readonly height: number;
}

const WHITES = Array.from({ length: WHITE_KEYS }, (_, left): Key => {
  const note = 12 * Math.floor(left / 7) + WHITE_SEMITONES[left % 7];
  return { note, left, width: 1, height: 1 };
});
const BLACKS = WHITES.filter(({ note }) => !WHITE_SEMITONES.includes((note + 1) % 12)).map(
  ({ note, left }): Key => ({
    note: note + 1,
    left: left + 1 - BLACK_WIDTH / 2,
    width: BLACK_WIDTH,
    height: BLACK_HEIGHT,
  }),
);
/** Later keys lie on top. */
const KEYS = [...WHITES, ...BLACKS];

export interface KeyboardPlayer {
  press(note: number): void;
  lift(note: number): void;
  isDown(note: number): boolean;
}

/** Three octaves to click on or drag across. */
export class Keyboard {
  readonly root = control("Control", {
    name: "Keyboard",
    custom_minimum_size: vector(0, scaled(36)),
    focus_mode: FOCUS_CLICK,
    mouse_filter: MOUSE_PASS,
    size_flags_horizontal: EXPAND,
  });
  lowestNote = 48;
  private mouseNote: number | undefined;

  constructor(private readonly player: KeyboardPlayer) {
    on(this.root, "draw", () => this.draw());
    on(this.root, "gui_input", (event: Variant) => this.handle(event));
  }

  private handle(event: Variant): void {
    if (isLeftButton(event)) {
      this.moveTo(event.get("pressed") ? this.noteAt(event.get("position")) : undefined);
    } else if (this.mouseNote !== undefined && isInstanceOf(event, "InputEventMouseMotion")) {
      this.moveTo(this.noteAt(event.get("position")) ?? this.mouseNote);
    }
  }

  private moveTo(note: number | undefined): void {
    if (note === this.mouseNote) return;
    if (this.mouseNote !== undefined) this.player.lift(this.mouseNote);
    if (note !== undefined) this.player.press(note);
    this.mouseNote = note;
    this.root.call("queue_redraw");
  }

  private noteAt(position: Variant): number | undefined {
    const [fullWidth, fullHeight] = sizeOf(this.root);
    const x = (position.get<number>("x") / fullWidth) * WHITE_KEYS;
    const y = position.get<number>("y") / fullHeight;
    const key = KEYS.findLast(
      ({ left, width, height }) => x >= left && x < left + width && y <= height,
    );
    return key && this.lowestNote + key.note;
  }

  private draw(): void {
    const { root } = this;
    const [fullWidth, fullHeight] = sizeOf(root);
    const unit = fullWidth / WHITE_KEYS;
    const grey = (level: number): Variant => host.construct(VariantType.Color, level, level, level);
    root.call("draw_rect", rectangle(0, 0, fullWidth, fullHeight), grey(0.35));
    for (const { note, left, width, height } of KEYS) {
      const color = this.player.isDown(this.lowestNote + note)
        ? themeColor("accent_color")
        : grey(width === 1 ? 0.88 : 0.13);
      root.call(
        "draw_rect",
        rectangle(left * unit, 0, width * unit - 1, height * fullHeight),
        color,
      );
    }
    for (const { note, left } of WHITES.filter(({ note }) => note % 12 === 0)) {
      drawCaption(
        root,
        `C${(this.lowestNote + note) / 12 - 1}`,
        left * unit + scaled(2),
        fullHeight - scaled(3),
        grey(0.3),
      );
    }
  }
}
