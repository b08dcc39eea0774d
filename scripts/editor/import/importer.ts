import {
  argument,
  BOOL,
  builtIn,
  DICTIONARIES,
  float,
  GodotObject,
  godotClass,
  int,
  reportError,
  STRING,
  STRING_NAME,
  singleton,
  toArray,
  toDictionary,
  toStringArray,
  type Value,
  type Variant,
  virtual,
} from "../../binding";
import { HIDDEN } from "../declarations";

export const IMPORTER_BASE = "TimbrelImporter";
const PATH = argument("path", STRING);
const OPTIONS = argument("options", builtIn("Dictionary"));
const ERR_FILE_CORRUPT = 16;

export interface ImportFormat {
  /** The importer's name, which must not change, since projects hold it in their .import files. */
  readonly name: string;
  readonly resourceType: string;
  readonly extensions: readonly string[];
  /** Raising the version has every such file imported again. */
  readonly version: number;
  /** Files with a lower order are imported earlier. Godot's own sounds have 0, and scenes 100. */
  readonly order: number;
  /** The importer with the highest priority is a new file's default. Other importers have 1. */
  readonly priority?: number;
}

/** What all of Timbrel's importers have in common. */
@godotClass({ name: IMPORTER_BASE, base: "EditorImportPlugin", isAbstract: true, ...HIDDEN })
export abstract class Importer extends GodotObject {
  protected abstract readonly format: ImportFormat;

  /** Loads a file. On failure it either throws, or reports the reason itself and returns null. */
  protected abstract load(path: string, options: Variant): Variant | null;

  protected optionsOf(_path: string): Record<string, Value>[] {
    return [];
  }

  @virtual({ result: STRING })
  _get_importer_name(): string {
    return this.format.name;
  }

  @virtual({ result: STRING })
  _get_visible_name(): string {
    return this.format.resourceType;
  }

  @virtual({ result: builtIn("PackedStringArray") })
  _get_recognized_extensions(): Variant {
    return toStringArray(this.format.extensions);
  }

  @virtual({ result: STRING })
  _get_save_extension(): string {
    return "res";
  }

  @virtual({ result: STRING })
  _get_resource_type(): string {
    return this.format.resourceType;
  }

  @virtual({ result: int() })
  _get_format_version(): number {
    return this.format.version;
  }

  @virtual({ result: float() })
  _get_priority(): number {
    return this.format.priority ?? 1;
  }

  @virtual({ result: int() })
  _get_import_order(): number {
    return this.format.order;
  }

  @virtual({ result: BOOL })
  _can_import_threaded(): boolean {
    return false;
  }

  @virtual({ result: int() })
  _get_preset_count(): number {
    return 0;
  }

  @virtual({ arguments: [PATH, argument("preset_index", int())], result: DICTIONARIES })
  _get_import_options(path: string): Variant {
    return toArray(this.optionsOf(path).map(toDictionary));
  }

  @virtual({ arguments: [PATH, argument("option_name", STRING_NAME), OPTIONS], result: BOOL })
  _get_option_visibility(): boolean {
    return true;
  }

  @virtual({
    arguments: [
      PATH,
      argument("save_path", STRING),
      OPTIONS,
      argument("platform_variants", builtIn("Array")),
      argument("gen_files", builtIn("Array")),
    ],
    result: int(),
  })
  _import(path: string, savePath: string, options: Variant): number {
    try {
      const resource = this.load(path, options);
      return resource
        ? singleton("ResourceSaver").call("save", resource, `${savePath}.res`)
        : ERR_FILE_CORRUPT;
    } catch (error) {
      reportError(path, error);
      return ERR_FILE_CORRUPT;
    }
  }
}
