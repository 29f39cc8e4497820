-- A washing trial from one workbook, on synthetic data.  emshield run examples/washing.lua
return {
  version = 1,
  title = "A washing trial (synthetic data)",
  text = "The workbook was computed, not measured. It has a sheet for each number of washes, "
    .. "and a column for each of three specimens.",
  sections = {
    { kind = "series", title = "Shielding after washing", by = "washes",
      file = "synthetic/washing.xlsx", sheet = "{} washes", column = "SE*",
      band = { "300 MHz", "1.5 GHz" }, thickness = "0.12 mm", mass_per_area = "85 g/m^2" },
  },
}
