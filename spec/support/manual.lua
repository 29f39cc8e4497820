-- The manual's tables that come from the code, between <!-- table NAME --> and <!-- end -->. `make docs` rewrites them.
local em = require "emshield"
local help = require "spec.support.help"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local manual = {}

local function markdown(header, rows)
  local lines = tables.join({ header, tables.map(header, function() return "---" end) }, rows)
  return table.concat(tables.map(lines, function(row) return "| " .. table.concat(row, " | ") .. " |" end), "\n")
end

local function fields(list)
  return markdown({ "name", "unit", "default", "" }, tables.map(list, function(field)
    local choices = field.choices and ": `" .. table.concat(field.choices, "`, `") .. "`" or ""
    local default = schema.default_of(field) or (field.optional or field.default or field.only_with) and ""
      or "required"
    return { "`" .. field.name .. "`", field.unit or "", default, (field.help or "") .. choices }
  end))
end

local function model(descriptor)
  return ("%s.\n\n%s\n\nOutputs: %s.\n\n**Holds for:** %s. **Source:** %s."):format(descriptor.summary:gsub("^%l",
    string.upper),
    fields(descriptor.inputs), table.concat(tables.map(descriptor.outputs, function(output)
      return output.name == "se" and "`se`" or ("`%s` (%s)"):format(output.name, output.help)
    end), ", "), descriptor.validity, descriptor.source)
end

local COMPUTED = {}

function COMPUTED.errors()
  local rows = {}
  for _, yarn in ipairs { { "copper", 5.8e7 }, { "1e5 S/m", 1e5 }, { "1e4 S/m", 1e4 } } do
    for _, fill in ipairs { 0.04, 0.2, 0.34, 0.5 } do
      local cloth = em.fabric { pitch = 1e-3, thickness = fill * 1e-3,
        yarn = { diameter = fill * 1e-3, conductivity = yarn[2] } }
      local function se(name)
        return cloth:se { frequency = { 1e8, 1e9, 1e10 }, model = name, polarization = "te" }.se
      end
      local function error_of(name)
        return table.concat(tables.map((se(name) - se("grating")):totable(), function(gap)
          return gap > 100 and ">100" or math.abs(gap) < 0.05 and "0.0" or ("%+.1f"):format(gap)
        end), " / ")
      end
      rows[#rows + 1] = { yarn[1], fill, error_of("mesh"), error_of("layer") }
    end
  end
  return markdown({ "yarn", "fill", "`mesh`, `sheet`", "`layer`, `foil`" }, rows)
end

function COMPUTED.lopez()
  return markdown({ "model", "dB", "off by" },
    tables.map(em.compare(em.library.fabrics.lopez, em.library.measurements.lopez), function(row)
    return { "`" .. row.model .. "`", ("%.1f"):format(row.se[1]), ("%+.1f"):format(row.bias) }
  end))
end

local function content(kind, name)
  if kind == "computed" then return COMPUTED[name]() end
  if kind == "model" then return model(models.find(name)) end
  if kind == "class" then return fields(node.classes[name].schema.fields) end
  if kind == "section" then return fields(require("emshield.study.kinds")[name].schema.fields) end
  return fields(require("emshield." .. name).schema.fields)
end

function manual.pages()
  return tables.join({ "README.md" }, tables.map(help.tree("docs"), function(path) return path:match(".*%.md$") end))
end

function manual.updated(text)
  return (text:gsub("(<!%-%- table (%a+) ([%w_.]+) %-%->).-<!%-%- end %-%->", function(marker, kind, name)
    return ("%s\n%s\n<!-- end -->"):format(marker, content(kind, name))
  end))
end

function manual.rewrite()
  for _, path in ipairs(manual.pages()) do help.write(path, manual.updated(help.read(path))) end
  local cloth, curves = em.library.fabrics.neruda_1,
    { labels = { "woven (Neruda)", "mesh (Casey)", "layer (Lopez)", "grating (exact)" } }
  for k, name in ipairs { "woven", "mesh", "layer", "grating" } do
    curves[k] = cloth:se { frequency = em.logspace("30 MHz", "1.5 GHz", 61), model = name }
  end
  em.plot(curves, "docs/four-models.svg")
end

return manual
