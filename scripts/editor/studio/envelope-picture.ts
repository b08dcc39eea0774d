import { Curve } from "../../engine/protocol";
import type { Sound } from "../../parameters/table";
import { outlineCurve } from "../sound/curves";
import { wholeNote } from "../sound/note";
import type { Subject } from "../sound/subject";
import { spellSeconds, timeTicks } from "../widgets/axes";
import { themeColor } from "../widgets/controls";
import { type DragTarget, type Handle, Handles } from "../widgets/handles";
import { Plot, spread } from "../widgets/plot";

const POINTS_PER_STAGE = 24;
/** Room on the right, to drag the end into. */
const MARGIN = 1.2;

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

  seconds(): number {
    return Math.max(this.attack + this.decay, this.held + this.release);
  }

  /** As it would be if the note were never released. */
  heldLevel(seconds: number): number {
    if (seconds < this.attack) return this.eased(seconds / this.attack);
    const part = seconds >= this.attack + this.decay ? 1 : (seconds - this.attack) / this.decay;
    return 1 + (this.sustain - 1) * this.eased(part);
  }

  /** The places of the note's curve, and of the part that its release cuts off. */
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

  handles(span: number): Handle[] {
    const { prefix, attack, decay, sustain, release, held } = this;
    const color = COLORS[prefix];
    return [
      {
        place: [(attack + decay) / span, sustain],
        color,
        text: `Decay ${spellSeconds(decay)}, sustain ${rounded(sustain)}`,
        valuesAt: ([x, y]) => ({
          [`${prefix}decay`]: rounded(x * span - attack),
          [`${prefix}sustain`]: rounded(y),
        }),
      },
      {
        place: [attack / span, 1],
        color,
        text: `Attack ${spellSeconds(attack)}`,
        valuesAt: ([x]) => ({ [`${prefix}attack`]: rounded(x * span) }),
      },
      {
        place: [(held + release) / span, 0],
        color,
        text: `Release ${spellSeconds(release)}`,
        valuesAt: ([x]) => ({ [`${prefix}release`]: rounded(x * span - held) }),
      },
    ];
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

  show(subject: Subject): void {
    const { plot, handles } = this;
    const held = subject.noteSeconds();
    const prefixes: Prefix[] = subject.hasGraph()
      ? []
      : subject.uses("mod_decay")
        ? ["", "mod_"]
        : [""];
    const shapes = prefixes.map((prefix) => new Shape(subject.sound(), prefix, held));
    const outline = subject.hasGraph()
      ? { heights: outlineCurve(subject), seconds: wholeNote(subject).seconds }
      : undefined;
    // The scale stands still under the mouse.
    if (!handles.isDragging)
      this.spanSeconds =
        MARGIN *
        Math.max(0.05, held, outline?.seconds ?? 0, ...shapes.map((shape) => shape.seconds()));
    const span = this.spanSeconds;
    const release: Handle = {
      place: [held / span, 0.5],
      color: "warning_color",
      text: `Held for ${spellSeconds(held)}`,
      valuesAt: ([x]) => ({ [subject.durationName]: rounded(x * span) }),
    };
    handles.list = [
      ...shapes
        .filter(({ prefix }) => subject.uses(`${prefix}attack`))
        .flatMap((shape) => shape.handles(span)),
      release,
    ];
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
