#include "services.h"

#include <stdlib.h>
#include <string.h>

#include "../platform.h"
#include "variants.h"

JS_FUNCTION(js_construct) {
  int32_t type;
  if (JS_ToInt32(js, &type, args[0])) return JS_EXCEPTION;
  Arguments arguments;
  Variant variant = {0};
  GDExtensionCallError error;
  arguments_from_js(&arguments, js, count - 1, args + 1);
  godot.variant_construct(type, &variant, arguments.pointers, arguments.count, &error);
  arguments_free(&arguments);
  if (error.error) return JS_ThrowTypeError(js, "no such constructor of Variant type %d", type);
  return variant_wrap(js, variant);
}

JS_FUNCTION(js_singleton) {
  GDExtensionObjectPtr object = godot.global_get_singleton(name_from_js(js, args[0]));
  return variant_wrap(js, variant_from(TYPE(OBJECT), &object));
}

static void call_callable(void *root, const GDExtensionConstVariantPtr *args, GDExtensionInt count,
                          GDExtensionVariantPtr result, GDExtensionCallError *error) {
  error->error = GDEXTENSION_CALL_OK;
  JSContext *js = runtime_enter();
  if (!js) return;
  *(Variant *)result = call_js(js, ((Root *)root)->value, JS_UNDEFINED, args, (int)count);
  runtime_leave();
}

static void free_callable(void *root) {
  if (runtime_enter()) {
    root_drop(root);
    runtime_leave();
  }
  free(root);
}

JS_FUNCTION(js_callable) {
  Root *root = malloc(sizeof(Root));
  if (!root) return JS_ThrowOutOfMemory(js);
  root_keep(root, JS_DupValue(js, args[1]));
  Variant owner = variant_from_js(js, args[0]);
  GDExtensionCallableCustomInfo2 info = {
      .callable_userdata = root,
      .token = godot.library,
      .object_id = godot.variant_get_object_instance_id(&owner),
      .call_func = call_callable,
      .free_func = free_callable,
  };
  uint64_t callable[2];
  godot.callable_custom_create2(callable, &info);
  JSValue value = variant_wrap(js, variant_from(TYPE(CALLABLE), callable));
  value_free(TYPE(CALLABLE), callable);
  godot.variant_destroy(&owner);
  return value;
}

// Other threads need not wait while a large array is copied.
static void copy_bytes(void *to, const void *from, size_t length) {
  if (length < LARGE_BYTES) memcpy(to, from, length);
  else WITHOUT_LOCK(memcpy(to, from, length));
}

JS_FUNCTION(js_pack_bytes) {
  size_t length;
  const uint8_t *bytes = JS_GetArrayBuffer(js, &length, args[0]);
  if (!bytes) return JS_EXCEPTION;
  Variant array = packed_array_new(TYPE(PACKED_BYTE_ARRAY), (int64_t)length);
  if (godot.variant_get_type(&array) == TYPE(NIL)) return JS_ThrowOutOfMemory(js);
  void *packed = variant_value(TYPE(PACKED_BYTE_ARRAY), &array);
  if (length) copy_bytes(godot.packed_byte_array_operator_index(packed, 0), bytes, length);
  return variant_wrap(js, array);
}

// The second argument is the array's size.
JS_FUNCTION(js_unpack_bytes) {
  uint64_t length;
  if (JS_ToIndex(js, &length, args[1])) return JS_EXCEPTION;
  Variant array = variant_from_js(js, args[0]);
  JSValue buffer = JS_NewArrayBufferCopy(js, NULL, length);
  size_t size;
  uint8_t *bytes = JS_IsException(buffer) ? NULL : JS_GetArrayBuffer(js, &size, buffer);
  if (bytes && length) copy_bytes(bytes, packed_bytes(&array), length);
  godot.variant_destroy(&array);
  return buffer;
}

static Variant sixteen_bits_of(const Variant *frames, int64_t count, int channels) {
  Variant array = packed_array_new(TYPE(PACKED_BYTE_ARRAY), count * channels * (int64_t)sizeof(int16_t));
  if (godot.variant_get_type(&array) == TYPE(NIL) || count == 0) return array;
  const float *pair = godot.packed_vector2_array_operator_index_const(variant_value(TYPE(PACKED_VECTOR2_ARRAY), frames), 0);
  int16_t *out = (int16_t *)godot.packed_byte_array_operator_index(variant_value(TYPE(PACKED_BYTE_ARRAY), &array), 0);
  for (int64_t i = 0; i < count * channels; i++) {
    float scaled = 32768 * (channels == 2 ? pair[i] : (pair[2 * i] + pair[2 * i + 1]) / 2);
    out[i] = (int16_t)(scaled >= 32767 ? 32767 : scaled > -32768 ? scaled : -32768);
  }
  return array;
}

// The arguments are a PackedVector2Array, its size, and whether the result is stereo.
JS_FUNCTION(js_to_sixteen_bits) {
  uint64_t frame_count;
  if (JS_ToIndex(js, &frame_count, args[1])) return JS_EXCEPTION;
  int channels = JS_ToBool(js, args[2]) ? 2 : 1;
  Variant frames = variant_from_js(js, args[0]), array;
  WITHOUT_LOCK(array = sixteen_bits_of(&frames, (int64_t)frame_count, channels); godot.variant_destroy(&frames));
  return godot.variant_get_type(&array) == TYPE(NIL) ? JS_ThrowOutOfMemory(js) : variant_wrap(js, array);
}

JS_FUNCTION(js_error) {
  const char *message = JS_ToCString(js, args[0]);
  if (!message) return JS_EXCEPTION;
  WITHOUT_LOCK(godot_error(message));
  JS_FreeCString(js, message);
  return JS_UNDEFINED;
}

JS_FUNCTION(js_warning) {
  const char *message = JS_ToCString(js, args[0]);
  if (!message) return JS_EXCEPTION;
  WITHOUT_LOCK(godot.print_warning(message, "Timbrel", "timbrel", 0, true));
  JS_FreeCString(js, message);
  return JS_UNDEFINED;
}

JS_FUNCTION(js_is_main_thread) { return JS_NewBool(js, platform_is_main_thread()); }

JS_FUNCTION(js_interruptibly) { return runtime_call_interruptibly(args[0]); }

JS_FUNCTION(js_library_path) {
  String path;
  godot.get_library_path(godot.library, &path);
  Variant variant = variant_from(TYPE(STRING), &path);
  JSValue value = variant_to_js(js, &variant);
  godot.variant_destroy(&variant);
  value_free(TYPE(STRING), &path);
  return value;
}

// The editor's functions are looked up late, since an export template has none.
JS_FUNCTION(js_set_editor_plugin) {
  const char *name = JS_ToBool(js, args[1]) ? "editor_add_plugin" : "editor_remove_plugin";
  GDExtensionInterfaceEditorAddPlugin set = (void *)godot.get_proc_address(name);
  const StringName *class_name = name_from_js(js, args[0]);
  WITHOUT_LOCK(set(class_name));
  return JS_UNDEFINED;
}

JS_FUNCTION(js_load_help) {
  const char *xml = JS_ToCString(js, args[0]);
  if (!xml) return JS_EXCEPTION;
  GDExtensionsInterfaceEditorHelpLoadXmlFromUtf8Chars load =
      (void *)godot.get_proc_address("editor_help_load_xml_from_utf8_chars");
  load(xml);
  JS_FreeCString(js, xml);
  return JS_UNDEFINED;
}

static Root classes_used;

static void list_classes_used(GDExtensionTypePtr result) {
  JSContext *js = runtime_enter();
  if (!js) return;
  Variant names = variant_from_js(js, classes_used.value);
  value_free(TYPE(PACKED_STRING_ARRAY), result);
  godot.get_variant_to_type_constructor(TYPE(PACKED_STRING_ARRAY))(result, &names);
  godot.variant_destroy(&names);
  runtime_leave();
}

JS_FUNCTION(js_declare_classes_used) {
  GDExtensionInterfaceEditorRegisterGetClassesUsedCallback declare =
      (void *)godot.get_proc_address("editor_register_get_classes_used_callback");
  root_keep(&classes_used, JS_DupValue(js, args[0]));
  declare(godot.library, list_classes_used);
  return JS_UNDEFINED;
}

static const JSCFunctionListEntry FUNCTIONS[] = {
    JS_CFUNC_DEF("construct", 1, js_construct),
    JS_CFUNC_DEF("singleton", 1, js_singleton),
    JS_CFUNC_DEF("callable", 2, js_callable),
    JS_CFUNC_DEF("packBytes", 1, js_pack_bytes),
    JS_CFUNC_DEF("unpackBytes", 2, js_unpack_bytes),
    JS_CFUNC_DEF("toSixteenBits", 3, js_to_sixteen_bits),
    JS_CFUNC_DEF("error", 1, js_error),
    JS_CFUNC_DEF("warning", 1, js_warning),
    JS_CFUNC_DEF("isMainThread", 0, js_is_main_thread),
    JS_CFUNC_DEF("interruptibly", 1, js_interruptibly),
    JS_CFUNC_DEF("libraryPath", 0, js_library_path),
    JS_CFUNC_DEF("setEditorPlugin", 2, js_set_editor_plugin),
    JS_CFUNC_DEF("loadHelp", 1, js_load_help),
    JS_CFUNC_DEF("declareClassesUsed", 1, js_declare_classes_used),
};

void services_start(JSContext *js, JSValueConst host) {
  JS_SetPropertyFunctionList(js, host, FUNCTIONS, COUNT_OF(FUNCTIONS));
}
