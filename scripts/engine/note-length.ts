// Finds how long a patch's note lasts, and renders as little of it as it can.

import { clamp, greater, lesser } from "./dsp/math";
import type { Engine } from "./engine";
import { MAX_AUDIO_SECONDS, MAX_RENDER_FRAMES, Parameter, Setup } from "./protocol";
import { EXTREME_VARIANT } from "./voices/state";
import type { Voice } from "./voices/voice";

/**
 * Before a long note's tail is measured, this much of the note is rendered to fill its filters and
 * delays.
 */
const RUN_UP_SECONDS: f64 = 10.0;
/**
 * A tail is watched in windows of one second plus its delay times. If its peak fails to fall for
 * this many windows in a row, it is taken to be endless.
 */
const STEADY_WINDOWS: i32 = 3;
const NEW_LOW: f64 = 0.99;

/** Renders up to `frame`, and stops early if the note ends. */
export function renderUntil(engine: Engine, frame: f64): void {
  const clock = engine.clock;
  while (clock.frame < frame && engine.instrument.voiceList.isSounding()) {
    engine.render(lesser(frame - clock.frame, MAX_RENDER_FRAMES as f64) as i32);
  }
}

/**
 * Advances without rendering until the voice has ended, or until only its output level can tell
 * when it ends.
 */
function leapToTail(engine: Engine, voice: Voice): void {
  const clock = engine.clock;
  const limit = clock.frame + clock.framesIn(MAX_AUDIO_SECONDS);
  do {
    engine.leap(clamp(voice.dueFrame - clock.frame, 1, limit - clock.frame));
  } while (voice.endFrame === Infinity && !voice.listensForQuiet() && clock.frame < limit);
}

function renderTail(engine: Engine, voice: Voice): void {
  const clock = engine.clock;
  const limit = clock.frame + clock.framesIn(MAX_AUDIO_SECONDS);
  let lowest = Infinity;
  let steadyWindows = 0;
  while (voice.endFrame === Infinity && clock.frame < limit && steadyWindows < STEADY_WINDOWS) {
    const wasListening = voice.listensForQuiet();
    const windowSeconds = 1.0 + (wasListening ? voice.tailSeconds(clock.frame) : 0.0);
    voice.takePeak();
    renderUntil(engine, clock.frame + clock.framesIn(lesser(windowSeconds, MAX_AUDIO_SECONDS)));
    if (!wasListening) continue;
    const peak = voice.takePeak();
    steadyWindows = peak < NEW_LOW * lowest ? 0 : steadyWindows + 1;
    if (steadyWindows === 0) lowest = peak;
  }
}

/** Starts the note that lasts longest. With no variation, all are alike. */
function strike(engine: Engine): Voice {
  const instrument = engine.instrument;
  engine.reset();
  if (instrument.parameters.value(Parameter.Variation) > 0)
    instrument.voiceList.countFrom(EXTREME_VARIANT);
  instrument.trigger(0, 1, instrument.setup[Setup.HeldSeconds]);
  return instrument.voiceList.voice(0);
}

/** Returns the note's length in seconds with its delay, or 0 if it never ends. */
export function measureNote(engine: Engine): f64 {
  const clock = engine.clock;
  const setup = engine.instrument.setup;
  const voiceList = engine.instrument.voiceList;
  // Most voices end with an envelope, whose end can be found without rendering.
  const voice = strike(engine);
  engine.leap(clock.framesIn(setup[Setup.HeldSeconds]) + 1.0);
  if (!voice.isTimedByAudio()) leapToTail(engine, voice);

  if (voiceList.isSounding()) {
    const tailFrames = clock.frame - voice.startFrame;
    strike(engine);
    engine.skip(greater(tailFrames - clock.framesIn(RUN_UP_SECONDS), 0));
    renderUntil(engine, voice.startFrame + tailFrames);
    renderTail(engine, voice);
    const shared = voiceList.shared;
    if (shared !== null && voice.endFrame < Infinity) renderTail(engine, shared.voice);
  }
  const frames = voiceList.isSounding() ? 0.0 : voiceList.silentSince() - voice.startFrame;
  return frames > 0 ? setup[Setup.DelaySeconds] + frames / clock.rate : 0.0;
}
