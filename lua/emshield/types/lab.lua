---@meta
-- Editor annotations for the C module's retrieval, absorbers and statistics of agreement. Nothing loads this file.

---@alias emshield.Arrays table<string, emshield.Array>

---@class emshield.PowerLawFit
---@field values { threshold: number, exponent: number, scale: number }
---@field errors { threshold: number, exponent: number, scale: number }
---@field rms number of log10 σ
---@field first integer the first sample above the threshold
---@field threshold_is_cut boolean whether it ends at the loading of a sample, or at 0

---Each array flags the points that have that doubt.
---@class emshield.RetrievalDoubts
---@field [string] emshield.Array `lost`, `ambiguous`, `gain`, `mu_under_one`, `hidden_eps` and `hidden_loss`
---@field implausibility number how unlike any material the points are, weighed as radians

---@class emshield.core
---@field draw_correlated fun(centre: emshield.Array, axes: emshield.Array, count: integer, seed: integer): any[]
---@field fit_percolation fun(loading: any, conductivity: any, first: integer?): emshield.PowerLawFit?, integer
---@field fit_line fun(frequency: emshield.Array, width: number, phases: emshield.Array): number, number
---@field retrieve fun(frequency: emshield.Array, ...: any): table, emshield.Arrays, emshield.RetrievalDoubts
---@field finite_mean fun(values: emshield.Array): number
---@field rms fun(values: emshield.Array|number[]): number
---@field point_weights fun(deviations: emshield.Array, specimens: integer): emshield.Array
---@field dips fun(frequency: emshield.Array, curves: emshield.Array, level: number): emshield.Arrays
