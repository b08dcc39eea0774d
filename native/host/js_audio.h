// Engines, blobs and sources as JavaScript objects. scripts/binding/host.ts describes them.
#pragma once

#include "runtime.h"
#include "source.h"

void js_audio_start(JSContext *js, JSValueConst host);
JSValue js_audio_wrap_source(JSContext *js, Source *source);
// Runs JavaScript to have a stream publish its pending edits. It must not be called on the audio thread.
void js_audio_refresh(uint64_t stream_id);
// Returns NULL if the value is not an engine.
Engine *js_audio_engine_of(JSValueConst value);
// Has a song describe its pending edits, if this thread may run JavaScript. Returns `source`.
Source *js_audio_described(Source *source, uint64_t stream_id);
