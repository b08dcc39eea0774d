import { toStringArray } from "../../binding";
import { control, on } from "./controls";

const [FILE_MODE_OPEN, FILE_MODE_SAVE] = [0, 4];

export interface Question {
  readonly title: string;
  /** A file dialog's filter, such as "*.wav;WAV files". */
  readonly filter: string;
  /** The path that is suggested for a file to be written. */
  readonly suggestion?: string;
}

/** Asks for a file of the project. */
export class FilePrompt {
  readonly root = control("EditorFileDialog", { name: "FilePrompt" });
  private onChosen: (path: string) => void = () => {};

  constructor() {
    on(this.root, "file_selected", (path: string) => this.onChosen(path));
  }

  ask({ title, filter, suggestion }: Question, onChosen: (path: string) => void): void {
    const { root } = this;
    this.onChosen = onChosen;
    root.call("set_file_mode", suggestion ? FILE_MODE_SAVE : FILE_MODE_OPEN);
    root.call("set_title", title);
    root.call("set_filters", toStringArray([filter]));
    if (suggestion) root.call("set_current_path", suggestion);
    root.call("popup_file_dialog");
  }
}
