import { defer, type Variant } from "../../binding";
import { GraphPage } from "../graph/graph-page";
import type { LayersDocument } from "../layers/layers-document";
import { LayersPage } from "../layers/layers-page";
import type { SongDocument } from "../song/song-document";
import { SongPage } from "../song/song-page";
import { control, row, toggle } from "../widgets/controls";
import { acceptPatches } from "../widgets/dropping";
import { Keys, type Playable } from "./keys";
import { type KeyTarget, Shortcuts } from "./shortcuts";
import type { SoundDocument } from "./sound-document";
import { SoundPage } from "./sound-page";
import { Toolbar } from "./toolbar";

export enum Page {
  Sound,
  Graph,
  Layers,
  Song,
}

const PAGE_TOOLTIPS = [
  "Presets, generators and pictures.",
  "The graph editor.",
  "Several sounds as one.",
  "Tracks and notes.",
];

/** What the pages edit. */
export interface Documents {
  readonly soundDocument: SoundDocument;
  readonly layers: LayersDocument;
  readonly song: SongDocument;
}

/** What the bottom panel holds. */
export class Studio {
  readonly toolbar: Toolbar;
  readonly keys: Keys;
  readonly shortcuts: Shortcuts;
  private readonly tabs = PAGE_TOOLTIPS.map((tooltip, page) =>
    toggle(Page[page], { text: Page[page], tooltip }, false, () => this.turnTo(page)),
  );
  private page = Page.Sound;
  private readonly soundPage: SoundPage;
  private readonly layersPage: LayersPage;
  private readonly songPage: SongPage;
  /** The pages, in the order of `Page`. */
  private readonly pages: readonly {
    readonly root: Variant;
    update(): void;
    keyTarget?(): KeyTarget;
  }[];

  constructor(
    private readonly panel: Variant,
    private readonly documents: Documents,
  ) {
    const { soundDocument } = documents;
    this.shortcuts = new Shortcuts(panel);
    const graphPage = new GraphPage(soundDocument);
    this.soundPage = new SoundPage(soundDocument, () => this.addLayer());
    this.layersPage = new LayersPage(
      documents.layers,
      (patch) => this.openLayer(patch),
      () => this.toolbar.playsAfterEdits,
    );
    this.songPage = new SongPage(documents.song);
    this.pages = [this.soundPage, graphPage, this.layersPage, this.songPage];
    this.toolbar = new Toolbar(soundDocument, (path) => this.soundPage.load(path));
    const sound: Playable = {
      press: (note) => soundDocument.preview.press(soundDocument.edited, note),
      lift: (note) => soundDocument.preview.lift(note),
      isDown: (note) => soundDocument.preview.isDown(note),
      handleMidi: (event) => soundDocument.preview.handleMidi(soundDocument.edited, event),
    };
    this.keys = new Keys(() => (this.page === Page.Song ? this.songPage.instrument : sound));
    for (const tab of this.tabs) tab.call("set_theme_type_variation", "FlatButton");
    const toolbars = [this.toolbar, this.layersPage.toolbar, this.songPage.toolbar].map(
      ({ root }) => root,
    );
    const top = row(...this.tabs, control("VSeparator", {}), ...toolbars);
    for (const child of [
      top,
      this.toolbar.titleBar,
      ...this.pages.map(({ root }) => root),
      this.keys.root,
    ])
      panel.call("add_child", child);
    this.turnTo(Page.Sound);
    for (const widget of [panel, this.soundPage.browser.tree, graphPage.canvas])
      acceptPatches(widget, (path) => {
        if (!this.showsSound()) this.turnTo(Page.Sound);
        this.soundPage.load(path);
      });
  }

  /** Whether the page works on a single sound, and not on layers or a song. */
  showsSound(): boolean {
    return this.page === Page.Sound || this.page === Page.Graph;
  }

  turnTo(page: Page): void {
    if (page !== this.page) this.silence();
    this.page = page;
    this.toolbar.isOnGraphPage = page === Page.Graph;
    for (const [index, tab] of this.tabs.entries()) {
      tab.call("set_pressed_no_signal", index === page);
      this.pages[index].root.call("set_visible", index === page);
    }
    for (const widget of [this.toolbar.root, this.toolbar.titleBar])
      widget.call("set_visible", this.showsSound());
    this.layersPage.toolbar.root.call("set_visible", page === Page.Layers);
    this.songPage.toolbar.root.call("set_visible", page === Page.Song);
  }

  /** This is called each frame while the control is visible. */
  update(): void {
    this.shortcuts.update();
    if (this.showsSound()) this.toolbar.update();
    this.keys.root.call(
      "set_visible",
      this.showsSound() || (this.page === Page.Song && this.songPage.showsKeys()),
    );
    this.pages[this.page].update();
  }

  /** Stops the song and the layers. Call it when their pages are hidden. */
  silence(): void {
    this.keys.liftAll();
    this.songPage.stop();
    this.layersPage.stop();
  }

  /** Handles key and MIDI events from anywhere in the editor. */
  handle(event: Variant): void {
    const takesKeys = this.shortcuts.takesKeys();
    const isPaste =
      takesKeys &&
      this.page === Page.Sound &&
      event.call<boolean>("is_action_pressed", "ui_paste", false, true);
    if (isPaste) this.soundPage.generators.pasteSfxr();
    const isHandled =
      isPaste ||
      (this.page !== Page.Layers && this.keys.handle(event, takesKeys)) ||
      (takesKeys && this.shortcuts.route(event, this.pages[this.page].keyTarget?.()));
    if (isHandled) this.panel.call<Variant>("get_viewport").call("set_input_as_handled");
  }

  /** Starts a layered sketch from the visible sound, unless that is already a layer. */
  private addLayer(): void {
    const { soundDocument, layers } = this.documents;
    if (!layers.has(soundDocument.edited))
      layers.startFrom(soundDocument.edited, soundDocument.origin()?.title ?? "Sound");
    this.turnTo(Page.Layers);
    defer(this.panel, () => this.layersPage.askForLayer());
  }

  private openLayer(patch: Variant): void {
    this.documents.soundDocument.goOnWith(patch);
    this.turnTo(Page.Sound);
  }
}
