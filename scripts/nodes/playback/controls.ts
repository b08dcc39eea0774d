// What a player's `parameters/` can set in a playback. The host looks a name up in a table, so
// steering runs no JavaScript.

import {
  type Blob,
  Hint,
  host,
  toArray,
  toDictionary,
  Usage,
  type Variant,
  VariantType,
} from "../../binding";
import type { Range } from "../../checks";
import { PlaybackCommand } from "../../engine/protocol";
import type { CompiledGraph } from "../../graph/compile";
import { SIGNAL_VALUES, VELOCITIES } from "../../parameters/limits";

/** These match `Control` in native/host/controls.h. */
const ROW_WORDS = 5;

interface Control {
  readonly name: string;
  readonly command: PlaybackCommand;
  readonly index?: number;
  /** A control with no range is a switch. */
  readonly range?: Range;
}

type Steerable = Pick<CompiledGraph, "lines" | "parameters">;

/** Graphs with the same lines share one of these. It holds no samples, and so is never freed. */
export class Controls {
  readonly table: Blob;
  private list: Variant | undefined;

  /** `graph` is undefined for a song. */
  constructor(
    private readonly controls: readonly Control[],
    readonly graph?: Steerable,
  ) {
    const words = new Float64Array(1 + ROW_WORDS * controls.length);
    const names = new BigUint64Array(words.buffer);
    words[0] = ALL.push(this) - 1;
    for (const [row, { name, command, index = 0, range }] of controls.entries()) {
      names[1 + row * ROW_WORDS] = host.nameKey(name);
      words.set([command, index, range?.min ?? 0, range?.max ?? 0], 2 + row * ROW_WORDS);
    }
    this.table = host.blobOfBuffer(words.buffer);
  }

  /**
   * Returns the result of `_get_parameter_list`. Every default is null, since a player keeps the
   * first default that it sees for a name, even for its later streams.
   */
  parameterList(): Variant {
    this.list ??= toArray(
      this.controls.map(({ name, range }) => {
        const hasSlider = range && range !== SIGNAL_VALUES;
        return toDictionary({
          name,
          type: BigInt(range ? VariantType.Float : VariantType.Bool),
          hint: BigInt(hasSlider ? Hint.Range : 0),
          hint_string: hasSlider ? `${range.min},${range.max},0.001` : "",
          usage: BigInt(Usage.Default | Usage.Checkable),
          default_value: null,
        });
      }),
    );
    return this.list;
  }
}

const ALL: Controls[] = [];
const LOOPING: Control = { name: "looping", command: PlaybackCommand.Loop };
const VELOCITY: Control = {
  name: "velocity",
  command: PlaybackCommand.Velocity,
  range: VELOCITIES,
};
const bySignature = new Map<string, Controls>();
const byGraph = new WeakMap<CompiledGraph, Controls>();
let ofSongs: Controls | undefined;

export function songControls(): Controls {
  ofSongs ??= new Controls([LOOPING]);
  return ofSongs;
}

/** A line that is named like one of a patch's own two controls can only be ramped. */
export function patchControls(graph: CompiledGraph): Controls {
  let controls = byGraph.get(graph);
  if (controls) return controls;
  const { lines, parameters } = graph;
  const own = [...lines.values()]
    .filter(({ name }) => name !== LOOPING.name && name !== VELOCITY.name)
    .map(({ name, index, range = SIGNAL_VALUES }) => ({
      name,
      command: PlaybackCommand.Steer,
      index,
      range,
    }));
  const signature = JSON.stringify([
    [...lines.values()].map(({ name, index, range }) => [name, index, range]),
    [...parameters],
  ]);
  controls =
    bySignature.get(signature) ?? new Controls([LOOPING, VELOCITY, ...own], { lines, parameters });
  bySignature.set(signature, controls);
  byGraph.set(graph, controls);
  return controls;
}

/** Returns the controls whose table starts with `id`. */
export function controlsWithId(id: number): Controls | undefined {
  return ALL[id];
}
