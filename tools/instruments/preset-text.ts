// A preset as the text resource that Godot would save.

import { Points } from "../../scripts/graph/signal";
import { type Stored, storeGraph } from "../../scripts/graph/stored";
import { type Preset, patchOf } from "../../scripts/instruments/preset";
import { DEFAULT_SOUND } from "../../scripts/parameters/table";

function floatText(value: number): string {
  return Number.isInteger(value) ? value.toFixed(1) : String(value);
}

/** The fewest digits that give the same 32 bits. */
function singleText(value: number): string {
  let digits = 1;
  while (Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return String(Number(value.toPrecision(digits)));
}

function valueText(value: Stored): string {
  if (value instanceof Float32Array)
    return `Packed${value instanceof Points ? "Vector2" : "Float32"}Array(${Array.from(value, singleText).join(", ")})`;
  if (Array.isArray(value)) {
    const isHandle = value.length === 1 && typeof value[0] === "number";
    return `[${isHandle ? value[0] : value.map(valueText).join(", ")}]`;
  }
  if (typeof value === "string") return `"${value}"`;
  return typeof value === "number" ? floatText(value) : String(value);
}

export function presetText(preset: Preset): string {
  const { graph, ...properties } = patchOf(preset);
  const { frames, output, signals, version } = storeGraph(graph);
  const defaults: Record<string, unknown> = DEFAULT_SOUND;
  const lines = ["duration", ...Object.keys(defaults)].flatMap((name) => {
    const value = Reflect.get(properties, name);
    return value === undefined || value === defaults[name] ? [] : `${name} = ${floatText(value)}`;
  });
  return `[gd_resource type="SynthPatch" format=3]

[sub_resource type="SynthGraph" id="graph"]
data = {
${frames ? `"frames": ${valueText(frames)},\n` : ""}"output": ${valueText(output)},
"signals": ${valueText(signals)},
"version": ${version}
}

[resource]
${lines.join("\n")}
graph = SubResource("graph")
metadata/category = "${preset.category}"
`;
}
