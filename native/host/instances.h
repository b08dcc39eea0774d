// The objects of classes that JavaScript declared, and Godot's calls into them.
#pragma once

#include "variants.h"

typedef struct Method {
  Root function;
  StringName name;
  GDExtensionVariantType result_type, argument_types[MAX_ARGUMENTS];
  int argument_count, required_count;
  bool has_result, is_virtual, is_of_playback;
  // This is set for a virtual method that the host answers without JavaScript.
  GDExtensionClassCallVirtual native;
  struct Method *next;
} Method;

typedef struct Class {
  Root construct;
  StringName name, native_base;
  Method *methods;
  bool has_source, is_playback, lists_paths;
  struct Class *parent, *next;
} Class;

// These fill in the callbacks of a class and of a method.
void instances_serve(GDExtensionClassCreationInfo5 *info, Class *class);
void instances_serve_method(GDExtensionClassMethodInfo *info, Method *method);
// Gives a stream's class the virtuals that its `Source` answers.
void instances_serve_stream(Class *class);
void instances_serve_effect(Class *class);
GDExtensionObjectPtr instance_create(void *class, GDExtensionBool postinitializes);
