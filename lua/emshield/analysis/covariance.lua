-- The normal distribution of a fit's values, with their correlations, cut off at their bounds.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local kernels = require "emshield.models.kernels"
local space = require "emshield.analysis.space"
local squares = require "emshield.analysis.squares"
local tables = require "emshield.support.tables"

local covariance = {}

---@class emshield.Covariance
---@field ranges emshield.Bounded[] whose scales are those in which it is normal
---@field centre number[] in their unit cube
---@field axes number[] row by row, each one standard deviation long
---@field strain number how many times too wide it is at its worst; 1 for a linear model

local REACH = 2 -- standard deviations, at which it is held against the sum of squares

---The same ellipsoid, drawn in the values themselves where the cube has their logarithms.
---@param self emshield.Covariance
---@return emshield.Covariance
local function straightened(self)
  local straight = { ranges = {}, centre = {}, axes = {} }
  for k, range in ipairs(self.ranges) do
    local width = range.high - range.low
    straight.ranges[k] = tables.merge(range, { scale = "linear" })
    straight.centre[k] = (space.value(range, self.centre[k]) - range.low) / width
    for at = k, #self.axes, #self.ranges do
      straight.axes[at] = self.axes[at] * space.slope(range, self.centre[k]) / width
    end
  end
  return straight
end

---The worst strain, at both ends of each axis.
---@param self emshield.Covariance
---@param problem emshield.FitProblem
---@param least number the sum of squares at the centre
---@param scatter number
---@return number
local function strain_of(self, problem, least, scatter)
  local count, worst = #self.ranges, 1
  for row = 0, #self.axes - 1, count do
    for _, steps in ipairs { REACH, -REACH } do
      for k, centre in ipairs(self.centre) do -- stop at the first bound
        local move = steps * self.axes[row + k]
        local room = move > 0 and 1 - centre or centre
        if math.abs(move) > room then steps = steps * room / math.abs(move) end
      end
      local point = tables.map(self.centre, function(centre, k) return centre + steps * self.axes[row + k] end)
      local sum = (squares.all_residuals(problem, space.values(self.ranges, point), true) ^ 2):sum()
      worst = math.max(worst, kernels.compute("fit_strain", { squares = sum, least = least, steps = steps,
        scatter = math.max(scatter, squares.resolution(problem), 1e-30) }).strain)
    end
  end
  return worst
end

---A product of two inputs is linear in their logarithms, and a sum in their values, so both are tried.
---@param problem emshield.FitProblem
---@param best emshield.Minimum
---@param scatter number
---@return emshield.Covariance
function covariance.of(problem, best, scatter)
  local in_cube = { ranges = problem.ranges, centre = best.point,
                    axes = tables.map(best.axes, function(component) return component * scatter end) }
  local in_values = straightened(in_cube)
  for _, one in ipairs { in_cube, in_values } do one.strain = strain_of(one, problem, best.squares, scatter) end
  return in_cube.strain < in_values.strain and in_cube or in_values
end

---@param self emshield.Covariance
---@param samples integer
---@param seed integer
---@return table<string, emshield.Array> values by path
function covariance.draw(self, samples, seed)
  local values = {}
  for k, places in ipairs(core.draw_correlated(core.array(self.centre), core.array(self.axes), samples, seed)) do
    values[self.ranges[k].path] = space.value(self.ranges[k], places)
  end
  return values
end

---In place of draws, two points on each axis, so far out that a linear model has the same sample deviation over them.
---@param self emshield.Covariance
---@return table<string, emshield.Array> values by path
function covariance.axis_ends(self)
  local count, values = #self.ranges, {}
  local reach = kernels.compute("axis_reach", { axes = count }).reach
  for k, range in ipairs(self.ranges) do
    local components = tables.map(self.ranges, function(_, row) return self.axes[(row - 1) * count + k] end)
    local moves = reach * core.array(components)
    values[range.path] = space.value(range, (self.centre[k] + arrays.concat { moves, -moves }):maximum(0):minimum(1))
  end
  return values
end

return covariance
