-- The order of a series' samples, its baseline, a second factor, and grades.
local em = require "emshield"
local help = require "spec.support.help"
local slabs = require "spec.support.slabs"
local view = require "emshield.views.series.figures"

local function typed(first, second, std)
  return em.measurement { frequency = { 1e9, 2e9 }, se = { first, second or first }, std = std and { std, std } }
end

local function table_of(head, level) return ("Frequency (Hz),%s\n1e9,%s\n2e9,%s\n"):format(head, level, level) end

---A folder with a file of that shielding for each name.
local function folder_of(levels)
  local folder = help.folder()
  for name, level in pairs(levels) do help.write(folder .. "/" .. name .. ".csv", table_of("SE (dB)", level)) end
  return folder
end

describe("a series' labels", function()
  local WASHED = { unwashed = 60, ["5wash"] = 54, ["10wash"] = 48, ["20washes"] = 30 }

  it("go by their numbers, after the one that has none, which is the baseline", function()
    local trial = em.series { file = folder_of(WASHED) .. "/{}.csv" }
    assert.same({ "unwashed", "5wash", "10wash", "20washes" }, trial.at)
    assert.equal("unwashed", trial.baseline)
    help.near({ 1, 0.9, 0.8, 0.5 }, trial.retention, 1e-12)
    local wide = help.file("wide.csv", table_of("SE 10x run 2,SE 2.5x run 2,SE new run 2", "10,20,40"))
    help.near({ 40, 20, 10 }, em.series { file = wide, column = "SE*" }.se, 1e-12)
  end)

  it("stay apart where their words differ, and in their order where they have no numbers", function()
    local wide = help.file("wide.csv", table_of("SE W10,SE W9,SE C2,SE C1,SE wool,SE cotton", "1,2,3,4,5,6"))
    assert.same({ "wool", "cotton", "W9", "W10", "C1", "C2" }, em.series { file = wide, column = "SE {}" }.at)
  end)

  it("go by the time that they name", function()
    assert.same({ "new", "45s", "30min", "2h", "1day", "36hrs", "2weeks" }, em.series { file = folder_of { new = 9,
      ["45s"] = 8, ["30min"] = 7, ["2h"] = 6, ["1day"] = 5, ["36hrs"] = 4, ["2weeks"] = 3 } .. "/{}.csv" }.at)
    assert.same({ "UV 90 min", "UV 2 h" },
      em.series { file = folder_of { ["UV 2 h"] = 8, ["UV 90 min"] = 9 } .. "/{}.csv" }.at)
  end)

  it("know how many of each unit of time make the next", function()
    for _, order in ipairs {
      { "59s", "1min", "61s" }, { "59min", "1h", "61min" }, { "23h", "1d", "25h" }, { "23hours", "1day", "25hrs" },
      { "167h", "1week", "169h" }, { "6d", "1wk", "8d" }, { "30d", "1month", "31d" }, { "365d", "1year", "366d" },
    } do
      local folder = folder_of { new = 9, [order[1]] = 8, [order[2]] = 7, [order[3]] = 6 }
      assert.same({ "new", table.unpack(order) }, em.series { file = folder .. "/{}.csv" }.at)
    end
  end)

  it("are found whatever the factor is called", function()
    local trial = em.series { by = "Fe_{3}O_{4}/epoxy", file = folder_of { w2 = 8, w10 = 9 } .. "/w{}.csv" }
    help.near({ 2, 10 }, trial.at, 0)
    assert.equal("Fe_{3}O_{4}/epoxy", view.of(trial, {})[1].x.label)
    local path = help.folder() .. "/table.tex"
    em.write(trial, path, { table = "shielding" })
    assert.matches("Fe\\textsubscript{3}O", help.read(path), 1, true)
  end)

  it("go by their values where they are quantities, or negative", function()
    assert.same({ "bare", "500um", "1mm" },
      em.series { file = folder_of { bare = 9, ["500um"] = 8, ["1mm"] = 7 } .. "/{}.csv" }.at)
    assert.same({ "-20C", "-5C", "0C" },
      em.series { file = folder_of { ["-20C"] = 9, ["-5C"] = 8, ["0C"] = 7 } .. "/{}.csv" }.at)
  end)

  it("ask for a baseline where the alphabet chose one that others surpass", function()
    local file = folder_of { before = 60, after = 30 } .. "/{}.csv"
    help.warns(em.series { file = file }, "against after only because it comes first")
    assert.same({}, em.series { file = file, baseline = "before" }.warnings)
    assert.same({}, em.series { file = folder_of { neat = 3, ["2ply"] = 30 } .. "/{}.csv" }.warnings)
  end)

  it("are listed where a list of sizes must follow their new order", function()
    help.warns(em.series { file = folder_of(WASHED) .. "/{}.csv", thickness = { 1, 2, 3, 4 } },
      "'thickness' is taken in the order unwashed, 5wash, 10wash, 20washes")
  end)

  it("may name another baseline", function()
    local file = folder_of(WASHED) .. "/{}.csv"
    help.near({ 2, 1.8, 1.6, 1 }, em.series { file = file, baseline = "20Washes" }.retention, 1e-12)
    help.near({ 0.5, 1 }, em.series { baseline = "0.2 cm", samples = { { at = "1 mm", measurement = typed(10) },
      { at = "2 mm", measurement = typed(20) } } }.retention, 1e-12)
    help.fails(function() em.series { file = file, baseline = "new" } end,
      "is no sample's; they are at unwashed, 5wash")
  end)
end)

describe("{} in a series' reference", function()
  local function levels(folder, files)
    for name, level in pairs(files) do help.write(folder .. "/" .. name, table_of("Level (dBm)", level)) end
    return folder
  end

  it("gives each file its own, even where the files' pattern catches them too", function()
    local folder = levels(help.folder(), { ["0.csv"] = -50, ["0_ref.csv"] = -10, ["5.csv"] = -50, ["5_ref.csv"] = -20,
      ["0_floor.csv"] = -90, ["5_floor.csv"] = -52 })
    local options = { file = folder .. "/{}.csv", reference = folder .. "/{}_ref.csv",
      noise_floor = folder .. "/{}_floor.csv" }
    local trial = em.series(options)
    help.near({ 40, 30 }, trial.se, 1e-9)
    help.near({ 0, 1 }, trial.lower_bound, 0)
    assert.is_nil(table.concat(trial.warnings):find("leaves out"))
    levels(folder, { ["9.csv"] = -50 })
    help.fails(function() em.series(options) end, "9_ref.csv")
  end)

  it("gives each column its own, and names a column that has none", function()
    local folder = levels(help.folder(), { ["ref_0.csv"] = -10, ["ref_5.csv"] = -20 })
    help.write(folder .. "/all.csv", table_of("P 0 (dBm),P 5 (dBm),P 9 (dBm)", "-50,-45,-40"))
    local trial = em.series { file = folder .. "/all.csv", column = "P {} (dBm)", reference = folder .. "/ref_{}.csv" }
    help.near({ 40, 25 }, trial.se, 1e-9)
    help.warns(trial, 'leaves out "P 9 (dBm)";')
    help.fails(function() em.series { file = folder .. "/all.csv", reference = folder .. "/ref_{}.csv" } end,
      "{} in 'reference' needs a {}")
  end)
end)

describe("a series of two factors", function()
  local BY = { "fabric", "washes" }
  local LEVELS = { red_twill_0 = 60, red_twill_10 = 30, red_twill_5 = 45, wool_0 = 40, wool_5 = 38, wool_10 = 36 }

  it("reads both from names, and starts each group's retention from its own baseline", function()
    local folder = folder_of(LEVELS)
    for _, pattern in ipairs { "{}_{}", "{fabric}_{washes}", "{}_{washes}" } do
      local trial = em.series { by = BY, file = folder .. "/" .. pattern .. ".csv" }
      assert.same({ "red_twill", "red_twill", "red_twill", "wool", "wool", "wool" }, trial.group)
      help.near({ 0, 5, 10, 0, 5, 10 }, trial.at, 0)
      help.near({ 1, 0.75, 0.5, 1, 0.95, 0.9 }, trial.retention, 1e-12)
      assert.equal("wool, washes = 5", trial.samples[5].label)
    end
  end)

  it("takes one from the file's name and one from the column's", function()
    local folder = help.folder()
    help.write(folder .. "/10.csv", table_of("SE wool,SE silk", "30,10"))
    help.write(folder .. "/2.csv", table_of("SE wool,SE silk", "40,20"))
    local trial = em.series { by = BY, file = folder .. "/{washes}.csv", column = "SE {fabric}" }
    help.near({ 40, 30, 20, 10 }, trial.se, 1e-12)
    em.write(trial, folder .. "/out.csv")
    assert.matches("^washes,fabric,se %(dB%).*\n2,wool,40,", help.read(folder .. "/out.csv"))
  end)

  it("sets both in a sample's shield", function()
    local film, samples = em.sheet { resistance = 1 }, {}
    for _, at in ipairs { { "2 ohm/sq", "0 deg" }, { "2 ohm/sq", "60 deg" }, { "8 ohm/sq", "0 deg" } } do
      table.insert(samples, { at = at, shield = film })
    end
    local trial = em.series { by = { "resistance", "angle" }, frequency = 1e9, polarization = "te", samples = samples }
    help.near((1 + em.constants.z0 / em.array { 4, 2, 16 }):db(), trial.se, 1e-9) -- 1 + Z0/(2R·cos θ)
  end)

  it("says that its prediction does not follow the groups", function()
    local samples = { { at = { 2, 0 }, measurement = typed(30) }, { at = { 8, 0 }, measurement = typed(20) } }
    help.warns(em.series { by = { "resistance", "angle" }, samples = samples, shield = em.sheet { resistance = 1 } },
      "one line for all groups, with its shield's own resistance")
  end)

  it("says what is missing or doubled", function()
    local function series(...)
      local samples = {}
      for index, at in ipairs { ... } do samples[index] = { at = at, measurement = typed(30) } end
      return em.series { by = BY, samples = samples }
    end
    help.warns(series({ "wool", 0 }, { "silk", 5 }), "silk has no sample at washes = 0, so it has no retention")
    help.fails(function() series({ "wool", 0 }, { "wool", 0 }) end, "two samples are at wool, washes = 0")
    help.fails(function() series(5) end, "a value for each factor")
    help.fails(function() em.series { by = BY, file = "{}.csv" } end, "two factors need a mark each")
    help.fails(function() em.series { by = { "a", "b", "c" }, file = "{}.csv" } end, "a list of two")
  end)
end)

describe("grades", function()
  local GRADES = { { "fair", 20 }, { label = "excellent", level = "60 dB" }, { "good", "40 dB" } }
  local SAMPLES = { { at = 0, measurement = typed(60) }, { at = 1, measurement = typed(50, 38) },
    { at = 2, measurement = typed(19.9) } }

  it("class each sample by its least shielding, or by its mean", function()
    assert.same({ "excellent", "fair", "below fair" }, em.series { samples = SAMPLES, grades = GRADES }.grade)
    assert.same({ "excellent", "good", "below fair" },
      em.series { samples = SAMPLES, grades = GRADES, graded_by = "se" }.grade)
  end)

  it("are in doubt within the spread", function()
    help.warns(em.series { samples = { typed(41, 41, 2) }, grades = GRADES }, "its grade runs from fair to good")
    assert.same({}, em.series { samples = { typed(43, 43, 2) }, grades = GRADES }.warnings)
  end)

  it("must be distinct labels with levels", function()
    for phrase, grades in pairs { ["a label and a level"] = { "good", 30 }, ["one level"] = { { "a", 3 }, { "b", 3 } },
        ["'level' is missing"] = { { label = "a" } } } do
      help.fails(function() em.series { samples = SAMPLES, grades = grades } end, phrase)
    end
    help.fails(function() em.series { samples = SAMPLES, graded_by = "se" } end, "needs a table of 'grades'")
  end)
end)

describe("a series' parts by reflection and absorption", function()
  it("have the deviation of their specimens", function()
    local folder = help.folder()
    for index, reflectance in ipairs { 0.9, 0.99 } do -- SE_R is 10 and 20 dB, of 30 and 44 dB in all
      local row = ("%.17g 0 %.17g 0"):format(math.sqrt(reflectance), 10 ^ (-(16 + 14 * index) / 20))
      help.write(("%s/w0_%d.s2p"):format(folder, index), ("# Hz S MA R 50\n1e9 %s %s\n"):format(row, "0.001 0 0.9 0"))
    end
    local trial = em.series { file = folder .. "/w{}_*.s2p" }
    help.near({ 10 / math.sqrt(2), 4 / math.sqrt(2) }, { trial.se_reflection_std[1], trial.se_absorption_std[1] }, 1e-9)
    help.near(15, trial.samples[1].curve.se_reflection, 1e-9)
  end)
end)

describe("a series for a paper", function()
  local function figure_of(trial, name)
    for _, figure in ipairs(view.of(trial, {})) do
      if figure.name == name then return figure end
    end
  end

  it("takes each sample's empty length, and draws the mean material of its specimens", function()
    local folder, grids = help.folder(), { slabs.X_BAND, em.linspace(8.2e9, 12.4e9, 31) }
    for sample, thickness in ipairs { 1e-3, 2e-3 } do
      for specimen, f in ipairs(grids) do
        slabs.file(("%s/%d_%d.s2p"):format(folder, sample, specimen), f, slabs.scattering { frequency = f,
          thickness = thickness, eps_r = em.complex(4 * sample + specimen, -2), mu_r = em.complex(1.5, -0.5),
          waveguide = slabs.WR90, after = 9e-3 - thickness })
      end
    end
    local options = { file = folder .. "/{}_*.s2p", waveguide = "WR-90", thickness = { "1 mm", "2 mm" },
                      retrieve = { after = { "8 mm", "7 mm" }, magnetic = true } }
    local trial = em.series(options)
    for name, values in pairs { eps_real = { 5.5, 9.5 }, eps_imaginary = { 2, 2 }, mu_real = { 1.5, 1.5 },
                                mu_imaginary = { 0.5, 0.5 } } do
      for sample, value in ipairs(values) do help.near(value, figure_of(trial, name)[sample].y, 1e-6) end
    end
    options.retrieve.after = { "8 mm", "7 mm", "6 mm" }
    help.fails(function() em.series(options) end, "3 values for 2 samples")
  end)

  it("prints no retention where the shielding is built up", function()
    for last, is_printed in pairs { [9] = true, [30] = false } do
      local path = help.folder() .. "/table.tex"
      em.write(em.series { file = folder_of { w0 = 10, w5 = last } .. "/w{}.csv" }, path, { table = "shielding" })
      assert.equal(is_printed, help.read(path):find("retention") ~= nil)
    end
  end)

  it("gives each of two factors' groups its own bars", function()
    local bars = figure_of(em.series { by = { "cloth", "washes" },
      file = folder_of { a_0 = 40, a_5 = 30, b_0 = 20, b_5 = 10 } .. "/{cloth}_{washes}.csv" }, "bars")
    assert.same({ "0", "5" }, bars.x.values)
    assert.same({ "a", "b" }, { bars[1].label, bars[2].label })
    help.near({ 20, 10 }, bars[2].y, 1e-12)
  end)
end)
