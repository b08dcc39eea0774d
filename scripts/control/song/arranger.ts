// Turns sequences into the parts that a song's engine is built from: see engine/song/protocol.ts.

import {
  Change,
  Parameter,
  SETUP_PARAMETERS,
  Setup,
  SOUND_PARAMETERS,
} from "../../engine/protocol";
import {
  FIRST_LANE,
  LANE_WORDS,
  NONE,
  ROUTES,
  Role,
  ScoreHeader,
  SongHeader,
  TrackHeader,
} from "../../engine/song/protocol";
import { DEFAULT_SAMPLE_RATE } from "../../parameters/limits";
import { changeOf, PARAMETERS } from "../../parameters/table";
import { bankInstrument, type Instrument } from "../../sequence/bank";
import type { Composition } from "../../sequence/composition";
import { resolveLane } from "../../sequence/lanes";
import { AS_NEEDED, type Track } from "../../sequence/track";
import type { Design } from "../../sound/design";
import { type EnginePort, type Part, type PortBuilder, setupOf, type Words } from "../engine-port";
import { type Demand, demandsOf, OWN_ROUTE } from "./demand";
import { Layout, type Shape } from "./layout";
import { tailSeconds } from "./tails";

/** Beyond this many, a track's further programs are played by its first. */
const MAX_SLOTS = 1024;
const FEWEST_VOICES = 4;
const DRUM_VOICES = 4;
/** A slot gets no more voices than fit into this with their delay lines. */
const MOST_DELAY_BYTES = 64 * 2 ** 20;

export interface Cue {
  readonly composition: Composition;
  /** See `ScoreHeader.Ticket`. */
  readonly ticket: number;
  /** For a bake, which does not follow the loop. */
  readonly playsOnce?: boolean;
}

const CHANGES = new Float64Array(SOUND_PARAMETERS).fill(Change.Smooth);
for (const parameter of PARAMETERS) CHANGES[parameter.index] = changeOf(parameter);

const plainSetups = new WeakMap<Design, Words>();

function slotSetup({ design, role, chokeGroup }: Instrument): Words {
  const plain = plainSetups.get(design) ?? setupOf(design.graph, design.lines, design.sound);
  plainSetups.set(design, plain);
  const setup = plain.slice();
  setup[Setup.HeldSeconds] = design.duration;
  setup[Setup.Role] = role;
  setup[Setup.ChokeGroup] = chokeGroup;
  return setup;
}

/** A patch that glides plays one note at a time, unless its track has chords. */
function isMonophonic(track: Track, { design, role }: Instrument, demand: Demand): boolean {
  if (role !== Role.Own) return false;
  if (track.voices !== AS_NEEDED) return track.voices === 0;
  return (design.sound.legato || design.sound.glide > 0) && !demand.hasChords;
}

function voicesFor(
  song: Composition,
  track: Track,
  { design, role }: Instrument,
  demand: Demand,
  tailBeats: number,
): number {
  if (role === Role.Drum) return DRUM_VOICES;
  if (role === Role.Own && track.voices !== AS_NEEDED) return track.voices;
  const affordable =
    MOST_DELAY_BYTES /
    (design.graph.delaySeconds * DEFAULT_SAMPLE_RATE * Float32Array.BYTES_PER_ELEMENT);
  // In steps, so that a track which grows seldom needs a new slot.
  const wanted = 2 ** Math.ceil(Math.log2(Math.max(demand.voices(tailBeats), FEWEST_VOICES)));
  return Math.max(Math.floor(Math.min(wanted, song.maxVoices, affordable)), 1);
}

export class Arranger {
  private layout = new Layout();
  private layerLevels: readonly number[] = [];

  constructor(private readonly build: PortBuilder<EnginePort>) {}

  /** Does the slow part of `arrange`, during which other threads may run. */
  prepare(song: Composition): void {
    for (const track of [...song.tracks]) {
      for (const [, instrument] of this.instrumentsOf(song, track))
        tailSeconds(instrument.design, this.build);
    }
  }

  /** With `isPlaying`, an engine that was built from the last parts can hand its voices on. */
  arrange(cues: readonly Cue[], isPlaying: boolean, layerLevels: readonly number[] = []): Part[] {
    for (const { composition } of cues) this.prepare(composition);
    this.layout = this.layout.next(isPlaying);
    this.layerLevels = layerLevels;
    const scores = cues.flatMap((cue) => this.score(cue));
    const header = new Float64Array(SongHeader.Words);
    header[SongHeader.IsSong] = 1;
    header[SongHeader.Layout] = this.layout.id;
    header[SongHeader.Slots] = this.layout.length;
    header[SongHeader.Scores] = cues.length;
    return [header, CHANGES, ...this.layout.parts(), ...scores];
  }

  private instrumentsOf(song: Composition, track: Track): [route: number, Instrument, Demand][] {
    const design = song.designOfTrack(track);
    return [...demandsOf(track)].flatMap(([route, demand]): [number, Instrument, Demand][] => {
      const instrument = design ? { design, role: Role.Own, chokeGroup: 0 } : bankInstrument(route);
      return instrument ? [[route, instrument, demand]] : [];
    });
  }

  private score({ composition: song, ticket, playsOnce }: Cue): Words[] {
    const header = new Float64Array(ScoreHeader.Words);
    header[ScoreHeader.Ticket] = ticket;
    header[ScoreHeader.EndBeat] = song.endBeat();
    header[ScoreHeader.LoopStartBeat] = playsOnce ? NONE : song.loopsTo();
    header[ScoreHeader.MaxVoices] = song.maxVoices;
    header[ScoreHeader.Tracks] = song.tracks.length;
    const beatsPerSecond = song.tempos.highestRate() / 60;
    const tracks = song.tracks.flatMap((track, index) => [
      this.describe(song, track, this.layerLevels[index] ?? 1, beatsPerSecond),
      track.events.inOrder().slice(),
    ]);
    return [
      header,
      new Float64Array(song.tempos.pieces),
      new Float64Array(song.bars.pieces),
      ...tracks,
    ];
  }

  /** Also gives the track its slots. */
  private describe(
    song: Composition,
    track: Track,
    layerLevel: number,
    beatsPerSecond: number,
  ): Words {
    const words = new Float64Array(FIRST_LANE + LANE_WORDS * track.lanes.length);
    const routes = words.subarray(TrackHeader.Routes, TrackHeader.Routes + ROUTES).fill(NONE);
    words[TrackHeader.Program] = track.program;
    const graph = song.designOfTrack(track)?.graph;
    words.set(
      track.lanes.flatMap((lane) => resolveLane(lane, graph)),
      FIRST_LANE,
    );

    let first: number | undefined;
    for (const [route, instrument, demand] of this.instrumentsOf(song, track)) {
      const tail = tailSeconds(instrument.design, this.build);
      const isMono = isMonophonic(track, instrument, demand);
      const voices = isMono ? 1 : voicesFor(song, track, instrument, demand, tail * beatsPerSecond);
      const shape = { route, graph: instrument.design.graph, voices, isMonophonic: isMono };
      const index =
        first !== undefined && this.layout.length >= MAX_SLOTS
          ? first
          : this.place(track, instrument, shape, layerLevel);
      first ??= index;
      if (route === OWN_ROUTE) routes.fill(index);
      else routes[route] = index;
      words[TrackHeader.TailSeconds] = Math.max(words[TrackHeader.TailSeconds], tail);
    }
    return words;
  }

  private place(track: Track, instrument: Instrument, shape: Shape, layerLevel: number): number {
    return this.layout.place(track, shape, (voices) => {
      const setup = slotSetup(instrument);
      setup[Setup.Voices] = voices;
      setup[Setup.VoiceLimit] = shape.isMonophonic ? 0 : voices;
      setup[SETUP_PARAMETERS + Parameter.TrackVolume] = track.volume;
      setup[SETUP_PARAMETERS + Parameter.TrackPan] = track.pan;
      setup[SETUP_PARAMETERS + Parameter.LayerLevel] = layerLevel;
      return setup;
    });
  }
}
