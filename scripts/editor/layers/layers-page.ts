import {
  addonFolder,
  callStatic,
  fromArray,
  instantiate,
  loadResource,
  singleton,
  titleOf,
  toFloats,
  type Variant,
} from "../../binding";
import { KINDS } from "../../sound/recipes";
import { EditedSound } from "../sound/edited-sound";
import { allPatches, loadPatch, titleOfFile } from "../sound/library";
import type { Note } from "../sound/note";
import { isPlayer } from "../sound/players";
import { StreamToolbar } from "../studio/stream-toolbar";
import { showWaveform } from "../studio/waveform";
import {
  button,
  clearChildren,
  control,
  EXPAND,
  FILL_BOTH,
  label,
  MOUSE_PASS,
  now,
  on,
  pointOf,
  row,
  SCROLL_DISABLED,
  scaled,
  slider,
  TRIM_ELLIPSIS,
  toast,
  vector,
  WRAPPED,
} from "../widgets/controls";
import { acceptPatches } from "../widgets/dropping";
import { Plot } from "../widgets/plot";
import { SearchPopup } from "../widgets/search-popup";
import type { Entry } from "../widgets/search-tree";
import type { Layer, LayersDocument } from "./layers-document";

const KIND_KEY = "kind:";
const KIND_ENTRIES: Entry[] = Object.entries(KINDS.values).map(([name, tooltip], kind) => ({
  group: "Generate",
  title: titleOf(name),
  tooltip,
  key: `${KIND_KEY}${kind}`,
}));
const LONGEST_PICTURE_SECONDS = 8;
/** An edit is played once it has stood for this long, so that a dragged slider does not stutter. */
const SETTLING_SECONDS = 0.15;
const NO_LAYERS =
  "A layered sound plays several patches at once, each with a delay, a pitch and a volume.";

/** Rows of patches that play as one stream, with the waveform of the whole. */
export class LayersPage {
  readonly root: Variant;
  readonly toolbar: StreamToolbar;
  private readonly list = control("VBoxContainer", { name: "LayerRows", ...FILL_BOTH });
  private readonly waveform = new Plot("All layers", 70);
  private readonly sounds = new SearchPopup("LayerSounds", "Search sounds", true);
  private readonly player = instantiate("AudioStreamPlayer");
  private readonly add: Variant;
  private sliders: (() => void)[] = [];
  private shown = { rowsKey: "", soundKey: "", revision: 0, seconds: 1 };
  private renderSeconds = Infinity;
  private playedSeconds = 0;

  /** `openSound` shows a layer's patch on the Sound page. */
  constructor(
    private readonly document: LayersDocument,
    private readonly openSound: (patch: Variant) => void,
    private readonly playsAfterEdits: () => boolean,
  ) {
    this.add = button(
      "AddAnotherLayer",
      {
        icon: "Add",
        text: "Add Layer",
        tooltip: "Add a preset or a generated sound. A patch's file can be dropped here too.",
      },
      () => this.askForLayer(),
    );
    this.toolbar = new StreamToolbar(document, {
      transport: [
        button("PlayLayers", { icon: "Play", tooltip: "Play all layers." }, () => this.play()),
        button("StopLayers", { icon: "Stop", tooltip: "Stop." }, () => this.stop()),
      ],
      exports: [this.presetMenu()],
      isTarget: isPlayer,
      readOnlyState: "edits go to a copy",
    });
    const scroller = control(
      "ScrollContainer",
      {
        horizontal_scroll_mode: SCROLL_DISABLED,
        mouse_filter: MOUSE_PASS,
        size_flags_stretch_ratio: 1.5,
        ...FILL_BOTH,
      },
      this.list,
    );
    this.root = control(
      "VBoxContainer",
      { name: "LayersPage", ...FILL_BOTH },
      scroller,
      row(this.add),
      this.waveform.root,
      this.sounds.root,
      this.player,
    );
    for (const widget of [scroller, this.add])
      acceptPatches(widget, (path) =>
        this.withSound(path, (sound, title) => document.add(sound, title)),
      );
    this.shown.revision = document.revision;
  }

  askForLayer(): void {
    this.askForSound(this.add, (sound, title) => this.document.add(sound, title));
  }

  /** This is called each frame while the control is visible. */
  update(): void {
    const { document, shown, player } = this;
    const { layers } = document;
    this.toolbar.update();
    const rowsKey = `${document.subject.objectId()} ${layers.map(({ patch }) => `${patch.objectId()} ${patch.get("resource_name")}`)}`;
    if (rowsKey !== shown.rowsKey) this.build(layers);
    for (const follow of this.sliders) follow();
    const soundKey = layers
      .map(
        ({ patch, decibels }) =>
          `${EditedSound.of(patch)?.soundKey()} ${patch.get("start_delay")} ${decibels}`,
      )
      .join();
    if (soundKey !== shown.soundKey || rowsKey !== shown.rowsKey)
      this.renderSeconds = now() + SETTLING_SECONDS;
    Object.assign(shown, { rowsKey, soundKey });
    if (now() > this.renderSeconds) {
      const note = this.render();
      showWaveform(this.waveform, note);
      if (document.revision !== shown.revision && this.playsAfterEdits()) this.play();
      Object.assign(shown, { revision: document.revision, seconds: note.seconds });
      this.renderSeconds = Infinity;
    }
    this.waveform.setPlayhead(
      player.call("is_playing") ? (now() - this.playedSeconds) / shown.seconds : -1,
    );
  }

  stop(): void {
    this.player.call("set_stream", null);
  }

  private play(): void {
    if (this.document.layers.length === 0) return;
    this.player.call("set_stream", this.document.subject);
    this.player.call("play");
    this.playedSeconds = now();
  }

  private render(): Note {
    const { subject: stream, layers } = this.document;
    const rate = singleton("AudioServer").call<number>("get_mix_rate");
    const seconds = Math.min(stream.call<number>("get_length") || 1, LONGEST_PICTURE_SECONDS);
    const pairs = new Float32Array(2 * Math.ceil(seconds * rate));
    if (layers.length === 0) return { pairs, seconds };
    const playback = stream.call<Variant>("instantiate_playback");
    playback.call("start");
    pairs.set(toFloats(playback.call("mix_audio", 1, pairs.length / 2)));
    playback.call("stop");
    return { pairs, seconds };
  }

  private build(layers: readonly Layer[]): void {
    const { document } = this;
    clearChildren(this.list);
    this.sliders = [];
    if (layers.length === 0) this.list.call("add_child", label(NO_LAYERS, WRAPPED));
    for (const [index, { patch }] of layers.entries()) {
      const field = (
        name: string,
        properties: Record<string, number | string | boolean>,
        read: () => number,
        write: (value: number) => void,
      ): Variant => {
        const made = slider({ name, ...properties }, write);
        this.sliders.push(() => made.call("set_value_no_signal", read()));
        return made;
      };
      const title =
        patch.get<string>("resource_name") || titleOfFile(patch.call("get_path")) || "Patch";
      const choose = button(
        "Patch",
        { text: title, tooltip: "Choose another sound for this layer." },
        () => this.askForSound(choose, (sound, name) => document.replace(index, sound, name)),
      );
      for (const [name, value] of Object.entries({
        size_flags_horizontal: EXPAND,
        text_overrun_behavior: TRIM_ELLIPSIS,
        custom_minimum_size: vector(scaled(90), 0),
      }))
        choose.call("set", name, value);
      acceptPatches(choose, (path) =>
        this.withSound(path, (sound, name) => document.replace(index, sound, name)),
      );
      const volume = `stream_${index}/volume`;
      const line = row(
        choose,
        button("Open", { icon: "Edit", tooltip: "Shape this layer on the Sound page." }, () =>
          this.openSound(document.ownPatch(index)),
        ),
        field(
          "Delay",
          { suffix: "s", step: 0.001, max_value: 1, allow_greater: true },
          () => patch.get("start_delay"),
          (seconds) => document.setLayer(index, "Delay", { start_delay: Math.min(seconds, 60) }),
        ),
        field(
          "Pitch",
          { suffix: "st", step: 0.1, min_value: -24, max_value: 24 },
          () => patch.get<number>("detune") / 100,
          (semitones) => document.setSemitones(index, semitones),
        ),
        field(
          "Volume",
          { suffix: "dB", step: 0.1, min_value: -40, max_value: 12 },
          () => document.subject.get(volume),
          (decibels) =>
            document.set(`Set Volume of Layer ${index + 1}`, { [volume]: decibels }, true),
        ),
        button("Remove", { icon: "Remove", tooltip: "Remove the layer." }, () =>
          document.remove(index),
        ),
      );
      line.call("set_name", `Layer${index}`);
      this.list.call("add_child", line);
    }
  }

  private presetMenu(): Variant {
    const folder = `${addonFolder()}/presets/layered`;
    const paths = fromArray(singleton("ResourceLoader").call("list_directory", folder)).map(
      (file) => `${folder}/${file}`,
    );
    const presets = control("MenuButton", {
      name: "LayeredPresets",
      text: "Presets",
      tooltip_text: "Try a layered preset as the sketch.",
    });
    const popup = presets.call<Variant>("get_popup");
    for (const path of paths) popup.call("add_item", titleOfFile(path));
    on(popup, "index_pressed", (index: number) =>
      this.document.audition(loadResource(paths[index]) as Variant, {
        title: titleOfFile(paths[index]),
      }),
    );
    return presets;
  }

  private askForSound(
    anchor: Variant,
    onChosen: (sound: EditedSound, title: string) => void,
  ): void {
    this.sounds.list.setEntries([...KIND_ENTRIES, ...allPatches()]);
    this.sounds.open(...pointOf(anchor.call("get_screen_position")), ({ key }) =>
      this.withSound(key, onChosen),
    );
  }

  /**
   * Loads or generates the sound for `key`, which is a path or an entry's key, and passes it to
   * `use`.
   */
  private withSound(key: string, use: (sound: EditedSound, title: string) => void): void {
    const generator = KIND_ENTRIES.findIndex((entry) => entry.key === key);
    const sound =
      generator < 0
        ? loadPatch(key)
        : EditedSound.of(callStatic("SynthPatch", "generate", generator));
    if (sound) use(sound, KIND_ENTRIES[generator]?.title ?? titleOfFile(key));
    else toast(`${key} is not a SynthPatch.`, true);
  }
}
