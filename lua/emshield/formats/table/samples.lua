-- Long-form tables, in which a column says which sample each row belongs to.
local cells = require "emshield.formats.table.cells"
local columns = require "emshield.formats.table.columns"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local selection = require "emshield.formats.selection"
local tables = require "emshield.support.tables"
local vocabulary = require "emshield.formats.table.words"

local samples = {}

---@class emshield.SampleRows
---@field name string?
---@field rows integer[]? nil for all
---@field note string?
---@field offered string[]? the names of all, where a pattern chose it

local KEY_WORDS = { "sample", "specimen", "fabric", "cloth", "material", "name", "id" }

---@param groups emshield.SampleRows[]
---@param key emshield.FileColumn
---@return emshield.SampleRows[] groups parted further by the key, whose label may stand on a group's first row alone
local function parted(groups, key)
  local labels, finer = {}, {}
  for row, label in ipairs(columns.texts(key)) do
    labels[row] = label ~= "" and label or labels[row - 1] or ""
  end
  for _, group in ipairs(groups) do
    local by_label = {}
    for _, row in ipairs(group.rows) do
      local label = labels[row]
      if not by_label[label] then
        by_label[label] = { name = group.name and group.name .. ", " .. label or label, rows = {} }
        finer[#finer + 1] = by_label[label]
      end
      table.insert(by_label[label].rows, row)
    end
  end
  return finer
end

---How far the groups are from being one sweep each.
---@param groups emshield.SampleRows[]
---@param frequency emshield.Array
---@return integer steps that repeat a frequency, or go against the rest of their group
local function disorder(groups, frequency)
  local count = 0
  for _, group in ipairs(groups) do
    local values = core.take(frequency, group.rows)
    local trend, repeats = core.trend(values), core.trend(core.take(values, core.rising_order(values))).repeats
    count = count + repeats + math.min(trend.rises, #values - 1 - trend.rises - trend.repeats)
  end
  return count
end

---The segments of one sweep also have a column that changes with them, but they do not overlap.
---@param groups emshield.SampleRows[]
---@param frequency emshield.Array
---@return boolean
local function overlap(groups, frequency)
  local bands = tables.sorted(tables.map(groups, function(group) return core.take(frequency, group.rows) end),
    function(a, b) return a:min() < b:min() end)
  for k = 2, #bands do
    if bands[k]:min() < bands[k - 1]:max() or bands[k]:max() == bands[k - 1]:min() then return true end
  end
  return false
end

---@param key emshield.FileColumn
---@return boolean
local function is_named_as_key(key)
  return not (key.unit.name or key.to) and vocabulary.first_of(key.words, KEY_WORDS) ~= nil
end

---@param keys emshield.FileColumn[]
---@param whole emshield.SampleRows[] one group of all the rows
---@param frequency emshield.Array
---@param is_asked boolean whether any column of labels will do
---@return emshield.SampleRows[] groups
---@return emshield.FileColumn[] used
local function part_by_keys(keys, whole, frequency, is_asked)
  local groups, used, at_first = whole, {}, disorder(whole, frequency)
  local left = at_first
  for _, key in ipairs(keys) do
    local finer = parted(groups, key)
    local now = disorder(finer, frequency)
    -- A column of measured values would give every row a group of its own.
    local has_curves = #finer <= #whole[1].rows / 2
    local is_label = (is_asked or is_named_as_key(key)) and key.data.has_other_cells
    local brings_order = now < left
    local is_key = is_label and (has_curves or brings_order)
      or brings_order and (has_curves or frequency:min() == frequency:max())
    if is_key and #finer > #groups then groups, left, used[#used + 1] = finer, now, key end
  end
  if used[1] and not (is_asked or is_named_as_key(used[1])) and left > at_first / 2 then return whole, {} end
  return groups, used
end

---@param column emshield.FileColumn
---@param options table
---@return emshield.SampleRows[]? groups nil for a table of one sample
---@return emshield.FileColumn[]? keys
local function find(column, options)
  local written = cells.of(column.frequency, options)
  local frequency, trend = written.value, core.trend(written.value)
  local is_one_sweep = trend.repeats == 0 and (trend.rises == 0 or not trend.first_fall)
  local keys = columns.where(column.sheet, function(key)
    local is_measured = key.kind == "se" or key.kind == "s" or key.unit.is_db
    return key.block == column.block and key.number ~= column.number and key.data.varies and not is_measured
      and (options.sample or is_named_as_key(key) or not is_one_sweep)
  end)
  if not keys[1] then return nil end
  local filled = tables.filter(tables.spread(#frequency, #frequency), function(row) return not written.gaps[row] end)
  if not filled[1] then return nil end
  keys = tables.sorted(keys, function(a, b) return is_named_as_key(a) and not is_named_as_key(b) end)
  local groups, used = part_by_keys(keys, { { rows = filled } }, frequency, options.sample ~= nil)
  if used[1] and (options.sample or overlap(groups, frequency) or is_named_as_key(used[1])) then return groups, used end
end

---Labels before the values may be samples, though their frequencies join up as the bands of one sweep do.
---@param column emshield.FileColumn
---@return string?
local function labels_note(column)
  local count = column.block.rows
  for _, key in ipairs(columns.where(column.sheet, function(other) return other.block == column.block end)) do
    if key.number < column.number and key.kind == "aside" and key.data.varies and key.data.has_other_cells then
      local groups = parted({ { rows = tables.spread(count, count) } }, key)
      if groups[2] and #groups <= count / 2 then
        return ("its rows are taken as one curve, though column %s has several labels (%s); the option 'sample' "
          .. "chooses among them"):format(columns.listed { key }, selection.names(groups))
      end
    end
  end
end

---The samples of a column that the option `sample` asks for.
---@param column emshield.FileColumn
---@param options table
---@param role string? a reference or a noise floor may be one curve for all the samples
---@return emshield.SampleRows[]
function samples.chosen(column, options, role)
  local path, groups, keys = column.sheet.path, find(column, options)
  if not groups then
    if options.sample and not role then
      errors.fail("%s: no column tells several samples apart, so the option 'sample' has no meaning", path)
    end
    return { { note = labels_note(column) } }
  elseif not options.sample then
    errors.fail("%s: holds several samples (%s), by column %s; choose with the option 'sample'", path,
      selection.names(groups), columns.listed(keys))
  end
  return tables.flatten(tables.map(options.sample, function(wanted)
    local found, by_pattern = selection.named(groups, wanted, function(group) return group.name end)
    local offered = by_pattern and tables.map(groups, "name") or nil
    for _, group in ipairs(found) do group.offered = offered end
    if found[1] then return found end
    errors.fail("%s: has no sample %s; it has %s", path, errors.show(wanted), selection.names(groups))
  end))
end

return samples
