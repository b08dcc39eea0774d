import { LocalEngine } from "../../scripts/control/local-engine";
import { Sequence } from "../../scripts/control/offline-sequence";
import { SongController } from "../../scripts/control/song/song-controller";
import { Status } from "../../scripts/engine/protocol";
import { channel } from "../../tools/spectrum";
import { graphOf, RATE } from "./sound";

/** Its output is the velocity for as long as the note is held, so each edge shows on its frame. */
export const GATE = { amplitude: 1, graph: graphOf((g) => g.multiply(g.gate(), g.velocity())) };

export const BEAT = RATE / 2;

export function songOf(patch, fill, settings = {}) {
  const song = Object.assign(new Sequence(), settings);
  song.addTrack(patch);
  fill(song);
  return song;
}

/** A sequencer's controller, with the caller in the mixer's place. */
export class Player extends SongController {
  constructor(song, fromBeat = 0, rate = RATE) {
    super(LocalEngine.build);
    this.tracker.wantsNotes = true;
    this.setSong({ composition: song });
    this.refresh(rate);
    this.seek(fromBeat);
  }

  left(frames) {
    return channel(this.port.render(frames));
  }

  takeEdits() {
    this.isStale = true;
    this.refresh(RATE);
  }

  queueSong(composition, time, keepsPosition) {
    this.queue({ composition }, time, keepsPosition);
    this.refresh(RATE);
  }

  voices() {
    return this.port.status(Status.Voices);
  }

  /** Each event since the last call, as a short text. */
  heard() {
    this.collect();
    const seconds = this.port.status(Status.Seconds) - 1 / RATE;
    const all = [];
    for (let hasMore = true; hasMore; ) {
      const [events, more] = this.tracker.next(this.entries, seconds);
      hasMore = more;
      for (const event of events) {
        if (event.signal === "changed_over") this.advanceTo(event.queueId);
        all.push(`${event.signal} ${event.index ?? event.text ?? event.note ?? ""}`.trim());
      }
    }
    return all;
  }
}

/** The frames on which silence ends. */
export function onsets(samples, first = 0) {
  const frames = [];
  for (let i = 0; i < samples.length; i++)
    if (samples[i] !== 0 && !samples[i - 1]) frames.push(first + i);
  return frames;
}
