-- The formats of measurement files, and what each of them yields.
local files = require "emshield.support.files"
local text = require "emshield.formats.text"

local formats = {}

---One curve of a file, before it is reduced.
---@class emshield.Trace
---@field path string
---@field origin string where in the file it stands
---@field quantity "se"|"transmission"|"level" a received level is no shielding without a reference
---@field unit emshield.FileUnit that its decibels refer to
---@field amplitude "peak-to-peak"|"peak"|"RMS"|nil how a level measures its wave, where the file says so
---@field frequency emshield.Array in Hz, never falling
---@field loss emshield.Array in dB: the shielding, or minus the transmission or the level
---@field std emshield.Array? of the loss, as the file states it
---@field lower_bound emshield.Array? 1 where the file says that the loss is at least this
---@field reflectance emshield.Array?
---@field s11 emshield.Array? like s21, s12 and s22
---@field port_resistances number[]? in ohms, of the sending and the receiving port
---@field reference emshield.Trace? that stands beside it in the file
---@field noise_floor emshield.Trace? that stands beside it in the file
---@field load emshield.Trace? that stands beside a shielding, to be held against a noise floor
---@field sheet string?
---@field has_other_sheets boolean? so that its name must say which one it is from
---@field column string? its header
---@field asked (string|integer)? the name or the number that finds its column
---@field sample string? its label in a table of several
---@field offered table<"sheet"|"column"|"sample", string[]>? all that its file has, where a pattern chose among them
---@field notes string[]

---Gives the traces that the options of em.read ask for. With a role, it gives the one trace that plays it.
---With the option `is_material`, a table gives an emshield.MaterialTable in their place.
---@alias emshield.Reader fun(options: table, role: "reference"|"noise_floor"|nil): emshield.Trace[]

---@class emshield.Format
---@field name string
---@field options string[] those of em.read that only some formats take
---@field is_binary boolean? it is given the file's bytes, and not its text
---@field recognises fun(path: string, content: string): boolean
---@field open fun(path: string, content: string): emshield.Reader

---The first that recognises a file reads it.
---@type emshield.Format[]
formats.LIST = {
  (require "emshield.formats.workbook"),
  (require "emshield.formats.citifile"),
  (require "emshield.formats.touchstone"),
  (require "emshield.formats.pasted"),
}

---@param path string
---@return emshield.Reader
---@return emshield.Format
function formats.open(path)
  local file, is_decoded = { path = path, content = files.read(path) }, false
  for _, format in ipairs(formats.LIST) do
    if not (format.is_binary or is_decoded) then
      text.decode(file)
      is_decoded = true
    end
    if format.recognises(path, file.content) then
      local reader, size = format.open(path, file.content), #file.content
      file.content = nil
      text.release(size)
      return reader, format
    end
  end
end

return formats
