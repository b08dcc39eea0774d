// Draws the piano roll.

import { toVectors, type Variant } from "../../binding";
import { EVENT_FIELDS, EventKind, Field } from "../../engine/song/protocol";
import type { Composition } from "../../sequence/composition";
import { type EventList, findEvent } from "../../sequence/event-list";
import {
  drawCaption,
  isDarkTheme,
  rectangle,
  scaled,
  sizeOf,
  themeColor,
  trackColor,
  vector,
} from "../widgets/controls";
import type { Grid } from "./grid";
import { idOf, longestBeats, notesIn, shownKey } from "./notes";
import { isKit, type SongDocument } from "./song-document";

/** A track's strokes are kept for spans of so many beats, so that scrolling makes few new ones. */
const SPAN_BEATS = 32;
/** With more events in view than this, the current track is drawn as plain strokes too. */
const MOST_DETAILED_EVENTS = 400;
const LEAST_LINE_PIXELS = 7;
const SHORTEST_STROKE_BEATS = 1 / 16;

const strokeCache = new WeakMap<
  EventList,
  { key: string; spans: Map<number, Variant | undefined> }
>();

/** The two ends of each note that starts in a span, as beats and rows. */
function strokesOf(events: EventList, span: number, rows: readonly number[]): Variant | undefined {
  const words = events.inOrder();
  const [first, end] = [span, span + 1].map((each) => findEvent(words, each * SPAN_BEATS));
  const points = new Float32Array((4 * (end - first)) / EVENT_FIELDS);
  let count = 0;
  for (let at = first; at < end; at += EVENT_FIELDS) {
    if (words[at + Field.Kind] < EventKind.Note) continue;
    const beats = words[at + Field.C];
    points[count] = words[at + Field.Beat];
    points[count + 2] = points[count] + Math.max(beats, SHORTEST_STROKE_BEATS);
    points[count + 1] = points[count + 3] =
      (rows[words[at + Field.A]] ?? rows[shownKey(words[at + Field.A])]) + 0.5;
    count += 4;
  }
  return count > 0 ? toVectors(points.slice(0, count)) : undefined;
}

function drawStrokes(canvas: Variant, grid: Grid, events: EventList, color: Variant): void {
  const key = `${events.revision} ${grid.isKit}`;
  if (strokeCache.get(events)?.key !== key) strokeCache.set(events, { key, spans: new Map() });
  const spans = strokeCache.get(events)?.spans as Map<number, Variant | undefined>;
  const lastBeat = Math.min(grid.firstBeat + grid.shownBeats, events.endBeat);
  canvas.call(
    "draw_set_transform",
    vector(grid.xOf(0), grid.yOf(0)),
    0,
    vector(grid.beatPixels, grid.rowPixels),
  );
  for (
    let span = Math.max(Math.floor((grid.firstBeat - longestBeats(events)) / SPAN_BEATS), 0);
    span * SPAN_BEATS < lastBeat;
    span++
  ) {
    if (!spans.has(span)) spans.set(span, strokesOf(events, span, grid.rows()));
    const strokes = spans.get(span);
    if (strokes) canvas.call("draw_multiline", strokes, color, 0.8);
  }
  canvas.call("draw_set_transform", vector(0, 0));
}

/** The bar lines in view, no closer than `leastPixels`, each with its number from 0. */
export function shownBars(
  song: Composition<Variant>,
  grid: Grid,
  leastPixels: number,
): [bar: number, beat: number][] {
  const [first, last] = [0, grid.shownBeats].map((beats) =>
    song.bars.valueAt(grid.firstBeat + beats),
  );
  const step =
    2 **
    Math.max(
      Math.ceil(Math.log2(((last - first) * leastPixels) / (grid.shownBeats * grid.beatPixels))),
      0,
    );
  const bars: [number, number][] = [];
  for (let bar = step * Math.floor(first / step); bar <= last; bar += step)
    bars.push([bar, song.bars.beatAt(bar)]);
  return bars;
}

function drawTimeLines(canvas: Variant, grid: Grid, song: Composition<Variant>): void {
  const height = sizeOf(canvas)[1];
  const drawAt = (beats: number[], alpha: number): void => {
    const points = beats.flatMap((beat) => [
      Math.round(grid.xOf(beat)),
      0,
      Math.round(grid.xOf(beat)),
      height,
    ]);
    if (points.length > 0)
      canvas.call(
        "draw_multiline",
        toVectors(Float32Array.from(points)),
        themeColor("mono_color", alpha),
        Math.max(Math.round(scaled(1)), 1),
      );
  };
  for (const step of [grid.stepBeats, 1].filter(
    (each) => each * grid.beatPixels >= scaled(LEAST_LINE_PIXELS),
  ))
    drawAt(
      Array.from(
        { length: Math.ceil(grid.shownBeats / step) + 1 },
        (_, i) => (Math.ceil(grid.firstBeat / step) + i) * step,
      ),
      step === 1 ? 0.1 : 0.05,
    );
  drawAt(
    shownBars(song, grid, scaled(2 * LEAST_LINE_PIXELS)).map(([, beat]) => beat),
    0.25,
  );
}

function shownRows(grid: Grid): number[] {
  const first = Math.floor(grid.firstRow);
  return Array.from(
    { length: Math.min(Math.ceil(grid.shownRows) + 1, grid.rowCount - first) },
    (_, i) => first + i,
  );
}

function drawRows(canvas: Variant, grid: Grid, { scale }: SongDocument): void {
  const width = sizeOf(canvas)[0];
  const [usual, root] = [themeColor("mono_color", 0.05), themeColor("accent_color", 0.13)];
  for (const row of shownRows(grid)) {
    const key = grid.keyOf(row);
    const isLit = grid.isKit
      ? row % 2 === 0
      : scale.index > 0
        ? scale.has(key)
        : !grid.nameOf(key).match(/[♯♭]/);
    const isRoot = !grid.isKit && key % 12 === scale.root;
    if (isLit || isRoot)
      canvas.call(
        "draw_rect",
        rectangle(0, grid.yOf(row), width, grid.rowPixels - 1),
        isRoot ? root : usual,
      );
  }
}

function drawNames(canvas: Variant, grid: Grid, { scale }: SongDocument): void {
  canvas.call(
    "draw_rect",
    rectangle(0, 0, grid.gutterPixels, sizeOf(canvas)[1]),
    themeColor("base_color"),
  );
  for (const row of shownRows(grid)) {
    const key = grid.keyOf(row);
    if (grid.isKit || [0, 7].includes((key - scale.root + 12) % 12))
      drawCaption(
        canvas,
        grid.nameOf(key),
        scaled(3),
        grid.yOf(row + 0.5) + scaled(4),
        themeColor("font_color"),
      );
  }
}

function drawCurrent(
  canvas: Variant,
  grid: Grid,
  events: EventList,
  index: number,
  selected: ReadonlySet<string>,
): void {
  const [from, to] = [grid.firstBeat, grid.firstBeat + grid.shownBeats];
  const words = events.inOrder();
  if (findEvent(words, to) - findEvent(words, from) > MOST_DETAILED_EVENTS * EVENT_FIELDS) {
    drawStrokes(canvas, grid, events, trackColor(index));
    if (selected.size === 0 || selected.size > MOST_DETAILED_EVENTS || to - from > 8 * SPAN_BEATS)
      return;
  }
  const [color, outline] = [trackColor(index), themeColor("mono_color")];
  const faint = trackColor(index, 0.3);
  const [rows, height, least] = [grid.rows(), grid.rowPixels, scaled(3)];
  const [left, top] = [grid.xOf(0), grid.yOf(0)];
  for (const note of notesIn(events, from, to)) {
    const box = rectangle(
      left + note.beat * grid.beatPixels + 1,
      top + rows[shownKey(note.key)] * height,
      Math.max(note.beats * grid.beatPixels - 2, least),
      height - 1,
    );
    canvas.call("draw_rect", box, faint.call("lerp", color, note.velocity));
    if (selected.size > 0 && selected.has(idOf(note)))
      canvas.call("draw_rect", box, outline, false, scaled(1.5));
  }
}

/** `selected` has the ids of the current track's notes that are selected. */
export function drawRoll(
  canvas: Variant,
  grid: Grid,
  document: SongDocument,
  selected: ReadonlySet<string>,
): void {
  const { song, current, track } = document;
  const [width, height] = sizeOf(canvas);
  canvas.call(
    "draw_rect",
    rectangle(0, 0, width, height),
    themeColor("base_color").call("darkened", isDarkTheme() ? 0.25 : 0),
  );
  drawRows(canvas, grid, document);
  drawTimeLines(canvas, grid, song);
  for (const [index, other] of song.tracks.entries())
    if (index !== current && isKit(other) === grid.isKit)
      drawStrokes(canvas, grid, other.events, trackColor(index, 0.22));
  if (track) drawCurrent(canvas, grid, track.events, current, selected);
  const end = Math.max(grid.xOf(song.lengthBeats || Infinity), 0);
  if (end < width)
    canvas.call("draw_rect", rectangle(end, 0, width - end, height), themeColor("base_color", 0.6));
  drawNames(canvas, grid, document);
}
