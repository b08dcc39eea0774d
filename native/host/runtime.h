// The one JavaScript runtime. Threads take turns in it, under a lock that is only ever held for
// JavaScript itself: a thread steps out of it to call Godot, or to do anything long.
#pragma once

#include "../quickjs/threads.h"

#define JS_FUNCTION(name) \
  static JSValue name(JSContext *js, JSValueConst self, int count, JSValueConst *args)

// A value that C keeps. Stopping the runtime lets go of those that are left.
typedef struct Root {
  JSValue value;
  struct Root *previous, *next;
} Root;

// Work that waits until JavaScript has returned to Godot. It may then free the caller, and cannot
// re-enter a finalizer.
typedef struct Errand {
  void (*run)(struct Errand *errand);
  struct Errand *next;
} Errand;

// What a thread leaves behind while it is out, and takes up again.
typedef struct {
  JSThreadState state;
  Errand *errands;
  int depth;
  bool takes_turns;
} Absence;

// Runs a statement while other threads may use JavaScript. It must touch no JavaScript value.
#define WITHOUT_LOCK(statement)           \
  do {                                    \
    Absence absence = runtime_step_out(); \
    statement;                            \
    runtime_step_in(absence);             \
  } while (0)

bool runtime_start(void);
void runtime_stop(void);

// Re-entrant. NULL once the runtime has stopped; there is then nothing to leave.
JSContext *runtime_enter(void);
void runtime_leave(void);
// Counts the calls into JavaScript that have ended. While it stands still, no object has been changed
// from outside. `runtime_leave_uncounted` is for a node's own frame, which changes no other node.
uint64_t runtime_call_count(void);
void runtime_leave_uncounted(void);

// Runs `errand` inside the runtime, now if that is free and else when it next is. It never waits.
// `runtime_context` is NULL for it once the runtime has stopped.
void runtime_post(Errand *errand);
JSContext *runtime_context(void);

// The rest is for use between entering and leaving.
Absence runtime_step_out(void);
void runtime_step_in(Absence absence);
// Calls `function`, and lets waiting threads in at any point of it.
JSValue runtime_call_in_turns(JSValueConst function);
void runtime_defer(Errand *errand);
// For a finalizer, whose memory may take a while to give back.
void runtime_release_later(void (*release)(void *), void *data);
void root_keep(Root *root, JSValue value);
void root_drop(Root *root);
// Takes a call's result. An exception becomes a Godot error, and undefined.
JSValue runtime_check(JSValue result);
// Sets `id`, and returns the class's prototype.
JSValue runtime_define_class(JSClassID *id, const JSClassDef *definition,
                             const JSCFunctionListEntry *methods, int method_count);
JSValue runtime_invoke(JSValueConst object, const char *method, int count, JSValueConst *args);
