// The one JavaScript runtime, which one thread uses at a time. Its lock is only held while JavaScript runs: a
// thread suspends its use of the runtime to call Godot, or to do anything long.
#pragma once

#include "../quickjs/threads.h"

#define JS_FUNCTION(name) \
  static JSValue name(JSContext *js, JSValueConst self, int count, JSValueConst *args)

// Copying this many bytes takes long enough to give up the lock for.
#define LARGE_BYTES (256 * 1024)

// A JavaScript value that C keeps alive. Stopping the runtime frees those that are left.
typedef struct Root {
  JSValue value;
  struct Root *previous, *next;
} Root;

// Work that is deferred until the lock has been given up, where it cannot re-enter a finalizer.
typedef struct Task {
  void (*run)(struct Task *task);
  struct Task *next;
} Task;

// The state that a thread saves while it has given up the lock in the middle of a call.
typedef struct {
  JSThreadState state;
  Task *tasks;
  int depth;
  bool is_interruptible;
} SuspendedThread;

// Runs a statement while other threads may use JavaScript. It must touch no JavaScript value.
#define WITHOUT_LOCK(statement)           \
  do {                                    \
    SuspendedThread suspended = runtime_suspend(); \
    statement;                            \
    runtime_resume(suspended);             \
  } while (0)

bool runtime_start(void);
void runtime_stop(void);

// Takes the lock, which is re-entrant. Returns NULL once the runtime has stopped, and then `runtime_leave`
// must not be called.
JSContext *runtime_enter(void);
void runtime_leave(void);
// Counts the calls into JavaScript that have ended. While it stands still, no object has been changed
// from outside. `runtime_leave_uncounted` is for a node's own frame, which changes no other node.
uint64_t runtime_call_count(void);
void runtime_leave_uncounted(void);

// Runs `task` inside the runtime: now if the lock is free, and otherwise when its holder leaves. It never
// waits. The task must check `runtime_context`, which is NULL once the runtime has stopped.
void runtime_post(Task *task);
JSContext *runtime_context(void);

// The functions below may only be called between `runtime_enter` and `runtime_leave`.
SuspendedThread runtime_suspend(void);
void runtime_resume(SuspendedThread suspended);
// Calls `function`, and lets waiting threads in at any point of it.
JSValue runtime_call_interruptibly(JSValueConst function);
// Runs `task` once JavaScript has returned to Godot, where it can safely free the caller.
void runtime_defer(Task *task);
// These two release what a finalizer held, the next time that the lock is given up. That is also in the
// middle of a call, so long work does not keep its temporaries.
void runtime_release_soon(Task *task);
void runtime_release_later(void (*release)(void *), void *data);
void root_keep(Root *root, JSValue value);
void root_drop(Root *root);
// Returns a call's result. If that is an exception, it logs a Godot error and returns undefined.
JSValue runtime_check(JSValue result);
// Sets `id`, and returns the class's prototype.
JSValue runtime_define_class(JSClassID *id, const JSClassDef *definition,
                             const JSCFunctionListEntry *methods, int method_count);
JSValue runtime_invoke(JSValueConst object, const char *method, int count, JSValueConst *args);
