#ifndef EMSHIELD_CONSTANTS_H
#define EMSHIELD_CONSTANTS_H

#define PI 3.14159265358979323846
#define LN2 0.69314718055994530942
#define LN10 2.30258509299404568402
#define DB_PER_NEPER (20 / LN10)

#define LIGHT_SPEED 299792458.0                      // m/s
#define MU0 (4e-7 * PI)                              // H/m
#define EPS0 (1 / (MU0 * LIGHT_SPEED * LIGHT_SPEED)) // F/m
#define Z0 (MU0 * LIGHT_SPEED)                       // ohm

#endif
