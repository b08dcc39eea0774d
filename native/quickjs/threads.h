// Lets threads enter and leave one QuickJS runtime in any order. By itself, QuickJS only allows last in,
// first out.
#pragma once

#include "quickjs.h"

// The part of a runtime that belongs to the thread which is running in it.
typedef struct {
  void *innermost_frame;
  uintptr_t stack_top, stack_limit;
} JSThreadState;

// Saves the calling thread's state, and leaves the runtime as if no thread were in it.
JSThreadState JS_DetachThread(JSRuntime *runtime);
void JS_AttachThread(JSRuntime *runtime, JSThreadState state);
// Has the interrupt handler called again after this many calls and turns of loops.
void JS_PollAgainAfter(JSContext *context, int ticks);
