// Registers SynthPlayback, the AudioStreamPlayback of every Timbrel stream, and passes Godot's calls on
// to a `Playback`.
#pragma once

#include "source.h"
#include "variants.h"

#define PLAYBACK_CLASS "SynthPlayback"

void playback_class_register(void);
void playback_class_unregister(void);
// Returns a new SynthPlayback, or NULL if memory is short.
GDExtensionObjectPtr playback_class_instantiate(Source *source, GDObjectInstanceID stream_id);
// Calls a method that scripts/nodes/synth-playback.ts declares, and sends the command that it leaves.
void playback_class_call(JSContext *js, JSValueConst function, void *instance, const void *const *args, int count);
