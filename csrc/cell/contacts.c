// Distances between yarns: where they touch, and how much room each has.
#include "cell/geometry.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_APPROACHES = 100000 };
#define TOUCH 0.05  // of the sum of two radii: a smaller gap or overlap is a contact
#define APART 1.5   // of the same: two yarns have one contact within this distance
#define TURNED 0.65 // a chord this much shorter than the path: the yarn has come back on itself, as 2/π in a U-turn

typedef struct {
  Contact contact;
  Vec place;
  double relative; // the distance over the sum of the radii
} Approach;

static double within_one(double t) { return greater(-1, lesser(t, 1)); }
static double s_at(const Segment *segment, double t) {
  return 0.5 * ((1 - t) * segment->s[0] + (1 + t) * segment->s[1]);
}

// Where on a segment, from −1 to 1, lies the point nearest to one at `offset` from its middle.
static double foot(const Segment *segment, Vec offset) {
  return within_one(vec_dot(offset, segment->half) / vec_dot(segment->half, segment->half));
}

// Whether two points of one path, the second of them shifted, are near only because the yarn runs from one to the
// other.
static bool same_stretch(const Path *path, double from, double to, Vec shift, double distance) {
  const double squared = vec_dot(path->period, path->period);
  const double laps = squared > 0 ? round(vec_dot(shift, path->period) / squared) : round((from - to) / path->length);
  if (vec_length(vec_step(shift, -laps, path->period)) > 1e-3 * path->radius) return false;
  const double along = fabs(to + laps * path->length - from);
  return along < 2 * path->radius || distance > TURNED * along;
}

Clearance clearance_at(const Geometry *g, size_t number, double s) {
  const Path *path = &g->paths[number];
  const Vec point = path_ring(path, s).centre;
  const double farthest = greater(sqrt(g->lattice.area), 2 * path->radius);
  Clearance nearest = {farthest / (2 * path->radius), farthest};
  for (const Segment *segment = g->segments; segment < g->segments + g->segment_count; segment++) {
    const Vec offset = vec_sub(segment->middle, point);
    Images images = images_within(&g->lattice, offset, nearest.distance + vec_length(segment->half));
    while (next_image(&images)) {
      const Vec middle = vec_add(offset, images.shift);
      const double t = foot(segment, vec_scale(-1, middle)), distance = vec_length(vec_step(middle, t, segment->half));
      if (distance >= nearest.distance) continue;
      if (segment->path == number && same_stretch(path, s, s_at(segment, t), images.shift, distance)) continue;
      nearest = (Clearance){distance / (path->radius + g->paths[segment->path].radius), distance};
    }
  }
  return nearest;
}

// The nearest points of two segments whose middles are `offset` apart. Parallel ones meet in the middle of the first.
static Approach approach(const Segment *a, const Segment *b, Vec offset, double reach) {
  const double aa = vec_dot(a->half, a->half), ab = vec_dot(a->half, b->half), bb = vec_dot(b->half, b->half);
  const double skew = aa * bb - ab * ab;
  const double guess =
      skew > 1e-12 * aa * bb ? (bb * vec_dot(offset, a->half) - ab * vec_dot(offset, b->half)) / skew : 0;
  const double on_b = foot(b, vec_mix(within_one(guess), a->half, -1, offset));
  const double on_a = foot(a, vec_step(offset, on_b, b->half));
  const Vec link = vec_add(offset, vec_mix(on_b, b->half, -on_a, a->half));
  return (Approach){.contact = {{a->path, b->path}, {s_at(a, on_a), s_at(b, on_b)}, link},
                    .place = vec_step(vec_step(a->middle, on_a, a->half), 0.5, link),
                    .relative = vec_length(link) / reach};
}

static size_t find_approaches(Host *host, const Geometry *g, Approach *found) {
  size_t count = 0;
  const Segment *end = g->segments + g->segment_count;
  for (const Segment *a = g->segments; a < end; a++) {
    host->show(host, 0);
    for (const Segment *b = a; b < end; b++) {
      const double reach = g->paths[a->path].radius + g->paths[b->path].radius;
      const Vec offset = vec_sub(b->middle, a->middle);
      Images images =
          images_within(&g->lattice, offset, (1 + TOUCH) * reach + vec_length(a->half) + vec_length(b->half));
      while (next_image(&images)) {
        const Approach near = approach(a, b, vec_add(offset, images.shift), reach);
        const double *s = near.contact.s;
        if (near.relative > 1 + TOUCH) continue;
        if (a->path == b->path && same_stretch(&g->paths[a->path], s[0], s[1], images.shift, near.relative * reach))
          continue;
        if (count == MAX_APPROACHES) refuse(host, "the yarns touch along too much of their length: move them apart");
        found[count++] = near;
      }
    }
  }
  return count;
}

static int by_distance(const void *first, const void *second) {
  const Approach *a = first, *b = second;
  if (a->relative != b->relative) return a->relative < b->relative ? -1 : 1;
  return (a->contact.s[0] > b->contact.s[0]) - (a->contact.s[0] < b->contact.s[0]);
}

static bool same_contact(const Geometry *g, const Approach *a, const Approach *b) {
  if (a->contact.path[0] != b->contact.path[0] || a->contact.path[1] != b->contact.path[1]) return false;
  Images images = images_within(&g->lattice, vec_sub(b->place, a->place), APART * vec_length(a->contact.link));
  return next_image(&images);
}

void find_contacts(Host *host, Geometry *g) {
  Approach *found = SCRATCH(host, Approach, MAX_APPROACHES);
  const size_t count = find_approaches(host, g, found);
  qsort(found, count, sizeof *found, by_distance);
  if (count > 0 && found->relative < 1 - TOUCH) {
    const size_t *path = found->contact.path;
    const double reach = g->paths[path[0]].radius + g->paths[path[1]].radius;
    char who[80];
    if (path[0] == path[1])
      (void)snprintf(who, sizeof who, "path %zu passes through itself or its copy in another repeat", path[0] + 1);
    else
      (void)snprintf(who, sizeof who, "paths %zu and %zu pass through each other", path[0] + 1, path[1] + 1);
    refuse(host,
           "%s near (%.4g, %.4g) mm: their centres are %.3g mm apart, and need %.3g mm; move them apart, or use "
           "thinner yarns",
           who, 1e3 * found->place.x, 1e3 * found->place.y, 1e3 * found->relative * reach, 1e3 * reach);
  }
  g->contacts = KEEP(host, Contact, MAX_CONTACTS);
  for (size_t k = 0; k < count; k++) {
    size_t known = 0;
    while (known < g->contact_count && !same_contact(g, &found[known], &found[k])) known++;
    if (known < g->contact_count) continue;
    if (known == MAX_CONTACTS)
      refuse(host, "the cell is too large: it has over %d contacts; use a smaller repeat", MAX_CONTACTS);
    found[known] = found[k];
    g->contacts[g->contact_count++] = found[k].contact;
  }
}
