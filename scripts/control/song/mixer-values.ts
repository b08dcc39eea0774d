import { MixerValue, TrackValue } from "../../engine/song/protocol";
import type { Composition } from "../../sequence/composition";
import type { Track } from "../../sequence/track";
import { SharedPart } from "../engine-port";

const TRACK_VALUES = {
  volume: TrackValue.Volume,
  pan: TrackValue.Pan,
  mute: TrackValue.Mute,
  reverb: TrackValue.Reverb,
  chorus: TrackValue.Chorus,
};
export type TrackLevel = keyof typeof TRACK_VALUES;
export const TRACK_LEVEL_NAMES = Object.keys(TRACK_VALUES) as TrackLevel[];

const latest = new WeakMap<Composition, MixerValues>();

function wordOf(track: number, name: TrackLevel): number {
  return MixerValue.Words + track * TrackValue.Words + TRACK_VALUES[name];
}

/** The levels of a sequence and of its tracks, in the one part that is written while engines play it. */
export class MixerValues {
  readonly part: SharedPart;
  /**
   * The ids of the tracks that this part has values for. An engine may be a frame behind the sequence, so a
   * new list gets a new part.
   */
  private readonly trackIds: readonly number[];

  private constructor(song: Composition) {
    this.trackIds = song.tracks.map(({ id }) => id);
    this.part = new SharedPart(
      new Float64Array(MixerValue.Words + song.tracks.length * TrackValue.Words),
    );
  }

  /** Returns the up-to-date mixer values for the tracks that the sequence has now. */
  static of(song: Composition): MixerValues {
    const { tracks } = song;
    const known = latest.get(song);
    const fits =
      known?.trackIds.length === tracks.length &&
      known.trackIds.every((id, i) => id === tracks[i].id);
    const values = fits ? known : new MixerValues(song);
    latest.set(song, values);
    for (const [index, track] of tracks.entries())
      for (const name of TRACK_LEVEL_NAMES) values.write(wordOf(index, name), Number(track[name]));
    values.writeLevels(song);
    return values;
  }

  /** Passes a change of the sequence's own levels to whatever plays it. */
  static update(song: Composition): void {
    latest.get(song)?.writeLevels(song);
  }

  /**
   * Passes a change of one track's level to whatever plays it. A tween calls this each frame, so it
   * writes only that word.
   */
  static updateTrack(song: Composition, track: Track, name: TrackLevel): void {
    const values = latest.get(song);
    const index = values ? values.trackIds.indexOf(track.id) : -1;
    if (!values || index < 0) return;
    const { part } = values;
    part.store(wordOf(index, name), +track[name]);
    part.store(MixerValue.Revision, part.words[MixerValue.Revision] + 1);
  }

  /** The revision comes last, so an engine that sees it also sees the values. */
  private writeLevels(song: Composition): void {
    this.write(MixerValue.Volume, 10 ** (song.volumeDb / 20));
    this.write(MixerValue.Reverb, song.reverb);
    this.write(MixerValue.Chorus, song.chorus);
    this.write(MixerValue.ReverbDecay, song.reverbDecay);
    this.write(MixerValue.Revision, this.part.words[MixerValue.Revision] + 1);
  }

  private write(word: number, value: number): void {
    if (this.part.words[word] !== value) this.part.store(word, value);
  }
}
