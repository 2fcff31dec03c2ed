"""Levels of an exact size, in each format."""

import base64
import json
import math
import random
import struct
import zlib
from collections.abc import Iterable, Iterator
from itertools import islice, product

from case import Files, Hollow


def compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def box(x: float, y: float, width: float, height: float) -> dict[str, object]:
    return {"outline": [[x, y], [x + width, y], [x + width, y + height], [x, y + height]]}


def field(side: float = 100, **rest: object) -> str:
    """A native level on one square."""
    return compact({"walkable": [box(0, 0, side, side)], **rest})


def side_for(count: int) -> int:
    return math.isqrt(count - 1) + 1


def places(count: int, pitch: int = 1) -> Iterator[tuple[int, int]]:
    """The first points of a square grid."""
    along = range(pitch, pitch * (side_for(count) + 1), pitch)
    return islice(product(along, along), count)


def scattered(count: int, side: float) -> list[list[float]]:
    seeded = random.Random(1)
    return [[round(seeded.uniform(1, side - 1), 3) for _ in "xy"] for _ in range(count)]


def circles(count: int) -> str:
    items = ",".join(f'{{"circle":[{x},{y}],"radius":1}}' for x, y in places(count, 4))
    return field(4 * side_for(count) + 4, obstacles=[]).replace("[]", f"[{items}]")


def bars(crossings: int) -> str:
    """Bars in both directions, of which each pair crosses four times."""
    across = 500
    along, length = math.ceil(crossings / 4 / across), 4 * across + 4
    upright = [box(4 * k + 2, 1, 1, 4 * along + 2) for k in range(across)]
    return field(4 * along + length, obstacles=upright + [box(1, 4 * k + 2, length, 1) for k in range(along)])


def nested_areas(count: int) -> str:
    side = 2 * count + 4
    return field(side, areas=[box(k, k, side - 2 * k, side - 2 * k) | {"name": str(k)} for k in range(1, count + 1)])


def regular(corners: int, radius: float) -> list[tuple[float, float]]:
    return [
        (radius * math.cos(k * math.tau / corners), radius * math.sin(k * math.tau / corners)) for k in range(corners)
    ]


def footprint(corners: int) -> str:
    return "~".join(f"{x!r},{y!r}" for x, y in regular(corners, 0.4))


def placing(file: str, count: int) -> str:
    instances = [{"name": str(k), "file": file, "at": at} for k, at in enumerate(places(count, 10))]
    return compact({"instances": instances})


def nested_instances(depth: int, count: int = 1) -> Files:
    return {f"{k or 'in'}.json": placing(f"{k + 1}.json", count) for k in range(depth)} | {f"{depth}.json": field(10)}


def png(width: int, height: int, rows: Iterable[bytes], channels: int = 1) -> bytes:
    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = struct.pack(">IIBBBBB", width, height, 8, 0 if channels == 1 else 6, 0, 0, 0)
    pixels = zlib.compress(b"".join(b"\0" + row for row in rows), 1)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + header) + chunk(b"IDAT" + pixels) + chunk(b"IEND")


def pillars(points: int) -> bytes:
    """A mask of dark pixels that do not touch and are not in line, whose outlines have that many points."""
    count, seeded = points // 4 - 1, random.Random(1)
    side = 6 * side_for(count) + 12
    rows = [bytearray(b"\xff" * side) for _ in range(side)]
    for x, y in places(count, 6):
        rows[y + seeded.randrange(5)][x + seeded.randrange(5)] = 0
    return png(side, side, map(bytes, rows))


def tmx(content: str, width: int = 4, height: int = 4, prolog: str = "") -> str:
    size = f'width="{width}" height="{height}" tilewidth="16" tileheight="16"'
    return f'{prolog}<map orientation="orthogonal" {size}>{content}</map>'


def tmj(extra: str) -> str:
    return f'{{"orientation":"orthogonal","width":4,"height":4,"tilewidth":16,"tileheight":16,"extra":{extra}}}'


TILESET = 'name="tiles" tilewidth="16" tileheight="16" tilecount="4" columns="2"'


def layers(count: int, width: int, height: int, tiles: tuple[int, ...], extra: int = 0) -> str:
    """Packed layers that repeat some tiles, with `extra` more than they have cells."""
    data = struct.pack(f"<{len(tiles)}I", *tiles) * ((width * height + extra) // len(tiles))
    text = base64.b64encode(zlib.compress(data, 3)).decode()
    layer = f'<layer name="art" width="{width}" height="{height}"><data encoding="base64" compression="zlib">{text}'
    return tmx(f'<tileset firstgid="1" {TILESET}/>' + f"{layer}</data></layer>" * count, width, height)


def infinite(*corners: tuple[int, int]) -> str:
    chunks = "".join(f'<chunk x="{x}" y="{y}" width="1" height="1">1</chunk>' for x, y in corners)
    layer = f'<layer name="walkable"><data encoding="csv">{chunks}</data></layer>'
    return tmx(f'<tileset firstgid="1" {TILESET}/>{layer}').replace("<map ", '<map infinite="1" ')


def chain(length: int) -> Files:
    links = {f"{k}.tsx": f'<tileset source="{k + 1}.tsx"/>' for k in range(1, length)}
    return links | {"in.tmx": tmx('<tileset firstgid="1" source="1.tsx"/>'), f"{length}.tsx": f"<tileset {TILESET}/>"}


def templated(objects: int, points: int) -> Files:
    layer = "<objectgroup>" + '<object template="a.tx"/>' * objects + "</objectgroup>"
    return {
        "in.tmx": tmx(layer),
        "a.tx": f'<template><object><polygon points="{"0,0 " * points}"/></object></template>',
    }


def entities(count: int, length: int, uses: int) -> str:
    declared = "".join(f'<!ENTITY e{k} "{"x" * length}">' for k in range(count))
    return tmx(f"<!--{' ' * (length + 300)}--><note>{'&e0;' * uses}</note>", prolog=f"<!DOCTYPE map [{declared}]>")


def svg(content: str) -> str:
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="1000" height="1000">{content}</svg>'


def clones(leaf: str, *copies: int) -> str:
    """Groups of which each has so many clones of the one before."""
    groups = "".join(f'<g id="g{k + 1}">' + f'<use href="#g{k}"/>' * count + "</g>" for k, count in enumerate(copies))
    return svg(f'<defs><g id="g0">{leaf}</g>{groups}</defs><use href="#g{len(copies)}"/>')


def clips(count: int) -> str:
    """A shape whose clip has a clip, and so on."""
    square = '<rect width="9" height="9"'
    each = (f'<clipPath id="c{k}" clip-path="url(#c{k + 1})">{square}/></clipPath>' for k in range(count))
    return svg("".join(each) + f'{square} clip-path="url(#c0)"/>')


def obj(*faces: Iterable[tuple[float, float, float]]) -> str:
    """Faces whose corners are X, Y and height."""
    lines = []
    for face in faces:
        corners = [f"v {x} {z} {-y}" for x, y, z in face]
        lines += [*corners, "f " + " ".join(str(k) for k in range(-len(corners), 0))]
    return "\n".join(lines) + "\n"


def slab(width: float, depth: float, x: float = 0, y: float = 0, z: float = 0) -> list[tuple[float, float, float]]:
    return [(x, y, z), (x + width, y, z), (x + width, y + depth, z), (x, y + depth, z)]


def gltf(primitives: int, nodes: Iterable[object], **rest: object) -> str:
    """A scene whose one mesh has a primitive for each of the first accessors."""
    meshes = [{"primitives": [{"attributes": {"POSITION": k}} for k in range(primitives)]}]
    return compact({"asset": {"version": "2.0"}, "meshes": meshes, "nodes": list(nodes), **rest})


def accessor(view: int, count: int) -> dict[str, object]:
    return {"bufferView": view, "count": count, "type": "VEC3", "componentType": 5126}


def paving(tiles: Iterable[tuple[int, int]], size: float) -> bytes:
    corners = [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)]
    return b"".join(struct.pack("<3f", (x + u) * size, 0, -(y + v) * size) for x, y in tiles for u, v in corners)


def paved_scene(triangles: int) -> Files:
    """Copies of one square of 5,000 triangles, side by side."""
    data = paving(product(range(50), range(50)), 0.25)
    nodes = [{"mesh": 0, "translation": [12.5 * x, 0, 12.5 * y]} for x, y in places(math.ceil(triangles / 5000))]
    views, buffers = [{"buffer": 0, "byteLength": len(data)}], [{"uri": "0.bin"}]
    return {
        "in.gltf": gltf(1, nodes, accessors=[accessor(0, 15000)], bufferViews=views, buffers=buffers),
        "0.bin": data,
    }


def buffered_scene(*lengths: int) -> Files:
    """A tile at the start of each buffer."""
    each = range(len(lengths))
    text = gltf(
        len(lengths),
        [{"mesh": 0}],
        accessors=[accessor(k, 6) for k in each],
        bufferViews=[{"buffer": k, "byteLength": 72} for k in each],
        buffers=[{"uri": f"{k}.bin"} for k in each],
    )
    return {"in.gltf": text, **{f"{k}.bin": Hollow(paving([(k, 0)], 10), lengths[k]) for k in each}}


def zeroed_scene(numbers: int) -> str:
    """An accessor with no buffer, which stands for zeros."""
    return gltf(1, [{"mesh": 0}], accessors=[{"count": math.ceil(numbers / 3), "type": "VEC3", "componentType": 5126}])
