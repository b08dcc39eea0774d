import { host, isInstanceOf, singleton, type Variant } from "../binding";
import { BuiltFiles } from "./document/built-files";
import type { Document } from "./document/document";
import { fileOf, isSame } from "./document/ownership";
import { InspectorPlugin } from "./inspector/inspector-plugin";
import type { PanelActions } from "./inspector/inspector-toolbar";
import { LayersDocument } from "./layers/layers-document";
import { SongDocument } from "./song/song-document";
import { streamProperty } from "./sound/players";
import { Preview } from "./sound/preview";
import { Autoplay } from "./studio/autoplay";
import { Panel } from "./studio/panel";
import { SoundDocument } from "./studio/sound-document";
import { Page, Studio } from "./studio/studio";
import { inspected, isShown, scaled, vector } from "./widgets/controls";

/** The panel starts at this height, or at half of the screen's if that is less. */
const PANEL_HEIGHT = 420;

/** Connects the editor's selection to the bottom panel and to the inspector's toolbar. */
export class EditorController implements PanelActions {
  readonly preview: Preview;
  private readonly soundDocument: SoundDocument;
  private readonly song = new SongDocument();
  private readonly layers = new LayersDocument();
  private readonly documents: readonly Document[];
  private readonly builtFiles = new BuiltFiles();
  private wasShown = false;
  private readonly autoplay: Autoplay;
  private readonly panel = host.create("TimbrelPanel");
  private readonly inspector = host.create("TimbrelInspectorPlugin");
  /** The editor may name several objects in one frame, and the last one counts. */
  private selection: { object: unknown } | undefined;

  private watchedPlayer = { id: 0n, streamId: 0n };
  /** The resources that are unfolded in the inspector, with the outermost first. */
  private unfolded: readonly Variant[] = [];

  constructor(private readonly plugin: Variant) {
    this.preview = new Preview(plugin);
    this.soundDocument = new SoundDocument(this.preview);
    this.documents = [this.soundDocument, this.layers, this.song];
    for (const document of this.documents) document.reveal = () => this.reveal(document);
    this.autoplay = new Autoplay(this.soundDocument, this.panel);
    (InspectorPlugin.of(this.inspector) as InspectorPlugin).panelActions = this;
    const screenHeight = singleton("DisplayServer")
      .call<Variant>("screen_get_size")
      .get<number>("y");
    this.panel.call("set_name", "TimbrelPanel");
    this.panel.call(
      "set_custom_minimum_size",
      vector(0, Math.min(scaled(PANEL_HEIGHT), screenHeight / 2)),
    );
    plugin.call("add_inspector_plugin", this.inspector);
    plugin.call("add_control_to_bottom_panel", this.panel, "Synth");
  }

  close(): void {
    this.applyChanges();
    this.plugin.call("remove_inspector_plugin", this.inspector);
    this.plugin.call("remove_control_from_bottom_panel", this.panel);
    this.panel.callOnLeaving("free");
  }

  /**
   * Whether the panel has a page for an object. An AudioStreamSynchronized only counts once it has
   * a stream.
   */
  handles(object: unknown): boolean {
    const hasLayers = this.layers.subjectOf(object)?.get("stream_count");
    return (
      !!this.soundDocument.subjectOf(object) ||
      isInstanceOf(object, "SynthSequencer") ||
      !!this.song.subjectOf(object) ||
      !!hasLayers
    );
  }

  /** The editor calls this before the project is saved or run. */
  applyChanges(): void {
    this.builtFiles.markUnedited();
    this.song.writeImportOptions();
    for (const { history } of this.documents) history.save();
  }

  select(object: unknown): void {
    this.selection = { object };
  }

  openSound(object: Variant): void {
    this.open(object).turnTo(Page.Sound);
  }

  openGraph(object: Variant): void {
    this.open(object).turnTo(Page.Graph);
  }

  editCopy(preset: Variant): void {
    this.open(preset);
    this.soundDocument.editable();
  }

  /** This is called each frame. */
  update(): void {
    const { soundDocument } = this;
    const inspector = InspectorPlugin.of(this.inspector) as InspectorPlugin;
    for (const document of this.documents) document.update();
    inspector.update();
    this.watchPlayer();
    this.watchUnfolded(inspector.shownObjects());
    const { selection } = this;
    if (selection) this.follow(selection.object);
    this.selection = undefined;
    const shown = inspector.toolbars.map(({ edited }) => edited);
    const isOnShow = isShown(this.panel);
    if (isOnShow) this.studio().update();
    else if (this.wasShown) this.studio().silence();
    this.wasShown = isOnShow;
    if (isOnShow && this.studio().showsSound()) shown.push(soundDocument.edited);
    this.autoplay.update(
      shown.some((edited) => edited.is(soundDocument.edited)) &&
        this.studio().toolbar.playsAfterEdits,
    );
    this.preview.update(shown);
    this.followBuilds(shown.some((edited) => edited.is(soundDocument.edited)));
  }

  /** A sound that has been built again plays, as after an edit. */
  private followBuilds(isSoundShown: boolean): void {
    const { builtFiles, soundDocument, preview } = this;
    const rebuilt = builtFiles.update(() => this.documents.map(({ subject }) => fileOf(subject)));
    if (!isSoundShown || rebuilt.length === 0 || !rebuilt.includes(fileOf(soundDocument.subject)))
      return;
    if (this.studio().toolbar.playsAfterEdits && !preview.isGoingOn())
      preview.play(soundDocument.edited);
  }

  /** Godot tells a plugin of a new selection, but not of a new stream on the selected player. */
  private watchPlayer(): void {
    const [object, last] = [inspected(), this.watchedPlayer];
    const property = streamProperty(object);
    const id = property ? (object as Variant).objectId() : 0n;
    const streamId = (property && object?.get<Variant | null>(property)?.objectId()) || 0n;
    this.watchedPlayer = { id, streamId };
    if (id !== 0n && id === last.id && streamId !== last.streamId) this.selection ??= { object };
  }

  /** A resource that is unfolded opens in the panel, and folding it leads back to what holds it. */
  private watchUnfolded(shown: readonly Variant[]): void {
    const [outermost, last] = [inspected(), this.unfolded];
    this.unfolded = shown.filter((each) => !isSame(each, outermost) && this.handles(each));
    const added = this.unfolded.find((each) => !last.some((old) => isSame(old, each)));
    if (this.handles(this.selection?.object)) return;
    if (added) this.select(added);
    else if (this.unfolded.length < last.length) this.select(this.unfolded.at(-1) ?? outermost);
  }

  private follow(object: unknown): void {
    if (isInstanceOf(this.soundDocument.subjectOf(object), "SynthGraph"))
      this.openGraph(object as Variant);
    else if (this.soundDocument.subjectOf(object)) this.openOnItsPage(object as Variant);
    else if (this.handles(object)) this.openStream(object as Variant);
    else this.soundDocument.open(inspected());
  }

  private openOnItsPage(sound: Variant): void {
    this.open(sound);
    this.reveal(this.soundDocument);
  }

  openStream(source: Variant): void {
    const document = this.layers.subjectOf(source) ? this.layers : this.song;
    this.open(source);
    document.open(source);
    this.reveal(document);
  }

  private reveal(document: Document): void {
    const studio = this.showPanel();
    if (document !== this.soundDocument)
      studio.turnTo(document === this.song ? Page.Song : Page.Layers);
    else if (!studio.showsSound()) studio.turnTo(Page.Sound);
  }

  private open(object: Variant): Studio {
    const studio = this.showPanel();
    this.soundDocument.open(object);
    return studio;
  }

  private showPanel(): Studio {
    this.plugin.call("make_bottom_panel_item_visible", this.panel);
    return this.studio();
  }

  private studio(): Studio {
    const panel = Panel.of(this.panel) as Panel;
    if (!panel.studio) {
      // The stored sketches may use imported samples, which are not there yet when the editor starts.
      for (const { history } of this.documents) history.restore();
      panel.studio = new Studio(this.panel, {
        soundDocument: this.soundDocument,
        layers: this.layers,
        song: this.song,
      });
    }
    return panel.studio;
  }
}
