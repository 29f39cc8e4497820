---@meta
-- Editor annotations for the C module's retrieval and absorbers. Nothing loads this file.

---@alias emshield.Arrays table<string, emshield.Array>

---@class emshield.core
---@field line_removal fun(frequency: emshield.Array, width: number, length: number): emshield.Array
---@field retrieve fun(frequency: emshield.Array, ...: any): emshield.Arrays, emshield.Arrays, emshield.Arrays
---@field dips fun(frequency: emshield.Array, curves: emshield.Array, level: number): emshield.Arrays
