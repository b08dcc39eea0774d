// One track as the engine takes it: see `TrackPart` in engine/song/protocol.ts.

import { Setup } from "../../engine/protocol";
import {
  DRUMS,
  FIRST_LANE,
  LANE_WORDS,
  NONE,
  OWN_ROUTE,
  Role,
  TrackHeader,
  TrackPart,
} from "../../engine/song/protocol";
import type { CompiledGraph } from "../../graph/compile";
import { bankDecibels, bankInstrument, type Instrument } from "../../sequence/bank";
import { resolveLane } from "../../sequence/lanes";
import type { Track } from "../../sequence/track";
import type { Design } from "../../sound/design";
import { type EnginePort, type PortBuilder, SharedPart, setupOf } from "../engine-port";
import { sizeOf } from "./graph-size";
import { tailSeconds } from "./tails";

export interface TrackParts {
  readonly parts: readonly SharedPart[];
  /** That of each of its instruments. */
  readonly graphs: readonly CompiledGraph[];
  readonly tailSeconds: number;
}

/** `inputs` are all that the parts were made from. */
const known = new WeakMap<Track, TrackParts & { inputs: unknown[]; eventsRevision: number }>();
const ownInstruments = [new WeakMap<Design, Instrument>(), new WeakMap<Design, Instrument>()];
const setups = new WeakMap<Instrument, SharedPart>();
let lastRevision = 0;

/** The routes that its notes may take if it plays the bank. */
function bankRoutes({ program, events }: Track): number[] {
  const routes = [...new Set([program, ...events.programs])];
  if (!routes.includes(DRUMS)) return routes;
  for (let key = 1; key < events.usedKeys.length; key++)
    if (events.usedKeys[key]) routes.push(DRUMS + key);
  return routes;
}

/** The level of the bank's instrument that a patch replaces. For a kit, that is the mean of the drums that are used. */
function patchLevel(track: Track): number {
  const routes = track.program === DRUMS ? bankRoutes(track) : [track.program];
  const levels = track.followsMidi ? routes.flatMap((route) => bankDecibels(route) ?? []) : [];
  return 10 ** (levels.reduce((sum, level) => sum + level / levels.length, 0) / 20);
}

function ownInstrument(design: Design, followsMidi: boolean): Instrument {
  const made = ownInstruments[Number(followsMidi)];
  if (!made.has(design))
    made.set(design, { design, role: followsMidi ? Role.Melodic : Role.Own, chokeGroup: 0 });
  return made.get(design) as Instrument;
}

function instrumentsOf(track: Track, design: Design | undefined): [route: number, Instrument][] {
  if (design) return [[OWN_ROUTE, ownInstrument(design, track.followsMidi)]];
  return bankRoutes(track).flatMap((route): [number, Instrument][] => {
    const instrument = bankInstrument(route);
    return instrument ? [[route, instrument]] : [];
  });
}

function setupPart(instrument: Instrument, build: PortBuilder<EnginePort>): SharedPart {
  const made = setups.get(instrument);
  if (made) return made;
  const { design, role, chokeGroup } = instrument;
  const setup = setupOf(design.graph, design.lines, design.sound);
  setup[Setup.HeldSeconds] = design.duration;
  setup[Setup.Role] = role;
  setup[Setup.ChokeGroup] = chokeGroup;
  setup[Setup.GraphId] = sizeOf(design.graph).id;
  setup[Setup.TailSeconds] = tailSeconds(design, build);
  const part = new SharedPart(setup);
  setups.set(instrument, part);
  return part;
}

function headerOf(
  track: Track,
  graph: CompiledGraph | undefined,
  routes: readonly number[],
  tail: number,
): SharedPart {
  const words = new Float64Array(FIRST_LANE + LANE_WORDS * track.lanes.length);
  words[TrackHeader.Id] = track.id;
  words[TrackHeader.Revision] = ++lastRevision;
  words[TrackHeader.Program] = track.program;
  words[TrackHeader.Voices] = track.voices;
  words[TrackHeader.PatchLevel] = graph ? patchLevel(track) : 1;
  words[TrackHeader.MidiChannel] = track.followsMidi ? track.channel : NONE;
  words[TrackHeader.TailSeconds] = tail;
  words[TrackHeader.Lanes] = track.lanes.length;
  words.fill(NONE, TrackHeader.Routes, FIRST_LANE);
  for (const [i, route] of routes.entries())
    words[TrackHeader.Routes + route] = TrackPart.FirstSetup + i;
  words.set(
    track.lanes.flatMap((lane) => resolveLane(lane, graph)),
    FIRST_LANE,
  );
  return new SharedPart(words);
}

/**
 * The same object for as long as the track and `design`, its patch, are unchanged. A new graph is
 * played to find its tail, and other threads may run meanwhile.
 */
export function trackParts(
  track: Track,
  design: Design | undefined,
  build: PortBuilder<EnginePort>,
): TrackParts {
  const { events } = track;
  const inputs = [design, events.revision, track.program, track.voices, track.followsMidi];
  const last = known.get(track);
  if (last?.inputs.every((input, i) => input === inputs[i])) return last;

  const instruments = instrumentsOf(track, design);
  const setupParts = instruments.map(([, instrument]) => setupPart(instrument, build));
  const tail = Math.max(
    0,
    ...setupParts.map(
      ({ words }) =>
        words[Setup.TailSeconds] + (words[Setup.Role] === Role.Drum ? words[Setup.HeldSeconds] : 0),
    ),
  );
  const header = headerOf(
    track,
    design?.graph,
    instruments.map(([route]) => route),
    tail,
  );
  const eventsPart =
    last?.eventsRevision === events.revision
      ? last.parts[TrackPart.Events]
      : new SharedPart(events.inOrder().slice());
  const made = {
    parts: [header, eventsPart, ...setupParts],
    graphs: instruments.map(([, instrument]) => instrument.design.graph),
    tailSeconds: tail,
    inputs,
    eventsRevision: events.revision,
  };
  known.set(track, made);
  return made;
}
