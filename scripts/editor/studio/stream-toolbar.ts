import type { Variant } from "../../binding";
import type { Document } from "../document/document";
import { isImported, whyReadOnly } from "../document/ownership";
import { suggestPath } from "../sound/files";
import { selectedPlayer } from "../sound/players";
import { button, EXPAND, row } from "../widgets/controls";
import { FilePrompt } from "../widgets/file-prompt";
import { HistoryBar, SketchSwitch, TitleLabels } from "./document-controls";

interface Options {
  /** These controls are placed before and after the stream's name. */
  readonly transport: readonly Variant[];
  readonly exports: readonly Variant[];
  /** Whether a selected node can take the stream. */
  readonly isTarget: (node: unknown) => boolean;
  /** What the status says of a stream whose edits would never be saved. */
  readonly readOnlyState: string;
}

/** The name of a song or a layered sound, whether it is saved, and its files. */
export class StreamToolbar {
  readonly root: Variant;
  private readonly prompt = new FilePrompt();
  private readonly historyBar: HistoryBar;
  private readonly sketchSwitch: SketchSwitch;
  private readonly labels: TitleLabels;
  private readonly toPlayer: Variant;

  constructor(
    private readonly document: Document,
    private readonly options: Options,
  ) {
    const { title } = document.kind;
    this.labels = new TitleLabels(title);
    this.toPlayer = button(
      `${title}ToPlayer`,
      { icon: "AudioStreamPlayer", tooltip: "Put it on the player that is selected in the scene." },
      () => {
        const node = selectedPlayer(options.isTarget);
        if (node) document.putOn(node);
      },
    );
    this.historyBar = new HistoryBar(document, title);
    this.sketchSwitch = new SketchSwitch(document, title);
    this.prompt.root.call("set_name", `${title}Prompt`);
    this.root = row(
      ...options.transport,
      this.labels.title,
      this.labels.status,
      this.historyBar.root,
      this.sketchSwitch.root,
      button(
        `New${title}`,
        { icon: "New", tooltip: "Start a new sketch. The last one stays in the history." },
        () => document.audition(document.kind.makeNew(), { title: `New ${title}` }),
      ),
      button(
        `Save${title}As`,
        { icon: "Save", tooltip: "Save it as a new file, and go on with that." },
        () => this.askToSave(),
      ),
      ...options.exports,
      this.toPlayer,
      this.prompt.root,
    );
    this.root.call("set_h_size_flags", EXPAND);
  }

  askToSave(): void {
    this.askForFile(
      `Save the ${this.document.kind.title}`,
      "tres",
      "*.tres,*.res;Resources",
      (path) => this.document.saveAs(path),
    );
  }

  askForFile(
    title: string,
    extension: string,
    filter: string,
    onChosen: (path: string) => void,
  ): void {
    const { document } = this;
    const stem = /([^/]*)\.\w+$/.exec(document.subject.call<string>("get_path"))?.[1];
    this.prompt.ask(
      { title, filter, suggestion: suggestPath(stem ?? document.kind.title, extension) },
      onChosen,
    );
  }

  /** This is called each frame while the control is visible. */
  update(): void {
    const { document } = this;
    const { subject } = document;
    const storage = document.storage();
    const { name, state } = (!document.isSketch() && storage) || {
      name: "Sketch",
      state: "in no file",
    };
    const fixedState = isImported(subject)
      ? "imported"
      : whyReadOnly(subject) && this.options.readOnlyState;
    this.labels.show(name, fixedState ?? state);
    this.historyBar.root.call("set_visible", document.isSketch() && document.history.length > 0);
    this.historyBar.update();
    this.sketchSwitch.update(storage?.name);
    this.toPlayer.call("set_disabled", !selectedPlayer(this.options.isTarget));
  }
}
