// From digits to the nearest double.
#include "text/text.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST = 80, EXACT_DIGITS = 19, EXACT_POWERS = 27, LARGEST_EXPONENT = 99999 };

// A long double of 64 bits or more holds 19 digits, and each of these, exactly.
#define HAS_WIDE_FLOATS (LDBL_MANT_DIG == 64 || LDBL_MANT_DIG == 113)
static const long double POWERS[EXACT_POWERS + 1] = {
    1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,  1e7L,  1e8L,  1e9L,  1e10L, 1e11L, 1e12L, 1e13L,
    1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L, 1e20L, 1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};

// One operation on exact numbers is rounded correctly (Clinger 1990). Rounding that again to a double is wrong only
// if it lies halfway between two, which is when its mirror image of the one is the other.
static bool convert_quickly(uint64_t digits, int exponent, double *value) {
  if (!HAS_WIDE_FLOATS || abs(exponent) > EXACT_POWERS) return false;
  const long double wide =
      exponent < 0 ? (long double)digits / POWERS[-exponent] : (long double)digits * POWERS[exponent];
  *value = (double)wide;
  const long double mirrored = wide + (wide - *value);
  return wide == *value || (double)mirrored != mirrored;
}

// strtod is given the digits without their mark, which is all that a locale changes.
static double convert_slowly(Text mantissa, int exponent) {
  char plain[LONGEST + 16];
  size_t used = 0;
  for (const char *c = mantissa.start; c < mantissa.end; c++)
    if (is_digit(*c)) plain[used++] = *c;
  (void)snprintf(plain + used, sizeof plain - used, "e%d", exponent);
  return strtod(plain, NULL);
}

// Appends the leading digits to `number`, which wraps if there are too many, and returns how many there were.
static int take_digits(Text *text, uint64_t *number) {
  const char *c = text->start;
  uint64_t sum = *number;
  for (; c < text->end && is_digit(*c); c++) sum = 10 * sum + (uint64_t)(*c - '0');
  const int count = (int)(c - text->start);
  *number = sum;
  text->start = c;
  return count;
}

static bool take_either(Text *text, char one, char other) {
  const bool found = text->start < text->end && (*text->start == one || *text->start == other);
  text->start += found;
  return found;
}

static int take_sign(Text *text) { return take_either(text, '+', '-') && text->start[-1] == '-' ? -1 : 1; }

static int significant_digits(Text mantissa) {
  int count = 0;
  for (const char *c = mantissa.start; c < mantissa.end; c++) count += is_digit(*c) && (count > 0 || *c != '0');
  return count;
}

bool read_decimal(Text text, Decimal *decimal) {
  if (length_of(text) > LONGEST) return false;
  const int sign = take_sign(&text);
  Text mantissa = text;
  uint64_t digits = 0, power = 0;
  const int whole = take_digits(&text, &digits);
  decimal->mark = (char)(take_either(&text, '.', ',') ? text.start[-1] : 0);
  const int fraction = take_digits(&text, &digits);
  if (whole + fraction == 0) return false;
  mantissa.end = text.start;
  decimal->may_group = fraction == 3 && whole >= 1 && whole <= 3 && *mantissa.start != '0' && text.start == text.end;

  int exponent = -fraction;
  if (take_either(&text, 'e', 'E')) {
    const int direction = take_sign(&text), length = take_digits(&text, &power);
    if (length == 0 || length > EXACT_DIGITS || power > LARGEST_EXPONENT) return false;
    exponent += direction * (int)power;
  }
  if (text.start != text.end) return false;

  double size = 0;
  const bool fits = whole + fraction <= EXACT_DIGITS || significant_digits(mantissa) <= EXACT_DIGITS;
  if (!fits || !convert_quickly(digits, exponent, &size)) size = convert_slowly(mantissa, exponent);
  decimal->value = size == 0 ? 0 : sign * size;
  return isfinite(size);
}
