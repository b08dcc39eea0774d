#include "playback_class.h"

#include "playback.h"

static StringName class_name, base_name;
static GDObjectInstanceID clock_id;

VIRTUAL(start) { playback_start(data, *(const double *)args[0]); }
VIRTUAL(seek) { playback_seek(data, *(const double *)args[0]); }
VIRTUAL(stop) { playback_stop(data); }
VIRTUAL(is_playing) { *(GDExtensionBool *)result = ((Playback *)data)->is_playing; }
VIRTUAL(get_position) { *(double *)result = playback_position(data); }
VIRTUAL(get_loop_count) { *(int64_t *)result = playback_loop_count(data); }

VIRTUAL(set_parameter) {
  Playback *playback = data;
  controls_set(&playback->controls, playback->subscriber.engine, args[0], args[1]);
}

VIRTUAL(get_parameter) { controls_get(&((Playback *)data)->controls, args[0], result); }

VIRTUAL(mix) {
  int64_t asked = *(const int64_t *)args[2];
  size_t frames = asked > 0 ? (size_t)asked : 0;
  *(int64_t *)result = (int64_t)playback_mix(data, *(float *const *)args[0], frames, *(const double *)args[1]);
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

static void free_playback(void *unused, void *data) { playback_free(data); }

void playback_class_register(void) {
  class_name = name_new(PLAYBACK_CLASS);
  base_name = name_new("AudioStreamPlayback");
  for (int i = 0; i < COUNT_OF(virtuals); i++) virtuals[i].name = name_new(virtuals[i].text);
  GDExtensionClassCreationInfo5 info = {
      .is_abstract = true,
      .is_exposed = true,
      .free_instance_func = free_playback,
      .get_virtual_func = find_virtual,
  };
  godot.classdb_register_extension_class5(godot.library, &class_name, &base_name, &info);
}

void playback_class_unregister(void) {
  // The AudioServer is gone by now. If it did not mix again, as under Movie Maker, it has left the clock's
  // playback behind.
  GDExtensionObjectPtr clock = godot.object_get_instance_from_id(clock_id);
  if (clock) godot.object_destroy(clock);
  godot.classdb_unregister_extension_class(godot.library, &class_name);
  for (int i = 0; i < COUNT_OF(virtuals); i++) value_free(TYPE(STRING_NAME), &virtuals[i].name);
  value_free(TYPE(STRING_NAME), &class_name);
  value_free(TYPE(STRING_NAME), &base_name);
}

GDExtensionObjectPtr playback_class_instantiate(Source *source, GDObjectInstanceID stream_id) {
  Playback *playback = playback_new(source, stream_id);
  if (!playback) return NULL;
  GDExtensionObjectPtr object = godot.classdb_construct_object2(&base_name);
  godot.object_set_instance(object, &class_name, playback);
  object_postinitialize(object);
  if (source_keeps_time(source)) clock_id = godot.object_get_instance_id(object);
  return object;
}

void playback_class_call(JSContext *js, JSValueConst function, void *instance, const void *const *args, int count) {
  Playback *playback = instance;
  JSValue stand_in = JS_NewObject(js);
  JS_SetPropertyStr(js, stand_in, "controlsId", JS_NewFloat64(js, controls_id(&playback->controls)));
  call_js(js, function, stand_in, args, count);
  JSValue words = JS_GetPropertyStr(js, stand_in, "command");
  Record command;
  for (int i = 0; JS_IsObject(words) && i < RECORD_WORDS; i++) {
    JS_ToFloat64(js, &command.words[i], JS_GetPropertyUint32(js, words, (uint32_t)i));
  }
  if (JS_IsObject(words)) WITHOUT_LOCK(controls_send(&playback->controls, playback->subscriber.engine, &command));
  JS_FreeValue(js, words);
  JS_FreeValue(js, stand_in);
}
