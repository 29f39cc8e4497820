// Bessel functions of integer order and complex argument, which GSL lacks. Equation numbers are those of the NIST DLMF.
#ifndef EMSHIELD_BESSEL_H
#define EMSHIELD_BESSEL_H

#include <complex.h>

enum { BESSEL_MAX_ORDER = 1000 };

typedef double complex BesselFunction(int order, double complex z);

// K and Y are cut along the negative real axis, which belongs to the upper side. A result may overflow.
BesselFunction bessel_i, bessel_j, bessel_k, bessel_y;
BesselFunction bessel_i_scaled; // I·e^−|Re z|
BesselFunction bessel_k_scaled; // K·e^z

// I(order + 1, z)/I(order, z) for Re z ≥ 0 and order ≥ 0, even where both would overflow.
BesselFunction bessel_i_ratio;

#endif
