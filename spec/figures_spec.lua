local em = require "emshield"
local figures = require "emshield.views.shared.figures"
local help = require "spec.support.help"
local Result = require "emshield.support.result"
local script = require "emshield.report.script"

local f = em.logspace(3e7, 1.5e9, 21)
local cloth = em.library.fabrics.neruda_1
local map = em.sweep(cloth, { frequency = f, over = { { "thickness", em.logspace(1e-5, 1e-3, 12) } } })

local function drawn(given, extension)
  local path = help.folder() .. "/figure." .. (extension or "svg")
  help.quietly(em.plot, given, path)
  return path
end

-- The lines of text in a figure.
local function texts(given)
  return help.read(drawn(given)):gsub("</?tspan[^>]*>", ""):gsub("<text>", "\n"):gsub("</text>", "\n")
end

local function shows(given, ...)
  local text = texts(given)
  for _, line in ipairs { ... } do assert.matches("\n" .. line .. "\n", text, 1, true) end
end

-- The rows of each block of a figure's data, by how gnuplot draws it.
local function plotted(figure)
  local commands, data = script.of(figure, "figure", "test")
  local blocks, by_style = {}, {}
  for block in (data .. "\n\n"):gmatch("(.-)\n\n\n") do
    local rows = {}
    for line in block:gmatch("\n([^#\n][^\n]*)") do
      rows[#rows + 1] = {}
      for word in line:gmatch("%S+") do table.insert(rows[#rows], tonumber(word)) end
    end
    blocks[#blocks + 1] = rows
  end
  for index, style in commands:gmatch("index (%d+) using %S+ with (%a+)") do
    by_style[style] = by_style[style] or {}
    table.insert(by_style[style], blocks[index + 1])
  end
  return by_style, commands
end

describe("em.plot", function()
  it("draws results, measurements, spreads and sweeps, and leaves nothing else", function()
    local spread = em.uncertainty(cloth, { frequency = f, vary = { conductivity = em.normal(nil, 972) }, samples = 50 })
    shows({ cloth:se { frequency = f, model = "woven" }, em.library.measurements.lopez, spread, title = "Silver",
      target = 40 }, "Silver", "neruda_1", "Lopez, measured", "percentiles 5 to 95", "target", "SE (dB)")
    local path = drawn(map, "pdf")
    assert.same({ path }, help.tree(path:match("(.*)/")))
  end)

  it("takes any x and y", function()
    local slab = em.layer { name = "a", thickness = 2e-3, conductivity = 30 }
    shows({ em.sweep(em.stack { slab:with { name = "gap" } }, { frequency = 1e8,
      over = { { "gap.thickness", { 1e-3, 2e-3 } } } }) }, "Gap thickness (mm)")
    shows({ slab:se { frequency = f }, x = "reflectance", y = { "absorptance", "transmittance" } }, "Reflectance",
      "absorptance")
    shows({ em.sweep(em.stack { slab }, { frequency = { 1e8, 1e9 }, over = { { "a.thickness", { 1e-3, 2e-3 } } } }),
      x = "a.thickness" }, "Thickness of a (mm)", "frequency = 1 GHz")
    shows({ { washes = { 0, 5, 10 }, se = { 40, 35, 33 } }, x = "washes", draw = "bars" }, "Washes", "5", "SE (dB)")
    shows({ x = { "cotton", "wool" }, y = { { 1, 2 }, { 3, 4 } }, labels = { "new", "old" }, y_label = "SE_{R}" },
      "wool", "old", "SER")
  end)

  it("draws a result's own figures", function()
    local result = em.absorber(em.layer { thickness = 2e-3, conductivity = 3 },
      { frequency = f, thickness = em.linspace(1e-3, 9e-3, 9) })
    shows(result, "Reflection loss (dB)")
    shows({ result, figure = "bandwidth" }, "Thickness (mm)")
    help.fails(function() drawn { result, figure = "bandwith" } end, "did you mean 'bandwidth'")
  end)

  it("draws a cell's repeat, which a report shows once for each shield", function()
    local screen = em.fabric { yarn = "F1005", pitch = "1 mm", weave = "plain", model = "cell", refinement = 1 }
    shows({ screen:se { frequency = f }, figure = "repeat" }, "Along the warp (mm)")
    shows(screen:se { frequency = f }, "SE (dB)")
    local folder = help.folder()
    em.report({ frequency = 1e9, sections = { { kind = "curves",
      shields = { { shield = screen, label = "A" }, { shield = screen, angle = 1 } } } } }, folder)
    assert.matches("Figure 1.1. The repeat of cell %(A%)", help.read(folder .. "/report.md"))
    assert.is_nil(help.read(folder .. "/report.md"):find("Figure 1.2"))
  end)

  it("labels both ends of a decade, and keeps an even sweep of 2 to 18 GHz linear", function()
    shows(cloth:se { frequency = em.logspace(1e8, 1e9, 11) }, "100", "1000")
    shows(cloth:se { frequency = em.linspace(2e9, 18e9, 11) }, "Frequency (GHz)", "12", "14")
  end)

  it("draws the reflection loss on metal, names a fit as one, and counts plies in whole numbers", function()
    local slab = em.layer { thickness = 2e-3, conductivity = 30 }
    shows({ slab:se { frequency = f, backing = "metal" }, target = "-10 dB" }, "Reflection loss (dB)", "target")
    local measured = em.measurement { name = "felt", frequency = { 1e8, 1e9 }, se = { 20, 21 } }
    shows(em.fit(slab, measured, { free = { conductivity = { 1, 100 } } }).curves[1], "fit to felt")
    assert.is_nil(texts { x = { 1, 2, 3 }, y = { 10, 20, 40 } }:find("\n1.5\n"))
  end)

  it("tells results of one name apart", function()
    local function named(model) return cloth:with { name = "silver" }:se { frequency = f, model = model } end
    local lab = em.measurement { name = "lab", frequency = { 1e8, 1e9 }, se = { 20, 21 } }
    shows({ named("woven"), named("layer"), lab, lab }, "silver, woven", "silver, layer", "lab", "lab 2")
  end)

  it("sets an axis's range, and takes its unit from its label", function()
    shows({ cloth:se { frequency = f }, x_label = "f (kHz)", x_range = { "40 MHz", "60 MHz" }, y_range = { 0, 300 },
      y_label = "EMI SE" }, "f (kHz)", "50000", "300", "EMI SE (dB)")
    shows({ x = { 0, 5 }, y = { 100, 60 }, y_label = "Retention (%)" }, "Retention (%)", "80")
  end)

  it("names what is wrong", function()
    local result = em.layer { thickness = 1e-3, conductivity = 1 }:se { frequency = f }
    for phrase, given in pairs {
      ["array of frequencies"] = { cloth:se { frequency = 1e9 } },
      ["did you mean 'reflectance'"] = { result, y = "reflectence" },
      ["differ in their units"] = { result, y = { "se", "reflectance" } },
      ['write "85 mm"'] = { result, width = 85 },
      ["does not convert to Hz"] = { result, x_range = { "1 mm", "2 mm" } },
      ["must rise"] = { result, y_range = { 5, 5 } },
      ["above 0 on a logarithmic"] = { result, y_range = { 0, 5 }, y_scale = "log" },
      ["no room for its plot"] = { result, height = "30 mm", font_size = 20 },
      ["has 2 'std' for 3 'frequency'"] = { frequency = { 1, 2, 3 }, se = { 3, 4, 5 }, std = { 1, 2 } },
      ["'se_parts' must be a number"] = { frequency = { 1, 2 }, se_parts = true },
      ["'x' has 2 values, and 'y' has 3"] = { x = { 1, 2 }, y = { 1, 2, 3 } },
    } do
      help.fails(function() drawn(given) end, phrase)
    end
  end)
end)

describe("a table of one's own", function()
  it("is written with a single value repeated, but not a short column", function()
    local path = help.folder() .. "/own.csv"
    em.write({ frequency = { 1, 2 }, se = { 3, 4 }, std = 5 }, path)
    assert.equal("frequency (Hz),se (dB),std (dB)\n1,3,5\n2,4,5\n", help.read(path))
    help.fails(function() em.write({ frequency = { 1, 2, 3 }, se = { 3, 4 } }, path) end, "2 'se' for 3 'frequency'")
    help.fails(function() em.write({ se = { 1, 2, 3 }, se_parts = { { 1, 2 } } }, path) end, "2 'se_parts' for 3 'se'")
  end)
end)

describe("a figure", function()
  local SE = Result.SE

  it("of one column is 85 mm wide, with words of 8 points that neither collide nor leave the page", function()
    local curves = { width = "one column", labels = {}, title = ("A long title "):rep(6) }
    for k = 1, 9 do
      curves[k] = em.sheet { resistance = k }:se { frequency = em.logspace(1e3, 1e11, 9) }
      curves.labels[k] = k == 1 and ("WWW mmm "):rep(9) or "Sample " .. k
    end
    local names = { "cotton", "silver-plated polyamide", "MXene", "CNT", "steel blend", "polypyrrole" }
    for _, given in ipairs { curves,
      { x = names, y = { 1, 2, 3, 4, 5, 6e4 }, width = "85 mm" },
      { x = { 10000.01, 10000.02 }, y = { -1e-3, -1.001e-3 }, width = "85 mm" },
      { map, width = "85 mm" },
    } do
      local page, words = help.succeeds(("pdftotext -bbox %s -"):format(drawn(given, "pdf"))), {}
      local width, height = page:match('<page width="([%d.]+)" height="([%d.]+)"')
      help.near(85, width * 25.4 / 72, 0.1)
      for left, top, right, bottom, text in page:gmatch('xMin="(.-)" yMin="(.-)" xMax="(.-)" yMax="(.-)">(.-)<') do
        local word = { left = left + 0, top = top + 0, right = right + 0, bottom = bottom + 0, text = text }
        assert.is_true(word.left >= 0 and word.top >= 0 and word.right <= width + 0 and word.bottom <= height + 0, text)
        for _, other in ipairs(words) do
          local across = math.min(word.right, other.right) - math.max(word.left, other.left)
          local down = math.min(word.bottom, other.bottom) - math.max(word.top, other.top)
          assert.is_true(across < 0.5 or down < 0.5, text .. " on " .. other.text)
        end
        if text == "Sample" then help.near(8 * 1.15, word.bottom - word.top, 0.5) end -- a font's box is about 1.15 em
        words[#words + 1] = word
      end
      assert.is_true(#words > 5)
    end
  end)

  it("in grey holds no colour, and its lines still differ", function()
    local curves, strokes = { grey = true }, {}
    for k = 1, 12 do curves[k] = em.sheet { resistance = k }:se { frequency = f } end
    local svg, count = help.read(drawn(curves)), 0
    for red, green, blue in svg:gmatch("rgb%( *(%d+), *(%d+), *(%d+)%)") do
      assert.same({ red, red }, { green, blue })
    end
    for stroke in svg:gmatch("<path (stroke='rgb[^>]-) d='") do
      count, strokes[stroke] = count + (strokes[stroke] and 0 or 1), true
    end
    assert.equal(12, count)
  end)

  it("gives a prediction and its measurement one colour, and a further curve another", function()
    local a, b = em.sheet { resistance = 1 }, em.sheet { resistance = 2 }
    local lab, folder = em.measurement { name = "lab", frequency = { 1e8, 1e9 }, se = { 20, 21 } }, help.folder()
    local section = em.report({ frequency = f, sections = { { kind = "curves", title = "c",
      shields = { { shield = a, colour = 1 }, b },
      measurements = { { measurement = lab, label = "Measured", colour = 1 } } } } }, folder).sections[1]
    local first, second, points = help.read(folder .. "/figures/01-c.gp")
      :match("with lines.-linecolor (%b'').-with lines.-linecolor (%b'').-with points.-linecolor (%b'')")
    assert.same({ first, true, "Measured" }, { points, first ~= second, section.result.curves[3].label })
    local svg = help.read(drawn { a:se { frequency = f }, lab, colours = { 2, 2 } })
    assert.matches("stroke='rgb%(213,  94,   0%)'.*color='rgb%(213,  94,   0%)'", svg)
    help.fails(function() drawn { lab, lab, colours = { 1 } } end, "one colour for each curve")
  end)

  it("shows a dense measurement as a line with a few markers of its own, and keeps a narrow dip", function()
    local x = em.linspace(8e9, 12e9, 100001)
    local y = 40 - 30 * (1 - (x - x[54321]):abs():above(0))
    local layers, commands = plotted { { style = "points", x = x, y = y }, { style = "points", x = x, y = y + 1 },
      x = Result.FREQUENCY, y = SE }
    assert.same({ 2, 8, 8 }, { #layers.lines, #layers.points[1], #layers.points[2] })
    assert.is_true(#layers.lines[1] <= 2000 and layers.points[1][1][1] ~= layers.points[2][1][1])
    assert.are_not.equal(commands:match("with points pointtype (%d+)"), commands:match(".*with points pointtype (%d+)"))
    local least = math.huge
    for _, row in ipairs(layers.lines[1]) do least = math.min(least, row[2]) end
    assert.equal(10, least)
  end)

  it("groups bars from zero, with their error bars and lower bounds", function()
    local layers, commands = plotted { x = { name = "sample", values = { "a", "b" } }, y = SE,
      { style = "bars", y = em.array { 30, 40 }, deviation = em.array { 1, 2 } },
      { style = "bars", y = em.array { 20, 25 }, lower_bound = em.array { 0, 1 } } }
    assert.same({ { { 0.8, 30 }, { 1.8, 40 } }, { { 1.2, 20 }, { 2.2, 25 } } }, layers.boxes)
    assert.same({ { { 0.8, 30, 29, 31 }, { 1.8, 40, 38, 42 } } }, layers.yerrorbars)
    assert.same({ { { 2.2, 25 } } }, layers.points)
    assert.matches("yrange %[0:.*'lower bound'", commands)
  end)

  it("draws a stated uncertainty", function()
    local point = em.measurement { frequency = { 1e9 }, se = { 42 }, std = "5 dB" }
    local layers = plotted(figures.of { { result = point } })
    assert.same({ { { 1, 42, 37, 47 } } }, layers.yerrorbars)
  end)

  it("scales no mark to nothing, for which librsvg would refuse the whole figure", function()
    local point = em.measurement { frequency = { 1e9 }, se = { 42 }, std = "5 dB" }
    assert.is_nil(help.read(drawn { point, font_size = 6 }):find("scale(0.00)", 1, true))
  end)

  it("shades a picture's pixels, and leaves empty ones white", function()
    local side, length = em.array { 1e-3, 2e-3 }, { name = "x", unit = "m" }
    local layers = plotted { x = length, y = length, z = { name = "current", unit = "" }, style = { grey = true },
      { style = "picture", x = side, y = side, z = em.array { 0, 2, 2, 1 }, shade = em.array { 1, 1, 0, -1 } } }
    assert.same({ { 1, 1, 16, 16, 16 }, { 2, 1, 224, 224, 224 }, { 1, 2, 100, 100, 100 }, { 2, 2, 255, 255, 255 } },
      layers.rgbimage[1])
  end)

  it("takes its settings from the study, and from its section", function()
    local folder = help.folder()
    local function sweep(style)
      return { kind = "sweep", title = "s", shield = cloth, frequency = 1e9, over = { { "thickness", { 1e-4, 2e-4 } } },
        style = style }
    end
    em.report({ frequency = f,
      style = { width = "two columns", x_range = { "50 MHz", "100 MHz" }, y_range = { 0, 70 } },
      sections = { { kind = "curves", shields = { cloth } }, sweep { width = "60 mm", y_range = { 5, 80 } } } }, folder)
    assert.matches("width = 496;.*xrange %[50:100%].*yrange %[0:70%]", help.read(folder .. "/figures/01-curves.gp"))
    assert.matches("width = 170;.*xrange %[100:200%].*yrange %[5:80%]", help.read(folder .. "/figures/02-s.gp"))
    help.fails(function() em.report({ sections = { sweep { x_range = { "1 GHz", "2 GHz" } } } }, folder) end,
      "sections.1.style: 'x_range'", "does not convert to m")
  end)
end)

describe("a legend in a corner", function()
  local function y_range(style, y, legend, range)
    local commands = script.of({ x = { name = "x", unit = "" }, y = { name = "y", unit = "", range = range },
      style = { legend = legend }, { style = style, label = "a", x = em.array { 0, 1 }, y = em.array(y) } }, "f", "t")
    local low, high = commands:match("set yrange %[(.-):(.-)%]")
    return { tonumber(low), tonumber(high) }, commands:find("fillcolor 'white'") ~= nil
  end

  it("gets room only where it would hide data", function()
    local plain = y_range("line", { 10, 20 })
    assert.same(plain, (y_range("line", { 10, 20 }, "top left")))
    local above, below = y_range("line", { 10, 20 }, "top right"), y_range("line", { 10, 20 }, "bottom left")
    assert.is_true(above[1] == plain[1] and above[2] > 21)
    assert.is_true(below[2] == plain[2] and below[1] < 9)
    assert.same({ 10, 20 }, (y_range("line", { 10, 20 }, "top right", { 10, 20 })))
  end)

  it("goes below the plot if it would stand on bars", function()
    assert.is_true(select(2, y_range("bars", { 10, 20 }, "top left")))
    assert.is_false(select(2, y_range("bars", { 10, 20 }, "bottom left")))
  end)
end)

describe("a fine map at even steps", function()
  it("is an image with each value in its place, and a small file", function()
    local x, y, z = em.linspace(1, 40, 40), em.linspace(1, 30, 30), {}
    for k = 0, 1199 do z[k + 1] = 100 * (k // 40 + 1) + k % 40 + 1 end
    local rows = plotted { x = { name = "x", unit = "" }, y = { name = "y", unit = "" }, z = { name = "z", unit = "" },
      { style = "cells", x = x, y = y, z = em.array(z) } }.image[1]
    assert.equal(1200, #rows)
    for _, row in ipairs(rows) do assert.near(100 * row[2] + row[1], row[3], 1e-6) end
    local found = em.absorber(em.layer { thickness = 1e-3, eps_r = em.complex(9, -3) },
      { frequency = em.linspace(2e9, 18e9, 161), thickness = em.linspace(1e-3, 5e-3, 81) })
    assert.is_true(#help.read(drawn { found, figure = "map" }) < 1e5)
  end)
end)
