-- emshield: shielding of conductive textiles, meshes, foils and laminates. This file is the whole public interface.
local core = require "emshield.core"
local require = core.entry(require) -- so that modules load in the C locale

local Cell = require "emshield.shields.cell"
local define = require "emshield.models.define"
local Enclosure = require "emshield.shields.enclosures"
local errors = require "emshield.support.errors"
local Fabric = require "emshield.shields.fabric"
local formula = require "emshield.shields.formula"
local kernels = require "emshield.models.kernels"
local Knit = require "emshield.shields.knit"
local laminates = require "emshield.shields.laminates"
local leaks = require "emshield.shields.enclosures.leaks"
local Leaky = require "emshield.shields.leaky"
local legible = require "emshield.support.legible"
local materials = require "emshield.shields.materials"
local measurement = require "emshield.measurement.measurement"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local Nonwoven = require "emshield.shields.nonwoven"
local PrintedMesh = require "emshield.shields.printed_mesh"
local schema = require "emshield.support.schema"
local Sheet = require "emshield.shields.sheet"
local units = require "emshield.support.units"
local Yarn = require "emshield.shields.yarn"

require "emshield.shields.callable"

---A number in SI, a string with its unit, or an array or list of those.
---@alias emshield.Quantity number|string|emshield.Array|(number|string)[]

local em = {
  version = require "emshield.support.version",
  models = models.functions,
  library = require "emshield.shields.library",
  constants = core.constants,
  array = core.array,
  complex = core.complex,
  bessel = core.bessel,
  threads = core.threads,
}

---A quantity as a number in SI.
---@param value emshield.Quantity
---@param unit string? the SI unit that it must convert to, such as "m"; any unless given
---@return number|emshield.Array
function em.quantity(value, unit)
  if unit ~= nil and not (type(unit) == "string" and units.is_si(unit)) then
    errors.fail('quantity: the unit must be an SI one without a prefix, such as "m"; got %s', errors.show(unit))
  end
  return schema.value({ name = "value", unit = unit or units.implied_by(value) }, value, "quantity")
end

---@param name string
---@param first any
---@param last any
---@param points any
---@return emshield.Array
local function spaced(name, first, last, points)
  local is_log = name == "logspace"
  local unit = units.implied_by(type(first) == "string" and first or last)
  local function checked(which, value)
    return schema.value({ name = which, unit = unit, scalar = true, above = is_log and 0 or nil }, value, name)
  end
  return errors.within(name, core.spaced, checked("first", first), checked("last", last), points, is_log)
end

---Evenly spaced values.
---@param first number|string
---@param last number|string
---@param points integer
---@return emshield.Array
function em.linspace(first, last, points) return spaced("linspace", first, last, points) end

---Values in equal ratios. The arguments are the end points, not their exponents.
---@param first number|string
---@param last number|string
---@param points integer
---@return emshield.Array
function em.logspace(first, last, points) return spaced("logspace", first, last, points) end

---@param name string
---@return fun(inputs: table): any
local function helper(name)
  local descriptor = kernels.by_name[name]
  local call = models.wrap(descriptor)
  return function(inputs) return call(inputs)[descriptor.outputs[1].name] end
end

---The skin depth of a conductor, in metres.
---@type fun(inputs: { frequency: any, conductivity: any, mu_r: any }): number|emshield.Array
em.skin_depth = helper("skin_depth")

---The intrinsic impedance of a medium, in ohms.
---@type fun(inputs: { frequency: any, conductivity: any, mu_r: any, eps_r: any }): emshield.Complex|emshield.Array
em.intrinsic_impedance = helper("intrinsic_impedance")

---The impedance of a plane wave, or of the field near a dipole, in ohms.
---@type fun(inputs: { frequency: any, source: string?, distance: any }): emshield.Complex|emshield.Array
em.wave_impedance = helper("wave_impedance")

---A round wire's internal impedance, in ohms per metre.
---@type fun(inputs: { frequency: any, radius: any, conductivity: any, mu_r: any, coating: any }): any
em.wire_impedance = helper("wire_impedance")

---A conductive yarn or wire, for a fabric or a knit.
---@param fields table
---@return emshield.Node
function em.yarn(fields) return node.new(Yarn, fields) end

---A woven cloth, described by its data sheet or by its yarns.
---@param fields table
---@return emshield.Shield
function em.fabric(fields) return node.new(Fabric, fields) end

---A plain jersey, described by its yarn and its loops.
---@param fields table
---@return emshield.Shield
function em.knit(fields) return node.new(Knit, fields) end

---One repeat of yarns along any periodic paths.
---@param fields table
---@return emshield.Shield
function em.cell(fields) return node.new(Cell, fields) end

---A veil or a felt.
---@param fields table
---@return emshield.Shield
function em.nonwoven(fields) return node.new(Nonwoven, fields) end

---A square grid of flat lines.
---@param fields table
---@return emshield.Shield
function em.printed_mesh(fields) return node.new(PrintedMesh, fields) end

---A uniform slab, such as a foil, a film, a foam or a gap.
---@param fields table
---@return emshield.Shield
function em.layer(fields) return node.new(laminates.Layer, fields) end

---A sheet without thickness, described by its impedance.
---@param fields table
---@return emshield.Shield
function em.sheet(fields) return node.new(Sheet, fields) end

---Flat shields that lie one behind another.
---@param parts table layers, sheets, fabrics and stacks from the lit side, and perhaps `name` and `times`
---@return emshield.Shield
function em.stack(parts) return node.new(laminates.Stack, parts) end

---One model with some of its inputs, as a shield.
---@param fields table
---@return emshield.Shield
function em.shield(fields) return formula.new(fields) end

---A flat wall with other ways through it, side by side.
---@param parts table a wall and its leaks, and perhaps `name` and `combine`
---@return emshield.Shield
function em.leaky(parts) return node.new(Leaky, parts) end

---A tent, a pouch or a box: a wall, its leaks and its contents.
---@param fields table
---@return emshield.Shield
function em.enclosure(fields) return node.new(Enclosure, fields) end

---A seam, a zip or a hook-and-loop closure in an enclosure.
---@param fields table
---@return emshield.Node
function em.seam(fields) return node.new(leaks.Seam, fields) end

---Holes or slots in an enclosure.
---@param fields table
---@return emshield.Node
function em.opening(fields) return node.new(leaks.Opening, fields) end

---A window or a vent of another shield in an enclosure.
---@param fields table
---@return emshield.Node
function em.panel(fields) return node.new(leaks.Panel, fields) end

---A permittivity or a permeability with one relaxation.
---@param fields { static: number, infinite: number, relaxation_time: number|string }
---@return emshield.Node
function em.debye(fields) return node.new(materials.Debye, fields) end

---A material's property, from a table over frequency.
---@param fields { frequency: emshield.Quantity, value: any }
---@return emshield.Node
function em.tabulated(fields) return node.new(materials.Tabulated, fields) end

---Adds a formula of your own to the models.
---@param definition { name: string, inputs: table, formula: function, outputs: table?, source: string? }
---@return fun(inputs: table): emshield.Result
function em.define_model(definition) return define.model(definition) end

---A measurement from numbers.
---@param fields { frequency: emshield.Quantity, se: emshield.Quantity?, s21: emshield.Array?, name: string? }
---@return emshield.Measurement
function em.measurement(fields) return measurement.new(fields) end

-- What follows is loaded on first use.

---A filler in a host, as a permittivity or a permeability.
---@param fields table
---@return emshield.Node
function em.mixture(fields) return node.new(require "emshield.shields.mixture", fields) end

---Reads a measurement from a Touchstone file, a table or a workbook.
---@param path string|string[] a file, a pattern with * or ?, or a list: several are repeated specimens
---@param options table?
---@return emshield.Measurement
function em.read(path, options) return require("emshield.measurement.read").read(path, options) end

---Writes a result, a measurement or a sweep as .csv or .tex, or S-parameters as .s2p.
---@param data emshield.Result|emshield.Measurement|emshield.Sweep
---@param path string
---@param options { table: string? }? the name of one of the tables that a study shows
function em.write(data, path, options) require("emshield.export.write").write(data, path, options) end

---Ranks a shield's models by how well they agree with a measurement.
---@param shield emshield.Shield|function
---@param measured emshield.Measurement
---@param options table?
---@return emshield.Comparison
function em.compare(shield, measured, options)
  return require("emshield.analysis.compare").prepare(shield, measured, options)()
end

---Finds the inputs with which a shield best reproduces measurements.
---@param shield emshield.Shield|function
---@param measured emshield.Measurement|table[]
---@param options table
---@return emshield.Fit
function em.fit(shield, measured, options)
  return require("emshield.analysis.fit").prepare(shield, measured, options)()
end

---Computes a shield over a grid of its inputs.
---@param shield emshield.Shield|function
---@param options table
---@return emshield.Sweep
function em.sweep(shield, options) return require("emshield.analysis.sweep").prepare(shield, options)() end

---Finds the best shield that meets a target.
---@param shield emshield.Shield|function
---@param options table
---@return emshield.Design
function em.design(shield, options) return require("emshield.analysis.design").prepare(shield, options)() end

---Finds how the tolerances of a shield's inputs spread its shielding.
---@param shield emshield.Shield|function
---@param options table
---@return emshield.Uncertainty
function em.uncertainty(shield, options) return require("emshield.analysis.uncertainty").prepare(shield, options)() end

---The permittivity and permeability of a specimen, from its S-parameters.
---@param measured emshield.Measurement
---@param options table
---@return emshield.Retrieval
function em.retrieve(measured, options) return require("emshield.analysis.retrieve").prepare(measured, options)() end

---A material from a table of its ε and μ over frequency.
---@param path string
---@param options table
---@return emshield.Retrieval
function em.read_material(path, options) return require("emshield.analysis.read_material").read(path, options) end

---Samples that differ in one thing, each reduced over a band.
---@param options table
---@return emshield.SampleSeries
function em.series(options) return require("emshield.analysis.series").prepare(options)() end

---The percolation law, as a conductivity.
---@param fields table
---@return emshield.Node
function em.percolation(fields) return node.new(materials.Percolation, fields) end

---Fits the percolation law to conductivities at several loadings.
---@param options table
---@return table
function em.fit_percolation(options) return require("emshield.analysis.percolation").prepare(options)() end

---A shield on metal: its reflection loss, and where that is deep.
---@param shield emshield.Shield
---@param options table
---@return table
function em.absorber(shield, options) return require("emshield.analysis.absorber").prepare(shield, options)() end

---A tolerance with a normal distribution.
---@param mean number|string|nil nil stands for the shield's own value
---@param std number|string a quantity, or a share of the mean such as "5 %"
---@return emshield.Tolerance
function em.normal(mean, std) return { type = "normal", mean = mean, std = std } end

---A tolerance whose logarithm has a normal distribution.
---@param median number|string|nil nil stands for the shield's own value
---@param spread number|string the standard deviation of the natural logarithm, such as 0.1 or "10 %"
---@return emshield.Tolerance
function em.lognormal(median, spread) return { type = "lognormal", median = median, spread = spread } end

---A tolerance that is even between two bounds.
---@param min number|string
---@param max number|string
---@return emshield.Tolerance
function em.uniform(min, max) return { type = "uniform", min = min, max = max } end

---Draws results and measurements over frequency, into an .svg, .pdf or .png file.
---@param curves table a list of them, and perhaps `title` and `labels`
---@param path string
function em.plot(curves, path) require("emshield.export.plot").plot(curves, path) end

---Runs a study, and writes its report into a folder.
---@param study table|string the study, or the path of its file
---@param folder string
---@return emshield.Results
function em.report(study, folder) return require("emshield.study.run").run(study, folder, em) end

---Prints what a name takes, as in em.help("fabric"). Without a name, it lists the names.
---@param name string|emshield.Node|nil
function em.help(name) io.write(require("emshield.help").text(name), "\n") end

for name, value in pairs(em) do
  if type(value) == "function" and not core[name] then
    em[name] = core.entry(function(...) return legible.results(value(...)) end)
  end
end

return em
