// A layered sound is Godot's own AudioStreamSynchronized, with a patch for each layer.

import { instantiate, isInstanceOf, type Variant } from "../../binding";
import { contentKey } from "../document/content-key";
import { Document } from "../document/document";
import type { Kind } from "../document/kind";
import { whyReadOnly } from "../document/ownership";
import { EditedSound } from "../sound/edited-sound";
import type { Values } from "../sound/undo";
import { toast } from "../widgets/controls";

/** An AudioStreamSynchronized holds at most this many streams. */
const MAX_LAYERS = 32;
/** A new layer that has no variation gets this much, so that no two playbacks are alike. */
const USUAL_VARIATION = 0.3;

export interface Layer {
  readonly patch: Variant;
  readonly decibels: number;
}

export function layersOf(stream: Variant): Layer[] {
  return Array.from({ length: stream.get<number>("stream_count") }, (_, i) => ({
    patch: stream.call<Variant>("get_sync_stream", i),
    decibels: stream.call<number>("get_sync_stream_volume", i),
  }));
}

function setLayers(stream: Variant, layers: readonly Layer[]): Variant {
  for (let i = layers.length; i < stream.get<number>("stream_count"); i++)
    stream.call("set_sync_stream", i, null);
  stream.call("set_stream_count", layers.length);
  for (const [i, { patch, decibels }] of layers.entries()) {
    stream.call("set_sync_stream", i, patch);
    stream.call("set_sync_stream_volume", i, decibels);
  }
  return stream;
}

/**
 * Copies a patch for a layer, which needs its own since its delay and its pitch are the patch's
 * properties.
 */
function ownCopy(patch: Variant): Variant {
  const copy = (EditedSound.of(patch) as EditedSound).copy().object;
  for (const name of ["resource_name", "start_delay"]) copy.call("set", name, patch.get(name));
  return copy;
}

export const LAYERED_SOUNDS: Kind = {
  title: "Layers",
  stored: { sketch: "layers", prefix: "layers_" },
  keyOf: contentKey,
  accepts: (stream): stream is Variant =>
    isInstanceOf(stream, "AudioStreamSynchronized") &&
    layersOf(stream).every(({ patch }) => isInstanceOf(patch, "SynthPatch")),
  makeNew: () => instantiate("AudioStreamSynchronized"),
  copy: (stream) =>
    setLayers(
      LAYERED_SOUNDS.makeNew(),
      layersOf(stream).map((layer) => ({ ...layer, patch: ownCopy(layer.patch) })),
    ),
};

function newLayer(sound: EditedSound, title: string): Layer {
  const patch = sound.copy().object;
  patch.call("set_name", title);
  if (patch.get("variation") === 0) patch.call("set_variation", USUAL_VARIATION);
  return { patch, decibels: 0 };
}

/** The layered sound that the Layers page works on. Each method that changes it is one step to undo. */
export class LayersDocument extends Document {
  constructor() {
    super(LAYERED_SOUNDS);
  }

  get layers(): Layer[] {
    return LAYERED_SOUNDS.accepts(this.subject) ? layersOf(this.subject) : [];
  }

  has(sound: EditedSound): boolean {
    return this.layers.some(({ patch }) => patch.objectId() === sound.object.objectId());
  }

  /** Starts a new sketch, with this sound as its first layer. */
  startFrom(sound: EditedSound, title: string): void {
    this.audition(setLayers(LAYERED_SOUNDS.makeNew(), [newLayer(sound, title)]), { title });
  }

  add(sound: EditedSound, title: string): void {
    if (this.layers.length < MAX_LAYERS)
      this.setLayers("Add Layer", [...this.editableLayers(), newLayer(sound, title)]);
    else toast(`A sound has at most ${MAX_LAYERS} layers.`, true);
  }

  remove(index: number): void {
    this.setLayers("Remove Layer", this.editableLayers().toSpliced(index, 1));
  }

  /** Replaces a layer's sound. The layer keeps its delay and its volume. */
  replace(index: number, sound: EditedSound, title: string): void {
    const layers = this.editableLayers();
    const { patch } = newLayer(sound, title);
    patch.call("set_start_delay", layers[index].patch.get("start_delay"));
    this.setLayers("Replace Layer", layers.with(index, { ...layers[index], patch }));
  }

  /**
   * Returns a layer's patch for editing. One from a file is first copied, so that other users of
   * the file are not affected.
   */
  ownPatch(index: number): Variant {
    const layers = this.editableLayers();
    if (!layers[index].patch.call("is_built_in") || whyReadOnly(layers[index].patch))
      this.setLayers(
        "Copy Layer",
        layers.with(index, { ...layers[index], patch: ownCopy(layers[index].patch) }),
      );
    return this.layers[index].patch;
  }

  /**
   * Transposes a layer. A noise has no pitch, so a filter that does not track the note is moved
   * along with it.
   */
  setSemitones(index: number, semitones: number): void {
    const patch = this.ownPatch(index);
    const octaves = (semitones - patch.get<number>("detune") / 100) / 12;
    const cutoff =
      patch.get<number>("filter_cutoff") *
      2 ** (octaves * (1 - patch.get<number>("key_to_cutoff")));
    const filter_cutoff = Math.min(Math.max(cutoff, 20), 20000);
    this.setLayer(index, "Pitch", { detune: 100 * semitones, filter_cutoff });
  }

  /** Sets properties of a layer's patch, for the slider that is named `what`. */
  setLayer(index: number, what: string, values: Values): void {
    const object = this.ownPatch(index);
    this.change({ title: `Set ${what} of Layer ${index + 1}`, object, values, merges: true });
  }

  protected override nounOf(): string {
    return "layered sound";
  }

  private editableLayers(): Layer[] {
    this.editable();
    return this.layers;
  }

  private setLayers(title: string, layers: readonly Layer[]): void {
    const { subject: stream, layers: old } = this;
    this.change({
      title,
      redo: () => setLayers(stream, layers),
      undo: () => setLayers(stream, old),
    });
  }
}
