import { control, on, scaled, vector } from "./controls";

/** Asks for a line of text. */
export class TextPrompt {
  private readonly field = control("LineEdit", {
    name: "Text",
    custom_minimum_size: vector(scaled(240), 0),
  });
  readonly root = control("ConfirmationDialog", { name: "TextPrompt" }, this.field);
  private onGiven: (text: string) => void = () => {};

  constructor() {
    this.root.call("register_text_enter", this.field);
    on(this.root, "confirmed", () => this.onGiven(this.field.get<string>("text").trim()));
  }

  ask(title: string, text: string, onGiven: (text: string) => void): void {
    this.onGiven = onGiven;
    this.root.call("set_title", title);
    this.field.call("set_text", text);
    this.root.call("popup_centered");
    this.field.call("grab_focus");
    this.field.call("select_all");
  }
}
