// QuickJS has no interface to these fields, so this file is compiled in place of quickjs.c.

#include "quickjs.c"

#include "threads.h"

JSThreadState JS_DetachThread(JSRuntime *runtime) {
  JSThreadState state = {runtime->current_stack_frame, runtime->stack_top, runtime->stack_limit};
  runtime->current_stack_frame = NULL;
  return state;
}

void JS_PollAgainAfter(JSContext *context, int ticks) { context->interrupt_counter = ticks; }

void JS_AttachThread(JSRuntime *runtime, JSThreadState state) {
  runtime->current_stack_frame = state.innermost_frame;
  runtime->stack_top = state.stack_top;
  runtime->stack_limit = state.stack_limit;
}
