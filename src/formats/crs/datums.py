"""Writes datums.tsv from the EPSG dataset in PROJ's database: python datums.py > datums.tsv (needs pyproj)."""
import math
import re
import sqlite3
from collections import defaultdict

import pyproj

db = sqlite3.connect(f"{pyproj.datadir.get_data_dir()}/proj.db")
db.row_factory = sqlite3.Row
ARC_SECOND = math.radians(1 / 3600)
COORDINATE_FRAME, POSITION_VECTOR, TRANSLATION = {9607, 9636, 1032}, {9606, 1063, 1033}, {9603, 1031}


def rows(table, where="1"):
    return db.execute(f"select * from {table} where auth_name = 'EPSG' and {where}").fetchall()


def areas(table, code):
    return db.execute(
        "select e.* from usage u join extent e on (e.auth_name, e.code) = (u.extent_auth_name, u.extent_code) "
        "where object_table_name = ? and object_auth_name = 'EPSG' and object_code = ?", (table, code)).fetchall()


def box(area):
    west, south = (math.floor(10 * area[edge]) / 10 for edge in ("west_lon", "south_lat"))
    east, north = (math.ceil(10 * area[edge]) / 10 for edge in ("east_lon", "north_lat"))
    return west, south, east + 360 * (east < west), north


def around(boxes):
    """The narrower of the boxes round them all, cut at the date line or at Greenwich."""
    turned = [(w + 360 * (w < 0), s, e + 360 * (w < 0), n) for w, s, e, n in boxes]
    wholes = [[pick(b[side] for b in each) for side, pick in enumerate((min, min, max, max))] for each in (boxes, turned)]
    return min(wholes, key=lambda whole: round(whole[2] - whole[0], 1))


def edges(area):
    return " ".join(f"{edge:g}" for edge in area)


def key(name):
    return re.sub("[^a-z0-9]", "", re.sub("^d_", "", name.lower()))


def helmert(row):
    """Metres, arc seconds and parts per million, as a position vector rotation about the Earth's centre."""
    shift = [row[axis] * unit[row["translation_uom_code"]] for axis in ("tx", "ty", "tz")]
    if row["method_code"] in TRANSLATION:
        return shift
    sign = -1 if row["method_code"] in COORDINATE_FRAME else 1
    rx, ry, rz = (sign * row[axis] * unit[row["rotation_uom_code"]] for axis in ("rx", "ry", "rz"))
    scale = row["scale_difference"] * unit[row["scale_difference_uom_code"]]
    x, y, z = (row[axis] or 0 for axis in ("px", "py", "pz"))
    moved = [scale * x - rz * y + ry * z, rz * x + scale * y - rx * z, -ry * x + rx * y + scale * z]
    return [a - b for a, b in zip(shift, moved)] + [r / ARC_SECOND for r in (rx, ry, rz)] + [scale * 1e6]


def is_outlier(area, shift, others):
    """Whether, in the middle of its area, it is far from most of the shifts that apply there."""
    lon, lat = (area[0] + area[2]) / 2, (area[1] + area[3]) / 2
    a, b = math.radians(lon), math.radians(lat)
    x, y, z = (6371e3 * part for part in (math.cos(b) * math.cos(a), math.cos(b) * math.sin(a), math.sin(b)))

    def moved(figures):
        tx, ty, tz, rx, ry, rz, scale = figures + [0] * (7 - len(figures))
        rx, ry, rz, scale = rx * ARC_SECOND, ry * ARC_SECOND, rz * ARC_SECOND, scale * 1e-6
        return tx + scale * x - rz * y + ry * z, ty + rz * x + scale * y - rx * z, tz - ry * x + rx * y + scale * z

    near = [other for *_, (w, s, e, n), other in others if w <= lon <= e and s <= lat <= n]
    return 2 * sum(math.dist(moved(shift), moved(other)) > 200 for other in near) > len(near)


def ranges(codes):
    spans = []
    for code in sorted(codes):
        if spans and spans[-1][1] == code - 1:
            spans[-1][1] = code
        else:
            spans.append([code, code])
    return " ".join(str(a) if a == b else f"{a}-{b}" for a, b in spans)


unit = {row["code"]: row["conv_factor"] for row in rows("unit_of_measure")}
datum_of = {row["code"]: row["datum_code"] for row in rows("geodetic_crs")}
codes, names, shifts = defaultdict(set), defaultdict(set), defaultdict(list)
for row in rows("geodetic_crs", "type = 'geographic 2D'"):
    codes[row["datum_code"]].add(row["code"])
    names[row["datum_code"]].add(key(row["name"]))
for row in rows("projected_crs"):
    codes[datum_of[row["geodetic_crs_code"]]].add(row["code"])
for row in rows("alias_name", "table_name = 'geodetic_datum'"):
    names[row["code"]].add(key(row["alt_name"]))

methods = ",".join(map(str, COORDINATE_FRAME | POSITION_VECTOR | TRANSLATION))
steps = rows("helmert_transformation", f"not deprecated and method_code in ({methods})")
# Datums on today's ellipsoids lie within two metres of WGS 84, unless a shift to it says otherwise.
modern = {row["code"] for row in rows("geodetic_datum", "ellipsoid_code in (7019, 7030, 1024)")}
for row in steps:
    ends = {row["source_crs_code"], row["target_crs_code"]}
    if 4326 in ends and math.hypot(*helmert(row)[:3]) > 5:
        modern -= {datum_of[end] for end in ends - {4326}}
for row in steps:
    source, target = datum_of[row["source_crs_code"]], datum_of[row["target_crs_code"]]
    if (source in modern) != (target in modern):
        old, sign = (source, 1) if target in modern else (target, -1)
        for area in areas("helmert_transformation", row["code"]):
            at_sea = "offshore" in area["description"] and "onshore" not in area["description"]
            shifts[old].append((at_sea, row["accuracy"] or 999, -row["code"], box(area), [sign * v for v in helmert(row)]))
meridian = {row["code"]: row["prime_meridian_code"] for row in rows("geodetic_datum")}
# A datum with its own prime meridian shares the shifts of its twin on Greenwich.
for row in rows("other_transformation", "method_code = 9601"):
    source, target = datum_of[row["source_crs_code"]], datum_of[row["target_crs_code"]]
    if meridian[source] != meridian[target]:
        shifts[source] += shifts[target]

version = db.execute("select value from metadata where key = 'EPSG.VERSION'").fetchone()[0]
print(f"# Worked out by datums.py from the EPSG Geodetic Parameter Dataset {version}, which IOGP owns (epsg.org).")
print("# name, other names, EPSG systems on it, area (west south east north), then shifts as area:towgs84, best first")
for datum in rows("geodetic_datum", "not deprecated order by code"):
    code, kept = datum["code"], []
    for *_, area, shift in sorted(shifts[code]):
        is_covered = any(w <= area[0] and s <= area[1] and e >= area[2] and n >= area[3] for (w, s, e, n), _ in kept)
        if not is_covered and not is_outlier(area, shift, shifts[code]):
            kept.append((area, shift))
    whole = around([box(area) for area in areas("geodetic_datum", code)] + [area for area, _ in kept])
    if code in modern:
        kept = [(whole, [0, 0, 0])]
    if codes[code]:
        print(datum["name"], " ".join(sorted(names[code] - {key(datum["name"]), ""})), ranges(codes[code]),
              edges(whole),
              *(edges(area) + ":" + ",".join(f"{round(v, 3) + 0:g}" for v in shift) for area, shift in kept),
              sep="\t")
