import { noteToHertz } from "../../engine/dsp/math";
import { DRUMS } from "../../engine/song/protocol";
import { Generator } from "../../engine/soundfont/protocol";
import type { CompiledGraph } from "../../graph/compile";
import { Graph } from "../../graph/graph";
import { HostData, type ZoneSource, type ZoneTable } from "../../graph/signal";
import { interruptibly } from "../../interruptibly";
import { DEFAULT_SOUND } from "../../parameters/table";
import {
  type BuiltInSound,
  type InstrumentSet,
  type Place,
  type ProgramInfo,
  placeName,
} from "../../sequence/bank";
import { KEYS } from "../../sequence/midi-numbers";
import type { SoundFontFile } from "./file";
import { KIT_BANK, type PresetHeader, presetHeaders } from "./tables";
import { hasKey, type JoinedZone, joinedZones, tableOf, tailSecondsOf } from "./zones";

/** As a stream, a program's patch plays this key, and holds it for `HELD_SECONDS`. */
const USUAL_KEY = 60;
const HELD_SECONDS = 1;

export function infoOf({ program, bank, name }: PresetHeader): ProgramInfo {
  return bank === KIT_BANK
    ? { program: DRUMS, variation: program, name }
    : { program, variation: bank, name };
}

function graphFor(bank: ZoneSource, { program, variation }: ProgramInfo): Graph {
  const graph = new Graph();
  const left = graph.soundfont(bank, program, variation);
  graph.output(left, graph.right_channel(left));
  return graph;
}

/** One preset. Its zones are joined when it is first played. */
class Preset {
  readonly info: ProgramInfo;
  private joined: { zones: JoinedZone[]; table: ZoneTable; graph: CompiledGraph } | undefined;
  private readonly sounds = new Map<number, BuiltInSound | undefined>();

  constructor(
    private readonly file: SoundFontFile,
    private readonly bytes: HostData,
    readonly header: PresetHeader,
  ) {
    this.info = infoOf(header);
  }

  parts(): { zones: JoinedZone[]; table: ZoneTable; graph: CompiledGraph } {
    if (this.joined) return this.joined;
    const joined = interruptibly(() => {
      const zones = joinedZones(this.file, this.header.index);
      const { words, layers } = tableOf(this.file, zones);
      const table = { table: new HostData(words), file: this.bytes, layers };
      return { zones, table, graph: graphFor({ zoneTable: () => table }, this.info).compile() };
    });
    // Another thread may have joined them meanwhile.
    this.joined ??= joined;
    return this.joined;
  }

  /**
   * Returns the zones that a place plays. For a drum, those are only the zones that have its key.
   */
  zonesAt({ program, key }: Place): JoinedZone[] {
    return this.parts().zones.filter((zone) => program !== DRUMS || hasKey(zone, key));
  }

  soundAt(place: Place): BuiltInSound | undefined {
    if (!this.sounds.has(place.key)) {
      const sound = interruptibly(() => this.makeSound(place));
      if (!this.sounds.has(place.key)) this.sounds.set(place.key, sound);
    }
    return this.sounds.get(place.key);
  }

  private keysOfClass(exclusiveClass: number): number[] {
    if (exclusiveClass <= 0) return [];
    const zones = this.parts().zones.filter(
      ({ words }) => words[Generator.ExclusiveClass] === exclusiveClass,
    );
    return [...Array(KEYS).keys()].filter((key) => zones.some((zone) => hasKey(zone, key)));
  }

  private makeSound(place: Place): BuiltInSound | undefined {
    const zones = this.zonesAt(place);
    if (zones.length === 0) return undefined;
    const isDrum = place.program === DRUMS;
    const sound = { ...DEFAULT_SOUND, frequency: noteToHertz(isDrum ? place.key : USUAL_KEY) };
    // A closure over `this` would be a cycle, and keep the whole file until the garbage collector runs.
    const { info } = this;
    return {
      name: isDrum ? placeName(place) : info.name,
      design: { sound, duration: HELD_SECONDS, graph: this.parts().graph, lines: new Map() },
      tailSeconds: tailSecondsOf(zones),
      exclusiveKeys: isDrum ? this.keysOfClass(zones[0].words[Generator.ExclusiveClass]) : [],
      makeGraph: (bank) => graphFor(bank, info),
    };
  }
}

/** A SoundFont's presets as a bank's instruments. `file` has been checked, and has no compressed samples. */
export class SoundFont implements InstrumentSet {
  private readonly presets = new Map<string, Preset>();

  /** `bytes` is the whole file, in the form that the host gives to engines. */
  constructor(file: SoundFontFile, bytes: HostData) {
    for (const header of presetHeaders(file).reverse()) {
      const preset = new Preset(file, bytes, header);
      this.presets.set(`${preset.info.program} ${preset.info.variation}`, preset);
    }
  }

  find(place: Place): BuiltInSound | undefined {
    return this.presetAt(place.program, place.variation)?.soundAt(place);
  }

  programs(): ProgramInfo[] {
    return [...this.presets.values()].map(({ info }) => info);
  }

  zoneTable(program: number, variation: number): ZoneTable | undefined {
    return this.presetAt(program, variation)?.parts().table;
  }

  /** The indices of the presets and of the samples that these places play. A key of 0 stands for a whole kit. */
  usage(places: readonly Place[]): { presets: Set<number>; samples: Set<number> } {
    const used = { presets: new Set<number>(), samples: new Set<number>() };
    for (const place of places) {
      const preset = this.presetAt(place.program, place.variation);
      if (!preset) continue;
      used.presets.add(preset.header.index);
      for (const { sample } of place.key === 0 ? preset.parts().zones : preset.zonesAt(place))
        used.samples.add(sample);
    }
    return used;
  }

  private presetAt(program: number, variation: number): Preset | undefined {
    return this.presets.get(`${program} ${variation}`) ?? this.presets.get(`${program} 0`);
  }
}
