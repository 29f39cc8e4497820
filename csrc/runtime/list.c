#include "runtime/model.h"

// clang-format off
#define EVERY_MODEL(X) \
  X(foil) \
  X(aperture) \
  X(woven) \
  X(metallized) \
  X(perforated) \
  X(mesh) \
  X(grid) \
  X(grid_pitch) \
  X(hole) \
  X(hole_array) \
  X(grating) \
  X(stack) \
  X(diffuse) \
  X(loop) \
  X(skin_depth) \
  X(intrinsic_impedance) \
  X(wave_impedance) \
  X(wire_impedance) \
  X(yarn_row) \
  X(row) \
  X(crossed_rows) \
  X(close_plies) \
  X(magnetic_neighbour) \
  X(mean_row) \
  X(flat_lines) \
  X(flat_grid) \
  X(jersey) \
  X(veil) \
  X(uniform_layer) \
  X(cover) \
  X(enclosure_size) \
  X(enclosure_fit) \
  X(opening_size) \
  X(enclosure_opening) \
  X(enclosure_seam) \
  X(enclosure_wall) \
  X(lossless_wall) \
  X(enclosure) \
  X(lit_rows) \
  X(mixed_rows) \
  X(blend) \
  X(hole_resonance) \
  X(select) \
  X(tally) \
  X(yarn_resistance) \
  X(yarn_conductivity) \
  X(mixture) \
  X(weave) \
  X(holder_row) \
  X(debye) \
  X(lossy) \
  X(percolation) \
  X(line_cutoff) \
  X(line_delay) \
  X(specimen_mass) \
  X(specific_shielding) \
  X(parallel_paths) \
  X(power_balance)

#define DECLARE(name) extern const Model name##_model;
#define ADDRESS(name) &name##_model,

EVERY_MODEL(DECLARE)
const Model *const MODELS[] = {EVERY_MODEL(ADDRESS) NULL};
// clang-format on
