// A uniform slab that fills a coaxial line or a waveguide: its material from its S-parameters, at one frequency.
#ifndef EMSHIELD_SPECIMEN_H
#define EMSHIELD_SPECIMEN_H

#include <complex.h>

// What is known at one frequency. Wavenumbers are multiplied by the thickness, and so are in radians.
typedef struct {
  double free_space, cutoff;                   // k0·d, and kc·d, which is 0 in a coaxial line
  double complex reflection;                   // at the slab's faces; NaN if it was not measured
  double complex log_transmission;             // from face to face, with all the turns of its phase
  double reflection_error, transmission_error; // the first absolute, the second relative
} Observation;

typedef struct {
  double complex eps, mu;
} Material;

// ε″/ε′ or μ″/μ′, and ω·ε0·ε″.
double loss_tangent(double complex constant);
double conductivity_of(double frequency, Material material);

// Of both directions, or of the first where the second is NaN.
double complex mean_reflection(double complex s11, double complex s22);
double complex mean_transmission(double complex s21, double complex s12);

// γ0 of the empty line, from k0 and kc.
double complex empty_line(double free_space, double cutoff);

// γ·d in the slab.
double complex propagation(const Observation *seen, Material material);

// The S11 that the material would give.
double complex reflection_of(const Observation *seen, Material material);

// −γ·d by Nicolson, Ross and Weir, with its phase in (−π, π].
double complex log_passage(const Observation *seen);

// Both constants in closed form, given that logarithm with all its turns.
Material magnetic_material(const Observation *seen, double complex passage);

// With μ = 1: from S21 alone, which fixes the branch, and from there by all that was measured.
Material material_from_transmission(const Observation *seen);
Material dielectric_material(const Observation *seen);

// Without gain. The product ε·μ is known far better than the ratio, so it is kept where it is passive itself.
Material passive_material(Material material);

// How far the errors of the observation move the constants.
double dielectric_error(const Observation *seen, Material material);
void magnetic_errors(const Observation *seen, Material material, double *eps_error, double *mu_error);

#endif
