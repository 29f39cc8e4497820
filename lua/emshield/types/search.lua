---@meta
-- Editor annotations for the C module's global search and statistics. Nothing loads this file.

---See csrc/analysis/search.h.
---@class emshield.SearchPlan
---@field dimensions integer
---@field opening integer
---@field climbs integer
---@field population integer
---@field budget integer
---@field tolerance number
---@field step number
---@field seed integer
---@field hopping integer?
---@field crossing integer?
---@field guess number[]?

---@class emshield.Search
---@field ask fun(self: emshield.Search, most: integer): emshield.Array[]? coordinates of waiting points; nil at the end
---@field tell fun(self: emshield.Search, margins: emshield.Array, goals: emshield.Array?, ...: emshield.Array)
---@field best fun(self: emshield.Search, others: integer): integer[] the numbers of the best point and of other starts
---@field tried fun(self: emshield.Search): emshield.Array[], emshield.Array, emshield.Array, emshield.Array

---@alias emshield.Score { room: number, margin: number, goal: number }

---@class emshield.core
---@field search fun(plan: emshield.SearchPlan): emshield.Search
---@field is_better fun(a: emshield.Score, b: emshield.Score): boolean
---@field kept_margins fun(margins: emshield.Array, failing: number): emshield.Array
---@field sobol_indices fun(first: emshield.Array, second: emshield.Array, mixed: emshield.Array): number, number
---@field durbin_watson fun(residuals: emshield.Array): number
---@field pareto fun(margins: emshield.Array|number[], goals: emshield.Array|number[]): emshield.Array?
