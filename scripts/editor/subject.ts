import { GodotObject, instantiate, isAlive, isInstanceOf, type Variant } from "../binding";
import type { SoundOwner } from "../nodes/sound-properties";
import type { SynthPatch } from "../nodes/synth-patch";
import { DEFAULT_PATCH_SECONDS } from "../parameters/limits";
import { LINE_PREFIX, PARAMETERS, type Sound } from "../parameters/table";

export const SOUND_NAMES = [...PARAMETERS.map(({ name }) => name), "graph"];
const WATCHED_NAMES = [...SOUND_NAMES, "latency", "player", "bus"];

/** The synth or patch that a panel edits. It only ever reads it, and does not keep it alive. */
export class Subject {
  readonly object: Variant;
  readonly isPatch: boolean;
  readonly isPolyphonic: boolean;

  private constructor(private readonly owner: SoundOwner) {
    this.object = owner.self;
    this.isPatch = isInstanceOf(this.object, "SynthPatch");
    this.isPolyphonic = !isInstanceOf(this.object, "MonoSynth");
  }

  static of(value: unknown): Subject | undefined {
    if (!isInstanceOf(value, "Synth") && !isInstanceOf(value, "SynthPatch")) return undefined;
    return new Subject(GodotObject.of(value) as SoundOwner);
  }

  is(other: Subject | undefined): boolean {
    return this.owner === other?.owner;
  }

  isAlive(): boolean {
    return isAlive(this.object);
  }

  hasGraph(): boolean {
    return this.playableGraph() !== null;
  }

  usesFilter(): boolean {
    return this.owner.isUsed("filter_cutoff");
  }

  /** A continuous tone is a note whose envelope stays fully open. */
  sound(): Sound {
    const open = this.object.get("continuous") ? { attack: 0, sustain: 1, release: 0 } : {};
    return { ...this.owner.getSound(), ...open };
  }

  /** How long a single note is held: for a synth, long enough to reach its sustain. */
  noteSeconds(): number {
    if (this.isPatch) return this.object.get("duration");
    const { attack, decay } = this.sound();
    const settling = this.hasGraph() ? DEFAULT_PATCH_SECONDS : attack + decay;
    return Math.round(1000 * (settling + DEFAULT_PATCH_SECONDS)) / 1000;
  }

  /** Differs whenever the sound does. */
  soundKey(): string {
    const others = ["volume_db", "bus", "duration"].map((name) => this.object.get(name));
    return [
      ...Object.values(this.sound()),
      ...this.owner.getLines(),
      this.playableGraph()?.objectId(),
      ...others,
    ].join();
  }

  /** Differs whenever the inspector should show other properties. */
  layoutKey(): string {
    return WATCHED_NAMES.filter((name) => this.owner.isUsed(name)).join();
  }

  /** A copy of the sound, with any changes that the caller needs. */
  toPatch(changes: Partial<Sound> = {}): Variant {
    const { graph } = this.owner;
    const design = {
      sound: { ...this.sound(), ...changes },
      lines: this.owner.getLines(),
      duration: this.noteSeconds(),
    };
    const patch = instantiate("SynthPatch");
    (GodotObject.of(patch) as SynthPatch).take(design, this.hasGraph() ? graph : undefined);
    return patch;
  }

  /** The names of the properties that its graph's lines are. */
  lineNames(): string[] {
    return [...this.owner.graph.program.lines.keys()].map((name) => LINE_PREFIX + name);
  }

  private playableGraph(): Variant | null {
    const { graph } = this.owner;
    return graph.problem() ? null : graph.resource;
  }
}
