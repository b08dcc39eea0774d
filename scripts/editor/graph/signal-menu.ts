import { host, type Variant, VariantType } from "../../binding";
import { SIGNAL_TYPES } from "../../graph/signal-types";
import { control, rectangle, scaled } from "../widgets/controls";
import { SearchTree } from "../widgets/search-tree";
import { MENU_ITEMS, type MenuItem } from "./menu-items";
import { tooltipOf } from "./node-view";

/** The nodes that can be added, to search and pick from. */
export class SignalMenu {
  readonly root: Variant;
  private readonly list: SearchTree;
  private onChosen: (item: MenuItem) => void = () => {};

  constructor() {
    this.list = new SearchTree({
      name: "Signals",
      placeholder: "Search signals",
      startsFolded: false,
      activatesOnClick: true,
      onActivated: ({ key }) => {
        this.root.call("hide");
        this.onChosen(MENU_ITEMS[Number(key)][1]);
      },
    });
    this.list.setEntries(
      MENU_ITEMS.map(([group, { title, signal, keywords }], index) => ({
        group,
        key: `${index}`,
        title,
        keywords,
        tooltip: tooltipOf(SIGNAL_TYPES[signal].help),
      })),
    );
    this.root = control("PopupPanel", { name: "SignalMenu" }, this.list.root);
  }

  /** At a point of the screen. */
  open(x: number, y: number, onChosen: (item: MenuItem) => void): void {
    this.onChosen = onChosen;
    this.list.mark(undefined);
    this.list.clearSearch();
    this.root.call(
      "popup",
      host.construct(VariantType.Rect2i, rectangle(x, y, scaled(220), scaled(340))),
    );
    this.list.field.call("grab_focus");
  }
}
