// Enters into ClassDB what JavaScript declares. scripts/binding/host.ts describes the arguments.
#pragma once

#include "runtime.h"

void registry_start(JSContext *js, JSValueConst host);
// For after the runtime has stopped.
void registry_stop(void);
