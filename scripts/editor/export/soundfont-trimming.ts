// Leaves the instruments that nothing in the project plays out of its SoundFonts.

import {
  callStatic,
  fromArray,
  GodotObject,
  isInstanceOf,
  isVariant,
  loadResource,
  singleton,
  Usage,
  type Variant,
  VariantType,
} from "../../binding";
import { placesOf } from "../../control/song/track-parts";
import { openSoundFont, repack } from "../../formats/soundfont/repack";
import { SoundFont } from "../../formats/soundfont/soundfont";
import { HostData } from "../../graph/signal";
import { GODOT_ARRAYS } from "../../nodes/soundfont-bytes";
import type { SynthGraph } from "../../nodes/synth-graph";
import type { SynthSequence } from "../../nodes/synth-sequence";
import type { Place } from "../../sequence/bank";
import { projectFiles } from "../sound/library";

const TEXT_RESOURCE = /\.(tscn|tres)$/;
const BINARY_RESOURCE = /\.(scn|res)$/;

/**
 * Whether a file may hold a sequence or a graph. Searching its text avoids loading all of a
 * project's scenes.
 */
function mayPlayBank(path: string, type: string): boolean {
  if (type === "SynthSequence" || BINARY_RESOURCE.test(path)) return true;
  if (!TEXT_RESOURCE.test(path)) return false;
  return /type="Synth(Sequence|Graph)"/.test(
    callStatic<string>("FileAccess", "get_file_as_string", path),
  );
}

function savedValues(resource: Variant): unknown[] {
  return (fromArray(resource.call("get_property_list")) as Variant[])
    .filter((info) => info.get<number>("usage") & Usage.Storage)
    .map((info) => resource.get(info.get("name")));
}

/**
 * Returns the programs and drums that the project's sequences and graphs play, in any bank.
 * Resources that are built into scenes count too.
 */
export function usedPlaces(): Place[] {
  const places: Place[] = [];
  const seen = new Set<bigint>();
  const visit = (value: unknown): void => {
    if (isVariant(value, VariantType.Dictionary)) visit(value.call("values"));
    if (isVariant(value, VariantType.Array)) fromArray(value).forEach(visit);
    if (!isInstanceOf(value, "Resource") || seen.has(value.objectId())) return;
    seen.add(value.objectId());
    if (isInstanceOf(value, "SynthSequence")) {
      for (const track of (GodotObject.of(value) as SynthSequence).composition.tracks)
        if (!track.patch) places.push(...placesOf(track));
    } else if (isInstanceOf(value, "SynthGraph")) {
      places.push(
        ...(GodotObject.of(value) as SynthGraph)
          .soundFontCalls()
          .map(({ program, variation }) => ({ program, variation, key: 0 })),
      );
    }
    // A resource that has a file of its own is skipped here, since that file is visited anyway.
    for (const each of savedValues(value))
      if (!isInstanceOf(each, "Resource") || each.call("is_built_in")) visit(each);
  };
  for (const { path, type } of projectFiles())
    if (mayPlayBank(path, type)) visit(loadResource(path));
  return places;
}

/**
 * Returns the bytes of a resource file that has only these places of the bank at `path`, or
 * undefined if it cannot be written.
 */
export function trimmedBank(path: string, places: readonly Place[]): Variant | undefined {
  const whole = loadResource(path)?.get<Variant>("soundfont");
  if (!whole) return undefined;
  const { bytes, file } = openSoundFont(GODOT_ARRAYS, whole);
  const used = new SoundFont(file, new HostData(bytes)).usage(places);
  const bank = callStatic<Variant>(
    "SynthBank",
    "load_soundfont_buffer",
    repack(GODOT_ARRAYS, bytes, file, { used }),
  );
  const draft = `${singleton("OS").call("get_temp_dir")}/timbrel-${singleton("OS").call("get_process_id")}.res`;
  if (singleton("ResourceSaver").call("save", bank, draft) !== 0) return undefined;
  const saved = callStatic<Variant>("FileAccess", "get_file_as_bytes", draft);
  callStatic("DirAccess", "remove_absolute", draft);
  return saved;
}
