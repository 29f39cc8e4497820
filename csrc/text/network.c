// The network data of a Touchstone file.
#include "text/text.h"

#include <math.h>

enum { NOISE_VALUES = 5 };

static bool take_word(Text *line, Text *word) {
  const char *c = line->start;
  while (c < line->end && is_blank(*c)) c++;
  word->start = c;
  while (c < line->end && (*c > '!' || (*c != '!' && !is_blank(*c)))) c++; // the first test settles every digit
  line->start = word->end = c;
  return word->start < word->end;
}

// Simulators write −∞ for the decibels of zero.
static bool read_word(Text word, double *value) {
  Decimal decimal;
  if (read_decimal(word, &decimal)) {
    *value = decimal.value;
    return true;
  }
  bool is_infinite = length_of(word) >= 4 && *word.start == '-';
  for (size_t k = 0; is_infinite && k < 3; k++)
    is_infinite = word.start[k + 1] == "inf"[k] || word.start[k + 1] == "INF"[k];
  *value = is_infinite ? -INFINITY : 0;
  return is_infinite;
}

// Noise data starts where the frequency falls back.
static bool starts_noise(const NetworkRows *network, Text line, double frequency) {
  if (!network->noise_may_follow || network->rows == 0 || frequency > network->columns[0].values[network->rows - 1])
    return false;
  size_t count = 0;
  for (Text word; take_word(&line, &word);) count++;
  return count == NOISE_VALUES;
}

static void store_words(NetworkRows *network, Text line) {
  for (Text word; take_word(&line, &word); network->filled++) {
    if (network->filled >= network->width) continue;
    NetworkColumn *column = &network->columns[network->filled];
    if (!read_word(word, &column->values[network->rows - 1]) && !column->bad_line) {
      column->bad_word = word;
      column->bad_line = network->line;
    }
  }
}

void take_network_rows(Text *text, NetworkRows *network) {
  for (Text rest = *text; rest.start < rest.end; *text = rest, network->line++) {
    const Text line = take_line(&rest);
    Text words = line, first;
    if (!take_word(&words, &first) || (*first.start == '#' && network->has_options)) continue;
    if (*first.start == '[') return;
    const size_t before = network->filled;
    if (before == 0) {
      double frequency = 0;
      if (!read_word(first, &frequency) || starts_noise(network, line, frequency)) return;
      if (network->rows == network->capacity) return;
      network->lines[network->rows++] = (double)network->line;
    }
    store_words(network, line);
    const bool parts_a_pair = network->wraps_in_pairs && before > 0 && (network->filled - before) % 2 == 1;
    if (parts_a_pair || network->filled > network->width) {
      if (before > 0) network->filled = before;
      return;
    }
    network->filled %= network->width;
  }
}
