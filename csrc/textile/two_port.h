// What the constructions share: each yields a T-network in the middle of the cloth's thickness.
#ifndef EMSHIELD_TWO_PORT_H
#define EMSHIELD_TWO_PORT_H

#include "media/physics.h"

// The T-network of a uniform layer between its faces, at normal incidence.
typedef struct {
  cplx admittance; // across, in S
  cplx arm;        // in each arm, in ohms
  bool capped;     // less passes than a double can follow through a stack, so the admittance is a lower bound
} Film;

// `conductance` is σ·thickness, and may be infinite.
Film film_network(double frequency, double conductance, double thickness, cplx mu_r);

// clang-format off
#define ADMITTANCE_OUTPUT {"admittance", "S", "across the network, 1/Zt", .is_complex = true}
#define ARM_OUTPUT {"arm", "ohm", "Zo, referred to the mid-plane", .is_complex = true}
#define INDUCTANCE_OUTPUT {"inductance", "H", "Zt/jω of the same geometry as a perfect conductor"}
#define COARSE_LIMIT {"the pitch is over a sixth of a wavelength, from where the error grows from about 0.5 dB to many"}
#define UNRESOLVED_LIMIT {"too little passes to resolve, so se is only a lower bound"}
// clang-format on

INLINE bool is_coarse(double frequency, double pitch) { return 6 * pitch * frequency > LIGHT_SPEED; }

#endif
