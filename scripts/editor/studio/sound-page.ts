import { host, type Variant } from "../../binding";
import { allPatches, fileSystem, loadPatch, titleOfFile } from "../sound/library";
import { wholeNote } from "../sound/note";
import { control, FILL_BOTH, now, scaled, toast, vector } from "../widgets/controls";
import { Plot } from "../widgets/plot";
import { SearchTree } from "../widgets/search-tree";
import { HistoryBar } from "./document-controls";
import { EnvelopePicture } from "./envelope-picture";
import { FilterPicture } from "./filter-picture";
import { Generators } from "./generators";
import { GraphControls } from "./graph-controls";
import { PlainSliders } from "./plain-sliders";
import type { SoundDocument } from "./sound-document";
import { Spectrogram } from "./spectrogram";
import { showWaveform } from "./waveform";

/** The browser, the generators and the pictures. */
export class SoundPage {
  readonly root: Variant;
  readonly browser: SearchTree;
  readonly generators: Generators;
  private readonly waveform = new Plot("Waveform", 84);
  private readonly spectrogram = new Spectrogram();
  private readonly envelope: EnvelopePicture;
  private readonly filter: FilterPicture;
  private readonly controls: GraphControls;
  private readonly sliders: PlainSliders;
  private readonly historyBar: HistoryBar;
  private hasNewFiles = true;
  private shownKey = "";
  private renderedKey = "";
  private markedPath: string | undefined;
  private noteSeconds = 1;
  private nextRenderSeconds = 0;

  constructor(
    private readonly soundDocument: SoundDocument,
    addLayer: () => void,
  ) {
    this.generators = new Generators(soundDocument, addLayer);
    this.historyBar = new HistoryBar(soundDocument);
    this.sliders = new PlainSliders(soundDocument);
    this.envelope = new EnvelopePicture(soundDocument);
    this.filter = new FilterPicture(soundDocument);
    this.controls = new GraphControls(soundDocument);
    this.browser = new SearchTree({
      name: "Browser",
      placeholder: "Search presets",
      startsFolded: true,
      onSelected: ({ key }) => this.load(key),
      onActivated: ({ key }) =>
        soundDocument.origin()?.path === key
          ? soundDocument.preview.play(soundDocument.edited)
          : this.load(key),
    });
    this.browser.root.call("set_custom_minimum_size", vector(scaled(165), 0));
    this.browser.root.call("add_child", this.historyBar.root);
    const plots = [
      this.waveform,
      this.envelope.plot,
      this.spectrogram.plot,
      this.filter.plot,
      this.controls,
    ];
    const pictures = control(
      "GridContainer",
      { columns: 2, ...FILL_BOTH },
      ...plots.map(({ root }) => root),
    );
    const work = control(
      "VBoxContainer",
      FILL_BOTH,
      this.generators.root,
      this.sliders.root,
      pictures,
    );
    this.root = control(
      "HSplitContainer",
      { name: "SoundPage", ...FILL_BOTH },
      this.browser.root,
      work,
    );
    const onNewFiles = host.callable(this.root, () => {
      this.hasNewFiles = true;
    });
    fileSystem().call("connect", "filesystem_changed", onNewFiles);
  }

  load(path: string): void {
    const patch = loadPatch(path);
    if (patch) this.soundDocument.audition(patch.object, { title: titleOfFile(path), path });
    else toast(`${path} is not a SynthPatch.`, true);
  }

  /** This is called each frame while the control is visible. */
  update(): void {
    const { edited, preview } = this.soundDocument;
    const path = this.soundDocument.origin()?.path;
    if (this.hasNewFiles) this.browser.setEntries(allPatches());
    if (this.hasNewFiles || path !== this.markedPath) this.browser.mark(path);
    this.hasNewFiles = false;
    this.markedPath = path;
    this.historyBar.update();

    const key = `${edited.object.objectId()} ${edited.soundKey()}`;
    const shownKey = `${key} ${this.envelope.isDragged()}`;
    if (shownKey !== this.shownKey) {
      this.shownKey = shownKey;
      this.envelope.show(edited);
      // A graph's length is read from its render, so its sliders wait for that.
      if (!edited.hasGraph()) this.sliders.show(edited);
      const hasGraph = edited.hasGraph();
      this.filter.plot.root.call("set_visible", !hasGraph);
      this.controls.root.call("set_visible", hasGraph);
      (hasGraph ? this.controls : this.filter).show(edited);
    }
    if (key !== this.renderedKey && now() >= this.nextRenderSeconds) this.render(key);
    this.spectrogram.work();
    for (const plot of [this.waveform, this.spectrogram.plot])
      plot.setPlayhead(preview.seconds(edited) / this.noteSeconds);
  }

  /**
   * Renders the pictures. The next render is put off, so that a slow sound takes at most a third of
   * the editor's time.
   */
  private render(key: string): void {
    const start = now();
    const note = wholeNote(this.soundDocument.edited);
    showWaveform(this.waveform, note);
    this.spectrogram.show(note);
    this.sliders.show(this.soundDocument.edited);
    this.renderedKey = key;
    this.noteSeconds = note.seconds;
    this.nextRenderSeconds = start + 3 * (now() - start);
  }
}
