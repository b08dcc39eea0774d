#include "runtime.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "../platform.h"
#include "godot.h"

#define STACK_BYTES (400 * 1024)
// QuickJS's own interval can take several milliseconds.
#define POLL_TICKS 500

static JSContext *context;
static Root roots = {.previous = &roots, .next = &roots};
static int suspended_threads, interruptible_calls;
// These four belong to the thread that holds the lock. Its lists of tasks have the newest first.
static int depth;
static Task *tasks, *releases;
static bool is_interruptible;

static _Atomic(Task *) posted;
static _Atomic uint64_t call_count;
static atomic_int threads_waiting;
static atomic_bool is_main_waiting;

static void lock(void) {
  if (platform_try_lock()) return;
  bool is_main = platform_is_main_thread();
  if (is_main) is_main_waiting = true;
  threads_waiting++;
  platform_lock();
  threads_waiting--;
  if (is_main) is_main_waiting = false;
}

// Waits until the main thread has had the lock. A plain mutex could let this thread straight back in, and
// stall the game's frame.
static void let_main_in(void) {
  while (is_main_waiting) platform_yield();
}

static int let_others_in(JSRuntime *runtime, void *unused) {
  if (!is_interruptible) return false;
  if (threads_waiting) WITHOUT_LOCK();
  JS_PollAgainAfter(context, POLL_TICKS);
  return false;
}

bool runtime_start(void) {
  JSRuntime *runtime = JS_NewRuntime();
  if (!runtime) return false;
  JS_SetMaxStackSize(runtime, STACK_BYTES);
  JS_SetInterruptHandler(runtime, let_others_in, NULL);
  context = JS_NewContext(runtime);
  if (!context) JS_FreeRuntime(runtime);
  return context != NULL;
}

void runtime_stop(void) {
  JSContext *js = runtime_enter();
  if (!js) return;
  while (suspended_threads > 0) WITHOUT_LOCK(platform_yield());
  JSRuntime *runtime = JS_GetRuntime(js);
  while (roots.next != &roots) root_drop(roots.next);
  JS_FreeContext(js);
  JS_FreeRuntime(runtime);
  context = NULL;
  runtime_leave();
}

JSContext *runtime_context(void) { return context; }

// The caller holds the lock.
static void begin(void) {
  if (depth++ == 0 && context) JS_UpdateStackTop(JS_GetRuntime(context));
}

JSContext *runtime_enter(void) {
  lock();
  begin();
  if (context) return context;
  runtime_leave();
  return NULL;
}

// Runs a list of tasks, oldest first.
static void run_tasks(Task *newest) {
  Task *task = NULL;
  while (newest) {
    Task *older = newest->next;
    newest->next = task;
    task = newest;
    newest = older;
  }
  while (task) {
    Task *next = task->next;
    task->run(task);
    task = next;
  }
}

uint64_t runtime_call_count(void) { return call_count; }

void runtime_leave(void) {
  call_count++;
  runtime_leave_uncounted();
}

void runtime_leave_uncounted(void) {
  while (depth == 1 && posted) run_tasks(atomic_exchange(&posted, NULL));
  if (--depth > 0) {
    platform_unlock();
    return;
  }
  Task *own = tasks, *dropped = releases;
  tasks = releases = NULL;
  platform_unlock();
  let_main_in();
  run_tasks(own);
  run_tasks(dropped);
}

void runtime_post(Task *task) {
  task->next = posted;
  while (!atomic_compare_exchange_weak(&posted, &task->next, task)) {
  }
  if (!platform_try_lock()) return;
  begin();
  runtime_leave();
}

SuspendedThread runtime_suspend(void) {
  SuspendedThread suspended = {JS_DetachThread(JS_GetRuntime(context)), tasks, depth, is_interruptible};
  Task *dropped = releases;
  tasks = releases = NULL;
  depth = 0;
  is_interruptible = false;
  suspended_threads++;
  for (int i = 0; i < suspended.depth; i++) platform_unlock();
  run_tasks(dropped);
  return suspended;
}

void runtime_resume(SuspendedThread suspended) {
  let_main_in();
  for (int i = 0; i < suspended.depth; i++) lock();
  suspended_threads--;
  tasks = suspended.tasks;
  depth = suspended.depth;
  is_interruptible = suspended.is_interruptible;
  JS_AttachThread(JS_GetRuntime(context), suspended.state);
}

// The garbage collector cannot be interrupted, and takes longer the more objects there are. So it is put
// off until all long work has ended, when reference counting has freed the work's own objects.
JSValue runtime_call_interruptibly(JSValueConst function) {
  static size_t collection_threshold;
  JSRuntime *runtime = JS_GetRuntime(context);
  if (interruptible_calls++ == 0) {
    collection_threshold = JS_GetGCThreshold(runtime);
    JS_SetGCThreshold(runtime, SIZE_MAX);
  }
  bool was_interruptible = is_interruptible;
  is_interruptible = true;
  let_others_in(runtime, NULL);
  JSValue result = JS_Call(context, function, JS_UNDEFINED, 0, NULL);
  is_interruptible = was_interruptible;
  if (--interruptible_calls == 0) JS_SetGCThreshold(runtime, collection_threshold);
  return result;
}

void runtime_defer(Task *task) {
  task->next = tasks;
  tasks = task;
}

void runtime_release_soon(Task *task) {
  task->next = releases;
  releases = task;
}

typedef struct {
  Task task;
  void (*release)(void *);
  void *data;
} Release;

static void run_release(Task *task) {
  ((Release *)task)->release(((Release *)task)->data);
  free(task);
}

void runtime_release_later(void (*release)(void *), void *data) {
  Release *later = malloc(sizeof(Release));
  if (!later) return release(data);
  *later = (Release){{.run = run_release}, release, data};
  runtime_release_soon(&later->task);
}

void root_keep(Root *root, JSValue value) {
  *root = (Root){.value = value, .previous = &roots, .next = roots.next};
  roots.next->previous = root;
  roots.next = root;
}

void root_drop(Root *root) {
  root->previous->next = root->next;
  root->next->previous = root->previous;
  JS_FreeValue(context, root->value);
}

JSValue runtime_check(JSValue result) {
  if (!JS_IsException(result)) return result;
  JSValue exception = JS_GetException(context);
  const char *text = JS_ToCString(context, exception);
  WITHOUT_LOCK(godot_error(text ? text : "Timbrel ran out of memory."));
  JS_FreeCString(context, text);
  JS_FreeValue(context, exception);
  return JS_UNDEFINED;
}

JSValue runtime_define_class(JSClassID *id, const JSClassDef *definition,
                             const JSCFunctionListEntry *methods, int method_count) {
  JSRuntime *runtime = JS_GetRuntime(context);
  // An earlier runtime may have set the id.
  *id = 0;
  JS_NewClassID(runtime, id);
  JS_NewClass(runtime, *id, definition);
  JSValue prototype = JS_NewObject(context);
  JS_SetPropertyFunctionList(context, prototype, methods, method_count);
  JS_SetClassProto(context, *id, JS_DupValue(context, prototype));
  return prototype;
}

JSValue runtime_invoke(JSValueConst object, const char *method, int count, JSValueConst *args) {
  JSAtom name = JS_NewAtom(context, method);
  // The call may free the Godot object that keeps this value alive.
  JSValue held = JS_DupValue(context, object);
  JSValue result = JS_Invoke(context, held, name, count, args);
  JS_FreeValue(context, held);
  JS_FreeAtom(context, name);
  return runtime_check(result);
}
