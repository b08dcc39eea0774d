// The AudioStreamPlayback that renders an engine in Godot's mixer. It runs no JavaScript.
#pragma once

#include "../engine/engine.h"
#include "godot.h"

void playback_register(void);
void playback_unregister(void);
// Becomes the engine's mixer, and keeps it alive. NULL if memory is short.
GDExtensionObjectPtr playback_new(Engine *engine);
