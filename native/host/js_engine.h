// The compiled engine as a JavaScript object. Samples go straight into Godot's arrays.
#pragma once

#include "runtime.h"

void js_engine_start(JSContext *js, JSValueConst host);
