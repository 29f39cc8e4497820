local books = require "spec.support.books"
local em = require "emshield"
local help = require "spec.support.help"
local slabs = require "spec.support.slabs"

local F = { 1e9, 2e9, 3e9, 4e9 }

local function typed(se, fields) return em.measurement(help.merge({ frequency = F, se = se }, fields or {})) end

local function csv(header, ...)
  local lines = { "Frequency (GHz)," .. header }
  for row = 1, 4 do
    local cells = { row }
    for _, column in ipairs { ... } do cells[#cells + 1] = column[row] end
    lines[row + 1] = table.concat(cells, ",")
  end
  return table.concat(lines, "\n")
end

local function sheet_se(resistance) return 20 * math.log(1 + em.constants.z0 / 2 / resistance, 10) end

describe("em.series", function()
  local folder = help.folder()
  for name, se in pairs { w_0_a = { 50, 40, 42, 9 }, w_0_b = { 50, 44, 46, 9 }, w_10_a = { 9, 20, 22, 9 },
                          w_10_b = { 9, 21, 23, 9 }, w_10_c = { 9, 22, 24, 9 }, w_5_a = { 9, 30, 34, 9 } } do
    help.write(("%s/%s.csv"):format(folder, name), csv("SE (dB)", se))
  end

  it("groups files by the number in their names, and takes means over the band", function()
    local trial = em.series { by = "washes", file = folder .. "/w_{}_*.csv", band = { "2 GHz", "3 GHz" } }
    help.near({ 0, 5, 10 }, trial.at, 0)
    help.near({ 43, 32, 22 }, trial.se, 1e-12)
    help.near({ math.sqrt(8), 0, 1 }, trial.se_std, 1e-12)
    help.near({ 42, 30, 21 }, trial.se_worst, 1e-12)
    help.near({ 1, 32 / 43, 22 / 43 }, trial.retention, 1e-12)
    help.near({ 2, 1, 3 }, trial.specimens, 0)
    help.warns(trial, "washes = 5: it has one specimen")
    assert.is_nil(trial.se_reflection)
  end)

  it("takes samples from a table's columns, with their unit", function()
    local path = help.file("filler.csv", csv("SE 2 wt% (dB),SE 0.5 wt% (dB)", { 30, 30, 32, 32 }, { 4, 5, 6, 7 }))
    local trial = em.series { by = "loading", file = path, column = "SE {} (dB)" }
    help.near({ 0.005, 0.02 }, trial.at, 1e-15)
    help.near({ 5.5, 31 }, trial.se, 1e-12)
    assert.equal("0.5 wt%", trial.samples[1].label)
    assert.equal(2, #em.series { file = path, column = "SE*" }.se)
  end)

  it("names what its pattern leaves out", function()
    local head = { "f (GHz)", "SE (dB)" }
    local book = help.file("a.xlsx", books.xlsx { { name = "Notes", { "Trial" } },
      { name = "Unwashed", head, { 1, 50 } }, { name = "1 wash", head, { 1, 45 } },
      { name = "5 washes", head, { 1, 40 } }, { name = "9 washes", head, { 1, 30 } } })
    help.warns(em.series { file = book, sheet = "{} washes" }, 'leaves out "Unwashed", "1 wash"; if they belong')
    assert.is_nil(table.concat(em.series { file = book, sheet = "{}" }.warnings):find("leaves out"))
    local wide = help.file("a.csv", "f (GHz),SE new,SE 5 washes,SE 9 washes,SE mean,SE std\n1,50,40,30,40,10\n")
    help.warns(em.series { file = wide, column = "SE {} washes" }, 'leaves out "SE new";')
    local long = help.file("a.csv", "Sample,f (GHz),SE\nnew,1,50\n5 washes,1,40\n9 washes,1,30\n")
    help.warns(em.series { file = long, sample = "{} washes" }, 'leaves out "new";')
    local own = help.folder()
    for _, name in ipairs { "w5.csv", "w9.csv", "new.csv", "empty.csv", "notes.txt" } do
      help.write(own .. "/" .. name, "f (GHz),S21 (dB)\n1,-3\n")
    end
    help.warns(em.series { file = own .. "/w{}.csv", reference = own .. "/empty.csv" }, 'leaves out "new.csv";')
  end)

  it("takes numbers in mixed units, or labels", function()
    local function at(first, second)
      return em.series { samples = { { at = first, measurement = typed { 1, 1, 1, 1 } },
                                     { at = second, measurement = typed { 2, 2, 2, 2 } } } }.at
    end
    help.near({ 5e-4, 2e-3 }, at("500 um", "2 mm"), 1e-18)
    help.near({ 1, 2 }, at("1 ply", "2 plies"), 0)
    assert.same({ "knit", "3" }, at("knit", 3))
    assert.same({ "1a", "1b" }, at("1a", "1b"))
    help.fails(function() at("2 mm", "3 %") end, "do not convert")
    help.fails(function() at("30 min", "2 h") end, "do not convert")
    help.fails(function() at("3 days", "2 weeks") end, "do not convert")
    help.near({ 1, 5 }, at("1 wash", "5 washes"), 0)
    help.fails(function() at("2 mm", 3) end, "needs a unit")
  end)

  it("gives specific shielding in the units of papers", function()
    local flat = { 40, 40, 40, 40 }
    local trial = em.series { thickness = "2 mm", samples = {
      { at = 1, measurement = typed(flat), density = "0.5 g/cm^3" },
      { at = 2, measurement = typed(flat), thickness = "0.1 mm", mass_per_area = "200 g/m^2" } } }
    help.near({ 80, 20 }, trial.sse, 1e-10)
    help.near({ 400, 2000 }, trial.sse_per_thickness, 1e-9)
    help.warns(em.series { density = 1.2, samples = { typed(flat) } }, "g/cm")
    help.fails(function() em.series { thickness = { 1e-3, 2e-3 }, samples = { typed(flat) } } end, "2 values for 1")
  end)

  it("splits a resistive sheet's shielding as its closed form does", function()
    local trial = em.series { band = { 1e9, 2e9 }, samples = {
      { at = 1, shield = em.sheet { resistance = em.constants.z0 / 2 } } } }
    help.near({ 0.25, 0.5, 0.25 }, { trial.reflectance[1], trial.absorptance[1], trial.transmittance[1] }, 1e-12)
    help.near(10 * math.log(4 / 3, 10), trial.se_reflection[1], 1e-12)
    help.near(10 * math.log(3, 10), trial.se_absorption[1], 1e-12)
  end)

  it("lets a sample change its shield's inputs", function()
    local film = em.layer { thickness = "1 um", conductivity = 1e5 }
    local trial = em.series { frequency = "1 MHz", samples = {
      { at = 1, shield = film, thickness = "2 um" }, { at = 2, shield = film, conductivity = 4e5 } } }
    help.near({ sheet_se(5), sheet_se(2.5) }, trial.se, 1e-6)
  end)

  describe("with sizes for shields", function()
    local film = em.layer { thickness = "1 um", conductivity = 1e5, mass_density = 1000 }
    local function pair(shield, first, second, options)
      local samples = { { at = first, shield = shield }, { at = second, shield = shield } }
      return em.series(help.merge({ frequency = "1 MHz", samples = samples }, options))
    end

    it("gives them the series' sizes, and the variable", function()
      local expected = { sheet_se(5), sheet_se(2.5) }
      help.near(expected, pair(film, 1, 2, { thickness = { "2 um", "4 um" } }).se, 1e-6)
      help.near(expected, pair(film, "2 um", "4 um", { by = "thickness" }).se, 1e-6)
      help.near(expected, pair(film, "2e5 S/m", "4e5 S/m", { by = "conductivity" }).se, 1e-6)
      help.near({ sheet_se(10), sheet_se(5) }, pair(film, 0, "60 deg", { by = "angle", polarization = "te" }).se, 1e-6)
      help.near({ 500, 500 }, pair(film, 1, 2, { density = 500 }).density, 1e-9)
      local veil = em.nonwoven { mass_per_area = 0.01, fibre = { conductivity = 6e4, mass_density = 1800 } }
      help.near(veil:with { mass_per_area = 0.04 }:se { frequency = 1e6 }.se,
        pair(veil, 1, 2, { mass_per_area = 0.04 }).se, 1e-12)
    end)

    it("warns of what they cannot take, and keeps their own", function()
      local trial = pair(em.stack { film }, 1, 2, { thickness = "4 um" })
      help.warns(trial, "4 µm is not used")
      help.near({ 1e-6, 1000 }, { trial.thickness[1], trial.density[1] }, 1e-12)
      help.warns(pair(film, 2, 4, { by = "thickness" }), "the same curve")
    end)

    it("gives the prediction those that the samples share", function()
      local options = { by = "conductivity", shield = film, frequency = 1e6, band = { 1e6, 1e6 }, samples = {} }
      local measured = em.measurement { frequency = 1e6, se = 20 }
      for k = 1, 2 do options.samples[k] = { at = k * 1e5, measurement = measured } end
      help.near(sheet_se(5), em.series(help.merge(options, { thickness = "2 um" })).prediction.se[1], 1e-6)
      help.warns(em.series(help.merge(options, { thickness = { "2 um", "3 um" } })), "differ in thickness")
    end)
  end)

  it("predicts over the variable, at whole numbers where it counts", function()
    local list = { { at = 1, measurement = typed { 20, 20, 20, 20 } },
                   { at = 3, measurement = typed { 30, 30, 30, 30 } } }
    local plies = em.series { by = "plies", samples = list, shield = em.stack { em.sheet { resistance = 20 } },
                              path = "times" }.prediction
    help.near({ sheet_se(20), sheet_se(20 / 3) }, plies.se, 1e-9)
    local smooth = em.series { by = "resistance", samples = list, shield = em.sheet { resistance = 1 } }.prediction
    help.near(2, smooth.at[13], 1e-12)
    help.near(sheet_se(2), smooth.se[13], 1e-9)
    help.fails(function() em.series { by = "washes", samples = list, shield = em.sheet { resistance = 1 } } end,
      "'path'")
  end)

  it("keeps lower bounds marked", function()
    local floor = help.file("floor.csv", csv("S21 (dB)", { -60, -60, -60, -60 }))
    local function sample(at, levels)
      return { at = at, measurement = em.read(help.file("s.csv", csv("S21 (dB)", levels)), { noise_floor = floor }) }
    end
    local list = { sample(1, { -30, -30, -30, -30 }), sample(2, { -40, -50, -58, -59 }),
                   sample(3, { -58, -58, -58, -59 }) }
    local trial = em.series { samples = list }
    help.near({ 0, 1, 1 }, trial.lower_bound, 0)
    help.near({ 0, 0, 1 }, trial.worst_is_bound, 0)
    assert.is_nil(em.series { samples = { list[2], list[1] } }.retention)
  end)

  it("retrieves each sample's material", function()
    local trial = em.series { retrieve = { waveguide = "WR-90" }, samples = { { at = 1, thickness = 3e-3,
      measurement = slabs.measured { frequency = slabs.X_BAND, waveguide = slabs.WR90, thickness = 3e-3,
                                     eps_r = em.complex(7, -2) } } } }
    help.near(em.complex(7, -2), trial.eps_r[1], 1e-8)
    help.near(2 * 10.3 / 17.975103, trial.conductivity[1], 1e-6)
  end)

  it("names what is wrong with its input", function()
    local one = { typed { 1, 2, 3, 4 } }
    help.fails(function() em.series { samples = one, band = { "3 GHz", "8 GHz" } } end, "covers 1 GHz to 4 GHz")
    help.fails(function() em.series { samples = one, band = { "2.1 GHz", "2.2 GHz" } } end, "no point in the band")
    help.fails(function() em.series { samples = one, band = { 3e9, 2e9 } } end, "lower frequency comes first")
    help.fails(function() em.series { samples = one, bnad = {} } end, "did you mean 'band'")
    help.fails(function() em.series { samples = { { at = 1 } } } end, "needs a 'measurement' or a 'shield'")
    help.fails(function() em.series { file = folder .. "/w_{}_{}.csv" } end, "only once")
    help.fails(function() em.series { samples = one, shield = em.sheet { resistance = 1 }, frequency = false } end,
      "'frequency' must be a number")
    help.fails(function() em.series {} end, "needs 'samples'")
  end)

  it("warns where samples are not measured alike", function()
    local other = em.measurement { frequency = { 1e9, 1.1e9, 1.2e9, 3e9 }, se = { 1, 1, 1, 1 } }
    local trial = em.series { samples = { typed { 1, 2, 3, 4 }, other } }
    help.warns(trial, "what they share, 1 GHz to 3 GHz")
    help.warns(trial, "weigh it differently")
  end)
end)
