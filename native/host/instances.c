#include "instances.h"

#include <stdlib.h>

#include "effect_class.h"
#include "infos.h"
#include "js_audio.h"
#include "playback_class.h"
#include "steady.h"

#define NOTIFICATION_INTERNAL_PROCESS 25

typedef struct {
  Task cleanup;
  Root object;
  GDObjectInstanceID id;
  // This is NULL unless the object is a stream or an effect.
  Source *source;
  SteadyFrame steady;
} Instance;

GDExtensionObjectPtr instance_create(void *data, GDExtensionBool postinitializes) {
  Class *class = data;
  Instance *instance = calloc(1, sizeof(Instance));
  if (!instance) return NULL;
  if (class->has_source) instance->source = source_new();
  JSContext *js = instance->source || !class->has_source ? runtime_enter() : NULL;
  if (!js) {
    source_release(instance->source);
    free(instance);
    return NULL;
  }
  GDExtensionObjectPtr object;
  WITHOUT_LOCK(object = godot.classdb_construct_object2(&class->native_base));
  instance->id = godot.object_get_instance_id(object);
  JSValue args[] = {variant_wrap_weak(js, instance->id),
                    instance->source ? js_audio_wrap_source(js, instance->source) : JS_UNDEFINED};
  JSValue made = JS_Call(js, class->construct.value, JS_UNDEFINED, COUNT_OF(args), args);
  root_keep(&instance->object, runtime_check(made));
  for (int i = 0; i < COUNT_OF(args); i++) JS_FreeValue(js, args[i]);
  runtime_leave();
  godot.object_set_instance(object, &class->name, instance);
  if (postinitializes) object_postinitialize(object);
  return object;
}

static void free_js_side(Task *task) {
  Instance *instance = (Instance *)task;
  JSContext *js = runtime_context();
  steady_frame_clear(&instance->steady, js);
  if (js) {
    JS_FreeValue(js, runtime_invoke(instance->object.value, "hostFree", 0, NULL));
    root_drop(&instance->object);
  }
  free(instance);
}

// Godot frees streams under its mixer's lock, so this does not wait for JavaScript.
static void free_instance(void *class, void *data) {
  Instance *instance = data;
  source_release(instance->source);
  instance->cleanup.run = free_js_side;
  runtime_post(&instance->cleanup);
}

static void notify(void *data, int32_t what, GDExtensionBool is_reversed) {
  Instance *instance = data;
  bool is_frame = what == NOTIFICATION_INTERNAL_PROCESS;
  if (is_frame && steady_frame_run(&instance->steady)) return;
  JSContext *js = runtime_enter();
  if (!js) return;
  GDObjectInstanceID id = instance->id;
  JSValue value = JS_NewInt32(js, what);
  JSValue answer = runtime_invoke(instance->object.value, "hostNotify", 1, &value);
  // A user's handler may have freed the node during the call.
  if (is_frame && godot.object_get_instance_from_id(id)) steady_frame_set(&instance->steady, js, answer);
  JS_FreeValue(js, answer);
  if (is_frame) runtime_leave_uncounted();
  else runtime_leave();
}

// The JavaScript object returns nothing, a new usage, or a new hint string.
static GDExtensionBool validate_property(void *data, GDExtensionPropertyInfo *property) {
  JSContext *js = runtime_enter();
  if (!js) return false;
  Variant name = variant_from(TYPE(STRING_NAME), property->name);
  JSValue args[] = {runtime_check(variant_to_js(js, &name)), JS_NewUint32(js, property->usage)};
  JSValue answer = runtime_invoke(((Instance *)data)->object.value, "hostValidate", 2, args);
  if (JS_IsNumber(answer)) JS_ToUint32(js, &property->usage, answer);
  if (JS_IsString(answer)) {
    value_free(TYPE(STRING), property->hint_string);
    *(String *)property->hint_string = string_from_js(js, answer);
  }
  JS_FreeValue(js, answer);
  JS_FreeValue(js, args[0]);
  godot.variant_destroy(&name);
  runtime_leave();
  return true;
}

static bool has_slash(const Variant *name) {
  String text = {0};
  godot.variant_stringify(name, &text);
  const char32_t *letter = godot.string_operator_index_const(&text, 0);
  while (letter && *letter && *letter != '/') letter++;
  bool is_found = letter && *letter;
  value_free(TYPE(STRING), &text);
  return is_found;
}

// Godot passes every property access here first, so only names that contain a slash are passed on to
// JavaScript. Returns false if JavaScript gives no answer.
static bool ask_about_path(Instance *instance, const char *method, GDExtensionConstStringNamePtr path,
                           const Variant *value, Variant *result) {
  Variant name = variant_from(TYPE(STRING_NAME), path), answer = {0};
  JSContext *js = has_slash(&name) ? runtime_enter() : NULL;
  if (js) {
    JSValue function = JS_GetPropertyStr(js, instance->object.value, method);
    answer = call_js(js, function, instance->object.value, (const void *[]){&name, value}, value ? 2 : 1);
    JS_FreeValue(js, function);
    runtime_leave();
  }
  bool is_answered = godot.variant_get_type(&answer) != TYPE(NIL);
  if (result && is_answered) {
    godot.variant_destroy(result);
    godot.variant_new_copy(result, &answer);
  }
  godot.variant_destroy(&answer);
  godot.variant_destroy(&name);
  return is_answered;
}

static GDExtensionBool set_path(void *data, GDExtensionConstStringNamePtr name, GDExtensionConstVariantPtr value) {
  return ask_about_path(data, "hostSet", name, value, NULL);
}

static GDExtensionBool get_path(void *data, GDExtensionConstStringNamePtr name, GDExtensionVariantPtr result) {
  return ask_about_path(data, "hostGet", name, NULL, result);
}

static GDExtensionBool revert_path(void *data, GDExtensionConstStringNamePtr name, GDExtensionVariantPtr result) {
  return ask_about_path(data, "hostRevert", name, NULL, result);
}

static GDExtensionBool can_revert_path(void *data, GDExtensionConstStringNamePtr name) {
  return revert_path(data, name, NULL);
}

// The infos and their hint strings are allocated as one block, with the strings last.
static const GDExtensionPropertyInfo *list_paths(void *data, uint32_t *count) {
  *count = 0;
  JSContext *js = runtime_enter();
  if (!js) return NULL;
  JSValue list = runtime_invoke(((Instance *)data)->object.value, "pathProperties", 0, NULL);
  uint32_t length = JS_IsObject(list) ? (uint32_t)integer_at(js, list, "length") : 0;
  GDExtensionPropertyInfo *infos = length ? malloc(length * (sizeof(*infos) + sizeof(String))) : NULL;
  if (infos) {
    infos_from_js(js, list, length, infos, (String *)(infos + length));
    *count = length;
  }
  JS_FreeValue(js, list);
  runtime_leave();
  return infos;
}

static void free_paths(void *data, const GDExtensionPropertyInfo *infos, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) value_free(TYPE(STRING), infos[i].hint_string);
  free((void *)infos);
}

// A static method has no instance. After an error, the result is the empty value of its type.
static Variant invoke(Method *method, Instance *instance, const GDExtensionConstVariantPtr *args,
                      int count) {
  Variant result = {0};
  JSContext *js = runtime_enter();
  if (js) {
    if (method->is_of_playback) playback_class_call(js, method->function.value, instance, args, count);
    else result = call_js(js, method->function.value, instance ? instance->object.value : JS_UNDEFINED, args, count);
    runtime_leave();
  }
  if (method->result_type != TYPE(NIL) && godot.variant_get_type(&result) == TYPE(NIL)) {
    godot.variant_construct(method->result_type, &result, NULL, 0, &(GDExtensionCallError){0});
  }
  return result;
}

static void call_with_variants(void *data, void *instance, const GDExtensionConstVariantPtr *args,
                               GDExtensionInt count, GDExtensionVariantPtr result,
                               GDExtensionCallError *error) {
  Method *method = data;
  if (count > method->argument_count) {
    *error = (GDExtensionCallError){GDEXTENSION_CALL_ERROR_TOO_MANY_ARGUMENTS, 0, method->argument_count};
  } else if (count < method->required_count) {
    *error = (GDExtensionCallError){GDEXTENSION_CALL_ERROR_TOO_FEW_ARGUMENTS, 0, method->required_count};
  } else {
    *(Variant *)result = invoke(method, instance, args, (int)count);
  }
}

// Every object that a method returns is a RefCounted.
static void store_result(GDExtensionVariantType type, Variant *value, GDExtensionTypePtr result) {
  if (type == TYPE(OBJECT)) {
    godot.ref_set_object(result, variant_object(value));
  } else if (type == TYPE(NIL)) {
    godot.variant_destroy(result);
    godot.variant_new_copy(result, value);
  } else if (godot.variant_get_type(value) == type) {
    value_free(type, result);
    godot.get_variant_to_type_constructor(type)(result, value);
  }
}

static void call_with_pointers(void *data, void *instance, const GDExtensionConstTypePtr *args,
                               GDExtensionTypePtr result) {
  static const GDExtensionObjectPtr no_object = NULL;
  Method *method = data;
  Arguments arguments = {.count = method->argument_count};
  for (int i = 0; i < arguments.count; i++) {
    arguments.values[i] = variant_from(method->argument_types[i], args[i] ? args[i] : &no_object);
    arguments.pointers[i] = &arguments.values[i];
  }
  Variant value = invoke(method, instance, arguments.pointers, arguments.count);
  if (method->has_result && result) store_result(method->result_type, &value, result);
  godot.variant_destroy(&value);
  arguments_free(&arguments);
}

// Equal StringNames are one pointer.
static void *find_virtual(void *data, GDExtensionConstStringNamePtr name, uint32_t hash) {
  for (Class *class = data; class; class = class->parent) {
    for (Method *method = class->methods; method; method = method->next) {
      if (method->is_virtual && method->name.opaque == ((StringName *)name)->opaque) return method;
    }
  }
  return NULL;
}

static void call_virtual(void *instance, GDExtensionConstStringNamePtr name, void *method,
                         const GDExtensionConstTypePtr *args, GDExtensionTypePtr result) {
  if (((Method *)method)->native) ((Method *)method)->native(instance, args, result);
  else call_with_pointers(method, instance, args, result);
}

VIRTUAL(instantiate_playback) {
  GDExtensionObjectPtr playback = playback_class_instantiate(((Instance *)data)->source, ((Instance *)data)->id);
  if (playback) godot.ref_set_object(result, playback);
  else godot_error("Timbrel has no memory left to play a sound.");
}

static Source *described(Instance *instance) { return js_audio_described(instance->source, instance->id); }

VIRTUAL(get_length) { *(double *)result = source_length(described(data)); }
VIRTUAL(get_bpm) { *(double *)result = source_info(described(data), INFO_BPM); }
VIRTUAL(get_beat_count) { *(int64_t *)result = (int64_t)source_info(described(data), INFO_BEAT_COUNT); }
VIRTUAL(get_bar_beats) { *(int64_t *)result = (int64_t)source_info(described(data), INFO_BAR_BEATS); }
VIRTUAL(has_loop) { *(GDExtensionBool *)result = source_info(described(data), INFO_LOOPS) != 0; }

VIRTUAL(is_monophonic) {
  source_expect_player(((Instance *)data)->source);
  *(GDExtensionBool *)result = !source_has_content(((Instance *)data)->source);
}

static void add_native(Class *class, const char *name, GDExtensionClassCallVirtual function) {
  Method *method = malloc(sizeof(Method));
  if (!method) return;
  *method = (Method){.name = name_new(name), .is_virtual = true, .native = function, .next = class->methods};
  class->methods = method;
}

void instances_serve_stream(Class *class) {
  class->has_source = true;
  add_native(class, "_instantiate_playback", instantiate_playback);
  add_native(class, "_get_length", get_length);
  add_native(class, "_is_monophonic", is_monophonic);
  add_native(class, "_get_bpm", get_bpm);
  add_native(class, "_get_beat_count", get_beat_count);
  add_native(class, "_get_bar_beats", get_bar_beats);
  add_native(class, "_has_loop", has_loop);
}

VIRTUAL(instantiate_effect) { godot.ref_set_object(result, effect_class_instantiate(((Instance *)data)->source)); }

void instances_serve_effect(Class *class) {
  class->has_source = true;
  add_native(class, "_instantiate", instantiate_effect);
}

void instances_serve(GDExtensionClassCreationInfo5 *info, Class *class) {
  info->class_userdata = class;
  info->create_instance_func = info->is_abstract ? NULL : instance_create;
  info->free_instance_func = free_instance;
  info->notification_func = class->has_source ? NULL : notify;
  info->set_func = set_path;
  info->get_func = get_path;
  info->property_can_revert_func = can_revert_path;
  info->property_get_revert_func = revert_path;
  // Godot calls this for each class in an object's hierarchy, so only the class that lists the paths has it.
  info->get_property_list_func = class->lists_paths ? list_paths : NULL;
  info->free_property_list_func = free_paths;
  info->validate_property_func = validate_property;
  info->get_virtual_call_data_func = find_virtual;
  info->call_virtual_with_data_func = call_virtual;
}

void instances_serve_method(GDExtensionClassMethodInfo *info, Method *method) {
  info->method_userdata = method;
  info->call_func = call_with_variants;
  info->ptrcall_func = call_with_pointers;
}
