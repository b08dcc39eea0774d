// Reads what JavaScript declares: plain objects, and the `PropertyInfo`s of scripts/binding/host.ts.
#pragma once

#include "variants.h"

int64_t integer_at(JSContext *js, JSValueConst object, const char *key);
// Returns a property of `object` as a StringName, which is valid for as long as the runtime runs.
StringName *name_at(JSContext *js, JSValueConst object, const char *key);
// The infos point into `hint_strings`, which the caller frees.
void infos_from_js(JSContext *js, JSValueConst array, uint32_t count, GDExtensionPropertyInfo *infos,
                   String *hint_strings);
