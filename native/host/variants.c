#include "variants.h"

#include <stdlib.h>

typedef struct {
  Task release;
  Variant value;
  GDObjectInstanceID weak_id;
} Handle;

static JSClassID variant_class;
static const StringName *resize_name;
// This object caches the StringName of each string that has been used as a name.
static Root names;

static void release_handle(Task *task) {
  godot.variant_destroy(&((Handle *)task)->value);
  free(task);
}

static void finalize(JSRuntime *runtime, JSValueConst object) {
  runtime_release_soon(&((Handle *)JS_GetOpaque(object, variant_class))->release);
}

static JSValue wrap(JSContext *js, Variant variant, GDObjectInstanceID weak_id) {
  Handle *handle = malloc(sizeof(Handle));
  JSValue object = handle ? JS_NewObjectClass(js, variant_class) : JS_ThrowOutOfMemory(js);
  if (JS_IsException(object)) {
    godot.variant_destroy(&variant);
    free(handle);
    return object;
  }
  *handle = (Handle){.release.run = release_handle, .value = variant, .weak_id = weak_id};
  JS_SetOpaque(object, handle);
  return object;
}

JSValue variant_wrap(JSContext *js, Variant variant) { return wrap(js, variant, 0); }
JSValue variant_wrap_weak(JSContext *js, GDObjectInstanceID id) { return wrap(js, (Variant){0}, id); }

static JSValue stringify(JSContext *js, const Variant *variant) {
  String string = {0};
  // The lock is given up, since an object's script may have a _to_string() that calls Timbrel.
  WITHOUT_LOCK(godot.variant_stringify(variant, &string));
  int64_t bytes = godot.string_to_utf8_chars(&string, NULL, 0);
  char *text = js_malloc(js, (size_t)bytes + 1);
  if (text) godot.string_to_utf8_chars(&string, text, bytes);
  JSValue value = text ? JS_NewStringLen(js, text, (size_t)bytes) : JS_EXCEPTION;
  js_free(js, text);
  value_free(TYPE(STRING), &string);
  return value;
}

JSValue variant_to_js(JSContext *js, const Variant *variant) {
  GDExtensionVariantType type = godot.variant_get_type(variant);
  switch (type) {
    case TYPE(NIL): return JS_NULL;
    case TYPE(BOOL): return JS_NewBool(js, *(GDExtensionBool *)variant_value(type, variant));
    case TYPE(INT): return JS_NewInt64(js, *(int64_t *)variant_value(type, variant));
    case TYPE(FLOAT): return JS_NewFloat64(js, *(double *)variant_value(type, variant));
    case TYPE(STRING):
    case TYPE(STRING_NAME): return stringify(js, variant);
    default:
      if (type == TYPE(OBJECT) && !godot.variant_get_object_instance_id(variant)) return JS_NULL;
      return variant_wrap(js, variant_from(TYPE(NIL), variant));
  }
}

String string_from_js(JSContext *js, JSValueConst value) {
  const char *text = JS_ToCString(js, value);
  String string = string_new(text ? text : "");
  JS_FreeCString(js, text);
  return string;
}

Variant variant_from_js(JSContext *js, JSValueConst value) {
  if (JS_IsNumber(value)) {
    double number;
    JS_ToFloat64(js, &number, value);
    return variant_from(TYPE(FLOAT), &number);
  }
  if (JS_IsBigInt(value)) {
    int64_t integer;
    JS_ToBigInt64(js, &integer, value);
    return variant_from(TYPE(INT), &integer);
  }
  if (JS_IsBool(value)) return variant_from(TYPE(BOOL), &(GDExtensionBool){JS_ToBool(js, value)});
  if (JS_IsString(value)) {
    String string = string_from_js(js, value);
    Variant variant = variant_from(TYPE(STRING), &string);
    value_free(TYPE(STRING), &string);
    return variant;
  }
  Handle *handle = JS_GetOpaque(value, variant_class);
  if (!handle) return (Variant){0};
  if (!handle->weak_id) return variant_from(TYPE(NIL), &handle->value);
  GDExtensionObjectPtr object = godot.object_get_instance_from_id(handle->weak_id);
  return variant_from(TYPE(OBJECT), &object);
}

const StringName *name_from_js(JSContext *js, JSValueConst value) {
  static const StringName empty;
  JSAtom key = JS_ValueToAtom(js, value);
  JSValue known = JS_GetProperty(js, names.value, key);
  if (JS_IsUndefined(known)) {
    const char *text = JS_ToCString(js, value);
    StringName name = name_new(text ? text : "");
    known = variant_wrap(js, variant_from(TYPE(STRING_NAME), &name));
    JS_SetProperty(js, names.value, key, JS_DupValue(js, known));
    value_free(TYPE(STRING_NAME), &name);
    JS_FreeCString(js, text);
  }
  Handle *handle = JS_GetOpaque(known, variant_class);
  JS_FreeValue(js, known);
  JS_FreeAtom(js, key);
  return handle ? variant_value(TYPE(STRING_NAME), &handle->value) : &empty;
}

void arguments_from_js(Arguments *arguments, JSContext *js, int count, JSValueConst *args) {
  arguments->count = count < MAX_ARGUMENTS ? count : MAX_ARGUMENTS;
  for (int i = 0; i < arguments->count; i++) {
    arguments->values[i] = variant_from_js(js, args[i]);
    arguments->pointers[i] = &arguments->values[i];
  }
}

void arguments_free(Arguments *arguments) {
  for (int i = 0; i < arguments->count; i++) godot.variant_destroy(&arguments->values[i]);
}

Variant call_js(JSContext *js, JSValueConst function, JSValueConst self,
                const GDExtensionConstVariantPtr *args, int count) {
  JSValue values[MAX_ARGUMENTS];
  if (count > MAX_ARGUMENTS) count = MAX_ARGUMENTS;
  for (int i = 0; i < count; i++) values[i] = runtime_check(variant_to_js(js, args[i]));
  // The call may free its own object, or drop the last reference to its own Callable.
  JSValue held[] = {JS_DupValue(js, function), JS_DupValue(js, self)};
  JSValue result = runtime_check(JS_Call(js, held[0], held[1], count, values));
  for (int i = 0; i < COUNT_OF(held); i++) JS_FreeValue(js, held[i]);
  Variant variant = variant_from_js(js, result);
  JS_FreeValue(js, result);
  for (int i = 0; i < count; i++) JS_FreeValue(js, values[i]);
  return variant;
}

Variant packed_array_new(GDExtensionVariantType type, int64_t length) {
  Variant array, failure, size = variant_from(TYPE(INT), &length);
  GDExtensionCallError error;
  godot.variant_construct(type, &array, NULL, 0, &error);
  godot.variant_call(&array, resize_name, (const void *[]){&size}, 1, &failure, &error);
  if (*(int64_t *)variant_value(TYPE(INT), &failure) == 0) return array;
  godot.variant_destroy(&array);
  return (Variant){0};
}

typedef struct {
  Task task;
  Variant target;
  const StringName *method;
  Arguments arguments;
} Call;

static void prepare(Call *call, JSContext *js, JSValueConst self, int count, JSValueConst *args) {
  call->target = variant_from_js(js, self);
  call->method = name_from_js(js, args[0]);
  arguments_from_js(&call->arguments, js, count - 1, args + 1);
}

// A release build of Godot would call into a freed object unchecked.
static bool is_freed(const Variant *target) {
  return godot.variant_get_type(target) == TYPE(OBJECT) && !variant_object(target);
}

static bool perform(Call *call, Variant *result) {
  GDExtensionCallError error = {.error = GDEXTENSION_CALL_ERROR_INSTANCE_IS_NULL};
  *result = (Variant){0};
  if (!is_freed(&call->target)) {
    godot.variant_call(&call->target, call->method, call->arguments.pointers, call->arguments.count,
                       result, &error);
  }
  arguments_free(&call->arguments);
  godot.variant_destroy(&call->target);
  return error.error == GDEXTENSION_CALL_OK;
}

JS_FUNCTION(js_call) {
  Call call;
  Variant result;
  prepare(&call, js, self, count, args);
  bool is_done;
  WITHOUT_LOCK(is_done = perform(&call, &result));
  JSValue value = variant_to_js(js, &result);
  godot.variant_destroy(&result);
  if (is_done) return value;
  JS_FreeValue(js, value);
  const char *method = JS_ToCString(js, args[0]);
  JS_ThrowTypeError(js, "Godot refused the call to %s()", method);
  JS_FreeCString(js, method);
  return JS_EXCEPTION;
}

static void perform_later(Task *task) {
  Call *call = (Call *)task;
  Variant result;
  perform(call, &result);
  godot.variant_destroy(&result);
  free(call);
}

JS_FUNCTION(js_call_on_leaving) {
  Call *call = malloc(sizeof(Call));
  if (!call) return JS_ThrowOutOfMemory(js);
  prepare(call, js, self, count, args);
  call->task.run = perform_later;
  runtime_defer(&call->task);
  return JS_UNDEFINED;
}

JS_FUNCTION(js_get) {
  Variant target = variant_from_js(js, self), key = variant_from_js(js, args[0]), result = {0};
  GDExtensionBool is_valid = false;
  if (!is_freed(&target)) WITHOUT_LOCK(godot.variant_get(&target, &key, &result, &is_valid));
  JSValue value = is_valid ? variant_to_js(js, &result) : JS_UNDEFINED;
  godot.variant_destroy(&result);
  godot.variant_destroy(&key);
  godot.variant_destroy(&target);
  return value;
}

JS_FUNCTION(js_type) {
  Handle *handle = JS_GetOpaque2(js, self, variant_class);
  if (!handle) return JS_EXCEPTION;
  return JS_NewInt32(js, handle->weak_id ? TYPE(OBJECT) : godot.variant_get_type(&handle->value));
}

JS_FUNCTION(js_object_id) {
  Handle *handle = JS_GetOpaque2(js, self, variant_class);
  if (!handle) return JS_EXCEPTION;
  GDExtensionObjectPtr object = handle->weak_id ? godot.object_get_instance_from_id(handle->weak_id)
                                                : variant_object(&handle->value);
  return JS_NewBigUint64(js, object ? godot.object_get_instance_id(object) : 0);
}

JS_FUNCTION(js_to_string) {
  Variant variant = variant_from_js(js, self);
  JSValue text = stringify(js, &variant);
  godot.variant_destroy(&variant);
  return text;
}

static const JSCFunctionListEntry METHODS[] = {
    JS_CFUNC_DEF("call", 1, js_call),
    JS_CFUNC_DEF("callOnLeaving", 1, js_call_on_leaving),
    JS_CFUNC_DEF("get", 1, js_get),
    JS_CFUNC_DEF("type", 0, js_type),
    JS_CFUNC_DEF("objectId", 0, js_object_id),
    JS_CFUNC_DEF("toString", 0, js_to_string),
};

JSValue variants_start(JSContext *js) {
  JSClassDef definition = {.class_name = "Variant", .finalizer = finalize};
  JSValue prototype = runtime_define_class(&variant_class, &definition, METHODS, COUNT_OF(METHODS));
  root_keep(&names, JS_NewObjectProto(js, JS_NULL));
  JSValue resize = JS_NewString(js, "resize");
  resize_name = name_from_js(js, resize);
  JS_FreeValue(js, resize);
  return prototype;
}
