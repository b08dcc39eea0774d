import { callStatic, titleOf, type Variant } from "../../binding";
import { KINDS } from "../../sound/recipes";
import { Subject } from "../sound/subject";
import { Align, button, control, EXPAND, label, row } from "../widgets/controls";
import type { Desk } from "./desk";

/** The buttons that make new sounds, and those that step through the sketch's history. */
export class Generators {
  readonly root: Variant;
  private readonly back = button(
    "Back",
    { icon: "Back", tooltip: "The sound before this one." },
    () => this.desk.stepHistory(-1),
  );
  private readonly forward = button(
    "Forward",
    { icon: "Forward", tooltip: "The sound after this one." },
    () => this.desk.stepHistory(1),
  );
  private readonly counter = label("", {
    horizontal_alignment: Align.Centre,
    size_flags_horizontal: EXPAND,
  });
  readonly historyBar = row(this.back, this.counter, this.forward);

  constructor(private readonly desk: Desk) {
    const kinds = Object.entries(KINDS.values).map(([key, tooltip], kind) => {
      const text = titleOf(key);
      return button(text, { text, tooltip }, () =>
        this.make(callStatic("SynthPatch", "generate", kind), text),
      );
    });
    const mutate = button(
      "Mutate",
      { text: "Mutate", icon: "RandomNumberGenerator", tooltip: "A near relative of this sound." },
      () => this.make(desk.subject.toPatch().call("mutated"), desk.origin()?.title ?? "Mutation"),
    );
    this.root = control("HFlowContainer", { name: "Generators" }, ...kinds, mutate);
  }

  /** Called each frame while it is on show. */
  update(): void {
    const { history } = this.desk;
    const { place } = history;
    this.counter.call(
      "set_text",
      history.length > 0 ? `${place + 1} of ${history.length}` : "History",
    );
    this.back.call("set_disabled", place <= 0);
    this.forward.call("set_disabled", place >= history.length - 1);
  }

  private make(patch: Variant, title: string): void {
    this.desk.audition(Subject.of(patch) as Subject, { title });
  }
}
