import { host, titleOf, type Variant, VariantType } from "../../binding";
import { SIGNAL_GROUPS, type SignalName } from "../../graph/signal-types";
import { control, rectangle, scaled } from "../widgets/controls";
import { SearchTree } from "../widgets/search-tree";
import { tooltipOf } from "./node-view";

/** Every signal of the table, to search and pick from. */
export class SignalMenu {
  readonly root: Variant;
  private readonly list: SearchTree;
  private onChosen: (name: SignalName) => void = () => {};

  constructor() {
    this.list = new SearchTree({
      name: "Signals",
      placeholder: "Search signals",
      startsFolded: false,
      activatesOnClick: true,
      onActivated: ({ key }) => {
        this.root.call("hide");
        this.onChosen(key as SignalName);
      },
    });
    this.list.setEntries(
      Object.entries(SIGNAL_GROUPS).flatMap(([group, types]) =>
        Object.entries(types).map(([key, { help }]) => ({
          group,
          key,
          title: titleOf(key),
          tooltip: tooltipOf(help),
        })),
      ),
    );
    this.root = control("PopupPanel", { name: "SignalMenu" }, this.list.root);
  }

  /** At a point of the screen. */
  open(x: number, y: number, onChosen: (name: SignalName) => void): void {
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
