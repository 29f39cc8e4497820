// The trade-off between two quantities.
#ifndef EMSHIELD_PARETO_H
#define EMSHIELD_PARETO_H

#include <stddef.h>

typedef struct {
  double margin, goal;
  size_t index;
} Tradeoff;

// Moves the points that no other beats in both to the start, by rising margin, and returns how many they are.
// More is better in both, and a margin of −∞ is never kept.
size_t pareto_front(size_t count, Tradeoff *points);

#endif
