// Small MIDI files, spelled out byte by byte.

import { readMidi } from "../../scripts/formats/sequence-file";

export const ascii = (text) => [...Buffer.from(text, "latin1")];
export const END = [0, 0xff, 0x2f, 0];

export function chunk(tag, bytes) {
  const size = Buffer.alloc(4);
  size.writeUInt32BE(bytes.length);
  return ascii(tag).concat([...size], bytes);
}

/** Each track is a list of messages that start with their delta time. A beat is 96 ticks. */
export function midiFile(tracks, { format = 1, division = 96 } = {}) {
  const header = [format, tracks.length, division].flatMap((word) => [word >> 8, word & 0xff]);
  return Uint8Array.from(
    chunk("MThd", header).concat(...tracks.map((track) => chunk("MTrk", [...track, END].flat()))),
  );
}

export const on = (delta, key, velocity = 100, channel = 0) => [
  delta,
  0x90 | channel,
  key,
  velocity,
];
export const off = (delta, key, channel = 0) => [delta, 0x80 | channel, key, 0];
export const control = (delta, number, value, channel = 0) => [
  delta,
  0xb0 | channel,
  number,
  value,
];
export const meta = (delta, type, bytes) => [delta, 0xff, type, bytes.length, ...bytes];
export const tempo = (delta, bpm) =>
  meta(
    delta,
    0x51,
    [16, 8, 0].map((shift) => ((60e6 / bpm) >> shift) & 0xff),
  );

/** `text` has the bytes between the status and the end, in hexadecimal. */
export const sysex = (delta, text) => {
  const bytes = [...Buffer.from(text.replaceAll(" ", ""), "hex"), 0xf7];
  return [delta, 0xf0, bytes.length, ...bytes];
};
export const program = (delta, number, channel = 0) => [delta, 0xc0 | channel, number];

export const NOTE = [on(0, 60), off(96, 60)];
export const read = (...messages) => readMidi(midiFile([messages]));
export const notesOf = (song, track = 0) =>
  song.getNotes(track).map(({ beat, beats, note }) => [beat, beats, note]);
