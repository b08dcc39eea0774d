import { isInstanceOf, isShipped, type Variant } from "../../binding";
import { DURATIONS } from "../../parameters/limits";
import { EditedSound } from "../sound/edited-sound";
import { exportWav, savePatchAs, suggestPath } from "../sound/files";
import { loadPatch, titleOfFile } from "../sound/library";
import { selectedPlayer } from "../sound/players";
import { commit } from "../sound/undo";
import {
  button,
  control,
  EXPAND,
  editor,
  label,
  MOUSE_PASS,
  on,
  row,
  scaled,
  TRIM_ELLIPSIS,
  themeColor,
  toggle,
  vector,
} from "../widgets/controls";
import { FilePrompt } from "../widgets/file-prompt";
import { SaveStatus } from "./save-status";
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
  private readonly saveStatus = new SaveStatus();
  private readonly prompt = new FilePrompt();
  private readonly title = label("", {
    name: "Title",
    text_overrun_behavior: TRIM_ELLIPSIS,
    size_flags_horizontal: EXPAND,
    mouse_filter: MOUSE_PASS,
  });
  private readonly status = label("", { name: "SaveStatus" });
  private readonly sketchToggle = toggle(
    "Sketch",
    { tooltip: "Turn between the sketch and the sound that is open. Neither is changed." },
    false,
    (isOn) => this.soundDocument.showSketch(isOn),
  );
  private readonly keep = button("Keep", { text: "Keep", tooltip: "" }, () =>
    this.soundDocument.keep(),
  );
  /** The title has a row of its own, since a small screen has no room for it among the buttons. */
  readonly titleBar = row(this.title, this.status, this.keep, this.sketchToggle);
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
    private readonly soundDocument: SoundDocument,
    load: (path: string) => void,
  ) {
    const { preview } = soundDocument;
    const loop = toggle("Loop", { icon: "Loop", tooltip: "Repeat the note." }, false, (isOn) => {
      preview.isLooping = isOn;
      if (isOn) preview.play(soundDocument.edited);
    });
    this.root = row(
      button("Play", { icon: "Play", tooltip: "Play the note." }, () =>
        preview.play(soundDocument.edited),
      ),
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
    on(this.held, "value_changed", (seconds: number) =>
      soundDocument.change(
        "Set Duration",
        { [soundDocument.edited.durationName]: Math.min(seconds, DURATIONS.max) },
        true,
      ),
    );
  }

  update(): void {
    const { soundDocument } = this;
    const opened = soundDocument.openedObject();
    const openedName = opened && this.saveStatus.of(...opened).name;
    this.showTitle();
    this.sketchToggle.call("set_visible", opened !== undefined);
    this.sketchToggle.call("set_pressed_no_signal", soundDocument.isSketch());
    const shortName = openedName?.replace(/ in .*/, "");
    this.sketchToggle.call(
      "set_text",
      soundDocument.isSketch() ? `Back to ${shortName}` : "Show Sketch",
    );
    this.keep.call("set_visible", soundDocument.canKeep());
    this.keep.call("set_text", `Keep in ${shortName}`);
    this.keep.call("set_tooltip_text", `Put this sound in place of ${openedName}.`);
    this.held.call("set_value_no_signal", soundDocument.edited.noteSeconds());
    this.toPlayer.call("set_disabled", !selectedPlayer());
  }

  /** Says what an edit will change, and whether that is saved. */
  private showTitle(): void {
    const { soundDocument } = this;
    const graph = soundDocument.graph();
    const editsGraphFile =
      this.isOnGraphPage && graph && !graph.call("is_built_in") && !isShipped(graph);
    const target = editsGraphFile
      ? ([graph, ""] as const)
      : !soundDocument.isSketch() && soundDocument.openedObject();
    const { name, isSaved } = target
      ? this.saveStatus.of(target[0], target[1])
      : { name: "Sketch", isSaved: false };
    const origin = editsGraphFile ? undefined : soundDocument.origin();
    const sound =
      origin && origin.title !== titleOfFile(name)
        ? `: ${origin.title}${origin.isEdited ? " (edited)" : ""}`
        : "";
    const isPreset = target && isInstanceOf(target[0], "Resource") && isShipped(target[0]);
    const state = isSaved ? "saved" : target ? "not saved" : "in no file";
    this.title.call("set_text", `${name}${sound}`);
    this.title.call("set_tooltip_text", `${name}${sound}`);
    this.status.call("set_text", isPreset ? "edits go to a copy" : state);
    this.status.call("set_self_modulate", themeColor(isSaved ? "font_color" : "warning_color"));
  }

  private suggestion(extension: string): string {
    const { soundDocument } = this;
    const name = soundDocument.isSketch() ? undefined : soundDocument.openedObject()?.[1];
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
      (path) => {
        const saved = savePatchAs(soundDocument.edited, path);
        if (saved) soundDocument.goOnWith(saved.object);
      },
    );
  }

  private export(): void {
    this.prompt.ask(
      { title: "Export the Note", filter: "*.wav;WAV files", suggestion: this.suggestion("wav") },
      (path) => exportWav(this.soundDocument.edited, path),
    );
  }

  /**
   * Gives the selected player the sound's file if it has one, and otherwise a copy. The panel then
   * edits what the player has.
   */
  private putOnPlayer(): void {
    const { soundDocument } = this;
    const [player, origin] = [selectedPlayer(), soundDocument.origin()];
    if (!player) return;
    const isSketchOfFile = soundDocument.isSketch() && origin?.path && !origin.isEdited;
    const file = isSketchOfFile ? loadPatch(origin.path as string) : soundDocument.edited;
    const isOnPlayer = soundDocument.edited.is(EditedSound.of(player.get("stream")));
    const isShared = file?.hasFile() && file.stateKey() === soundDocument.edited.stateKey();
    const patch = isShared ? (file as EditedSound) : soundDocument.edited.copy();
    if (!isOnPlayer)
      commit({ title: "Set Stream", object: player, values: { stream: patch.object } });
    soundDocument.goOnWith(player);
    if (origin && !patch.hasFile()) soundDocument.setOrigin(origin);
  }
}
