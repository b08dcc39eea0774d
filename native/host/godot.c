#include "godot.h"

// Godot keeps a method's hash valid for all of version 4.
#define OBJECT_NOTIFICATION_HASH 4023243586
#define NOTIFICATION_POSTINITIALIZE 0

Godot godot;

bool godot_connect(GDExtensionInterfaceGetProcAddress get_proc_address) {
  godot.get_proc_address = get_proc_address;
#define LOAD(Type, name)                                                       \
  godot.name = (GDExtensionInterface##Type)(void *)get_proc_address(#name); \
  if (!godot.name) return false;
  GODOT_FUNCTIONS(LOAD)
  return true;
}

void godot_error(const char *message) { godot.print_error(message, "Timbrel", "timbrel", 0, true); }

String string_new(const char *text) {
  String string;
  godot.string_new_with_utf8_chars(&string, text);
  return string;
}

StringName name_new(const char *text) {
  StringName name;
  godot.string_name_new_with_utf8_chars(&name, text);
  return name;
}

void value_free(GDExtensionVariantType type, void *value) {
  GDExtensionPtrDestructor destroy = godot.variant_get_ptr_destructor(type);
  if (destroy) destroy(value);
}

Variant variant_from(GDExtensionVariantType type, const void *value) {
  Variant variant;
  if (type == TYPE(NIL)) godot.variant_new_copy(&variant, value);
  else godot.get_variant_from_type_constructor(type)(&variant, (void *)value);
  return variant;
}

void *variant_value(GDExtensionVariantType type, const Variant *variant) {
  return godot.variant_get_ptr_internal_getter(type)((Variant *)variant);
}

const uint8_t *packed_bytes(const Variant *array) {
  return godot.packed_byte_array_operator_index_const(variant_value(TYPE(PACKED_BYTE_ARRAY), array), 0);
}

GDExtensionObjectPtr variant_object(const Variant *variant) {
  if (godot.variant_get_type(variant) != TYPE(OBJECT)) return NULL;
  return godot.object_get_instance_from_id(godot.variant_get_object_instance_id(variant));
}

GDExtensionMethodBindPtr method_bind(const char *class_name, const char *method, int64_t hash) {
  StringName owner = name_new(class_name), name = name_new(method);
  GDExtensionMethodBindPtr bind = godot.classdb_get_method_bind(&owner, &name, hash);
  value_free(TYPE(STRING_NAME), &owner);
  value_free(TYPE(STRING_NAME), &name);
  return bind;
}

// This uses a method bind rather than a Variant call, since a Variant that held a new RefCounted would free
// it again.
void object_postinitialize(GDExtensionObjectPtr object) {
  int64_t what = NOTIFICATION_POSTINITIALIZE;
  GDExtensionBool is_reversed = false;
  static _Atomic GDExtensionMethodBindPtr notification;
  if (!notification) notification = method_bind("Object", "notification", OBJECT_NOTIFICATION_HASH);
  godot.object_method_bind_ptrcall(notification, object, (const void *[]){&what, &is_reversed}, NULL);
}
