#include "js_audio.h"

#include "mixer.h"
#include "variants.h"

// Defines NAME_class, its finalizer, and wrap_NAME, which takes over a reference or a NULL.
#define WRAPPED(Type, name)                                                  \
  static JSClassID name##_class;                                             \
  static void release_##name(void *name) { name##_release(name); }           \
  static void finalize_##name(JSRuntime *runtime, JSValueConst object) {     \
    runtime_release_later(release_##name, JS_GetOpaque(object, name##_class)); \
  }                                                                          \
  static JSValue wrap_##name(JSContext *js, Type *name) {                    \
    if (!name) return JS_ThrowOutOfMemory(js);                               \
    JSValue object = JS_NewObjectClass(js, name##_class);                    \
    if (JS_IsException(object)) name##_release(name);                        \
    else JS_SetOpaque(object, name);                                         \
    return object;                                                           \
  }

static Root host;
static uint64_t last_version;

WRAPPED(Engine, engine)
WRAPPED(Blob, blob)
WRAPPED(Source, source)

// Collects a JavaScript array of blobs. Returns NULL after throwing an exception.
static Parts *parts_from_js(JSContext *js, JSValueConst array) {
  int64_t length;
  if (JS_GetLength(js, array, &length)) return NULL;
  Parts *parts = parts_new((int)length);
  if (!parts) JS_ThrowOutOfMemory(js);
  for (uint32_t i = 0; parts && i < length; i++) {
    JSValue item = JS_GetPropertyUint32(js, array, i);
    Blob *blob = JS_GetOpaque2(js, item, blob_class);
    if (blob) parts_add(parts, blob);
    else parts_release(parts), parts = NULL;
    JS_FreeValue(js, item);
  }
  return parts;
}

// Declares `engine`, and the first arguments as the numbers in `record`.
#define UNPACK(numbers)                                                      \
  Engine *engine = JS_GetOpaque2(js, self, engine_class);                    \
  Record record = {{0}};                                                     \
  if (!engine) return JS_EXCEPTION;                                          \
  for (int i = 0; i < (numbers); i++) {                                      \
    if (JS_ToFloat64(js, &record.words[i], args[i])) return JS_EXCEPTION; \
  }

JS_FUNCTION(js_send) {
  UNPACK(RECORD_WORDS);
  return engine_send(engine, &record) ? JS_UNDEFINED : JS_ThrowRangeError(js, "the command queue is full");
}

JS_FUNCTION(js_deliver) {
  UNPACK(1);
  return engine_deliver(engine, (uint32_t)record.words[0]) ? JS_UNDEFINED : JS_ThrowOutOfMemory(js);
}

JS_FUNCTION(js_load) {
  UNPACK(0);
  Parts *parts = parts_from_js(js, args[0]);
  if (!parts) return JS_EXCEPTION;
  bool is_loaded = engine_load(engine, parts);
  parts_release(parts);
  return is_loaded ? JS_UNDEFINED : JS_ThrowOutOfMemory(js);
}

JS_FUNCTION(js_status) {
  UNPACK(1);
  if (!(record.words[0] >= 0 && record.words[0] < STATUS_WORDS)) return JS_UNDEFINED;
  return JS_NewFloat64(js, engine_status(engine, (uint32_t)record.words[0]));
}

JS_FUNCTION(js_busy_seconds) {
  UNPACK(0);
  return JS_NewFloat64(js, engine_busy_seconds(engine));
}

JS_FUNCTION(js_take_report) {
  UNPACK(0);
  if (!engine_take_report(engine, &record)) return JS_UNDEFINED;
  JSValue report = JS_NewObject(js);
  JS_SetPropertyStr(js, report, "kind", JS_NewInt32(js, (int32_t)record.words[0]));
  JS_SetPropertyStr(js, report, "seconds", JS_NewFloat64(js, record.words[1]));
  JS_SetPropertyStr(js, report, "a", JS_NewFloat64(js, record.words[2]));
  JS_SetPropertyStr(js, report, "b", JS_NewFloat64(js, record.words[3]));
  JS_SetPropertyStr(js, report, "c", JS_NewFloat64(js, record.words[4]));
  return report;
}

static Variant render(Engine *engine, int64_t frames, double output_rate) {
  Variant array = packed_array_new(TYPE(PACKED_VECTOR2_ARRAY), frames);
  if (godot.variant_get_type(&array) != TYPE(NIL) && frames > 0) {
    void *packed = variant_value(TYPE(PACKED_VECTOR2_ARRAY), &array);
    engine_render(engine, godot.packed_vector2_array_operator_index(packed, 0), (size_t)frames, (Pace){output_rate, 1});
  }
  return array;
}

JS_FUNCTION(js_render) {
  UNPACK(2);
  Variant array;
  WITHOUT_LOCK(array = render(engine, (int64_t)record.words[0], record.words[1]));
  engine_send(engine, NULL);
  return godot.variant_get_type(&array) == TYPE(NIL) ? JS_ThrowOutOfMemory(js) : variant_wrap(js, array);
}

JS_FUNCTION(js_measure_length) {
  UNPACK(0);
  double seconds;
  WITHOUT_LOCK(seconds = engine_measure_length(engine));
  return JS_NewFloat64(js, seconds);
}

JS_FUNCTION(js_detach) {
  UNPACK(0);
  engine_detach(engine);
  return JS_UNDEFINED;
}

static const JSCFunctionListEntry ENGINE_METHODS[] = {
    JS_CFUNC_DEF("send", RECORD_WORDS, js_send),     JS_CFUNC_DEF("deliver", 1, js_deliver),
    JS_CFUNC_DEF("status", 1, js_status),
    JS_CFUNC_DEF("busySeconds", 0, js_busy_seconds), JS_CFUNC_DEF("takeReport", 0, js_take_report),
    JS_CFUNC_DEF("render", 2, js_render),            JS_CFUNC_DEF("detach", 0, js_detach),
    JS_CFUNC_DEF("measureLength", 0, js_measure_length), JS_CFUNC_DEF("load", 1, js_load),
};

JS_FUNCTION(js_publish) {
  double preview_seconds;
  PatchInfo patch = {.loops = JS_ToBool(js, args[3]), .keeps_length = JS_ToBool(js, args[4])};
  if (JS_ToFloat64(js, &preview_seconds, args[2]) || JS_ToInt32(js, &patch.max_instances, args[5])) return JS_EXCEPTION;
  Source *source = JS_GetOpaque2(js, self, source_class);
  Blob *controls = source ? JS_GetOpaque2(js, args[1], blob_class) : NULL;
  Parts *parts = controls ? parts_from_js(js, args[0]) : NULL;
  if (!parts) return JS_EXCEPTION;
  uint64_t version = ++last_version;
  WITHOUT_LOCK(source_publish(source, parts, controls, version, preview_seconds, patch));
  return JS_UNDEFINED;
}

// The arguments are the values of `StreamInfo`, and then the longest length for a preview.
JS_FUNCTION(js_describe) {
  double values[INFO_COUNT + 1];
  Source *source = JS_GetOpaque2(js, self, source_class);
  if (!source) return JS_EXCEPTION;
  for (int i = 0; i < COUNT_OF(values); i++) {
    if (JS_ToFloat64(js, &values[i], args[i])) return JS_EXCEPTION;
  }
  uint64_t version = ++last_version;
  WITHOUT_LOCK(source_describe(source, values, version, values[INFO_COUNT]));
  return JS_UNDEFINED;
}

static void release_content(void *content) { content_release(content); }

JS_FUNCTION(js_note_edit) {
  Source *source = JS_GetOpaque2(js, self, source_class);
  if (!source) return JS_EXCEPTION;
  Content *outdated = source_note_edit(source, ++last_version);
  if (outdated) runtime_release_later(release_content, outdated);
  return JS_UNDEFINED;
}

JS_FUNCTION(js_is_played) {
  Source *source = JS_GetOpaque2(js, self, source_class);
  return source ? JS_NewBool(js, source_is_played(source)) : JS_EXCEPTION;
}

JS_FUNCTION(js_lend) {
  Source *source = JS_GetOpaque2(js, self, source_class);
  if (!source) return JS_EXCEPTION;
  source_lend(source, JS_GetOpaque(args[0], engine_class));
  return JS_UNDEFINED;
}

JS_FUNCTION(js_keep_time) {
  Source *source = JS_GetOpaque2(js, self, source_class);
  if (!source) return JS_EXCEPTION;
  source_keep_time(source, JS_ToBool(js, args[0]));
  return JS_UNDEFINED;
}

static const JSCFunctionListEntry SOURCE_METHODS[] = {
    JS_CFUNC_DEF("publish", 6, js_publish),
    JS_CFUNC_DEF("describe", INFO_COUNT + 1, js_describe),
    JS_CFUNC_DEF("noteEdit", 0, js_note_edit),
    JS_CFUNC_DEF("isPlayed", 0, js_is_played),
    JS_CFUNC_DEF("lend", 1, js_lend),
    JS_CFUNC_DEF("keepTime", 1, js_keep_time),
};

Engine *js_audio_engine_of(JSValueConst value) { return JS_GetOpaque(value, engine_class); }

JSValue js_audio_wrap_source(JSContext *js, Source *source) {
  source_retain(source);
  return runtime_check(wrap_source(js, source));
}

static void call_for_stream(const char *handler, uint64_t stream_id) {
  JSContext *js = runtime_enter();
  if (!js) return;
  JSValue stream = runtime_check(variant_wrap_weak(js, stream_id));
  JS_FreeValue(js, runtime_invoke(host.value, handler, 1, &stream));
  JS_FreeValue(js, stream);
  runtime_leave();
}

void js_audio_refresh(uint64_t stream_id) { call_for_stream("onStale", stream_id); }

// The audio thread only asks about a source that has playbacks, and must not run JavaScript.
Source *js_audio_described(Source *source, uint64_t stream_id) {
  bool may_run = platform_is_main_thread() || !source_is_played(source);
  if (may_run && !source_is_described(source)) call_for_stream("onUndescribed", stream_id);
  return source;
}

JS_FUNCTION(js_new_engine) {
  double sample_rate;
  Parts *parts = JS_ToFloat64(js, &sample_rate, args[1]) ? NULL : parts_from_js(js, args[0]);
  if (!parts) return JS_EXCEPTION;
  Engine *engine;
  WITHOUT_LOCK(engine = engine_new(parts, sample_rate); parts_release(parts));
  return wrap_engine(js, engine);
}

JS_FUNCTION(js_blob_of_buffer) {
  size_t size;
  const uint8_t *bytes = JS_GetArrayBuffer(js, &size, args[0]);
  if (!bytes) return JS_EXCEPTION;
  Blob *blob;
  if (size < LARGE_BYTES) blob = blob_new(bytes, size);
  else WITHOUT_LOCK(blob = blob_new(bytes, size));
  return wrap_blob(js, blob);
}

static void give_back_array(void *array) { godot.variant_destroy(array); }

// The second argument is the array's size. Godot's arrays are copied on writing, so the blob's own
// array shares the bytes, and keeps them as they are.
JS_FUNCTION(js_blob_of_bytes) {
  uint64_t size;
  if (JS_ToIndex(js, &size, args[1])) return JS_EXCEPTION;
  Variant given = variant_from_js(js, args[0]);
  Variant array = variant_from(TYPE(PACKED_BYTE_ARRAY), variant_value(TYPE(PACKED_BYTE_ARRAY), &given));
  godot.variant_destroy(&given);
  Blob *blob = blob_borrow(size ? packed_bytes(&array) : (const void *)"", size, &array, sizeof(array), give_back_array);
  if (!blob) godot.variant_destroy(&array);
  return wrap_blob(js, blob);
}

JS_FUNCTION(js_store) {
  uint64_t word;
  double value;
  Blob *blob = JS_GetOpaque2(js, self, blob_class);
  if (!blob || JS_ToIndex(js, &word, args[0]) || JS_ToFloat64(js, &value, args[1])) return JS_EXCEPTION;
  return blob_store(blob, (size_t)word, value) ? JS_UNDEFINED : JS_ThrowRangeError(js, "the blob is too short");
}

static const JSCFunctionListEntry BLOB_METHODS[] = {JS_CFUNC_DEF("store", 2, js_store)};

JS_FUNCTION(js_name_key) { return JS_NewBigUint64(js, (uintptr_t)name_from_js(js, args[0])->opaque); }
JS_FUNCTION(js_mixer_seconds) { return JS_NewFloat64(js, mixer_seconds()); }
JS_FUNCTION(js_mixer_speed) { return JS_NewFloat64(js, mixer_speed()); }

static const JSCFunctionListEntry FUNCTIONS[] = {
    JS_CFUNC_DEF("newEngine", 2, js_new_engine),       JS_CFUNC_DEF("blobOfBuffer", 1, js_blob_of_buffer),
    JS_CFUNC_DEF("blobOfBytes", 2, js_blob_of_bytes),  JS_CFUNC_DEF("mixerSeconds", 0, js_mixer_seconds),
    JS_CFUNC_DEF("mixerSpeed", 0, js_mixer_speed),     JS_CFUNC_DEF("nameKey", 1, js_name_key),
};

#define DEFINE(Type, name, methods, count)                                                             \
  JS_FreeValue(js, runtime_define_class(&name##_class,                                                 \
                                        &(JSClassDef){.class_name = #Type, .finalizer = finalize_##name}, \
                                        methods, count))

void js_audio_start(JSContext *js, JSValueConst object) {
  root_keep(&host, JS_DupValue(js, object));
  DEFINE(Engine, engine, ENGINE_METHODS, COUNT_OF(ENGINE_METHODS));
  DEFINE(Source, source, SOURCE_METHODS, COUNT_OF(SOURCE_METHODS));
  DEFINE(Blob, blob, BLOB_METHODS, COUNT_OF(BLOB_METHODS));
  JS_SetPropertyFunctionList(js, object, FUNCTIONS, COUNT_OF(FUNCTIONS));
}
