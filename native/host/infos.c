#include "infos.h"

int64_t integer_at(JSContext *js, JSValueConst object, const char *key) {
  int64_t integer = 0;
  JSValue value = JS_GetPropertyStr(js, object, key);
  JS_ToInt64(js, &integer, value);
  JS_FreeValue(js, value);
  return integer;
}

StringName *name_at(JSContext *js, JSValueConst object, const char *key) {
  JSValue value = JS_GetPropertyStr(js, object, key);
  const StringName *name = name_from_js(js, value);
  JS_FreeValue(js, value);
  return (StringName *)name;
}

void infos_from_js(JSContext *js, JSValueConst array, uint32_t count, GDExtensionPropertyInfo *infos,
                   String *hint_strings) {
  for (uint32_t i = 0; i < count; i++) {
    JSValue info = JS_GetPropertyUint32(js, array, i);
    JSValue hint_string = JS_GetPropertyStr(js, info, "hintString");
    hint_strings[i] = string_from_js(js, hint_string);
    infos[i] = (GDExtensionPropertyInfo){
        .type = (GDExtensionVariantType)integer_at(js, info, "type"),
        .name = name_at(js, info, "name"),
        .class_name = name_at(js, info, "className"),
        .hint = (uint32_t)integer_at(js, info, "hint"),
        .hint_string = &hint_strings[i],
        .usage = (uint32_t)integer_at(js, info, "usage"),
    };
    JS_FreeValue(js, hint_string);
    JS_FreeValue(js, info);
  }
}
