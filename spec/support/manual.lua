-- What `make docs` rewrites: the manual's tables between <!-- table NAME --> and <!-- end -->, and its figures.
-- A table such as <!-- table class knit like class fabric --> only names the fields that it shares with the other.
local blocks = require "spec.support.blocks"
local em = require "emshield"
local help = require "spec.support.help"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local manual = {}

local function markdown(header, rows)
  local lines = tables.join({ header, tables.map(header, function() return "---" end) }, rows)
  return table.concat(tables.map(lines, function(row) return "| " .. table.concat(row, " | ") .. " |" end), "\n")
end

local function field_row(field)
  local choices = field.choices and ": `" .. table.concat(field.choices, "`, `") .. "`" or ""
  local default = schema.default_of(field) or (field.optional or field.default or field.only_with) and "" or "required"
  return { "`" .. field.name .. "`", field.unit or "", default, (field.help or "") .. choices }
end

---Whether the pages explain the field in words, once for all their tables.
local function is_explained(kind, described, field)
  if kind == "model" then
    return field.name == "frequency" or described.by_name.waveguide and illumination.schema.by_name[field.name]
  end
  local undirected = field.name:match("^warp_(.*)") or field.name:match("^weft_(.*)")
  return kind == "class" and (field.name == "name" or described.by_name[undirected])
end

local function field_rows(kind, name)
  local described
  if kind == "model" then
    described = models.find(name).schema
  elseif kind == "class" then
    described = node.classes[name].schema
  elseif kind == "section" then
    described = require("emshield.study.kinds")[name].schema
  else
    described = require("emshield." .. name).schema
  end
  local listed = tables.filter(described.fields, function(field) return not is_explained(kind, described, field) end)
  return tables.map(listed, field_row)
end

local function fields(kind, name, other_kind, other_name)
  local in_other, own, shared = {}, {}, {}
  if other_kind then
    for _, row in ipairs(field_rows(other_kind, other_name)) do in_other[table.concat(row, "|")] = true end
  end
  for _, row in ipairs(field_rows(kind, name)) do
    if in_other[table.concat(row, "|")] then table.insert(shared, row[1]) else table.insert(own, row) end
  end
  local paragraphs = {}
  if #own > 0 then table.insert(paragraphs, markdown({ "name", "unit", "default", "" }, own)) end
  if #shared > 0 then
    local link = other_kind == "class" and "[`em.%s`](shields.md#em%s)" or "[`%s`](#%s)"
    local names = table.concat(shared, ", "):gsub(", ([^,]*)$", " and %1")
    table.insert(paragraphs, ("It takes %s, as %s does."):format(names, link:format(other_name, other_name)))
  end
  return table.concat(paragraphs, "\n\n")
end

local SHIELDING = { se = true, se_low = true, se_high = true } -- the glossary explains these

---A model that takes any wave has the stack solver's options and outputs, which the manual lists once.
local function model(descriptor, inputs)
  local outputs, shared = descriptor.outputs, {}
  if descriptor.schema.by_name.waveguide then
    outputs = { table.unpack(outputs, #kernels.by_name.stack.outputs + 1) }
    shared = { "those of [any wave](shields.md#options-of-se), whose options it takes" }
  end
  outputs = tables.map(outputs, function(output)
    return (SHIELDING[output.name] and "`%s`" or "`%s` (%s)"):format(output.name, output.help)
  end)
  return ("%s.\n\n%s\n\nOutputs: %s.\n\n**Holds for:** %s. **Source:** %s."):format(
    descriptor.summary:gsub("^%l", string.upper), inputs, table.concat(tables.join(outputs, shared), ", "),
    descriptor.validity, descriptor.source)
end

local function signed(decibels) return math.abs(decibels) < 0.05 and "0.0" or ("%+.1f"):format(decibels) end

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
          return gap > 100 and ">100" or signed(gap)
        end), " / ")
      end
      rows[#rows + 1] = { yarn[1], fill, error_of("cloth"), error_of("mesh"), error_of("layer") }
    end
  end
  return markdown({ "yarn", "fill", "`cloth`", "`mesh`, `sheet`", "`layer`, `foil`" }, rows)
end

function COMPUTED.lopez()
  return markdown({ "model", "dB", "off by" },
    tables.map(em.compare(em.library.fabrics.lopez, em.library.measurements.lopez), function(row)
    return { "`" .. row.model .. "`", ("%.1f"):format(row.se[1]), ("%+.1f"):format(row.bias) }
  end))
end

function COMPUTED.neruda()
  local rows = { { "S/m" }, { "`woven`" }, { "`cloth`" } }
  for index = 1, 7 do
    local fabric = em.library.fabrics["neruda_" .. index]
    table.insert(rows[1], ("%d"):format(fabric.conductivity))
    table.insert(rows[2], ("%.1f"):format(fabric:se { frequency = 1e9, model = "woven" }.se))
    table.insert(rows[3], ("%.1f"):format(fabric:se { frequency = 1e9, model = "cloth" }.se))
  end
  return markdown({ "fabric", 1, 2, 3, 4, 5, 6, 7 }, rows)
end

-- { specimen, Ω/sq or fields, the least and the most dB, the band in GHz if it is given, source }
local ABSTRACTS = {
  { "Ni-P on polyester cloth", 0.63, { 45, 50 }, nil, "Surface Review and Letters 2008, 587–593" },
  { "Ni and graphene oxide on glass cloth", 0.231, { 62, 88 }, { 2, 18 },
    "research.polyu.edu.hk, “Facile synthesis of nickel/reduced graphene oxide-coated glass fabric…”" },
  { "PEDOT:PSS on cloth", { conductivity = 5100, thickness = 0.38e-3 }, { 46.8 }, { 8.2, 12.4 },
    "doi 10.1016/j.compscitech.2019.107682" },
  { "silver mesh on polyethylene", 7.12, { 28.8 }, { 8.2, 12.4 }, "“Broadband transparent and flexible silver mesh…”" },
  { "cracked-template copper mesh", 0.83, { 41 }, { 12, 18 }, "ias.ac.in/listing/bibliography/boms/VEENA_S_G_RAO" },
  { "cracked-template copper mesh", 0.18, { 40.4 }, nil, "doi 10.1007/s40820-023-01295-z" },
  { "silver mesh", 0.54, { 42 }, { 8, 18 }, "doi 10.1021/acsami.3c16405" },
  { "silver mesh", 1.4, { 37.4 }, { 8, 18 }, "the same" },
  { "ultrathin silver between oxides", 5.75, { 30 }, { 18 }, "PMC5187436" },
}

function COMPUTED.abstracts()
  local rows, sizes = {}, {}
  for k, case in ipairs(ABSTRACTS) do
    local name, described, measured, band, source = table.unpack(case, 1, 5)
    local is_sheet = type(described) == "number"
    local result = em.fabric(is_sheet and { sheet_resistance = described } or described)
      :se { frequency = 1e9 * em.array(band or { 10 }):mean() }
    local excess = result.se - em.array(measured):mean()
    sizes[k] = math.abs(excess)
    rows[k] = { name, is_sheet and described .. " Ω/sq" or "5100 S/m, 0.38 mm",
      band and table.concat(band, " to ") or "not given", table.concat(measured, " to "), ("%.1f"):format(result.se),
      signed(excess), ("%.1f to %.1f"):format(result.se_low, result.se_high), source }
  end
  table.sort(sizes)
  return markdown({ "specimen", "described as", "GHz", "measured dB", "default", "off by", "range", "source" }, rows)
    .. ("\n\nThe median size of the error is %.1f dB."):format(sizes[(#sizes + 1) // 2])
end

local function content(kind, name, ...)
  if kind == "computed" then return COMPUTED[name]() end
  local inputs = fields(kind, name, ...)
  return kind == "model" and model(models.find(name), inputs) or inputs
end

function manual.pages()
  return tables.join({ "README.md" }, tables.map(help.tree("docs"), function(path) return path:match(".*%.md$") end))
end

function manual.updated(text)
  return (text:gsub("(<!%-%- table (%a+) ([%w_.]+) (.-)%-%->).-<!%-%- end %-%->", function(marker, kind, name, like)
    return ("%s\n%s\n<!-- end -->"):format(marker, content(kind, name, like:match("like (%a+) (%S+)")))
  end))
end

---Gnuplot's SVG, without the indents and the empty groups that make up much of it.
local function compact(svg)
  return (svg:gsub("\n%s+", "\n"):gsub("\t+", " "):gsub("<g [^>]*>\n</g>\n", ""))
end

function manual.rewrite()
  for _, path in ipairs(manual.pages()) do
    local text = manual.updated(help.read(path))
    help.write(path, text)
    local figures = blocks.figures(path, text)
    local folder = next(figures) and blocks.run(text)
    for kept, drawn in pairs(figures) do help.write(kept, compact(help.read(folder .. "/" .. drawn))) end
  end
end

return manual
