import {
  addonFolder,
  argument,
  BOOL,
  builtIn,
  callStatic,
  fromArray,
  GodotObject,
  godotClass,
  instantiate,
  int,
  STRING,
  type Variant,
  virtual,
} from "../binding";
import { HIDDEN } from "./declarations";

const MESSAGE_ERROR = 3;
const ARCHITECTURE = /^(x86_(32|64)|arm(32|64)|rv64|ppc64|loongarch64|wasm32)$/;
const FEATURES = argument("features", builtIn("PackedStringArray"));
const NO_EXTENSIONS =
  'Timbrel is an extension, and this web export would leave it out. Turn on "Extensions Support" in the export preset, under Variant.';

/** The library that Godot would choose for these features, if the addon has it. */
function hasLibrary(features: readonly string[]): boolean {
  const settings = instantiate("ConfigFile");
  settings.call("load", `${addonFolder()}/timbrel.gdextension`);
  return (fromArray(settings.call("get_section_keys", "libraries")) as string[])
    .filter((key) => key.split(".").every((tag) => features.includes(tag)))
    .some((key) =>
      callStatic(
        "FileAccess",
        "file_exists",
        `${addonFolder()}/${settings.call("get_value", "libraries", key)}`,
      ),
    );
}

function missingLibraries(features: readonly string[], platform: string): string[] {
  const architectures = features.filter((tag) => ARCHITECTURE.test(tag));
  const others = features.filter((tag) => !ARCHITECTURE.test(tag));
  const precision = features.includes("double") ? " with double precision" : "";
  return (architectures.length > 0 ? architectures : [""])
    .filter((architecture) => !hasLibrary([...others, architecture]))
    .map(
      (architecture) =>
        `This copy of Timbrel has no library for ${`${platform} ${architecture}`.trim()}${precision}, so its nodes and sounds would be missing from the game. ${addonFolder()}/README.md lists the platforms. For others, export each sound as a WAV.`,
    );
}

@godotClass({ name: "TimbrelExportPlugin", base: "EditorExportPlugin", ...HIDDEN })
export class ExportPlugin extends GodotObject {
  @virtual({ result: STRING })
  _get_name(): string {
    return "Timbrel";
  }

  @virtual({
    arguments: [
      FEATURES,
      argument("is_debug", BOOL),
      argument("path", STRING),
      argument("flags", int()),
    ],
  })
  _export_begin(given: Variant): void {
    const features = fromArray(given) as string[];
    const platform = this.self.call<Variant>("get_export_platform");
    const problems = missingLibraries(features, platform.call("get_os_name"));
    if (features.includes("web") && !this.self.call("get_option", "variant/extensions_support"))
      problems.push(NO_EXTENSIONS);
    for (const problem of problems) platform.call("add_message", MESSAGE_ERROR, "Timbrel", problem);
  }

  @virtual({
    arguments: [argument("path", STRING), argument("type", STRING), FEATURES],
  })
  _export_file(path: string): void {
    const folder = addonFolder();
    if (path.startsWith(`${folder}/icons/`) || path === `${folder}/editor.js`)
      this.self.call("skip");
  }
}
