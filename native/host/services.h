// What JavaScript needs of Godot that no Variant call can give.
#pragma once

#include "runtime.h"

void services_start(JSContext *js, JSValueConst host);
