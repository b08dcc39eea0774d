#include "playback.h"

#include <stdlib.h>
#include <string.h>

#include "../platform.h"
#include "js_audio.h"
#include "mixer.h"

#define UNSET -1

typedef struct {
  Source *source;
  GDObjectInstanceID stream_id;
  Follower follower;
  Engine *engine; // the follower's: NULL for the mixer's clock, and for a second playback of a node
  MixerId mixer;  // 0 unless the engine is a node's
  float last_frame[2];
  bool has_missed;
  atomic_int looping; // its parameter: 1, 0 or `UNSET`
  atomic_bool is_playing, was_started;
} Playback;

static StringName class_name, base_name, looping_name;
static GDObjectInstanceID clock_id;

static bool plays_score(const Playback *playback) { return playback->engine && !playback->mixer; }

static void note_start(Playback *playback) {
  if (!atomic_exchange(&playback->was_started, true)) source_note_start(playback->source);
}

// Edits reach the mixer at the end of their frame, which a script that mixes for itself does not await.
static void catch_up(Playback *playback) {
  if (source_is_stale(playback->source) && platform_is_main_thread()) js_audio_refresh(playback->stream_id);
}

VIRTUAL(seek) {
  Playback *playback = data;
  catch_up(playback);
  if (plays_score(playback)) engine_start_playback(playback->engine, *(const double *)args[0], playback->is_playing);
}

VIRTUAL(start) {
  note_start(data);
  seek(data, args, result);
  ((Playback *)data)->is_playing = true;
}

VIRTUAL(stop) { ((Playback *)data)->is_playing = false; }
VIRTUAL(is_playing) { *(GDExtensionBool *)result = ((Playback *)data)->is_playing; }

// The stream may have become shorter since this playback was made.
VIRTUAL(get_position) {
  Playback *playback = data;
  double seconds = playback->engine ? engine_playback_seconds(playback->engine) : 0;
  double last = source_last_position(playback->source);
  *(double *)result = last > 0 && seconds > last ? last : seconds;
}

VIRTUAL(get_loop_count) {
  Playback *playback = data;
  *(int64_t *)result = plays_score(playback) ? engine_playback_loops(playback->engine) : 0;
}

static bool is_looping_parameter(Playback *playback, const StringName *name) {
  return name->opaque == looping_name.opaque && source_is_music(playback->source);
}

// As for Ogg Vorbis, null leaves it to the stream.
VIRTUAL(set_parameter) {
  Playback *playback = data;
  if (!is_looping_parameter(playback, args[0])) return;
  playback->looping = godot.variant_get_type(args[1]) == TYPE(NIL) ? UNSET : godot.variant_booleanize(args[1]) != 0;
  engine_override_loop(playback->engine, playback->looping);
}

VIRTUAL(get_parameter) {
  Playback *playback = data;
  int looping = playback->looping;
  if (!is_looping_parameter(playback, args[0]) || looping == UNSET) return;
  godot.variant_destroy(result);
  *(Variant *)result = variant_from(TYPE(BOOL), &(GDExtensionBool){looping});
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

// Each of these returns how many frames it gives. Fewer than were asked for end the playback.

static size_t mix_score(Playback *playback, float *out, size_t frames, Pace pace) {
  catch_up(playback);
  MixResult mixed = engine_mix_playback(playback->engine, out, &frames, pace);
  bridge_misses(playback, out, frames, mixed != MIX_DONE);
  return frames;
}

static size_t mix_synth(Playback *playback, float *out, size_t frames, Pace pace) {
  MixResult mixed = engine_mix(playback->engine, playback->mixer, out, frames, pace, mixer_seconds());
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
  if (!playback->engine) return source_keeps_time(playback->source) ? mix_clock(out, frames) : 0;
  double speed = pitch_scale * mixer_speed();
  Pace pace = {mixer_rate(), speed > 1e-6 ? speed : 1e-6};
  return playback->mixer ? mix_synth(playback, out, frames, pace) : mix_score(playback, out, frames, pace);
}

VIRTUAL(mix) {
  Playback *playback = data;
  float *out = *(float *const *)args[0];
  int64_t asked = *(const int64_t *)args[2];
  size_t frames = asked > 0 ? (size_t)asked : 0;
  size_t given = mix_frames(playback, out, frames, *(const double *)args[1]);
  if (given < frames) {
    memset(out + 2 * given, 0, 2 * (frames - given) * sizeof(float));
    playback->is_playing = false;
  }
  *(int64_t *)result = (int64_t)given;
}

static struct {
  const char *text;
  GDExtensionClassCallVirtual function;
  StringName name;
} virtuals[] = {
    {"_start", start, {0}},
    {"_seek", seek, {0}},
    {"_stop", stop, {0}},
    {"_is_playing", is_playing, {0}},
    {"_get_playback_position", get_position, {0}},
    {"_get_loop_count", get_loop_count, {0}},
    {"_set_parameter", set_parameter, {0}},
    {"_get_parameter", get_parameter, {0}},
    {"_mix", mix, {0}},
};

static GDExtensionClassCallVirtual find_virtual(void *unused, GDExtensionConstStringNamePtr name,
                                                uint32_t hash) {
  for (int i = 0; i < COUNT_OF(virtuals); i++) {
    if (virtuals[i].name.opaque == ((const StringName *)name)->opaque) return virtuals[i].function;
  }
  return NULL;
}

static void free_playback(void *unused, void *data) {
  Playback *playback = data;
  note_start(playback);
  source_close(playback->source, &playback->follower);
  free(playback);
}

void playback_register(void) {
  class_name = name_new(PLAYBACK_CLASS);
  base_name = name_new("AudioStreamPlayback");
  looping_name = name_new("looping");
  for (int i = 0; i < COUNT_OF(virtuals); i++) virtuals[i].name = name_new(virtuals[i].text);
  GDExtensionClassCreationInfo5 info = {
      .is_abstract = true,
      .free_instance_func = free_playback,
      .get_virtual_func = find_virtual,
  };
  godot.classdb_register_extension_class5(godot.library, &class_name, &base_name, &info);
}

void playback_unregister(void) {
  // The server is gone. One that did not mix again, as under Movie Maker, has left this behind.
  GDExtensionObjectPtr clock = godot.object_get_instance_from_id(clock_id);
  if (clock) godot.object_destroy(clock);
  godot.classdb_unregister_extension_class(godot.library, &class_name);
  for (int i = 0; i < COUNT_OF(virtuals); i++) value_free(TYPE(STRING_NAME), &virtuals[i].name);
  value_free(TYPE(STRING_NAME), &class_name);
  value_free(TYPE(STRING_NAME), &base_name);
  value_free(TYPE(STRING_NAME), &looping_name);
}

GDExtensionObjectPtr playback_new(Source *source, GDObjectInstanceID stream_id) {
  Playback *playback = calloc(1, sizeof(Playback));
  if (!playback) return NULL;
  playback->source = source;
  playback->stream_id = stream_id;
  playback->looping = UNSET;
  if (source_is_stale(source)) js_audio_refresh(stream_id);
  source_open(source, &playback->follower);
  playback->engine = playback->follower.engine;
  if (playback->engine && !source_has_score(source)) playback->mixer = engine_attach(playback->engine);
  if (!playback->engine && source_has_score(source)) {
    free_playback(NULL, playback);
    return NULL;
  }
  GDExtensionObjectPtr object = godot.classdb_construct_object2(&base_name);
  godot.object_set_instance(object, &class_name, playback);
  object_postinitialize(object);
  if (source_keeps_time(source)) clock_id = godot.object_get_instance_id(object);
  return object;
}
