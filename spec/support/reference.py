"""Expected values in 40-digit arithmetic, from the textbook form of each formula.

`make reference` writes them to reference.lua, so that the tests need no Python.
"""
import mpmath as mp
from mpmath import besseli, besselj, besselk, bessely, cos, cosh, exp, j, log, log10, pi, sin, sinh, sqrt

mp.mp.dps = 40
C, MU0 = mp.mpf(299792458), 4 * pi / 10**7
EPS0, Z0 = 1 / (MU0 * C**2), MU0 * C


def db(x):
    return 20 * log10(abs(x))


def skin(f, sigma, mu_r):
    return 1 / sqrt(pi * f * MU0 * mu_r * sigma)


def foil(frequency, conductivity, thickness, mu_r=1, eps_r=1, source="plane", distance=1, assume="none"):
    jw = 2j * pi * frequency
    admittivity = conductivity + (0 if assume in ("good_conductor", "both") else jw * EPS0 * eps_r)
    gamma, u = sqrt(jw * MU0 * mu_r * admittivity), jw * distance / C
    q = (u + u * u) / (1 + u + u * u)
    zm, zw = jw * MU0 * mu_r / gamma, Z0 * {"plane": 1, "magnetic": q, "electric": 1 / q}[source]
    terms = dict(reflection=db(zw / (4 * zm) if assume in ("low_impedance", "both") else (zw + zm) ** 2 / (4 * zw * zm)),
                 absorption=db(exp(gamma * thickness)),
                 rereflection=db(1 - ((zw - zm) / (zw + zm)) ** 2 * exp(-2 * gamma * thickness)))
    return dict(se=sum(terms.values()), **terms)


def aperture(frequency, length, width, shape="square", count=1, depth=0):
    k, guide = {"square": (2 * sqrt(pi), 27.2), "circle": (pi, 32), "slot": (2, 27.2)}[shape]
    return dict(se=db(C / frequency / (k * length)) - 10 * log10(count) + db(1 + log(length / width)) + guide * depth / length)


def woven(frequency, conductivity, thickness, count, **opening):
    size = opening["aperture"]
    weight = exp(-exp(-3) * sqrt(conductivity * count / (8 * C**2 * EPS0)) * size * sqrt(frequency))
    depth = thickness if thickness > 7 * skin(frequency, conductivity, 1) else 0
    return dict(se=weight * foil(frequency, conductivity, thickness, assume="both")["se"]
                + (1 - weight) * aperture(frequency, size, size, count=count, depth=depth)["se"])


def metallized(frequency, conductivity, thickness, aperture, aperture_width):
    mm, mhz = aperture * 1000, frequency / 10**6
    weight = exp(-0.129 * mm * sqrt(mhz))
    holes = 100 - db(mm * mhz) + db(1 + log(aperture / aperture_width)) + 30 * thickness / aperture
    return dict(se=weight * foil(frequency, conductivity, thickness)["se"] + (1 - weight) * holes)


def perforated(frequency, aperture, depth, open_area, wire_diameter, conductivity, shape, source="plane", distance=1):
    cut_off, a = (2 * aperture, 27.3 * depth / aperture) if shape == "square" else (pi * aperture / 1.841, 32 * depth / aperture)
    k = j * cut_off * frequency / C if source == "plane" else cut_off / (2 * pi * distance)
    p = wire_diameter / skin(frequency, conductivity, 1)
    return dict(se=a + db((1 + k) ** 2 / (4 * k)) + db(1 - ((k - 1) / (k + 1)) ** 2 * 10 ** (-a / 10)) - 10 * log10(open_area)
                - db(1 + 35 * p**-2.3) + db(mp.coth(a * log(10) / 20)))


def wire(frequency, radius, conductivity, mu_r=1, coating=None):
    g = sqrt(2j * pi * frequency * MU0 * mu_r * conductivity)
    a = g * radius
    ratio = besseli(0, a) / besseli(1, a)
    if coating:
        b = g * (radius - coating)
        ratio = ((besseli(0, a) * besselk(1, b) + besselk(0, a) * besseli(1, b))
                 / (besseli(1, a) * besselk(1, b) - besselk(1, a) * besseli(1, b)))
    return g * ratio / (2 * pi * radius * conductivity)


def mesh(frequency, pitch, radius, conductivity, angle, polarization, **yarn):
    x = -1j * frequency * MU0 * pitch * log(1 - exp(-2 * pi * radius / pitch))
    z1 = wire(frequency, radius, conductivity, **yarn) * pitch + x
    z2 = z1 - x / 2 * sin(angle) ** 2
    te, tm = abs(2 * z1 * cos(angle) / (Z0 + 2 * z1 * cos(angle))) ** 2, abs(2 * z2 / (2 * z2 + Z0 * cos(angle))) ** 2
    return dict(se=-10 * log10({"te": te, "tm": tm, "unpolarized": (te + tm) / 2}[polarization]))


def grid(frequency, pitch, radius, conductivity, wall_distance, mu_r, form):
    z = radius * sqrt(2j * pi * frequency * MU0 * mu_r * conductivity)
    h, m = z * besseli(0, z) / besseli(1, z), mu_r if form == "physical" else 1
    q, p = (radius / skin(frequency, conductivity, mu_r)) ** 2 / m, (pi * radius / pitch) ** 2 * (h - 1 - m) / (h - 1 + m)
    own = -log(2 * sinh(pi * radius / pitch))
    return dict(se=-db((h / 2 + j * q * (own + p)) / (h / 2 + j * q * (pi * wall_distance / pitch + own - p))))


def chain(layers, frequency, kt, te):
    def medium(sigma, eps_r, mu_r):
        y, z = sigma + 2j * pi * frequency * EPS0 * eps_r, 2j * pi * frequency * MU0 * mu_r
        gamma = sqrt(y * z + kt**2)
        return gamma, z / gamma if te else gamma / y

    air, total = medium(0, 1, 1)[1], mp.eye(2)
    for thickness, *material in layers:
        gamma, z = medium(*material)
        total *= mp.matrix([[cosh(gamma * thickness), z * sinh(gamma * thickness)], [sinh(gamma * thickness) / z, cosh(gamma * thickness)]])
    a, b, c, d = total[0, 0], total[0, 1] / air, total[1, 0] * air, total[1, 1]
    return (a + b - c - d) / (a + b + c + d), 2 / (a + b + c + d)


def stack(layers, frequency, angle=0, polarization="te", waveguide=None, source="plane", radius=0, distance=0):
    k0 = 2 * pi * frequency / C
    if source == "diffuse":
        def power(t):
            return sin(t) * cos(t) * sum(abs(chain(layers, frequency, k0 * sin(t), te)[1]) ** 2 for te in (True, False))
        return dict(se=-10 * log10(mp.quad(power, [0, 1, 1.4, 1.55, 1.57, 1.57079, pi / 2 - 1e-15])))
    if source == "loop":
        def field(shielded):
            def spectrum(g):  # over γ0, which takes the root at kt = k0 away
                kt = sqrt(g * g + k0**2).real
                through = chain(layers, frequency, kt, True)[1] * exp(g * sum(layer[0] for layer in layers)) if shielded else 1
                return kt * besselj(1, kt * radius) * exp(-g * distance) * through
            return mp.quad(spectrum, [j * k0, 0] + [k / distance for k in range(1, 60, 2)], method="gauss-legendre")
        return dict(se=db(field(False) / field(True)))
    s11, s21 = chain(layers, frequency, pi / waveguide if waveguide else k0 * sin(angle), polarization == "te")
    return dict(se=-db(s21), s11=s11, s21=s21)


def lua(value):
    if isinstance(value, str):
        return f'"{value}"'
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {lua(item)}" for key, item in value.items()) + " }"
    if isinstance(value, (list, tuple)):
        return "{ " + ", ".join(map(lua, value)) + " }"
    if isinstance(value, (complex, mp.mpc)):
        return lua(dict(re=value.real, im=value.imag))
    return mp.nstr(value, 17) if isinstance(value, mp.mpf) else repr(value)


def exact(value):
    if isinstance(value, list):
        return [exact(item) for item in value]
    return value if isinstance(value, str) else mp.mpmathify(value)


def section(name, cases):
    print(f"  {name} = {{")
    for function, inputs in cases:
        print("    " + lua([function.__name__, inputs, function(**{key: exact(item) for key, item in inputs.items()})]) + ",")
    print("  },")


def over(function, frequencies, *variants, **fixed):
    return [(function, dict(frequency=f, **fixed, **variant)) for variant in variants or [{}] for f in frequencies]


BAND = (1e4, 3e7, 1.5e9, 4e10)
LAMINATE = [[295e-6, 171, 1, 1], [2e-3, 0, 4.4 - 0.1j, 1], [1e-3, 0.5, 9, 2 - 1.5j]]
print("-- Written by reference.py with mpmath; do not edit.\n-- luacheck: no max line length\nreturn {")
section("models", [
    *over(foil, BAND, dict(thickness=1e-9), dict(thickness=1e-4, assume="both"), dict(thickness=2e-5, assume="low_impedance"),
          dict(thickness=1e-5, mu_r=100 - 20j, source="magnetic", distance=0.05),
          dict(thickness=3e-6, source="electric", distance=0.3, assume="good_conductor"), conductivity=1.4e6),
    *over(foil, BAND, conductivity=0.01, thickness=0.02, eps_r=4 - 0.1j),
    *over(aperture, (1e9,), dict(width=1e-3, shape="slot"), dict(width=5e-3, shape="circle"), dict(width=2e-3), length=5e-3, count=7, depth=1e-3),
    *over(woven, BAND, conductivity=17100, thickness=295e-6, aperture=517e-6, count=89),
    # On either side of five skin depths, where the foil's series ends, and for a sheet that hardly conducts.
    *over(woven, (4.0e9, 4.25e9, 4.3e9), dict(conductivity=17100, thickness=295e-6), dict(conductivity=0.5, thickness=0.0545),
          dict(conductivity=3, thickness=1e-7), aperture=5e-5, count=3),
    *over(metallized, BAND, conductivity=1e5, thickness=1e-4, aperture=2e-4, aperture_width=1e-4),
    *over(perforated, BAND[:3], dict(shape="square"), dict(shape="circle", source="magnetic", distance=0.04),
          aperture=8e-4, depth=4e-4, open_area=0.45, wire_diameter=4e-4, conductivity=5.8e7),
    *over(mesh, BAND, dict(conductivity=7700, mu_r=7.36, polarization="te"), dict(conductivity=5.8e7, polarization="tm"),
          dict(conductivity=6.3e7, coating=2e-7, polarization="unpolarized"), pitch=1e-3, radius=1e-4, angle=0.7),
    *over(grid, (50.0, 1e6, 2e7), dict(form="physical", conductivity=7700), dict(form="published", conductivity=7700),
          dict(form="physical", conductivity=1e7), pitch=4e-3, radius=135e-6, wall_distance=1, mu_r=7.36),
])
section("stacks", [
    *over(stack, BAND, dict(angle=0.9, polarization="te"), dict(angle=1.5, polarization="tm"), layers=LAMINATE),
    *over(stack, (8.2e9, 12.4e9), layers=LAMINATE, waveguide=0.02286),
    *over(stack, (1e9,), layers=LAMINATE, source="diffuse"),
    *over(stack, (1e3, 1e7), layers=[[1e-4, 3.5e7, 1, 1], [1e-4, 1e6, 1, 50]], source="loop", radius=0.05, distance=0.1),
])
section("wires", over(wire, [10.0**k for k in range(0, 13)], {}, dict(coating=1e-6), radius=1e-4, conductivity=5.8e7))

FUNCTIONS = dict(I=besseli, J=besselj, K=besselk, Y=bessely, I_scaled=lambda n, z: besseli(n, z) * exp(-abs(z.real)),
                 K_scaled=lambda n, z: besselk(n, z) * exp(z))
print("  bessel = {")
for name, function in FUNCTIONS.items():
    far = (3e3 + 3e3j, -1e5 + 7j) if "scaled" in name else ()
    for order in (0, 1, -3, 40):
        for z in (1e-4 + 2e-4j, 0.9 - 0.4j, -2.1 + 0.3j, 0.2 + 7j, 11 + 11j, -18 - 25j, 60 + 0.5j, 1 - 150j) + far:
            print("    " + lua([name, order, z, mp.mpc(function(order, mp.mpc(z)))]) + ",")
print("  },\n}")
