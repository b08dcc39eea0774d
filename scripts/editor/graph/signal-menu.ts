import { SIGNAL_TYPES } from "../../graph/signal-types";
import { SearchPopup } from "../widgets/search-popup";
import { MENU_ITEMS, type MenuItem } from "./menu-items";
import { tooltipOf } from "./node-view";

/** The nodes that can be added, to search and pick from. */
export class SignalMenu {
  private readonly popup = new SearchPopup("Signals", "Search signals", false);
  readonly root = this.popup.root;

  constructor() {
    this.root.call("set_name", "SignalMenu");
    this.popup.list.setEntries(
      MENU_ITEMS.map(([group, { title, signal, keywords }], index) => ({
        group,
        key: `${index}`,
        title,
        keywords,
        tooltip: tooltipOf(SIGNAL_TYPES[signal].help),
      })),
    );
  }

  /** Opens the menu at a point of the screen. */
  open(x: number, y: number, onChosen: (item: MenuItem) => void): void {
    this.popup.open(x, y, ({ key }) => onChosen(MENU_ITEMS[Number(key)][1]));
  }
}
