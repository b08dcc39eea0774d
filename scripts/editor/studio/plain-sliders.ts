import type { Variant } from "../../binding";
import { FilterMode } from "../../engine/protocol";
import { STAGE_SECONDS } from "../../parameters/limits";
import { LINE_PREFIX } from "../../parameters/table";
import type { Subject } from "../sound/subject";
import type { Values } from "../sound/undo";
import { control, scaled, slider, vector } from "../widgets/controls";
import type { Desk } from "./desk";

const OPEN_HERTZ = 20000;
const TIMES = ["attack", "decay", "release", "mod_attack", "mod_decay"] as const;
/** A graph's lines that make its sound longer, and brighter. */
const [LENGTH_LINES, TONE_LINES] = [
  ["ring", "length"],
  ["brightness", "hardness"],
];

/** One slider. `read` returns undefined for a sound that the slider cannot change. */
interface Plain {
  readonly look: Record<string, number | string | boolean>;
  read(subject: Subject): number | undefined;
  write(subject: Subject, value: number): Values;
}

function lineOf(
  subject: Subject,
  names: readonly string[],
): [name: string, min: number, max: number] | undefined {
  const [name, range] =
    subject.graphControls().find(([each]) => names.includes(each.replace(LINE_PREFIX, ""))) ?? [];
  return name && range && subject.hasGraph() ? [name, range.min, range.max] : undefined;
}

/** An envelope that holds its peak slides towards `mod_to_pitch`. One that falls back slides away from it. */
function slideSign(subject: Subject): number {
  return subject.sound().mod_sustain > 0.5 ? 1 : -1;
}

/** Returns the time until the note's sound is over, or until its release if it has a graph. */
function lengthOf(subject: Subject): number {
  const { attack, decay, sustain, release } = subject.sound();
  const line = lineOf(subject, LENGTH_LINES);
  if (line) return subject.object.get(line[0]);
  if (subject.hasGraph()) return subject.noteSeconds();
  return sustain === 0 && attack + decay < subject.noteSeconds()
    ? attack + decay
    : subject.noteSeconds() + release;
}

const SLIDERS: Record<string, Plain> = {
  Pitch: {
    look: {
      min_value: 20,
      max_value: 8000,
      exp_edit: true,
      step: 1,
      tooltip_text: "Lower or higher, in hertz.",
    },
    read: (subject) => subject.sound().frequency,
    write(subject, frequency) {
      const sound = subject.sound();
      if (subject.hasGraph() || subject.uses("frequency")) return { frequency };
      // The filter moves with the pitch, since it is all the pitch that a noise has.
      const cutoff = (sound.filter_cutoff * frequency) / sound.frequency;
      return { frequency, filter_cutoff: Math.min(Math.max(cutoff, 20), OPEN_HERTZ) };
    },
  },
  Slide: {
    look: {
      min_value: -48,
      max_value: 48,
      step: 1,
      control_state: 1,
      tooltip_text: "How many semitones the pitch falls or rises.",
    },
    read: (subject) =>
      subject.uses("mod_to_pitch") ? slideSign(subject) * subject.sound().mod_to_pitch : undefined,
    write: (subject, semitones) => ({ mod_to_pitch: slideSign(subject) * semitones + 0 }),
  },
  Length: {
    look: {
      min_value: 0.01,
      max_value: 10,
      exp_edit: true,
      step: 0.01,
      tooltip_text: "Stretches the whole sound in time.",
    },
    read: lengthOf,
    write(subject, seconds) {
      const line = lineOf(subject, LENGTH_LINES);
      if (line) return { [line[0]]: Math.min(Math.max(seconds, line[1]), line[2]) };
      const [ratio, sound] = [seconds / Math.max(lengthOf(subject), 1e-3), subject.sound()];
      const times = TIMES.map((name) => [name, Math.min(sound[name] * ratio, STAGE_SECONDS.max)]);
      return {
        ...Object.fromEntries(times),
        [subject.durationName]: Math.min(subject.noteSeconds() * ratio, 600),
      };
    },
  },
  Tone: {
    look: { min_value: 0, max_value: 1, step: 0.01, tooltip_text: "Duller or brighter." },
    read(subject) {
      const line = lineOf(subject, TONE_LINES);
      if (line) return (subject.object.get<number>(line[0]) - line[1]) / (line[2] - line[1]);
      if (subject.uses("filter_cutoff"))
        return Math.log(subject.sound().filter_cutoff / 20) / Math.log(OPEN_HERTZ / 20);
      return subject.hasGraph() ? undefined : 1;
    },
    write(subject, share) {
      const line = lineOf(subject, TONE_LINES);
      if (line) return { [line[0]]: line[1] + share * (line[2] - line[1]) };
      const mode = subject.uses("filter_cutoff") ? {} : { filter_mode: BigInt(FilterMode.Lowpass) };
      return {
        ...mode,
        filter_cutoff: Math.min(20 * (OPEN_HERTZ / 20) ** share, OPEN_HERTZ),
      } as Values;
    },
  },
  Volume: {
    look: { min_value: 0, max_value: 1, step: 0.01, tooltip_text: "Softer or louder." },
    read: (subject) => subject.sound().amplitude,
    write: (_, amplitude) => ({ amplitude }),
  },
};

/** Five sliders that need no knowledge of synthesis. Each moves the properties that its word stands for. */
export class PlainSliders {
  readonly root: Variant;
  private readonly sliders: [Plain, Variant][];

  constructor(desk: Desk) {
    this.sliders = Object.entries(SLIDERS).map(([title, plain]) => [
      plain,
      slider(
        {
          name: `Plain${title}`,
          label: title,
          custom_minimum_size: vector(scaled(96), 0),
          ...plain.look,
        },
        (value) => desk.change(`Set ${title}`, plain.write(desk.subject, value), true),
      ),
    ]);
    this.root = control(
      "HFlowContainer",
      { name: "PlainSliders" },
      ...this.sliders.map(([, widget]) => widget),
    );
  }

  show(subject: Subject): void {
    for (const [{ read }, widget] of this.sliders) {
      const value = read(subject);
      widget.call("set_read_only", value === undefined);
      widget.call("set_value_no_signal", value ?? 0);
    }
  }
}
