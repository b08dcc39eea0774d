#include "js_engine.h"

#include "playback.h"
#include "variants.h"

static JSClassID engine_class;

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

JS_FUNCTION(js_configure) {
  UNPACK(RECORD_WORDS);
  engine_configure(engine, &record);
  return JS_UNDEFINED;
}

JS_FUNCTION(js_reserve) {
  UNPACK(1);
  return engine_reserve(engine, (uint32_t)record.words[0]) ? JS_UNDEFINED : JS_ThrowOutOfMemory(js);
}

JS_FUNCTION(js_load) {
  UNPACK(0);
  size_t word_bytes, sample_bytes;
  const void *words = JS_GetArrayBuffer(js, &word_bytes, args[0]);
  const void *samples = JS_GetArrayBuffer(js, &sample_bytes, args[1]);
  if (!words || !samples) return JS_EXCEPTION;
  engine_load(engine, words, word_bytes / sizeof(double), samples, sample_bytes / sizeof(float));
  return JS_UNDEFINED;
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
  JS_SetPropertyStr(js, report, "note", JS_NewFloat64(js, record.words[2]));
  return report;
}

JS_FUNCTION(js_render) {
  UNPACK(2);
  int64_t frames = (int64_t)record.words[0];
  Variant array = packed_array_new(TYPE(PACKED_VECTOR2_ARRAY), frames);
  if (godot.variant_get_type(&array) == TYPE(NIL)) return JS_ThrowOutOfMemory(js);
  if (frames > 0) {
    void *packed = variant_value(TYPE(PACKED_VECTOR2_ARRAY), &array);
    float *out = godot.packed_vector2_array_operator_index(packed, 0);
    engine_render(engine, out, (size_t)frames, record.words[1]);
  }
  return variant_wrap(js, array);
}

JS_FUNCTION(js_fade_in) {
  UNPACK(0);
  engine_fade_in(engine);
  return JS_UNDEFINED;
}

JS_FUNCTION(js_new_playback) {
  UNPACK(0);
  GDExtensionObjectPtr playback = playback_new(engine);
  return playback ? variant_wrap(js, variant_from(TYPE(OBJECT), &playback)) : JS_ThrowOutOfMemory(js);
}

JS_FUNCTION(js_detach) {
  UNPACK(0);
  engine_detach(engine);
  return JS_UNDEFINED;
}

static const JSCFunctionListEntry METHODS[] = {
    JS_CFUNC_DEF("send", RECORD_WORDS, js_send),
    JS_CFUNC_DEF("configure", RECORD_WORDS, js_configure),
    JS_CFUNC_DEF("reserve", 1, js_reserve),
    JS_CFUNC_DEF("load", 2, js_load),
    JS_CFUNC_DEF("status", 1, js_status),
    JS_CFUNC_DEF("busySeconds", 0, js_busy_seconds),
    JS_CFUNC_DEF("takeReport", 0, js_take_report),
    JS_CFUNC_DEF("render", 2, js_render),
    JS_CFUNC_DEF("fadeIn", 0, js_fade_in),
    JS_CFUNC_DEF("newPlayback", 0, js_new_playback),
    JS_CFUNC_DEF("detach", 0, js_detach),
};

static void finalize(JSRuntime *runtime, JSValueConst object) {
  Engine *engine = JS_GetOpaque(object, engine_class);
  if (engine) engine_release(engine);
}

JS_FUNCTION(js_new_engine) {
  JSValue object = JS_NewObjectClass(js, engine_class);
  Engine *engine = JS_IsException(object) ? NULL : engine_new();
  if (!engine) {
    JS_FreeValue(js, object);
    return JS_ThrowOutOfMemory(js);
  }
  JS_SetOpaque(object, engine);
  return object;
}

void js_engine_start(JSContext *js, JSValueConst host) {
  JSClassDef definition = {.class_name = "Engine", .finalizer = finalize};
  JS_FreeValue(js, runtime_define_class(&engine_class, &definition, METHODS, COUNT_OF(METHODS)));
  JS_SetPropertyStr(js, host, "newEngine", JS_NewCFunction(js, js_new_engine, "newEngine", 0));
}
