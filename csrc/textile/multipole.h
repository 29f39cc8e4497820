// Scattering of a plane wave by an endless row of round yarns, at one truncation order.
#ifndef EMSHIELD_MULTIPOLE_H
#define EMSHIELD_MULTIPOLE_H

#include <complex.h>
#include <stdbool.h>

typedef struct {
  double k0, pitch, radius, angle;
  double coating;       // the conductor's thickness; solid if it is the radius or more
  double conductivity;  // INFINITY is perfect
  double complex eps_r; // of a solid yarn, or of a coated one's core
  double complex mu_r;  // of the conductor
  bool along;           // E is along the yarns (te)
} Grating;

typedef struct {
  double transmittance, reflectance;
  double absorptance; // from the field on a yarn's surface, so that R + T + A = 1 is a check
  double rounding;    // what rounding may add to the transmitted amplitude
  double grazing;     // how near a diffraction order is to grazing, as a share of the frequency
} Scattering;

// Keeps the harmonics from −order to order, at most CYLINDER_MAX_ORDER. The powers are NaN if memory ran out.
Scattering scatter(const Grating *grating, int order);

#endif
