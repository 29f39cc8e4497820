local help = require "spec.support.help"
local study_file = require "emshield.study.load"

local function load(content, name)
  return study_file.load(help.file(name or "study.json", content), (require "emshield"))
end

describe("a study's file", function()
  for content, phrase in pairs {
    ['{ "frequency": [1 500] }'] = "comma is missing before 500", ['{ "frequency": [30 "MHz"] }'] = "comma is missing",
    ['{ "frequency": [1,000] }'] = "starts with a zero", ['{ "seed": 1 500 }'] = "where a key",
    ['{ "thickness": 1,5 }'] = "where a key", ['{\n"file": "data\\load.s2p" }'] = "json:2: is not valid JSON: \\l",
    ['{ "file": "C:\\users" }'] = "\\u is no escape", ['{ "title" "x" }'] = "colon is missing",
    ['{ "a": ["b": 1] }'] = "a key stands in a list", ['{ "a": [1.5.2] }'] = "not valid JSON", ['{ "a" }'] = "no value",
  } do
    it("is refused where JSON would be misread: " .. content, function()
      help.fails(function() load(content) end, phrase)
    end)
  end

  it("keeps every valid escape and number, and takes comments and a last comma", function()
    local study, _, warnings =
      load('{ "a": "\\"\\\\l\\/\\n\\u00b5 // [1 2]", /* b: */ "b": [-0.5, 1E+3, 0, true,], // c\n}')
    assert.same({ a = '"\\l/\nµ // [1 2]', b = { -0.5, 1000, 0, true } }, study)
    assert.same({}, warnings)
  end)

  it("warns of a key given twice, and of a missing comma that changes nothing", function()
    local study, _, warnings = load('{ "a": { "b": 1 }, "c": { "b": 2 }\n"\\u0061": 3 }')
    assert.equal(3, study.a)
    assert.same({ "study.json:2: a comma is missing, which is not valid JSON",
      'study.json:2: the key "a" is given twice, and only its last value counts' }, warnings)
  end)

  it("warns of a path whose backslash makes a valid escape", function()
    assert.matches("\\n is a control character", select(3, load('{ "file": "data\\new.s2p" }'))[1], 1, true)
    assert.same({}, (select(3, load('{ "file": "data\\\\new.s2p" }'))))
  end)

  it("warns of text that is not UTF-8", function()
    for name, content in pairs { ["a.json"] = '{\n"title": "\210\234\224" }',
      ["a.lua"] = 'return {\ntitle = "\178\188" }' } do
      assert.matches(name .. ":2: its text is not UTF-8", select(3, load(content, name))[1], 1, true)
    end
  end)

  it("may be UTF-16", function()
    for name, content in pairs { ["a.json"] = '{ "title": "Ткань" }', ["a.lua"] = 'return { title = "Ткань" }' } do
      for _, layout in ipairs { "<I2", ">I2" } do
        local wide = ("\u{FEFF}" .. content):gsub(utf8.charpattern, function(letter)
          return layout:pack(utf8.codepoint(letter))
        end)
        assert.equal("Ткань", load(wide, name).title)
      end
    end
  end)
end)
