"""make_map.py UNITS STEM writes a shapefile of shuffled quadrilaterals with a vertex on each side."""
import struct
import sys

import numpy as np

units, stem = int(sys.argv[1]), sys.argv[2]
side = int(np.ceil(np.sqrt(units)))
random = np.random.default_rng(1)
mesh = np.stack(np.meshgrid(*[np.arange(2.0 * side + 1)] * 2, indexing="ij"), axis=-1)
mesh += random.uniform(-0.3, 0.3, mesh.shape)
across, up = np.divmod(random.permutation(units), side)
clockwise = np.array([(0, 0), (0, 1), (0, 2), (1, 2), (2, 2), (2, 1), (2, 0), (1, 0), (0, 0)])
rings = mesh[2 * across[:, None] + clockwise[:, 0], 2 * up[:, None] + clockwise[:, 1]]

records = np.zeros(units, [("number", ">i4"), ("words", ">i4"), ("type", "<i4"), ("box", "<f8", 4),
                           ("counts", "<i4", 3), ("ring", "<f8", (9, 2))])
records["number"], records["words"], records["type"] = np.arange(1, units + 1), records.itemsize // 2 - 4, 5
records["box"], records["counts"], records["ring"] = np.hstack([rings.min(1), rings.max(1)]), (1, 9, 0), rings
index = np.column_stack([50 + np.arange(units) * (records.itemsize // 2), records["words"]]).astype(">i4")
for extension, body in ("shp", records), ("shx", index):
    with open(f"{stem}.{extension}", "wb") as out:
        out.write(struct.pack(">7i", 9994, 0, 0, 0, 0, 0, 50 + body.nbytes // 2))
        out.write(struct.pack("<2i8d", 1000, 5, *rings.min((0, 1)), *rings.max((0, 1)), 0, 0, 0, 0) + body.tobytes())
with open(f"{stem}.dbf", "wb") as out:
    out.write(struct.pack("<4BI2H20x11sc4x2B14xc", 3, 100, 1, 1, units, 65, 10, b"id", b"N", 9, 0, b"\r"))
    out.write("".join(f"{unit:10}" for unit in range(1, units + 1)).encode())
