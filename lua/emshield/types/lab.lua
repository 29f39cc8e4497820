---@meta
-- Editor annotations for the C module's retrieval and absorbers. Nothing loads this file.

---@alias emshield.Arrays table<string, emshield.Array>

---@class emshield.core
---@field draw_correlated fun(centre: emshield.Array, axes: emshield.Array, count: integer, seed: integer): any[]
---@field phase_constant fun(frequency: emshield.Array, width: number): emshield.Array
---@field fit_line fun(frequency: emshield.Array, width: number, phases: emshield.Array): number, number
---@field retrieve fun(frequency: emshield.Array, ...: any): emshield.Arrays, emshield.Arrays, emshield.Arrays
---@field dips fun(frequency: emshield.Array, curves: emshield.Array, level: number): emshield.Arrays
