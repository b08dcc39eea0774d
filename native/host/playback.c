#include "playback.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "godot.h"
#include "js_audio.h"
#include "mixer.h"

static bool plays_content(const Playback *playback) { return playback->subscriber.engine && !playback->mixer; }

static void note_start(Playback *playback) {
  if (!atomic_exchange(&playback->was_started, true)) source_note_first_start(playback->source);
}

// Edits are normally published at the end of their frame. A script that mixes a playback itself does not
// wait for that.
static void publish_pending_edits(Playback *playback) {
  if (source_is_stale(playback->source) && platform_is_main_thread()) js_audio_refresh(playback->stream_id);
}

// A trap ends the playback. The audio thread must not log, so that waits until the playback is freed.
static void report_trap(Playback *playback) {
  if (!plays_content(playback) || !engine_has_trapped(playback->subscriber.engine)) return;
  if (!atomic_exchange(&playback->is_trap_reported, true)) {
    godot_error("Timbrel: The sound engine of a stream failed, and its playback has ended.");
  }
}

Playback *playback_new(Source *source, uint64_t stream_id) {
  Playback *playback = calloc(1, sizeof(Playback));
  if (!playback) return NULL;
  playback->source = source;
  playback->stream_id = stream_id;
  // Once it has a playback, a source needs the mixer's lock to be described.
  playback->is_players = source_count_playback(js_audio_described(source, stream_id));
  if (source_is_stale(source)) js_audio_refresh(stream_id);
  playback->controls.table = source_open(source, &playback->subscriber, playback->is_players);
  Engine *engine = playback->subscriber.engine;
  if (engine && !source_has_content(source)) playback->mixer = engine_attach(engine);
  if (engine || !source_has_content(source)) return playback;
  playback_free(playback);
  return NULL;
}

void playback_free(Playback *playback) {
  note_start(playback);
  report_trap(playback);
  source_close(playback->source, &playback->subscriber);
  controls_free(&playback->controls);
  free(playback);
}

void playback_seek(Playback *playback, double seconds) {
  publish_pending_edits(playback);
  if (plays_content(playback)) engine_start_playback(playback->subscriber.engine, seconds, playback->is_playing);
}

void playback_start(Playback *playback, double from_seconds) {
  note_start(playback);
  playback_seek(playback, from_seconds);
  source_note_start(playback->source, &playback->subscriber);
  playback->is_playing = true;
}

void playback_stop(Playback *playback) {
  playback->is_playing = false;
  playback->subscriber.start_number = 0;
}

// The position is clamped, since the stream may have become shorter since this playback was made. A player
// does not mind that, and so a patch is not measured for it.
double playback_position(Playback *playback) {
  Engine *engine = playback->subscriber.engine;
  double seconds = engine ? engine_playback_seconds(engine) : 0;
  bool is_patch = !source_is_song(playback->source);
  if (is_patch && (playback->is_players || !plays_content(playback))) return seconds;
  double last = source_last_position(js_audio_described(playback->source, playback->stream_id));
  if (last <= 0 || seconds <= last) return seconds;
  return is_patch && source_info(playback->source, INFO_LOOPS) ? fmod(seconds, last) : last;
}

int playback_loop_count(Playback *playback) {
  return plays_content(playback) ? engine_playback_loops(playback->subscriber.engine) : 0;
}

// A block that the engine did not render slides to zero, and the next one fades in.
static void bridge_misses(Playback *playback, float *out, size_t frames, bool is_missed) {
  for (size_t i = 0; (is_missed || playback->has_missed) && i < 2 * frames; i++) {
    float progress = (float)(i / 2 + 1) / (float)frames;
    out[i] = is_missed ? playback->last_frame[i % 2] * (1 - progress) : out[i] * progress;
  }
  if (frames > 0) memcpy(playback->last_frame, out + 2 * (frames - 1), sizeof(playback->last_frame));
  playback->has_missed = is_missed;
}

// Each of these returns how many frames it wrote. Writing fewer than were asked for ends the playback.

static size_t mix_content(Playback *playback, float *out, size_t frames, Pace pace) {
  publish_pending_edits(playback);
  Subscriber *own = &playback->subscriber;
  if (own->must_fade_out && engine_fade_out(own->engine)) own->must_fade_out = false;
  MixResult mixed = engine_mix_playback(playback->subscriber.engine, out, &frames, pace);
  bridge_misses(playback, out, frames, mixed != MIX_DONE);
  return frames;
}

static size_t mix_synth(Playback *playback, float *out, size_t frames, Pace pace) {
  MixResult mixed = engine_mix(playback->subscriber.engine, playback->mixer, out, frames, pace, mixer_seconds());
  bridge_misses(playback, out, frames, mixed != MIX_DONE);
  if (mixed == MIX_LOST) playback->is_playing = false;
  return frames;
}

static size_t mix_clock(float *out, size_t frames) {
  memset(out, 0, 2 * frames * sizeof(float));
  mixer_count(frames);
  return frames;
}

static size_t mix_frames(Playback *playback, float *out, size_t frames, double pitch_scale) {
  if (!playback->is_playing || frames == 0) return 0;
  if (!playback->subscriber.engine) return source_keeps_time(playback->source) ? mix_clock(out, frames) : 0;
  double speed = pitch_scale * mixer_speed();
  Pace pace = {mixer_rate(), speed > 1e-6 ? speed : 1e-6};
  return playback->mixer ? mix_synth(playback, out, frames, pace) : mix_content(playback, out, frames, pace);
}

size_t playback_mix(Playback *playback, float *out, size_t frames, double pitch_scale) {
  mixer_note_thread();
  size_t written = mix_frames(playback, out, frames, pitch_scale);
  if (written < frames) {
    memset(out + 2 * written, 0, 2 * (frames - written) * sizeof(float));
    playback_stop(playback);
    if (platform_is_main_thread()) report_trap(playback);
  }
  return written;
}
