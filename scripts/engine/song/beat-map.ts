// A piecewise linear map from beats to seconds, or to bars. The control code uses these functions
// too.

import type { Doubles } from "../buffers";

export enum Piece {
  Beat,
  Value,
  BeatsPerValue,
}
export const PIECE_WORDS: i32 = 3;

/**
 * Returns the index of the first word of the last piece whose `field` is at most `x`, or of the
 * first piece if there is none.
 */
export function pieceAt(map: Doubles, field: Piece, x: f64): i32 {
  let low = 0;
  let high = map.length / PIECE_WORDS;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (map[middle * PIECE_WORDS + field] <= x) low = middle;
    else high = middle;
  }
  return low * PIECE_WORDS;
}

export function valueAt(map: Doubles, beat: f64): f64 {
  const at = pieceAt(map, Piece.Beat, beat);
  return map[at + Piece.Value] + (beat - map[at + Piece.Beat]) / map[at + Piece.BeatsPerValue];
}

export function beatAt(map: Doubles, value: f64): f64 {
  const at = pieceAt(map, Piece.Value, value);
  return map[at + Piece.Beat] + (value - map[at + Piece.Value]) * map[at + Piece.BeatsPerValue];
}
