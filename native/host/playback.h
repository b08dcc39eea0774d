// The AudioStreamPlayback of every Timbrel stream. It runs no JavaScript.
#pragma once

#include "godot.h"
#include "source.h"

void playback_register(void);
void playback_unregister(void);
// NULL if memory is short.
GDExtensionObjectPtr playback_new(Source *source, GDObjectInstanceID stream_id);
