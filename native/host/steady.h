// A short cut for the frames of a synth that just plays on. The interpreter is cold in the processor's
// caches at the start of a frame, so entering it costs more than rendering does.
#pragma once

#include "../engine/engine.h"
#include "runtime.h"

// Only the thread that processes the node may use this. A zeroed one is off.
typedef struct {
  Engine *engine;
  // This is undefined if the mixer renders the engine.
  Root feed;
  uint64_t call_count;
} SteadyFrame;

// Does a frame's work, if nothing has happened that the node has to look at. Call it outside JavaScript.
bool steady_frame_run(SteadyFrame *steady);
// Takes a node's answer to a frame: a `SteadyFrame` of scripts/binding/object.ts, or undefined.
void steady_frame_set(SteadyFrame *steady, JSContext *js, JSValueConst answer);
// `js` is NULL once the runtime has stopped.
void steady_frame_clear(SteadyFrame *steady, JSContext *js);
