// Memory that is taken piece by piece and given back at once. Unlike Lua's, it can be taken on any thread.
#ifndef EMSHIELD_ARENA_H
#define EMSHIELD_ARENA_H

#include <stddef.h>

// All zeros is an empty one.
typedef struct {
  union Piece *last;
  size_t bytes;
} Arena;

// Zeroed, or NULL if there is no room.
void *arena_take(Arena *arena, size_t bytes);

void arena_clear(Arena *arena);

#endif
