// The internal impedance of a round wire, solid or a coating on an insulating core.
#include "media/physics.h"
#include "numeric/cylinder.h"

// Zi·σ of a tube. No current flows in the core, so the field has no slope at the inner surface.
static cplx tube(double radius, double coating, double inverse_skin_squared) {
  if (inverse_skin_squared * radius * radius < 1e-20) return cx(1 / (PI * coating * (2 * radius - coating)), 0);
  const double complex gamma = sqrt(inverse_skin_squared) * (1 + I);
  double complex slope = 0;
  tube_slopes(0, gamma * (radius - coating), gamma * radius, &slope);
  const double complex value = gamma * gamma / (2 * PI * slope);
  return cx(creal(value), cimag(value));
}

VECTORISED void wire_impedance_times_conductivity(size_t count, Wires wires, cblock *out) {
  if (count == 0) return;
  double inverse_skin_squared[BLOCK], x[BLOCK];
  size_t tubes = 0;
  EACH (i, count) {
    // Any finite value does for a perfect conductor: the caller divides by σ.
    const double sigma = wires.conductivity[i] > DBL_MAX ? 0 : wires.conductivity[i];
    inverse_skin_squared[i] = inverse_skin_area(wires.frequency[i], sigma, wires.mu_r[i]);
    x[i] = 2 * inverse_skin_squared[i] * wires.radius[i] * wires.radius[i];
    tubes += wires.coating[i] < wires.radius[i];
  }
  block_skin_ratio(count, x, out);
  EACH (i, count) put(out, i, cx_scale(1 / (2 * PI * wires.radius[i] * wires.radius[i]), get(out, i)));
  for (size_t i = 0; tubes > 0 && i < count; i++)
    if (wires.coating[i] < wires.radius[i])
      put(out, i, tube(wires.radius[i], wires.coating[i], inverse_skin_squared[i]));
}

enum { FREQUENCY, RADIUS, CONDUCTIVITY, MU_R, COATING };

VECTORISED static void wire_impedance(const Block *b) {
  const Wires wires = {input(b, FREQUENCY), input(b, RADIUS), input(b, CONDUCTIVITY), input(b, MU_R),
                       input(b, COATING)};
  cblock product;
  wire_impedance_times_conductivity(b->count, wires, &product);
  EACH (i, b->count) put_output(b, 0, i, cx_scale(1 / wires.conductivity[i], get(&product, i)));
}

const Model wire_impedance_model = {
    .name = "wire_impedance",
    .internal = true,
    .inputs = INPUTS(FREQUENCY_INPUT, RADIUS_INPUT, YARN_CONDUCTIVITY_INPUT, MU_R_INPUT, COATING_INPUT),
    .outputs = OUTPUTS({"impedance", "ohm/m", "internal impedance per length", .is_complex = true}),
    .kernel = wire_impedance,
};
