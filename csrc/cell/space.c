#include "cell/space.h"

// Lagrange's reduction.
Lattice lattice_of(Vec first, Vec second) {
  for (;;) {
    second = vec_step(second, -round(vec_dot(first, second) / vec_dot(first, first)), first);
    if (vec_dot(second, second) >= vec_dot(first, first)) break;
    const Vec shorter = second;
    second = first;
    first = shorter;
  }
  const double area = vec_cross(first, second).z;
  return (Lattice){.side = {first, second},
                   .dual = {{second.y / area, -second.x / area, 0}, {-first.y / area, first.x / area, 0}},
                   .area = fabs(area)};
}

Images images_within(const Lattice *lattice, Vec offset, double range) {
  Images images = {.lattice = lattice, .offset = offset, .range = range};
  for (int k = 0; k < 2; k++) {
    const double middle = -vec_dot(offset, lattice->dual[k]), reach = range * vec_length(lattice->dual[k]);
    images.index[k] = (int)ceil(middle - reach);
    images.last[k] = (int)floor(middle + reach);
  }
  images.first = images.index[0];
  return images;
}

bool next_image(Images *images) {
  const Vec *side = images->lattice->side;
  for (; images->index[1] <= images->last[1]; images->index[1]++, images->index[0] = images->first) {
    while (images->index[0] <= images->last[0]) {
      images->shift = vec_mix(images->index[0]++, side[0], images->index[1], side[1]);
      const Vec moved = vec_add(images->offset, images->shift);
      if (vec_dot(moved, moved) <= images->range * images->range) return true;
    }
  }
  return false;
}
