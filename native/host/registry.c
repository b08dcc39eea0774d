#include "registry.h"

#include <stdlib.h>

#include "infos.h"
#include "instances.h"

// The newest class is first, so members are added to it, and children come before their parents.
static Class *classes;

static Class *find_class(const StringName *name) {
  Class *class = classes;
  while (class && class->name.opaque != name->opaque) class = class->next;
  return class;
}

// Returns a copy of the name, which stays valid after the runtime has stopped.
static StringName own_name_at(JSContext *js, JSValueConst object, const char *key) {
  StringName name;
  Variant variant = variant_from(TYPE(STRING_NAME), name_at(js, object, key));
  godot.get_variant_to_type_constructor(TYPE(STRING_NAME))(&name, &variant);
  godot.variant_destroy(&variant);
  return name;
}

typedef struct {
  GDExtensionPropertyInfo items[MAX_ARGUMENTS + 1];
  String hint_strings[MAX_ARGUMENTS + 1];
  int count;
} Infos;

static void read_infos(Infos *infos, JSContext *js, JSValueConst array) {
  int64_t length = integer_at(js, array, "length");
  infos->count = length < COUNT_OF(infos->items) ? (int)length : COUNT_OF(infos->items);
  infos_from_js(js, array, (uint32_t)infos->count, infos->items, infos->hint_strings);
}

static void free_infos(Infos *infos) {
  for (int i = 0; i < infos->count; i++) value_free(TYPE(STRING), &infos->hint_strings[i]);
}

JS_FUNCTION(js_add_class) {
  Class *class = calloc(1, sizeof(Class));
  if (!class) return JS_ThrowOutOfMemory(js);
  class->name = own_name_at(js, args[0], "name");
  class->native_base = own_name_at(js, args[0], "nativeBase");
  root_keep(&class->construct, JS_DupValue(js, args[1]));
  class->parent = find_class(name_at(js, args[0], "base"));
  class->lists_paths = integer_at(js, args[0], "listsPaths");
  class->next = classes;
  classes = class;
  // The host has registered this class itself, and it only gets its methods here.
  class->is_playback = integer_at(js, args[0], "isPlayback");
  if (class->is_playback) return JS_UNDEFINED;
  GDExtensionClassCreationInfo5 info = {
      .is_abstract = integer_at(js, args[0], "isAbstract"),
      .is_exposed = !integer_at(js, args[0], "isHidden"),
  };
  if (integer_at(js, args[0], "isStream")) instances_serve_stream(class);
  if (integer_at(js, args[0], "isEffect")) instances_serve_effect(class);
  instances_serve(&info, class);
  godot.classdb_register_extension_class5(godot.library, &class->name, name_at(js, args[0], "base"), &info);
  return JS_UNDEFINED;
}

// The first of the infos describes the result, and the others the arguments.
JS_FUNCTION(js_add_method) {
  Method *method = calloc(1, sizeof(Method));
  if (!method) return JS_ThrowOutOfMemory(js);
  Infos infos;
  Arguments defaults;
  read_infos(&infos, js, args[1]);
  arguments_from_js(&defaults, js, count - 3, args + 3);
  *method = (Method){
      .name = own_name_at(js, args[0], "name"),
      .result_type = infos.items[0].type,
      .argument_count = infos.count - 1,
      .required_count = infos.count - 1 - defaults.count,
      .has_result = integer_at(js, args[0], "hasResult"),
      .is_virtual = integer_at(js, args[0], "isVirtual"),
      .is_of_playback = classes->is_playback,
      .next = classes->methods,
  };
  for (int i = 1; i < infos.count; i++) method->argument_types[i - 1] = infos.items[i].type;
  root_keep(&method->function, JS_DupValue(js, args[2]));
  classes->methods = method;

  GDExtensionClassMethodArgumentMetadata no_metadata[MAX_ARGUMENTS] = {0};
  GDExtensionClassMethodInfo info = {
      .name = &method->name,
      .method_flags = GDEXTENSION_METHOD_FLAGS_DEFAULT |
                      (integer_at(js, args[0], "isStatic") ? GDEXTENSION_METHOD_FLAG_STATIC : 0),
      .has_return_value = method->has_result,
      .return_value_info = &infos.items[0],
      .argument_count = (uint32_t)method->argument_count,
      .arguments_info = &infos.items[1],
      .arguments_metadata = no_metadata,
      .default_argument_count = (uint32_t)defaults.count,
      .default_arguments = (GDExtensionVariantPtr *)defaults.pointers,
  };
  instances_serve_method(&info, method);
  if (!method->is_virtual) godot.classdb_register_extension_class_method(godot.library, &classes->name, &info);
  arguments_free(&defaults);
  free_infos(&infos);
  return JS_UNDEFINED;
}

JS_FUNCTION(js_add_property) {
  Infos infos;
  read_infos(&infos, js, args[0]);
  godot.classdb_register_extension_class_property(godot.library, &classes->name, infos.items,
                                                  name_from_js(js, args[1]), name_from_js(js, args[2]));
  free_infos(&infos);
  return JS_UNDEFINED;
}

JS_FUNCTION(js_add_group) {
  String group = string_from_js(js, args[0]), prefix = string_from_js(js, args[1]);
  godot.classdb_register_extension_class_property_group(godot.library, &classes->name, &group, &prefix);
  value_free(TYPE(STRING), &group);
  value_free(TYPE(STRING), &prefix);
  return JS_UNDEFINED;
}

JS_FUNCTION(js_add_signal) {
  Infos infos;
  read_infos(&infos, js, args[1]);
  godot.classdb_register_extension_class_signal(godot.library, &classes->name, name_from_js(js, args[0]),
                                                infos.items, infos.count);
  free_infos(&infos);
  return JS_UNDEFINED;
}

JS_FUNCTION(js_add_constant) {
  int64_t value;
  if (JS_ToInt64(js, &value, args[2])) return JS_EXCEPTION;
  godot.classdb_register_extension_class_integer_constant(
      godot.library, &classes->name, name_from_js(js, args[0]), name_from_js(js, args[1]), value, false);
  return JS_UNDEFINED;
}

// This creates an instance directly, since ClassDB.instantiate() refuses hidden classes.
JS_FUNCTION(js_create) {
  Class *class = find_class(name_from_js(js, args[0]));
  GDExtensionObjectPtr object = NULL;
  if (class) WITHOUT_LOCK(object = instance_create(class, true));
  if (!object) return JS_ThrowTypeError(js, "cannot create that class");
  return variant_wrap(js, variant_from(TYPE(OBJECT), &object));
}

static const JSCFunctionListEntry FUNCTIONS[] = {
    JS_CFUNC_DEF("addClass", 2, js_add_class),       JS_CFUNC_DEF("addMethod", 3, js_add_method),
    JS_CFUNC_DEF("addProperty", 3, js_add_property), JS_CFUNC_DEF("addGroup", 2, js_add_group),
    JS_CFUNC_DEF("addSignal", 2, js_add_signal),     JS_CFUNC_DEF("addConstant", 3, js_add_constant),
    JS_CFUNC_DEF("create", 1, js_create),
};

void registry_start(JSContext *js, JSValueConst host) {
  JS_SetPropertyFunctionList(js, host, FUNCTIONS, COUNT_OF(FUNCTIONS));
}

void registry_stop(void) {
  while (classes) {
    Class *class = classes;
    classes = class->next;
    if (!class->is_playback) godot.classdb_unregister_extension_class(godot.library, &class->name);
    while (class->methods) {
      Method *method = class->methods;
      class->methods = method->next;
      value_free(TYPE(STRING_NAME), &method->name);
      free(method);
    }
    value_free(TYPE(STRING_NAME), &class->name);
    value_free(TYPE(STRING_NAME), &class->native_base);
    free(class);
  }
}
