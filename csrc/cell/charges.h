// The charge that a slanting wave leaves on the yarns, by electrostatics in the same cell.
#ifndef EMSHIELD_CELL_CHARGES_H
#define EMSHIELD_CELL_CHARGES_H

#include "cell/fields.h"
#include "cell/parity.h"

// Equation (17), in henries: Z21 becomes Z21 − jω·(bonded·u·uᵀ + diag(warp·ux², weft·uy²)).
typedef struct {
  double bonded, warp, weft;
  double parted; // from 0 where the contacts pass all charge to 1 where they pass none
} ChargeTerm;

typedef struct {
  double joined;       // `bonded`, with every yarn at one potential
  double normal_depth; // half that of the slab that would push out as much normal electric field
  ChargeTerm parting;  // what is added when those along x are insulated from those along y
  double capacitance;  // between the two, for each contact; infinite if there is none
  bool approximate;    // yarns that run askew, or unlike ones that run side by side, are taken as joined
  bool rough;
  double bypass;         // if rough: the capacitance across any contact
  double polarizability; // if rough: of the yarns in a field across them, per area and over ε0
} Charges;

// A rough set-up serves to estimate the error. It takes other guesses for what is not known of the contacts, and adds
// estimates of what statics leaves out. The elastance is used up.
Charges charges_of(Host *host, const Mesh *mesh, const Symmetries *group, Fields *fields, bool rough);

// The charge passes a contact if the resistance is well under that of the capacitance beside it.
ChargeTerm charge_term(const Charges *charges, double omega, double contact_resistance);

#endif
