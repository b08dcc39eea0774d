import { instantiate, type Variant } from "../../binding";
import { compileCode } from "../../graph/code/program";
import { CodeError } from "../../graph/code/syntax";
import {
  control,
  EXPAND,
  editor,
  label,
  on,
  scaled,
  themeColor,
  vector,
  WRAPPED,
} from "../widgets/controls";

/** The text is tried after a pause in the typing of this length. */
const PAUSE_SECONDS = 0.4;
const KEYWORDS = "let const if else for break continue return function new true false".split(" ");

function highlighter(): Variant {
  const settings = editor().call<Variant>("get_editor_settings");
  const color = (name: string): Variant =>
    settings.call("get_setting", `text_editor/theme/highlighting/${name}_color`);
  const made = instantiate("CodeHighlighter");
  for (const name of ["number", "symbol", "function", "member_variable"])
    made.call(`set_${name}_color`, color(name));
  for (const keyword of KEYWORDS) made.call("add_keyword_color", keyword, color("keyword"));
  made.call("add_color_region", "//", "", color("comment"), true);
  made.call("add_color_region", "/*", "*/", color("comment"));
  return made;
}

/** The text of a `code` signal. A text with a mistake stays in the field, and the graph keeps the last good one. */
export class CodeField {
  private readonly text = control("CodeEdit", {
    name: "Code",
    custom_minimum_size: vector(scaled(260), scaled(60)),
    scroll_fit_content_width: true,
    scroll_fit_content_height: true,
    gutters_draw_line_numbers: true,
    auto_brace_completion_enabled: true,
    indent_automatic: true,
    indent_use_spaces: true,
    indent_size: 2,
    syntax_highlighter: highlighter(),
  });
  private readonly problem = label("", { name: "Problem", visible: false, ...WRAPPED });
  private readonly timer = control("Timer", { one_shot: true, wait_time: PAUSE_SECONDS });
  readonly root = control(
    "VBoxContainer",
    { size_flags_horizontal: EXPAND },
    this.text,
    this.problem,
    this.timer,
  );
  private accepted: string | undefined;

  constructor(private readonly onEdit: (source: string) => void) {
    this.problem.call("add_theme_color_override", "font_color", themeColor("error_color"));
    on(
      this.text,
      "text_changed",
      () => this.timer.call("is_inside_tree") && this.timer.call("start"),
    );
    on(this.timer, "timeout", () => this.submit());
    on(this.text, "focus_exited", () => this.submit());
  }

  show(source: unknown): void {
    if (source === this.accepted) return;
    this.accepted = source as string;
    this.text.call("set_text", this.accepted);
    this.showError(undefined);
  }

  private submit(): void {
    const source = this.text.get<string>("text");
    try {
      compileCode(source);
    } catch (error) {
      if (!(error instanceof CodeError)) throw error;
      this.showError(error);
      return;
    }
    this.showError(undefined);
    if (source === this.accepted) return;
    this.accepted = source;
    this.onEdit(source);
  }

  private showError(error: CodeError | undefined): void {
    for (let line = 0; line < this.text.call<number>("get_line_count"); line++)
      this.text.call(
        "set_line_background_color",
        line,
        themeColor("error_color", line + 1 === error?.line ? 0.3 : 0),
      );
    this.problem.call("set_text", error?.message ?? "");
    this.problem.call("set_visible", error !== undefined);
  }
}
