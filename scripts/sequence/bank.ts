import { InputError, integer, refuse } from "../checks";
import { DRUMS } from "../engine/song/protocol";
import type { Graph } from "../graph/graph";
import type { ZoneSource, ZoneTable } from "../graph/signal";
import type { Design } from "../sound/design";
import { DRUM_KIT, PROGRAMS } from "./general-midi";
import { checkVariation } from "./limits";

/** Where an instrument stands in a bank. For a drum, `program` is `DRUMS` and `variation` its kit. */
export interface Place {
  readonly program: number;
  readonly variation: number;
  /** The key of a drum, and otherwise 0. */
  readonly key: number;
}

export interface ProgramInfo {
  readonly program: number;
  readonly variation: number;
  readonly name: string;
}

/** An instrument that a bank has without being given a patch for it. */
export interface BuiltInSound {
  readonly name: string;
  readonly design: Design;
  /** How long a released note may go on, where that is known without playing it. */
  readonly tailSeconds?: number;
  /**
   * Whether a song renders a few hits of this drum once and replays them. Its graph must be mono,
   * and read no property.
   */
  readonly hasTakes?: boolean;
  /** For a SoundFont's drum that has an exclusive class, the kit's keys that share the class. */
  readonly exclusiveKeys?: readonly number[];
  /**
   * Makes a new graph for a patch of this sound, or returns null for the stock voice. `bank` is
   * what the graph refers to.
   */
  makeGraph(bank: ZoneSource): Graph | null;
}

/**
 * A set of instruments: the natural ones, the classic ones, or a SoundFont. It falls back to
 * variation 0 by itself.
 */
export interface InstrumentSet {
  find(place: Place): BuiltInSound | undefined;
  programs(): ProgramInfo[];
  /** The level in a song of a preset in this place, where the set has a balance of its own. */
  decibelsAt?(place: Place): number | undefined;
  zoneTable?(program: number, variation: number): ZoneTable | undefined;
}

/** What plays a place: a patch that a bank was given, or else a sound of that bank's own set. */
export type Found<Patch> = { readonly bank: Bank<Patch>; readonly design: Design } & (
  | { readonly patch: Patch; readonly builtIn?: undefined }
  | { readonly patch?: undefined; readonly builtIn: BuiltInSound }
);

let lastRevision = 0;
const checkNumber = integer({ min: 0, max: 127 });

export function programPlace(program: number, variation: number): Place {
  if (program === DRUMS)
    refuse("program", program, "0 to 127. A kit's instruments are drums, each with its key");
  return {
    program: checkNumber(program, "program"),
    variation: checkVariation(variation, "variation"),
    key: 0,
  };
}

export function drumPlace(key: number, kit: number): Place {
  return { program: DRUMS, variation: checkVariation(kit, "kit"), key: checkNumber(key, "key") };
}

function idOf({ program, variation, key }: Place): string {
  return `${program} ${variation} ${key}`;
}

export function programName(program: number): string {
  return program === DRUMS ? "Drums" : PROGRAMS[program][0];
}

/** The programs' names, as the hint string of an enum property. */
export const PROGRAM_NAMES = Array.from({ length: DRUMS + 1 }, (_, program) =>
  programName(program),
).join();

/** Lists the programs of a built-in bank. */
export function generalMidiPrograms(): ProgramInfo[] {
  return [
    ...PROGRAMS.map(([name], program) => ({ program, variation: 0, name })),
    { program: DRUMS, variation: 0, name: "Standard Kit" },
  ];
}

export function placeName({ program, key }: Place): string {
  return program === DRUMS ? (DRUM_KIT[key]?.[0] ?? `Drum ${key}`) : programName(program);
}

/**
 * A bank of General MIDI instruments. `Patch` is a resource in Godot, and a plain object under
 * Node.
 */
export class Bank<Patch = unknown> implements ZoneSource {
  private ownSet: InstrumentSet | undefined;
  private ownRevision = ++lastRevision;
  private readonly patches = new Map<string, { place: Place; patch: Patch }>();
  private next: Bank<Patch> | null = null;

  constructor(private readonly designOf: (patch: Patch) => Design) {}

  /** The bank that plays whatever this one lacks. */
  get fallback(): Bank<Patch> | null {
    return this.next;
  }

  set fallback(bank: Bank<Patch> | null) {
    if (bank?.chain().includes(this))
      throw new InputError("A bank cannot fall back on itself, even by way of others.");
    this.next = bank;
    this.noteChange();
  }

  /** The instruments that the bank plays where it has no patch. @internal */
  get instruments(): InstrumentSet | undefined {
    return this.ownSet;
  }

  set instruments(set: InstrumentSet | undefined) {
    this.ownSet = set;
    this.noteChange();
  }

  /** Sets the patch of a program. Null removes it. */
  setPatch(program: number, patch: Patch | null, variation = 0): void {
    this.put(programPlace(program, variation), patch);
  }

  setDrum(key: number, patch: Patch | null, kit = 0): void {
    this.put(drumPlace(key, kit), patch);
  }

  /**
   * Lists all programs that the bank plays, with those of its fallbacks. A kit has the program
   * `DRUMS`.
   */
  getPrograms(): ProgramInfo[] {
    const found = new Map<string, ProgramInfo>();
    for (const bank of this.chain().reverse()) {
      const given = bank.givenPatches().map(({ place: { program, variation } }) => ({
        program,
        variation,
        name: programName(program),
      }));
      for (const info of [...given, ...(bank.instruments?.programs() ?? [])])
        found.set(`${info.program} ${info.variation}`, info);
    }
    return [...found.values()].sort((a, b) => a.program - b.program || a.variation - b.variation);
  }

  zoneTable(program: number, variation: number): ZoneTable {
    for (const { instruments } of this.chain()) {
      const zones = instruments?.zoneTable?.(program, variation);
      if (zones) return zones;
    }
    throw new InputError(`The bank has no SoundFont with program ${program}.`);
  }

  /** @internal */
  put(place: Place, patch: Patch | null): void {
    if (patch === null) this.patches.delete(idOf(place));
    else this.patches.set(idOf(place), { place, patch });
    this.noteChange();
  }

  /** Call this when one of the bank's patches has changed. @internal */
  noteChange(): void {
    this.ownRevision = ++lastRevision;
  }

  /**
   * Returns a string that differs between banks, and changes whenever this one or a fallback does.
   * @internal
   */
  revision(): string {
    return `${this.ownRevision} ${this.next?.revision()}`;
  }

  /** @internal */
  givenPatch(place: Place): Patch | undefined {
    return this.patches.get(idOf(place))?.patch;
  }

  /** @internal */
  givenPatches(): { place: Place; patch: Patch }[] {
    return [...this.patches.values()];
  }

  /**
   * Finds what plays a place. A bank's variation 0 goes before its fallback's variations, so that a
   * patch replaces a whole program. @internal
   */
  find(place: Place): Found<Patch> | undefined {
    for (let bank: Bank<Patch> | null = this; bank; bank = bank.next) {
      const patch =
        bank.patches.size > 0
          ? (bank.givenPatch(place) ?? bank.givenPatch({ ...place, variation: 0 }))
          : undefined;
      if (patch) return { bank, patch, design: bank.designOf(patch) };
      const builtIn = bank.instruments?.find(place);
      if (builtIn) return { bank, builtIn, design: builtIn.design };
    }
    return undefined;
  }

  /**
   * Returns a place's level in the first set of instruments along the chain, so that a patch is as
   * loud as the instrument that it replaces. @internal
   */
  decibelsAt(place: Place): number | undefined {
    return this.chain()
      .find(({ instruments }) => instruments)
      ?.instruments?.decibelsAt?.(place);
  }

  /** Returns this bank, followed by its fallbacks in order. @internal */
  chain(): Bank<Patch>[] {
    return [this, ...(this.next?.chain() ?? [])];
  }
}
