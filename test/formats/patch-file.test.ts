import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { renderPatch } from "../../scripts/control/offline";
import { readPatch } from "../../scripts/formats/patch-file";
import { ADDON } from "../../tools/paths";
import { folderWith } from "../support/folders";

const COIN = readFileSync(join(ADDON, "presets/coin.tres"), "utf8");
const render = (content, others = {}) =>
  renderPatch(
    readPatch(join(folderWith({ "patch.tres": content, ...others }), "patch.tres")),
    8000,
  );

test.each([
  ["Windows line ends and a byte-order mark", `\uFEFF${COIN.replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\uFEFF${COIN}`, "utf16le")],
  [
    "comments, a name and metadata",
    `; mine\n${COIN}resource_name = "a \\"b\\" ; [c]"\nmetadata/tags = Array[int]([1])\n`,
  ],
  [
    "a script that exports variables",
    `${COIN}script = ExtResource("1")\nrarity = 3\n"größe" = Vector2(1, 2)\nkey = Object(InputEventKey,"keycode":65)\n`,
  ],
  [
    "ten million characters in one string",
    `${COIN}metadata/x = PackedByteArray("${"A".repeat(1e7)}")\n`,
  ],
])("a patch with %s sounds the same", (_name, content) => {
  expect(render(content)).toEqual(render(COIN));
});

test("a patch may keep its graph in another file of its project", () => {
  const [, data, rest] = /(data = \{.*?\n\})(.*)/s.exec(COIN);
  const patch = `[gd_resource type="SynthPatch" format=3]\n[ext_resource type="SynthGraph" path="res://g/coin.tres" id="graph"]${rest.replace("SubResource", "ExtResource")}`;
  const graph = `[gd_resource type="SynthGraph" format=3]\n[resource]\n${data}`;
  expect(render(patch, { "project.godot": "", "g/coin.tres": graph })).toEqual(render(COIN));
});

test.each([
  [COIN.slice(0, 200), /Line \d+: expected/],
  [`${COIN}attack = 0,5\n`, /Line \d+: expected =/],
  [`${COIN}attack = nan\n`, /attack cannot be NaN/],
  [`${COIN}atack = 1.0\n`, /"atack"/],
  [COIN.replace('"version": 1', '"version": 4'), /format version 4/],
  ["RSRC", /binary/],
  [`${";".repeat(40)}\nhello`, /not a Godot resource/],
  [`${COIN}attack = ${"[".repeat(1e5)}`, /levels of nesting/],
  [`${COIN}attack = {"toString": 1}`, /attack cannot be an object/],
])("damage %# gets an error that names it", (content, message) => {
  expect(() => render(content)).toThrow(message);
});
