// The playbacks of one source. A song's are given each edit while they play, and a patch's may be limited.
#pragma once

#include "content.h"
#include "spinlock.h"

// A playback's engine, and the version of the content that it has.
typedef struct Subscriber {
  Engine *engine;
  uint64_t version;
  // Later starts have higher numbers. This is 0 unless the playback counts as sounding.
  _Atomic uint64_t start_number;
  atomic_bool must_fade_out;
  struct Subscriber *next;
} Subscriber;

// A zeroed one is empty.
typedef struct {
  Spinlock lock;
  Subscriber *first;
  uint64_t start_count;
} Subscribers;

void subscribers_add(Subscribers *list, Subscriber *subscriber);
// Does nothing if `subscriber` is not in the list.
void subscribers_remove(Subscribers *list, Subscriber *subscriber);
// Loads `content` into each engine that has an older version. Only one thread may do so at a time.
void subscribers_update(Subscribers *list, const Content *content);
// Counts a playback as the newest that sounds. If `limit` is above 0, the oldest past it must fade out.
void subscribers_note_start(Subscribers *list, Subscriber *subscriber, int limit);
