import type { Variant } from "../../binding";
import { FilterMode } from "../../engine/protocol";
import type { EditedSound } from "../sound/edited-sound";
import { canStretch, heardSeconds, stretched } from "../sound/length";
import type { Values } from "../sound/undo";
import { control, scaled, slider, vector } from "../widgets/controls";
import type { SoundDocument } from "./sound-document";

const OPEN_HERTZ = 20000;
/** A graph's lines that make its sound brighter. */
const TONE_LINES = ["brightness", "hardness"];

/** One slider. `read` returns undefined for a sound that the slider cannot change. */
interface Plain {
  readonly look: Record<string, number | string | boolean>;
  read(edited: EditedSound): number | undefined;
  write(edited: EditedSound, value: number): Values;
}

/** An envelope that holds its peak slides towards `mod_to_pitch`. One that falls back slides away from it. */
function slideSign(edited: EditedSound): number {
  return edited.sound().mod_sustain > 0.5 ? 1 : -1;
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
    read: (edited) => edited.sound().frequency,
    write(edited, frequency) {
      const sound = edited.sound();
      if (edited.hasGraph() || edited.uses("frequency")) return { frequency };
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
    read: (edited) =>
      edited.uses("mod_to_pitch") ? slideSign(edited) * edited.sound().mod_to_pitch : undefined,
    write: (edited, semitones) => ({ mod_to_pitch: slideSign(edited) * semitones + 0 }),
  },
  Length: {
    look: {
      min_value: 0.01,
      max_value: 10,
      exp_edit: true,
      step: 0.01,
      suffix: "s",
      tooltip_text: "How long the sound is heard, here and in a saved patch or WAV.",
    },
    read: (edited) => (canStretch(edited) ? heardSeconds(edited) : undefined),
    write: stretched,
  },
  Tone: {
    look: { min_value: 0, max_value: 1, step: 0.01, tooltip_text: "Duller or brighter." },
    read(edited) {
      const line = edited.lineAmong(TONE_LINES);
      if (line) return (edited.object.get<number>(line[0]) - line[1]) / (line[2] - line[1]);
      if (edited.uses("filter_cutoff"))
        return Math.log(edited.sound().filter_cutoff / 20) / Math.log(OPEN_HERTZ / 20);
      return edited.hasGraph() ? undefined : 1;
    },
    write(edited, share) {
      const line = edited.lineAmong(TONE_LINES);
      if (line) return { [line[0]]: line[1] + share * (line[2] - line[1]) };
      const mode = edited.uses("filter_cutoff") ? {} : { filter_mode: BigInt(FilterMode.Lowpass) };
      return {
        ...mode,
        filter_cutoff: Math.min(20 * (OPEN_HERTZ / 20) ** share, OPEN_HERTZ),
      } as Values;
    },
  },
  Volume: {
    look: { min_value: 0, max_value: 1, step: 0.01, tooltip_text: "Softer or louder." },
    read: (edited) => edited.sound().amplitude,
    write: (_, amplitude) => ({ amplitude }),
  },
};

/** Five sliders that need no knowledge of synthesis. Each moves the properties that its word stands for. */
export class PlainSliders {
  readonly root: Variant;
  private readonly sliders: [Plain, Variant][];

  constructor(soundDocument: SoundDocument) {
    this.sliders = Object.entries(SLIDERS).map(([title, plain]) => [
      plain,
      slider(
        {
          name: `Plain${title}`,
          label: title,
          custom_minimum_size: vector(scaled(96), 0),
          ...plain.look,
        },
        (value) =>
          soundDocument.set(`Set ${title}`, plain.write(soundDocument.edited, value), true),
      ),
    ]);
    this.root = control(
      "HFlowContainer",
      { name: "PlainSliders" },
      ...this.sliders.map(([, widget]) => widget),
    );
  }

  show(edited: EditedSound): void {
    for (const [{ read }, widget] of this.sliders) {
      const value = read(edited);
      widget.call("set_read_only", value === undefined);
      widget.call("set_value_no_signal", value ?? 0);
    }
  }
}
