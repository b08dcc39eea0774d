// Registers the classes that JavaScript declares with ClassDB. scripts/binding/host.ts describes the
// arguments.
#pragma once

#include "runtime.h"

void registry_start(JSContext *js, JSValueConst host);
// Unregisters the classes. Call it after the runtime has stopped.
void registry_stop(void);
