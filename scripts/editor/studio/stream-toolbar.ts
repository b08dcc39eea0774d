import type { Variant } from "../../binding";
import { suggestPath } from "../sound/files";
import { selectedPlayer } from "../sound/players";
import {
  button,
  EXPAND,
  label,
  MOUSE_PASS,
  row,
  TRIM_ELLIPSIS,
  themeColor,
} from "../widgets/controls";
import { FilePrompt } from "../widgets/file-prompt";
import { SaveStatus } from "./save-status";
import type { StreamDocument } from "./stream-document";

interface Options {
  /** These controls are placed before and after the stream's name. */
  readonly transport: readonly Variant[];
  readonly exports: readonly Variant[];
  /** Whether a selected node can take the stream. */
  readonly isTarget: (node: unknown) => boolean;
}

/** The name of a song or a layered sound, whether it is saved, and its files. */
export class StreamToolbar {
  readonly root: Variant;
  private readonly prompt = new FilePrompt();
  private readonly saveStatus = new SaveStatus();
  private readonly title: Variant;
  private readonly toPlayer: Variant;

  constructor(
    private readonly document: StreamDocument,
    private readonly options: Options,
  ) {
    const { title } = document.kind;
    this.title = label("", {
      name: `${title}Title`,
      text_overrun_behavior: TRIM_ELLIPSIS,
      size_flags_horizontal: EXPAND,
      mouse_filter: MOUSE_PASS,
    });
    this.toPlayer = button(
      `${title}ToPlayer`,
      { icon: "AudioStreamPlayer", tooltip: "Put it on the player that is selected in the scene." },
      () => {
        const node = selectedPlayer(options.isTarget);
        if (node) document.putOn(node);
      },
    );
    this.prompt.root.call("set_name", `${title}Prompt`);
    this.root = row(
      ...options.transport,
      this.title,
      button(
        `New${title}`,
        { icon: "New", tooltip: "Start a new sketch. Undo brings the last one back." },
        () => document.replaceSketch(document.kind.makeNew()),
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
    const stem = /([^/]*)\.\w+$/.exec(document.stream.call<string>("get_path"))?.[1];
    this.prompt.ask(
      { title, filter, suggestion: suggestPath(stem ?? document.kind.title, extension) },
      onChosen,
    );
  }

  /** This is called each frame while the control is visible. */
  update(): void {
    const { document } = this;
    const { name, isSaved } = document.isSketch()
      ? { name: "Sketch", isSaved: false }
      : this.saveStatus.ofStream(document.stream, document.name());
    const state = document.isSketch()
      ? "in no file"
      : document.isImported()
        ? "imported"
        : isSaved
          ? "saved"
          : "not saved";
    this.title.call("set_text", `${name}: ${state}`);
    this.title.call("set_tooltip_text", `${name}: ${state}`);
    this.title.call(
      "set_self_modulate",
      themeColor(isSaved || document.isImported() ? "font_color" : "warning_color"),
    );
    this.toPlayer.call("set_disabled", !selectedPlayer(this.options.isTarget));
  }
}
