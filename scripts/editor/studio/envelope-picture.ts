import { Curve } from "../../engine/protocol";
import type { Sound } from "../../parameters/table";
import { outlineCurve } from "../sound/curves";
import type { EditedSound } from "../sound/edited-sound";
import { wholeNote } from "../sound/note";
import { spellSeconds, timeTicks } from "../widgets/axes";
import { themeColor } from "../widgets/controls";
import { type Changes, type DragTarget, type Handle, Handles } from "../widgets/handles";
import { Plot, spread } from "../widgets/plot";

const POINTS_PER_STAGE = 24;
/** The time axis is this much longer than the sound, which leaves room to drag its end. */
const MARGIN = 1.2;
/** Below this, a dragged sustain is zero: a sideways drag never stays exactly level. */
const SUSTAIN_SNAP = 0.04;
/** Dragged times are rounded to milliseconds. */
const ROUNDING_SECONDS = 0.0015;

type Prefix = "" | "mod_";
const COLORS = { "": "accent_color", mod_: "success_color" };

function rounded(value: number): number {
  return Math.max(Math.round(1000 * value), 0) / 1000;
}

/** One of the stock voice's two envelopes, on a note that is held for `held` seconds. */
class Shape {
  readonly attack: number;
  readonly decay: number;
  readonly sustain: number;
  readonly release: number;

  constructor(
    private readonly sound: Sound,
    readonly prefix: Prefix,
    readonly held: number,
  ) {
    [this.attack, this.decay, this.sustain, this.release] = (
      ["attack", "decay", "sustain", "release"] as const
    ).map((stage) => sound[`${prefix}${stage}`]);
  }

  /**
   * Returns the time until the level is zero for good. A note that is held on in silence counts as
   * at most twice its sound.
   */
  heardSeconds(): number {
    const [settled, released] = [this.attack + this.decay, this.held + this.release];
    return this.isReleaseHeard() ? released : Math.min(released, 2 * settled);
  }

  isReleaseHeard(): boolean {
    return this.sustain > 0 || this.attack + this.decay > this.held + ROUNDING_SECONDS;
  }

  /** Returns the level at a time, as if the note were never released. */
  heldLevel(seconds: number): number {
    if (seconds < this.attack) return this.eased(seconds / this.attack);
    const part = seconds >= this.attack + this.decay ? 1 : (seconds - this.attack) / this.decay;
    return 1 + (this.sustain - 1) * this.eased(part);
  }

  /** Returns the points of the note's curve, and those of the part that its release cuts off. */
  curves(span: number): [heard: number[], unheard: number[]] {
    const { attack, decay, held, release } = this;
    const parts = Array.from({ length: POINTS_PER_STAGE + 1 }, (_, i) => i / POINTS_PER_STAGE);
    const times = [
      ...parts.map((part) => part * attack),
      ...parts.map((part) => attack + part * decay),
    ];
    const trace = (moments: number[]): number[] =>
      moments.flatMap((time) => [time / span, this.heldLevel(time)]);
    const fall = parts.flatMap((part) => [
      (held + part * release) / span,
      this.heldLevel(held) * (1 - this.eased(part)),
    ]);
    return [
      [0, 0, ...trace([...times.filter((time) => time < held), held]), ...fall],
      trace([held, held, ...times.filter((time) => time > held)]),
    ];
  }

  /** `holdUntil` gives the change that keeps the note held until a time. */
  handles(span: number, holdUntil: (seconds: number) => Changes): Handle[] {
    const { prefix, attack, decay, sustain, release, held } = this;
    const color = COLORS[prefix];
    const all: Handle[] = [
      {
        place: [(attack + decay) / span, sustain],
        color,
        text: `Decay ${spellSeconds(decay)}, sustain ${rounded(sustain)}`,
        valuesAt: ([x, y]) => ({
          [`${prefix}decay`]: rounded(x * span - attack),
          [`${prefix}sustain`]: y < SUSTAIN_SNAP ? 0 : rounded(y),
          ...holdUntil(x * span),
        }),
      },
      {
        place: [attack / span, 1],
        color,
        text: `Attack ${spellSeconds(attack)}`,
        valuesAt: ([x]) => ({
          [`${prefix}attack`]: rounded(x * span),
          ...holdUntil(x * span + decay),
        }),
      },
      {
        place: [(held + release) / span, 0],
        color,
        text: `Release ${spellSeconds(release)}`,
        valuesAt: ([x]) => ({ [`${prefix}release`]: rounded(x * span - held) }),
      },
    ];
    // The handle of an inaudible release is left out, since it would cover the decay's handle.
    return this.isReleaseHeard() ? all : all.slice(0, -1);
  }

  /** An exponential stage falls by 60 dB. */
  private eased(part: number): number {
    return this.sound.envelope_curve === Curve.Linear ? part : (1 - 0.001 ** part) / 0.999;
  }
}

export class EnvelopePicture {
  readonly plot = new Plot("Envelope", 84);
  private readonly handles: Handles;
  private spanSeconds = 1;
  private heldBeforeDrag = 0;

  constructor(target: DragTarget) {
    this.handles = new Handles(this.plot, target);
    this.plot.yTicks = [
      [0, "0"],
      [1, "1"],
    ];
  }

  isDragged(): boolean {
    return this.handles.isDragging;
  }

  show(edited: EditedSound): void {
    const { plot, handles } = this;
    const held = edited.noteSeconds();
    const prefixes: Prefix[] = edited.hasGraph()
      ? []
      : edited.uses("mod_decay")
        ? ["", "mod_"]
        : [""];
    const shapes = prefixes.map((prefix) => new Shape(edited.sound(), prefix, held));
    const outline = edited.hasGraph()
      ? { heights: outlineCurve(edited), seconds: wholeNote(edited).seconds }
      : undefined;
    // The time axis is not rescaled during a drag.
    if (!handles.isDragging) {
      const heard = outline ? Math.max(outline.seconds, held) : shapes[0].heardSeconds();
      this.spanSeconds = MARGIN * Math.max(0.05, heard);
      this.heldBeforeDrag = held;
    }
    // The note is held longer along with a longer attack or decay, which the release would
    // otherwise cut short.
    const holdUntil = (seconds: number): Changes =>
      edited.hasOwnDuration()
        ? { [edited.durationName]: Math.max(this.heldBeforeDrag, rounded(seconds)) }
        : {};
    const span = this.spanSeconds;
    const release: Handle = {
      place: [held / span, 0.5],
      color: "warning_color",
      text: `Held for ${spellSeconds(held)}`,
      valuesAt: ([x]) => ({ [edited.durationName]: rounded(x * span) }),
    };
    handles.list = [
      ...shapes
        .filter(({ prefix }) => edited.uses(`${prefix}attack`))
        .flatMap((shape) => shape.handles(span, shape.prefix === "" ? holdUntil : () => ({}))),
      release,
      // A time that lies past the end of the sound keeps its handle, at the picture's edge.
    ].map((handle) => ({ ...handle, place: [Math.min(handle.place[0], 1), handle.place[1]] }));
    plot.caption = outline ? "Level, from the graph" : shapes.length > 1 ? "Envelopes" : "Envelope";
    plot.xTicks = timeTicks(span);
    plot.show(() => {
      plot.drawStrokes([held / span, 0, held / span, 1], themeColor("warning_color", 0.5), -1);
      if (outline)
        plot.drawCurve(
          spread(outline.heights).map((value, i) =>
            i % 2 ? value : (value * outline.seconds) / span,
          ),
          themeColor(COLORS[""]),
        );
      for (const shape of shapes.toReversed()) {
        const [heard, unheard] = shape.curves(span);
        plot.drawCurve(unheard, themeColor(COLORS[shape.prefix], 0.3));
        plot.drawCurve(heard, themeColor(COLORS[shape.prefix]));
      }
      handles.draw(shapes.length > 1 ? ["Mod envelope", COLORS.mod_] : undefined);
    });
  }
}
