import { host, type Variant, VariantType } from "../../binding";
import { control, rectangle, scaled } from "./controls";
import { type Entry, SearchTree } from "./search-tree";

/** A menu that is too long to do without a search field. */
export class SearchPopup {
  readonly root: Variant;
  readonly list: SearchTree;
  private onChosen: (entry: Entry) => void = () => {};

  constructor(name: string, placeholder: string, startsFolded: boolean) {
    this.list = new SearchTree({
      name,
      placeholder,
      startsFolded,
      activatesOnClick: true,
      onActivated: (entry) => {
        this.root.call("hide");
        this.onChosen(entry);
      },
    });
    this.root = control("PopupPanel", { name: `${name}Menu` }, this.list.root);
  }

  /** Opens the popup at a point of the screen. */
  open(x: number, y: number, onChosen: (entry: Entry) => void): void {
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
