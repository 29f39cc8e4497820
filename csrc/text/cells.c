// The rows of a table: where they end, their cells, and the numbers in those.
#include "text/text.h"

#include <stdint.h>

static Text trimmed(Text text) {
  while (text.start < text.end && is_blank(*text.start)) text.start++;
  while (text.start < text.end && is_blank(text.end[-1])) text.end--;
  return text;
}

// A spreadsheet keeps a cell as text by writing ="...".
static Text unquoted(Text cell) {
  if (length_of(cell) < 2 || cell.end[-1] != '"') return cell;
  const char *opening = cell.start + (*cell.start == '=');
  return *opening == '"' && opening < cell.end - 1 ? trimmed((Text){opening + 1, cell.end - 1}) : cell;
}

bool next_cell(Cells *cells, Text *cell) {
  const char separator = cells->separator, *c = cells->rest.start, *end = cells->rest.end;
  const bool by_blanks = separator == ' ';
  while (by_blanks && c < end && is_blank(*c)) c++;
  if (cells->finished || (by_blanks && c == end)) return false;
  const char *start = c;
  for (; c < end && (by_blanks ? !is_blank(*c) : *c != separator); c++) {
    const char *closing = *c == '"' ? memchr(c + 1, '"', (size_t)(end - c - 1)) : NULL;
    if (closing) c = closing;
  }
  *cell = unquoted(trimmed((Text){start, c}));
  cells->finished = c == end;
  cells->rest.start = c + !cells->finished;
  return true;
}

typedef struct {
  size_t width;   // up to the last cell that is not empty
  size_t numbers; // cells that start and end as numbers do
  uint32_t words; // a hash of the cells that do not start so, and of their places
} Outline;

static Outline outline_of(Text line, char separator) {
  Outline outline = {0};
  Cells cells = {line, separator};
  Text cell;
  for (size_t count = 1; next_cell(&cells, &cell); count++) {
    if (cell.start == cell.end) continue;
    outline.width = count;
    const char first = *cell.start;
    if (is_digit(first) || first == '-' || first == '+' || first == '.')
      outline.numbers += is_digit(cell.end[-1]);
    else
      for (const char *c = cell.start; c < cell.end; c++)
        outline.words = 31 * outline.words + (unsigned char)*c + (uint32_t)count;
  }
  return outline;
}

size_t take_rows(Text *text, char separator, size_t width) {
  const uint32_t words = outline_of(take_line(text), separator).words;
  size_t count = 1;
  for (Text rest = *text; rest.start < rest.end; *text = rest, count++) {
    const Outline row = outline_of(take_line(&rest), separator);
    if (row.numbers < 2 || row.words != words || row.width > width || (separator == ' ' && row.width < width)) break;
  }
  return count;
}

static bool same_text(Text a, Text b) {
  return length_of(a) == length_of(b) && memcmp(a.start, b.start, length_of(a)) == 0;
}

void convert_row(Text line, char separator, size_t row, size_t width, TextColumn *columns) {
  Cells cells = {line, separator};
  for (TextColumn *column = columns; column < columns + width; column++) {
    Text cell = {line.end, line.end};
    next_cell(&cells, &cell);
    if (row == 0) column->first = cell;
    column->varies = column->varies || !same_text(cell, column->first);
    Decimal decimal;
    const bool is_number = read_decimal(cell, &decimal);
    column->values[row] = is_number ? decimal.value : 0;
    if (!is_number)
      column->has_other_cells = true;
    else if (decimal.mark)
      (decimal.may_group ? column->may_group : column->marks_decimals)[decimal.mark == ','] = true;
  }
}
