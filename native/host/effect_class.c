#include "effect_class.h"

#include <stdlib.h>
#include <string.h>

#include "mixer.h"

typedef struct {
  Source *source;
  Subscriber subscriber;
} Effect;

static StringName class_name, base_name, process_name;

VIRTUAL(process) {
  Engine *engine = ((Effect *)data)->subscriber.engine;
  const float *in = *(const float *const *)args[0];
  float *out = *(float *const *)args[1];
  size_t frames = (size_t) * (const int64_t *)args[2];
  if (!engine || !engine_process(engine, in, out, frames, mixer_rate())) memmove(out, in, 2 * frames * sizeof(float));
}

static GDExtensionClassCallVirtual find_virtual(void *unused, GDExtensionConstStringNamePtr name, uint32_t hash) {
  return ((const StringName *)name)->opaque == process_name.opaque ? process : NULL;
}

static void free_effect(void *unused, void *data) {
  Effect *effect = data;
  source_close(effect->source, &effect->subscriber);
  free(effect);
}

void effect_class_register(void) {
  class_name = name_new("SynthEffectInstance");
  base_name = name_new("AudioEffectInstance");
  process_name = name_new("_process");
  GDExtensionClassCreationInfo5 info = {
      .is_abstract = true, .free_instance_func = free_effect, .get_virtual_func = find_virtual};
  godot.classdb_register_extension_class5(godot.library, &class_name, &base_name, &info);
}

void effect_class_unregister(void) {
  godot.classdb_unregister_extension_class(godot.library, &class_name);
  value_free(TYPE(STRING_NAME), &class_name);
  value_free(TYPE(STRING_NAME), &base_name);
  value_free(TYPE(STRING_NAME), &process_name);
}

GDExtensionObjectPtr effect_class_instantiate(Source *source) {
  GDExtensionObjectPtr object = godot.classdb_construct_object2(&base_name);
  Effect *effect = calloc(1, sizeof(Effect));
  if (effect) {
    effect->source = source;
    source_count_playback(source);
    blob_release(source_open(source, &effect->subscriber, false));
    godot.object_set_instance(object, &class_name, effect);
  }
  object_postinitialize(object);
  return object;
}
