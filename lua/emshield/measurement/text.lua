-- From a file's bytes to lines of UTF-8.
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"

local text = {}

local BINARY = {
  ["PK\3\4"] = "is a workbook (.xlsx or .ods) or an archive; export the sheet as CSV, with Save As",
  ["\208\207\17\224"] = "is an Excel workbook; export the sheet as CSV, with Save As",
}

-- Signs that word processors and spreadsheets put into numbers, and marks that show nothing.
local PLAIN = { ["−"] = "-", ["–"] = "-", ["\u{A0}"] = " ", ["\u{202F}"] = " ", ["\u{2009}"] = " ",
                ["\u{FEFF}"] = "", ["\u{200B}"] = "", ["“"] = '"', ["”"] = '"' }

---@param bytes string
---@param layout string of one code unit, as string.unpack spells it
---@return string
local function from_wide(bytes, layout)
  local width, pieces, lead = string.packsize(layout), {}, nil
  for first = 1, #bytes - width + 1, 128 * width do
    local count = math.min(128, (#bytes - first + 1) // width)
    local codes, used = { string.unpack(layout:rep(count), bytes, first) }, 0
    for k = 1, count do
      local code = codes[k]
      if code >> 10 == 0xD800 >> 10 then
        lead = code
      else
        if code >> 10 == 0xDC00 >> 10 then code = lead and 0x10000 + ((lead & 0x3FF) << 10 | code & 0x3FF) or 0xFFFD end
        used, lead = used + 1, nil
        codes[used] = code <= 0x10FFFF and code or 0xFFFD
      end
    end
    pieces[#pieces + 1] = utf8.char(table.unpack(codes, 1, used))
  end
  return table.concat(pieces)
end

---@param head string a file's first bytes
---@return string? layout nil for an encoding of single bytes
local function wide_layout(head)
  if head:find("^\255\254\0\0") then return "<I4" end
  if head:find("^\0\0\254\255") then return ">I4" end
  if head:find("^\255\254") or head:find("^[^\0]\0[^\0]\0") then return "<I2" end
  if head:find("^\254\255") or head:find("^\0[^\0]\0[^\0]") then return ">I2" end
end

---Legacy code pages agree on digits and on what units need (µ, °, the dash), so Latin-1 stands for them all.
---@param bytes string
---@return string
local function from_legacy(bytes)
  return (bytes:gsub("[\128-\255]", function(byte) return byte == "\150" and "-" or utf8.char(byte:byte()) end))
end

---@param path string
---@return string content with "\n" after every line
function text.load(path)
  local content = files.read(path)
  if BINARY[content:sub(1, 4)] then errors.fail("%s: %s", path, BINARY[content:sub(1, 4)]) end
  local layout = wide_layout(content:sub(1, 4))
  if layout then content = from_wide(content, layout) end
  if content:sub(1, 4096):find("[\0-\8\14-\25\28-\31]") or content:find("\0", 1, true) then
    errors.fail("%s: is a binary file; export the trace as Touchstone (.s2p) or CSV", path)
  end
  local characters = utf8.len(content)
  if not characters then content = from_legacy((content:gsub("^\239\187\191", ""))) end
  if characters ~= #content then content = content:gsub("[\194-\244][\128-\191]+", PLAIN) end
  if content:find("\r", 1, true) then content = content:gsub("\r\r?\n", "\n"):gsub("\r", "\n") end
  if content:sub(-1) == "\26" then content = content:sub(1, -2) end -- the end-of-file mark of DOS
  if not content:find("%S") then errors.fail("%s: is empty", path) end
  return content:sub(-1) == "\n" and content or content .. "\n"
end

---@param content string
---@return fun(): integer?, string? lines with their numbers
function text.lines(content)
  local number, position = 0, 1
  return function()
    local stop = content:find("\n", position, true)
    if not stop then return nil end
    local line = content:sub(position, stop - 1)
    number, position = number + 1, stop + 1
    return number, line
  end
end

---@param line string
---@return string
function text.trim(line)
  local first = line:find("%S")
  return first and line:match(".*%S", first) or ""
end

return text
