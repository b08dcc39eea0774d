// Godot marks a resource as edited when a section of its inspector is unfolded, and says nothing
// when its file is deleted. So what is saved is found by comparing contents.

import { GodotObject, host, toArray, type Variant } from "../../binding";
import { SEQUENCE_PROPERTIES } from "../../nodes/sequence/properties";
import type { SynthSequence } from "../../nodes/synth-sequence";
import type { Composition } from "../../sequence/composition";
import { storeSequence } from "../../sequence/stored";
import { SCALE_METADATA } from "../song/scales";
import { EditedSound, graphStateKey, rounded } from "../sound/edited-sound";
import { hasFile } from "./ownership";

/** The bank and the score have keys of their own. */
const SONG_SETTINGS = [
  ...SEQUENCE_PROPERTIES.map(({ name }) => name).filter((name) => !["bank", "data"].includes(name)),
  ...SCALE_METADATA,
];
/** A track's levels and its patch's file can change without an edit of the score. */
const NO_LEVELS = { patch: 0, volume: 0, pan: 0, mute: 0, reverb: 0, chorus: 0 };

const scoreKeys = new WeakMap<SynthSequence, { edits: number; key: string }>();

function hashOf(words: Float64Array): number {
  return toArray([host.packBytes(words.buffer)]).call("hash");
}

/** The score's key is kept from one edit to the next, since a song may have a million notes. */
function scoreKey(sequence: SynthSequence): string {
  const { edits } = sequence;
  if (scoreKeys.get(sequence)?.edits !== edits) {
    const stored = storeSequence(sequence.composition as Composition);
    const tracks = (stored.tracks as object[]).map((track) => ({ ...track, ...NO_LEVELS }));
    const key = JSON.stringify({ ...stored, tracks }, (_, value) =>
      value instanceof Float64Array ? hashOf(value) : value,
    );
    scoreKeys.set(sequence, { edits, key });
  }
  return scoreKeys.get(sequence)?.key ?? "";
}

function heldKey(resource: Variant | null): string {
  return resource && hasFile(resource) ? resource.call("get_path") : contentKey(resource);
}

function partsOf(resource: Variant): unknown[] {
  const sound = EditedSound.of(resource);
  if (sound) return [sound.stateKey(), resource.get("start_delay")];
  if (resource.call("is_class", "SynthGraph")) return [graphStateKey(resource)];
  if (resource.call("is_class", "AudioStreamSynchronized"))
    return Array.from({ length: resource.get<number>("stream_count") }, (_, i) => [
      heldKey(resource.call("get_sync_stream", i)),
      resource.call("get_sync_stream_volume", i),
    ]);
  if (!resource.call("is_class", "SynthSequence")) return [];
  const sequence = GodotObject.of(resource) as SynthSequence;
  return [
    scoreKey(sequence),
    ...SONG_SETTINGS.map((name) => resource.get(name)),
    ...sequence.heldResources().map(heldKey),
    ...sequence.composition.tracks.map((t) => [t.volume, t.pan, t.mute, t.reverb, t.chorus]),
  ];
}

/**
 * Returns a string that changes whenever a patch, a graph, a layered sound or a song would be saved
 * differently. For any other resource it is empty.
 */
export function contentKey(resource: Variant | null): string {
  const parts = resource ? partsOf(resource) : [];
  return parts.length > 0 ? rounded([resource?.get("resource_name"), ...parts].join()) : "";
}
