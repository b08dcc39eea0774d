// How many voices a track needs, so that a song takes no more memory than its notes can use.

import { EVENT_FIELDS, EventKind, Field, routeOf } from "../../engine/song/protocol";
import type { Track } from "../../sequence/track";

/** The one route of a track that has a patch. */
export const OWN_ROUTE = -1;

/** The notes that one instrument plays on one track. */
export class Demand {
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  hasChords = false;
  private known = { tailBeats: -1, voices: 0 };

  /** The most notes at once, if each rings on for `tailBeats`. */
  voices(tailBeats: number): number {
    if (this.known.tailBeats === tailBeats) return this.known.voices;
    const { starts } = this;
    const ends = new Float64Array(this.ends).sort();
    let [voices, ended] = [0, 0];
    for (let i = 0; i < starts.length; i++) {
      while (ends[ended] + tailBeats < starts[i]) ended++;
      if (i + 1 - ended > voices) voices = i + 1 - ended;
    }
    this.known = { tailBeats, voices };
    return voices;
  }
}

const known = new WeakMap<Track, { key: string; demands: Map<number, Demand> }>();

function survey(track: Track): Map<number, Demand> {
  const demands = new Map<number, Demand>();
  const words = track.events.inOrder();
  const hasPatch = track.patch !== null;
  if (hasPatch) demands.set(OWN_ROUTE, new Demand());
  let { program } = track;
  for (let at = 0; at < words.length; at += EVENT_FIELDS) {
    const kind = words[at + Field.Kind];
    if (kind === EventKind.Program) program = words[at + Field.A];
    if (kind < EventKind.Note) continue;
    const route = hasPatch ? OWN_ROUTE : routeOf(program, words[at + Field.A]);
    let demand = demands.get(route);
    if (!demand) {
      demand = new Demand();
      demands.set(route, demand);
    }
    const beat = words[at + Field.Beat];
    const count = demand.starts.push(beat);
    demand.ends.push(beat + words[at + Field.C]);
    if (count > 1 && demand.starts[count - 2] === beat) demand.hasChords = true;
  }
  return demands;
}

/** By route. */
export function demandsOf(track: Track): Map<number, Demand> {
  const key = `${track.events.revision} ${track.program} ${track.patch === null}`;
  const last = known.get(track);
  if (last?.key === key) return last.demands;
  const demands = survey(track);
  known.set(track, { key, demands });
  return demands;
}
