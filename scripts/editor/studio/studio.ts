import {
  fromArray,
  host,
  isInstanceOf,
  isVariant,
  type Value,
  type Variant,
  VariantType,
} from "../../binding";
import { GraphPage } from "../graph/graph-page";
import { fileSystem } from "../sound/library";
import { control, row, toggle } from "../widgets/controls";
import type { Desk } from "./desk";
import { Keys } from "./keys";
import { SoundPage } from "./sound-page";
import { Toolbar } from "./toolbar";

export enum Page {
  Sound,
  Graph,
}

/** The first of the files that are being dragged, if it is a patch. */
function draggedPatch(data: Value): string | undefined {
  const files = isVariant(data, VariantType.Dictionary) ? data.get("files") : undefined;
  const [path] = isVariant(files) ? fromArray(files) : [];
  return typeof path === "string" && fileSystem().call("get_file_type", path) === "SynthPatch"
    ? path
    : undefined;
}

/** What the bottom panel holds. */
export class Studio {
  readonly toolbar: Toolbar;
  readonly keys: Keys;
  private readonly tabs = [
    toggle("Sound", { text: "Sound", tooltip: "Presets, generators and pictures." }, true, () =>
      this.turnTo(Page.Sound),
    ),
    toggle("Graph", { text: "Graph", tooltip: "The graph editor." }, false, () =>
      this.turnTo(Page.Graph),
    ),
  ];
  private page = Page.Sound;
  private readonly soundPage: SoundPage;
  private readonly graphPage: GraphPage;

  constructor(
    private readonly panel: Variant,
    desk: Desk,
  ) {
    this.soundPage = new SoundPage(desk);
    this.graphPage = new GraphPage(desk);
    this.toolbar = new Toolbar(desk, row(...this.tabs, control("VSeparator", {})), (path) =>
      this.soundPage.load(path),
    );
    this.keys = new Keys(desk);
    for (const tab of this.tabs) tab.call("set_theme_type_variation", "FlatButton");
    panel.call("add_child", this.toolbar.titleBar);
    for (const { root } of [this.toolbar, this.soundPage, this.graphPage, this.keys])
      panel.call("add_child", root);
    this.turnTo(Page.Sound);
    for (const widget of [panel, this.soundPage.browser.tree, this.graphPage.canvas])
      this.acceptPatches(widget);
  }

  turnTo(page: Page): void {
    this.page = page;
    this.toolbar.isOnGraphPage = page === Page.Graph;
    for (const [index, tab] of this.tabs.entries())
      tab.call("set_pressed_no_signal", index === page);
    this.soundPage.root.call("set_visible", page === Page.Sound);
    this.graphPage.root.call("set_visible", page === Page.Graph);
  }

  /** Called each frame while it is on show. */
  update(): void {
    this.toolbar.update();
    (this.page === Page.Sound ? this.soundPage : this.graphPage).update();
  }

  /** Keys and MIDI, from anywhere in the editor. */
  handle(event: Variant): void {
    const viewport = this.panel.call<Variant>("get_viewport");
    const focused = viewport.call<Variant | null>("gui_get_focus_owner");
    const isTyping = isInstanceOf(focused, "LineEdit") || isInstanceOf(focused, "EditorSpinSlider");
    const takesKeys =
      focused !== null && !isTyping && this.panel.call<boolean>("is_ancestor_of", focused);
    const isPaste =
      takesKeys &&
      this.page === Page.Sound &&
      event.call<boolean>("is_action_pressed", "ui_paste", false, true);
    if (isPaste) this.soundPage.generators.pasteSfxr();
    if (isPaste || this.keys.handle(event, takesKeys)) viewport.call("set_input_as_handled");
  }

  private acceptPatches(widget: Variant): void {
    const canDrop = host.callable(
      widget,
      (_at: Variant, data: Value) => draggedPatch(data) !== undefined,
    );
    const drop = host.callable(widget, (_at: Variant, data: Value) =>
      this.soundPage.load(draggedPatch(data) as string),
    );
    widget.call("set_drag_forwarding", host.construct(VariantType.Callable), canDrop, drop);
  }
}
