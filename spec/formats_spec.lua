-- What holds for every format.
local books = require "spec.support.books"
local core = require "emshield.core"
local em = require "emshield"
local files = require "emshield.support.files"
local help = require "spec.support.help"

local near = help.near

local function joined(count, separator, item)
  local items = {}
  for k = 1, count do items[k] = item(k) end
  return table.concat(items, separator)
end

describe("one trace", function()
  math.randomseed(12)
  local POINTS, f, se, angle = 7, {}, {}, {}
  for k = 1, POINTS do f[k], se[k], angle[k] = 1e8 * k + math.random(1e7), help.uniform(3, 90), help.uniform(-3, 3) end
  local function size(k) return 10 ^ (-se[k] / 20) end
  local function re(k) return size(k) * math.cos(angle[k]) end
  local function im(k) return size(k) * math.sin(angle[k]) end
  local function db(k) return -se[k] end
  local function degrees(k) return math.deg(angle[k]) end
  local function number(value) return ("%.17g"):format(value) end

  -- Each is a list of headers and values. A reference of 1 mW is 0.2236 V across 50 Ω.
  local COLUMNS = {
    { "SE (dB)", function(k) return se[k] end },
    { "S21 Log Mag (dB)", db, "S21 Phase (deg)", degrees },
    { "s21r", re, "s21i", im },
    { "mag(S21)", size },
    { "|S21|^2", function(k) return size(k) ^ 2 end },
    { "Transmittance (%)", function(k) return 100 * size(k) ^ 2 end },
    { "Reference (dBm)", function() return 0 end, "Load (uW)", function(k) return 1e3 * size(k) ^ 2 end },
    { "Reference (mW)", function() return 1 end, "Load (mV)", function(k) return 1e3 * math.sqrt(0.05) * size(k) end },
    { "Empty (dBuV)", function() return 120 end, "Sample (V)", size },
  }
  local FREQUENCIES = { Hz = 1, kHz = 1e3, MHz = 1e6, GHz = 1e9, ["x10^8 Hz"] = 1e8, ["rad/s"] = 0.5 / math.pi }
  local folder = help.folder()

  local function check(name, content)
    local ok, measured = pcall(em.read, help.write(folder .. "/" .. name, content))
    assert(ok, ("%s\n%s"):format(measured, content))
    near(f, measured.frequency, 1e-5, content)
    near(se, measured.se, 1e-9, content)
    if measured.s21 then near(angle, measured.s21:arg(), 1e-9, content) end
  end

  it("gives the same se in every dialect and unit of a table, and in a workbook", function()
    for _, columns in ipairs(COLUMNS) do
      for unit, hertz in pairs(FREQUENCIES) do
        local grid = { { ("Frequency (%s)"):format(unit), columns[1], columns[3] } }
        for k = 1, POINTS do grid[k + 1] = { f[k] / hertz, columns[2](k), columns[4] and columns[4](k) } end
        for _, style in ipairs { { ",", ".", "\n" }, { ";", ",", "\r\n" }, { "\t", ",", "\r" },
          { "   ", ".", "\n\n" } } do
          local function cell(row, column)
            local value = grid[row][column]
            return type(value) == "string" and value or (number(value):gsub("%.", style[2]))
          end
          check("down.txt", joined(#grid, style[3], function(row)
            return joined(#grid[1], style[1], function(column) return cell(row, column) end)
          end))
          if style[1] ~= "   " then
            check("across.txt", joined(#grid[1], style[3], function(column)
              return joined(#grid, style[1], function(row) return cell(row, column) end)
            end))
          end
        end
        check("book.xlsx", books.xlsx { grid })
      end
    end
  end)

  it("gives the same se in Touchstone and in CITIfile", function()
    for _, form in ipairs { { "RI", "RI", re, im }, { "MA", "MAGANGLE", size, degrees },
      { "DB", "DBANGLE", db, degrees } } do
      local function pair(k, between) return number(form[3](k)) .. between .. number(form[4](k)) end
      for _, unit in ipairs { "Hz", "kHz", "MHz", "GHz" } do
        local function rows(layout)
          return joined(POINTS, "\n", function(k)
            return layout:format(number(f[k] / FREQUENCIES[unit]), pair(k, " "))
          end)
        end
        local options = ("# %s S %s R 50\n"):format(unit, form[1])
        check("a.s2p", options .. rows("%s 0 0 %s 0 0 0 0 ! remark"))
        check("a.ts", "[Version] 2.0\n" .. options .. "[Number-of-Ports] 2\n[Two Port Order] 12_21\n[Network_Data]\n"
          .. rows("%s 0 0 0 0\n%s 0 0") .. "\n[End]")
      end
      check("a.cti", ("CITIFILE A.01.01\n#NA VERSION 1\nNAME DATA\nVAR Freq MAG 7\nDATA S[1,1] RI\nDATA S[2,1] %s\n"
        .. "VAR_LIST_BEGIN\n%s\nVAR_LIST_END\nBEGIN\n%sEND\nBEGIN\n%s\nEND\n"):format(form[2],
        joined(POINTS, "\n", function(k) return number(f[k]) end), ("0,0\n"):rep(POINTS),
        joined(POINTS, "\n", function(k) return pair(k, ", ") end)))
    end
  end)
end)

describe("a decimal", function()
  it("becomes the double that the C library makes of it", function()
    math.randomseed(3)
    -- Halfway between two doubles, just beside that, and at the ends of their range.
    local words = { "9007199254740993", "9007199254740993.001", "1e23", "8.41e21", "4.9e-324", "1.7976931348623157e308",
      "0.1000000000000000055511151231257827", "00000000000000000000001.5", "1.", "-.5E+2" }
    for k = #words + 1, 40000 do
      words[k] = ("%%.%d%s"):format(math.random(0, 20), help.pick { "e", "f" })
        :format(help.uniform(-1, 1) * 10 ^ math.random(-30, 30))
    end
    local text = table.concat(words, "\n")
    for _, written in ipairs { text, (text:gsub("%.", ",")) } do
      local column = core.convert_rows(written, { { position = 1, rows = #words } }, ";", 1, #words)[1]
      assert.is_false(column.has_other_cells)
      for k, word in ipairs(words) do
        if column.values[k] ~= tonumber(word:find("[eE]") and word or word .. "e0") then error(word) end
      end
    end
  end)
end)

describe("a file", function()
  it("is read once, however many columns are asked for", function()
    local path = help.file("a.csv",
      "f (MHz),Reference (dBm),A (dBm),B (dBm),C (dBm),Noise (dBm)\n30,0,-40,-41,-42,-99\n")
    local reading, converting = spy.on(files, "read"), spy.on(core, "convert_rows")
    finally(function() reading:revert() converting:revert() end)
    assert.equal(41, em.read(path, { column = "? (dBm)", noise_floor = path }).se[1])
    assert.spy(reading).called(1)
    assert.spy(converting).called(1)
  end)

  it("of any format gives a result or a clean error that names it, however it is mutated", function()
    math.randomseed(1)
    local PIECES = { "", "", "\n", "\r", ",", ";", " ", "\t", "-", ".", "e", "e999", "0", "9", "#", "!", '"', "[", "(",
      ")", "inf", "-inf", "nan", "\0", "\255", "j", " MHz", " dB", "Z", "R", ">", "<", "±", "%", "^2", "x", "END\n",
      "\n\n" }
    local function mutated(content)
      for _ = 1, math.random(3) do
        local place = math.random(#content + 1)
        local piece = math.random(8) == 1 and content:sub(math.random(#content + 1)):sub(1, 30) or help.pick(PIECES)
        content = content:sub(1, place - 1) .. piece .. content:sub(place + math.random(0, 3))
      end
      return content
    end
    local OPTIONS = { {}, {}, {}, { column = 2 }, { column = "*" }, { quantity = "se", frequency_unit = "GHz" },
      { real = 2, imaginary = 3 }, { sample = "*" }, { ports = { 2, 1 } } }
    local samples, folder, accepted = {}, help.folder(), 0
    for _, path in ipairs(help.tree("spec/inputs")) do
      samples[#samples + 1] = { path:match("[^/]*$"), help.read(path) }
    end
    local function mutated_book()
      local parts = books.parts { { { "Cloth", "f (MHz)", "SE", "SE" }, { "A", 30, { 40, formula = "1" }, "4,5" },
        { false, 60, { 0.5, style = 1 }, 3 }, merged = { "A2:A3" } } }
      local part = help.pick(parts)
      part[2] = mutated(part[2])
      return books.zip(parts)
    end
    local COUNT = tonumber(os.getenv("EMSHIELD_MUTATIONS")) or 4000
    for round = 1, COUNT do
      local name, content = table.unpack(help.pick(samples))
      if round % 20 == 0 then name, content = "book.xlsx", mutated_book() else content = mutated(content) end
      local ok, result = pcall(em.read, help.write(folder .. "/" .. name, content), help.pick(OPTIONS))
      if not (ok and #result.se == #result.frequency or (help.is_clean(result) and result:find(name, 1, true))) then
        error(("%s\n%q"):format(result, content))
      end
      accepted = accepted + (ok and 1 or 0)
    end
    assert.is_true(accepted > COUNT / 20 and accepted < COUNT / 2)
  end)
end)
