import type { CompiledGraph } from "../../graph/compile";
import type { Track } from "../../sequence/track";
import type { Part, Words } from "../engine-port";

/** With more slots than this that no score uses, a layout is given up. */
const MOST_IDLE_SLOTS = 64;

/** What decides a slot's memory, and so the addresses of the slots after it. */
export interface Shape {
  readonly route: number;
  readonly graph: CompiledGraph;
  readonly voices: number;
  readonly isMonophonic: boolean;
}

interface Slot extends Shape {
  readonly index: number;
  setup: Words;
}

let lastId = 0;

/**
 * A song's slots. A playing engine can hand its voices to a new one only if they keep their
 * addresses, so the list only grows: a slot that no longer fits stays, and rings out.
 */
export class Layout {
  readonly id = ++lastId;
  private readonly slots: Slot[] = [];
  private readonly byTrack = new WeakMap<Track, Slot[]>();
  private readonly used = new Set<Slot>();

  get length(): number {
    return this.slots.length;
  }

  /** Call before the slots are placed anew. Returns the layout to place them in. */
  next(isPlaying: boolean): Layout {
    const idle = this.slots.length - this.used.size;
    this.used.clear();
    return isPlaying && idle <= MOST_IDLE_SLOTS ? this : new Layout();
  }

  /** Returns the slot's index. `setupFor` gets the voices that the slot has, which may be more. */
  place(track: Track, shape: Shape, setupFor: (voices: number) => Words): number {
    const own = this.byTrack.get(track) ?? [];
    this.byTrack.set(track, own);
    let slot = own.findLast(
      ({ route, graph, voices, isMonophonic }) =>
        route === shape.route &&
        graph === shape.graph &&
        voices >= shape.voices &&
        isMonophonic === shape.isMonophonic,
    );
    if (slot) {
      slot.setup = setupFor(slot.voices);
    } else {
      slot = { ...shape, index: this.slots.length, setup: setupFor(shape.voices) };
      own.push(slot);
      this.slots.push(slot);
    }
    this.used.add(slot);
    return slot.index;
  }

  parts(): Part[] {
    return this.slots.flatMap(({ setup, graph }) => [setup, graph]);
  }
}
