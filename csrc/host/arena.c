#include "host/arena.h"

#include <stdlib.h>

// The header of a piece, padded so that what follows is aligned.
union Piece {
  union Piece *before;
  max_align_t padding;
};

void *arena_take(Arena *arena, size_t bytes) {
  union Piece *piece = calloc(1, sizeof *piece + bytes);
  if (!piece) return NULL;
  piece->before = arena->last;
  *arena = (Arena){piece, arena->bytes + bytes};
  return piece + 1;
}

void arena_clear(Arena *arena) {
  while (arena->last) {
    union Piece *piece = arena->last;
    arena->last = piece->before;
    free(piece);
  }
  arena->bytes = 0;
}
