import { callStatic, singleton, titleOf, type Variant } from "../../binding";
import { InputError } from "../../checks";
import { readSfxr } from "../../formats/sfxr";
import { KINDS } from "../../sound/recipes";
import { EditedSound } from "../sound/edited-sound";
import { Align, button, control, EXPAND, label, row, toast } from "../widgets/controls";
import type { SoundDocument } from "./sound-document";

/** The buttons that make new sounds, and those that step through the sketch's history. */
export class Generators {
  readonly root: Variant;
  private readonly back = button(
    "Back",
    { icon: "Back", tooltip: "The sound before this one." },
    () => this.soundDocument.stepHistory(-1),
  );
  private readonly forward = button(
    "Forward",
    { icon: "Forward", tooltip: "The sound after this one." },
    () => this.soundDocument.stepHistory(1),
  );
  private readonly counter = label("", {
    horizontal_alignment: Align.Centre,
    size_flags_horizontal: EXPAND,
  });
  readonly historyBar = row(this.back, this.counter, this.forward);

  constructor(
    private readonly soundDocument: SoundDocument,
    addLayer: () => void,
  ) {
    const kinds = Object.entries(KINDS.values).map(([key, tooltip], kind) => {
      const text = titleOf(key);
      return button(text, { text, tooltip }, () =>
        this.make(callStatic("SynthPatch", "generate", kind), text),
      );
    });
    const mutate = button(
      "Mutate",
      { text: "Mutate", icon: "RandomNumberGenerator", tooltip: "A near relative of this sound." },
      () =>
        this.make(
          soundDocument.edited.toPatch().call("mutated"),
          soundDocument.origin()?.title ?? "Mutation",
        ),
    );
    const paste = button(
      "PasteSfxr",
      {
        text: "sfxr",
        icon: "ActionPaste",
        tooltip: "Open the link, code or JSON of jsfxr that is on the clipboard.",
      },
      () => this.pasteSfxr(),
    );
    const layer = button(
      "AddLayer",
      { text: "Add Layer", icon: "Add", tooltip: "Play another sound together with this one." },
      addLayer,
    );
    this.root = control("HFlowContainer", { name: "Generators" }, ...kinds, mutate, paste, layer);
  }

  /** This is called each frame while the control is visible. */
  update(): void {
    const { history } = this.soundDocument;
    const { place } = history;
    this.counter.call(
      "set_text",
      history.length > 0 ? `${place + 1} of ${history.length}` : "History",
    );
    this.back.call("set_disabled", place <= 0);
    this.forward.call("set_disabled", place >= history.length - 1);
  }

  pasteSfxr(): void {
    const text = singleton("DisplayServer").call<string>("clipboard_get");
    try {
      // The text is checked here so that the reason appears in a toast. from_sfxr() would log it as
      // an error.
      readSfxr(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      toast(error.message, true);
      return;
    }
    this.make(callStatic("SynthPatch", "from_sfxr", text), "sfxr");
  }

  private make(patch: Variant, title: string): void {
    this.soundDocument.audition(EditedSound.of(patch) as EditedSound, { title });
  }
}
