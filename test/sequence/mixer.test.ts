import { describe, expect, test } from "vitest";
import {
  measureLoudness,
  renderLoop,
  renderSequence,
} from "../../scripts/control/offline-sequence";
import { MixerValues } from "../../scripts/control/song/mixer-values";
import { BIN_HERTZ, channel, decibels, spectrum } from "../../tools/spectrum";
import { BEAT, GATE, Player, songOf } from "../support/song";
import { clickOf, errorDecibels, FLAT, peakOf, RATE, rmsOf } from "../support/sound";

const TONE = { ...FLAT, amplitude: 0.25 };

function write(song, target, values) {
  Object.assign(target, values);
  if (target === song) MixerValues.update(song);
  else for (const name of Object.keys(values)) MixerValues.updateTrack(song, target, name);
}

describe("levels", () => {
  test.each([
    ["volume", { volume: 0.5 }, {}, [0.5, 0.5]],
    ["pan", { pan: 0.5 }, {}, [0.5, 1]],
    ["mute", { mute: true }, {}, [0, 0]],
    ["volume_db", {}, { volumeDb: -20 }, [0.1, 0.1]],
  ])("%s reaches every playback with no new score, and no click", (_, track, whole, gains) => {
    const song = songOf(TONE, (song) => song.addNote(0, 0, "A2", 16));
    const players = [new Player(song), new Player(song)];
    const before = players.map((player) => player.port.render(5003));
    write(song, song.track(0), track);
    write(song, song, whole);
    for (const [i, player] of players.entries()) {
      const pairs = player.port.render(4800);
      for (const side of [0, 1])
        expect(peakOf(channel(pairs, side).slice(2400)) / 0.25).toBeCloseTo(gains[side], 3);
      expect(clickOf([...channel(before[i]).slice(1000), ...channel(pairs)])).toBeLessThan(1e-3);
    }
  });

  test("a muted track has no voices and still tells of its notes, and a held note comes back with it", () => {
    const song = songOf(GATE, (song) => song.addNote(0, 0, 60, 8, 0.5));
    song.track(0).mute = true;
    const player = new Player(song);
    expect([peakOf(player.left(BEAT)), player.voices(), player.heard()]).toEqual([
      0,
      0,
      expect.arrayContaining(["note_played 60"]),
    ]);
    write(song, song.track(0), { mute: false });
    expect(player.left(BEAT).at(-1)).toBe(0.5);
  });

  test("a fade outlives a seek, an edit and a new patch", () => {
    const song = songOf(GATE, (song) => song.addNote(0, 0, 60, 64, 0.5));
    const player = new Player(song);
    player.fadeTrack(0, 0, 0);
    player.fadeTrack(0, 1, 2);
    expect(player.left(RATE / 2).at(-1)).toBeCloseTo(0.125, 3);
    song.track(0).patch = { ...GATE, amplitude: 0.5 };
    player.takeEdits();
    player.seek(20);
    expect(player.left(RATE / 2).at(-1)).toBeCloseTo(0.125, 2);
  });

  test("a track that is removed is released, and the others keep their levels", () => {
    const song = songOf(GATE, (song) => song.addNote(0, 0, 60, 8, 0.5));
    song.addNote(song.addTrack(GATE), 0, 60, 8, 0.2);
    song.track(1).volume = 0.5;
    const player = new Player(song);
    player.left(100);
    song.removeTrack(0);
    write(song, song.track(0), { volume: 2 });
    expect(player.left(BEAT).at(-1)).toBeCloseTo(0.9, 5);
    player.takeEdits();
    expect(player.left(BEAT).at(-1)).toBeCloseTo(0.4, 5);
  });

  test("a sine of -20 dB in both channels is -20 LUFS, however long the rests are", () => {
    const song = songOf({ ...FLAT, amplitude: 0.1, frequency: 997 }, (song) =>
      song.addPattern(0, 0, "x . . .", 40),
    );
    expect(measureLoudness(song)).toBeCloseTo(-20, 0.8);
    expect(measureLoudness(Object.assign(song, { volumeDb: 30 }))).toBeCloseTo(10, 0.8);
    expect(measureLoudness(songOf(null, () => {}))).toBe(-Infinity);
  });
});

/** What an effect alone makes of a track. */
function wetOf(song, effect, rate = RATE) {
  const dry = renderSequence(song, rate);
  song.track(0)[effect] = 1;
  const wet = renderSequence(song, rate).map((x, i) => x - (dry[i] ?? 0));
  return [channel(wet, 0), channel(wet, 1)];
}

function correlation(a, b) {
  return a.reduce((sum, x, i) => sum + x * b[i], 0) / a.length / (rmsOf(a) * rmsOf(b));
}

describe("reverb", () => {
  const response = (reverbDecay, rate = RATE) =>
    wetOf(
      songOf(GATE, (song) => song.addNote(0, 0, 60, 2 / rate, 0.9), {
        reverbDecay,
        lengthBeats: 0.1,
      }),
      "reverb",
      rate,
    );

  /** An octave wide, about `hertz`. */
  function band(samples, hertz, rate) {
    const [w, alpha] = [
      (2 * Math.PI * hertz) / rate,
      Math.sin((2 * Math.PI * hertz) / rate) / (2 * Math.SQRT2),
    ];
    const pass = (input) => {
      let [first, second] = [0, 0];
      return input.map((x) => {
        const y = (alpha * x + first) / (1 + alpha);
        [first, second] = [2 * Math.cos(w) * y + second, -alpha * x - (1 - alpha) * y];
        return y;
      });
    };
    return pass(pass(Float64Array.from(samples)));
  }

  /** By Schroeder's backward integral, from -5 dB to -25 dB. */
  function decaySeconds(samples, rate) {
    const total = samples.reduce((sum, x) => sum + x * x, 0);
    let left = total;
    const curve = samples.map((x) => {
      left -= x * x;
      return 10 * Math.log10(left / total);
    });
    return (
      (3 * (curve.findIndex((level) => level < -25) - curve.findIndex((level) => level < -5))) /
      rate
    );
  }

  test.each([
    [0.5, RATE],
    [1.8, RATE],
    [1.8, 22050],
    [1.8, 96000],
    [6, RATE],
  ])("the middle frequencies fall by 60 dB in %s s, at %i Hz", (seconds, rate) => {
    const [left] = response(seconds, rate);
    const measured = [500, 1000].map((hertz) => decaySeconds(band(left, hertz, rate), rate));
    expect(Math.abs((measured[0] + measured[1]) / 2 / seconds - 1)).toBeLessThan(0.1);
    expect(decaySeconds(band(left, 6000, rate), rate)).toBeLessThan(0.8 * seconds);
  });

  test("it is as dense as noise from 100 ms on", () => {
    const [left] = response(1.8);
    const densities = Array.from({ length: 35 }, (_, i) => {
      const window = left.slice(960 * (5 + i), 960 * (6 + i));
      // Abel and Huang's echo density: the share of samples beyond one deviation, over that of a normal distribution.
      const level = rmsOf(window);
      return window.filter((x) => Math.abs(x) > level).length / 960 / 0.3173;
    });
    expect(rmsOf(densities)).toBeGreaterThan(0.95);
    expect(Math.min(...densities)).toBeGreaterThan(0.8);
  });

  test("no frequency rings: the tail's spectrum has no peak that noise would not have", () => {
    const bins = spectrum(response(6)[0].slice(RATE / 2, RATE / 2 + 65536), true);
    for (let first = 256; first * BIN_HERTZ < 4000; first += 256) {
      const some = bins.slice(first, first + 256);
      expect(decibels(peakOf(some) / rmsOf(some))).toBeLessThan(12);
    }
  });

  test("its two sides are equally loud, and unrelated", () => {
    const [left, right] = response(1.8);
    expect(Math.abs(decibels(rmsOf(left) / rmsOf(right)))).toBeLessThan(1);
    expect(Math.abs(correlation(left, right))).toBeLessThan(0.1);
  });

  test("at 0 the sound is dry, and at 2 the reverb is twice as loud", () => {
    const [dry, off, usual, double] = [
      [0, 1],
      [1, 0],
      [1, 1],
      [1, 2],
    ].map(([send, reverb]) => {
      const song = songOf(TONE, (song) => song.addNote(0, 0, 60, 0.1), { reverb });
      song.track(0).reverb = send;
      return renderSequence(song).slice(0, 2 * RATE);
    });
    expect(off).toEqual(dry);
    expect(rmsOf(double.slice(RATE)) / rmsOf(usual.slice(RATE))).toBeCloseTo(2, 4);
  });

  test("the effects do not depend on how the frames are split", () => {
    const song = songOf(TONE, (song) => song.addPattern(0, 0, "60 . . 67"));
    Object.assign(song.track(0), { reverb: 1, chorus: 1 });
    const split = new Player(song);
    expect(Array.from({ length: 200 }, () => [...split.left(171)]).flat()).toEqual([
      ...new Player(song).left(200 * 171),
    ]);
  });
});

test("the chorus is stereo, and detunes by less than 20 cents", () => {
  const [left, right] = wetOf(
    songOf({ ...TONE, frequency: 2000 }, (song) => song.addPattern(0, 0, "x", 8)),
    "chorus",
  );
  const bins = spectrum(left.slice(RATE / 2, RATE / 2 + 131072), true);
  const share = (cents) =>
    rmsOf(
      bins.map((level, bin) =>
        Math.abs(1200 * Math.log2((bin * BIN_HERTZ) / 4000)) < cents ? level : 0,
      ),
    ) / rmsOf(bins);
  expect(share(20)).toBeGreaterThan(0.999);
  expect(share(3)).toBeLessThan(0.7);
  expect(Math.abs(correlation(left, right))).toBeLessThan(0.5);
});

test.each([0, 2])(
  "a baked loop from beat %i sounds as the looping sequence does",
  (loopStartBeat) => {
    const song = songOf(
      { amplitude: 0.1, release: 1.5 },
      (song) => song.addPattern(0, 0, "C3 E4 G4 C5", 1),
      { loop: true, loopStartBeat, lengthBeats: 4 },
    );
    song.addNote(0, 3.5, "D4", 3);
    song.track(0).reverb = 0.5;
    const { samples, loopBegin } = renderLoop(song);
    const turn = samples.slice(2 * loopBegin);
    expect(turn.length).toBe(2 * (4 - loopStartBeat) * BEAT);
    const whole = new Player(song).port.render(samples.length / 2 + turn.length);
    expect(errorDecibels(whole.slice(0, samples.length), samples)).toBeLessThan(-60);
    expect(errorDecibels(whole.slice(-turn.length), turn)).toBeLessThan(-60);
  },
);
