// The second sum of equation (6), over the lattice's plane waves. Each wave's dependence on the two heights is
// interpolated between a few levels, and the matrix between those is cut down to the eigenvectors that count.
#include "cell/long_range.h"

#include "host/blas.h"

#include <gsl/gsl_eigen.h>

enum { MAX_LEVELS = 24 };
#define FAINT 1e-8 // over the width: a mode that adds less to the kernel is dropped

typedef struct {
  size_t count;
  double z[MAX_LEVELS];
} Levels;

typedef struct {
  Vec wave;
  size_t count; // of its profiles in z
  double strengths[MAX_LEVELS];
  double profiles[MAX_LEVELS][MAX_LEVELS]; // each at the levels
} Wave;

// Equation (7), for the wavenumber k at height z. It counts both k and −k.
static double harmonic(double k, double z, double width) {
  if (k == 0) return -2 * PI * (z * erf(z / width) + width / sqrt(PI) * exp(-z * z / (width * width)));
  return 2 * PI / k * (exp(k * z) * erfc(k * width / 2 + z / width) + exp(-k * z) * erfc(k * width / 2 - z / width));
}

// Chebyshev's nodes across the cell's thickness.
static Levels levels_of(const Geometry *g, double width) {
  const double depth = g->top - g->bottom;
  Levels levels = {.count = (size_t)(6 + 4 * depth / width)};
  for (size_t k = 0; k < levels.count; k++)
    levels.z[k] = g->bottom + 0.5 * depth * (1 + cos(PI * ((double)k + 0.5) / (double)levels.count));
  return levels;
}

static void find_profiles(Host *host, const Levels *levels, double width, double area, Wave *wave) {
  const size_t count = levels->count;
  double coupling[MAX_LEVELS * MAX_LEVELS], vectors[MAX_LEVELS * MAX_LEVELS], values[MAX_LEVELS];
  for (size_t i = 0; i < count; i++)
    for (size_t j = 0; j <= i; j++)
      coupling[i * count + j] = coupling[j * count + i] =
          harmonic(vec_length(wave->wave), levels->z[i] - levels->z[j], width) / area;
  gsl_matrix_view matrix = gsl_matrix_view_array(coupling, count, count);
  gsl_matrix_view eigenvectors = gsl_matrix_view_array(vectors, count, count);
  gsl_vector_view eigenvalues = gsl_vector_view_array(values, count);
  gsl_eigen_symmv_workspace *workspace = gsl_eigen_symmv_alloc(count);
  if (!workspace) refuse(host, "not enough memory");
  gsl_eigen_symmv(&matrix.matrix, &eigenvalues.vector, &eigenvectors.matrix, workspace);
  gsl_eigen_symmv_free(workspace);
  for (size_t k = 0; k < count; k++) {
    if (fabs(values[k]) * width < FAINT * (double)count) continue;
    for (size_t level = 0; level < count; level++) wave->profiles[wave->count][level] = vectors[level * count + k];
    wave->strengths[wave->count++] = values[k];
  }
}

static size_t phases_of(const Wave *wave) { return vec_length(wave->wave) > 0 ? 2 : 1; }

// Each profile times the wave's cosine, and then times its sine.
VECTORISED static void fill_modes(const Levels *levels, size_t wave_count, const Wave *waves, const Samples *at,
                                  size_t points, double *modes) {
  double shares[MAX_LEVELS][MAX_POINTS_IN_PANEL], cosine[MAX_POINTS_IN_PANEL], sine[MAX_POINTS_IN_PANEL];
  const size_t level_count = levels->count;
  for (size_t k = 0; k < level_count; k++) { // Lagrange's polynomials
    EACH (i, points) shares[k][i] = 1;
    for (size_t other = 0; other < level_count; other++) {
      if (other == k) continue;
      const double z = levels->z[other], scale = 1 / (levels->z[k] - z);
      EACH (i, points) shares[k][i] *= (at->z[i] - z) * scale;
    }
  }
  for (const Wave *wave = waves; wave < waves + wave_count; wave++) {
    const Vec k = wave->wave;
    EACH (i, points) cosine[i] = cos(k.x * at->x[i] + k.y * at->y[i]);
    EACH (i, points) sine[i] = sin(k.x * at->x[i] + k.y * at->y[i]);
    for (size_t profile = 0; profile < wave->count; profile++, modes += phases_of(wave) * points) {
      for (size_t level = 0; level < level_count; level++)
        EACH (i, points) modes[i] += wave->profiles[profile][level] * shares[level][i];
      if (phases_of(wave) == 1) continue;
      EACH (i, points) {
        modes[points + i] = modes[i] * sine[i];
        modes[i] *= cosine[i];
      }
    }
  }
}

LongRange long_range_of(Host *host, const Mesh *mesh, const Samples *samples, double width) {
  const Lattice *lattice = &mesh->geometry->lattice;
  const Lattice reciprocal = lattice_of(vec_scale(2 * PI, lattice->dual[0]), vec_scale(2 * PI, lattice->dual[1]));
  const Levels levels = levels_of(mesh->geometry, width);
  Images images = images_within(&reciprocal, (Vec){0, 0, 0}, 2 * EWALD_RANGE / width);
  size_t all = 0;
  for (Images counted = images; next_image(&counted);) all++;
  // The waves come in the order −k, …, 0, …, k, so the first half of them stands for all.
  const size_t count = (all + 1) / 2;
  Wave *waves = SCRATCH(host, Wave, count);
  LongRange range = {.points = points_in_panel(mesh), .strengths = SCRATCH(host, double, all *levels.count)};
  for (Wave *wave = waves; wave < waves + count && next_image(&images); wave++) {
    wave->wave = images.shift;
    find_profiles(host, &levels, width, lattice->area, wave);
    for (size_t k = 0; k < wave->count * phases_of(wave); k++)
      range.strengths[range.rank++] = wave->strengths[k / phases_of(wave)];
  }
  range.modes = SCRATCH(host, double, mesh->panel_count *range.rank *range.points);
  for (size_t k = 0; k < mesh->panel_count; k++)
    fill_modes(&levels, count, waves, &samples[k], range.points, range.modes + k * range.rank * range.points);
  return range;
}

void long_range_block(const LongRange *range, size_t first, size_t second, double *block, double *work) {
  const size_t points = range->points, size = range->rank * points;
  const double *modes = range->modes + first * size;
  for (size_t k = 0; k < range->rank; k++)
    EACH (i, points) work[k * points + i] = range->strengths[k] * modes[k * points + i];
  blas_multiply(points, points, range->rank, as_transposed(work, points),
                as_stored(range->modes + second * size, points), 0, block, points);
}
