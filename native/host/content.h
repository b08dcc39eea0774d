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
  // This is the table of `Controls` for its playbacks.
  Blob *controls;
  bool is_song;
  // A patch is built once, and its playbacks get clones of that engine. A song has no
  // such engine: its own starts nearly empty, and is built faster than it could be copied.
  _Atomic(Engine *) original;
  _Atomic double length_seconds;
} Content;

// Takes over the reference to `parts`. Returns NULL if memory is short.
Content *content_new(Parts *parts, Blob *controls, uint64_t version, bool is_song);
// This accepts NULL.
void content_release(Content *content);
// Returns a patch's length. The first call may render the whole sound.
double content_length(Content *content);
// Returns an engine for one playback, or NULL if memory is short.
Engine *content_new_engine(Content *content);
