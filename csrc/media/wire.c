// The internal impedance of a round wire, solid or a coating on an insulating core.
#include "media/physics.h"
#include "numeric/cylinder.h"

// Zi·σ of any one wire. No current flows in a tube's core, so the field has no slope at the inner surface.
static cplx any_wire(double radius, double wall, double inverse_skin_squared, cplx mu_r) {
  if (inverse_skin_squared * radius * radius < 1e-20) return cx(1 / (PI * wall * (2 * radius - wall)), 0);
  const cplx square = skin_square(2 * inverse_skin_squared, mu_r);
  const double complex gamma = csqrt(square.re + square.im * I);
  double complex slope = 0;
  if (wall < radius)
    tube_slopes(0, gamma * (radius - wall), gamma * radius, &slope);
  else
    solid_slopes(0, gamma * radius, &slope);
  const double complex value = gamma * gamma / (2 * PI * slope);
  return cx(creal(value), cimag(value));
}

VECTORISED void wire_impedance_times_conductivity(size_t count, Wires wires, cblock *out) {
  if (count == 0) return;
  double inverse_skin_squared[BLOCK], x[BLOCK];
  size_t special = 0; // tubes, and wires of a lossy permeability
  EACH (i, count) {
    // Any finite value does for a perfect conductor: the caller divides by σ.
    const double sigma = wires.conductivity[i] > DBL_MAX ? 0 : wires.conductivity[i];
    inverse_skin_squared[i] = inverse_skin_area(wires.frequency[i], sigma, cx_abs(at(wires.mu_r, i)));
    x[i] = 2 * inverse_skin_squared[i] * wires.radius[i] * wires.radius[i];
    special += (wires.coating[i] < wires.radius[i]) | (wires.mu_r.im[i] != 0);
  }
  block_skin_ratio(count, x, out);
  EACH (i, count) put(out, i, cx_scale(1 / (2 * PI * wires.radius[i] * wires.radius[i]), get(out, i)));
  for (size_t i = 0; special > 0 && i < count; i++) {
    const double radius = wires.radius[i], wall = lesser(wires.coating[i], radius);
    if (wall < radius || wires.mu_r.im[i] != 0)
      put(out, i, any_wire(radius, wall, inverse_skin_squared[i], at(wires.mu_r, i)));
  }
}

enum { FREQUENCY, RADIUS, CONDUCTIVITY, MU_R, COATING };

VECTORISED static void wire_impedance(const Block *b) {
  const Wires wires = {input(b, FREQUENCY), input(b, RADIUS), input(b, CONDUCTIVITY), input(b, COATING), b->in[MU_R]};
  cblock product;
  wire_impedance_times_conductivity(b->count, wires, &product);
  EACH (i, b->count) put_output(b, 0, i, cx_scale(1 / wires.conductivity[i], get(&product, i)));
}

const Model wire_impedance_model = {
    .name = "wire_impedance",
    .inputs = INPUTS(FREQUENCY_INPUT, RADIUS_INPUT, YARN_CONDUCTIVITY_INPUT, COMPLEX_MU_R_INPUT, COATING_INPUT),
    .outputs = OUTPUTS({"impedance", "ohm/m", "internal impedance per length", .is_complex = true}),
    .kernel = wire_impedance,
};
