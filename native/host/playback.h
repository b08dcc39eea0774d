// One playing of a source: its position, and the mixing of its frames.
//
// The audio thread never runs JavaScript here. Other threads do, to have a song publish its pending
// edits: any thread that makes a playback, and the main thread when it seeks or mixes one itself.
#pragma once

#include "controls.h"
#include "source.h"

typedef struct {
  Source *source;
  uint64_t stream_id;
  // Its engine is NULL for the mixer's clock, and for a second playback of a node's stream.
  Subscriber subscriber;
  // This is 0 unless the engine is a node's.
  MixerId mixer;
  float last_frame[2];
  bool has_missed;
  // This is set unless another stream or a script has made the playback.
  bool is_players;
  Controls controls;
  atomic_bool is_playing, was_started, is_trap_reported;
} Playback;

// Returns NULL if memory is short.
Playback *playback_new(Source *source, uint64_t stream_id);
void playback_free(Playback *playback);

void playback_start(Playback *playback, double from_seconds);
void playback_stop(Playback *playback);
void playback_seek(Playback *playback, double seconds);
double playback_position(Playback *playback);
int playback_loop_count(Playback *playback);
// Fills `out` with stereo pairs, and returns how many come before the end of the sound.
size_t playback_mix(Playback *playback, float *out, size_t frames, double pitch_scale);
