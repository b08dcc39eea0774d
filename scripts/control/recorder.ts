import { ANY_CHANNEL, Command, Report } from "../engine/protocol";
import { EventKind, OWN_PITCH } from "../engine/song/protocol";
import { LINE_PREFIX, PARAMETERS } from "../parameters/table";
import type { Composition } from "../sequence/composition";
import { MIDI_LANES } from "../sequence/lanes";
import { DEFAULT_BPM, MAX_EVENTS, MAX_NOTES } from "../sequence/limits";
import { RECORDED_COMMANDS } from "../sequence/stored";
import { Track } from "../sequence/track";
import type { Controller } from "./controller";
import type { EnginePort, EngineReport } from "./engine-port";

const BEATS_PER_SECOND = DEFAULT_BPM / 60;
const LANE_NAMES = new Map<number, string>([
  ...PARAMETERS.map(({ index, name }): [number, string] => [index, name]),
  ...[...MIDI_LANES].map(([name, { index }]): [number, string] => [index, name]),
]);

/**
 * Records a synth into a track. It works from the engine's reports, so each event has the frame on
 * which it really happened.
 */
export class Recorder<Patch> {
  /** Messages about what could not be recorded. */
  readonly problems = new Set<string>();
  private readonly track: Track<Patch>;
  private startSeconds: number | undefined;
  private beat = 0;
  /** The latest note's place among the events. Its serial number arrives in the next report. */
  private lastPlace: number | undefined;
  private readonly heldPlaces = new Map<number, number>();
  private readonly graph;

  /** `patch` must hold the synth's present sound. */
  constructor(
    private readonly controller: Controller<EnginePort>,
    patch: Patch,
    name: string,
  ) {
    const channel = controller.open();
    const track = new Track(patch, name);
    this.track = track;
    this.graph = controller.graph;
    for (const [index, value] of controller.midiValues)
      track.events.add(EventKind.Set, 0, track.laneOf(LANE_NAMES.get(index) as string), value);
    if (controller.isDroning) track.events.add(EventKind.Command, 0, Command.Drone, 1);
    channel.deliver();
    channel.onReport = (report) => this.hear(report);
    channel.send(Command.Record, 1);
  }

  /** Ends the recording and adds its track to a sequence. Notes that are still held end here. */
  finish(into: Composition<Patch>): void {
    const { channel, voiceLimit, graph } = this.controller;
    if (channel) {
      channel.send(Command.Record, 0);
      channel.deliver();
      channel.onReport = undefined;
    }
    if (graph !== this.graph) this.problems.add("The graph was changed, and a track has only one.");
    for (const place of this.heldPlaces.values()) this.track.events.endNote(place, this.beat);
    this.track.voices = voiceLimit;
    into.tracks.push(this.track);
    into.maxVoices = Math.max(into.maxVoices, voiceLimit);
    // A note that was played just before the end has to be heard too.
    into.lengthBeats = Math.max(this.beat, this.track.events.endBeat);
  }

  private hear({ kind, seconds, a, b, c }: EngineReport): void {
    if (kind === Report.Finished || kind === Report.Fault) return;
    if (kind === Report.Ran + Command.Record) this.startSeconds ??= seconds;
    if (this.startSeconds === undefined) return;
    const { events } = this.track;
    this.beat = Math.max((seconds - this.startSeconds) * BEATS_PER_SECOND, this.beat);
    // A jump of the timeline is not heard, so it is taken out of the recording.
    if (kind === Report.Ran + Command.MoveTo) this.startSeconds += a - seconds;
    const place = this.heldPlaces.get(b);
    if (kind === Report.NoteStarted) {
      if (this.lastPlace !== undefined) this.heldPlaces.set(b, this.lastPlace);
      this.lastPlace = undefined;
    } else if (kind === Report.NoteReleased) {
      if (place === undefined) return;
      this.heldPlaces.delete(b);
      events.endNote(place, this.beat);
      events.add(EventKind.NoteEnd, this.beat, a);
    } else if (
      events.count < MAX_EVENTS - this.heldPlaces.size - 1 &&
      events.noteCount < MAX_NOTES
    ) {
      this.write(kind - Report.Ran, a, b, c);
    } else {
      this.problems.add("It was full before its end.");
    }
  }

  private write(command: Command, a: number, b: number, c: number): void {
    const { track, beat } = this;
    if (command <= Command.ChannelNoteOn) {
      const channel = command === Command.ChannelNoteOn ? c : ANY_CHANNEL;
      this.lastPlace = track.events.add(
        EventKind.PlayedNote + channel,
        beat,
        command === Command.Trigger ? OWN_PITCH : a,
        b,
      );
    } else if (command === Command.Set || command === Command.Ramp) {
      const line = [...this.controller.graph.lines.values()].find(({ index }) => index === a);
      const lane = track.laneOf(LANE_NAMES.get(a) ?? LINE_PREFIX + line?.name);
      if (command === Command.Set) track.events.add(EventKind.Set, beat, lane, b);
      else track.events.add(EventKind.Ramp, beat, lane, b, c * BEATS_PER_SECOND);
    } else if (RECORDED_COMMANDS.has(command)) {
      track.events.add(EventKind.Command, beat, command, a, b);
    }
  }
}
