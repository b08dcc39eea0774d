// Engines, blobs and sources as JavaScript objects. scripts/binding/host.ts describes them.
#pragma once

#include "runtime.h"
#include "source.h"

void js_audio_start(JSContext *js, JSValueConst host);
JSValue js_audio_wrap_source(JSContext *js, Source *source);
// Has a stream whose source is stale publish it. Not for the audio thread.
void js_audio_refresh(uint64_t stream_id);
// NULL if the value is no engine.
Engine *js_audio_engine_of(JSValueConst value);
