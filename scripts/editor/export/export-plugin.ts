import {
  addonFolder,
  argument,
  BOOL,
  builtIn,
  callStatic,
  DICTIONARIES,
  extensionFile,
  fromArray,
  GodotObject,
  godotClass,
  host,
  int,
  object,
  STRING,
  toArray,
  toDictionary,
  toStringArray,
  type Variant,
  VariantType,
  virtual,
} from "../../binding";
import { SOUNDFONT_NAME } from "../../formats/soundfont/file";
import type { Place } from "../../sequence/bank";
import { HIDDEN } from "../declarations";
import { completedExtensionList, extensionListPath, hideExtensionList } from "./extension-list";
import { librariesFor } from "./libraries";
import { trimmedBank, usedPlaces } from "./soundfont-trimming";

const MESSAGE_ERROR = 3;
const TRIM_OPTION = "timbrel/keep_only_used_instruments";
const FEATURES = argument("features", builtIn("PackedStringArray"));
const NO_EXTENSIONS =
  'Timbrel is an extension, and this web export would leave it out. Turn on "Extensions Support" in the export preset, under Variant.';

function problemsWith(features: readonly string[], platform: string): string[] {
  if (!callStatic("FileAccess", "file_exists", extensionFile()))
    return ["Timbrel's folder has been moved or deleted. Restart the editor before you export."];
  const precision = features.includes("double") ? " with double precision" : "";
  return [...librariesFor(features)]
    .filter(([, library]) => !library)
    .map(
      ([architecture]) =>
        `This copy of Timbrel has no library for ${`${platform} ${architecture}`.trim()}${precision}, so its nodes and sounds would be missing from the game. ${addonFolder()}/README.md lists the platforms. For others, export each sound as a WAV.`,
    );
}

@godotClass({ name: "TimbrelExportPlugin", base: "EditorExportPlugin", ...HIDDEN })
export class ExportPlugin extends GodotObject {
  private restoreExtensionList: (() => void) | undefined;
  private places: Place[] | undefined;

  @virtual({ result: STRING })
  _get_name(): string {
    return "Timbrel";
  }

  @virtual({ arguments: [argument("platform", object("EditorExportPlatform"))], result: BOOL })
  _supports_platform(): boolean {
    return true;
  }

  @virtual({
    arguments: [argument("platform", object("EditorExportPlatform"))],
    result: DICTIONARIES,
  })
  _get_export_options(): Variant {
    const option = toDictionary({ name: TRIM_OPTION, type: BigInt(VariantType.Bool) });
    return toArray([toDictionary({ option, default_value: false })]);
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
    const problems = problemsWith(features, platform.call("get_os_name"));
    if (features.includes("web") && !this.self.call("get_option", "variant/extensions_support"))
      problems.push(NO_EXTENSIONS);
    for (const problem of problems) platform.call("add_message", MESSAGE_ERROR, "Timbrel", problem);
    const extensions = completedExtensionList(this.self.call("get_export_preset"));
    if (extensions && problems.length === 0) this.addExtension(features, extensions);
  }

  @virtual()
  _export_end(): void {
    this.restoreExtensionList?.();
    this.restoreExtensionList = this.places = undefined;
  }

  @virtual({
    arguments: [argument("path", STRING), argument("type", STRING), FEATURES],
  })
  _export_file(path: string, type: string): void {
    const folder = addonFolder();
    if (path.startsWith(`${folder}/icons/`) || path === `${folder}/editor.js`)
      this.self.call("skip");
    if (
      type === "SynthBank" &&
      SOUNDFONT_NAME.test(path) &&
      this.self.call("get_option", TRIM_OPTION)
    ) {
      this.places ??= usedPlaces();
      const bytes = trimmedBank(path, this.places);
      if (bytes) this.self.call("add_file", `${path}.res`, bytes, true);
    }
  }

  /**
   * Exports the extension and its libraries, as Godot would have if the extension's file had been
   * selected.
   */
  private addExtension(features: readonly string[], extensions: readonly string[]): void {
    const { self } = this;
    const libraries = [...librariesFor(features).values()].filter(
      (library) => library !== undefined,
    );
    for (const [path, tags] of new Map(libraries.map(({ path, tags }) => [path, tags])))
      self.call("add_shared_object", path, toStringArray(tags), "");
    const settings = callStatic("FileAccess", "get_file_as_bytes", extensionFile());
    const list = host.construct(VariantType.String, `${extensions.join("\n")}\n`);
    self.call("add_file", extensionFile(), settings, false);
    self.call("add_file", extensionListPath(), list.call("to_utf8_buffer"), false);
    if (extensions.length > 1) this.restoreExtensionList ??= hideExtensionList();
  }
}
