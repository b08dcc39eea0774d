#include "ownership.h"

#include <stdio.h>

#include "playback_class.h"

static GDExtensionClassLibraryPtr owner;
static GDExtensionDeinitializeCallback deinitialize_owner;

// Tells whether any copy of Timbrel is running, since every release registers this class first.
static bool has_playback_class(void) {
  StringName names[] = {name_new("ClassDB"), name_new("class_exists"), name_new(PLAYBACK_CLASS)};
  GDExtensionObjectPtr singleton = godot.global_get_singleton(&names[0]);
  Variant class_db = variant_from(TYPE(OBJECT), &singleton), name = variant_from(TYPE(STRING_NAME), &names[2]), answer;
  godot.variant_call(&class_db, &names[1], (const void *[]){&name}, 1, &answer, &(GDExtensionCallError){0});
  godot.variant_destroy(&name);
  godot.variant_destroy(&class_db);
  for (int i = 0; i < COUNT_OF(names); i++) value_free(TYPE(STRING_NAME), &names[i]);
  return *(GDExtensionBool *)variant_value(TYPE(BOOL), &answer);
}

static void warn_of_second_copy(GDExtensionClassLibraryPtr library) {
  String path;
  char text[1024] = {0}, message[1400];
  godot.get_library_path(library, &path);
  godot.string_to_utf8_chars(&path, text, sizeof(text) - 1);
  value_free(TYPE(STRING), &path);
  snprintf(message, sizeof(message),
           "Timbrel is already running, so its second copy at %s is not used. If you have moved or updated the "
           "addon, restart the editor. Otherwise delete one copy, or put an empty .gdignore file in its folder.",
           text);
  godot.print_warning(message, "Timbrel", "timbrel", 0, true);
}

bool ownership_claim(GDExtensionClassLibraryPtr library) {
  if (has_playback_class()) {
    warn_of_second_copy(library);
    return false;
  }
  owner = godot.library = library;
  return true;
}

bool ownership_is_held_by(GDExtensionClassLibraryPtr library) { return library == owner; }
void ownership_release(void) { owner = NULL; }

static void initialize_nothing(void *library, GDExtensionInitializationLevel level) {}

// This is the entry point of the stand-in extension. The classes stay registered under `godot.library`, which
// the caller keeps alive.
static GDExtensionBool enter_successor(GDExtensionInterfaceGetProcAddress get_proc_address,
                                       GDExtensionClassLibraryPtr library, GDExtensionInitialization *initialization) {
  owner = library;
  *initialization = (GDExtensionInitialization){GDEXTENSION_INITIALIZATION_SCENE, library, initialize_nothing, deinitialize_owner};
  return true;
}

JS_FUNCTION(js_successor_entry) {
  static const GDExtensionInitializationFunction entry = enter_successor;
  return JS_NewBigInt64(js, (int64_t)(intptr_t)&entry);
}

void ownership_start(JSContext *js, JSValueConst host, GDExtensionDeinitializeCallback deinitialize) {
  deinitialize_owner = deinitialize;
  JS_SetPropertyStr(js, host, "successorEntry", JS_NewCFunction(js, js_successor_entry, "successorEntry", 0));
}
