import { callStatic, singleton, titleOf, type Variant } from "../../binding";
import { InputError } from "../../checks";
import { readSfxr } from "../../formats/sfxr";
import { KINDS } from "../../sound/recipes";
import { button, control, toast } from "../widgets/controls";
import type { SoundDocument } from "./sound-document";

/** The buttons that make new sounds. */
export class Generators {
  readonly root: Variant;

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
    this.soundDocument.audition(patch, { title });
  }
}
