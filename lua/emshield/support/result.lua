-- The one type of result. Its numbers are plain fields, and its metatable says what they are.
local core = require "emshield.core"
local legible = require "emshield.support.legible"
local tables = require "emshield.support.tables"

local Result = {}

---@class emshield.Column
---@field name string the field that holds it, and its head in a table
---@field unit string? SI or dB; "" for a pure number, and nil for text
---@field label string? as a paper prints it, with a subscript as in "SE_{R}"; the name in words unless given
---@field complex boolean?
---@field per_part boolean? the field is a list, with an entry for each part
---@field size number? in SI, of the unit that a series' variable is shown in
---@field percent number? of a spread's percentile
---@field deviation string? the column that holds its standard deviation
---@field lower_bound string? the column that flags where it is only a lower bound
---@field low string? the column that holds the low end of the range that it can be trusted to
---@field high string? the column that holds the high end of that range
---@field values any where no field of that name holds them

---@class emshield.Source
---@field name string the model's
---@field source string where it comes from, in words
---@field validity string
---@field paper string? a key of the papers

---@class emshield.About
---@field kind string? names its file in views/; "prediction" unless given
---@field columns emshield.Column[] all that it may hold
---@field axes emshield.Column[]? of a grid whose last runs fastest; the field `frequency` unless given
---@field sources emshield.Source[]?
---@field picture (fun(): emshield.Figure)? draws the currents in a cloth's repeat
---@field target emshield.Target? that a design was to meet
---@field measurements emshield.Measurement[]? that a fit or a comparison was held against

---@class emshield.Result
---@field name string? of the shield or the measurement
---@field model string?
---@field frequency number|emshield.Array|nil
---@field se number|emshield.Array|nil in dB
---@field warnings string[]

Result.FREQUENCY = { name = "frequency", unit = "Hz" }
Result.SE = { name = "se", unit = "dB", label = "SE" }

---What `print` shows: the fields to look in, and the warnings, so that they are not missed.
---@param self emshield.Result
---@return string
local function describe(self)
  local names = table.concat(tables.map(Result.columns(self), "name"), ", ")
  local model = rawget(self, "model")
  local head = ("a result%s with %s"):format(model and (" of model '%s'"):format(model) or "", names)
  return table.concat(tables.join({ head }, rawget(self, "warnings") or {}), "\nwarning: ")
end

---@param fields table
---@param about emshield.About becomes the metatable, so it may also hold `__index` and `__tostring`
---@return emshield.Result
function Result.new(fields, about)
  about.kind = about.kind or "prediction"
  about.__tostring = about.__tostring or describe
  return setmetatable(fields, about)
end

---@param value any
---@return emshield.About? about nil if the value is no result
function Result.about(value)
  local about = getmetatable(value)
  return type(about) == "table" and about.columns and about or nil
end

---Takes the warnings and the sources from a log.
---@generic T
---@param self T
---@param log emshield.Log
---@return T
function Result.close(self, log)
  self.warnings, getmetatable(self).sources = legible.warnings(log:lines()), log.sources
  return self
end

---@param self emshield.Result
---@param columns emshield.Column[]
---@return emshield.Column[]
local function filled(self, columns)
  return tables.map(columns, function(column)
    local values = column.values or rawget(self, column.name)
    if not values then return values end
    local is_complex = (core.kind(values) or ""):find("complex") and true -- a user's model does not declare it
    return tables.merge({ label = (column.name:gsub("[._]", " ")), complex = is_complex }, column, { values = values })
  end)
end

---The columns that it holds, each with its label and values.
---@param self emshield.Result
---@return emshield.Column[]
function Result.columns(self)
  return filled(self, getmetatable(self).columns)
end

---@param self emshield.Result
---@param name string
---@return emshield.Column?
function Result.column(self, name)
  return tables.filter(Result.columns(self), function(column) return column.name == name end)[1]
end

---What its columns run over, each with its label and values.
---@param self emshield.Result
---@return emshield.Column[]
function Result.axes(self)
  return filled(self, getmetatable(self).axes or { Result.FREQUENCY })
end

---@param self emshield.Result
---@return emshield.Source[]
function Result.sources(self)
  return getmetatable(self).sources or {}
end

return Result
