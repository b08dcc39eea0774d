// Godot's mixer, and the count of what it has mixed. Any thread may call these.
#pragma once

#include <stdbool.h>
#include <stddef.h>

double mixer_rate(void);
// Returns AudioServer.playback_speed_scale.
double mixer_speed(void);
// Each playback calls the first as it is mixed. The second is false on the main thread, even if that mixes.
void mixer_note_thread(void);
bool mixer_is_this_thread(void);
void mixer_lock(void);
void mixer_unlock(void);

// The clock's playback calls this for each block. It is the oldest of Timbrel's playbacks, so Godot mixes it
// last.
void mixer_count(size_t frames);
// Returns how much sound has been mixed so far. During a block, that is the time of the block's first frame.
double mixer_seconds(void);
