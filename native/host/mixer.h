// Godot's mixer, and the count of what it has mixed. Any thread may call these.
#pragma once

#include <stddef.h>

double mixer_rate(void);
// AudioServer.playback_speed_scale.
double mixer_speed(void);
void mixer_lock(void);
void mixer_unlock(void);

// Called for each block by one playback, which is the oldest of Timbrel's and so is mixed last.
void mixer_count(size_t frames);
// The sound that has been mixed so far. During a block, it is the time of that block's first frame.
double mixer_seconds(void);
