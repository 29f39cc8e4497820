-- A weave, by its name or its draft, and the crimp that it gives.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local tables = require "emshield.support.tables"

local weave = {}

local MAX_THREADS = 256
local EXAMPLES = 'such as "plain", "twill 2/1", "basket 2/2", "satin 5" or a draft like { "110", "101", "011" }'
local MARKS = { ["1"] = "1", x = "1", ["#"] = "1", ["0"] = "0", ["."] = "0", ["-"] = "0" }

---A row for each weft thread, with "1" where the warp lies on the lit side.
---@alias emshield.Draft string[]

---@param size integer
---@param is_up fun(pick: integer, warp_end: integer): boolean both count from 0
---@return emshield.Draft
local function drafted(size, is_up)
  if size > MAX_THREADS then errors.fail("repeats after %d threads, and the most is %d", size, MAX_THREADS) end
  local rows = {}
  for pick = 0, size - 1 do
    local marks = {}
    for warp_end = 0, size - 1 do marks[warp_end + 1] = is_up(pick, warp_end) and "1" or "0" end
    rows[pick + 1] = table.concat(marks)
  end
  return rows
end

---Whether the warp is up at each crossing, from "2/1" or "3/1/1/3".
---@param floats string
---@return boolean[]? ups nil unless they come in pairs
local function ups_of(floats)
  if (floats .. "/"):gsub("[1-9]%d?/[1-9]%d?/", "") ~= "" then return nil end
  local ups, is_up = {}, true
  for length in floats:gmatch("%d+") do
    for _ = 1, tonumber(length) do ups[#ups + 1] = is_up end
    is_up = not is_up
  end
  return ups
end

---@param size integer
---@param step integer
---@return boolean whether every thread is bound once, and none beside its neighbour
local function is_satin_step(size, step)
  for factor = 2, step do
    if size % factor == 0 and step % factor == 0 then return false end
  end
  return step > 1 and step < size - 1
end

---@param details string such as "5" or "8 step 5"
---@param warp_faced boolean
---@return emshield.Draft?
local function satin(details, warp_faced)
  local size, step = tonumber(details:match("^%d%d?%d?%f[%D]")), tonumber(details:match("^%d+ step (%d%d?%d?)$"))
  if not (size and (step or details:find("^%d+$"))) then return nil end
  for candidate = step or 2, step or size do
    if is_satin_step(size, candidate) then
      return drafted(size, function(pick, warp_end) return (warp_end == pick * candidate % size) ~= warp_faced end)
    end
  end
  errors.fail("is no regular satin: the step must share no factor with the number of ends, and be neither 1 nor one "
    .. "less than that; give a draft")
end

---@type table<string, fun(details: string): emshield.Draft?>
local FAMILIES = {
  plain = function(details) return details == "" and { "10", "01" } or nil end,
  twill = function(details)
    local ups, turn = ups_of((details:gsub(" [sz]$", ""))), details:find(" s$") and -1 or 1
    return ups and drafted(#ups, function(pick, warp_end) return ups[(pick + turn * warp_end) % #ups + 1] end)
  end,
  basket = function(details)
    local ups = ups_of(details)
    return ups and drafted(#ups, function(pick, warp_end) return ups[pick + 1] == ups[warp_end + 1] end)
  end,
  satin = function(details) return satin(details, true) end,
  sateen = function(details) return satin(details, false) end,
}

---@param text string a name, or a draft's rows with "/" between them
---@return emshield.Draft
function weave.draft(text)
  local family, details = text:match("^(%a+) ?(.*)$")
  if FAMILIES[family] then return FAMILIES[family](details) or errors.fail("expected a weave %s", EXAMPLES) end
  if text:find("rip[ -]?stop") then errors.fail('give a ripstop\'s ground weave, which is usually "plain"') end
  if text:find("knit") or text:find("jersey") then
    errors.fail("a knit has no weave; leave that out, or describe its loops with em.knit")
  end
  if text:find("[^01x#./ -]") or text == "" then errors.fail("expected a weave %s", EXAMPLES) end
  local rows = {}
  for row in (text:gsub(" ", "") .. "/"):gmatch("(.-)/") do
    rows[#rows + 1] = row:gsub(".", MARKS)
    if #row ~= #rows[1] or row == "" then errors.fail("the draft's rows must be equally long; row %d is not", #rows) end
  end
  if #rows > MAX_THREADS or #rows[1] > MAX_THREADS then
    errors.fail("a draft has at most %d threads a side", MAX_THREADS)
  end
  return rows
end

---@param row any a string, or a list of 1 and 0
---@return string
local function row_text(row)
  if not tables.is_list(row) then return type(row) == "string" and row or "?" end
  return table.concat(tables.map(row, function(mark) return mark == 1 and "1" or mark == 0 and "0" or "?" end))
end

weave.FIELD = { name = "weave", optional = true, help = "the weave's name, " .. EXAMPLES,
  convert = function(given, owner)
    local text = tables.is_list(given) and table.concat(tables.map(given, row_text), "/") or row_text(given)
    text = text:lower():gsub("%s+", " "):gsub(" ?/ ?", "/"):match("^ ?(.-) ?$")
    -- The trade also says "2/1 twill", "5-end satin" and "plain weave".
    text = text:gsub(" weave$", ""):gsub("^(%d+)[ -]end ", "%1 "):gsub("^([%d/]+ ?[sz]?) (%a%a+)$", "%2 %1")
    errors.within(type(given) == "string" and owner .. " " .. errors.show(given) or owner, weave.draft, text)
    return text
  end }

weave.WARP_CRIMP_SHARE = { name = "warp_crimp_share", unit = "", min = 0, max = 1, optional = true,
  help = "the warp's share of the crimp's height: 0 leaves the warp straight, and 1 the weft; half unless given" }

---Whether its symmetry makes it act alike in every direction, and from both sides.
---@param text string
---@return boolean
function weave.is_square(text)
  return text == "plain" or text:find("^basket (%d+)/%1$") ~= nil
end

---Whether warp and weft are sure to have the same crimp, as in every weave that has a name.
---@param text string
---@return boolean
function weave.is_balanced(text)
  return FAMILIES[text:match("^%a*")] ~= nil
end

---The share of their crossings after which the conductive threads of a direction change sides.
---@param direction emshield.Direction
---@return number
function weave.changes(direction)
  local draft, threads, is_warp = direction.draft, direction.threads, direction.side == "warp"
  local count, crossings = #draft, #draft[1]
  if is_warp then count, crossings = crossings, count end
  local function mark(thread, crossing)
    if is_warp then return draft[crossing % crossings + 1]:byte(thread + 1) end
    return draft[thread + 1]:byte(crossing % crossings + 1)
  end
  local changes, total, pattern = 0, 0, threads.conductive + threads.plain
  for thread = 0, count - 1 do
    local uses = 0
    for copy = 0, pattern - 1 do
      if not direction.conducts or (thread + copy * count) % pattern < threads.conductive then uses = uses + 1 end
    end
    total = total + uses * crossings
    for crossing = 0, crossings - 1 do
      if mark(thread, crossing) ~= mark(thread, crossing + 1) then changes = changes + uses end
    end
  end
  return changes / total
end

---By Peirce's geometry for round yarns, as the model `cell` lays the threads.
---@param direction emshield.Direction
---@return { crimp: any, jammed: any }
function weave.round_crossover(direction)
  local changes, other = direction.changes, direction.other
  local stretch, jammed = core.cell_crossovers { other.thread_pitch, direction.radius + other.radius,
    direction.crimp_share }
  return { crimp = kernels.compute("woven_crimp", { changes = changes, stretch = stretch }).crimp,
           jammed = changes > 0 and jammed or 0 }
end

---Flat yarns bend over their heights alone, and give way where round ones would jam.
---@param direction emshield.Direction
---@return { crimp: any, jammed: any }
function weave.crossover(direction)
  local changes, other = direction.changes, direction.other
  if not (direction.is_flat or other.is_flat) then return direction.round_crossover end
  local rise = kernels.compute("thread_rise", { pitch = direction.thread_pitch, width = direction.width,
    height = direction.height, cross_pitch = other.thread_pitch, cross_width = other.width,
    cross_height = other.height, share = direction.crimp_share })
  return { crimp = kernels.compute("woven_crimp", { changes = changes, stretch = rise.stretch }).crimp, jammed = 0 }
end

return weave
