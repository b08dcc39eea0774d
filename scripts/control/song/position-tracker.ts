import { Report } from "../../engine/protocol";
import { SongReport } from "../../engine/song/protocol";
import type { Composition } from "../../sequence/composition";
import type { EngineReport } from "../engine-port";
import type { ScoreEntry } from "./compiler";
import { type ChangeOverPlan, Lookahead } from "./lookahead";
import { eventsBetween, markersAt, type SongEvent } from "./song-events";

/**
 * A point that ties the song's position to the engine's time: from `seconds` on, the song moves
 * from `beat` at `speed`.
 */
interface Anchor {
  readonly seconds: number;
  readonly beat: number;
  readonly speed: number;
}

function beatOn(song: Composition, { seconds, beat, speed }: Anchor, now: number): number {
  if (speed === 0 || now <= seconds) return beat;
  return Math.min(
    song.tempos.beatAt(song.tempos.valueAt(beat) + (now - seconds) * speed),
    song.endBeat(),
  );
}

function setsAnchor(kind: number): boolean {
  return kind >= SongReport.Seeked && kind <= SongReport.Ended;
}

/**
 * Works out the position that is being heard. The engine reports only jumps and changes of speed.
 * The beats, markers and notes in between are derived from the sequence.
 */
export class PositionTracker {
  /** The reports that have not been heard yet, oldest first. */
  readonly reports: EngineReport[] = [];
  readonly lookahead = new Lookahead();
  wantsNotes = false;
  private anchor: Anchor = { seconds: 0, beat: 0, speed: 0 };
  /** The events before this beat have been given out. */
  private emittedBeat = 0;
  /** The number of the seek that has been sent and not yet heard. */
  private awaitedSeek: number | undefined;
  /** The latest `ChangePlanned`. */
  private plan: EngineReport | undefined;

  /**
   * Holds the position at `beat`, and gives no events, until the seek with this number is heard.
   */
  awaitSeek(number: number, beat: number): void {
    this.awaitedSeek = number;
    this.anchor = { seconds: 0, beat, speed: 0 };
  }

  beatAt(song: Composition, seconds: number): number {
    let { anchor, awaitedSeek } = this;
    for (const report of this.reports) {
      if (report.seconds > seconds) break;
      if (report.kind === SongReport.Seeked && report.a === awaitedSeek) awaitedSeek = undefined;
      if (awaitedSeek !== undefined) continue;
      // The sequencer only switches to the new sequence at the end of the frame, so the position
      // stays at the old one's end.
      if (report.kind === SongReport.ChangedOver) return report.a;
      if (setsAnchor(report.kind))
        anchor = { seconds: report.seconds, beat: report.b, speed: report.c };
    }
    return beatOn(song, anchor, seconds);
  }

  /**
   * Returns the events of the next stretch that has been heard by `seconds`, and whether more may
   * follow. The first of `entries` is the sequence that is being heard.
   */
  next(entries: readonly ScoreEntry[], seconds: number): [events: SongEvent[], hasMore: boolean] {
    const report = this.reports[0]?.seconds <= seconds ? this.reports.shift() : undefined;
    if (report) return [this.takeReport(entries, report), true];
    if (this.awaitedSeek !== undefined || this.anchor.speed === 0) return [[], false];
    // The tempo map may be edited, so the anchor is moved up to the present each time.
    const beat = beatOn(entries[0].composition, this.anchor, seconds);
    this.anchor = {
      seconds: Math.max(seconds, this.anchor.seconds),
      beat,
      speed: this.anchor.speed,
    };
    return [this.advanceTo(entries, beat), false];
  }

  private advanceTo(entries: readonly ScoreEntry[], beat: number): SongEvent[] {
    const [song, from] = [entries[0].composition, this.emittedBeat];
    if (beat <= from) return [];
    this.emittedBeat = beat;
    const ahead: SongEvent[] = this.lookahead.advance(song, from, beat, this.planAmong(entries));
    return ahead.concat(eventsBetween(song, from, beat, this.wantsNotes));
  }

  private planAmong(entries: readonly ScoreEntry[]): ChangeOverPlan | undefined {
    const { plan } = this;
    const next = entries.find(({ queueId }) => queueId === plan?.b)?.composition;
    return plan && next && plan.a < Infinity
      ? { beat: plan.a, next, startBeat: plan.c }
      : undefined;
  }

  private takeReport(entries: readonly ScoreEntry[], report: EngineReport): SongEvent[] {
    const { kind, seconds, a, b, c } = report;
    if (kind === SongReport.Seeked && a === this.awaitedSeek) this.awaitedSeek = undefined;
    if (kind === SongReport.ChangePlanned) this.plan = report;
    if (kind === SongReport.ChangedOver) return this.changeOver(entries, report);
    if (this.awaitedSeek !== undefined || kind === SongReport.ChangePlanned) return [];
    if (kind === Report.Finished) return [{ signal: "finished" }];

    const song = entries[0].composition;
    const events = kind === SongReport.Seeked ? [] : this.advanceTo(entries, a);
    this.anchor = { seconds, beat: b, speed: c };
    if (kind === SongReport.Position) return events;
    this.emittedBeat = b;
    if (kind === SongReport.Seeked) this.lookahead.restart();
    else for (const text of markersAt(song, a)) events.push({ signal: "marker", text });
    if (kind === SongReport.Looped) {
      this.lookahead.enterNextPass(song, b);
      events.push({ signal: "looped" });
    }
    // A sequence that is queued during the last tail must not give the last markers again.
    if (kind === SongReport.Ended) this.emittedBeat = Infinity;
    return events;
  }

  private changeOver(
    entries: readonly ScoreEntry[],
    { seconds, a, b: queueId, c: startBeat }: EngineReport,
  ): SongEvent[] {
    const next = entries.find((entry) => entry.queueId === queueId)?.composition;
    let events: SongEvent[] = [];
    if (this.awaitedSeek === undefined && next) {
      const markers = this.emittedBeat === Infinity ? [] : markersAt(entries[0].composition, a);
      events = this.advanceTo(entries, a);
      // Two arrangements of one tune have the same markers. The new one is about to emit its own,
      // so the old one's are left out.
      const shared = startBeat === a ? markersAt(next, startBeat) : [];
      for (const text of markers)
        if (!shared.includes(text)) events.push({ signal: "marker", text });
      this.anchor = { seconds, beat: startBeat, speed: 0 };
      this.emittedBeat = startBeat;
      this.lookahead.enterNextPass(next, startBeat);
    }
    this.plan = undefined;
    return [...events, { signal: "changed_over", queueId }];
  }
}
