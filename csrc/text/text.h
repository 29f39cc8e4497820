// Numbers in text: one decimal, the cells of a table's rows, and the rows of a Touchstone file.
#ifndef EMSHIELD_TEXT_H
#define EMSHIELD_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef struct {
  const char *start, *end;
} Text;

static inline size_t length_of(Text text) { return (size_t)(text.end - text.start); }
static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

// Takes the first line off `text`, and returns it without its line feed.
static inline Text take_line(Text *text) {
  const char *feed = memchr(text->start, '\n', length_of(*text));
  const Text line = {text->start, feed ? feed : text->end};
  text->start = feed ? feed + 1 : text->end;
  return line;
}

typedef struct {
  double value;
  char mark;      // '.', ',' or 0
  bool may_group; // the mark could also part thousands, as in "1,500"
} Decimal;

// Whether all of `text` is one finite number, with a point or a comma. It is rounded correctly, in any locale.
bool read_decimal(Text text, Decimal *decimal);

// The cells of a line, one by one. The separator ' ' stands for any run of blanks.
typedef struct {
  Text rest;
  char separator;
  bool finished;
} Cells;

// False after the last cell. A cell comes without the blanks and the quotes around it.
bool next_cell(Cells *cells, Text *cell);

// Takes the first line off `text`, which is a row, and then all that plainly are rows like it. Returns their number.
size_t take_rows(Text *text, char separator, size_t width);

// What the cells of a column show. The marks are indexed by whether they are commas.
typedef struct {
  double *values; // 0 where a cell is not a bare number
  Text first;
  bool varies, has_other_cells;
  bool marks_decimals[2], may_group[2];
} TextColumn;

void convert_row(Text line, char separator, size_t row, size_t width, TextColumn *columns);

typedef struct {
  double *values;
  Text bad_word; // the first that is no number; 0 stands in for each
  size_t bad_line;
} NetworkColumn;

// Rows of `width` numbers, each of which starts a line and may run over several.
typedef struct {
  size_t width, capacity;
  bool wraps_in_pairs; // version 1 never parts the two numbers of a parameter
  bool noise_may_follow;
  bool has_options; // so that a further option line is ignored, as the specification says
  NetworkColumn *columns;
  double *lines; // where each row starts
  size_t rows, line;
  size_t filled; // values in the last row if it has too few or too many, and else 0
} NetworkRows;

// Takes rows off `text`, up to noise data, a row of the wrong length, or a line that starts with no frequency.
void take_network_rows(Text *text, NetworkRows *network);

#endif
