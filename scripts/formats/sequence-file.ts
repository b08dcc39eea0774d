import { readFileSync, statSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { Sequence } from "../control/offline-sequence";
import type { Composition } from "../sequence/composition";
import { MAX_STORED_BYTES, restoreSequence } from "../sequence/stored";
import { checkMidiSize } from "./midi/messages";
import { readMidiInto } from "./midi/read";
import { writeMidi } from "./midi/write";
import { Bank } from "./offline-bank";
import { bankAt, patchAt } from "./patch-file";
import { readResource } from "./resource-file";
import { Constructed } from "./text-resource";

/** The properties that a file has beside `data` and `bank`, each with its field. @internal */
export const SEQUENCE_SETTINGS = {
  length_beats: "lengthBeats",
  loop: "loop",
  loop_start_beat: "loopStartBeat",
  max_voices: "maxVoices",
  volume_db: "volumeDb",
  reverb: "reverb",
  reverb_decay: "reverbDecay",
  chorus: "chorus",
} as const;

/** Reads a MIDI file from a path or from its bytes. */
export function readMidi(file: string | Uint8Array): Sequence {
  if (typeof file === "string") checkMidiSize(statSync(file).size);
  const song = new Sequence();
  const warning = readMidiInto(
    song as Composition,
    typeof file === "string" ? readFileSync(file) : file,
  );
  if (warning) console.warn(`Timbrel: ${warning}`);
  return song;
}

/** Encodes a sequence as a MIDI file. One warning names whatever the file cannot hold. */
export function encodeMidi(song: Sequence): Uint8Array<ArrayBuffer> {
  return writeMidi(song, (warning) => console.warn(`Timbrel: ${warning}`));
}

/** Godot writes bytes as a list of numbers, or in base 64. */
function unpacked(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unpacked);
  if (value instanceof Constructed && value.type === "PackedByteArray") {
    const [first] = value.values;
    const packed =
      typeof first === "string"
        ? Buffer.from(first, "base64")
        : Buffer.from(value.values as number[]);
    const bytes =
      packed.length > 0 ? inflateSync(packed, { maxOutputLength: MAX_STORED_BYTES }) : packed;
    return new Float64Array(new Uint8Array(bytes).buffer);
  }
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(
    Object.entries(value as object).map(([key, item]) => [key, unpacked(item)]),
  );
}

/** Reads a SynthSequence that Godot saved as text. */
export function readSequence(path: string): Sequence {
  const resource = readResource(path, "SynthSequence");
  const { data } = resource.properties;
  const song = new Sequence();
  for (const [name, field] of Object.entries(SEQUENCE_SETTINGS))
    Reflect.set(song, field, resource.properties[name] ?? song[field]);
  song.bank = bankAt(resource, "bank", resource.properties.bank);
  if (!data) return song;
  const stored = unpacked(data) as Record<string, unknown>;
  // Sequences of format 1 always played the classic bank.
  if (stored.version === 1) song.bank ??= Bank.classic();
  restoreSequence(song, stored, (reference, name) => patchAt(resource, name, reference));
  return song;
}
