import { type Doubles, doubles } from "../buffers";
import { partWord } from "../host";
import { CHANNEL_PRESSURE, MAX_ARPEGGIO_STEPS } from "../protocol";
import { Signal } from "../signal";
import type { AutomationLane } from "./automation";
import {
  LANE_WORDS,
  NONE,
  OWN_ROUTE,
  ROUTES_PER_VARIATION,
  routeOf,
  TrackHeader,
  TrackPart,
} from "./protocol";

/** The variations of a program share one place in `noteCounts`. @inline */
export function countPlace(route: i32): i32 {
  return route % ROUTES_PER_VARIATION;
}

/** One track while it plays: how far its events have come, what they have set, and its strip of the mixer. */
export class Channel {
  /** The track's first part. `NONE` once the track has gone, while its last notes ring out. */
  part: i32 = NONE;
  /** The track's place in its sequence. */
  index: i32 = 0;
  revision: f64 = NaN;
  midiChannel: i32 = NONE;
  hasOwnPatch: bool = false;
  hasOwnSends: bool = false;
  /** For its own patch: how many notes at once, 0 for a monophonic synth, or `AS_NEEDED`. */
  ownVoices: i32 = 0;

  eventCount: i32 = 0;
  /** The index of the next event. */
  cursor: i32 = 0;
  dueFrame: f64 = Infinity;

  program: i32 = 0;
  variation: i32 = 0;
  /** Null until it has any. They have a block of the heap to themselves. */
  lanes: StaticArray<AutomationLane> | null = null;
  laneCount: i32 = 0;
  /** When a slide towards the lanes' values is over, and their ramps can be taken up. */
  settleFrame: f64 = Infinity;
  /** The steps that events have set, and NaN for the others. */
  readonly arpeggio: Doubles = doubles(MAX_ARPEGGIO_STEPS);
  /** The controllers that events have set, and `NONE` for the others. */
  readonly controllers: StaticArray<i32> = new StaticArray<i32>(CHANNEL_PRESSURE + 1);
  isDroning: bool = false;
  /** A note on this beat slides from `portamentoKey`. */
  portamentoBeat: f64 = NaN;
  portamentoKey: f64 = 0;
  portamentoSeconds: f64 = 0;
  /** The notes so far on each route that has no instrument at present. Their noise follows from this. */
  readonly noteCounts: StaticArray<i32> = new StaticArray<i32>(OWN_ROUTE + 1);
  /** How many more voices than notes its own patch has started. */
  noiseOffset: i32 = 0;

  /** Zero while it is muted. */
  readonly volume: Signal = new Signal();
  readonly reverbSend: Signal = new Signal();
  readonly chorusSend: Signal = new Signal();
  /** Since it was last reported. */
  peak: f64 = 0;
  pan: f64 = 0;
  isMuted: bool = false;
  /** Whether it has been unmuted, and its held notes have yet to be brought back. */
  needsChase: bool = false;

  constructor(
    readonly trackId: f64,
    readonly mixerId: i32,
  ) {}

  /** A word of its track's header. */
  word(index: i32): f64 {
    return partWord(this.part + TrackPart.Header, index);
  }

  /** @inline */
  eventsPart(): i32 {
    return this.part + TrackPart.Events;
  }

  /** @inline */
  lane(index: i32): AutomationLane {
    return (this.lanes as StaticArray<AutomationLane>)[index];
  }

  findLane(parameter: i32): AutomationLane | null {
    for (let i = 0; i < this.laneCount; i++)
      if (this.lane(i).parameter === parameter) return this.lane(i);
    return null;
  }

  /** @inline */
  routeFor(key: f64): i32 {
    return this.hasOwnPatch ? OWN_ROUTE : routeOf(this.program, this.variation, key);
  }

  /** `NONE` if nothing plays this route. */
  setupPart(route: i32): i32 {
    const first = TrackHeader.Words + (this.word(TrackHeader.Lanes) as i32) * LANE_WORDS;
    let low = 0;
    let high = this.word(TrackHeader.Routes) as i32;
    while (low < high) {
      const middle = (low + high) >> 1;
      const found = this.word(first + middle) as i32;
      if (found === route) return this.part + TrackPart.FirstSetup + middle;
      if (found < route) low = middle + 1;
      else high = middle;
    }
    return NONE;
  }

  /** Tracks that came from one channel of a MIDI file are still one channel to their drums. */
  sharesChokesWith(other: Channel): bool {
    const isShared = this.midiChannel !== NONE && this.midiChannel === other.midiChannel;
    return this === other || (isShared && this.mixerId === other.mixerId);
  }
}
