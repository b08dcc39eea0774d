// One published version of a patch or a song: the parts that its playbacks' engines are built from.
// Any thread but the audio thread may call these.
#pragma once

#include "../engine/engine.h"

// The length of a patch that has not been measured yet.
#define UNMEASURED -1.0

typedef struct {
  atomic_int references;
  uint64_t version;
  Parts *parts;
  bool is_song;
  // A patch is built and measured once, and its playbacks get clones of that engine. A song has no
  // such engine: its own starts nearly empty, and is built faster than it could be copied.
  _Atomic(Engine *) original;
  _Atomic double length_seconds;
} Content;

// Takes over the reference to `parts`. Returns NULL if memory is short.
Content *content_new(Parts *parts, uint64_t version, bool is_song);
// This accepts NULL.
void content_release(Content *content);
// Builds a patch's engine and sets its length, unless that has been done.
void content_measure(Content *content);
// Returns an engine for one playback, or NULL if memory is short.
Engine *content_new_engine(Content *content);
