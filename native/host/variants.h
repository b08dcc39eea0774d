// Values between Godot and JavaScript. Null, booleans, numbers and strings are converted, and a
// BigInt becomes an int. Anything else is a JavaScript `Variant` object that holds the value.
#pragma once

#include "godot.h"
#include "runtime.h"

#define MAX_ARGUMENTS 10

// Defines the class, and returns its prototype.
JSValue variants_start(JSContext *js);

JSValue variant_to_js(JSContext *js, const Variant *variant);
// Takes the Variant over, and converts nothing.
JSValue variant_wrap(JSContext *js, Variant variant);
// A Variant that does not keep its object alive.
JSValue variant_wrap_weak(JSContext *js, GDObjectInstanceID id);
Variant variant_from_js(JSContext *js, JSValueConst value);

String string_from_js(JSContext *js, JSValueConst value);
// Converts a string to a StringName, which is valid for as long as the runtime runs.
const StringName *name_from_js(JSContext *js, JSValueConst value);

typedef struct {
  Variant values[MAX_ARGUMENTS];
  GDExtensionConstVariantPtr pointers[MAX_ARGUMENTS];
  int count;
} Arguments;

// Converts the arguments. Any after the first MAX_ARGUMENTS are dropped.
void arguments_from_js(Arguments *arguments, JSContext *js, int count, JSValueConst *args);
void arguments_free(Arguments *arguments);

// Calls `function` with Godot's arguments, and gives Godot the result.
Variant call_js(JSContext *js, JSValueConst function, JSValueConst self,
                const GDExtensionConstVariantPtr *args, int count);

// A packed array of `length` items. Its type is NIL if memory is short.
Variant packed_array_new(GDExtensionVariantType type, int64_t length);
