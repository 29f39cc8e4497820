// What a yarn's material does to the currents on its surface, harmonic by harmonic.
#ifndef EMSHIELD_CELL_MATERIAL_H
#define EMSHIELD_CELL_MATERIAL_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
  double conductivity;
  double complex mu_r;
  double coating; // the thickness of the metal; a radius or more for a solid yarn
} Material;

// The sorts of current: a net one, the harmonics 1 to `order`, and that which circles the yarn.
static inline size_t sorts_of(size_t order) { return order + 2; }

static inline bool is_same_material(Material a, Material b) {
  return a.conductivity == b.conductivity && a.mu_r == b.mu_r && a.coating == b.coating;
}

// Whether the yarn needs currents of magnetisation beside those of conduction.
bool is_magnetic(Material material);

// For each sort, `impedance` gets the surface impedance over jωμ0, and `reluctance` −1/χ, where χ = 1 − 1/μr if solid.
void material_response(Material material, double radius, double omega, size_t order, double complex *impedance,
                       double complex *reluctance);

#endif
