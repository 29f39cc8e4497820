#include "cell/parity.h"

#define ROUNDING 1e-9 // of a row's largest value

static Target followed(Target first, const Target *then) {
  return (Target){then[first.index].index, (int16_t)(first.sign * then[first.index].sign)};
}

static bool is_same(Target a, Target b) { return a.index == b.index && a.sign == b.sign; }

// Symmetries that each undo themselves, and whose order does not matter. Half turns count as mirrors here.
typedef struct {
  size_t count;
  const Symmetry *at[MAX_MIRRORS];
} Mirrors;

// Where a function goes under the mirrors whose bits are set in `chosen`.
static Target mirrored(const Mirrors *mirrors, Kind kind, size_t chosen, size_t index) {
  Target target = {(uint16_t)index, 1};
  for (size_t k = 0; k < mirrors->count; k++)
    if (chosen >> k & 1) target = followed(target, mirrors->at[k]->targets[kind]);
  return target;
}

static bool is_new_mirror(const Mesh *mesh, const Mirrors *mirrors, const Symmetry *symmetry) {
  const Target *own = symmetry->targets[CURRENTS];
  for (size_t i = 0; i < mesh->eddies; i++) {
    if (!is_same(followed(own[i], own), (Target){(uint16_t)i, 1})) return false;
    for (size_t k = 0; k < mirrors->count; k++) {
      const Target *other = mirrors->at[k]->targets[CURRENTS];
      if (!is_same(followed(own[i], other), followed(other[i], own))) return false;
    }
  }
  for (size_t chosen = 0; chosen < (size_t)1 << mirrors->count; chosen++) {
    size_t i = 0;
    while (i < mesh->eddies && is_same(own[i], mirrored(mirrors, CURRENTS, chosen, i))) i++;
    if (i == mesh->eddies) return false;
  }
  return true;
}

// Equation (11). It is odd under the mirrors whose bits are set in `parity`. It is empty if it cancels, or if it is
// that of an earlier function.
static Pattern pattern_from(const Mirrors *mirrors, Kind kind, size_t parity, size_t index) {
  Pattern pattern = {0};
  for (size_t chosen = 0; chosen < (size_t)1 << mirrors->count; chosen++) {
    Target member = mirrored(mirrors, kind, chosen, index);
    if (__builtin_parityl(chosen & parity)) member.sign = (int16_t)-member.sign;
    size_t k = 0;
    while (k < pattern.count && pattern.members[k].index != member.index) k++;
    if (member.index < index || (k < pattern.count && pattern.members[k].sign != member.sign)) return (Pattern){0};
    if (k == pattern.count) pattern.members[pattern.count++] = member;
  }
  pattern.scale = 1 / sqrt((double)pattern.count);
  return pattern;
}

Parities parities_of(Host *host, const Mesh *mesh, const Symmetries *group, Kind kind) {
  Mirrors mirrors = {0};
  for (const Symmetry *symmetry = group->at; symmetry < group->at + group->count; symmetry++)
    if (mirrors.count < MAX_MIRRORS && symmetry->keeps_yarns && is_new_mirror(mesh, &mirrors, symmetry))
      mirrors.at[mirrors.count++] = symmetry;
  Parities parities = {.count = (size_t)1 << mirrors.count};
  Pattern *next = kind == CURRENTS ? KEEP(host, Pattern, mesh->eddies) : SCRATCH(host, Pattern, mesh->eddies);
  for (size_t parity = 0; parity < parities.count; parity++) {
    Pattern *first = next;
    for (size_t index = 0; index < mesh->eddies; index++) {
      const Pattern pattern = pattern_from(&mirrors, kind, parity, index);
      if (pattern.count > 0) *next++ = pattern;
    }
    parities.at[parity] = (Patterns){(size_t)(next - first), first};
  }
  return parities;
}

bool is_driven(const Patterns *patterns, size_t rows, size_t columns, const double *values, size_t stride) {
  for (const double *row = values; row < values + rows * stride; row += stride) {
    double largest = 0;
    for (size_t k = 0; k < columns; k++) largest = greater(largest, fabs(row[k]));
    for (size_t k = 0; k < patterns->count; k++)
      if (fabs(share_of(&patterns->at[k], row)) > ROUNDING * largest) return true;
  }
  return false;
}
