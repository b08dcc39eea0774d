// The AudioStreamPlayback of every Timbrel stream. It runs no JavaScript.
#pragma once

#include "godot.h"
#include "source.h"

#define PLAYBACK_CLASS "SynthPlayback"

void playback_register(void);
void playback_unregister(void);
// NULL if memory is short.
GDExtensionObjectPtr playback_new(Source *source, GDObjectInstanceID stream_id);
