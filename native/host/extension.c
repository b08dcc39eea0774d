// The library's entry point: starts the runtime, runs the bundle, and tells it Godot's stages.

#include "../platform.h"
#include "effect_class.h"
#include "js_audio.h"
#include "ownership.h"
#include "playback_class.h"
#include "registry.h"
#include "services.h"
#include "variants.h"

// This is the bundle's QuickJS bytecode, which the build generates.
extern const unsigned char bundle[];
extern const size_t bundle_length;

static Root host;

static void deinitialize(void *library, GDExtensionInitializationLevel level);

static void log_warning(void) {
  const char *warning = engines_take_warning();
  if (warning) godot.print_warning(warning, "Timbrel", "timbrel", 0, true);
}

static void start(void) {
  platform_start();
  playback_class_register();
  effect_class_register();
  godot.register_main_loop_callbacks(godot.library, &(GDExtensionMainLoopCallbacks){.frame_func = log_warning});
  JSContext *js = engines_start() && runtime_start() ? runtime_enter() : NULL;
  if (!js) {
    godot_error("Timbrel could not start its JavaScript runtime.");
    return;
  }
  root_keep(&host, JS_NewObject(js));
  JS_SetPropertyStr(js, host.value, "variantPrototype", variants_start(js));
  services_start(js, host.value);
  registry_start(js, host.value);
  js_audio_start(js, host.value);
  ownership_start(js, host.value, deinitialize);
  JSValue global = JS_GetGlobalObject(js);
  JS_SetPropertyStr(js, global, "timbrelHost", JS_DupValue(js, host.value));
  JS_FreeValue(js, global);
  JSValue code = JS_ReadObject(js, bundle, bundle_length, JS_READ_OBJ_BYTECODE);
  JS_FreeValue(js, runtime_check(JS_IsException(code) ? code : JS_EvalFunction(js, code)));
  runtime_leave();
}

static void tell(const char *stage) {
  JSContext *js = runtime_enter();
  if (!js) return;
  JS_FreeValue(js, runtime_invoke(host.value, stage, 0, NULL));
  runtime_leave();
}

static void initialize(void *library, GDExtensionInitializationLevel level) {
  if (level == GDEXTENSION_INITIALIZATION_SCENE && ownership_claim(library)) start();
  if (level == GDEXTENSION_INITIALIZATION_EDITOR && ownership_is_held_by(library)) tell("onEditorStart");
}

static void deinitialize(void *library, GDExtensionInitializationLevel level) {
  if (!ownership_is_held_by(library)) return;
  if (level == GDEXTENSION_INITIALIZATION_EDITOR) tell("onEditorStop");
  if (level == GDEXTENSION_INITIALIZATION_SCENE) {
    tell("onStop");
    runtime_stop();
  }
  // Godot's mixer runs, and holds playbacks and streams, until just before this last level.
  if (level == GDEXTENSION_INITIALIZATION_CORE) {
    registry_stop();
    playback_class_unregister();
    effect_class_unregister();
    engines_stop();
    platform_stop();
    ownership_release();
  }
}

#ifdef _WIN32
__declspec(dllexport)
#else
__attribute__((visibility("default")))
#endif
GDExtensionBool timbrel_init(GDExtensionInterfaceGetProcAddress get_proc_address,
                             GDExtensionClassLibraryPtr library,
                             GDExtensionInitialization *initialization) {
  *initialization = (GDExtensionInitialization){
      .minimum_initialization_level = GDEXTENSION_INITIALIZATION_SCENE,
      .userdata = library,
      .initialize = initialize,
      .deinitialize = deinitialize,
  };
  return godot_connect(get_proc_address);
}
