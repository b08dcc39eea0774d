#include "runtime.h"

#include "../platform.h"
#include "godot.h"

#define STACK_BYTES (400 * 1024)

static JSContext *context;
static int depth;
static Root roots = {.previous = &roots, .next = &roots};
static Errand *first_errand, **last_errand = &first_errand;

bool runtime_start(void) {
  JSRuntime *runtime = JS_NewRuntime();
  if (!runtime) return false;
  JS_SetMaxStackSize(runtime, STACK_BYTES);
  context = JS_NewContext(runtime);
  if (!context) JS_FreeRuntime(runtime);
  return context != NULL;
}

void runtime_stop(void) {
  JSContext *js = runtime_enter();
  if (!js) return;
  JSRuntime *runtime = JS_GetRuntime(js);
  while (roots.next != &roots) root_drop(roots.next);
  JS_FreeContext(js);
  JS_FreeRuntime(runtime);
  context = NULL;
  runtime_leave();
}

JSContext *runtime_enter(void) {
  platform_lock();
  if (!context) {
    platform_unlock();
    return NULL;
  }
  if (depth++ == 0) JS_UpdateStackTop(JS_GetRuntime(context));
  return context;
}

void runtime_leave(void) {
  Errand *errand = NULL;
  if (--depth == 0) {
    errand = first_errand;
    first_errand = NULL;
    last_errand = &first_errand;
  }
  platform_unlock();
  while (errand) {
    Errand *next = errand->next;
    errand->run(errand);
    errand = next;
  }
}

void runtime_defer(Errand *errand) {
  errand->next = NULL;
  *last_errand = errand;
  last_errand = &errand->next;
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
  godot_error(text ? text : "Timbrel ran out of memory.");
  JS_FreeCString(context, text);
  JS_FreeValue(context, exception);
  return JS_UNDEFINED;
}

JSValue runtime_define_class(JSClassID *id, const JSClassDef *definition,
                             const JSCFunctionListEntry *methods, int method_count) {
  JSRuntime *runtime = JS_GetRuntime(context);
  *id = 0; // an earlier runtime may have set it
  JS_NewClassID(runtime, id);
  JS_NewClass(runtime, *id, definition);
  JSValue prototype = JS_NewObject(context);
  JS_SetPropertyFunctionList(context, prototype, methods, method_count);
  JS_SetClassProto(context, *id, JS_DupValue(context, prototype));
  return prototype;
}

JSValue runtime_invoke(JSValueConst object, const char *method, int count, JSValueConst *args) {
  JSAtom name = JS_NewAtom(context, method);
  JSValue result = JS_Invoke(context, object, name, count, args);
  JS_FreeAtom(context, name);
  return runtime_check(result);
}
