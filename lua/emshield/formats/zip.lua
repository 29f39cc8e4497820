-- The parts of a ZIP archive (PKWARE, APPNOTE.TXT), unpacked piece by piece and within a limit.
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"

local zip = {}

zip.MOST_BYTES = 128 << 20

local PIECE = 4096 -- bytes, which inflate to 4 MiB at most
local STORED, DEFLATED, IN_ZIP64 = 0, 8, 0xFFFFFFFF
local LONGEST_TRAILER = 22 + 0xFFFF

---@class emshield.Archive
---@field path string
---@field bytes string
---@field parts table<string, { method: integer, crc: integer, packed: integer, size: integer, offset: integer }>
---@field unpacked integer bytes so far

---@param archive emshield.Archive
---@param cause string
function zip.fail(archive, cause)
  errors.fail("%s: is damaged (%s); save or copy it again", archive.path, cause)
end

---@param archive emshield.Archive
---@param layout string as string.unpack spells it
---@param offset integer from 0
---@return any ...
local function fields_at(archive, layout, offset)
  if offset < 0 or offset > #archive.bytes - layout:packsize() then zip.fail(archive, "it is cut short") end
  return layout:unpack(archive.bytes, offset + 1)
end

---@param archive emshield.Archive
---@return integer count of its parts
---@return integer offset of their list
local function find_directory(archive)
  local start = math.max(0, #archive.bytes - LONGEST_TRAILER)
  local place = archive.bytes:sub(start + 1):match(".*()PK\5\6") or zip.fail(archive, "it is cut short")
  local count, _, offset = fields_at(archive, "<I2I4I4", start + place + 9)
  if offset == IN_ZIP64 or count == 0xFFFF then
    local record = fields_at(archive, "<i8", start + place - 13)
    count, _, offset = fields_at(archive, "<i8i8i8", record + 32)
  end
  return count, offset
end

---Some writers give even small sizes in the fields meant for large ones.
---@param archive emshield.Archive
---@param part table
---@param offset integer of its extra fields
---@param stop integer
local function widen(archive, part, offset, stop)
  while offset < stop do
    local tag, length = fields_at(archive, "<I2I2", offset)
    if tag == 1 then
      for _, key in ipairs { "size", "packed", "offset" } do
        if part[key] == IN_ZIP64 then part[key], offset = fields_at(archive, "<i8", offset + 4), offset + 8 end
      end
      return
    end
    offset = offset + 4 + length
  end
end

---@param path string
---@param bytes string
---@return emshield.Archive archive whose parts are named in lower case
function zip.open(path, bytes)
  local archive = { path = path, bytes = bytes, parts = {}, unpacked = 0 }
  local count, offset = find_directory(archive)
  for _ = 1, count do
    local mark, flags, method, crc, packed, size, name_length, extra_length, comment_length, start =
      fields_at(archive, "<c4xxxxI2I2xxxxI4I4I4I2I2I2xxxxxxxxI4", offset)
    if mark ~= "PK\1\2" then zip.fail(archive, "its list of parts is broken") end
    if flags & 1 == 1 then errors.fail("%s: is encrypted; save a copy without the password", path) end
    local part, extra = { method = method, crc = crc, packed = packed, size = size, offset = start },
      offset + 46 + name_length
    widen(archive, part, extra, extra + extra_length)
    archive.parts[bytes:sub(offset + 47, extra):lower():gsub("\\", "/"):gsub("^%.?/", "")] = part
    offset = extra + extra_length + comment_length
  end
  return archive
end

---@param archive emshield.Archive
---@param name string
---@param take fun(piece: string)
function zip.unpack(archive, name, take)
  local unescaped = name:gsub("%%(%x%x)", function(code) return string.char(tonumber(code, 16)) end)
  local part = archive.parts[name:lower()] or archive.parts[unescaped:lower()]
    or zip.fail(archive, "it lacks the part " .. errors.show(name))
  if part.size < 0 or part.size > zip.MOST_BYTES - archive.unpacked then
    errors.fail("%s: unpacks to more than the limit of %d MiB; export the sheet as CSV", archive.path,
      zip.MOST_BYTES >> 20)
  end
  archive.unpacked = archive.unpacked + part.size
  local name_length, extra_length = fields_at(archive, "<I2I2", part.offset + 26)
  local first = part.offset + 31 + name_length + extra_length
  if part.packed > #archive.bytes - first or (part.method ~= STORED and part.method ~= DEFLATED) then
    zip.fail(archive, "a part is cut short, or packed in an unknown way")
  end
  local zlib = errors.within(archive.path, files.library, "zlib")
  local inflate, checksum, size, crc = zlib.inflate(-15), zlib.crc32(), 0, 0
  local last = first + part.packed - 1
  for start = first, last, PIECE do
    local ok, piece = true, archive.bytes:sub(start, math.min(start + PIECE - 1, last))
    if part.method == DEFLATED then ok, piece = errors.try(inflate, piece) end
    if not ok or size + #piece > part.size then zip.fail(archive, "a part does not unpack to its stated size") end
    if piece ~= "" then
      size, crc = size + #piece, checksum(piece)
      take(piece)
    end
  end
  if size ~= part.size or crc ~= part.crc then zip.fail(archive, "a part fails its checksum") end
end

return zip
