// From a solved cell to the two-port between its faces, referred to z = 0:
//   E1 = Z11·H1 − Z12·H2,  E2 = Z21·H1 − Z22·H2,
// with H the current per width from the lit side, 1, to the far side, 2.
#ifndef EMSHIELD_CELL_PORT_H
#define EMSHIELD_CELL_PORT_H

#include "cell/setup.h"

// The cell's matrix over jωμ0, with all but the ports eliminated.
typedef struct {
  double complex form[PORTS][PORTS];
} Ports;

typedef struct {
  double complex at[2][2];
} Tensor;

typedef struct {
  Tensor admittance;  // the inverse of Z21, and 0 along a direction that does not conduct
  Tensor shunt;       // the same of Z21's symmetric part, for a stack. Its other part is that of `front`
  Tensor front, back; // Z11 − Z12 and Z22 − Z21
} TwoPort;

TwoPort two_port_of(const Setup *setup, const Ports *ports, double frequency);

// The admittance to a current along x (0) or y (1) that cannot stray sideways, as on a closed wall.
double complex closed_admittance(const TwoPort *two_port, size_t axis);

// Of the slab that would push out as much magnetic field, where that is most.
double depth_of(const TwoPort *two_port, double frequency);

// For each port, the size against which an error in its entry of the form counts.
void port_sizes(const Setup *setup, const Ports *ports, double sizes[PORTS]);

// The ports' values under a plane wave at normal incidence, whose E lies along `field` with an H of 1 A/m.
void port_values(const Setup *setup, const Ports *ports, double frequency, Vec field, double complex values[PORTS]);

// In dB, for the worst polarization: from a solve of the rough `setup`, and from what statics leaves out. It is
// infinite where what passes is lost in it.
double error_of(const Setup *setup, const TwoPort *fine, TwoPort rough, double frequency);

// The longest of the lattice's waves, the cell's thickness and a yarn's detour in one period, in wavelengths.
double wavelengths_of(const Geometry *geometry, double frequency);

#endif
