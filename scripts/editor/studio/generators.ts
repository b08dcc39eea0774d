import { callStatic, titleOf, type Variant } from "../../binding";
import { KINDS } from "../../sound/recipes";
import { Subject } from "../sound/subject";
import { Align, button, control, EXPAND, label, row } from "../widgets/controls";
import type { Desk } from "./desk";
import type { Origin } from "./origins";

const LONGEST_HISTORY = 200;

/** The buttons that make new sounds, and the history of all that were made or chosen. */
export class Generators {
  readonly root: Variant;
  private readonly history: { sound: Subject; origin: Origin }[] = [];
  private place = -1;
  private readonly back = button(
    "Back",
    { icon: "Back", tooltip: "The sound before this one." },
    () => this.step(-1),
  );
  private readonly forward = button(
    "Forward",
    { icon: "Forward", tooltip: "The sound after this one." },
    () => this.step(1),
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
      () => this.make(desk.subject.toPatch().call("mutated"), this.origin().title),
    );
    this.root = control("HFlowContainer", { name: "Generators" }, ...kinds, mutate);
    this.showPlace();
  }

  choose(sound: Subject, origin: Origin): void {
    this.keepPresent();
    this.place = this.history.length;
    this.history.push({ sound: sound.copy(), origin });
    this.place -= this.history.splice(0, this.history.length - LONGEST_HISTORY).length;
    this.goTo(this.place);
    this.desk.inspectScratch();
  }

  private make(patch: Variant, title: string): void {
    this.choose(Subject.of(patch) as Subject, { title });
  }

  private origin(): Origin {
    const origin = this.desk.origin();
    return origin && !origin.isEdited ? origin : { title: origin?.title ?? this.desk.name() };
  }

  /** A sound that was edited by hand joins the history before it is left. */
  private keepPresent(): void {
    const { subject } = this.desk;
    if (this.history[this.place]?.sound.soundKey() === subject.soundKey()) return;
    this.history.splice(++this.place, 0, { sound: subject.copy(), origin: this.origin() });
  }

  private step(by: number): void {
    this.keepPresent();
    this.goTo(Math.min(Math.max(this.place + by, 0), this.history.length - 1));
  }

  private goTo(place: number): void {
    const { sound, origin } = this.history[place];
    this.place = place;
    this.desk.take(sound, origin);
    this.showPlace();
  }

  private showPlace(): void {
    const { place, history } = this;
    this.counter.call(
      "set_text",
      history.length > 0 ? `${place + 1} of ${history.length}` : "History",
    );
    this.back.call("set_disabled", place <= 0);
    this.forward.call("set_disabled", place >= history.length - 1);
  }
}
