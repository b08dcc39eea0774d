import { BAR_TOLERANCE } from "../../sequence/beat-map";
import type { Composition } from "../../sequence/composition";
import { checkBarBeats, checkBeat } from "../../sequence/limits";
import { CHANNELS, Control, Message } from "../../sequence/midi-channel";
import { type Cursor, DRUM_CHANNEL, FileChannel } from "./file-channel";
import { Meta, MidiMessages, SYSTEM_EXCLUSIVE } from "./messages";
import { decodeText } from "./text";

export const MICROSECONDS_PER_MINUTE = 60e6;
export const LOOP_MARKERS = { start: "loopStart", end: "loopEnd" };
/** Roland's messages number the drum channel 0, and those before it from 1. */
export const GS_PARTS = [DRUM_CHANNEL, 0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 15];
const GS_DRUM_PART = /^41..4212401(.)15(..)/;
const XG_ON = /^431.4c00007e00/;
const [GM2_DRUM_BANK, GM2_MELODY_BANK, XG_DRUM_BANK] = [120, 121, 127];

class Reader {
  private readonly cursor: Cursor = { beat: 0, fileTrack: 0, eventCount: 0 };
  private readonly channels: FileChannel[] = [];
  /** The number of each file track's first channel. */
  private readonly firstChannels: number[];
  private isXg = false;

  constructor(
    private readonly file: MidiMessages,
    private readonly into: Composition,
  ) {
    // Many files name ports that they have no need of, and not in every track.
    const needsPorts = file.tracks.some((a) =>
      file.tracks.some((b) => a.port !== b.port && a.noteChannels & b.noteChannels),
    );
    this.firstChannels = file.tracks.map(({ port }) => (needsPorts ? port * CHANNELS : 0));
  }

  read(): void {
    const { file, cursor, into } = this;
    this.addTracks();
    this.countNoteOffs();
    const order = file.inOrder();
    const { ticks, words, ticksPerBeat } = file;
    for (let i = 0; i < order.length; i++) {
      const index = order[i] | 0;
      cursor.beat = ticks[index] / ticksPerBeat;
      if (words[index] >= 0) this.play(words[index]);
      else this.follow(file.longs[~words[index]]);
    }
    cursor.beat = checkBeat(file.endTick / ticksPerBeat, "The file's end");
    for (const channel of this.channels) channel?.allNotesOff();
    // Whole bars of silence at the end belong to the piece.
    const lastBarLine = into.bars.beatAt(
      Math.floor(into.bars.valueAt(cursor.beat) + BAR_TOLERANCE),
    );
    if (into.lengthBeats === 0 && lastBarLine > into.endBeat()) into.lengthBeats = lastBarLine;
  }

  private channel(number: number): FileChannel {
    this.channels[number] ??= new FileChannel(number, this.cursor);
    return this.channels[number];
  }

  private addTracks(): void {
    for (const [index, { name, noteChannels }] of this.file.tracks.entries()) {
      for (let number = 0; number < CHANNELS; number++) {
        if (!(noteChannels & (1 << number))) continue;
        const track = this.into.track(this.into.addTrack(null, name ? decodeText(name) : ""));
        track.channel = this.firstChannels[index] + number;
        this.channel(track.channel).tracks.set(index, track);
      }
    }
  }

  private countNoteOffs(): void {
    const { words, count } = this.file;
    const { channels, firstChannels } = this;
    for (let i = 0; i < count; i++) {
      const word = words[i];
      const kind = (word >> 28) + 8;
      if (kind !== Message.NoteOn && kind !== Message.NoteOff) continue;
      const channel = channels[firstChannels[(word >> 16) & 0xff] + ((word >> 24) & 15)];
      if (channel)
        channel.surplus[(word >> 8) & 0x7f] += kind === Message.NoteOn && word & 0x7f ? 1 : -1;
    }
  }

  private play(word: number): void {
    const kind = (word >> 28) + 8;
    const fileTrack = (word >> 16) & 0xff;
    const first = (word >> 8) & 0x7f;
    const second = word & 0x7f;
    const channel = this.channel(this.firstChannels[fileTrack] + ((word >> 24) & 15));
    this.cursor.fileTrack = fileTrack;
    if (kind === Message.NoteOn) channel.input.press(first, second);
    else if (kind === Message.NoteOff) channel.input.lift(first);
    else if (kind === Message.PitchBend) channel.input.bend((second << 7) | first);
    else if (kind === Message.ProgramChange) this.changeProgram(channel, first);
    else if (kind !== Message.ControlChange) return;
    else if (first === Control.Bank) channel.bank = second;
    else if (first === Control.LoopStart) this.startLoop();
    else channel.input.control(first, second);
  }

  private changeProgram(channel: FileChannel, program: number): void {
    channel.program = program;
    if (channel.bank === GM2_DRUM_BANK || (this.isXg && channel.bank === XG_DRUM_BANK))
      channel.playsDrums = true;
    if (channel.bank === GM2_MELODY_BANK) channel.playsDrums = false;
  }

  private startLoop(): void {
    this.into.loop = true;
    this.into.loopStartBeat = this.cursor.beat;
  }

  private follow({ type, data }: MidiMessages["longs"][number]): void {
    const { into } = this;
    const { beat } = this.cursor;
    if (type === Meta.Tempo && data.length >= 3 && this.file.hasTempo) {
      into.setTempo(
        beat,
        MICROSECONDS_PER_MINUTE / Math.max((data[0] << 16) | (data[1] << 8) | data[2], 1),
      );
    } else if (type === Meta.TimeSignature && data.length >= 2 && data[0] > 0) {
      into.bars.set(beat, checkBarBeats((4 * data[0]) / 2 ** data[1], "A time signature"));
    } else if (type === Meta.Marker || type === Meta.CuePoint) {
      this.mark(decodeText(data));
    } else if (type === SYSTEM_EXCLUSIVE) {
      const hex = Array.from(data.subarray(0, 8), (byte) =>
        byte.toString(16).padStart(2, "0"),
      ).join("");
      const [, part, map] = GS_DRUM_PART.exec(hex) ?? [];
      if (part) this.channel(GS_PARTS[Number.parseInt(part, 16)]).playsDrums = map !== "00";
      this.isXg ||= XG_ON.test(hex);
    }
  }

  private mark(text: string): void {
    const word = text.replace(/[\s_]/g, "").toLowerCase();
    if (word === LOOP_MARKERS.start.toLowerCase()) {
      this.startLoop();
    } else if (word === LOOP_MARKERS.end.toLowerCase()) {
      this.into.loop = true;
      this.into.lengthBeats = this.cursor.beat;
    } else {
      this.into.addMarker(this.cursor.beat, text);
    }
  }
}

/** Fills an empty composition. Returns a warning if some of the file could not be read. */
export function readMidiInto(composition: Composition, bytes: Uint8Array): string | undefined {
  const file = new MidiMessages(bytes);
  new Reader(file, composition).read();
  return file.problem && `The MIDI file ${file.problem}. What could be read of it is played.`;
}
