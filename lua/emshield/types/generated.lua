---@meta emshield
-- What editors see of `require "emshield"`. `make docs` writes this file from the schemas and descriptors, and nothing
-- loads it.

---A study has this in scope.
---@class emshield
---@field version string
---@field models emshield.Models
---@field library emshield.Library
---@field constants { c: number, mu0: number, eps0: number, z0: number }
---@field bessel emshield.Bessel
---@field array fun(list: (number|emshield.Complex)[]|emshield.Array): emshield.Array
---@field complex fun(re: number|emshield.Array, im: number|emshield.Array|nil): emshield.Complex|emshield.Array
---@field threads fun(count: integer?): integer
em = {}

---A quantity as a number in SI.
---@param value emshield.Quantity
---@param unit string? the SI unit that it must convert to, such as "m"; any unless given
---@return number|emshield.Array
function em.quantity(value, unit) end

---Evenly spaced values.
---@param first number|string
---@param last number|string
---@param points integer
---@return emshield.Array
function em.linspace(first, last, points) end

---Values in equal ratios. The arguments are the end points, not their exponents.
---@param first number|string
---@param last number|string
---@param points integer
---@return emshield.Array
function em.logspace(first, last, points) end

---@class emshield.takes.skin_depth
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the medium; required
---@field mu_r? emshield.Quantity|function|emshield.Node # relative permeability; 1 unless given

---The skin depth of a conductor, in metres.
---@param inputs emshield.takes.skin_depth
---@return emshield.Numeric
function em.skin_depth(inputs) end

---@class emshield.takes.intrinsic_impedance
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the medium; required
---@field mu_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permeability, μ′ − jμ″; 1 unless given
---@field eps_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permittivity, ε′ − jε″; 1 unless given

---The intrinsic impedance of a medium, in ohms.
---@param inputs emshield.takes.intrinsic_impedance
---@return emshield.Numeric
function em.intrinsic_impedance(inputs) end

---@class emshield.takes.wave_impedance
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field source? "plane"|"magnetic"|"electric" # a plane wave, or a small dipole nearby; one of plane, magnetic, electric; plane unless given
---@field distance? emshield.Quantity # [m] distance from the source to the shield

---The impedance of a plane wave, or of the field near a dipole, in ohms.
---@param inputs emshield.takes.wave_impedance
---@return emshield.Numeric
function em.wave_impedance(inputs) end

---@class emshield.takes.wire_impedance
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field radius? emshield.Quantity # [m] radius of a yarn; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the yarn, not the fabric; math.huge is perfect; required
---@field mu_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permeability, μ′ − jμ″; 1 unless given
---@field coating? emshield.Quantity # [m] thickness of the conductor on an insulating core; none unless given

---A round wire's internal impedance, in ohms per metre.
---@param inputs emshield.takes.wire_impedance
---@return emshield.Numeric
function em.wire_impedance(inputs) end

---@class emshield.takes.yarn
---@field name? string # its name in messages, legends and paths
---@field diameter? emshield.Quantity # [m] diameter of the whole yarn; it follows from the count and the fibre's density unless given
---@field radius? emshield.Quantity # [m] radius, in place of the diameter
---@field width? emshield.Quantity # [m] width of a flat yarn, whose section is taken as an ellipse
---@field height? emshield.Quantity # [m] height of a flat yarn, through the cloth
---@field resistance? emshield.Quantity # [ohm/m] resistance per length, as measured
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of a solid yarn, or of the coating
---@field metal? emshield.takes.metal|emshield.Node|"aluminium"|"brass"|"carbon_fibre"|"copper"|"gold"|"nickel"|"silver"|"stainless_steel"|"steel_fibre"|"tin" # the metal of a wire, a coating or a blend, by a library name or as a table
---@field coating? emshield.Quantity # [m] thickness of the metal on a polymer core
---@field metal_share? emshield.Quantity # the metal's share of a blend's fibres, by volume
---@field metal_weight_share? emshield.Quantity # the metal's share of a blend's fibres, by weight, as mills state it
---@field fibre_density? emshield.Quantity # [kg/m^3] mass per volume of the fibres; in a blend, of those that are not metal
---@field packing? emshield.Quantity # share of the yarn's section that is fibre; 1 unless given
---@field mu_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permeability, μ′ − jμ″, in place of the metal's
---@field eps_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permittivity of the yarn or its core; only `grating` uses it
---@field linear_density? emshield.Quantity # [kg/m] the count, as in "30 tex", "Ne 20", "Nm 50/2" or "150 denier"
---@field price? emshield.Quantity # price of a kilogram, in any one currency
---@field citation? string # where its figures come from

---A conductive yarn or wire, for a fabric or a knit.
---@param fields emshield.takes.yarn
---@return emshield.built.yarn
function em.yarn(fields) end

---@class emshield.built.yarn: emshield.Node
---@field name string # its name in messages, legends and paths
---@field diameter emshield.Numeric # [m] diameter of the whole yarn; it follows from the count and the fibre's density unless given
---@field radius emshield.Numeric # [m] radius, in place of the diameter
---@field width emshield.Numeric # [m] width of a flat yarn, whose section is taken as an ellipse
---@field height emshield.Numeric # [m] height of a flat yarn, through the cloth
---@field resistance emshield.Numeric # [ohm/m] resistance per length, as measured
---@field conductivity emshield.Numeric # [S/m] conductivity of a solid yarn, or of the coating
---@field metal any # the metal of a wire, a coating or a blend, by a library name or as a table
---@field coating emshield.Numeric # [m] thickness of the metal on a polymer core
---@field metal_share emshield.Numeric # the metal's share of a blend's fibres, by volume
---@field metal_weight_share emshield.Numeric # the metal's share of a blend's fibres, by weight, as mills state it
---@field fibre_density emshield.Numeric # [kg/m^3] mass per volume of the fibres; in a blend, of those that are not metal
---@field packing emshield.Numeric # share of the yarn's section that is fibre; 1 unless given
---@field mu_r emshield.Numeric # relative permeability, μ′ − jμ″, in place of the metal's
---@field eps_r emshield.Numeric # relative permittivity of the yarn or its core; only `grating` uses it
---@field linear_density emshield.Numeric # [kg/m] the count, as in "30 tex", "Ne 20", "Nm 50/2" or "150 denier"
---@field price emshield.Numeric # price of a kilogram, in any one currency
---@field citation string # where its figures come from
---@field with fun(self: emshield.built.yarn, changes: emshield.takes.yarn|table<any, any>): emshield.built.yarn # a copy with some inputs changed, each named by its path
---@field derived fun(self: emshield.built.yarn, ...: any): any

---@class emshield.takes.fabric
---@field name? string # its name in messages, legends and paths
---@field model? "aperture"|"cell"|"cloth"|"foil"|"grating"|"grid"|"grid_pitch"|"hole"|"hole_array"|"knit"|"layer"|"measured"|"mesh"|"metallized"|"nonwoven"|"perforated"|"printed_mesh"|"sheet"|"stack"|"woven"|string|function # the model to use in place of the default one
---@field model_inputs? table # inputs of the named model, as a fit or a design stores them
---@field thickness? emshield.Quantity # [m] thickness of the cloth
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] measured conductivity, over the whole thickness
---@field sheet_resistance? emshield.Quantity|function|emshield.Node # [ohm/sq] measured sheet resistance
---@field measured_se? emshield.Quantity|function|emshield.Node # [dB] the fabric's known shielding, to which a hole can be added
---@field mu_r? emshield.Quantity|function|emshield.Node # relative permeability of a fabric without yarns; 1 unless given
---@field yarn? emshield.takes.yarn|emshield.Node|"F1001"|"F1002"|"F1003"|"F1004"|"F1005"|"F2002" # a yarn, a table of its fields, or a library name
---@field pitch? emshield.Quantity # [m] distance between the centres of neighbouring threads
---@field density? emshield.Quantity # [1/m] threads per length, in place of the pitch
---@field yarn_diameter? emshield.Quantity # [m] diameter of round threads, where no yarn is given
---@field yarn_width? emshield.Quantity # [m] width of flat threads, where no yarn is given
---@field yarn_height? emshield.Quantity # [m] height of flat threads; half the cloth's thickness unless given
---@field yarn_count? emshield.Quantity # [kg/m] count of flat threads, such as "50D", from which their size follows
---@field fibre_density? emshield.Quantity # [kg/m^3] mass per volume of the fibres in a count; polyester's 1380 unless given
---@field packing? emshield.Quantity # share of a counted yarn's section that is fibre; 0.7 unless given
---@field crimp? emshield.Quantity # how much longer a yarn is than the cloth, such as "5 %"
---@field crossings? "bonded"|"insulated" # whether current passes between warp and weft; bonded unless given; one of bonded, insulated
---@field weave? any # the weave's name, such as "plain", "twill 2/1", "basket 2/2", "satin 5" or a draft like { "110", "101", "011" }
---@field warp_crimp_share? emshield.Quantity # the warp's share of the crimp's height: 0 leaves the warp straight, and 1 the weft; half unless given
---@field contact_resistance? emshield.Quantity # [ohm] resistance where two yarns touch; 0 unless given, and math.huge for insulated yarns
---@field refinement? number|string # how finely the model `cell` solves: higher is finer and slower; 2 unless given, or 1 for a large repeat
---@field warp? emshield.takes.direction|emshield.Node # the fields that hold for the warp alone
---@field weft? emshield.takes.direction|emshield.Node # the fields that hold for the weft alone
---@field aperture? emshield.Quantity # [m] the longer side of an opening, in place of pitch − diameter
---@field aperture_width? emshield.Quantity # [m] the shorter side of an opening
---@field count? emshield.Quantity # openings in the longest row, in place of those in 69 mm
---@field rotation? emshield.Quantity # [rad] angle of the warp from the plane of incidence; 0 deg unless given
---@field hole? emshield.takes.hole|emshield.Node # one rectangular hole
---@field enclosure? emshield.takes.fabric.enclosure|emshield.Node # size of what the cloth covers
---@field mass_per_area? emshield.Quantity # [kg/m^2] mass per area, as weighed
---@field base_mass? emshield.Quantity # [kg/m^2] mass per area of the plain threads, to add to that of the yarns
---@field price? emshield.Quantity # price of a kilogram of cloth, in place of the yarns' prices
---@field citation? string # where its figures come from

---A woven cloth, described by its data sheet or by its yarns.
---@param fields emshield.takes.fabric
---@return emshield.built.fabric
function em.fabric(fields) end

---@class emshield.built.fabric: emshield.Shield
---@field name string # its name in messages, legends and paths
---@field model string # the model to use in place of the default one
---@field model_inputs table # inputs of the named model, as a fit or a design stores them
---@field thickness emshield.Numeric # [m] thickness of the cloth
---@field conductivity emshield.Numeric # [S/m] measured conductivity, over the whole thickness
---@field sheet_resistance emshield.Numeric # [ohm/sq] measured sheet resistance
---@field measured_se emshield.Numeric # [dB] the fabric's known shielding, to which a hole can be added
---@field mu_r emshield.Numeric # relative permeability of a fabric without yarns; 1 unless given
---@field yarn any # a yarn, a table of its fields, or a library name
---@field pitch emshield.Numeric # [m] distance between the centres of neighbouring threads
---@field density emshield.Numeric # [1/m] threads per length, in place of the pitch
---@field yarn_diameter emshield.Numeric # [m] diameter of round threads, where no yarn is given
---@field yarn_width emshield.Numeric # [m] width of flat threads, where no yarn is given
---@field yarn_height emshield.Numeric # [m] height of flat threads; half the cloth's thickness unless given
---@field yarn_count emshield.Numeric # [kg/m] count of flat threads, such as "50D", from which their size follows
---@field fibre_density emshield.Numeric # [kg/m^3] mass per volume of the fibres in a count; polyester's 1380 unless given
---@field packing emshield.Numeric # share of a counted yarn's section that is fibre; 0.7 unless given
---@field crimp emshield.Numeric # how much longer a yarn is than the cloth, such as "5 %"
---@field crossings any # whether current passes between warp and weft; bonded unless given
---@field weave any # the weave's name, such as "plain", "twill 2/1", "basket 2/2", "satin 5" or a draft like { "110", "101", "011" }
---@field warp_crimp_share emshield.Numeric # the warp's share of the crimp's height: 0 leaves the warp straight, and 1 the weft; half unless given
---@field contact_resistance emshield.Numeric # [ohm] resistance where two yarns touch; 0 unless given, and math.huge for insulated yarns
---@field refinement emshield.Numeric # how finely the model `cell` solves: higher is finer and slower; 2 unless given, or 1 for a large repeat
---@field warp any # the fields that hold for the warp alone
---@field weft any # the fields that hold for the weft alone
---@field aperture emshield.Numeric # [m] the longer side of an opening, in place of pitch − diameter
---@field aperture_width emshield.Numeric # [m] the shorter side of an opening
---@field count emshield.Numeric # openings in the longest row, in place of those in 69 mm
---@field rotation emshield.Numeric # [rad] angle of the warp from the plane of incidence
---@field hole any # one rectangular hole
---@field enclosure any # size of what the cloth covers
---@field mass_per_area emshield.Numeric # [kg/m^2] mass per area, as weighed
---@field base_mass emshield.Numeric # [kg/m^2] mass per area of the plain threads, to add to that of the yarns
---@field price emshield.Numeric # price of a kilogram of cloth, in place of the yarns' prices
---@field citation string # where its figures come from
---@field with fun(self: emshield.built.fabric, changes: emshield.takes.fabric|table<any, any>): emshield.built.fabric # a copy with some inputs changed, each named by its path
---@field models fun(self: emshield.built.fabric, ...: any): any

---@class emshield.takes.knit
---@field name? string # its name in messages, legends and paths
---@field yarn? emshield.takes.yarn|emshield.Node|"F1001"|"F1002"|"F1003"|"F1004"|"F1005"|"F2002" # a yarn, a table of its fields, or a library name; required
---@field wale_pitch? emshield.Quantity # [m] distance from one column of loops to the next
---@field course_pitch? emshield.Quantity # [m] distance from one row of loops to the next
---@field wale_density? emshield.Quantity # [1/m] wales per length, in place of their pitch
---@field course_density? emshield.Quantity # [1/m] courses per length, in place of their pitch
---@field mass_per_area? emshield.Quantity # [kg/m^2] mass per area, as weighed
---@field loop_length? emshield.Quantity # [m] length of the yarn in one loop; required
---@field contact_resistance? emshield.Quantity # [ohm] resistance where two loops interlock
---@field sheet_resistance? emshield.Quantity # [ohm/sq] sheet resistance along the wales, in place of the contact resistance
---@field thickness? emshield.Quantity # [m] thickness of the cloth; two yarns unless given
---@field refinement? number|string # how finely the model `cell` solves: higher is finer and slower; 2 unless given, or 1 for a large repeat
---@field model? "aperture"|"cell"|"cloth"|"foil"|"grating"|"grid"|"grid_pitch"|"hole"|"hole_array"|"knit"|"layer"|"measured"|"mesh"|"metallized"|"nonwoven"|"perforated"|"printed_mesh"|"sheet"|"stack"|"woven"|string|function # the model to use in place of the default one
---@field rotation? emshield.Quantity # [rad] angle of the warp from the plane of incidence; 0 deg unless given
---@field enclosure? emshield.takes.fabric.enclosure|emshield.Node # size of what the cloth covers
---@field price? emshield.Quantity # price of a kilogram, in any one currency
---@field citation? string # where its figures come from

---A plain jersey, described by its yarn and its loops.
---@param fields emshield.takes.knit
---@return emshield.built.knit
function em.knit(fields) end

---@class emshield.built.knit: emshield.Shield
---@field name string # its name in messages, legends and paths
---@field yarn any # a yarn, a table of its fields, or a library name
---@field wale_pitch emshield.Numeric # [m] distance from one column of loops to the next
---@field course_pitch emshield.Numeric # [m] distance from one row of loops to the next
---@field wale_density emshield.Numeric # [1/m] wales per length, in place of their pitch
---@field course_density emshield.Numeric # [1/m] courses per length, in place of their pitch
---@field mass_per_area emshield.Numeric # [kg/m^2] mass per area, as weighed
---@field loop_length emshield.Numeric # [m] length of the yarn in one loop
---@field contact_resistance emshield.Numeric # [ohm] resistance where two loops interlock
---@field sheet_resistance emshield.Numeric # [ohm/sq] sheet resistance along the wales, in place of the contact resistance
---@field thickness emshield.Numeric # [m] thickness of the cloth; two yarns unless given
---@field refinement emshield.Numeric # how finely the model `cell` solves: higher is finer and slower; 2 unless given, or 1 for a large repeat
---@field model string # the model to use in place of the default one
---@field rotation emshield.Numeric # [rad] angle of the warp from the plane of incidence
---@field enclosure any # size of what the cloth covers
---@field price emshield.Numeric # price of a kilogram, in any one currency
---@field citation string # where its figures come from
---@field with fun(self: emshield.built.knit, changes: emshield.takes.knit|table<any, any>): emshield.built.knit # a copy with some inputs changed, each named by its path
---@field models fun(self: emshield.built.knit, ...: any): any

---@class emshield.takes.cell
---@field name? string # its name in messages, legends and paths
---@field period? any # the size of the repeat along x and along y; one length stands for both; required
---@field paths? table # the yarns of one repeat, as a list of { yarn, points }; required
---@field contact_resistance? emshield.Quantity # [ohm] resistance where two yarns touch; 0 unless given, and math.huge for insulated yarns
---@field thickness? emshield.Quantity # [m] thickness of the cloth; that of its yarns unless given
---@field mass_per_area? emshield.Quantity # [kg/m^2] mass per area, as weighed
---@field refinement? number|string # how finely the model `cell` solves: higher is finer and slower; 2 unless given, or 1 for a large repeat
---@field model? "aperture"|"cell"|"cloth"|"foil"|"grating"|"grid"|"grid_pitch"|"hole"|"hole_array"|"knit"|"layer"|"measured"|"mesh"|"metallized"|"nonwoven"|"perforated"|"printed_mesh"|"sheet"|"stack"|"woven"|string|function # the model to use in place of the default one
---@field rotation? emshield.Quantity # [rad] angle of the warp from the plane of incidence; 0 deg unless given
---@field enclosure? emshield.takes.fabric.enclosure|emshield.Node # size of what the cloth covers
---@field price? emshield.Quantity # price of a kilogram, in any one currency
---@field citation? string # where its figures come from

---One repeat of yarns along any periodic paths.
---@param fields emshield.takes.cell
---@return emshield.built.cell
function em.cell(fields) end

---@class emshield.built.cell: emshield.Shield
---@field name string # its name in messages, legends and paths
---@field period any # the size of the repeat along x and along y; one length stands for both
---@field paths any # the yarns of one repeat, as a list of { yarn, points }
---@field contact_resistance emshield.Numeric # [ohm] resistance where two yarns touch; 0 unless given, and math.huge for insulated yarns
---@field thickness emshield.Numeric # [m] thickness of the cloth; that of its yarns unless given
---@field mass_per_area emshield.Numeric # [kg/m^2] mass per area, as weighed
---@field refinement emshield.Numeric # how finely the model `cell` solves: higher is finer and slower; 2 unless given, or 1 for a large repeat
---@field model string # the model to use in place of the default one
---@field rotation emshield.Numeric # [rad] angle of the warp from the plane of incidence
---@field enclosure any # size of what the cloth covers
---@field price emshield.Numeric # price of a kilogram, in any one currency
---@field citation string # where its figures come from
---@field with fun(self: emshield.built.cell, changes: emshield.takes.cell|table<any, any>): emshield.built.cell # a copy with some inputs changed, each named by its path
---@field models fun(self: emshield.built.cell, ...: any): any

---@class emshield.takes.nonwoven
---@field name? string # its name in messages, legends and paths
---@field mass_per_area? emshield.Quantity # [kg/m^2] mass per area of the fibres; required
---@field thickness? emshield.Quantity # [m] thickness of the veil; without it, the veil is a sheet
---@field fibre? emshield.takes.metal|emshield.Node|"aluminium"|"brass"|"carbon_fibre"|"copper"|"gold"|"nickel"|"silver"|"stainless_steel"|"steel_fibre"|"tin" # what the fibres are made of: a library name, or a table with `conductivity` and `mass_density`; required
---@field model? "aperture"|"cell"|"cloth"|"foil"|"grating"|"grid"|"grid_pitch"|"hole"|"hole_array"|"knit"|"layer"|"measured"|"mesh"|"metallized"|"nonwoven"|"perforated"|"printed_mesh"|"sheet"|"stack"|"woven"|string|function # the model to use in place of the default one
---@field rotation? emshield.Quantity # [rad] angle of the warp from the plane of incidence; 0 deg unless given
---@field enclosure? emshield.takes.fabric.enclosure|emshield.Node # size of what the cloth covers
---@field price? emshield.Quantity # price of a kilogram, in any one currency
---@field citation? string # where its figures come from

---A veil or a felt.
---@param fields emshield.takes.nonwoven
---@return emshield.built.nonwoven
function em.nonwoven(fields) end

---@class emshield.built.nonwoven: emshield.Shield
---@field name string # its name in messages, legends and paths
---@field mass_per_area emshield.Numeric # [kg/m^2] mass per area of the fibres
---@field thickness emshield.Numeric # [m] thickness of the veil; without it, the veil is a sheet
---@field fibre any # what the fibres are made of: a library name, or a table with `conductivity` and `mass_density`
---@field model string # the model to use in place of the default one
---@field rotation emshield.Numeric # [rad] angle of the warp from the plane of incidence
---@field enclosure any # size of what the cloth covers
---@field price emshield.Numeric # price of a kilogram, in any one currency
---@field citation string # where its figures come from
---@field with fun(self: emshield.built.nonwoven, changes: emshield.takes.nonwoven|table<any, any>): emshield.built.nonwoven # a copy with some inputs changed, each named by its path
---@field models fun(self: emshield.built.nonwoven, ...: any): any

---@class emshield.takes.printed_mesh
---@field name? string # its name in messages, legends and paths
---@field pitch? emshield.Quantity # [m] distance between the centres of neighbouring lines; required
---@field line_width? emshield.Quantity # [m] width of a line; required
---@field thickness? emshield.Quantity # [m] thickness of the lines
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the lines; math.huge is perfect
---@field sheet_resistance? emshield.Quantity|function|emshield.Node # [ohm/sq] measured sheet resistance of the whole mesh
---@field metal? emshield.takes.metal|emshield.Node|"aluminium"|"brass"|"carbon_fibre"|"copper"|"gold"|"nickel"|"silver"|"stainless_steel"|"steel_fibre"|"tin" # the metal of the lines: a library name or a table
---@field model? "aperture"|"cell"|"cloth"|"foil"|"grating"|"grid"|"grid_pitch"|"hole"|"hole_array"|"knit"|"layer"|"measured"|"mesh"|"metallized"|"nonwoven"|"perforated"|"printed_mesh"|"sheet"|"stack"|"woven"|string|function # the model to use in place of the default one
---@field rotation? emshield.Quantity # [rad] angle of the warp from the plane of incidence; 0 deg unless given
---@field enclosure? emshield.takes.fabric.enclosure|emshield.Node # size of what the cloth covers
---@field price? emshield.Quantity # price of a kilogram, in any one currency
---@field citation? string # where its figures come from

---A square grid of flat lines.
---@param fields emshield.takes.printed_mesh
---@return emshield.built.printed_mesh
function em.printed_mesh(fields) end

---@class emshield.built.printed_mesh: emshield.Shield
---@field name string # its name in messages, legends and paths
---@field pitch emshield.Numeric # [m] distance between the centres of neighbouring lines
---@field line_width emshield.Numeric # [m] width of a line
---@field thickness emshield.Numeric # [m] thickness of the lines
---@field conductivity emshield.Numeric # [S/m] conductivity of the lines; math.huge is perfect
---@field sheet_resistance emshield.Numeric # [ohm/sq] measured sheet resistance of the whole mesh
---@field metal any # the metal of the lines: a library name or a table
---@field model string # the model to use in place of the default one
---@field rotation emshield.Numeric # [rad] angle of the warp from the plane of incidence
---@field enclosure any # size of what the cloth covers
---@field price emshield.Numeric # price of a kilogram, in any one currency
---@field citation string # where its figures come from
---@field with fun(self: emshield.built.printed_mesh, changes: emshield.takes.printed_mesh|table<any, any>): emshield.built.printed_mesh # a copy with some inputs changed, each named by its path
---@field models fun(self: emshield.built.printed_mesh, ...: any): any

---@class emshield.takes.layer
---@field name? string # its name in messages, legends and paths
---@field thickness? emshield.Quantity # [m] thickness of the layer; required
---@field metal? emshield.takes.metal|emshield.Node|"aluminium"|"brass"|"carbon_fibre"|"copper"|"gold"|"nickel"|"silver"|"stainless_steel"|"steel_fibre"|"tin" # the layer's metal, by a library name or as a table; it sets what is not given
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the layer; 0 unless given, and math.huge is a perfect conductor
---@field eps_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permittivity, ε′ − jε″; 1 unless given
---@field mu_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permeability, μ′ − jμ″; 1 unless given
---@field loss_tangent? emshield.Quantity|function|emshield.Node # the loss tangent ε″/ε′, for use with a real eps_r
---@field mass_density? emshield.Quantity # [kg/m^3] mass per volume
---@field price? emshield.Quantity # price of a kilogram, in any one currency

---A uniform slab, such as a foil, a film, a foam or a gap.
---@param fields emshield.takes.layer
---@return emshield.built.layer
function em.layer(fields) end

---@class emshield.built.layer: emshield.Shield
---@field name string # its name in messages, legends and paths
---@field thickness emshield.Numeric # [m] thickness of the layer
---@field metal any # the layer's metal, by a library name or as a table; it sets what is not given
---@field conductivity emshield.Numeric # [S/m] conductivity of the layer; 0 unless given, and math.huge is a perfect conductor
---@field eps_r emshield.Numeric # relative permittivity, ε′ − jε″
---@field mu_r emshield.Numeric # relative permeability, μ′ − jμ″; 1 unless given
---@field loss_tangent emshield.Numeric # the loss tangent ε″/ε′, for use with a real eps_r
---@field mass_density emshield.Numeric # [kg/m^3] mass per volume
---@field price emshield.Numeric # price of a kilogram, in any one currency
---@field with fun(self: emshield.built.layer, changes: emshield.takes.layer|table<any, any>): emshield.built.layer # a copy with some inputs changed, each named by its path

---@class emshield.takes.sheet
---@field name? string # its name in messages, legends and paths
---@field resistance? emshield.Quantity|function|emshield.Node # [ohm/sq] sheet resistance in any direction; math.huge is no conduction
---@field impedance? emshield.Quantity|emshield.Complex|function|emshield.Node # [ohm/sq] sheet impedance R + jX in any direction, in place of the resistance
---@field inductance? emshield.Quantity|function|emshield.Node # [H] series inductance in any direction
---@field capacitance? emshield.Quantity|function|emshield.Node # [F] series capacitance in any direction
---@field warp_resistance? emshield.Quantity|function|emshield.Node # [ohm/sq] sheet resistance along the warp; math.huge is no conduction
---@field warp_impedance? emshield.Quantity|emshield.Complex|function|emshield.Node # [ohm/sq] sheet impedance R + jX along the warp, in place of the resistance
---@field warp_inductance? emshield.Quantity|function|emshield.Node # [H] series inductance along the warp
---@field warp_capacitance? emshield.Quantity|function|emshield.Node # [F] series capacitance along the warp
---@field weft_resistance? emshield.Quantity|function|emshield.Node # [ohm/sq] sheet resistance along the weft; math.huge is no conduction
---@field weft_impedance? emshield.Quantity|emshield.Complex|function|emshield.Node # [ohm/sq] sheet impedance R + jX along the weft, in place of the resistance
---@field weft_inductance? emshield.Quantity|function|emshield.Node # [H] series inductance along the weft
---@field weft_capacitance? emshield.Quantity|function|emshield.Node # [F] series capacitance along the weft
---@field rotation? emshield.Quantity # [rad] angle of the warp from the plane of incidence; 0 deg unless given
---@field mass_per_area? emshield.Quantity # [kg/m^2] mass per area of the sheet
---@field price? emshield.Quantity # price of a kilogram, in any one currency

---A sheet without thickness, described by its impedance.
---@param fields emshield.takes.sheet
---@return emshield.built.sheet
function em.sheet(fields) end

---@class emshield.built.sheet: emshield.Shield
---@field name string # its name in messages, legends and paths
---@field resistance emshield.Numeric # [ohm/sq] sheet resistance in any direction; math.huge is no conduction
---@field impedance emshield.Numeric # [ohm/sq] sheet impedance R + jX in any direction, in place of the resistance
---@field inductance emshield.Numeric # [H] series inductance in any direction
---@field capacitance emshield.Numeric # [F] series capacitance in any direction
---@field warp_resistance emshield.Numeric # [ohm/sq] sheet resistance along the warp; math.huge is no conduction
---@field warp_impedance emshield.Numeric # [ohm/sq] sheet impedance R + jX along the warp, in place of the resistance
---@field warp_inductance emshield.Numeric # [H] series inductance along the warp
---@field warp_capacitance emshield.Numeric # [F] series capacitance along the warp
---@field weft_resistance emshield.Numeric # [ohm/sq] sheet resistance along the weft; math.huge is no conduction
---@field weft_impedance emshield.Numeric # [ohm/sq] sheet impedance R + jX along the weft, in place of the resistance
---@field weft_inductance emshield.Numeric # [H] series inductance along the weft
---@field weft_capacitance emshield.Numeric # [F] series capacitance along the weft
---@field rotation emshield.Numeric # [rad] angle of the warp from the plane of incidence
---@field mass_per_area emshield.Numeric # [kg/m^2] mass per area of the sheet
---@field price emshield.Numeric # price of a kilogram, in any one currency
---@field with fun(self: emshield.built.sheet, changes: emshield.takes.sheet|table<any, any>): emshield.built.sheet # a copy with some inputs changed, each named by its path

---@class emshield.takes.stack
---@field name? string # its name in messages, legends and paths
---@field times? number|string # how often its parts repeat; 1 unless given

---Flat shields that lie one behind another.
---@param parts emshield.takes.stack layers, sheets, fabrics and stacks from the lit side, and perhaps `name` and `times`
---@return emshield.built.stack
function em.stack(parts) end

---@class emshield.built.stack: emshield.Shield
---@field name string # its name in messages, legends and paths
---@field times emshield.Numeric # how often its parts repeat
---@field with fun(self: emshield.built.stack, changes: emshield.takes.stack|table<any, any>): emshield.built.stack # a copy with some inputs changed, each named by its path

---@class emshield.takes.shield
---@field name? string # its name in messages, legends and paths
---@field model? "aperture"|"cell"|"cloth"|"foil"|"grating"|"grid"|"grid_pitch"|"hole"|"hole_array"|"knit"|"layer"|"measured"|"mesh"|"metallized"|"nonwoven"|"perforated"|"printed_mesh"|"sheet"|"stack"|"woven"|string|function # the model, by name or as its function; required
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the sheet; required
---@field thickness? emshield.Quantity # [m] thickness from face to face; required
---@field mu_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permeability, μ′ − jμ″; 1 unless given
---@field eps_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permittivity, ε′ − jε″; 1 unless given
---@field source? "plane"|"magnetic"|"electric" # a plane wave, or a small dipole nearby; one of plane, magnetic, electric; plane unless given
---@field distance? emshield.Quantity # [m] distance from the source to the shield
---@field assume? "none"|"good_conductor"|"low_impedance"|"both" # which of Neruda's simplifications to make; one of none, good_conductor, low_impedance, both; none unless given
---@field length? emshield.Quantity # [m] the longer side of an opening, or its diameter; required
---@field width? emshield.Quantity # [m] the shorter side of an opening; as length unless given
---@field shape? "square"|"circle"|"slot" # shape of an opening; one of square, circle, slot; square unless given
---@field count? emshield.Quantity # openings in the longest row; 1 unless given
---@field depth? emshield.Quantity # [m] depth of an opening: the wall's thickness, or a seam's overlap; 0 m unless given
---@field aperture? emshield.Quantity # [m] the longer side of an opening; required
---@field aperture_width? emshield.Quantity # [m] the shorter side of an opening; as aperture unless given
---@field thick_after? emshield.Quantity # skin depths from which the openings' depth counts; 7 unless given
---@field open_area? emshield.Quantity # share of the area that is open; required
---@field wire_diameter? emshield.Quantity # [m] width of the conductor between openings; required
---@field pitch? emshield.Quantity # [m] distance from centre to centre of the yarns; required
---@field radius? emshield.Quantity # [m] radius of a yarn; required
---@field coating? emshield.Quantity # [m] thickness of the conductor on an insulating core; none unless given
---@field angle? emshield.Quantity # [rad] angle of incidence, from the normal; 0 deg unless given
---@field polarization? "unpolarized"|"te"|"tm" # polarization of the wave, where te has E across the plane of incidence; one of unpolarized, te, tm; unpolarized unless given
---@field wall_distance? emshield.Quantity # [m] distance between two walls; 2·volume/surface for a closed enclosure; required
---@field form? "physical"|"published"|"simplified" # form of the equation, where physical keeps μ_r inside the yarns; one of physical, published, simplified; physical unless given
---@field se? emshield.Quantity # [dB] the shielding to reach; required
---@field fabric_se? emshield.Quantity # [dB] shielding of the fabric without the hole; required
---@field area? emshield.Quantity # [m^2] area of the whole specimen; required
---@field warp_density? emshield.Quantity # [1/m] warp threads per length; required
---@field weft_density? emshield.Quantity # [1/m] weft threads per length; required
---@field diameter? emshield.Quantity # [m] diameter of a hole; required
---@field order? emshield.Quantity # the least multipole order to use; 0 unless given
---@field measured_se? emshield.Quantity|function|emshield.Node # [dB] the known shielding; required
---@field weave? any # the weave's name, such as "plain", "twill 2/1", "basket 2/2", "satin 5" or a draft like { "110", "101", "011" }; required
---@field warp_crimp_share? emshield.Quantity # the warp's share of the crimp's height: 0 leaves the warp straight, and 1 the weft; half unless given
---@field contact_resistance? emshield.Quantity # [ohm] resistance where two yarns touch; 0 unless given, and math.huge for insulated yarns
---@field refinement? number|string # how finely the model `cell` solves: higher is finer and slower; 2 unless given, or 1 for a large repeat
---@field azimuth? emshield.Quantity # [rad] angle of E from the plane of incidence: 0 is tm, and 90° is te
---@field waveguide? emshield.Quantity|"WR-10"|"WR-112"|"WR-1150"|"WR-12"|"WR-137"|"WR-15"|"WR-1500"|"WR-159"|"WR-1800"|"WR-187"|"WR-19"|"WR-2100"|"WR-22"|"WR-229"|"WR-2300"|"WR-28"|"WR-284"|"WR-34"|"WR-340"|"WR-42"|"WR-430"|"WR-51"|"WR-510"|"WR-62"|"WR-650"|"WR-75"|"WR-770"|"WR-90"|"WR-975" # [m] width of a rectangular guide, or a name such as "WR-90"
---@field backing? "metal" # puts a perfect conductor behind the shield; one of metal
---@field fixture? "d4935" # puts the shield in the coaxial holder of ASTM D4935, whose field is radial; one of d4935
---@field crimp? emshield.Quantity # how much longer a yarn is than the cloth, such as "5 %"
---@field crossings? "bonded"|"insulated" # whether current passes between warp and weft; bonded unless given; one of bonded, insulated
---@field sheet_resistance? emshield.Quantity|function|emshield.Node # [ohm/sq] sheet resistance in any direction; math.huge is no conduction; required
---@field yarn_resistance? emshield.Quantity # [ohm/m] resistance per length of yarn; required
---@field wale_pitch? emshield.Quantity # [m] distance from one column of loops to the next; required
---@field course_pitch? emshield.Quantity # [m] distance from one row of loops to the next; required
---@field loop_length? emshield.Quantity # [m] length of the yarn in one loop; required
---@field mass_per_area? emshield.Quantity # [kg/m^2] mass per area of the fibres; required
---@field mass_density? emshield.Quantity # [kg/m^3] mass per volume of a fibre; required
---@field line_width? emshield.Quantity # [m] width of a line; required

---One model with some of its inputs, as a shield.
---@param fields emshield.takes.shield
---@return emshield.built.shield
function em.shield(fields) end

---@class emshield.built.shield: emshield.Shield
---@field with fun(self: emshield.built.shield, changes: emshield.takes.shield|table<any, any>): emshield.built.shield # a copy with some inputs changed, each named by its path

---@class emshield.takes.leaky
---@field name? string # its name in messages, legends and paths
---@field combine? "amplitude"|"power" # whether to add the fields in phase (the worst case), or the powers; one of amplitude, power; amplitude unless given

---A flat wall with other ways through it, side by side.
---@param parts emshield.takes.leaky a wall and its leaks, and perhaps `name` and `combine`
---@return emshield.built.leaky
function em.leaky(parts) end

---@class emshield.built.leaky: emshield.Shield
---@field name string # its name in messages, legends and paths
---@field combine any # whether to add the fields in phase (the worst case), or the powers
---@field with fun(self: emshield.built.leaky, changes: emshield.takes.leaky|table<any, any>): emshield.built.leaky # a copy with some inputs changed, each named by its path

---@class emshield.takes.enclosure
---@field name? string # its name in messages, legends and paths
---@field wall? any # the flat shield that it is made of, listed from outside; required
---@field wall_distance? emshield.Quantity # [m] distance between two endless walls
---@field cube_side? emshield.Quantity # [m] side of a closed cube
---@field sphere_diameter? emshield.Quantity # [m] diameter of a closed sphere
---@field volume? emshield.Quantity # [m^3] volume of any closed shape, given with its surface
---@field surface? emshield.Quantity # [m^2] surface of any closed shape, given with its volume
---@field length? emshield.Quantity # [m] length of a closed box
---@field width? emshield.Quantity # [m] width of a closed box
---@field height? emshield.Quantity # [m] height of a closed box
---@field leaks? table # a list of seams, openings and panels
---@field contents? table # a list of what absorbs inside, each with a `cross_section`, or a `shield` and an `area`

---A tent, a pouch or a box: a wall, its leaks and its contents.
---@param fields emshield.takes.enclosure
---@return emshield.built.enclosure
function em.enclosure(fields) end

---@class emshield.built.enclosure: emshield.Shield
---@field name string # its name in messages, legends and paths
---@field wall any # the flat shield that it is made of, listed from outside
---@field wall_distance emshield.Numeric # [m] distance between two endless walls
---@field cube_side emshield.Numeric # [m] side of a closed cube
---@field sphere_diameter emshield.Numeric # [m] diameter of a closed sphere
---@field volume emshield.Numeric # [m^3] volume of any closed shape, given with its surface
---@field surface emshield.Numeric # [m^2] surface of any closed shape, given with its volume
---@field length emshield.Numeric # [m] length of a closed box
---@field width emshield.Numeric # [m] width of a closed box
---@field height emshield.Numeric # [m] height of a closed box
---@field leaks any # a list of seams, openings and panels
---@field contents any # a list of what absorbs inside, each with a `cross_section`, or a `shield` and an `area`
---@field with fun(self: emshield.built.enclosure, changes: emshield.takes.enclosure|table<any, any>): emshield.built.enclosure # a copy with some inputs changed, each named by its path

---@class emshield.takes.seam
---@field name? string # its name in messages, legends and paths
---@field length? emshield.Quantity # [m] length of the seam, the zip or the closure; required
---@field resistance? emshield.Quantity|function|emshield.Node # [ohm m] resistance across a sample, times its length; math.huge is no contact
---@field stitch? emshield.Quantity # [m] distance between the stitches, teeth or other contacts
---@field overlap? emshield.Quantity # [m] width over which the two plies lie on each other
---@field gap? emshield.Quantity # [m] distance between the two edges or plies; 200 µm unless given
---@field count? emshield.Quantity # how many there are, all alike; 1 unless given

---A seam, a zip or a hook-and-loop closure in an enclosure.
---@param fields emshield.takes.seam
---@return emshield.built.seam
function em.seam(fields) end

---@class emshield.built.seam: emshield.Node
---@field name string # its name in messages, legends and paths
---@field length emshield.Numeric # [m] length of the seam, the zip or the closure
---@field resistance emshield.Numeric # [ohm m] resistance across a sample, times its length; math.huge is no contact
---@field stitch emshield.Numeric # [m] distance between the stitches, teeth or other contacts
---@field overlap emshield.Numeric # [m] width over which the two plies lie on each other
---@field gap emshield.Numeric # [m] distance between the two edges or plies
---@field count emshield.Numeric # how many there are, all alike
---@field with fun(self: emshield.built.seam, changes: emshield.takes.seam|table<any, any>): emshield.built.seam # a copy with some inputs changed, each named by its path

---@class emshield.takes.opening
---@field name? string # its name in messages, legends and paths
---@field diameter? emshield.Quantity # [m] diameter of a round hole
---@field length? emshield.Quantity # [m] length of a slot, a window or a door
---@field width? emshield.Quantity # [m] width of a slot, a window or a door
---@field count? emshield.Quantity # how many there are, all alike; 1 unless given

---Holes or slots in an enclosure.
---@param fields emshield.takes.opening
---@return emshield.built.opening
function em.opening(fields) end

---@class emshield.built.opening: emshield.Node
---@field name string # its name in messages, legends and paths
---@field diameter emshield.Numeric # [m] diameter of a round hole
---@field length emshield.Numeric # [m] length of a slot, a window or a door
---@field width emshield.Numeric # [m] width of a slot, a window or a door
---@field count emshield.Numeric # how many there are, all alike
---@field with fun(self: emshield.built.opening, changes: emshield.takes.opening|table<any, any>): emshield.built.opening # a copy with some inputs changed, each named by its path

---@class emshield.takes.panel
---@field name? string # its name in messages, legends and paths
---@field shield? any # the flat shield of a window or a vent, listed from outside; required
---@field area? emshield.Quantity # [m^2] area that it takes from the wall; required

---A window or a vent of another shield in an enclosure.
---@param fields emshield.takes.panel
---@return emshield.built.panel
function em.panel(fields) end

---@class emshield.built.panel: emshield.Node
---@field name string # its name in messages, legends and paths
---@field shield any # the flat shield of a window or a vent, listed from outside
---@field area emshield.Numeric # [m^2] area that it takes from the wall
---@field with fun(self: emshield.built.panel, changes: emshield.takes.panel|table<any, any>): emshield.built.panel # a copy with some inputs changed, each named by its path

---@class emshield.takes.debye
---@field static? emshield.Quantity # the value far below the relaxation; required
---@field infinite? emshield.Quantity # the value far above the relaxation; required
---@field relaxation_time? emshield.Quantity # [s] the relaxation's time constant; the loss peaks at a frequency of 1/(2π) over it; required

---A permittivity or a permeability with one relaxation.
---@param fields emshield.takes.debye
---@return emshield.built.debye
function em.debye(fields) end

---@class emshield.built.debye: emshield.Node
---@field static emshield.Numeric # the value far below the relaxation
---@field infinite emshield.Numeric # the value far above the relaxation
---@field relaxation_time emshield.Numeric # [s] the relaxation's time constant; the loss peaks at a frequency of 1/(2π) over it
---@field with fun(self: emshield.built.debye, changes: emshield.takes.debye|table<any, any>): emshield.built.debye # a copy with some inputs changed, each named by its path

---@class emshield.takes.tabulated
---@field frequency? emshield.Quantity # [Hz] the frequencies of the table, in rising order; required
---@field value? emshield.Quantity|emshield.Complex # the value in SI at each frequency; required

---A material's property, from a table over frequency.
---@param fields emshield.takes.tabulated
---@return emshield.built.tabulated
function em.tabulated(fields) end

---@class emshield.built.tabulated: emshield.Node
---@field frequency emshield.Numeric # [Hz] the frequencies of the table, in rising order
---@field value emshield.Numeric # the value in SI at each frequency
---@field with fun(self: emshield.built.tabulated, changes: emshield.takes.tabulated|table<any, any>): emshield.built.tabulated # a copy with some inputs changed, each named by its path

---@class emshield.takes.define_model
---@field name? string # the name by which shields and em.models know it; required
---@field formula? function # a function from a table of arrays to the output, or a table of them; required
---@field inputs? any # each input's SI unit, or a table with its unit, default and range; required
---@field outputs? any # each output's SI unit; se alone unless given
---@field summary? string # what it describes, in a line; a user's model unless given
---@field source? string # where it comes from, for reports; defined by the user unless given
---@field validity? string # where it holds, for reports; not stated unless given

---Adds a formula of your own to the models.
---@param definition emshield.takes.define_model
---@return fun(inputs: table): emshield.Result
function em.define_model(definition) end

---@class emshield.takes.measurement
---@field frequency? emshield.Quantity # [Hz] the frequencies of the points, in rising order; required
---@field se? emshield.Quantity # [dB] shielding at each frequency
---@field s21? any # complex transmission, in place of se
---@field s11? any # complex reflection at the lit face
---@field s22? any # complex reflection at the other face; s11 unless given
---@field std? emshield.Quantity # [dB] the stated uncertainty of se
---@field name? string # the name in legends; the file's name unless given
---@field citation? string # the source to cite for the measurement
---@field fixture? "d4935" # the holder that the specimen was measured in, which is the coaxial one of ASTM D4935; one of d4935
---@field waveguide? number|string|"WR-10"|"WR-112"|"WR-1150"|"WR-12"|"WR-137"|"WR-15"|"WR-1500"|"WR-159"|"WR-1800"|"WR-187"|"WR-19"|"WR-2100"|"WR-22"|"WR-229"|"WR-2300"|"WR-28"|"WR-284"|"WR-34"|"WR-340"|"WR-42"|"WR-430"|"WR-51"|"WR-510"|"WR-62"|"WR-650"|"WR-75"|"WR-770"|"WR-90"|"WR-975" # [m] the guide that the specimen was measured in: a width, or a name such as "WR-90"
---@field angle? number|string # [rad] the angle of incidence that the specimen was measured at
---@field polarization? "unpolarized"|"te"|"tm" # the polarization that the specimen was measured with; one of unpolarized, te, tm
---@field thickness? number|string # [m] the specimen's thickness, which gives se_per_thickness
---@field mass_per_area? number|string # [kg/m^2] the specimen's mass per area, which gives se_per_mass

---A measurement from numbers.
---@param fields emshield.takes.measurement
---@return emshield.Measurement
function em.measurement(fields) end

---@class emshield.takes.mixture
---@field law? "maxwell_garnett"|"bruggeman" # the mixing law; one of maxwell_garnett, bruggeman; required
---@field host? any # the material around the particles: one value, or { eps_r, conductivity, mu_r }; required
---@field filler? any # the material of the particles: one value, or { eps_r, conductivity, mu_r }; required
---@field loading? emshield.Quantity # the filler's share by volume, such as "28 %"; required
---@field shape? "sphere"|"fibre"|"flake" # the shape of the filler's particles; one of sphere, fibre, flake; sphere unless given
---@field aspect_ratio? emshield.Quantity # a fibre's length over its diameter, or a flake's diameter over its thickness

---A filler in a host, as a permittivity or a permeability.
---@param fields emshield.takes.mixture
---@return emshield.built.mixture
function em.mixture(fields) end

---@class emshield.built.mixture: emshield.Node
---@field law any # the mixing law
---@field host emshield.Numeric # the material around the particles: one value, or { eps_r, conductivity, mu_r }
---@field filler emshield.Numeric # the material of the particles: one value, or { eps_r, conductivity, mu_r }
---@field loading emshield.Numeric # the filler's share by volume, such as "28 %"
---@field shape any # the shape of the filler's particles
---@field aspect_ratio emshield.Numeric # a fibre's length over its diameter, or a flake's diameter over its thickness
---@field with fun(self: emshield.built.mixture, changes: emshield.takes.mixture|table<any, any>): emshield.built.mixture # a copy with some inputs changed, each named by its path

---@class emshield.takes.read
---@field reference? any # a file that was measured without the specimen, whose trace is subtracted
---@field noise_floor? any # a file with the set-up's noise
---@field frequency_unit? any # the unit of the file's frequencies, from Hz to THz, in place of any that the file names
---@field frequency_along? "column"|"row" # the way that a table's frequencies run, which is found from its layout unless given; one of column, row
---@field sheet? any # a workbook's sheet, by name, number or pattern; several are specimens
---@field hidden? "skip"|"read" # what to do with a sheet's hidden rows and columns, which are skipped unless given; one of skip, read
---@field column? any # a table's column, by name, number or pattern; several are specimens
---@field quantity? "level"|"s21_db"|"s21_magnitude"|"s21_power"|"se" # what the chosen column holds; one of level, s21_db, s21_magnitude, s21_power, se
---@field real? any # the column of S21's real part
---@field imaginary? any # the column of S21's imaginary part
---@field sample? any # the rows of a long table, by their label or a pattern; several are specimens
---@field decimal? "."|"," # a table's decimal mark; one of ., ,
---@field ports? any # the numbers of a network's sending and receiving ports
---@field name? string # the name in legends; the file's name unless given
---@field citation? string # the source to cite for the measurement
---@field fixture? "d4935" # the holder that the specimen was measured in, which is the coaxial one of ASTM D4935; one of d4935
---@field waveguide? number|string|"WR-10"|"WR-112"|"WR-1150"|"WR-12"|"WR-137"|"WR-15"|"WR-1500"|"WR-159"|"WR-1800"|"WR-187"|"WR-19"|"WR-2100"|"WR-22"|"WR-229"|"WR-2300"|"WR-28"|"WR-284"|"WR-34"|"WR-340"|"WR-42"|"WR-430"|"WR-51"|"WR-510"|"WR-62"|"WR-650"|"WR-75"|"WR-770"|"WR-90"|"WR-975" # [m] the guide that the specimen was measured in: a width, or a name such as "WR-90"
---@field angle? number|string # [rad] the angle of incidence that the specimen was measured at
---@field polarization? "unpolarized"|"te"|"tm" # the polarization that the specimen was measured with; one of unpolarized, te, tm
---@field thickness? number|string # [m] the specimen's thickness, which gives se_per_thickness
---@field mass_per_area? number|string # [kg/m^2] the specimen's mass per area, which gives se_per_mass

---Reads a measurement from a Touchstone file, a table or a workbook.
---@param path string|string[] a file, a pattern with * or ?, or a list: several are repeated specimens
---@param options emshield.takes.read?
---@return emshield.Measurement
function em.read(path, options) end

---@class emshield.takes.write
---@field table? string # one of the tables that a study shows, by name

---Writes a result, a measurement or a sweep as .csv or .tex, or S-parameters as .s2p.
---@param data emshield.Result|emshield.Measurement|emshield.Sweep
---@param path string
---@param options emshield.takes.write? the name of one of the tables that a study shows
function em.write(data, path, options) end

---@class emshield.takes.compare: emshield.takes.se
---@field models? table # names of the models to compare; all that apply unless given
---@field tolerance? number|string # [dB] the largest error that counts as agreement; 5 dB unless given

---Ranks a shield's models by how well they agree with a measurement.
---@param shield emshield.Shield|function
---@param measured emshield.Measurement
---@param options emshield.takes.compare?
---@return emshield.Comparison
function em.compare(shield, measured, options) end

---@class emshield.takes.fit: emshield.takes.se
---@field free? table # the inputs to fit, with their bounds, as in conductivity = { 1e2, 1e6 }; required
---@field to? any # what to fit: "se" in dB, or with their phases "s21", "s11" or { "s11", "s21" }; se unless given
---@field band? any # the lowest and the highest frequency to use, as in { "8.2 GHz", "12.4 GHz" }; all the data unless given
---@field weighted? boolean # whether to weight each point by its specimens' spread, or its stated `std`; false unless given
---@field before? number|string # [m] empty line from the plane of port 1 to the specimen
---@field after? number|string # [m] empty line from the specimen to the plane of port 2

---Finds the inputs with which a shield best reproduces measurements.
---@param shield emshield.Shield|function
---@param measured emshield.Measurement|table[]
---@param options emshield.takes.fit
---@return emshield.Fit
function em.fit(shield, measured, options) end

---@class emshield.takes.sweep: emshield.takes.se
---@field over? table # the axes, as a list of { path, values }; the last runs fastest; required
---@field outputs? any # the outputs to keep; se unless given
---@field reduce? "worst"|"mean"|"best"|"share" # what to give in place of the whole grid; one of worst, mean, best, share
---@field across? any # the axes that the reduction removes
---@field target? any # a level in dB, or a list of bands { from, to, level }
---@field baseline? table # changes, such as { model = "grating" }, whose se is subtracted to give `difference`

---Computes a shield over a grid of its inputs.
---@param shield emshield.Shield|function
---@param options emshield.takes.sweep
---@return emshield.Sweep
function em.sweep(shield, options) end

---@class emshield.takes.design: emshield.takes.se
---@field target? any # a level in dB, or a list of bands { from, to, level }; required
---@field vary? table # the inputs to design, with their bounds, as in pitch = { "1 mm", "5 mm" }
---@field choose? table # lists of candidates by path, such as yarns
---@field order? any # true to find the best order of a stack's parts, or a list of those that may change places
---@field maximize? string # the goal to make greatest: a varied input, "thickness", "mass", "cost" or "transparency"
---@field minimize? string # the goal to make least, in place of `maximize`; with neither, the margin is made greatest
---@field limits? any # the most `thickness`, `mass` and `cost`, as in { mass = "200 g/m^2" }
---@field meet? "se"|"se_low" # the output that must reach the target, which is se unless given; one of se, se_low
---@field tolerances? table # how inputs scatter in manufacture, by path, as in pitch = em.normal(nil, "3 %")
---@field confidence? number|string # the share of the shields that must meet the target under the `tolerances`; 0.95 unless given
---@field samples? number|string # how many random shields check the `confidence`; 10,000 unless given, and fewer with a slow model
---@field seed? number|string # the seed of the search and of the random draws; 1 unless given

---Finds the best shield that meets a target.
---@param shield emshield.Shield|function
---@param options emshield.takes.design
---@return emshield.Design
function em.design(shield, options) end

---@class emshield.takes.uncertainty: emshield.takes.se
---@field vary? table # tolerances by path: em.normal, em.lognormal or em.uniform; only a fit needs none
---@field samples? number|string # how many shields to draw at random; 10000 unless given
---@field seed? number|string # the seed of the random draws; 1 unless given
---@field percentiles? emshield.Quantity # percentiles of the shielding to report; [5, 50, 95] unless given
---@field target? any # a level in dB, or a list of bands { from, to, level }
---@field sobol? boolean # whether to find which tolerance matters; true unless given

---Finds how the tolerances of a shield's inputs spread its shielding.
---@param shield emshield.Shield|function
---@param options emshield.takes.uncertainty
---@return emshield.Uncertainty
function em.uncertainty(shield, options) end

---@class emshield.takes.retrieve
---@field thickness? number|string # [m] the specimen's thickness; required
---@field waveguide? number|string|"WR-10"|"WR-112"|"WR-1150"|"WR-12"|"WR-137"|"WR-15"|"WR-1500"|"WR-159"|"WR-1800"|"WR-187"|"WR-19"|"WR-2100"|"WR-22"|"WR-229"|"WR-2300"|"WR-28"|"WR-284"|"WR-34"|"WR-340"|"WR-42"|"WR-430"|"WR-51"|"WR-510"|"WR-62"|"WR-650"|"WR-75"|"WR-770"|"WR-90"|"WR-975" # [m] the width of a rectangular guide, or a name such as "WR-90"; unless given, the measurement's, or else a coaxial line
---@field before? number|string # [m] empty line from the plane of port 1 to the specimen; 0 m unless given
---@field after? number|string # [m] empty line from the specimen to the plane of port 2; 0 m unless given
---@field magnetic? boolean # whether to find the permeability too; it is taken as 1 otherwise; false unless given
---@field band? any # the lowest and the highest frequency to use, as in { "8.2 GHz", "12.4 GHz" }; all the data unless given
---@field accuracy? number|string # the analyser's error: absolute in S11, and relative in S21; 0.005 unless given
---@field guess? number|string # a rough value of ε′·μ′, which picks the branch where the band is too narrow to settle it

---The permittivity and permeability of a specimen, from its S-parameters.
---@param measured emshield.Measurement
---@param options emshield.takes.retrieve
---@return emshield.Retrieval
function em.retrieve(measured, options) end

---@class emshield.takes.read_material
---@field thickness? number|string # [m] the thickness of the layer that is made of the material; required
---@field name? string # the name in legends; the file's name unless given
---@field frequency_unit? any # the unit of the file's frequencies, from Hz to THz, in place of any that the file names
---@field frequency_along? "column"|"row" # the way that a table's frequencies run, which is found from its layout unless given; one of column, row
---@field sheet? any # a workbook's sheet, by name or number
---@field hidden? "skip"|"read" # what to do with a sheet's hidden rows and columns, which are skipped unless given; one of skip, read
---@field sample? any # one specimen of several, by the label of its columns or its rows
---@field columns? any # the name or number of the column that holds each of eps_real, eps_imaginary, eps_tangent, mu_real, mu_imaginary, mu_tangent
---@field decimal? "."|"," # a table's decimal mark; one of ., ,
---@field negative? "loss"|"noise" # what a negative ε″ or μ″ stands for, where most are negative; one of loss, noise

---A material from a table of its ε and μ over frequency.
---@param path string
---@param options emshield.takes.read_material
---@return emshield.Retrieval
function em.read_material(path, options) end

---@class emshield.takes.series: emshield.takes.se, emshield.takes.read
---@field by? any # the name of what the samples differ in, or two, as in { "fabric", "washes" }; "sample" unless given
---@field band? any # the lowest and the highest frequency to use, as in { "8.2 GHz", "12.4 GHz" }; all the data unless given
---@field samples? table # a list of samples, each with its value `at` and a `measurement` or a `shield`
---@field file? any # the files to read the samples from, with the options of em.read
---@field unit? any # the unit of bare numbers in `at` and in names, such as "wt%"; or one for each factor
---@field baseline? any # the value or the label that retention starts from; the first sample's unless given
---@field thickness? emshield.Quantity # [m] the samples' thickness: one for all, or a list in their order
---@field density? emshield.Quantity # [kg/m^3] the samples' mass per volume: one for all, or a list
---@field mass_per_area? emshield.Quantity # [kg/m^2] the samples' mass per area, in place of the density: one for all, or a list
---@field grades? any # a list of labels, each with the least level that earns it, as in { { "good", "30 dB" }, ... }
---@field graded_by? "se_worst"|"se" # whether the least SE in the band earns the grade, as it does unless given, or the mean; one of se_worst, se
---@field shield? any # a shield whose prediction is drawn beside the samples
---@field path? string # the input of `shield` that the variable sets; the variable's name unless given
---@field retrieve? table # options of em.retrieve, to find each sample's material; `before` and `after` may be lists

---Samples that differ in one thing, each reduced over a band.
---@param options emshield.takes.series
---@return emshield.SampleSeries
function em.series(options) end

---@class emshield.takes.percolation
---@field loading? emshield.Quantity # the filler's share φ, such as "3 %"; required
---@field threshold? emshield.Quantity # the share φc at which conduction sets in; required
---@field exponent? emshield.Quantity # the exponent t, which is about 2 in a volume and 1.3 in a film; required
---@field scale? emshield.Quantity # [S/m] the conductivity σ0, for shares that are fractions and not percentages; required
---@field matrix? emshield.Quantity # [S/m] the conductivity without a network, which is added; 0 S/m unless given

---The percolation law, as a conductivity.
---@param fields emshield.takes.percolation
---@return emshield.built.percolation
function em.percolation(fields) end

---@class emshield.built.percolation: emshield.Node
---@field loading emshield.Numeric # the filler's share φ, such as "3 %"
---@field threshold emshield.Numeric # the share φc at which conduction sets in
---@field exponent emshield.Numeric # the exponent t, which is about 2 in a volume and 1.3 in a film
---@field scale emshield.Numeric # [S/m] the conductivity σ0, for shares that are fractions and not percentages
---@field matrix emshield.Numeric # [S/m] the conductivity without a network, which is added
---@field with fun(self: emshield.built.percolation, changes: emshield.takes.percolation|table<any, any>): emshield.built.percolation # a copy with some inputs changed, each named by its path

---@class emshield.takes.fit_percolation
---@field loading? emshield.Quantity # the share of filler in each sample, such as 0.03 or "3 %"; required
---@field conductivity? emshield.Quantity # [S/m] the conductivity of each sample; required

---Fits the percolation law to conductivities at several loadings.
---@param options emshield.takes.fit_percolation
---@return emshield.PercolationFit
function em.fit_percolation(options) end

---@class emshield.takes.absorber: emshield.takes.se
---@field frequency? emshield.Quantity # [Hz] the frequencies to search, in rising order; required
---@field thickness? any # the thicknesses to try, in rising order; the shield's own unless given
---@field path? string # the input of the shield that takes the thicknesses, such as "2.thickness"; thickness unless given
---@field level? number|string # [dB] the reflection loss that bounds the bandwidth; -10 dB unless given

---A shield on metal: its reflection loss, and where that is deep.
---@param shield emshield.Shield
---@param options emshield.takes.absorber
---@return emshield.Absorber
function em.absorber(shield, options) end

---A tolerance with a normal distribution.
---@param mean number|string|nil nil stands for the shield's own value
---@param std number|string a quantity, or a share of the mean such as "5 %"
---@return emshield.Tolerance
function em.normal(mean, std) end

---A tolerance whose logarithm has a normal distribution.
---@param median number|string|nil nil stands for the shield's own value
---@param spread number|string the standard deviation of the natural logarithm, such as 0.1 or "10 %"
---@return emshield.Tolerance
function em.lognormal(median, spread) end

---A tolerance that is even between two bounds.
---@param min number|string
---@param max number|string
---@return emshield.Tolerance
function em.uniform(min, max) end

---@class emshield.takes.plot: emshield.takes.style
---@field x? any # the column or the axis to draw horizontally; with no results, a list of numbers or labels
---@field y? any # the column to draw vertically, or several of one unit; with no results, one or more lists of numbers
---@field draw? "line"|"points"|"bars" # how to draw the curves; measurements are points and predictions are lines unless given; one of line, points, bars
---@field figure? string # one of a result's own figures, by name
---@field title? string # a title to print above the plot
---@field labels? any # the names in the legend, one for each result
---@field target? any # a level in dB, or a list of bands { from, to, level }

---Draws results and measurements over frequency, into an .svg, .pdf or .png file.
---@param curves emshield.takes.plot a list of them, and perhaps `title` and `labels`
---@param path string
function em.plot(curves, path) end

---Runs a study, and writes its report into a folder.
---@param study table|string the study, or the path of its file
---@param folder string
---@return emshield.Results
function em.report(study, folder) end

---Prints what a name takes, as in em.help("fabric"). Without a name, it lists the names.
---@param name string|emshield.Node|nil
function em.help(name) end

---@class emshield.takes.se
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field source? "plane"|"diffuse"|"magnetic"|"electric"|"loop" # a plane wave, a diffuse field, a small dipole, or a loop with a probe; one of plane, diffuse, magnetic, electric, loop; plane unless given
---@field angle? emshield.Quantity # [rad] angle of incidence, from the normal
---@field polarization? "unpolarized"|"te"|"tm" # polarization of the wave, where te has E across the plane of incidence; one of unpolarized, te, tm
---@field azimuth? emshield.Quantity # [rad] angle of E from the plane of incidence: 0 is tm, and 90° is te
---@field distance? emshield.Quantity # [m] distance from a dipole to the shield, or from a loop to its probe
---@field radius? emshield.Quantity # [m] radius of a loop source
---@field waveguide? emshield.Quantity|"WR-10"|"WR-112"|"WR-1150"|"WR-12"|"WR-137"|"WR-15"|"WR-1500"|"WR-159"|"WR-1800"|"WR-187"|"WR-19"|"WR-2100"|"WR-22"|"WR-229"|"WR-2300"|"WR-28"|"WR-284"|"WR-34"|"WR-340"|"WR-42"|"WR-430"|"WR-51"|"WR-510"|"WR-62"|"WR-650"|"WR-75"|"WR-770"|"WR-90"|"WR-975" # [m] width of a rectangular guide, or a name such as "WR-90"
---@field backing? "metal" # puts a perfect conductor behind the shield; one of metal
---@field fixture? "d4935" # puts the shield in the coaxial holder of ASTM D4935, whose field is radial; one of d4935
---@field outputs? table # the names of the outputs to compute
---@field model? "aperture"|"cell"|"cloth"|"foil"|"grating"|"grid"|"grid_pitch"|"hole"|"hole_array"|"knit"|"layer"|"measured"|"mesh"|"metallized"|"nonwoven"|"perforated"|"printed_mesh"|"sheet"|"stack"|"woven"|string|function # the model to use in place of the default
---@field aperture? emshield.Quantity # [m] the longer side of an opening (an input of woven, metallized, perforated)
---@field aperture_width? emshield.Quantity # [m] the shorter side of an opening (an input of woven, metallized)
---@field assume? "none"|"good_conductor"|"low_impedance"|"both" # which of Neruda's simplifications to make (an input of foil); one of none, good_conductor, low_impedance, both
---@field coating? emshield.Quantity # [m] thickness of the conductor on an insulating core (an input of mesh, grating)
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the fabric, over its whole thickness (an input of woven, metallized, foil, mesh, grating, perforated, grid)
---@field count? emshield.Quantity # openings in the longest row (an input of woven)
---@field depth? emshield.Quantity # [m] depth of an opening (an input of perforated)
---@field eps_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permittivity, ε′ − jε″ (an input of foil, grating)
---@field form? "physical"|"published"|"simplified" # form of the equation, where physical keeps μ_r inside the yarns (an input of grid); one of physical, published, simplified
---@field measured_se? emshield.Quantity|function|emshield.Node # [dB] the known shielding (an input of measured)
---@field mu_r? emshield.Quantity|function|emshield.Node # relative permeability (an input of woven, metallized, foil, mesh, grating, perforated, grid)
---@field open_area? emshield.Quantity # share of the area that is open (an input of perforated)
---@field order? emshield.Quantity # the least multipole order to use (an input of grating)
---@field pitch? emshield.Quantity # [m] distance from centre to centre of the yarns (an input of mesh, grating, grid)
---@field refinement? number|string # how finely the model `cell` solves: higher is finer and slower; 2 unless given, or 1 for a large repeat (an input of cell)
---@field shape? "square"|"circle" # shape of an opening (an input of perforated); one of square, circle
---@field thick_after? emshield.Quantity # skin depths from which the openings' depth counts (an input of woven)
---@field thickness? emshield.Quantity # [m] thickness from face to face (an input of woven, metallized, foil)
---@field wall_distance? emshield.Quantity # [m] distance between two walls; 2·volume/surface for a closed enclosure (an input of grid)
---@field wire_diameter? emshield.Quantity # [m] width of the conductor between openings (an input of perforated)

---@class emshield.takes.models.foil
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the sheet; required
---@field thickness? emshield.Quantity # [m] thickness from face to face; required
---@field mu_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permeability, μ′ − jμ″; 1 unless given
---@field eps_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permittivity, ε′ − jε″; 1 unless given
---@field source? "plane"|"magnetic"|"electric" # a plane wave, or a small dipole nearby; one of plane, magnetic, electric; plane unless given
---@field distance? emshield.Quantity # [m] distance from the source to the shield
---@field assume? "none"|"good_conductor"|"low_impedance"|"both" # which of Neruda's simplifications to make; one of none, good_conductor, low_impedance, both; none unless given
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.foil: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness
---@field reflection number|emshield.Array # [dB] loss at the two faces
---@field absorption number|emshield.Array # [dB] loss on one pass through the sheet
---@field rereflection number|emshield.Array # [dB] correction for the echoes between the faces
---@field skin_depth number|emshield.Array # [m] skin depth, 1/√(πfμσ)

---@class emshield.takes.models.aperture
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field length? emshield.Quantity # [m] the longer side of an opening, or its diameter; required
---@field width? emshield.Quantity # [m] the shorter side of an opening; as length unless given
---@field shape? "square"|"circle"|"slot" # shape of an opening; one of square, circle, slot; square unless given
---@field count? emshield.Quantity # openings in the longest row; 1 unless given
---@field depth? emshield.Quantity # [m] depth of an opening: the wall's thickness, or a seam's overlap; 0 m unless given
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.aperture: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness
---@field size_term number|emshield.Array # [dB] term for an opening's size against the wavelength
---@field count_term number|emshield.Array # [dB] term for the number of openings
---@field shape_term number|emshield.Array # [dB] term for an opening's length against its width
---@field depth_term number|emshield.Array # [dB] term for the opening as a waveguide below cut-off

---@class emshield.takes.models.woven
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the fabric, over its whole thickness; required
---@field thickness? emshield.Quantity # [m] thickness from face to face; required
---@field aperture? emshield.Quantity # [m] the longer side of an opening; required
---@field count? emshield.Quantity # openings in the longest row; required
---@field aperture_width? emshield.Quantity # [m] the shorter side of an opening; as aperture unless given
---@field mu_r? emshield.Quantity|function|emshield.Node # relative permeability; 1 unless given
---@field thick_after? emshield.Quantity # skin depths from which the openings' depth counts; 7 unless given
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.woven: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness
---@field se_foil number|emshield.Array # [dB] shielding of the foil alone
---@field se_aperture number|emshield.Array # [dB] shielding of the openings alone
---@field constant number|emshield.Array # Neruda's C, for metres and hertz

---@class emshield.takes.models.metallized
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the fabric, over its whole thickness; required
---@field thickness? emshield.Quantity # [m] thickness from face to face; required
---@field aperture? emshield.Quantity # [m] the longer side of an opening; required
---@field aperture_width? emshield.Quantity # [m] the shorter side of an opening; as aperture unless given
---@field mu_r? emshield.Quantity|function|emshield.Node # relative permeability; 1 unless given
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.metallized: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness
---@field se_foil number|emshield.Array # [dB] shielding of the foil alone
---@field se_aperture number|emshield.Array # [dB] shielding of the openings alone

---@class emshield.takes.models.perforated
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field aperture? emshield.Quantity # [m] the side or diameter of an opening; required
---@field depth? emshield.Quantity # [m] depth of an opening; required
---@field open_area? emshield.Quantity # share of the area that is open; required
---@field wire_diameter? emshield.Quantity # [m] width of the conductor between openings; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the wire; required
---@field mu_r? emshield.Quantity|function|emshield.Node # relative permeability; 1 unless given
---@field shape? "square"|"circle" # shape of an opening; one of square, circle; square unless given
---@field source? "plane"|"magnetic" # a plane wave, or a small loop nearby; one of plane, magnetic; plane unless given
---@field distance? emshield.Quantity # [m] distance from the source to the shield
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.perforated: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness
---@field absorption number|emshield.Array # [dB] A: loss in the opening, as a waveguide below cut-off
---@field reflection number|emshield.Array # [dB] R: loss at the opening's ends
---@field rereflection number|emshield.Array # [dB] B: correction for echoes
---@field area_term number|emshield.Array # [dB] K1: correction for the share that is open
---@field skin_term number|emshield.Array # [dB] K2: correction for wires thinner than the skin depth
---@field coupling_term number|emshield.Array # [dB] K3: correction for coupling between shallow openings

---@class emshield.takes.models.mesh
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field pitch? emshield.Quantity # [m] distance from centre to centre of the yarns; required
---@field radius? emshield.Quantity # [m] radius of a yarn; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the yarn, not the fabric; math.huge is perfect; required
---@field mu_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permeability, μ′ − jμ″; 1 unless given
---@field coating? emshield.Quantity # [m] thickness of the conductor on an insulating core; none unless given
---@field angle? emshield.Quantity # [rad] angle of incidence, from the normal; 0 deg unless given
---@field polarization? "unpolarized"|"te"|"tm" # polarization of the wave, where te has E across the plane of incidence; one of unpolarized, te, tm; unpolarized unless given
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.mesh: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness
---@field reflectance number|emshield.Array # share of the power that is reflected
---@field sheet_impedance emshield.Complex|emshield.Array # [ohm/sq] sheet impedance Z1 at normal incidence

---@class emshield.takes.models.grid
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field pitch? emshield.Quantity # [m] distance from centre to centre of the yarns; required
---@field radius? emshield.Quantity # [m] radius of a yarn; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the yarn, not the fabric; required
---@field wall_distance? emshield.Quantity # [m] distance between two walls; 2·volume/surface for a closed enclosure; required
---@field mu_r? emshield.Quantity|function|emshield.Node # relative permeability; 1 unless given
---@field form? "physical"|"published"|"simplified" # form of the equation, where physical keeps μ_r inside the yarns; one of physical, published, simplified; physical unless given
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.grid: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness

---@class emshield.takes.models.grid_pitch
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field se? emshield.Quantity # [dB] the shielding to reach; required
---@field radius? emshield.Quantity # [m] radius of a yarn; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the yarn, not the fabric; required
---@field wall_distance? emshield.Quantity # [m] distance between two walls; 2·volume/surface for a closed enclosure; required
---@field mu_r? emshield.Quantity|function|emshield.Node # relative permeability; 1 unless given
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.grid_pitch: emshield.Result
---@field pitch number|emshield.Array # [m] distance from centre to centre of the yarns

---@class emshield.takes.models.hole
---@field fabric_se? emshield.Quantity # [dB] shielding of the fabric without the hole; required
---@field length? emshield.Quantity # [m] one side of the hole; required
---@field width? emshield.Quantity # [m] the other side of the hole; required
---@field area? emshield.Quantity # [m^2] area of the whole specimen; required
---@field warp_density? emshield.Quantity # [1/m] warp threads per length; required
---@field weft_density? emshield.Quantity # [1/m] weft threads per length; required
---@field form? "regular"|"published" # form of the equation, where published has a pole at a side ratio of 1.587; one of regular, published; regular unless given
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.hole: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness

---@class emshield.takes.models.hole_array
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field diameter? emshield.Quantity # [m] diameter of a hole; required
---@field pitch? emshield.Quantity # [m] distance from centre to centre of the holes; required
---@field depth? emshield.Quantity # [m] the plate's thickness; 0 m unless given
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.hole_array: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness

---@class emshield.takes.models.grating
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field pitch? emshield.Quantity # [m] distance from centre to centre of the yarns; required
---@field radius? emshield.Quantity # [m] radius of a yarn; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the yarn, not the fabric; math.huge is perfect; required
---@field mu_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permeability, μ′ − jμ″; 1 unless given
---@field eps_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permittivity, ε′ − jε″; 1 unless given
---@field coating? emshield.Quantity # [m] thickness of the conductor on an insulating core; none unless given
---@field angle? emshield.Quantity # [rad] angle of incidence, from the normal; 0 deg unless given
---@field polarization? "te"|"tm"|"unpolarized" # polarization of the wave, where te has E along the yarns; one of te, tm, unpolarized; te unless given
---@field order? emshield.Quantity # the least multipole order to use; 0 unless given
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.grating: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness
---@field reflectance number|emshield.Array # share of the power that is reflected
---@field absorptance number|emshield.Array # share of the power that is absorbed
---@field error number|emshield.Array # [dB] bound on the error of se; infinite where se is only a lower bound

---@class emshield.takes.models.measured
---@field frequency? emshield.Quantity # [Hz] frequency of the wave
---@field measured_se? emshield.Quantity|function|emshield.Node # [dB] the known shielding; required
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.measured: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness

---@class emshield.takes.models.cell
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field diameter? emshield.Quantity # [m] diameter of a yarn; required
---@field pitch? emshield.Quantity # [m] distance from centre to centre of the yarns; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the yarn, not the fabric; math.huge is perfect; required
---@field mu_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permeability, μ′ − jμ″; 1 unless given
---@field coating? emshield.Quantity # [m] thickness of the conductor on an insulating core
---@field weave? any # the weave's name, such as "plain", "twill 2/1", "basket 2/2", "satin 5" or a draft like { "110", "101", "011" }; required
---@field warp_crimp_share? emshield.Quantity # the warp's share of the crimp's height: 0 leaves the warp straight, and 1 the weft; half unless given
---@field contact_resistance? emshield.Quantity # [ohm] resistance where two yarns touch; 0 unless given, and math.huge for insulated yarns
---@field refinement? number|string # how finely the model `cell` solves: higher is finer and slower; 2 unless given, or 1 for a large repeat
---@field source? "plane"|"diffuse"|"magnetic"|"electric"|"loop" # a plane wave, a diffuse field, a small dipole, or a loop with a probe; one of plane, diffuse, magnetic, electric, loop; plane unless given
---@field angle? emshield.Quantity # [rad] angle of incidence, from the normal
---@field polarization? "unpolarized"|"te"|"tm" # polarization of the wave, where te has E across the plane of incidence; one of unpolarized, te, tm
---@field azimuth? emshield.Quantity # [rad] angle of E from the plane of incidence: 0 is tm, and 90° is te
---@field distance? emshield.Quantity # [m] distance from a dipole to the shield, or from a loop to its probe
---@field radius? emshield.Quantity # [m] radius of a loop source
---@field waveguide? emshield.Quantity|"WR-10"|"WR-112"|"WR-1150"|"WR-12"|"WR-137"|"WR-15"|"WR-1500"|"WR-159"|"WR-1800"|"WR-187"|"WR-19"|"WR-2100"|"WR-22"|"WR-229"|"WR-2300"|"WR-28"|"WR-284"|"WR-34"|"WR-340"|"WR-42"|"WR-430"|"WR-51"|"WR-510"|"WR-62"|"WR-650"|"WR-75"|"WR-770"|"WR-90"|"WR-975" # [m] width of a rectangular guide, or a name such as "WR-90"
---@field backing? "metal" # puts a perfect conductor behind the shield; one of metal
---@field fixture? "d4935" # puts the shield in the coaxial holder of ASTM D4935, whose field is radial; one of d4935
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.cell: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness
---@field transmittance number|emshield.Array # share of the power that passes
---@field reflectance number|emshield.Array # share of the power that is reflected
---@field absorptance number|emshield.Array # share of the power that is absorbed
---@field s11 emshield.Complex|emshield.Array # reflection at the lit face
---@field s21 emshield.Complex|emshield.Array # transmission from face to face
---@field s22 emshield.Complex|emshield.Array # reflection at the far face, lit from there
---@field reflection_loss number|emshield.Array # [dB] 10·log10 of the reflectance, which is negative
---@field layer_absorptance emshield.Numeric[] # share of the power that each part absorbs
---@field error number|emshield.Array # [dB] estimate of the error of se; infinite where se cannot be trusted
---@field se_low number|emshield.Array # [dB] the least shielding that the description and the model allow
---@field se_high number|emshield.Array # [dB] the most shielding that the description and the model allow

---@class emshield.takes.models.cloth
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field diameter? emshield.Quantity # [m] diameter of a yarn; required
---@field pitch? emshield.Quantity # [m] distance from centre to centre of the yarns; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the yarn, not the fabric; math.huge is perfect; required
---@field mu_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permeability, μ′ − jμ″; 1 unless given
---@field coating? emshield.Quantity # [m] thickness of the conductor on an insulating core
---@field crimp? emshield.Quantity # how much longer a yarn is than the cloth, such as "5 %"
---@field crossings? "bonded"|"insulated" # whether current passes between warp and weft; bonded unless given; one of bonded, insulated
---@field source? "plane"|"diffuse"|"magnetic"|"electric"|"loop" # a plane wave, a diffuse field, a small dipole, or a loop with a probe; one of plane, diffuse, magnetic, electric, loop; plane unless given
---@field angle? emshield.Quantity # [rad] angle of incidence, from the normal
---@field polarization? "unpolarized"|"te"|"tm" # polarization of the wave, where te has E across the plane of incidence; one of unpolarized, te, tm
---@field azimuth? emshield.Quantity # [rad] angle of E from the plane of incidence: 0 is tm, and 90° is te
---@field distance? emshield.Quantity # [m] distance from a dipole to the shield, or from a loop to its probe
---@field radius? emshield.Quantity # [m] radius of a loop source
---@field waveguide? emshield.Quantity|"WR-10"|"WR-112"|"WR-1150"|"WR-12"|"WR-137"|"WR-15"|"WR-1500"|"WR-159"|"WR-1800"|"WR-187"|"WR-19"|"WR-2100"|"WR-22"|"WR-229"|"WR-2300"|"WR-28"|"WR-284"|"WR-34"|"WR-340"|"WR-42"|"WR-430"|"WR-51"|"WR-510"|"WR-62"|"WR-650"|"WR-75"|"WR-770"|"WR-90"|"WR-975" # [m] width of a rectangular guide, or a name such as "WR-90"
---@field backing? "metal" # puts a perfect conductor behind the shield; one of metal
---@field fixture? "d4935" # puts the shield in the coaxial holder of ASTM D4935, whose field is radial; one of d4935
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.cloth: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness
---@field transmittance number|emshield.Array # share of the power that passes
---@field reflectance number|emshield.Array # share of the power that is reflected
---@field absorptance number|emshield.Array # share of the power that is absorbed
---@field s11 emshield.Complex|emshield.Array # reflection at the lit face
---@field s21 emshield.Complex|emshield.Array # transmission from face to face
---@field s22 emshield.Complex|emshield.Array # reflection at the far face, lit from there
---@field reflection_loss number|emshield.Array # [dB] 10·log10 of the reflectance, which is negative
---@field layer_absorptance emshield.Numeric[] # share of the power that each part absorbs
---@field se_low number|emshield.Array # [dB] the least shielding that the description and the model allow
---@field se_high number|emshield.Array # [dB] the most shielding that the description and the model allow

---@class emshield.takes.models.layer
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field thickness? emshield.Quantity # [m] thickness of the layer; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the layer; math.huge is perfect; 0 S/m unless given
---@field eps_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permittivity, ε′ − jε″; 1 unless given
---@field mu_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permeability, μ′ − jμ″; 1 unless given
---@field source? "plane"|"diffuse"|"magnetic"|"electric"|"loop" # a plane wave, a diffuse field, a small dipole, or a loop with a probe; one of plane, diffuse, magnetic, electric, loop; plane unless given
---@field angle? emshield.Quantity # [rad] angle of incidence, from the normal
---@field polarization? "unpolarized"|"te"|"tm" # polarization of the wave, where te has E across the plane of incidence; one of unpolarized, te, tm
---@field azimuth? emshield.Quantity # [rad] angle of E from the plane of incidence: 0 is tm, and 90° is te
---@field distance? emshield.Quantity # [m] distance from a dipole to the shield, or from a loop to its probe
---@field radius? emshield.Quantity # [m] radius of a loop source
---@field waveguide? emshield.Quantity|"WR-10"|"WR-112"|"WR-1150"|"WR-12"|"WR-137"|"WR-15"|"WR-1500"|"WR-159"|"WR-1800"|"WR-187"|"WR-19"|"WR-2100"|"WR-22"|"WR-229"|"WR-2300"|"WR-28"|"WR-284"|"WR-34"|"WR-340"|"WR-42"|"WR-430"|"WR-51"|"WR-510"|"WR-62"|"WR-650"|"WR-75"|"WR-770"|"WR-90"|"WR-975" # [m] width of a rectangular guide, or a name such as "WR-90"
---@field backing? "metal" # puts a perfect conductor behind the shield; one of metal
---@field fixture? "d4935" # puts the shield in the coaxial holder of ASTM D4935, whose field is radial; one of d4935
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.layer: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness
---@field transmittance number|emshield.Array # share of the power that passes
---@field reflectance number|emshield.Array # share of the power that is reflected
---@field absorptance number|emshield.Array # share of the power that is absorbed
---@field s11 emshield.Complex|emshield.Array # reflection at the lit face
---@field s21 emshield.Complex|emshield.Array # transmission from face to face
---@field s22 emshield.Complex|emshield.Array # reflection at the far face, lit from there
---@field reflection_loss number|emshield.Array # [dB] 10·log10 of the reflectance, which is negative
---@field layer_absorptance emshield.Numeric[] # share of the power that each part absorbs
---@field se_low number|emshield.Array # [dB] the least shielding that the description and the model allow
---@field se_high number|emshield.Array # [dB] the most shielding that the description and the model allow

---@class emshield.takes.models.stack
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field thickness? emshield.Quantity # [m] thickness of the layer; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the layer; math.huge is perfect; 0 S/m unless given
---@field eps_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permittivity, ε′ − jε″; 1 unless given
---@field mu_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permeability, μ′ − jμ″; 1 unless given
---@field source? "plane"|"diffuse"|"magnetic"|"electric"|"loop" # a plane wave, a diffuse field, a small dipole, or a loop with a probe; one of plane, diffuse, magnetic, electric, loop; plane unless given
---@field angle? emshield.Quantity # [rad] angle of incidence, from the normal
---@field polarization? "unpolarized"|"te"|"tm" # polarization of the wave, where te has E across the plane of incidence; one of unpolarized, te, tm
---@field azimuth? emshield.Quantity # [rad] angle of E from the plane of incidence: 0 is tm, and 90° is te
---@field distance? emshield.Quantity # [m] distance from a dipole to the shield, or from a loop to its probe
---@field radius? emshield.Quantity # [m] radius of a loop source
---@field waveguide? emshield.Quantity|"WR-10"|"WR-112"|"WR-1150"|"WR-12"|"WR-137"|"WR-15"|"WR-1500"|"WR-159"|"WR-1800"|"WR-187"|"WR-19"|"WR-2100"|"WR-22"|"WR-229"|"WR-2300"|"WR-28"|"WR-284"|"WR-34"|"WR-340"|"WR-42"|"WR-430"|"WR-51"|"WR-510"|"WR-62"|"WR-650"|"WR-75"|"WR-770"|"WR-90"|"WR-975" # [m] width of a rectangular guide, or a name such as "WR-90"
---@field backing? "metal" # puts a perfect conductor behind the shield; one of metal
---@field fixture? "d4935" # puts the shield in the coaxial holder of ASTM D4935, whose field is radial; one of d4935
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.stack: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness
---@field transmittance number|emshield.Array # share of the power that passes
---@field reflectance number|emshield.Array # share of the power that is reflected
---@field absorptance number|emshield.Array # share of the power that is absorbed
---@field s11 emshield.Complex|emshield.Array # reflection at the lit face
---@field s21 emshield.Complex|emshield.Array # transmission from face to face
---@field s22 emshield.Complex|emshield.Array # reflection at the far face, lit from there
---@field reflection_loss number|emshield.Array # [dB] 10·log10 of the reflectance, which is negative
---@field layer_absorptance emshield.Numeric[] # share of the power that each part absorbs
---@field se_low number|emshield.Array # [dB] the least shielding that the description and the model allow
---@field se_high number|emshield.Array # [dB] the most shielding that the description and the model allow

---@class emshield.takes.models.sheet
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field sheet_resistance? emshield.Quantity|function|emshield.Node # [ohm/sq] sheet resistance in any direction; math.huge is no conduction; required
---@field source? "plane"|"diffuse"|"magnetic"|"electric"|"loop" # a plane wave, a diffuse field, a small dipole, or a loop with a probe; one of plane, diffuse, magnetic, electric, loop; plane unless given
---@field angle? emshield.Quantity # [rad] angle of incidence, from the normal
---@field polarization? "unpolarized"|"te"|"tm" # polarization of the wave, where te has E across the plane of incidence; one of unpolarized, te, tm
---@field azimuth? emshield.Quantity # [rad] angle of E from the plane of incidence: 0 is tm, and 90° is te
---@field distance? emshield.Quantity # [m] distance from a dipole to the shield, or from a loop to its probe
---@field radius? emshield.Quantity # [m] radius of a loop source
---@field waveguide? emshield.Quantity|"WR-10"|"WR-112"|"WR-1150"|"WR-12"|"WR-137"|"WR-15"|"WR-1500"|"WR-159"|"WR-1800"|"WR-187"|"WR-19"|"WR-2100"|"WR-22"|"WR-229"|"WR-2300"|"WR-28"|"WR-284"|"WR-34"|"WR-340"|"WR-42"|"WR-430"|"WR-51"|"WR-510"|"WR-62"|"WR-650"|"WR-75"|"WR-770"|"WR-90"|"WR-975" # [m] width of a rectangular guide, or a name such as "WR-90"
---@field backing? "metal" # puts a perfect conductor behind the shield; one of metal
---@field fixture? "d4935" # puts the shield in the coaxial holder of ASTM D4935, whose field is radial; one of d4935
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.sheet: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness
---@field transmittance number|emshield.Array # share of the power that passes
---@field reflectance number|emshield.Array # share of the power that is reflected
---@field absorptance number|emshield.Array # share of the power that is absorbed
---@field s11 emshield.Complex|emshield.Array # reflection at the lit face
---@field s21 emshield.Complex|emshield.Array # transmission from face to face
---@field s22 emshield.Complex|emshield.Array # reflection at the far face, lit from there
---@field reflection_loss number|emshield.Array # [dB] 10·log10 of the reflectance, which is negative
---@field layer_absorptance emshield.Numeric[] # share of the power that each part absorbs
---@field se_low number|emshield.Array # [dB] the least shielding that the description and the model allow
---@field se_high number|emshield.Array # [dB] the most shielding that the description and the model allow

---@class emshield.takes.models.knit
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field diameter? emshield.Quantity # [m] diameter of the yarn; required
---@field yarn_resistance? emshield.Quantity # [ohm/m] resistance per length of yarn; required
---@field wale_pitch? emshield.Quantity # [m] distance from one column of loops to the next; required
---@field course_pitch? emshield.Quantity # [m] distance from one row of loops to the next; required
---@field loop_length? emshield.Quantity # [m] length of the yarn in one loop; required
---@field contact_resistance? emshield.Quantity # [ohm] resistance where two loops interlock
---@field sheet_resistance? emshield.Quantity # [ohm/sq] sheet resistance along the wales, in place of the contact resistance
---@field thickness? emshield.Quantity # [m] thickness of the cloth; two yarns unless given
---@field source? "plane"|"diffuse"|"magnetic"|"electric"|"loop" # a plane wave, a diffuse field, a small dipole, or a loop with a probe; one of plane, diffuse, magnetic, electric, loop; plane unless given
---@field angle? emshield.Quantity # [rad] angle of incidence, from the normal
---@field polarization? "unpolarized"|"te"|"tm" # polarization of the wave, where te has E across the plane of incidence; one of unpolarized, te, tm
---@field azimuth? emshield.Quantity # [rad] angle of E from the plane of incidence: 0 is tm, and 90° is te
---@field distance? emshield.Quantity # [m] distance from a dipole to the shield, or from a loop to its probe
---@field radius? emshield.Quantity # [m] radius of a loop source
---@field waveguide? emshield.Quantity|"WR-10"|"WR-112"|"WR-1150"|"WR-12"|"WR-137"|"WR-15"|"WR-1500"|"WR-159"|"WR-1800"|"WR-187"|"WR-19"|"WR-2100"|"WR-22"|"WR-229"|"WR-2300"|"WR-28"|"WR-284"|"WR-34"|"WR-340"|"WR-42"|"WR-430"|"WR-51"|"WR-510"|"WR-62"|"WR-650"|"WR-75"|"WR-770"|"WR-90"|"WR-975" # [m] width of a rectangular guide, or a name such as "WR-90"
---@field backing? "metal" # puts a perfect conductor behind the shield; one of metal
---@field fixture? "d4935" # puts the shield in the coaxial holder of ASTM D4935, whose field is radial; one of d4935
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.knit: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness
---@field transmittance number|emshield.Array # share of the power that passes
---@field reflectance number|emshield.Array # share of the power that is reflected
---@field absorptance number|emshield.Array # share of the power that is absorbed
---@field s11 emshield.Complex|emshield.Array # reflection at the lit face
---@field s21 emshield.Complex|emshield.Array # transmission from face to face
---@field s22 emshield.Complex|emshield.Array # reflection at the far face, lit from there
---@field reflection_loss number|emshield.Array # [dB] 10·log10 of the reflectance, which is negative
---@field layer_absorptance emshield.Numeric[] # share of the power that each part absorbs
---@field se_low number|emshield.Array # [dB] the least shielding that the description and the model allow
---@field se_high number|emshield.Array # [dB] the most shielding that the description and the model allow

---@class emshield.takes.models.nonwoven
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field mass_per_area? emshield.Quantity # [kg/m^2] mass per area of the fibres; required
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of a fibre; required
---@field mass_density? emshield.Quantity # [kg/m^3] mass per volume of a fibre; required
---@field thickness? emshield.Quantity # [m] thickness of the veil; without it, the veil is a sheet
---@field source? "plane"|"diffuse"|"magnetic"|"electric"|"loop" # a plane wave, a diffuse field, a small dipole, or a loop with a probe; one of plane, diffuse, magnetic, electric, loop; plane unless given
---@field angle? emshield.Quantity # [rad] angle of incidence, from the normal
---@field polarization? "unpolarized"|"te"|"tm" # polarization of the wave, where te has E across the plane of incidence; one of unpolarized, te, tm
---@field azimuth? emshield.Quantity # [rad] angle of E from the plane of incidence: 0 is tm, and 90° is te
---@field distance? emshield.Quantity # [m] distance from a dipole to the shield, or from a loop to its probe
---@field radius? emshield.Quantity # [m] radius of a loop source
---@field waveguide? emshield.Quantity|"WR-10"|"WR-112"|"WR-1150"|"WR-12"|"WR-137"|"WR-15"|"WR-1500"|"WR-159"|"WR-1800"|"WR-187"|"WR-19"|"WR-2100"|"WR-22"|"WR-229"|"WR-2300"|"WR-28"|"WR-284"|"WR-34"|"WR-340"|"WR-42"|"WR-430"|"WR-51"|"WR-510"|"WR-62"|"WR-650"|"WR-75"|"WR-770"|"WR-90"|"WR-975" # [m] width of a rectangular guide, or a name such as "WR-90"
---@field backing? "metal" # puts a perfect conductor behind the shield; one of metal
---@field fixture? "d4935" # puts the shield in the coaxial holder of ASTM D4935, whose field is radial; one of d4935
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.nonwoven: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness
---@field transmittance number|emshield.Array # share of the power that passes
---@field reflectance number|emshield.Array # share of the power that is reflected
---@field absorptance number|emshield.Array # share of the power that is absorbed
---@field s11 emshield.Complex|emshield.Array # reflection at the lit face
---@field s21 emshield.Complex|emshield.Array # transmission from face to face
---@field s22 emshield.Complex|emshield.Array # reflection at the far face, lit from there
---@field reflection_loss number|emshield.Array # [dB] 10·log10 of the reflectance, which is negative
---@field layer_absorptance emshield.Numeric[] # share of the power that each part absorbs
---@field se_low number|emshield.Array # [dB] the least shielding that the description and the model allow
---@field se_high number|emshield.Array # [dB] the most shielding that the description and the model allow

---@class emshield.takes.models.printed_mesh
---@field frequency? emshield.Quantity # [Hz] frequency of the wave; required
---@field pitch? emshield.Quantity # [m] distance between the centres of neighbouring lines; required
---@field line_width? emshield.Quantity # [m] width of a line; required
---@field thickness? emshield.Quantity # [m] thickness of the lines
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the lines; math.huge is perfect
---@field sheet_resistance? emshield.Quantity|function|emshield.Node # [ohm/sq] measured sheet resistance of the whole mesh
---@field source? "plane"|"diffuse"|"magnetic"|"electric"|"loop" # a plane wave, a diffuse field, a small dipole, or a loop with a probe; one of plane, diffuse, magnetic, electric, loop; plane unless given
---@field angle? emshield.Quantity # [rad] angle of incidence, from the normal
---@field polarization? "unpolarized"|"te"|"tm" # polarization of the wave, where te has E across the plane of incidence; one of unpolarized, te, tm
---@field azimuth? emshield.Quantity # [rad] angle of E from the plane of incidence: 0 is tm, and 90° is te
---@field distance? emshield.Quantity # [m] distance from a dipole to the shield, or from a loop to its probe
---@field radius? emshield.Quantity # [m] radius of a loop source
---@field waveguide? emshield.Quantity|"WR-10"|"WR-112"|"WR-1150"|"WR-12"|"WR-137"|"WR-15"|"WR-1500"|"WR-159"|"WR-1800"|"WR-187"|"WR-19"|"WR-2100"|"WR-22"|"WR-229"|"WR-2300"|"WR-28"|"WR-284"|"WR-34"|"WR-340"|"WR-42"|"WR-430"|"WR-51"|"WR-510"|"WR-62"|"WR-650"|"WR-75"|"WR-770"|"WR-90"|"WR-975" # [m] width of a rectangular guide, or a name such as "WR-90"
---@field backing? "metal" # puts a perfect conductor behind the shield; one of metal
---@field fixture? "d4935" # puts the shield in the coaxial holder of ASTM D4935, whose field is radial; one of d4935
---@field outputs? string[] # the outputs to compute

---@class emshield.gives.models.printed_mesh: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness
---@field transmittance number|emshield.Array # share of the power that passes
---@field reflectance number|emshield.Array # share of the power that is reflected
---@field absorptance number|emshield.Array # share of the power that is absorbed
---@field s11 emshield.Complex|emshield.Array # reflection at the lit face
---@field s21 emshield.Complex|emshield.Array # transmission from face to face
---@field s22 emshield.Complex|emshield.Array # reflection at the far face, lit from there
---@field reflection_loss number|emshield.Array # [dB] 10·log10 of the reflectance, which is negative
---@field layer_absorptance emshield.Numeric[] # share of the power that each part absorbs
---@field transparency number|emshield.Array # share of the area that is open
---@field se_low number|emshield.Array # [dB] the least shielding that the description and the model allow
---@field se_high number|emshield.Array # [dB] the most shielding that the description and the model allow

---@class emshield.takes.metal
---@field name? string # its name in messages, legends and paths
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the bulk metal; required
---@field mu_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permeability; that at low frequency, if it relaxes; 1 unless given
---@field saturation? emshield.Quantity # [T] flux density at saturation; it makes mu_r relax at Snoek's limit
---@field relaxation_frequency? emshield.Quantity # [Hz] frequency at which mu_r relaxes, where that was measured
---@field mass_density? emshield.Quantity # [kg/m^3] mass per volume
---@field citation? string # where its figures come from

---@class emshield.built.metal: emshield.Node
---@field name string # its name in messages, legends and paths
---@field conductivity emshield.Numeric # [S/m] conductivity of the bulk metal
---@field mu_r emshield.Numeric # relative permeability; that at low frequency, if it relaxes
---@field saturation emshield.Numeric # [T] flux density at saturation; it makes mu_r relax at Snoek's limit
---@field relaxation_frequency emshield.Numeric # [Hz] frequency at which mu_r relaxes, where that was measured
---@field mass_density emshield.Numeric # [kg/m^3] mass per volume
---@field citation string # where its figures come from
---@field with fun(self: emshield.built.metal, changes: emshield.takes.metal|table<any, any>): emshield.built.metal # a copy with some inputs changed, each named by its path

---@class emshield.takes.direction
---@field yarn? emshield.takes.yarn|emshield.Node|"F1001"|"F1002"|"F1003"|"F1004"|"F1005"|"F2002" # a yarn, a table of its fields, or a library name
---@field pitch? emshield.Quantity # [m] distance between the centres of neighbouring threads
---@field density? emshield.Quantity # [1/m] threads per length, in place of the pitch
---@field yarn_diameter? emshield.Quantity # [m] diameter of round threads, where no yarn is given
---@field yarn_width? emshield.Quantity # [m] width of flat threads, where no yarn is given
---@field yarn_height? emshield.Quantity # [m] height of flat threads; half the cloth's thickness unless given
---@field yarn_count? emshield.Quantity # [kg/m] count of flat threads, such as "50D", from which their size follows
---@field crimp? emshield.Quantity # how much longer a yarn is than the cloth, such as "5 %"
---@field pattern? any # conductive to plain threads, such as "2:6"

---@class emshield.built.direction: emshield.Node
---@field yarn any # a yarn, a table of its fields, or a library name
---@field pitch emshield.Numeric # [m] distance between the centres of neighbouring threads
---@field density emshield.Numeric # [1/m] threads per length, in place of the pitch
---@field yarn_diameter emshield.Numeric # [m] diameter of round threads, where no yarn is given
---@field yarn_width emshield.Numeric # [m] width of flat threads, where no yarn is given
---@field yarn_height emshield.Numeric # [m] height of flat threads; half the cloth's thickness unless given
---@field yarn_count emshield.Numeric # [kg/m] count of flat threads, such as "50D", from which their size follows
---@field crimp emshield.Numeric # how much longer a yarn is than the cloth, such as "5 %"
---@field pattern any # conductive to plain threads, such as "2:6"
---@field with fun(self: emshield.built.direction, changes: emshield.takes.direction|table<any, any>): emshield.built.direction # a copy with some inputs changed, each named by its path

---@class emshield.takes.hole
---@field length? emshield.Quantity # [m] one side of the hole; required
---@field width? emshield.Quantity # [m] the other side of the hole; required
---@field area? emshield.Quantity # [m^2] area of the whole specimen; required
---@field form? "regular"|"published" # form of the equation, where published has a pole at a side ratio of 1.587; one of regular, published; regular unless given

---@class emshield.built.hole: emshield.Node
---@field length emshield.Numeric # [m] one side of the hole
---@field width emshield.Numeric # [m] the other side of the hole
---@field area emshield.Numeric # [m^2] area of the whole specimen
---@field form any # form of the equation, where published has a pole at a side ratio of 1.587
---@field with fun(self: emshield.built.hole, changes: emshield.takes.hole|table<any, any>): emshield.built.hole # a copy with some inputs changed, each named by its path

---@class emshield.takes.fabric.enclosure
---@field wall_distance? emshield.Quantity # [m] distance between two endless walls
---@field cube_side? emshield.Quantity # [m] side of a closed cube
---@field sphere_diameter? emshield.Quantity # [m] diameter of a closed sphere
---@field volume? emshield.Quantity # [m^3] volume of any closed shape, given with its surface
---@field surface? emshield.Quantity # [m^2] surface of any closed shape, given with its volume
---@field length? emshield.Quantity # [m] length of a closed box
---@field width? emshield.Quantity # [m] width of a closed box
---@field height? emshield.Quantity # [m] height of a closed box

---@class emshield.built.fabric.enclosure: emshield.Node
---@field wall_distance emshield.Numeric # [m] distance between two endless walls
---@field cube_side emshield.Numeric # [m] side of a closed cube
---@field sphere_diameter emshield.Numeric # [m] diameter of a closed sphere
---@field volume emshield.Numeric # [m^3] volume of any closed shape, given with its surface
---@field surface emshield.Numeric # [m^2] surface of any closed shape, given with its volume
---@field length emshield.Numeric # [m] length of a closed box
---@field width emshield.Numeric # [m] width of a closed box
---@field height emshield.Numeric # [m] height of a closed box
---@field with fun(self: emshield.built.fabric.enclosure, changes: emshield.takes.fabric.enclosure|table<any, any>): emshield.built.fabric.enclosure # a copy with some inputs changed, each named by its path

---@class emshield.takes.constituent
---@field eps_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permittivity, ε′ − jε″; 1 unless given
---@field conductivity? emshield.Quantity|function|emshield.Node # [S/m] conductivity of the material itself; 0 unless given
---@field mu_r? emshield.Quantity|emshield.Complex|function|emshield.Node # relative permeability, μ′ − jμ″; 1 unless given

---@class emshield.built.constituent: emshield.Node
---@field eps_r emshield.Numeric # relative permittivity, ε′ − jε″; 1 unless given
---@field conductivity emshield.Numeric # [S/m] conductivity of the material itself; 0 unless given
---@field mu_r emshield.Numeric # relative permeability, μ′ − jμ″; 1 unless given
---@field with fun(self: emshield.built.constituent, changes: emshield.takes.constituent|table<any, any>): emshield.built.constituent # a copy with some inputs changed, each named by its path

---@class emshield.takes.content
---@field name? string # its name in messages, legends and paths
---@field cross_section? emshield.Quantity|function|emshield.Node # [m^2] mean absorption cross-section, as measured in a reverberation chamber
---@field shield? any # the layers of its surface, from the lit side
---@field area? emshield.Quantity # [m^2] area of that surface which the field can reach

---@class emshield.built.content: emshield.Node
---@field name string # its name in messages, legends and paths
---@field cross_section emshield.Numeric # [m^2] mean absorption cross-section, as measured in a reverberation chamber
---@field shield any # the layers of its surface, from the lit side
---@field area emshield.Numeric # [m^2] area of that surface which the field can reach
---@field with fun(self: emshield.built.content, changes: emshield.takes.content|table<any, any>): emshield.built.content # a copy with some inputs changed, each named by its path

---@class emshield.takes.measured_ply
---@field frequency? emshield.Quantity # [Hz] the frequencies of the measurement, rising; required
---@field s11? emshield.Quantity|emshield.Complex # reflection at the lit face; required
---@field s21? emshield.Quantity|emshield.Complex # transmission from face to face; required
---@field s22? emshield.Quantity|emshield.Complex # reflection at the far face, if it differs
---@field warnings? any # the warnings of the measurement
---@field name? string # the name in legends; the file's name unless given
---@field citation? string # the source to cite for the measurement
---@field thickness? number|string # [m] the specimen's thickness, which gives se_per_thickness
---@field mass_per_area? number|string # [kg/m^2] the specimen's mass per area, which gives se_per_mass
---@field fixture? "d4935" # the holder that the specimen was measured in, which is the coaxial one of ASTM D4935; one of d4935
---@field waveguide? number|string|"WR-10"|"WR-112"|"WR-1150"|"WR-12"|"WR-137"|"WR-15"|"WR-1500"|"WR-159"|"WR-1800"|"WR-187"|"WR-19"|"WR-2100"|"WR-22"|"WR-229"|"WR-2300"|"WR-28"|"WR-284"|"WR-34"|"WR-340"|"WR-42"|"WR-430"|"WR-51"|"WR-510"|"WR-62"|"WR-650"|"WR-75"|"WR-770"|"WR-90"|"WR-975" # [m] the guide that the specimen was measured in: a width, or a name such as "WR-90"
---@field angle? number|string # [rad] the angle of incidence that the specimen was measured at
---@field polarization? "unpolarized"|"te"|"tm" # the polarization that the specimen was measured with; one of unpolarized, te, tm

---@class emshield.built.measured_ply: emshield.Shield
---@field frequency emshield.Numeric # [Hz] the frequencies of the measurement, rising
---@field s11 emshield.Numeric # reflection at the lit face
---@field s21 emshield.Numeric # transmission from face to face
---@field s22 emshield.Numeric # reflection at the far face, if it differs
---@field warnings any # the warnings of the measurement
---@field name string # the name in legends; the file's name unless given
---@field citation string # the source to cite for the measurement
---@field thickness emshield.Numeric # [m] the specimen's thickness, which gives se_per_thickness
---@field mass_per_area emshield.Numeric # [kg/m^2] the specimen's mass per area, which gives se_per_mass
---@field fixture any # the holder that the specimen was measured in, which is the coaxial one of ASTM D4935
---@field waveguide emshield.Numeric # [m] the guide that the specimen was measured in: a width, or a name such as "WR-90"
---@field angle emshield.Numeric # [rad] the angle of incidence that the specimen was measured at
---@field polarization any # the polarization that the specimen was measured with
---@field with fun(self: emshield.built.measured_ply, changes: emshield.takes.measured_ply|table<any, any>): emshield.built.measured_ply # a copy with some inputs changed, each named by its path

---@class emshield.takes.path
---@field name? string # its name in messages, legends and paths
---@field yarn? emshield.takes.yarn|emshield.Node|"F1001"|"F1002"|"F1003"|"F1004"|"F1005"|"F2002" # a yarn, a table of its fields, or a library name; required
---@field points? any # a list of { x, y, z } on its centre line; the last lies whole periods from the first; required

---@class emshield.built.path: emshield.Node
---@field name string # its name in messages, legends and paths
---@field yarn any # a yarn, a table of its fields, or a library name
---@field points any # a list of { x, y, z } on its centre line; the last lies whole periods from the first
---@field with fun(self: emshield.built.path, changes: emshield.takes.path|table<any, any>): emshield.built.path # a copy with some inputs changed, each named by its path

---@class emshield.takes.study
---@field version? number|string # the version of the study format; 1 unless given
---@field title? string # the report's heading; Shielding study unless given
---@field author? string # who made the report, printed under its heading
---@field organisation? string # the laboratory or company that made the report
---@field date? string # the report's date, printed as it is typed
---@field text? string # plain paragraphs under the title
---@field seed? number|string # the seed of sections that draw at random; 1 unless given
---@field frequency? emshield.Quantity # [Hz] the frequencies of sections that give none
---@field figures? any # the formats of the figures: any of "svg", "pdf" and "png"; svg unless given
---@field style? emshield.takes.style # the settings of the figures
---@field shields? table # shields by name, for sections to use
---@field measurements? table # measurements by name, for sections to use
---@field sections? (emshield.takes.study.absorber|emshield.takes.study.compare|emshield.takes.study.curves|emshield.takes.study.design|emshield.takes.study.fit|emshield.takes.study.material|emshield.takes.study.measurement|emshield.takes.study.percolation|emshield.takes.study.retrieve|emshield.takes.study.series|emshield.takes.study.sweep|emshield.takes.study.table|emshield.takes.study.uncertainty)[] # a list of what the report holds; required

---@class emshield.takes.style
---@field width? any # the width: "one column" (85 mm), "two columns" (175 mm) or a length; 140 mm unless given
---@field height? any # the height with the legend; unless given, what the figure needs
---@field font? any # the name of an installed font; sans-serif unless given
---@field font_size? any # text size in points; 8 if a width is given, and else 10
---@field grey? boolean # whether to draw without colour
---@field colours? any # the colours of the curves in turn: numbers from 1 to 7, codes such as "#1b9e77", or names such as "red"
---@field legend? "below"|"right"|"top left"|"top right"|"bottom left"|"bottom right"|"none" # the legend's place, which is below the plot unless another is given and fits; one of below, right, top left, top right, bottom left, bottom right, none
---@field x_range? any # the ends of the horizontal axis, as { lowest, highest }
---@field x_label? string # the title of the horizontal axis
---@field x_scale? "linear"|"log" # the spacing of the horizontal axis; one of linear, log
---@field y_range? any # the ends of the vertical axis, as { lowest, highest }
---@field y_label? string # the title of the vertical axis
---@field y_scale? "linear"|"log" # the spacing of the vertical axis; one of linear, log
---@field z_range? any # the ends of the colour scale of a map, as { lowest, highest }
---@field z_label? string # the title of the colour scale of a map
---@field z_scale? "linear"|"log" # the spacing of the colour scale of a map; one of linear, log

---@class emshield.takes.study.absorber: emshield.takes.absorber
---@field kind "absorber" # what the section does
---@field shield? any # a shield, or its name; required
---@field save_as? string # a name by which later sections use the resulting shield
---@field title? string # the section's heading
---@field text? string # plain paragraphs under the heading
---@field style? emshield.takes.style # the settings of the figures

---@class emshield.takes.study.compare: emshield.takes.compare
---@field kind "compare" # what the section does
---@field shield? any # a shield, or its name; required
---@field measurement? any # a measurement, or its name; required
---@field title? string # the section's heading
---@field text? string # plain paragraphs under the heading
---@field style? emshield.takes.style # the settings of the figures

---@class emshield.takes.study.curves: emshield.takes.se
---@field kind "curves" # what the section does
---@field shields? any # a list of shields; an item may be { shield, label, colour, and options or inputs of its own }
---@field measurements? any # a list of measurements; an item may be { measurement, label, colour }
---@field models? any # names of models; each shield gets a curve for each
---@field outputs? any # names of outputs, with a figure for each; se unless given
---@field target? any # a level in dB, or a list of bands { from, to, level }; on metal, a negative reflection loss
---@field touchstone? boolean # whether to write each curve as .s2p too; false unless given
---@field title? string # the section's heading
---@field text? string # plain paragraphs under the heading
---@field style? emshield.takes.style # the settings of the figures

---@class emshield.takes.study.design: emshield.takes.design
---@field kind "design" # what the section does
---@field shield? any # a shield, or its name; required
---@field save_as? string # a name by which later sections use the resulting shield
---@field title? string # the section's heading
---@field text? string # plain paragraphs under the heading
---@field style? emshield.takes.style # the settings of the figures

---@class emshield.takes.study.fit: emshield.takes.fit
---@field kind "fit" # what the section does
---@field shield? any # a shield, or its name; required
---@field measurement? any # a measurement, or its name
---@field measurements? any # several measurements to fit together; an item may be { measurement, and options or inputs of its own }
---@field save_as? string # a name by which later sections use the resulting shield
---@field title? string # the section's heading
---@field text? string # plain paragraphs under the heading
---@field style? emshield.takes.style # the settings of the figures

---@class emshield.takes.study.material: emshield.takes.read_material
---@field kind "material" # what the section does
---@field file? string # a table of frequency, ε′ and ε″, and perhaps μ′ and μ″; required
---@field save_as? string # a name by which later sections use the resulting shield
---@field title? string # the section's heading
---@field text? string # plain paragraphs under the heading
---@field style? emshield.takes.style # the settings of the figures

---@class emshield.takes.study.measurement
---@field kind "measurement" # what the section does
---@field measurement? any # a measurement, or its name; required
---@field target? any # a level in dB, or a list of bands { from, to, level }
---@field title? string # the section's heading
---@field text? string # plain paragraphs under the heading
---@field style? emshield.takes.style # the settings of the figures

---@class emshield.takes.study.percolation: emshield.takes.fit_percolation
---@field kind "percolation" # what the section does
---@field shield? any # a layer, or its name, that is to get the fitted law as its conductivity
---@field save_as? string # a name by which later sections use the resulting shield
---@field title? string # the section's heading
---@field text? string # plain paragraphs under the heading
---@field style? emshield.takes.style # the settings of the figures

---@class emshield.takes.study.retrieve: emshield.takes.retrieve
---@field kind "retrieve" # what the section does
---@field measurement? any # a measurement, or its name; required
---@field save_as? string # a name by which later sections use the resulting shield
---@field title? string # the section's heading
---@field text? string # plain paragraphs under the heading
---@field style? emshield.takes.style # the settings of the figures

---@class emshield.takes.study.series: emshield.takes.series
---@field kind "series" # what the section does
---@field target? number|string # [dB] a level that every sample must reach throughout the band
---@field title? string # the section's heading
---@field text? string # plain paragraphs under the heading
---@field style? emshield.takes.style # the settings of the figures

---@class emshield.takes.study.sweep: emshield.takes.sweep
---@field kind "sweep" # what the section does
---@field shield? any # a shield, or its name; required
---@field range? any # the lowest and highest value that the figures show, in SI or dB
---@field title? string # the section's heading
---@field text? string # plain paragraphs under the heading
---@field style? emshield.takes.style # the settings of the figures

---@class emshield.takes.study.table
---@field kind "table" # what the section does
---@field columns? any # the columns, each a name or { name, SI unit }; required
---@field rows? any # the rows, each a list of numbers in SI and of text; required
---@field finding? string # what the table shows, for the report's summary
---@field models? any # names of models whose sources the report cites
---@field title? string # the section's heading
---@field text? string # plain paragraphs under the heading
---@field style? emshield.takes.style # the settings of the figures

---@class emshield.takes.study.uncertainty: emshield.takes.uncertainty
---@field kind "uncertainty" # what the section does
---@field shield? any # a shield, or its name
---@field fit? string # the `save_as` of a fit to use in place of a shield; its errors are drawn with their correlations
---@field confidence? number|string # the share of the samples that must meet the target for the section to pass
---@field title? string # the section's heading
---@field text? string # plain paragraphs under the heading
---@field style? emshield.takes.style # the settings of the figures

---@class emshield.Models
---@field foil fun(inputs: emshield.takes.models.foil): emshield.gives.models.foil # A solid sheet at normal incidence, as reflection, absorption and re-reflection.
---@field aperture fun(inputs: emshield.takes.models.aperture): emshield.gives.models.aperture # A row of openings in a perfect wall.
---@field woven fun(inputs: emshield.takes.models.woven): emshield.gives.models.woven # An empirical blend of a foil and its apertures, for cloth woven wholly of conductive yarn.
---@field metallized fun(inputs: emshield.takes.models.metallized): emshield.gives.models.metallized # An empirical blend of a foil and its apertures, for metal-plated cloth.
---@field perforated fun(inputs: emshield.takes.models.perforated): emshield.gives.models.perforated # A metal screen, as the sum of six handbook terms.
---@field mesh fun(inputs: emshield.takes.models.mesh): emshield.gives.models.mesh # A square mesh of thin round wires with bonded crossings, at any angle.
---@field grid fun(inputs: emshield.takes.models.grid): emshield.gives.models.grid # Magnetic shielding inside two walls of yarns that are joined into closed loops.
---@field grid_pitch fun(inputs: emshield.takes.models.grid_pitch): emshield.gives.models.grid_pitch # The pitch at which the simplified `grid` reaches a target.
---@field hole fun(inputs: emshield.takes.models.hole): emshield.gives.models.hole # A fabric of known shielding with one rectangular hole, whose edge frays.
---@field hole_array fun(inputs: emshield.takes.models.hole_array): emshield.gives.models.hole_array # Round holes on a square lattice in a perfectly conducting plate.
---@field grating fun(inputs: emshield.takes.models.grating): emshield.gives.models.grating # Maxwell's equations for one endless row of round yarns, by multipoles and lattice sums.
---@field measured fun(inputs: emshield.takes.models.measured): emshield.gives.models.measured # A shielding that is known already.
---@field cell fun(inputs: emshield.takes.models.cell): emshield.gives.models.cell # The currents in one repeat of a weave, a knit or any periodic paths, in three dimensions.
---@field cloth fun(inputs: emshield.takes.models.cloth): emshield.gives.models.cloth # Rows of round yarns, or of a fabric's flat ones, solved exactly in the static limit, under any wave and in stacks.
---@field layer fun(inputs: emshield.takes.models.layer): emshield.gives.models.layer # A uniform slab, under any wave.
---@field stack fun(inputs: emshield.takes.models.stack): emshield.gives.models.stack # Layers, sheets and cloths in turn, by their chain matrices; by this name alone, one layer.
---@field sheet fun(inputs: emshield.takes.models.sheet): emshield.gives.models.sheet # A sheet without thickness, under any wave; of yarns, the impedance of `mesh` in each direction.
---@field knit fun(inputs: emshield.takes.models.knit): emshield.gives.models.knit # Plain jersey as a network of its yarn's impedance, its contacts and its loops' inductance.
---@field nonwoven fun(inputs: emshield.takes.models.nonwoven): emshield.gives.models.nonwoven # Long fibres at random in a plane, as a uniform sheet or layer.
---@field printed_mesh fun(inputs: emshield.takes.models.printed_mesh): emshield.gives.models.printed_mesh # A square grid of flat lines, at any angle.
---@field [string] fun(inputs: table): emshield.gives.se # a user's model

---@class emshield.library.fabrics
---@field liu_p1 emshield.built.fabric # Z. Liu, Y. Yang, X. Wang and Z. Zhou, Prediction Model of Shielding Effectiveness of Electromagnetic Shielding Fabric with Rectangular Hole, PIER C 48, 2014, Table 1
---@field liu_p2 emshield.built.fabric # Z. Liu, Y. Yang, X. Wang and Z. Zhou, Prediction Model of Shielding Effectiveness of Electromagnetic Shielding Fabric with Rectangular Hole, PIER C 48, 2014, Table 1
---@field liu_p3 emshield.built.fabric # Z. Liu, Y. Yang, X. Wang and Z. Zhou, Prediction Model of Shielding Effectiveness of Electromagnetic Shielding Fabric with Rectangular Hole, PIER C 48, 2014, Table 1
---@field liu_s1 emshield.built.fabric # Z. Liu, Y. Yang, X. Wang and Z. Zhou, Prediction Model of Shielding Effectiveness of Electromagnetic Shielding Fabric with Rectangular Hole, PIER C 48, 2014, Table 1
---@field liu_s2 emshield.built.fabric # Z. Liu, Y. Yang, X. Wang and Z. Zhou, Prediction Model of Shielding Effectiveness of Electromagnetic Shielding Fabric with Rectangular Hole, PIER C 48, 2014, Table 1
---@field liu_s3 emshield.built.fabric # Z. Liu, Y. Yang, X. Wang and Z. Zhou, Prediction Model of Shielding Effectiveness of Electromagnetic Shielding Fabric with Rectangular Hole, PIER C 48, 2014, Table 1
---@field liu_t1 emshield.built.fabric # Z. Liu, Y. Yang, X. Wang and Z. Zhou, Prediction Model of Shielding Effectiveness of Electromagnetic Shielding Fabric with Rectangular Hole, PIER C 48, 2014, Table 1
---@field liu_t2 emshield.built.fabric # Z. Liu, Y. Yang, X. Wang and Z. Zhou, Prediction Model of Shielding Effectiveness of Electromagnetic Shielding Fabric with Rectangular Hole, PIER C 48, 2014, Table 1
---@field liu_t3 emshield.built.fabric # Z. Liu, Y. Yang, X. Wang and Z. Zhou, Prediction Model of Shielding Effectiveness of Electromagnetic Shielding Fabric with Rectangular Hole, PIER C 48, 2014, Table 1
---@field lopez emshield.built.fabric # A. Lopez, L. Vojtech and M. Neruda, Comparison among Models to Estimate the Shielding Effectiveness Applied to Conductive Textiles
---@field neruda_1 emshield.built.fabric # M. Neruda and L. Vojtech, Electromagnetic Shielding Effectiveness of Woven Fabrics with High Electrical Conductivity, Materials 11(9), 1657, 2018, Tables 1 and 3
---@field neruda_2 emshield.built.fabric # M. Neruda and L. Vojtech, Electromagnetic Shielding Effectiveness of Woven Fabrics with High Electrical Conductivity, Materials 11(9), 1657, 2018, Tables 1 and 3
---@field neruda_3 emshield.built.fabric # M. Neruda and L. Vojtech, Electromagnetic Shielding Effectiveness of Woven Fabrics with High Electrical Conductivity, Materials 11(9), 1657, 2018, Tables 1 and 3
---@field neruda_4 emshield.built.fabric # M. Neruda and L. Vojtech, Electromagnetic Shielding Effectiveness of Woven Fabrics with High Electrical Conductivity, Materials 11(9), 1657, 2018, Tables 1 and 3
---@field neruda_5 emshield.built.fabric # M. Neruda and L. Vojtech, Electromagnetic Shielding Effectiveness of Woven Fabrics with High Electrical Conductivity, Materials 11(9), 1657, 2018, Tables 1 and 3
---@field neruda_6 emshield.built.fabric # M. Neruda and L. Vojtech, Electromagnetic Shielding Effectiveness of Woven Fabrics with High Electrical Conductivity, Materials 11(9), 1657, 2018, Tables 1 and 3
---@field neruda_7 emshield.built.fabric # M. Neruda and L. Vojtech, Electromagnetic Shielding Effectiveness of Woven Fabrics with High Electrical Conductivity, Materials 11(9), 1657, 2018, Tables 1 and 3
---@field raz_1 emshield.built.fabric # I. R. Rădulescu et al., Modelling and testing the electromagnetic near field shielding effectiveness achieved by woven fabrics with conductive yarns, doi 10.35530/IT.069.03.1508, Table 2 and the figures under Fig. 7
---@field raz_5 emshield.built.fabric # I. R. Rădulescu et al., Modelling and testing the electromagnetic near field shielding effectiveness achieved by woven fabrics with conductive yarns, doi 10.35530/IT.069.03.1508, Table 2; it states pitches of 2 and 4 mm, but not which, so 4 mm is assumed

---@class emshield.library.measurements
---@field lopez emshield.Measurement # A. Lopez, L. Vojtech and M. Neruda, Comparison among Models to Estimate the Shielding Effectiveness Applied to Conductive Textiles
---@field raz_1 emshield.Measurement # I. R. Rădulescu et al., Modelling and testing the electromagnetic near field shielding effectiveness achieved by woven fabrics with conductive yarns, doi 10.35530/IT.069.03.1508, Table 3
---@field raz_5 emshield.Measurement # I. R. Rădulescu et al., Modelling and testing the electromagnetic near field shielding effectiveness achieved by woven fabrics with conductive yarns, doi 10.35530/IT.069.03.1508, Table 4

---@class emshield.library.metals
---@field aluminium emshield.built.metal # typical handbook values at 20 °C
---@field brass emshield.built.metal # typical handbook values at 20 °C
---@field carbon_fibre emshield.built.metal # Toray T300, data sheet CFA-001: 1.7e-3 Ω·cm along the fibre, and 1.76 g/cm³
---@field copper emshield.built.metal # typical handbook values at 20 °C
---@field gold emshield.built.metal # typical handbook values at 20 °C
---@field nickel emshield.built.metal # typical handbook values at 20 °C
---@field silver emshield.built.metal # typical handbook values at 20 °C
---@field stainless_steel emshield.built.metal # typical handbook values at 20 °C
---@field steel_fibre emshield.built.metal # stainless steel, with the μ_r of I. R. Rădulescu et al., Modelling and testing the electromagnetic near field shielding effectiveness achieved by woven fabrics with conductive yarns, doi 10.35530/IT.069.03.1508; its saturation is assumed
---@field tin emshield.built.metal # typical handbook values at 20 °C

---@class emshield.library.yarns
---@field F1001 emshield.built.yarn # I. R. Rădulescu et al., Modelling and testing the electromagnetic near field shielding effectiveness achieved by woven fabrics with conductive yarns, doi 10.35530/IT.069.03.1508, Table 1
---@field F1002 emshield.built.yarn # I. R. Rădulescu et al., Modelling and testing the electromagnetic near field shielding effectiveness achieved by woven fabrics with conductive yarns, doi 10.35530/IT.069.03.1508, Table 1
---@field F1003 emshield.built.yarn # I. R. Rădulescu et al., Modelling and testing the electromagnetic near field shielding effectiveness achieved by woven fabrics with conductive yarns, doi 10.35530/IT.069.03.1508, Table 1
---@field F1004 emshield.built.yarn # I. R. Rădulescu et al., Modelling and testing the electromagnetic near field shielding effectiveness achieved by woven fabrics with conductive yarns, doi 10.35530/IT.069.03.1508, Table 1
---@field F1005 emshield.built.yarn # I. R. Rădulescu et al., Modelling and testing the electromagnetic near field shielding effectiveness achieved by woven fabrics with conductive yarns, doi 10.35530/IT.069.03.1508, Table 1
---@field F2002 emshield.built.yarn # I. R. Rădulescu et al., Modelling and testing the electromagnetic near field shielding effectiveness achieved by woven fabrics with conductive yarns, doi 10.35530/IT.069.03.1508, Table 1

---@class emshield.Library
---@field fabrics emshield.library.fabrics
---@field measurements emshield.library.measurements
---@field metals emshield.library.metals
---@field yarns emshield.library.yarns

---It holds those outputs that its model and its wave give.
---@class emshield.gives.se: emshield.Result
---@field se number|emshield.Array # [dB] shielding effectiveness
---@field transmittance number|emshield.Array # share of the power that passes
---@field reflectance number|emshield.Array # share of the power that is reflected
---@field absorptance number|emshield.Array # share of the power that is absorbed
---@field s11 emshield.Complex|emshield.Array # reflection at the lit face
---@field s21 emshield.Complex|emshield.Array # transmission from face to face
---@field s22 emshield.Complex|emshield.Array # reflection at the far face, lit from there
---@field reflection_loss number|emshield.Array # [dB] 10·log10 of the reflectance, which is negative
---@field layer_absorptance emshield.Numeric[] # share of the power that each part absorbs
---@field transparency number|emshield.Array # share of the area that is open
---@field se_low number|emshield.Array # [dB] the least shielding that the description and the model allow
---@field se_high number|emshield.Array # [dB] the most shielding that the description and the model allow
---@field error number|emshield.Array # [dB] estimate of the error of se; infinite where se cannot be trusted
---@field reflection number|emshield.Array # [dB] loss at the two faces
---@field absorption number|emshield.Array # [dB] loss on one pass through the sheet
---@field rereflection number|emshield.Array # [dB] correction for the echoes between the faces
---@field skin_depth number|emshield.Array # [m] skin depth, 1/√(πfμσ)
---@field size_term number|emshield.Array # [dB] term for an opening's size against the wavelength
---@field count_term number|emshield.Array # [dB] term for the number of openings
---@field shape_term number|emshield.Array # [dB] term for an opening's length against its width
---@field depth_term number|emshield.Array # [dB] term for the opening as a waveguide below cut-off
---@field se_foil number|emshield.Array # [dB] shielding of the foil alone
---@field se_aperture number|emshield.Array # [dB] shielding of the openings alone
---@field constant number|emshield.Array # Neruda's C, for metres and hertz
---@field area_term number|emshield.Array # [dB] K1: correction for the share that is open
---@field skin_term number|emshield.Array # [dB] K2: correction for wires thinner than the skin depth
---@field coupling_term number|emshield.Array # [dB] K3: correction for coupling between shallow openings
---@field sheet_impedance emshield.Complex|emshield.Array # [ohm/sq] sheet impedance Z1 at normal incidence
---@field pitch number|emshield.Array # [m] distance from centre to centre of the yarns
---@field q number|emshield.Array # quality factor; 0 up to half the first resonance

---It holds those that follow from the description.
---@class emshield.gives.derived
---@field aperture number|emshield.Array # [m]
---@field aperture_width number|emshield.Array # [m]
---@field conductivity number|emshield.Array # [S/m]
---@field contact_resistance number|emshield.Array # [ohm]
---@field cost_per_area number|emshield.Array
---@field count number|emshield.Array
---@field course_resistance number|emshield.Array # [ohm/sq]
---@field mass_per_area number|emshield.Array # [kg/m^2]
---@field open_area number|emshield.Array
---@field pitch number|emshield.Array # [m]
---@field radius number|emshield.Array # [m]
---@field sheet_resistance number|emshield.Array # [ohm/sq]
---@field thickness number|emshield.Array # [m]
---@field transparency number|emshield.Array
---@field wale_resistance number|emshield.Array # [ohm/sq]
---@field wall_distance number|emshield.Array # [m]
---@field warp_conductivity number|emshield.Array # [S/m]
---@field warp_pitch number|emshield.Array # [m]
---@field warp_radius number|emshield.Array # [m]
---@field warp_sheet_resistance number|emshield.Array # [ohm/sq]
---@field warp_yarn_conductivity number|emshield.Array # [S/m]
---@field warp_yarn_resistance number|emshield.Array # [ohm/m]
---@field weft_conductivity number|emshield.Array # [S/m]
---@field weft_pitch number|emshield.Array # [m]
---@field weft_radius number|emshield.Array # [m]
---@field weft_sheet_resistance number|emshield.Array # [ohm/sq]
---@field weft_yarn_conductivity number|emshield.Array # [S/m]
---@field weft_yarn_resistance number|emshield.Array # [ohm/m]
---@field yarn_conductivity number|emshield.Array # [S/m]
---@field yarn_resistance number|emshield.Array # [ohm/m]

---@class emshield.Measurement
---@field absorptance number|emshield.Array
---@field se_reflection number|emshield.Array # [dB] SE_R
---@field se_absorption number|emshield.Array # [dB] SE_A
---@field s12 emshield.Complex|emshield.Array # S_12
---@field s22 emshield.Complex|emshield.Array # S_22

---@class emshield.SampleSeries
---@field se number|emshield.Array # [dB] mean SE
---@field se_std number|emshield.Array # [dB] standard deviation
---@field se_worst number|emshield.Array # [dB] least SE
---@field lower_bound number|emshield.Array
---@field worst_is_bound number|emshield.Array
---@field specimens number|emshield.Array
---@field se_reflection number|emshield.Array # [dB] SE_R
---@field se_absorption number|emshield.Array # [dB] SE_A
---@field reflectance number|emshield.Array # R
---@field absorptance number|emshield.Array # A
---@field transmittance number|emshield.Array # T
---@field retention number|emshield.Array
---@field thickness number|emshield.Array # [m]
---@field density number|emshield.Array # [kg/m^3]
---@field sse number|emshield.Array # [dB cm^3/g] SSE
---@field sse_per_thickness number|emshield.Array # [dB cm^2/g] SSE/t
---@field eps_r emshield.Complex|emshield.Array # ε_r
---@field mu_r emshield.Complex|emshield.Array # μ_r
---@field conductivity number|emshield.Array # [S/m]
---@field se_reflection_std number|emshield.Array # [dB] standard deviation of SE_R
---@field se_absorption_std number|emshield.Array # [dB] standard deviation of SE_A

return em
