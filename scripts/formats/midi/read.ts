import { BAR_TOLERANCE } from "../../sequence/beat-map";
import type { Composition } from "../../sequence/composition";
import { checkBarBeats, checkBeat } from "../../sequence/limits";
import { CHANNELS, Control, Message } from "../../sequence/midi-numbers";
import { type Cursor, Device, FileChannel } from "./file-channel";
import { LOOP_CONTROLLERS, LoopPoints } from "./loop-points";
import { type LongMessage, Meta, MidiMessages, SYSTEM_EXCLUSIVE } from "./messages";
import { readSystemExclusive, type SystemListener } from "./system-exclusive";
import { decodeText } from "./text";

export const MICROSECONDS_PER_MINUTE = 60e6;

class Reader {
  private readonly cursor: Cursor = { beat: 0, fileTrack: 0, eventCount: 0 };
  private readonly channels: FileChannel[] = [];
  /** There is a device for each MIDI port. */
  private readonly devices: Device[] = [];
  private readonly loopPoints = new LoopPoints();
  /** The number of each file track's first channel. */
  private readonly firstChannels: number[];

  constructor(
    private readonly file: MidiMessages,
    private readonly into: Composition,
  ) {
    // Ports are only used if two of them share a channel, since many files name ports that they do
    // not need, and not in every track.
    const needsPorts = file.tracks.some((a) =>
      file.tracks.some((b) => a.port !== b.port && a.noteChannels & b.noteChannels),
    );
    this.firstChannels = file.tracks.map(({ port }) => (needsPorts ? port * CHANNELS : 0));
  }

  read(): void {
    const { file, cursor, into } = this;
    const order = file.inOrder();
    this.addTracks();
    this.countNoteOffs(order);
    const { ticks, words, ticksPerBeat } = file;
    for (let i = 0; i < order.length; i++) {
      const index = order[i] | 0;
      cursor.beat = ticks[index] / ticksPerBeat;
      if (words[index] >= 0) this.play(words[index]);
      else this.follow(file.longs[~words[index]]);
    }
    cursor.beat = checkBeat(file.endTick / ticksPerBeat, "The file's end");
    for (const channel of this.channels) channel?.allNotesOff();
    into.fileEndBeat = cursor.beat;
    // Whole bars of silence at the end belong to the piece, whether it loops or not.
    const lastBarLine = into.bars.beatAt(
      Math.floor(into.bars.valueAt(cursor.beat) + BAR_TOLERANCE),
    );
    if (lastBarLine > into.endBeat()) into.lengthBeats = cursor.beat;
    this.loopPoints.applyTo(into);
  }

  private deviceOf(channel: number): Device {
    const port = Math.floor(channel / CHANNELS);
    this.devices[port] ??= new Device();
    return this.devices[port];
  }

  private channel(number: number): FileChannel {
    this.channels[number] ??= new FileChannel(number, this.deviceOf(number), this.cursor);
    return this.channels[number];
  }

  private addTracks(): void {
    for (const [index, { name, noteChannels }] of this.file.tracks.entries()) {
      for (let number = 0; number < CHANNELS; number++) {
        if (!(noteChannels & (1 << number))) continue;
        const track = this.into.track(this.into.addTrack(null, name ? decodeText(name) : ""));
        this.channel(this.firstChannels[index] + number).addTrack(index, track);
      }
    }
  }

  private countNoteOffs(order: Float64Array): void {
    const { words } = this.file;
    const { channels, firstChannels } = this;
    for (let i = 0; i < order.length; i++) {
      const word = words[order[i] | 0];
      const kind = (word >> 28) + 8;
      if (kind !== Message.NoteOn && kind !== Message.NoteOff) continue;
      const channel = channels[firstChannels[(word >> 16) & 0xff] + ((word >> 24) & 15)];
      if (!channel) continue;
      const key = (word >> 8) & 0x7f;
      const change = kind === Message.NoteOn && word & 0x7f ? 1 : -1;
      channel.surplus[key] += change;
      if (change > 0 || channel.hanging[key] > 0) channel.hanging[key] += change;
    }
  }

  private play(word: number): void {
    const kind = (word >> 28) + 8;
    const fileTrack = (word >> 16) & 0xff;
    const first = (word >> 8) & 0x7f;
    const second = word & 0x7f;
    const number = this.firstChannels[fileTrack] + ((word >> 24) & 15);
    const channel = this.channels[number] ?? this.channel(number);
    this.cursor.fileTrack = channel.lastFileTrack = fileTrack;
    channel.lastBeat = this.cursor.beat;
    if (kind === Message.NoteOn) channel.press(first, second);
    else if (kind === Message.NoteOff) channel.press(first, 0);
    else if (kind === Message.PitchBend) channel.input.bend((second << 7) | first);
    else if (kind === Message.ProgramChange) channel.changeProgram(first);
    else if (kind === Message.ChannelPressure) channel.input.setPressure(first);
    else if (kind !== Message.ControlChange) return;
    else if (first === Control.Bank) channel.bank = second;
    else if (first === Control.BankLow) channel.bankLow = second;
    else if (LOOP_CONTROLLERS.has(first)) this.loopPoints.noteController(first, this.cursor.beat);
    else channel.input.control(first, second);
  }

  private follow({ type, data, fileTrack }: LongMessage): void {
    const { into } = this;
    const { beat } = this.cursor;
    if (type === Meta.Tempo && data.length >= 3 && this.file.hasTempo) {
      into.setTempo(
        beat,
        MICROSECONDS_PER_MINUTE / Math.max((data[0] << 16) | (data[1] << 8) | data[2], 1),
      );
    } else if (type === Meta.TimeSignature && data.length >= 2 && data[0] > 0) {
      into.bars.set(beat, checkBarBeats((4 * data[0]) / 2 ** data[1], "A time signature"));
      into.beatUnits.set(beat, 2 ** Math.min(data[1], 7));
    } else if (type === Meta.Marker || type === Meta.CuePoint) {
      const text = decodeText(data);
      if (!this.loopPoints.noteMarker(text, beat)) into.addMarker(beat, text);
    } else if (type === SYSTEM_EXCLUSIVE) {
      readSystemExclusive(data, this.systemListener(fileTrack));
    }
  }

  private systemListener(fileTrack: number): SystemListener {
    const first = this.firstChannels[fileTrack];
    const device = this.deviceOf(first);
    const channels = this.channels.slice(first, first + CHANNELS).filter(Boolean);
    const change = (values: Partial<Device>): void => {
      Object.assign(device, values);
      for (const channel of channels) channel.followDevice();
    };
    return {
      reset: (isXg) => {
        change({ ...new Device(), isXg });
        // Messages of different tracks on one tick have no order, so what another track has just
        // set is taken to come after the reset.
        for (const channel of channels) {
          if (channel.lastBeat < this.cursor.beat || channel.lastFileTrack === fileTrack)
            channel.reset();
          else channel.setDrums(channel.input.playsDrums);
        }
      },
      setMasterGain: (gain) => change({ gain }),
      setFineTuning: (fineSemitones) => change({ fineSemitones }),
      setCoarseTuning: (coarseSemitones) => change({ coarseSemitones }),
      setScaleTuning: (channel, scale) => Object.assign(this.channel(first + channel), { scale }),
      setDrums: (channel, playsDrums) => this.channel(first + channel).setDrums(playsDrums),
      setReverbDecay: (reverbDecay) => Object.assign(this.into, { reverbDecay }),
    };
  }
}

/** Fills an empty composition. Returns a warning if some of the file could not be read. */
export function readMidiInto(composition: Composition, bytes: Uint8Array): string | undefined {
  const file = new MidiMessages(bytes);
  new Reader(file, composition).read();
  return file.problem && `The MIDI file ${file.problem}. What could be read of it is played.`;
}
