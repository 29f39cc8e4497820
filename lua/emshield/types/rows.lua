---@meta
-- Editor annotations for the C module's readers of text. Nothing loads this file.

---Rows on consecutive lines.
---@class emshield.Run
---@field position integer of its first byte
---@field line integer
---@field rows integer

---@class emshield.TextColumn
---@field values emshield.Array 0 where a cell is not a bare number
---@field first string its first cell
---@field varies boolean whether another cell differs from that
---@field has_other_cells boolean than bare numbers
---@field marks_decimals emshield.Marks the marks that can be nothing else in some cell
---@field may_group emshield.Marks the marks that could part thousands in some cell, and were read as decimal

---@class emshield.NetworkRows
---@field [integer] { values: emshield.Array, bad_word: string?, bad_line: integer? } the frequencies, then each value
---@field lines emshield.Array where each row starts
---@field filled integer values in the last row if it has too few or too many, and else 0
---@field next_line integer
---@field next_position integer

---@class emshield.core
---The last byte beyond ASCII, or 0; and whether a line ends in a carriage return alone.
---@field survey_text fun(text: string): integer, boolean
---The separator " " is any run of blanks. Cells come trimmed and unquoted.
---@field split_line fun(line: string, separator: string): string[]
---The row at `position` and those after it that plainly are like it; and the position that follows them.
---@field count_rows fun(text: string, position: integer, separator: string, width: integer): integer, integer
---@field convert_rows fun(text: string, runs: emshield.Run[], separator: string, width: integer, rows: integer): table
---@field column_cells fun(text: string, runs: emshield.Run[], separator: string, column: integer): string[]
---Touchstone's rows; nil if the first starts with no number. The flags are: is version 1, has had its option line.
---@field network_rows fun(text: string, position: integer, line: integer, width: integer, ...: boolean): table?
---@field to_hertz fun(values: emshield.Array, unit: number): emshield.Array
---@field trend fun(values: emshield.Array): { rises: integer, repeats: integer, first_fall: integer? }
---@field rising_order fun(values: emshield.Array): emshield.Array
---@field take fun(values: emshield.Array, places: emshield.Array|integer[]): emshield.Array
