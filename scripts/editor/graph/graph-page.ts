import { GodotObject, instantiate, titleOf, type Variant } from "../../binding";
import type { SynthGraph } from "../../nodes/synth-graph";
import { voiceGraph } from "../../sound/voice-graph";
import { chooseTrialSound, TRIAL_PRESETS, trialSoundOf } from "../sound/trial-sound";
import type { KeyTarget } from "../studio/shortcuts";
import type { SoundDocument } from "../studio/sound-document";
import {
  button,
  control,
  FILL_BOTH,
  isLeftButton,
  label,
  now,
  on,
  scaled,
  themeColor,
  WRAPPED,
} from "../widgets/controls";
import { GraphEditor } from "./graph-editor";
import { dataOf } from "./model-data";
import { Probe } from "./probe";

const NO_GRAPH = "This sound uses the stock voice. As a graph, it can be taken apart and built on.";
/** The reason for a refused edit is shown for this long, since the edit itself changed nothing. */
const PROBLEM_SECONDS = 5;
/** The probe renders a whole note, so it waits for a pause in the edits. */
const SETTLING_SECONDS = 0.1;
const CANVAS_ACTIONS = ["ui_copy", "ui_cut", "ui_paste", "ui_graph_duplicate", "ui_graph_delete"];
const [ALIGN_CENTRE, ALIGN_BOTTOM, SHRINK_CENTRE] = [1, 2, 4];

/** The graph editor with its probe, or an offer of a new graph. */
export class GraphPage {
  readonly root: Variant;
  readonly canvas: Variant;
  private readonly editor: GraphEditor;
  private readonly probe = new Probe();
  /** The status lies over the bottom of the canvas, which would scroll if it had to make room. */
  private readonly status = label("", {
    name: "Status",
    ...WRAPPED,
    vertical_alignment: ALIGN_BOTTOM,
    anchor_right: 1,
    anchor_bottom: 1,
    offset_left: scaled(8),
    offset_right: -scaled(16),
    offset_bottom: -scaled(14),
    z_index: 1n,
  });
  private readonly reason = label("", { horizontal_alignment: ALIGN_CENTRE, ...WRAPPED });
  private readonly trialMenu = control("OptionButton", {
    name: "TrialSound",
    tooltip_text: "The sound that Input gives while you edit.",
  });
  private readonly newGraph: Variant;
  private readonly offer: Variant;
  private readonly work: Variant;
  private shown: { graph: SynthGraph | undefined; revision: number } | undefined;
  private problemEndSeconds = Infinity;
  private probedKey = "";
  private probeSeconds = Infinity;
  private hasNewSelection = false;

  constructor(private readonly soundDocument: SoundDocument) {
    this.editor = new GraphEditor({
      change: (title, data) => this.change(title, data),
      showProblem: (problem) => this.showProblem(problem),
    });
    this.canvas = this.editor.canvas.root;
    this.canvas.call("add_child", this.status);
    this.canvas.call<Variant>("get_menu_hbox").call("add_child", this.trialMenu);
    for (const preset of TRIAL_PRESETS)
      this.trialMenu.call("add_item", `Try on ${titleOf(preset)}`);
    on(this.trialMenu, "item_selected", (index: number) => {
      chooseTrialSound(TRIAL_PRESETS[index]);
      soundDocument.preview.play(soundDocument.edited);
    });
    this.newGraph = button(
      "NewGraph",
      { text: "New Graph", tooltip: "Turns this sound into a graph." },
      () => {
        const graph = instantiate("SynthGraph");
        graph.call("set_data", dataOf(voiceGraph(soundDocument.edited.sound())));
        soundDocument.set("New Graph", { graph });
      },
    );
    this.newGraph.call("set_h_size_flags", SHRINK_CENTRE);
    this.offer = control(
      "VBoxContainer",
      { alignment: ALIGN_CENTRE, ...FILL_BOTH },
      this.reason,
      this.newGraph,
    );
    this.work = control("HSplitContainer", FILL_BOTH, this.canvas, this.probe.root);
    this.root = control(
      "VBoxContainer",
      { name: "GraphPage", ...FILL_BOTH },
      this.offer,
      this.work,
    );
    on(this.canvas, "gui_input", (event: Variant) => {
      if (isLeftButton(event) && event.get("pressed")) this.showProblem("");
    });
    for (const signal of ["node_selected", "node_deselected"]) {
      on(this.canvas, signal, () => {
        this.hasNewSelection = true;
      });
    }
  }

  /** This is called each frame while the control is visible. */
  update(): void {
    const graph = this.graph();
    if (!this.shown || graph !== this.shown.graph || (graph?.revision ?? 0) !== this.shown.revision)
      this.open(graph);
    if (now() > this.problemEndSeconds) this.showProblem("");
    if (!this.work.call("is_visible")) return;
    this.editor.update();
    const { model } = this.editor;
    const { edited } = this.soundDocument;
    const trialSound = trialSoundOf(this.soundDocument.graph());
    this.trialMenu.call("set_visible", trialSound !== "");
    const key = `${edited.object.objectId()} ${this.shown?.revision} ${edited.settingsKey()} ${trialSound}`;
    if (key !== this.probedKey) this.probeSeconds = now() + SETTLING_SECONDS;
    if (this.hasNewSelection) this.probeSeconds = 0;
    this.probedKey = key;
    if (!model || !edited.hasGraph() || now() < this.probeSeconds) return;
    this.probeSeconds = Infinity;
    this.hasNewSelection = false;
    const selected = this.editor.selected();
    this.probe.show(edited, model, selected.length === 1 ? selected[0] : model.output());
  }

  keyTarget(): KeyTarget {
    return { canvas: this.canvas, actions: CANVAS_ACTIONS };
  }

  private graph(): SynthGraph | undefined {
    return GodotObject.of(this.soundDocument.graph()) as SynthGraph | undefined;
  }

  private open(graph: SynthGraph | undefined): void {
    const isOther = graph !== this.shown?.graph;
    const problem = graph ? graph.problem() : NO_GRAPH;
    this.shown = { graph, revision: graph?.revision ?? 0 };
    this.reason.call("set_text", problem ?? "");
    this.newGraph.call("set_visible", !graph);
    this.offer.call("set_visible", problem !== undefined);
    this.work.call("set_visible", problem === undefined);
    this.showProblem("");
    if (graph && problem === undefined) this.editor.open(graph.data, isOther);
  }

  /**
   * Editing a preset replaces its graph with a copy. That copy is noted as shown, so that it is not
   * laid out again.
   */
  private change(title: string, data: Variant): void {
    this.soundDocument.changeGraph(title, data);
    this.shown = { graph: this.graph(), revision: this.graph()?.revision ?? 0 };
  }

  private showProblem(problem: string): void {
    this.problemEndSeconds = problem ? now() + PROBLEM_SECONDS : Infinity;
    this.status.call("set_text", problem);
    this.status.call("add_theme_color_override", "font_color", themeColor("error_color"));
    this.status.call("add_theme_color_override", "font_outline_color", themeColor("base_color"));
    this.status.call("add_theme_constant_override", "outline_size", Math.round(scaled(10)));
  }
}
