// The control for each kind of a signal's arguments.

import { titleOf, type Variant } from "../../binding";
import { Points } from "../../graph/signal";
import type { SignalArgument } from "../../graph/signal-type";
import { control, EXPAND, on, scaled, vector } from "../widgets/controls";
import { CodeField } from "./code-field";

export interface Field {
  readonly root: Variant;
  show(value: unknown): void;
}

type OnEdit = (value: unknown) => void;

function sized(className: string, properties: Parameters<typeof control>[1] = {}): Variant {
  return control(className, {
    custom_minimum_size: vector(scaled(68), 0),
    size_flags_horizontal: EXPAND,
    ...properties,
  });
}

function textField(
  spell: (value: never) => string,
  parse: (text: string) => unknown,
  onEdit: OnEdit,
): Field {
  const root = sized("LineEdit", {
    select_all_on_focus: true,
    "theme_override_constants/minimum_character_width": 1n,
  });
  let shown = "";
  const submit = (): void => {
    const text = root.get<string>("text");
    if (text === shown) return;
    root.call("set_text", shown);
    onEdit(parse(text));
  };
  on(root, "text_submitted", submit);
  on(root, "focus_exited", submit);
  const show = (value: unknown): void => {
    shown = spell(value as never);
    root.call("set_text", shown);
  };
  return { root, show };
}

/** Text that is not a number is passed on unchanged, so that the signal's own check reports it. */
function parseNumber(text: string): unknown {
  const value = Number(text.replace(",", "."));
  return text.trim() === "" || Number.isNaN(value) ? text : value;
}

function spellNumber(value: number): string {
  return String(Number(value.toPrecision(6)));
}

function menuField(titles: readonly string[], values: readonly unknown[], onEdit: OnEdit): Field {
  const root = sized("OptionButton", { fit_to_longest_item: false });
  for (const title of titles) root.call("add_item", title);
  on(root, "item_selected", (index: number) => onEdit(values[index]));
  return { root, show: (value) => root.call("select", values.indexOf(value)) };
}

export function fieldFor(argument: SignalArgument, onEdit: OnEdit): Field {
  switch (argument.kind) {
    case "choice": {
      const keys = Object.keys(argument.choices.values);
      return menuField(keys.map(titleOf), [...keys.keys()], onEdit);
    }
    case "name":
      return argument.names
        ? menuField(argument.names.map(titleOf), argument.names, onEdit)
        : textField(String, (text) => text.trim(), onEdit);
    case "list":
    case "points": {
      const Kind = argument.kind === "points" ? Points : Float32Array;
      return textField(
        (list: Float32Array) => Array.from(list, spellNumber).join(" "),
        (text) =>
          Kind.from(
            text
              .trim()
              .split(/[\s,]+/)
              .map(Number),
          ),
        onEdit,
      );
    }
    case "spectra":
      return textField(
        (text: string) =>
          text
            .trim()
            .split(/\s*\n\s*/)
            .join("; "),
        (text) => text.split(/\s*;\s*/).join("\n"),
        onEdit,
      );
    case "code":
      return new CodeField(onEdit);
    case "flag": {
      const root = sized("CheckBox");
      on(root, "toggled", onEdit);
      return { root, show: (value) => root.call("set_pressed_no_signal", Boolean(value)) };
    }
    case "bank":
    case "recording": {
      const root = sized("EditorResourcePicker", {
        base_type: argument.kind === "bank" ? "SynthBank" : "AudioStream",
        custom_minimum_size: vector(scaled(130), 0),
      });
      on(root, "resource_changed", onEdit);
      return { root, show: (value) => root.call("set_edited_resource", value as Variant) };
    }
    default:
      return textField(spellNumber, parseNumber, onEdit);
  }
}
