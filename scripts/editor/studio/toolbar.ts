import { fromArray, isInstanceOf, type Variant } from "../../binding";
import { DURATIONS } from "../../parameters/limits";
import { exportWav, savePatch, suggestPath } from "../sound/files";
import { loadPatch, titleOfFile } from "../sound/library";
import { commit } from "../sound/undo";
import {
  button,
  control,
  EXPAND,
  editor,
  label,
  on,
  row,
  scaled,
  toggle,
  vector,
} from "../widgets/controls";
import { FilePrompt } from "../widgets/file-prompt";
import type { Desk } from "./desk";

const PATCH_FILES = "*.tres,*.res;Patches";
const PLAYER_CLASSES = ["AudioStreamPlayer", "AudioStreamPlayer2D", "AudioStreamPlayer3D"];
const AUTOPLAY_SETTING = ["timbrel", "plays_after_edits"];
const TRIM_ELLIPSIS = 3;

function settings(): Variant {
  return editor().call("get_editor_settings");
}

function selectedPlayer(): Variant | undefined {
  const nodes = fromArray(editor().call<Variant>("get_selection").call("get_selected_nodes"));
  return nodes.find((node) => PLAYER_CLASSES.some((name) => isInstanceOf(node, name))) as
    | Variant
    | undefined;
}

/** Playing, the sound's name, and its files. */
export class Toolbar {
  readonly root: Variant;
  playsAfterEdits = settings().call<boolean>("get_project_metadata", ...AUTOPLAY_SETTING, true);
  private readonly prompt = new FilePrompt();
  private readonly title = label("", {
    name: "Title",
    text_overrun_behavior: TRIM_ELLIPSIS,
    size_flags_horizontal: EXPAND,
  });
  private readonly held = control("EditorSpinSlider", {
    name: "Held",
    label: "Held",
    suffix: "s",
    step: 0.001,
    max_value: 5,
    allow_greater: true,
    tooltip_text: "How long the note is held before its release, here and in a saved patch or WAV.",
    custom_minimum_size: vector(scaled(110), 0),
  });
  private readonly toPlayer = button(
    "ToPlayer",
    {
      icon: "AudioStreamPlayer",
      tooltip: "Put this sound on the player that is selected in the scene.",
    },
    () => this.putOnPlayer(),
  );

  constructor(
    private readonly desk: Desk,
    tabs: Variant,
    load: (path: string) => void,
  ) {
    const { preview } = desk;
    const loop = toggle("Loop", { icon: "Loop", tooltip: "Repeat the note." }, false, (isOn) => {
      preview.isLooping = isOn;
      if (isOn) preview.play(desk.subject);
    });
    this.root = row(
      tabs,
      button("Play", { icon: "Play", tooltip: "Play the note." }, () => preview.play(desk.subject)),
      button("Stop", { icon: "Stop", tooltip: "Stop." }, () => preview.stop()),
      loop,
      toggle(
        "Autoplay",
        { icon: "AutoPlay", tooltip: "Play after each edit." },
        this.playsAfterEdits,
        (isOn) => {
          this.playsAfterEdits = isOn;
          settings().call("set_project_metadata", ...AUTOPLAY_SETTING, isOn);
        },
      ),
      this.held,
      this.title,
      button("Load", { icon: "Load", tooltip: "Load a patch." }, () =>
        this.prompt.ask({ title: "Load a Patch", filter: PATCH_FILES }, load),
      ),
      button(
        "SaveAs",
        { icon: "Save", text: "Save As", tooltip: "Save a copy of this sound as a patch." },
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
    on(this.held, "value_changed", (seconds: number) =>
      desk.change(
        "Set Duration",
        { [desk.subject.durationName]: Math.min(seconds, DURATIONS.max) },
        true,
      ),
    );
  }

  update(): void {
    const { desk } = this;
    const [name, origin] = [desk.name(), desk.origin()];
    const sound =
      origin && origin.title !== titleOfFile(name)
        ? `: ${origin.title}${origin.isEdited ? " (edited)" : ""}`
        : "";
    this.title.call(
      "set_text",
      `${name}${sound}${desk.subject.isShipped() ? " (edits go to a copy)" : ""}`,
    );
    this.held.call("set_value_no_signal", desk.subject.noteSeconds());
    this.toPlayer.call("set_disabled", !selectedPlayer());
  }

  private suggestion(extension: string): string {
    return suggestPath(this.desk.origin()?.title ?? this.desk.name(), extension);
  }

  private saveAs(): void {
    const { desk } = this;
    this.prompt.ask(
      {
        title: "Save the Sound as a Patch",
        filter: PATCH_FILES,
        suggestion: this.suggestion("tres"),
      },
      (path) => {
        if (savePatch(desk.subject, path)) desk.setOrigin({ title: titleOfFile(path), path });
      },
    );
  }

  private export(): void {
    this.prompt.ask(
      { title: "Export the Note", filter: "*.wav;WAV files", suggestion: this.suggestion("wav") },
      (path) => exportWav(this.desk.subject, path),
    );
  }

  /** The sound's file if it is just as there, and else a copy. */
  private putOnPlayer(): void {
    const [player, origin] = [selectedPlayer(), this.desk.origin()];
    const file = origin?.path && !origin.isEdited ? loadPatch(origin.path) : undefined;
    if (player)
      commit({
        title: "Set Stream",
        object: player,
        values: { stream: (file ?? this.desk.subject.copy()).object },
      });
  }
}
