-- From a file's bytes to lines of UTF-8.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local vocabulary = require "emshield.formats.table.words"

local text = {}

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
      if code >= 0xD800 and code < 0xDC00 then -- the first of a surrogate pair
        lead = code
      else
        if code >= 0xDC00 and code < 0xE000 then
          code = lead and 0x10000 + ((lead - 0xD800) << 10) + (code - 0xDC00) or 0xFFFD
        end
        used, lead = used + 1, nil
        codes[used] = code <= 0x10FFFF and code or 0xFFFD
      end
    end
    pieces[#pieces + 1] = utf8.char(table.unpack(codes, 1, used))
  end
  return table.concat(pieces)
end

-- What Windows writes in China, Japan, Korea, Taiwan, Russia and central Europe.
local CODE_PAGES = { "GB18030", "CP932", "CP949", "CP950", "CP1251", "CP1250" }
local SAMPLED = 4096 -- bytes

---A file does not name its code page, so that one is taken in which most of it is known words. Else Latin-1 will do,
---as the pages agree on digits and on what units need (µ, °, the dash).
---@param bytes string
---@return string
local function from_legacy(bytes)
  ---@param decoded string
  ---@return integer bytes of known words
  local function known_in(decoded)
    local sample = decoded:sub(1, SAMPLED)
    return #sample - #vocabulary.without_known(sample)
  end
  local best = bytes:gsub("[\128-\255]", function(byte) return byte == "\150" and "-" or utf8.char(byte:byte()) end)
  if not bytes:sub(1, SAMPLED):find("[\128-\255].[\128-\255]") then return best end
  local most = known_in(best) + 3 -- one East Asian letter may be chance
  for _, page in ipairs(CODE_PAGES) do
    local decoded = core.from_code_page(bytes, page) or ""
    local known = known_in(decoded)
    if known > most then best, most = decoded, known end
  end
  return best
end

---@param bytes string
---@return string bytes as they were, unless they are UTF-16 or UTF-32, which become UTF-8
function text.narrowed(bytes)
  if bytes:find("^\255\254\0\0") then return from_wide(bytes, "<I4") end
  if bytes:find("^\0\0\254\255") then return from_wide(bytes, ">I4") end
  if bytes:find("^\255\254") or bytes:find("^[^\0]\0[^\0]\0") then return from_wide(bytes, "<I2") end
  if bytes:find("^\254\255") or bytes:find("^\0[^\0]\0[^\0]") then return from_wide(bytes, ">I2") end
  return bytes
end

---Frees at once what a large file has left behind. The collector would let it grow to twice what is in use.
---@param bytes integer how much that may be
function text.release(bytes)
  if bytes > 1 << 20 then collectgarbage() end
end

---Turns a file's bytes into UTF-8 in which every line but the last ends in "\n" or "\r\n".
---@param file { path: string, content: string }
function text.decode(file)
  file.content = text.narrowed(file.content)
  if file.content:sub(1, 4096):find("[\0-\8\14-\25\28-\31]") or file.content:find("\0", 1, true) then
    errors.fail("%s: is a binary file; export the trace as Touchstone (.s2p) or CSV", file.path)
  end
  local last_foreign, has_lone_return = core.survey_text(file.content)
  -- Letters beyond ASCII are mostly in the header, so only the text up to the last of them is converted.
  -- The byte after that may be the second half of its letter.
  local head = file.content:sub(1, last_foreign + 1)
  local plain = utf8.len(head) and head or from_legacy((head:gsub("^\239\187\191", "")))
  plain = plain:gsub("[\194-\244][\128-\191]+", PLAIN)
  if plain ~= head then
    file.content = file.content:sub(#head + 1)
    text.release(#file.content)
    file.content = plain .. file.content
    text.release(#file.content)
  end
  if has_lone_return then file.content = file.content:gsub("\r\r?\n", "\n"):gsub("\r", "\n") end
  if file.content:sub(-1) == "\26" then file.content = file.content:sub(1, -2) end -- the end-of-file mark of DOS
  if not file.content:find("%S") then errors.fail("%s: is empty", file.path) end
end

---@param content string
---@param position integer
---@return string line that starts there
---@return integer position of the next
function text.line_at(content, position)
  local stop = content:find("\n", position, true) or #content + 1
  local last = stop - 1
  while last >= position and content:byte(last) == 13 do last = last - 1 end
  return content:sub(position, last), stop + 1
end

---@param content string
---@param position integer? where to start
---@param first_number integer? of the line there
---@return fun(): integer?, string?, integer? lines each with its number and its position
function text.lines(content, position, first_number)
  local number, following = (first_number or 1) - 1, position or 1
  return function()
    if following > #content then return nil end
    local start, line, after = following, text.line_at(content, following)
    number, following = number + 1, after
    return number, line, start
  end
end

---@param content string
---@param position integer
---@return integer
function text.line_number(content, position)
  return select(2, content:sub(1, position):gsub("\n", "")) + 1
end

local SYMBOLS = { "ε", "ϵ", "μ", "µ", "%f[%a][EeUu]", "%f[%a][Ee]ps", "%f[%a][Ee]psilon", "%f[%a][Mm]ue?" }

---People type the two primes of ε″ as a quotation mark.
---@param line string
---@param quote string how that mark is written in this line
---@return string
function text.with_primes(line, quote)
  if not line:find(quote, 1, true) then return line end
  for _, symbol in ipairs(SYMBOLS) do line = line:gsub("(" .. symbol .. "_?r?)" .. quote, "%1″") end
  return line
end

---@param line string
---@return string
function text.trim(line)
  local first = line:find("%S")
  return first and line:match(".*%S", first) or ""
end

return text
