import { type Doubles, doubles } from "../buffers";
import { partWord } from "../host";
import { CHANNEL_PRESSURE, MAX_ARPEGGIO_STEPS } from "../protocol";
import { Signal } from "../signal";
import type { AutomationLane } from "./automation";
import type { Fader } from "./fader";
import {
  LANE_WORDS,
  NONE,
  OWN_ROUTE,
  ROUTES_PER_VARIATION,
  routeOf,
  TrackHeader,
  TrackPart,
} from "./protocol";

/** Returns a route's index in `noteCounts`. All variations of a program share one. @inline */
export function countPlace(route: i32): i32 {
  return route % ROUTES_PER_VARIATION;
}

/**
 * The playing state of one track: its position among its events, what they have set, and its mixer
 * strip.
 */
export class Channel {
  /**
   * The index of the track's first part, or `NONE` while the last notes of a removed track ring
   * out.
   */
  part: i32 = NONE;
  /** The track's place in its sequence, or `NONE` once it has been removed. */
  index: i32 = 0;
  /** This holds the track's fader while an edit reorders the channels. */
  movingFader: Fader | null = null;
  revision: f64 = NaN;
  midiChannel: i32 = NONE;
  hasOwnPatch: bool = false;
  hasOwnSends: bool = false;
  /** The number of voices for the track's own patch: a count, 0 for monophonic, or `AS_NEEDED`. */
  ownVoices: i32 = 0;

  eventCount: i32 = 0;
  /** The index of the next event. */
  cursor: i32 = 0;
  dueFrame: f64 = Infinity;

  program: i32 = 0;
  variation: i32 = 0;
  /** The automation lanes, or null if there are none. They have their own block of the heap. */
  lanes: StaticArray<AutomationLane> | null = null;
  laneCount: i32 = 0;
  /**
   * The frame at which parameters have finished sliding to their lanes' values, and can follow the
   * lanes' ramps again.
   */
  settleFrame: f64 = Infinity;
  /** The arpeggio steps that events have set. The others are NaN. */
  readonly arpeggio: Doubles = doubles(MAX_ARPEGGIO_STEPS);
  /** The controllers that events have set. The others are `NONE`. */
  readonly controllers: StaticArray<i32> = new StaticArray<i32>(CHANNEL_PRESSURE + 1);
  isDroning: bool = false;
  /** A note on this beat slides from `portamentoKey`. */
  portamentoBeat: f64 = NaN;
  portamentoKey: f64 = 0;
  portamentoSeconds: f64 = 0;
  /**
   * The number of notes so far on each route that has no instrument at present. It seeds the next
   * note's noise.
   */
  readonly noteCounts: StaticArray<i32> = new StaticArray<i32>(OWN_ROUTE + 1);
  /** How many more voices than notes the track's own patch has started. */
  noiseOffset: i32 = 0;

  /** The track's gain, which is zero while it is muted. */
  readonly volume: Signal = new Signal();
  readonly reverbSend: Signal = new Signal();
  readonly chorusSend: Signal = new Signal();
  /** The peak level since it was last reported. */
  peak: f64 = 0;
  pan: f64 = 0;
  isMuted: bool = false;
  /** Whether it has been unmuted, and its held notes have yet to be brought back. */
  needsChase: bool = false;

  constructor(
    readonly trackId: f64,
    readonly mixerId: i32,
  ) {}

  /** Reads a word of the track's header. */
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

  /**
   * Returns the part that holds the setup of a route's instrument, or `NONE` if nothing plays that
   * route.
   */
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

  /**
   * Whether the two channels' drums cut each other. They do if both tracks came from one channel of
   * a MIDI file.
   */
  sharesChokesWith(other: Channel): bool {
    const isShared = this.midiChannel !== NONE && this.midiChannel === other.midiChannel;
    return this === other || (isShared && this.mixerId === other.mixerId);
  }
}
