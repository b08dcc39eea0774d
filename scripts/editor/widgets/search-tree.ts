import type { Variant } from "../../binding";
import { control, FILL_BOTH, on } from "./controls";

export interface Entry {
  readonly group: string;
  readonly title: string;
  readonly tooltip: string;
  /** Further words that a search finds the entry by. */
  readonly keywords?: string;
  /** The key identifies what the entry stands for. */
  readonly key: string;
}

interface Options {
  readonly name: string;
  readonly placeholder: string;
  /** Whether each group is closed until it is opened or searched, as suits a long list. */
  readonly startsFolded: boolean;
  /** Whether a single click activates an entry, as in a menu. */
  readonly activatesOnClick?: boolean;
  /** This is called when a click or an arrow key selects an entry. */
  readonly onSelected?: (entry: Entry) => void;
  /** This is called on a double click or Enter. */
  readonly onActivated: (entry: Entry) => void;
}

/** Entries in groups under a search field, from which the arrow keys step through them too. */
export class SearchTree {
  readonly root: Variant;
  readonly field: Variant;
  readonly tree: Variant;
  private entries: readonly Entry[] = [];
  private shown: { entry: Entry; item: Variant }[] = [];
  /** The groups that the user has opened, which stay open when the entries change. */
  private readonly unfolded = new Set<string>();
  private isQuiet = false;

  constructor(private readonly options: Options) {
    this.field = control("LineEdit", {
      name: "Search",
      placeholder_text: options.placeholder,
      clear_button_enabled: true,
      keep_editing_on_text_submit: true,
    });
    this.tree = control("Tree", {
      name: "List",
      hide_root: true,
      scroll_horizontal_enabled: false,
      allow_search: false,
      ...FILL_BOTH,
    });
    this.root = control("VBoxContainer", { name: options.name }, this.field, this.tree);
    on(this.field, "text_changed", () => this.fill());
    on(this.field, "text_submitted", () => this.activate(this.selected() ?? this.shown[0]?.entry));
    on(this.tree, options.activatesOnClick ? "item_mouse_selected" : "item_activated", () =>
      this.activate(this.selected()),
    );
    on(this.tree, "item_selected", () => this.onSelected());
    on(this.tree, "item_collapsed", (group: Variant) => this.noteFolding(group));
    for (const widget of [this.field, this.tree])
      on(widget, "gui_input", (event: Variant) => this.step(widget, event));
  }

  setEntries(entries: readonly Entry[]): void {
    this.entries = entries;
    this.fill();
  }

  clearSearch(): void {
    this.field.call("set_text", "");
    this.fill();
  }

  /** Selects an entry without calling `onSelected`. */
  mark(key: string | undefined): void {
    if (key === this.selected()?.key) return;
    this.isQuiet = true;
    const index = this.shown.findIndex(({ entry }) => entry.key === key);
    if (index < 0) this.tree.call("deselect_all");
    else this.select(index);
    this.isQuiet = false;
  }

  private selected(): Entry | undefined {
    const id = this.tree.call<Variant | null>("get_selected")?.objectId();
    return this.shown.find(({ item }) => item.objectId() === id)?.entry;
  }

  private select(index: number): void {
    const { item } = this.shown[index];
    item.call("uncollapse_tree");
    item.call("select", 0);
    this.tree.call("scroll_to_item", item);
  }

  private onSelected(): void {
    const entry = this.selected();
    const item = this.tree.call<Variant | null>("get_selected");
    if (entry) {
      if (!this.isQuiet) this.options.onSelected?.(entry);
    } else if (item) {
      item.call("call_deferred", "set_collapsed", !item.call("is_collapsed"));
      item.call("call_deferred", "deselect", 0);
    }
  }

  private noteFolding(group: Variant): void {
    if (this.field.get("text") !== "") return;
    const title = group.call<string>("get_text", 0);
    if (group.call("is_collapsed")) this.unfolded.delete(title);
    else this.unfolded.add(title);
  }

  private activate(entry: Entry | undefined): void {
    if (entry) this.options.onActivated(entry);
  }

  /** Moves the selection with the arrow keys, skipping the groups' headings. */
  private step(widget: Variant, event: Variant): void {
    const by =
      Number(event.call("is_action_pressed", "ui_down", true)) -
      Number(event.call("is_action_pressed", "ui_up", true));
    if (by === 0 || this.shown.length === 0) return;
    widget.call("accept_event");
    const selected = this.selected();
    const index = this.shown.findIndex(({ entry }) => entry === selected) + by;
    this.select(Math.min(Math.max(index, 0), this.shown.length - 1));
  }

  private fill(): void {
    const { tree } = this;
    const words = this.field
      .get<string>("text")
      .toLowerCase()
      .split(/[\s_]+/)
      .filter(Boolean);
    const hasAll = (text: string): boolean =>
      words.every((word) => text.toLowerCase().includes(word));
    // These texts are searched in order, and the first that matches any entry decides the results.
    const texts: ((entry: Entry) => string)[] = [
      ({ title, group }) => `${title} ${group}`,
      ({ title, keywords = "" }) => `${title} ${keywords}`,
      ({ tooltip }) => tooltip,
    ];
    const found =
      texts
        .map((textOf) => this.entries.filter((entry) => hasAll(textOf(entry))))
        .find((entries) => entries.length > 0) ?? [];
    const selected = this.selected();
    tree.call("clear");
    const root = tree.call<Variant>("create_item");
    const groups = new Map<string, Variant>();
    const add = (parent: Variant, text: string): Variant => {
      const item = tree.call<Variant>("create_item", parent);
      item.call("set_text", 0, text);
      return item;
    };
    this.shown = found.map((entry) => {
      const group = groups.get(entry.group) ?? add(root, entry.group);
      groups.set(entry.group, group);
      const item = add(group, entry.title);
      item.call("set_tooltip_text", 0, entry.tooltip);
      return { entry, item };
    });
    const folds = this.options.startsFolded && words.length === 0;
    for (const [title, group] of groups)
      group.call("set_collapsed", folds && !this.unfolded.has(title));
    this.mark(selected?.key);
  }
}
