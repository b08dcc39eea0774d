// The objects of classes that JavaScript declared, and Godot's calls into them.
#pragma once

#include "variants.h"

typedef struct Method {
  Root function;
  StringName name;
  GDExtensionVariantType result_type, argument_types[MAX_ARGUMENTS];
  int argument_count, required_count;
  bool has_result, is_virtual;
  // A virtual that Godot may call on the audio thread. It gives the number that it gave after the
  // latest other call. A class has at most one.
  bool is_cached;
  struct Method *next;
} Method;

typedef struct Class {
  Root construct;
  StringName name, native_base;
  Method *methods, *cached;
  struct Class *parent, *next;
} Class;

// Fills in the callbacks.
void instances_serve(GDExtensionClassCreationInfo5 *info, Class *class);
void instances_serve_method(GDExtensionClassMethodInfo *info, Method *method);
GDExtensionObjectPtr instance_create(void *class, GDExtensionBool postinitializes);
