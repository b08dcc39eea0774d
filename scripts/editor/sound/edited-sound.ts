import {
  GodotObject,
  instantiate,
  isAlive,
  isInstanceOf,
  isShipped,
  type Value,
  type Variant,
} from "../../binding";
import type { Slider } from "../../checks";
import { lineValue } from "../../control/engine-port";
import type { CompiledGraph } from "../../graph/compile";
import type { SoundOwner } from "../../nodes/sound-properties";
import type { SynthGraph } from "../../nodes/synth-graph";
import type { SynthPatch } from "../../nodes/synth-patch";
import { DEFAULT_PATCH_SECONDS } from "../../parameters/limits";
import { LINE_PREFIX, PARAMETERS, type Sound } from "../../parameters/table";
import { fedWithTrialSound, trialSoundOf } from "./trial-sound";

const SOUND_NAMES = [...PARAMETERS.map(({ name }) => name), "graph"];
const WATCHED_NAMES = [...SOUND_NAMES, "latency", "player", "bus"];
/** These say how a game uses a patch, so they stay when it takes another sound. */
export const PLAYING_NAMES = ["loop", "max_instances"];
/** A synth has no duration, so the editor keeps that of its preset here. */
const SYNTH_DURATION = "metadata/_note_seconds";

const graphKeys = new WeakMap<CompiledGraph, string>();

const graphStateKeys = new WeakMap<SynthGraph, { revision: number; key: string }>();

/** Rounds the numbers in a text to about the digits that survive being saved to a file. */
export function rounded(text: string): string {
  return text.replace(/\d+\.\d+/g, (digits) => `${Number(Number(digits).toPrecision(5))}`);
}

/**
 * Returns a string that changes whenever the graph would be saved differently, even by a node's
 * position.
 */
export function graphStateKey(resource: Variant | null): string {
  const graph = GodotObject.of(resource) as SynthGraph | undefined;
  if (!graph) return "";
  const { revision } = graph;
  // A sample is written with its object's id, which differs each time that it is loaded.
  if (graphStateKeys.get(graph)?.revision !== revision)
    graphStateKeys.set(graph, { revision, key: rounded(`${graph.data}`.replace(/#-?\d+>/g, "")) });
  return graphStateKeys.get(graph)?.key ?? "";
}

/** A read-only view of the synth or patch that is being edited. */
export class EditedSound {
  readonly isPatch: boolean;
  readonly isPolyphonic: boolean;
  /** The property that says how long its note is held. */
  readonly durationName: string;

  /** `object` keeps a patch alive. */
  private constructor(
    readonly object: Variant,
    private readonly owner: SoundOwner,
  ) {
    this.isPatch = isInstanceOf(object, "SynthPatch");
    this.isPolyphonic = !isInstanceOf(object, "MonoSynth");
    this.durationName = this.isPatch ? "duration" : SYNTH_DURATION;
  }

  static of(value: unknown): EditedSound | undefined {
    if (!isInstanceOf(value, "Synth") && !isInstanceOf(value, "SynthPatch")) return undefined;
    return new EditedSound(value, GodotObject.of(value) as SoundOwner);
  }

  static ofNewPatch(): EditedSound {
    return EditedSound.of(instantiate("SynthPatch")) as EditedSound;
  }

  is(other: EditedSound | undefined): boolean {
    return this.owner === other?.owner;
  }

  isAlive(): boolean {
    return isAlive(this.object);
  }

  isShipped(): boolean {
    return this.isPatch && isShipped(this.object);
  }

  /** Returns the graph that the sound holds, even if it cannot be played. */
  graph(): Variant | null {
    return this.owner.graph.resource;
  }

  hasGraph(): boolean {
    return this.graph() !== null && !this.owner.graph.problem();
  }

  uses(name: string): boolean {
    return this.owner.isUsed(name);
  }

  /**
   * Returns the sound's properties. A continuous tone is shown as a note whose envelope stays fully
   * open.
   */
  sound(): Sound {
    const open = this.object.get("continuous") ? { attack: 0, sustain: 1, release: 0 } : {};
    return { ...this.owner.getSound(), ...open };
  }

  /** Whether `noteSeconds` comes from a property, rather than from the envelope. */
  hasOwnDuration(): boolean {
    const given = this.object.get(this.durationName);
    return typeof given === "number" && given >= 0;
  }

  /**
   * Returns how long a single note is held. For a synth with no such setting, that is until just
   * after its decay.
   */
  noteSeconds(): number {
    if (this.hasOwnDuration()) return this.object.get(this.durationName);
    const { attack, decay } = this.sound();
    const settling = this.hasGraph() ? DEFAULT_PATCH_SECONDS : attack + decay;
    return Math.round(1000 * (settling + DEFAULT_PATCH_SECONDS)) / 1000;
  }

  /** Returns a string that changes whenever the sound does. */
  soundKey(): string {
    return `${this.settingsKey()} ${this.graphKey()}`;
  }

  /** Returns a string that changes whenever the sound would be saved differently. */
  stateKey(): string {
    const playing = this.isPatch ? PLAYING_NAMES.map((name) => this.object.get(name)) : [false, 0];
    return `${rounded(this.settingsKey())} ${playing} ${graphStateKey(this.graph())}`;
  }

  /** Returns a string that changes whenever the inspector should show other properties. */
  layoutKey(): string {
    return WATCHED_NAMES.filter((name) => this.uses(name)).join();
  }

  /** A copy of the sound that shares its graph, with any changes that the caller needs. */
  toPatch(changes: Partial<Sound> = {}): Variant {
    const design = {
      sound: { ...this.sound(), ...changes },
      lines: this.owner.getLines(),
      duration: this.noteSeconds(),
    };
    const patch = instantiate("SynthPatch");
    (GodotObject.of(patch) as SynthPatch).take(
      design,
      this.hasGraph() ? this.owner.graph : undefined,
    );
    return patch;
  }

  /** As `toPatch`, to be played or drawn. An effect's graph gets a sound to work on. */
  toHeardPatch(changes: Partial<Sound> = {}): Variant {
    const patch = this.toPatch(changes);
    if (this.hasGraph() && trialSoundOf(this.graph()))
      patch.call("set_graph", fedWithTrialSound(this.graph()));
    return patch;
  }

  /** Returns an independent copy. It only shares the graph if that has a file of its own. */
  copy(): EditedSound {
    const patch = this.toPatch();
    const graph = patch.get<Variant | null>("graph");
    if (graph?.call("is_built_in")) patch.call("set_graph", graph.call("duplicate"));
    return EditedSound.of(patch) as EditedSound;
  }

  /** The properties that would give `target` this sound, with the graph before its lines. */
  valuesFor(target: EditedSound): Record<string, Value> {
    const isGiven = (name: string): boolean =>
      this.owner.getLines().has(name) || target.owner.getLines().has(name);
    const lines = [...this.owner.graph.program.lines.keys()]
      .filter(isGiven)
      .map((name) => LINE_PREFIX + name);
    const values = [...SOUND_NAMES, ...lines].map((name) => [name, this.object.get(name)]);
    return Object.fromEntries([...values, [target.durationName, this.noteSeconds()]]);
  }

  /** The properties that its graph has made or reads, each with its range. */
  graphControls(): [name: string, range: Slider | undefined][] {
    const { lines, parameters } = this.owner.graph.program;
    const read = PARAMETERS.filter(
      ({ index, isContinuous }) => isContinuous && parameters.has(index),
    );
    return [
      ...[...lines.values()].map(({ name, range }): [string, Slider | undefined] => [
        LINE_PREFIX + name,
        range,
      ]),
      ...read.map(({ name, values }): [string, Slider] => [name, values as Slider]),
    ];
  }

  /** Returns the first of its graph's sliders that has one of these names, with its range. */
  lineAmong(names: readonly string[]): [name: string, min: number, max: number] | undefined {
    const [name, range] =
      this.graphControls().find(([each]) => names.includes(each.replace(LINE_PREFIX, ""))) ?? [];
    return name && range && this.hasGraph() ? [name, range.min, range.max] : undefined;
  }

  /** Returns the part of `soundKey` that does not depend on the graph. */
  settingsKey(): string {
    const values = this.owner.getLines();
    const lines = [...this.owner.graph.program.lines.values()].map((line) =>
      lineValue(line, values),
    );
    return [...Object.values(this.sound()), ...lines, this.noteSeconds()].join();
  }

  /** Returns a string for the compiled graph, which does not change when nodes are only moved. */
  graphKey(): string {
    if (!this.hasGraph()) return "";
    const { program } = this.owner.graph;
    if (!graphKeys.has(program)) {
      const data = (this.graph() as Variant).get<Variant>("data");
      graphKeys.set(program, `${data.get("signals")}${data.get("output")}`);
    }
    return `${graphKeys.get(program)}${trialSoundOf(this.graph())}`;
  }
}
