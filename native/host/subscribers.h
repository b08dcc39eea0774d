// The playbacks of one song, whose engines are given each edit while they play.
#pragma once

#include "content.h"
#include "spinlock.h"

// A playback's engine, and the version of the content that it has.
typedef struct Subscriber {
  Engine *engine;
  uint64_t version;
  struct Subscriber *next;
} Subscriber;

// A zeroed one is empty.
typedef struct {
  Spinlock lock;
  Subscriber *first;
} Subscribers;

void subscribers_add(Subscribers *list, Subscriber *subscriber);
// Does nothing if `subscriber` is not in the list.
void subscribers_remove(Subscribers *list, Subscriber *subscriber);
// Loads `content` into each engine that has an older version. Only one thread may do so at a time.
void subscribers_update(Subscribers *list, const Content *content);
