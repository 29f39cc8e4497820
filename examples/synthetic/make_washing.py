"""Writes the synthetic workbook washing.xlsx into the present folder. It needs openpyxl."""
import math
import random

import openpyxl

random.seed(1)
book = openpyxl.Workbook()
book.remove(book.active)
book.properties.title = "Synthetic: computed by make_washing.py, not measured"

for washes in (0, 5, 10, 20, 30):
    sheet = book.create_sheet(f"{washes} washes")
    sheet.append([book.properties.title])
    sheet.append(["Frequency (MHz)"] + [f"SE {number} (dB)" for number in (1, 2, 3)])
    # A plated cloth: a sheet resistance that grows with washing, in series with its weave's inductance.
    resistances = [0.4 * math.exp(washes / 10) * random.lognormvariate(0, 0.08 + washes / 200) for _ in range(3)]
    for megahertz in range(30, 1501, 30):
        impedances = [resistance + 2j * math.pi * megahertz * 1e6 * 60e-12 for resistance in resistances]
        sheet.append([megahertz] + [round(20 * math.log10(abs(1 + 376.73 / (2 * z))) + random.gauss(0, 0.2), 2)
                                    for z in impedances])

book.save("washing.xlsx")
