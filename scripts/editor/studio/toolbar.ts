import type { Variant } from "../../binding";
import { fileOf, hasFile, isBuilt, whyReadOnly } from "../document/ownership";
import type { Storage } from "../document/save-status";
import { exportWav, suggestPath } from "../sound/files";
import { titleOfFile } from "../sound/library";
import { selectedPlayer } from "../sound/players";
import { button, control, EXPAND, editor, row, scaled, toggle, vector } from "../widgets/controls";
import { FilePrompt } from "../widgets/file-prompt";
import { SketchSwitch, shortName, TitleLabels } from "./document-controls";
import type { SoundDocument } from "./sound-document";

const PATCH_FILES = "*.tres,*.res;Patches";
const AUTOPLAY_SETTING = ["timbrel", "plays_after_edits"];

function settings(): Variant {
  return editor().call("get_editor_settings");
}

/** Playing, the sound's name, and its files. */
export class Toolbar {
  readonly root: Variant;
  playsAfterEdits = settings().call<boolean>("get_project_metadata", ...AUTOPLAY_SETTING, true);
  isOnGraphPage = false;
  private readonly prompt = new FilePrompt();
  private readonly labels = new TitleLabels();
  private readonly sketchSwitch: SketchSwitch;
  private readonly keep = button("Keep", { text: "Keep", tooltip: "" }, () =>
    this.soundDocument.keep(),
  );
  /** The title has a row of its own, since a small screen has no room for it among the buttons. */
  readonly titleBar: Variant;
  private readonly loop = toggle(
    "Loop",
    {
      icon: "Loop",
      tooltip: "Hold or repeat the note. A patch then loops in the game as well.",
    },
    false,
    (isOn) => this.setLoop(isOn),
  );
  private readonly toPlayer = button(
    "ToPlayer",
    {
      icon: "AudioStreamPlayer",
      tooltip: "Put this sound on the player that is selected in the scene.",
    },
    () => {
      const player = selectedPlayer();
      if (player) this.soundDocument.putOn(player);
    },
  );

  constructor(
    private readonly soundDocument: SoundDocument,
    load: (path: string) => void,
  ) {
    const { preview } = soundDocument;
    this.sketchSwitch = new SketchSwitch(soundDocument);
    this.titleBar = row(this.labels.title, this.labels.status, this.keep, this.sketchSwitch.root);
    this.root = row(
      button("Play", { icon: "Play", tooltip: "Play the note." }, () =>
        preview.play(soundDocument.edited),
      ),
      button("Stop", { icon: "Stop", tooltip: "Stop." }, () => preview.stop()),
      this.loop,
      toggle(
        "Autoplay",
        { icon: "AutoPlay", tooltip: "Play after each edit." },
        this.playsAfterEdits,
        (isOn) => {
          this.playsAfterEdits = isOn;
          settings().call("set_project_metadata", ...AUTOPLAY_SETTING, isOn);
        },
      ),
      control("Control", { size_flags_horizontal: EXPAND }),
      button("Load", { icon: "Load", tooltip: "Try a patch from a file." }, () =>
        this.prompt.ask(
          { title: "Load a Patch", filter: "*.tres,*.res,*.sfs,*.sfxr;Patches" },
          load,
        ),
      ),
      button(
        "SaveAs",
        {
          icon: "Save",
          text: "Save As",
          tooltip: "Save this sound as a new patch, and go on with that.",
        },
        () => this.saveAs(),
      ),
      button(
        "ExportWav",
        { icon: "AudioStreamWAV", text: "WAV", tooltip: "Export the note as a WAV file." },
        () => this.export(),
      ),
      this.toPlayer,
      this.prompt.root,
    );
    this.root.call("set_h_size_flags", EXPAND);
    this.titleBar.call("set_custom_minimum_size", vector(0, scaled(30)));
  }

  update(): void {
    const { soundDocument } = this;
    const graph = this.isOnGraphPage ? soundDocument.graph() : null;
    const graphFile = graph && hasFile(graph) && !whyReadOnly(graph) ? graph : undefined;
    const storage = soundDocument.storage();
    this.showTitle(
      graphFile
        ? soundDocument.storageOf(graphFile)
        : soundDocument.isSketch()
          ? undefined
          : storage,
      !!graphFile,
    );
    this.sketchSwitch.update(storage?.name);
    this.keep.call("set_visible", soundDocument.canKeep());
    this.keep.call("set_text", `Keep in ${shortName(storage?.name)}`);
    this.keep.call("set_tooltip_text", `Put this sound in place of ${storage?.name}.`);
    this.loop.call("set_pressed_no_signal", soundDocument.preview.loops(soundDocument.edited));
    this.toPlayer.call("set_disabled", !selectedPlayer());
  }

  private setLoop(isOn: boolean): void {
    const { soundDocument } = this;
    if (soundDocument.edited.isPatch) soundDocument.set("Set Loop", { loop: isOn });
    else soundDocument.preview.loopsSynths = isOn;
    if (isOn) soundDocument.preview.play(soundDocument.edited);
  }

  /** Says what an edit will change, and whether that is saved. */
  private showTitle(storage: Storage | undefined, isGraphFile: boolean): void {
    const { soundDocument } = this;
    const { name, state } = storage ?? { name: "Sketch", state: "in no file" };
    const origin = isGraphFile ? undefined : soundDocument.origin();
    const sound =
      origin && origin.title !== titleOfFile(name)
        ? `: ${origin.title}${origin.isEdited ? " (edited)" : ""}`
        : "";
    const isReadOnly = !isGraphFile && whyReadOnly(soundDocument.subject);
    const built = isBuilt(fileOf(soundDocument.subject)) ? "built from TypeScript, so " : "";
    this.labels.show(name + sound, isReadOnly ? `${built}edits go to a copy` : state);
  }

  private suggestion(extension: string): string {
    const { soundDocument } = this;
    const name = soundDocument.isSketch() ? undefined : shortName(soundDocument.storage()?.name);
    return suggestPath(soundDocument.origin()?.title ?? name ?? "Sound", extension);
  }

  private saveAs(): void {
    const { soundDocument } = this;
    this.prompt.ask(
      {
        title: "Save the Sound as a Patch",
        filter: PATCH_FILES,
        suggestion: this.suggestion("tres"),
      },
      (path) => soundDocument.saveAs(path),
    );
  }

  private export(): void {
    this.prompt.ask(
      { title: "Export the Note", filter: "*.wav;WAV files", suggestion: this.suggestion("wav") },
      (path) => exportWav(this.soundDocument.edited, path),
    );
  }
}
