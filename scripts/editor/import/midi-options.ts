// The import options that a MIDI file has for each of its tracks.

import { fromArray, GodotObject, loadConfig, type Value, type Variant } from "../../binding";
import type { SynthSequence } from "../../nodes/synth-sequence";
import { toast } from "../widgets/controls";

/**
 * A track's option looks like "volume/2_bass". Only the number counts, and the words after it are
 * for the Import dock.
 */
export const TRACK_OPTION = /^(patches|program|volume|pan|mute|reverb_send)\/(\d+)_/;

/** The track's property that a group of options sets. */
export function trackPropertyOf(group: string): string {
  return { patches: "patch", reverb_send: "reverb" }[group] ?? group;
}

/** Writes an imported song's present mixer and instruments to its import options. */
export function writeImportOptions(stream: Variant): void {
  const path = stream.call<string>("get_path");
  const config = loadConfig(`${path}.import`);
  if (!config) return;
  const { tracks } = (GodotObject.of(stream) as SynthSequence).composition;
  config.call("set_value", "params", "loop", stream.get("loop"));
  for (const name of fromArray(config.call("get_section_keys", "params")) as string[]) {
    const [, group, index] = TRACK_OPTION.exec(name) ?? [];
    const track = tracks[Number(index)];
    if (!track) continue;
    const value: Value = Reflect.get(track, trackPropertyOf(group));
    const stored =
      group === "patches"
        ? (track.patch?.call<string>("get_path") ?? "")
        : group === "program"
          ? BigInt(track.program)
          : value;
    config.call("set_value", "params", name, stored);
  }
  const error = config.call("save", `${path}.import`);
  if (error !== 0) toast(`The import options of ${path} cannot be saved (error ${error}).`, true);
}
