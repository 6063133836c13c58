"""Reads the PNGs that render writes: RGB, with each row unfiltered or filtered by Sub."""
import struct
import zlib
from typing import NamedTuple


class Picture(NamedTuple):
    width: int
    height: int
    depth: int
    pixels: list  # (r, g, b) from 0 to 1, row by row

    def at(self, x, y):
        return self.pixels[y * self.width + x]


def read_png(path):
    data = path.read_bytes()
    width, height, depth, colour_type = struct.unpack(">IIBB", data[16:26])
    assert colour_type == 2
    packed, place = b"", 8
    while place < len(data):
        size, kind = struct.unpack(">I4s", data[place:place + 8])
        packed += data[place + 8:place + 8 + size] if kind == b"IDAT" else b""
        place += size + 12
    raw, step, pixels = zlib.decompress(packed), 3 * depth // 8, []
    for start in range(0, len(raw), width * step + 1):
        assert raw[start] in (0, 1)
        row = bytearray(raw[start + 1:start + 1 + width * step])
        for i in range(step, len(row) if raw[start] else 0):
            row[i] = (row[i] + row[i - step]) % 256
        pixels += [tuple(value / (2 ** depth - 1) for value in pixel)
                   for pixel in struct.iter_unpack(">3H" if depth == 16 else "3B", row)]
    return Picture(width, height, depth, pixels)
