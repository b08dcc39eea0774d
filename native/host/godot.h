// The parts of Godot's extension interface that the host uses.
#pragma once

#include <stdbool.h>

#include "gdextension_interface.h"

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

// These types are opaque, and have their sizes of a single-precision Godot. A zeroed Variant is null.
typedef struct {
  uint64_t opaque[3];
} Variant;
typedef struct {
  void *opaque;
} String, StringName;

#define GODOT_FUNCTIONS(X)                                                                       \
  X(CallableCustomCreate2, callable_custom_create2)                                              \
  X(ClassdbConstructObject2, classdb_construct_object2)                                          \
  X(ClassdbGetMethodBind, classdb_get_method_bind)                                               \
  X(ClassdbRegisterExtensionClass5, classdb_register_extension_class5)                           \
  X(ClassdbRegisterExtensionClassIntegerConstant, classdb_register_extension_class_integer_constant) \
  X(ClassdbRegisterExtensionClassMethod, classdb_register_extension_class_method)                \
  X(ClassdbRegisterExtensionClassProperty, classdb_register_extension_class_property)            \
  X(ClassdbRegisterExtensionClassPropertyGroup, classdb_register_extension_class_property_group) \
  X(ClassdbRegisterExtensionClassSignal, classdb_register_extension_class_signal)                \
  X(ClassdbUnregisterExtensionClass, classdb_unregister_extension_class)                         \
  X(GetLibraryPath, get_library_path)                                                            \
  X(GetVariantFromTypeConstructor, get_variant_from_type_constructor)                            \
  X(GetVariantGetInternalPtrFunc, variant_get_ptr_internal_getter)                               \
  X(GetVariantToTypeConstructor, get_variant_to_type_constructor)                                \
  X(GlobalGetSingleton, global_get_singleton)                                                    \
  X(ObjectDestroy, object_destroy)                                                               \
  X(ObjectGetInstanceFromId, object_get_instance_from_id)                                        \
  X(ObjectGetInstanceId, object_get_instance_id)                                                 \
  X(ObjectMethodBindPtrcall, object_method_bind_ptrcall)                                         \
  X(ObjectSetInstance, object_set_instance)                                                      \
  X(PackedByteArrayOperatorIndex, packed_byte_array_operator_index)                              \
  X(PackedByteArrayOperatorIndexConst, packed_byte_array_operator_index_const)                   \
  X(PackedVector2ArrayOperatorIndex, packed_vector2_array_operator_index)                        \
  X(PackedVector2ArrayOperatorIndexConst, packed_vector2_array_operator_index_const)             \
  X(PrintWarning, print_warning)                                                                 \
  X(StringOperatorIndexConst, string_operator_index_const)                                       \
  X(PrintError, print_error)                                                                     \
  X(RegisterMainLoopCallbacks, register_main_loop_callbacks)                                     \
  X(RefSetObject, ref_set_object)                                                                \
  X(StringNameNewWithUtf8Chars, string_name_new_with_utf8_chars)                                 \
  X(StringNewWithUtf8Chars, string_new_with_utf8_chars)                                          \
  X(StringToUtf8Chars, string_to_utf8_chars)                                                     \
  X(VariantBooleanize, variant_booleanize)                                                       \
  X(VariantCall, variant_call)                                                                   \
  X(VariantConstruct, variant_construct)                                                         \
  X(VariantDestroy, variant_destroy)                                                             \
  X(VariantGet, variant_get)                                                                     \
  X(VariantGetObjectInstanceId, variant_get_object_instance_id)                                  \
  X(VariantGetPtrDestructor, variant_get_ptr_destructor)                                         \
  X(VariantGetType, variant_get_type)                                                            \
  X(VariantNewCopy, variant_new_copy)                                                            \
  X(VariantStringify, variant_stringify)

typedef struct {
  GDExtensionClassLibraryPtr library;
  GDExtensionInterfaceGetProcAddress get_proc_address;
#define DECLARE(Type, name) GDExtensionInterface##Type name;
  GODOT_FUNCTIONS(DECLARE)
#undef DECLARE
} Godot;

extern Godot godot;

// A virtual method that the host answers itself, on whatever thread asks.
#define VIRTUAL(name) \
  static void name(void *data, const GDExtensionConstTypePtr *args, GDExtensionTypePtr result)

#define TYPE(name) GDEXTENSION_VARIANT_TYPE_##name

// Looks up the interface functions. Returns false if this Godot lacks one.
bool godot_connect(GDExtensionInterfaceGetProcAddress get_proc_address);
void godot_error(const char *message);

String string_new(const char *text);
StringName name_new(const char *text);
void value_free(GDExtensionVariantType type, void *value);

Variant variant_from(GDExtensionVariantType type, const void *value);
// Returns the storage inside a Variant, which must have this type.
void *variant_value(GDExtensionVariantType type, const Variant *variant);
// Returns the bytes of a PackedByteArray, which must not be empty.
const uint8_t *packed_bytes(const Variant *array);
// Returns NULL if the Variant holds no object, or a freed one.
GDExtensionObjectPtr variant_object(const Variant *variant);

GDExtensionMethodBindPtr method_bind(const char *class_name, const char *method, int64_t hash);
void object_postinitialize(GDExtensionObjectPtr object);
