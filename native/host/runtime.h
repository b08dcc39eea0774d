// The one JavaScript runtime. Any thread but the audio thread may enter it, one at a time.
#pragma once

#include "quickjs.h"

#define JS_FUNCTION(name) \
  static JSValue name(JSContext *js, JSValueConst self, int count, JSValueConst *args)

// A value that C keeps. Stopping the runtime lets go of those that are left.
typedef struct Root {
  JSValue value;
  struct Root *previous, *next;
} Root;

// Work that waits until JavaScript has been left. It may then run user code, which can block on
// another thread or free the caller, without holding the lock or re-entering a finalizer.
typedef struct Errand {
  void (*run)(struct Errand *errand);
  struct Errand *next;
} Errand;

bool runtime_start(void);
void runtime_stop(void);

// Re-entrant. NULL once the runtime has stopped; there is then nothing to leave.
JSContext *runtime_enter(void);
void runtime_leave(void);

// The rest is for use between those two.
void runtime_defer(Errand *errand);
void root_keep(Root *root, JSValue value);
void root_drop(Root *root);
// Takes a call's result. An exception becomes a Godot error, and undefined.
JSValue runtime_check(JSValue result);
// Sets `id`, and returns the class's prototype.
JSValue runtime_define_class(JSClassID *id, const JSClassDef *definition,
                             const JSCFunctionListEntry *methods, int method_count);
JSValue runtime_invoke(JSValueConst object, const char *method, int count, JSValueConst *args);
