// One track as the engine takes it: see `TrackPart` in engine/song/protocol.ts.

import { MAX_VOICES, Setup } from "../../engine/protocol";
import {
  DRUM_VOICES,
  DRUMS,
  NONE,
  OWN_ROUTE,
  ROUTES_PER_VARIATION,
  Role,
  routeOf,
  TAKES_PER_LAYER,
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
import { automatedTailSeconds, shapesDrums } from "./automation";
import { bankInstrument, type InstrumentParts, ownInstrument, placeDecibels } from "./instruments";

/** What one of a track's instruments may need of the heap. */
interface Needs {
  readonly graph: CompiledGraph;
  readonly mostVoices: number;
  /** How many takes a drum may get, and how long each lasts. */
  readonly takes: number;
  readonly takeSeconds: number;
}

export interface TrackParts {
  readonly parts: readonly SharedPart[];
  readonly needs: readonly Needs[];
  readonly noteCount: number;
  readonly tailSeconds: number;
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
    for (let key = 1; key < events.keyCounts.length; key++)
      if (events.keyCounts[key] > 0) drums.push({ ...place, key });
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
): Map<number, InstrumentParts> {
  if (design) return new Map([[OWN_ROUTE, ownInstrument(design, track.followsMidi, build)]]);
  const bank = song.playedBank();
  const instruments = new Map<number, InstrumentParts>();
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

function longestTail(instruments: Iterable<InstrumentParts>): number {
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
  instruments: Map<number, InstrumentParts>,
  build: PortBuilder<EnginePort>,
): SharedPart {
  const designs = [...instruments.values()].map((each) => each.design);
  const automatedTail = Math.max(
    0,
    ...designs.map((each) => automatedTailSeconds(track, each, build)),
  );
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
  words[TrackHeader.TailSeconds] = Math.max(longestTail(instruments.values()), automatedTail);
  words[TrackHeader.AutomatedTailSeconds] = automatedTail;
  words[TrackHeader.AllowsTakes] = Number(!shapesDrums(track));
  words[TrackHeader.HasOwnSends] = Number(designs.some(({ graph }) => graph.layers > 0));
  words[TrackHeader.Lanes] = track.lanes.length;
  words[TrackHeader.Routes] = instruments.size;
  words.set(rest, TrackHeader.Words);
  return new SharedPart(words);
}

/** A drum gets takes for the velocities that it is hit with, but only one for every two hits. */
function needsOf(
  { setup: { words }, design }: InstrumentParts,
  route: number,
  { events }: Track,
): Needs {
  const key = (route % ROUTES_PER_VARIATION) - DRUMS;
  const layers = words[Setup.HasTakes]
    ? events.keyVelocities[key].toString(2).replaceAll("0", "").length
    : 0;
  return {
    graph: design.graph,
    mostVoices: words[Setup.Role] === Role.Drum ? DRUM_VOICES : MAX_VOICES,
    takes: layers && Math.min(layers * TAKES_PER_LAYER, Math.ceil(events.keyCounts[key] / 2)),
    takeSeconds: words[Setup.HeldSeconds] + words[Setup.TailSeconds],
  };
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
    if (!last?.needs.some(({ graph }) => hasSamples(graph))) continue;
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
  const header = headerOf(song, track, design, instruments, build);
  const words = events.inOrder();
  const eventsPart =
    last?.eventsRevision === events.revision
      ? last.parts[TrackPart.Events]
      : new SharedPart(words.slice());
  const made = {
    parts: [header, eventsPart, ...[...instruments.values()].map(({ setup }) => setup)],
    needs: [...instruments].map(([route, each]) => needsOf(each, route, track)),
    noteCount: events.noteCount,
    tailSeconds: header.words[TrackHeader.TailSeconds],
    inputs,
    eventsRevision: events.revision,
  };
  known.set(track, made);
  return made;
}
