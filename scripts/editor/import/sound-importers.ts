// Makes SoundFonts load as banks, and sfxr's files as patches.

import { callStatic, godotClass, type Variant } from "../../binding";
import { checkSfxrSize } from "../../formats/sfxr";
import { checkSoundFontSize } from "../../formats/soundfont/file";
import { openSoundFont } from "../../formats/soundfont/repack";
import { readFile } from "../../nodes/files";
import { GODOT_ARRAYS } from "../../nodes/soundfont-bytes";
import { HIDDEN } from "../declarations";
import { IMPORTER_BASE, Importer } from "./importer";
import { ProgressBar } from "./progress-bar";

export const SOUNDFONT_IMPORTER = "TimbrelSoundFontImporter";
export const SFXR_IMPORTER = "TimbrelSfxrImporter";

@godotClass({ name: SOUNDFONT_IMPORTER, base: IMPORTER_BASE, ...HIDDEN })
export class SoundFontImporter extends Importer {
  protected readonly format = {
    name: "timbrel.soundfont",
    resourceType: "SynthBank",
    extensions: ["sf2", "sf3"],
    version: 1,
    order: 0,
  };

  /** An .sf3 is decoded here, once, so that a game loads it as fast as any other. */
  protected load(path: string): Variant | null {
    const bar = new ProgressBar(`Decoding ${path.slice(path.lastIndexOf("/") + 1)}`);
    try {
      const { bytes } = openSoundFont(GODOT_ARRAYS, readFile(path, checkSoundFontSize), {
        onProgress: (share) => bar.show(share),
      });
      return callStatic("SynthBank", "load_soundfont_buffer", bytes);
    } finally {
      bar.close();
    }
  }
}

@godotClass({ name: SFXR_IMPORTER, base: IMPORTER_BASE, ...HIDDEN })
export class SfxrImporter extends Importer {
  /** Where a project has gdfxr, its importer stays the default, and the Import dock offers both. */
  protected readonly format = {
    name: "timbrel.sfxr",
    resourceType: "SynthPatch",
    extensions: ["sfs", "sfxr"],
    version: 1,
    order: 0,
    priority: 0.5,
  };

  protected load(path: string): Variant | null {
    return callStatic("SynthPatch", "from_sfxr", readFile(path, checkSfxrSize));
  }
}
