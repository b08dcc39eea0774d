#include "playback.h"

#include <stdlib.h>

#define FLOAT_GETTER_HASH 1740695150

typedef struct {
  Engine *engine;
  MixerId mixer;
  float last_frame[2];
  atomic_bool is_playing;
  _Atomic double position_seconds;
} Playback;

static StringName class_name, base_name;
static GDExtensionObjectPtr audio_server;
static GDExtensionMethodBindPtr get_mix_rate, get_playback_speed_scale;

static double ask_server(GDExtensionMethodBindPtr getter) {
  double value;
  godot.object_method_bind_ptrcall(getter, audio_server, NULL, &value);
  return value;
}

#define VIRTUAL(name) \
  static void name(void *data, const GDExtensionConstTypePtr *args, GDExtensionTypePtr result)

VIRTUAL(start) {
  Playback *playback = data;
  double from_seconds = *(const double *)args[0];
  engine_replay(playback->engine, from_seconds);
  playback->position_seconds = from_seconds;
  playback->is_playing = true;
}

VIRTUAL(stop) { ((Playback *)data)->is_playing = false; }
VIRTUAL(is_playing) { *(GDExtensionBool *)result = ((Playback *)data)->is_playing; }
VIRTUAL(get_position) { *(double *)result = ((Playback *)data)->position_seconds; }

VIRTUAL(mix) {
  Playback *playback = data;
  float *out = *(float *const *)args[0];
  int64_t asked = *(const int64_t *)args[2];
  size_t frames = asked > 0 ? (size_t)asked : 0;
  double speed = *(const double *)args[1] * ask_server(get_playback_speed_scale);
  double output_rate = ask_server(get_mix_rate) / (speed > 1e-6 ? speed : 1e-6);

  MixResult mixed = MIX_ENDED;
  if (playback->is_playing) mixed = engine_mix(playback->engine, playback->mixer, out, frames, output_rate);
  if (mixed == MIX_ENDED) playback->is_playing = false;
  // A playback that lost its engine holds still, and Godot's fade-out takes it to zero.
  for (size_t i = 0; mixed != MIX_DONE && i < 2 * frames; i++) {
    out[i] = mixed == MIX_REFUSED ? playback->last_frame[i % 2] : 0;
  }
  for (size_t i = 0; frames && i < 2; i++) playback->last_frame[i] = out[2 * frames - 2 + i];
  if (mixed == MIX_DONE) playback->position_seconds = playback->position_seconds + frames / output_rate;
  *(int64_t *)result = mixed == MIX_ENDED ? 0 : (int64_t)frames;
}

static struct {
  const char *text;
  GDExtensionClassCallVirtual function;
  StringName name;
} virtuals[] = {
    {"_start", start, {0}},
    {"_seek", start, {0}},
    {"_stop", stop, {0}},
    {"_is_playing", is_playing, {0}},
    {"_get_playback_position", get_position, {0}},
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
  engine_release(((Playback *)data)->engine);
  free(data);
}

void playback_register(void) {
  class_name = name_new("SynthPlayback");
  base_name = name_new("AudioStreamPlayback");
  for (int i = 0; i < COUNT_OF(virtuals); i++) virtuals[i].name = name_new(virtuals[i].text);
  GDExtensionClassCreationInfo5 info = {
      .is_abstract = true,
      .free_instance_func = free_playback,
      .get_virtual_func = find_virtual,
  };
  godot.classdb_register_extension_class5(godot.library, &class_name, &base_name, &info);
}

void playback_unregister(void) {
  godot.classdb_unregister_extension_class(godot.library, &class_name);
  for (int i = 0; i < COUNT_OF(virtuals); i++) value_free(TYPE(STRING_NAME), &virtuals[i].name);
  value_free(TYPE(STRING_NAME), &class_name);
  value_free(TYPE(STRING_NAME), &base_name);
  audio_server = NULL;
}

// The singleton does not exist yet when the class is registered.
static void find_audio_server(void) {
  StringName name = name_new("AudioServer");
  get_mix_rate = method_bind("AudioServer", "get_mix_rate", FLOAT_GETTER_HASH);
  get_playback_speed_scale = method_bind("AudioServer", "get_playback_speed_scale", FLOAT_GETTER_HASH);
  audio_server = godot.global_get_singleton(&name);
  value_free(TYPE(STRING_NAME), &name);
}

GDExtensionObjectPtr playback_new(Engine *engine) {
  Playback *playback = calloc(1, sizeof(Playback));
  if (!playback) return NULL;
  if (!audio_server) find_audio_server();
  engine_retain(engine);
  playback->engine = engine;
  playback->mixer = engine_attach(engine);
  GDExtensionObjectPtr object = godot.classdb_construct_object2(&base_name);
  godot.object_set_instance(object, &class_name, playback);
  object_postinitialize(object);
  return object;
}
