"""Larger catalogues: every family but the drums, copied with seeded jitter."""

import csv
import random

from configurator.knowledge.library import built_in

# Columns in one list move together, so that a copy stays a plausible part.
_JITTERED = {
    "ropes": [["S_r"], ["mass_per_m"]],
    "motors": [["power"], ["mass"]],
    "gearboxes": [["ratio"], ["P750", "P1000", "P1500", "T_out"], ["mass"], ["L"]],
    "couplings": [["T_kmax"], ["F_rmax"], ["mass"]],
    "wheels": [["R0"], ["L_kenn"], ["mass_driven", "mass_idle"]],
}
_JITTER = 0.05


def write_catalogs(folder, times):
    """The copies alone; with the built-in rows they make `times` as many."""
    generator = random.Random(times)
    for family, groups in _JITTERED.items():
        with (built_in("catalog") / f"{family}.csv").open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file))
        headers = {header.partition(" [")[0]: header for header in rows[0]}
        with (folder / f"{family}.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            for number in range(1, times):
                for row in rows:
                    copy = row | {"id": f"{row['id']}/{number}", "origin": "estimate"}
                    for group in groups:
                        factor = 1 + generator.uniform(-_JITTER, _JITTER)
                        copy |= {headers[name]: f"{float(row[headers[name]]) * factor:.4f}" for name in group}
                    writer.writerow(copy)
