// One track as the engine takes it: see `TrackPart` in engine/song/protocol.ts.

import { Setup } from "../../engine/protocol";
import {
  DRUMS,
  NONE,
  OWN_ROUTE,
  ROUTES_PER_VARIATION,
  Role,
  routeOf,
  TrackHeader,
  TrackPart,
} from "../../engine/song/protocol";
import { type CompiledGraph, hasSamples } from "../../graph/compile";
import { letOthersIn } from "../../interruptibly";
import type { Place } from "../../sequence/bank";
import type { Composition } from "../../sequence/composition";
import { resolveLane } from "../../sequence/lanes";
import type { Track } from "../../sequence/track";
import type { Design } from "../../sound/design";
import { type EnginePort, type PortBuilder, SharedPart } from "../engine-port";
import { bankInstrument, type Instrument, ownInstrument, placeDecibels } from "./instruments";

export interface TrackParts {
  readonly parts: readonly SharedPart[];
  /** The graph of each of the track's instruments. */
  readonly graphs: readonly CompiledGraph[];
  readonly tailSeconds: number;
  /** The track's drums that have takes, and how long each lasts. */
  readonly takes: readonly { graph: CompiledGraph; seconds: number }[];
}

/** This caches each track's parts, along with the `inputs` that they were made from. */
const known = new WeakMap<Track, TrackParts & { inputs: unknown[]; eventsRevision: number }>();
let lastRevision = 0;

/** The places of a bank that the track's notes may need, in the order of their routes. */
export function placesOf({ program, variation, events }: Track): Place[] {
  const routes = [...new Set([routeOf(program, variation, 0), ...events.programs])].sort(
    (a, b) => a - b,
  );
  return routes.flatMap((route) => {
    const place = {
      program: route % ROUTES_PER_VARIATION,
      variation: Math.floor(route / ROUTES_PER_VARIATION),
      key: 0,
    };
    if (place.program !== DRUMS) return place;
    const drums: Place[] = [];
    for (let key = 1; key < events.usedKeys.length; key++)
      if (events.usedKeys[key]) drums.push({ ...place, key });
    return drums;
  });
}

/** On a MIDI track, a patch has the level of what it replaces. For a kit, that is the mean of the drums that are used. */
function patchLevel(song: Composition, track: Track, design: Design): number {
  const places = track.followsMidi
    ? placesOf(track).filter(({ program }) => program === track.program)
    : [];
  return (
    10 **
    (places.reduce(
      (sum, place) => sum + placeDecibels(song.playedBank(), place, design) / places.length,
      0,
    ) /
      20)
  );
}

/** Returns a track's instruments, by their routes. */
function instrumentsOf(
  song: Composition,
  track: Track,
  design: Design | undefined,
  build: PortBuilder<EnginePort>,
): Map<number, Instrument> {
  if (design) return new Map([[OWN_ROUTE, ownInstrument(design, track.followsMidi, build)]]);
  const bank = song.playedBank();
  const instruments = new Map<number, Instrument>();
  for (const place of placesOf(track)) {
    letOthersIn();
    const found = bank.find(place);
    if (found)
      instruments.set(
        routeOf(place.program, place.variation, place.key),
        bankInstrument(place, found, build),
      );
  }
  return instruments;
}

function longestTail(instruments: Iterable<Instrument>): number {
  let seconds = 0;
  for (const {
    setup: { words },
  } of instruments)
    seconds = Math.max(
      seconds,
      words[Setup.TailSeconds] + (words[Setup.Role] === Role.Drum ? words[Setup.HeldSeconds] : 0),
    );
  return seconds;
}

function headerOf(
  song: Composition,
  track: Track,
  design: Design | undefined,
  instruments: Map<number, Instrument>,
): SharedPart {
  const rest = [
    ...track.lanes.flatMap((lane) => resolveLane(lane, design?.graph)),
    ...instruments.keys(),
  ];
  const words = new Float64Array(TrackHeader.Words + rest.length);
  words[TrackHeader.Id] = track.id;
  words[TrackHeader.Revision] = ++lastRevision;
  words[TrackHeader.Program] = track.program;
  words[TrackHeader.Variation] = track.variation;
  words[TrackHeader.Voices] = track.voices;
  words[TrackHeader.PatchLevel] = design ? patchLevel(song, track, design) : 1;
  words[TrackHeader.MidiChannel] = track.followsMidi ? track.channel : NONE;
  words[TrackHeader.TailSeconds] = longestTail(instruments.values());
  words[TrackHeader.HasOwnSends] = Number(
    [...instruments.values()].some(({ graph }) => graph.layers > 0),
  );
  words[TrackHeader.Lanes] = track.lanes.length;
  words[TrackHeader.Routes] = instruments.size;
  words.set(rest, TrackHeader.Words);
  return new SharedPart(words);
}

/** What a track's instruments are made from. */
function soundInputs(song: Composition, track: Track): [Design | undefined, string] {
  const design = song.designOfTrack(track);
  return [design, design && !track.followsMidi ? "" : song.playedBank().revision()];
}

/** Drops the cached parts that hold the samples of a patch or a bank which the song no longer plays. */
export function forgetReplacedSamples(song: Composition): void {
  for (const track of song.tracks) {
    const last = known.get(track);
    if (!last?.graphs.some(hasSamples)) continue;
    if (soundInputs(song, track).some((input, i) => input !== last.inputs[i])) known.delete(track);
  }
}

/**
 * Returns a track's parts, which are the same object until the track or its instruments change.
 * Other threads may run while new ones are made.
 */
export function trackParts(
  song: Composition,
  track: Track,
  build: PortBuilder<EnginePort>,
): TrackParts {
  const { events } = track;
  const [design, bankRevision] = soundInputs(song, track);
  const last = known.get(track);
  const inputs = [
    design,
    bankRevision,
    events.revision,
    track.program,
    track.variation,
    track.voices,
    track.followsMidi,
  ];
  if (last?.inputs.every((input, i) => input === inputs[i])) return last;

  letOthersIn();
  const instruments = instrumentsOf(song, track, design, build);
  const words = events.inOrder();
  const header = headerOf(song, track, design, instruments);
  const eventsPart =
    last?.eventsRevision === events.revision
      ? last.parts[TrackPart.Events]
      : new SharedPart(words.slice());
  const made = {
    parts: [header, eventsPart, ...[...instruments.values()].map(({ setup }) => setup)],
    graphs: [...instruments.values()].map(({ graph }) => graph),
    tailSeconds: header.words[TrackHeader.TailSeconds],
    takes: [...instruments.values()].flatMap(({ graph, setup: { words } }) =>
      words[Setup.HasTakes]
        ? { graph, seconds: words[Setup.HeldSeconds] + words[Setup.TailSeconds] }
        : [],
    ),
    inputs,
    eventsRevision: events.revision,
  };
  known.set(track, made);
  return made;
}
