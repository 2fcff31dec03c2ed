"""For each limit, input just past it and input at it. Then small files that stand for huge ones."""

import math
from collections.abc import Callable

import inputs as make
from case import Case, Files, Hollow, stated
from inputs import box, field

CASES: list[Case] = []
MIB = 2**20

Content = Callable[[], str | bytes | Hollow | Files]


def files_of(file: str, content: Content) -> Callable[[], Files]:
    def files() -> Files:
        made = content()
        return {file: made} if isinstance(made, (str, bytes, Hollow)) else made

    return files


def runs(name: str, commands: str, content: Content, status: int, says: str, gib: int = 1, seconds: int = 10) -> None:
    """Any commands, on a level called `in.json`."""
    CASES.append(Case(name, commands, files_of("in.json", content), status, says, gib, seconds))


def bakes(name: str, arguments: str, content: Content, gib: int = 1, seconds: int = 10) -> None:
    """The first argument is the level's ending."""
    file = "in" + arguments.split()[0]
    CASES.append(Case(name, f"bake in{arguments} -o out.nav", files_of(file, content), 0, "", gib, seconds))


def refuses(name: str, arguments: str, content: Content, says: object, gib: int = 1, seconds: int = 10) -> None:
    """As `bakes`. The message must say where, what and what to do."""
    file, pattern = "in" + arguments.split()[0], rf"error: \w+\.\w+\b[^\n]*\b{says}\b.*help: "
    CASES.append(Case(name, f"bake in{arguments} -o out.nav", files_of(file, content), 2, pattern, gib, seconds))


# Files and grids

FILE = stated("levels", "One file..# MiB") * MIB
refuses("file: past", ".json", lambda: Hollow(b"{", FILE + 1), f"{FILE // MIB} MiB")
bakes("file: at", ".json", lambda: field().ljust(FILE))
runs(
    "file: queries past",
    "bake in.json; path in.nav --batch q.tsv",
    lambda: {"in.json": field(), "q.tsv": Hollow(b"f", FILE + 1)},
    2,
    r"q\.tsv.*limit",
)
runs(
    "file: project past",
    "bake navbake.toml",
    lambda: {"navbake.toml": Hollow(b"#", FILE + 1)},
    2,
    r"navbake\.toml.*limit",
)
runs("file: 100 GB that is no mesh", "info in.nav", lambda: {"in.nav": Hollow(b"", 10**11)}, 2, r"in\.nav")

CELLS = stated("levels", "Cells in a grid..#")
SIDE = math.isqrt(CELLS)
refuses("cells: mask past", ".png", lambda: make.png(SIDE + 1, SIDE, [b"\xff" * (SIDE + 1)] * SIDE), CELLS)
bakes("cells: mask at", ".png", lambda: make.png(SIDE, SIDE, [b"\xff" * 4 * SIDE] * SIDE, channels=4))
refuses("cells: grid past", ".map", lambda: f"type octile\nheight {SIDE}\nwidth {SIDE + 1}\nmap\n", CELLS)
bakes("cells: grid at", ".map", lambda: f"type octile\nheight {SIDE}\nwidth {SIDE}\nmap\n" + ("." * SIDE + "\n") * SIDE)
refuses("cells: infinite map past", ".tmx", lambda: make.infinite((0, 0), (SIDE, SIDE - 1)), CELLS)
bakes("cells: infinite map at", ".tmx", lambda: make.infinite((0, 0), (SIDE - 1, SIDE - 1)))
FAR = stated("levels", "A tile's distance..#")
refuses("cells: far from the origin past", ".tmx", lambda: make.infinite((FAR + 1, 0)), "1e9")
bakes("cells: far from the origin at", ".tmx", lambda: make.infinite((FAR, 0)))

ALL_CELLS = stated("levels", "Cells in all the layers..#")
refuses("layers: past", ".tmx", lambda: make.layers(ALL_CELLS // CELLS + 1, SIDE, SIDE, (1,)), ALL_CELLS)
bakes("layers: at", ".tmx", lambda: make.layers(ALL_CELLS // CELLS, SIDE, SIDE, (1, 2)), gib=4, seconds=60)
refuses("layers: data that unpacks too far", ".tmx", lambda: make.layers(1, 4, 4, (1,), extra=CELLS), "more")

# Shapes

POINTS = stated("levels", "Points in all shapes..#")
refuses("points: past", ".png", lambda: make.pillars(POINTS + 4), POINTS)
bakes("points: at, no index", ".png --index off", lambda: make.pillars(POINTS), gib=8, seconds=300)
refuses("points: circles past", ".json", lambda: make.circles(POINTS // 16), POINTS)
bakes("points: circles at", ".json --index off", lambda: make.circles(POINTS // 16 - 1), gib=8, seconds=600)

MARGIN = stated("levels", "Corners of the agent's margin..#")
ROUND = f".png --footprint {make.footprint(256)}"
refuses("margin: corners past", ROUND, lambda: make.pillars(MARGIN // 60), MARGIN)
bakes(
    "margin: corners at, with the index",
    ".png --radius 0.2",
    lambda: make.pillars(MARGIN // 2 - 4),
    gib=8,
    seconds=3600,
)
TANGLES = stated("levels", "Crossings between the margin's edges..#")
refuses("margin: crossings past", ".png --radius 200", lambda: make.pillars(100_000), TANGLES, seconds=20)
refuses(
    "margin: crossings near, and so no ground",
    ".png --radius 40",
    lambda: make.pillars(130_000),
    "no ground",
    gib=8,
    seconds=60,
)

OVERLAPS = stated("levels", "Overlaps on one floor..#")
NESTED = math.isqrt(2 * OVERLAPS)
refuses("overlaps: past", ".json", lambda: make.nested_areas(NESTED + 1), OVERLAPS, gib=2)
bakes("overlaps: at", ".json", lambda: make.nested_areas(NESTED - 2), gib=3, seconds=30)

CROSSINGS = stated("levels", "Crossings between edges..#")
refuses("crossings: past", ".json", lambda: make.bars(CROSSINGS + 1), CROSSINGS)
bakes("crossings: at", ".json", lambda: make.bars(CROSSINGS), gib=4, seconds=120)
refuses(
    "crossings: points in no order",
    ".json",
    lambda: field(obstacles=[{"outline": make.scattered(100_000, 100)}]),
    CROSSINGS,
)

MAGNITUDE = stated("levels", "A coordinate, size or cost..#")
refuses("magnitude: past", ".json", lambda: field(MAGNITUDE + 1), "out of range")
bakes(
    "magnitude: at", ".json", lambda: field(MAGNITUDE, areas=[box(0, 0, 1e14, 1e14) | {"name": "a", "cost": MAGNITUDE}])
)

INSTANCES = stated("levels", "Instances in a level..#")
DEPTH = stated("levels", f"Instances in a level..{INSTANCES:,}, and #")
refuses("instances: past", ".json", lambda: make.nested_instances(1, INSTANCES + 1), INSTANCES)
bakes("instances: at", ".json --chunks", lambda: make.nested_instances(1, INSTANCES), seconds=20)
refuses("instances: depth past", ".json", lambda: make.nested_instances(DEPTH + 1), f"{DEPTH} deep")
bakes("instances: depth at", ".json", lambda: make.nested_instances(DEPTH))

CORNERS = stated("limits", "Corners of a footprint..#")
runs(
    "footprint: past",
    f"bake in.json -o out.nav --footprint {make.footprint(CORNERS + 1)}",
    field,
    2,
    f"{CORNERS} corners",
)
bakes("footprint: at", f".json --footprint {make.footprint(CORNERS)}", lambda: make.circles(100))

NAMES = stated("limits", "Names, links and markers..# MiB") * MIB
refuses("names: past", ".json", lambda: field(markers={"m" * NAMES: [1, 1]}), f"{NAMES // MIB} MiB")
runs("names: at", "bake in.json; info in.nav", lambda: field(markers={"m" * (NAMES - 1000): [1, 1]}), 0, "")

# Syntax

NESTING = stated("levels", "Nesting of..#")
refuses("nesting: XML past", ".tmx", lambda: make.tmx("<group>" * NESTING + "<a/>" + "</group>" * NESTING), NESTING)
bakes("nesting: XML at", ".tmx", lambda: make.tmx("<group>" * (NESTING - 1) + "<a/>" + "</group>" * (NESTING - 1)))
refuses("nesting: JSON past", ".tmj", lambda: make.tmj("[" * NESTING + "]" * NESTING), NESTING)
bakes("nesting: JSON at", ".tmj", lambda: make.tmj("[" * (NESTING - 1) + "]" * (NESTING - 1)))
refuses("nesting: native", ".json", lambda: '{"walkable":' + "[" * 10**6, "nest\\w*")
runs("nesting: project", "bake navbake.toml", lambda: {"navbake.toml": "levels = " + "[" * 10**6}, 2, r"navbake\.toml")

NODES, VALUES = stated("levels", "XML nodes..#"), stated("levels", "JSON values..#")
refuses("nodes: XML past", ".tmx", lambda: make.tmx("<a/>" * NODES), NODES)
refuses("nodes: XML points past", ".tmx", lambda: make.tmx(f'<polygon points="{"0,0 " * NODES}"/>'), NODES)
bakes("nodes: XML at", ".tmx", lambda: make.tmx("<group/>" * (NODES - 7)), gib=8, seconds=60)
refuses("nodes: JSON past", ".tmj", lambda: make.tmj("[" + "0," * VALUES + "0]"), VALUES)
DEEP = '{"a":' * 49 + "0" + "}" * 49 + ","
bakes("nodes: JSON at", ".tmj", lambda: make.tmj("[" + DEEP * (VALUES // 50 - 1) + "0]"), gib=8, seconds=60)
refuses("nodes: native past", ".json", lambda: '{"walkable":[' + "0," * VALUES + "]}", VALUES)
refuses(
    "nodes: native at, and so a wrong key",
    ".json",
    lambda: '{"walkable":[' + DEEP * (VALUES // 50 - 1) + "]}",
    "unknown key",
    gib=8,
    seconds=60,
)

REFERENCES = stated("levels", "Files in a chain..#")
refuses("references: past", ".tmx", lambda: make.chain(REFERENCES + 1), REFERENCES)
bakes("references: at", ".tmx", lambda: make.chain(REFERENCES))

ENTITIES = stated("levels", "XML entities..#")
EXPANDED = stated("levels", "which expand to # MiB")
refuses("entities: past", ".tmx", lambda: make.entities(ENTITIES + 1, 1, 1), ENTITIES)
bakes("entities: at", ".tmx", lambda: make.entities(ENTITIES, 1, 1))
refuses("entities: expansion past", ".tmx", lambda: make.entities(1, MIB, EXPANDED + 1), f"{EXPANDED} MiB")
bakes("entities: expansion at", ".tmx", lambda: make.entities(1, MIB, EXPANDED), gib=2)

ELEMENTS = stated("levels", "Elements in an SVG..#")
RECTANGLE = '<rect width="9" height="9"/>'
# A clone of a group of one shape is three elements, and each counts twice: where it is defined, and where it is used.
refuses("elements: past", ".svg", lambda: make.clones(RECTANGLE, 1000, ELEMENTS // 6000 + 1), "million")
bakes("elements: at", ".svg", lambda: make.clones(RECTANGLE, 1000, ELEMENTS // 6000 - 2), gib=4, seconds=600)

CLONED = stated("levels", "Path data..#")
PATH = '<path d="' + "M0 0h9v9h-9z".ljust(CLONED // 2000) + '"/>'
refuses("clones: past", ".svg", lambda: make.clones(PATH, 1001), CLONED)
bakes("clones: at", ".svg", lambda: make.clones(PATH, 1000))

DEFINED = stated("levels", "Elements in one clip..1,000,000, and #")
refuses("clips: past", ".svg", lambda: make.clips(DEFINED), "clips")
bakes("clips: at", ".svg", lambda: make.clips(DEFINED - 1))
SELECTOR = f"<style>x {'g ' * 9}rect {{fill: red}}</style>{'<g>' * 60}{RECTANGLE}{'</g>' * 60}"
refuses("selector: past", ".svg", lambda: make.svg(SELECTOR), stated("levels", "Elements that a selector..#"))
ARC = stated("levels", "The radius of an arc..#")
refuses("arc: past", ".svg", lambda: make.svg(f'<defs><circle r="{1.01 * ARC}"/></defs>'), "radius")
bakes("arc: at", ".svg", lambda: make.svg(f'<path d="M0 0 A{ARC} {ARC} 0 0 1 9 9 V0"/>'))

TEMPLATED = stated("levels", "Points and properties that..#")
refuses("templates: past", ".tmx", lambda: make.templated(TEMPLATED // 1000 + 1, 1000), TEMPLATED)
bakes("templates: at", ".tmx", lambda: make.templated(TEMPLATED // 1000, 1000))

# Scenes

TRIANGLES = stated("levels", "Triangles in a 3D scene..#")
refuses("triangles: past", ".gltf", lambda: make.paved_scene(TRIANGLES + 1), TRIANGLES, gib=2)
bakes("triangles: at", ".gltf --cell-size 0.25", lambda: make.paved_scene(TRIANGLES), gib=8, seconds=120)

FACE = stated("levels", "Corners of one OBJ face..#")
refuses("face: past", ".obj", lambda: make.obj((x, y, 0) for x, y in make.regular(FACE + 1, 10)), FACE)
bakes("face: at", ".obj", lambda: make.obj((x, y, 0) for x, y in make.regular(FACE, 10)))
TANGLE = stated("levels", f"Corners of one OBJ face..{FACE:,}, and #")
refuses("face: crossings past", ".obj", lambda: make.obj((x, y, 0) for x, y in make.scattered(FACE, 100)), TANGLE)

BUFFERS = [FILE] * (stated("levels", "The buffers..# GiB") * 1024 * MIB // FILE)
NUMBERS = stated("levels", "GiB, and # numbers")
refuses("buffers: past", ".gltf", lambda: make.buffered_scene(*BUFFERS, 72), "MiB in its buffers", gib=2)
bakes("buffers: at", ".gltf", lambda: make.buffered_scene(*BUFFERS), gib=2)
refuses("numbers: past", ".gltf", lambda: make.zeroed_scene(NUMBERS + 1), NUMBERS)
refuses("numbers: at, and so too many triangles", ".gltf", lambda: make.zeroed_scene(NUMBERS - 3), TRIANGLES, gib=3)

ALONG = stated("scenes", "Cells along a side..#")
refuses("scene: side past", ".obj --cell-size 1", lambda: make.obj(make.slab(ALONG + 1, 8)), ALONG)
bakes("scene: side at", ".obj --cell-size 1", lambda: make.obj(make.slab(ALONG, 8)))

bakes("scene: one face at", ".obj --cell-size 1", lambda: make.obj(make.slab(ALONG, ALONG)), gib=8, seconds=60)

# Open ground needs no cells, so these sheets are too steep to stand on. They lie over one floor, in one tile.
TOUCHED, SHEET = stated("scenes", "Cells that the triangles touch..#"), 250


def sheets(count: int) -> str:
    slab = make.slab(SHEET, SHEET)
    return make.obj(slab, *([(x, y, k / count + 1.5 * x - 100) for x, y, _ in slab] for k in range(count)))


refuses("scene: cells past", ".obj --cell-size 1", lambda: sheets(TOUCHED // SHEET**2 + 1), TOUCHED, gib=4, seconds=30)
# The cells on a sheet's diagonal count for both of its triangles.
bakes("scene: cells at", ".obj --cell-size 1", lambda: sheets(TOUCHED // SHEET**2 - 8), gib=8, seconds=120)

HEAP, NEAR = stated("scenes", "in a scene of over #"), stated("scenes", "With `--faces`..#")
refuses(
    "scene: faces past",
    ".obj --faces",
    lambda: make.obj(*(make.slab(9, 9, z=3 * k)[:3] for k in range(HEAP + 1))),
    NEAR,
)
bakes(
    "scene: faces at",
    ".obj --faces",
    lambda: make.obj(*(make.slab(9, 9, x=20 * (k % 11), z=3 * k)[:3] for k in range(11 * NEAR))),
    gib=8,
    seconds=120,
)

LINKS, LEDGES = stated("scenes", "| Generated links..#"), stated("scenes", "Points along ledges..#")


def stepping_stones(gaps: int) -> str:
    return make.compact({"walkable": [box(3 * k, 0, 2, 2) for k in range(gaps + 1)]})


refuses("links: past", ".json --max-jump 1.5", lambda: stepping_stones(LINKS + 1), LINKS)
bakes("links: at", ".json --max-jump 1.5", lambda: stepping_stones(LINKS), seconds=60)
refuses("ledges: past", ".json --max-jump 1 --link-spacing 1", lambda: field(LEDGES / 4 + 1), LEDGES)
bakes("ledges: at", ".json --max-jump 1 --link-spacing 1", lambda: field(LEDGES / 4), gib=2, seconds=60)

# Worlds

SQUARES = stated("limits", "Squares in a grid of chunks..#")
refuses("squares: past", ".json --chunk-size 1", lambda: field(math.isqrt(SQUARES) + 1), SQUARES)
runs(
    "squares: at",
    "bake in.json --chunk-size 1; path in.nav --from 1,1 --to 200,99",
    lambda: field(math.isqrt(SQUARES)),
    0,
    "",
    seconds=20,
)

EXITS = math.isqrt(stated("limits", "Pairs of exits..#") // 2)


def corridors(count: int) -> str:
    """Each leads from one chunk to the other."""
    return make.compact({"walkable": [box(-1, 2 * k, 2, 1) for k in range(count)]})


refuses("exits: past", ".json --chunk-size 1e5", lambda: corridors(EXITS + 1), 2 * EXITS**2)
bakes("exits: at", ".json --chunk-size 1e5", lambda: corridors(EXITS), gib=4, seconds=60)

WORK = stated("limits", "Pairs of an exit and a polygon..#")


def crowded_chunk(pairs: float) -> str:
    """The corridors lead to a hall that has about one polygon for each of its pillars."""
    side = math.isqrt(int(pairs / EXITS))
    pillars = [box(3 + 3 * x + y % 2, 3 + 3 * y, 1, 1) for x in range(side) for y in range(side)]
    ground = [box(1, 0, 3 * side + 9, 2 * EXITS), *(box(-1, 2 * k, 2, 1) for k in range(EXITS - 1))]
    return make.compact({"walkable": ground, "obstacles": pillars})


# A single chunk just under this limit takes too long to try.
refuses("exits: polygons past", ".json --chunk-size 1e5", lambda: crowded_chunk(1.1 * WORK), WORK, gib=4, seconds=60)

# Flags

PIXELS = stated("limits", "A picture's longer side..#")
runs("picture: past", f"bake in.json; render in.nav -o out.png --size {PIXELS + 1}", field, 2, f"--size.*{PIXELS}")
runs("picture: at", f"bake in.json; render in.nav -o out.png --size {PIXELS}", field, 0, "", seconds=30)

for kind in ["maze", "rooms", "scatter"]:
    size = stated("compare", f"| `{kind}` | ..#")
    runs(
        f"generate: {kind} past", f"generate {kind} --size {size + 1} -o out.json", field, 2, f"--size.*at most {size}"
    )
    runs(
        f"generate: {kind} at",
        f"generate {kind} --size {size} -o in.json; bake in.json --radius 0.4 --index off -o out.nav",
        field,
        0,
        "",
        gib=8,
        seconds=300,
    )

# A method that is too large is left out of the table, and the others run.
GRID, TABLE = math.isqrt(stated("compare", "A grid may have #")), math.isqrt(stated("compare", "all distances #"))
COMPARE = "compare in.json --queries 1 --grid-cell 1"
runs("compare: grid past", f"{COMPARE} --graph grid8", lambda: field(GRID + 1), 0, f"not built.*{GRID**2} cells; give")
runs(
    "compare: grid at",
    f"{COMPARE} --graph grid8 --budget 100",
    lambda: field(GRID),
    0,
    r"\A(?!.*not built)",
    gib=2,
    seconds=60,
)
runs("compare: table past", f"{COMPARE} --search johnson", lambda: field(TABLE + 1), 0, f"not built.*{TABLE**2} nodes")
runs(
    "compare: table at",
    f"{COMPARE} --search johnson --budget 100",
    lambda: field(TABLE),
    0,
    r"\A(?!.*not built)",
    seconds=20,
)
runs(
    "compare: waypoints past",
    f"{COMPARE} --graph waypoints --waypoint-spacing 1",
    lambda: field(501),
    0,
    "not built.*250000 waypoints; give",
)
runs(
    "compare: waypoints at",
    f"{COMPARE} --graph waypoints --waypoint-spacing 1 --budget 100",
    lambda: field(500),
    0,
    r"\A(?!.*not built)",
    seconds=20,
)
runs("compare: queries past", "compare in.json --queries 1000001", field, 2, "--queries.*1000000")
runs("compare: queries at", "compare in.json --queries 1000000 --graph navbake-auto", field, 0, "", seconds=20)
PANELS = stated("compare", "`--draw` # methods")
DRAW = f"{COMPARE} --draw out.png --graph grid4,grid8,hexagons,triangles --heuristic none,octile,euclidean,landmarks --finish none,smooth --search astar,greedy"
runs("compare: panels past", f"{DRAW},beam", lambda: field(20), 2, f"--draw takes {PANELS} methods")
runs("compare: panels at", DRAW, lambda: field(20), 0, "", seconds=20)
runs("threads: past", "bake in.json -o out.nav --threads 1025", field, 2, "--threads.*1024")
runs("threads: at", "bake in.json -o out.nav --threads 1024", field, 0, "", gib=4, seconds=60)

# Small files that stand for huge ones

refuses("swell: instances of instances", ".json", lambda: make.nested_instances(DEPTH, 100), POINTS, gib=2)
refuses("swell: clones of clones", ".svg", lambda: make.clones(RECTANGLE, *[10] * 9), "million")
LONG_PATH = '<path d="M0 0' + "l1 1l-1 0" * 5000 + 'z"/>'
refuses("swell: clones of a long path", ".svg", lambda: make.clones(LONG_PATH, 300, 300), CLONED)
COPIED = f"{stated('levels', 'Names that a layer..# MiB')} MiB"
refuses(
    "swell: a long name in every instance",
    ".json",
    lambda: {"in.json": make.placing("1.json", INSTANCES), "1.json": field(10, markers={"m" * MIB: [1, 1]})},
    COPIED,
)
DOORS = '<object width="9" height="9"/>' * 20_000
refuses(
    "swell: a long name on every object",
    ".tmx",
    lambda: make.tmx(f'<objectgroup class="door" name="{"d" * MIB}">{DOORS}</objectgroup>'),
    COPIED,
)
refuses(
    "swell: a packed checkerboard",
    ".tmx --obstacles art",
    lambda: make.layers(1, SIDE - 1, SIDE, (1, 0)),
    POINTS,
    gib=2,
)

# Sizes with no limit of their own

MANY = 100_000
bakes("many: copies of one shape", ".json", lambda: field(obstacles=[box(5, 5, 9, 9)] * MANY), seconds=40)
bakes("many: markers", ".json", lambda: field(markers={str(k): at for k, at in enumerate(make.scattered(MANY, 100))}))
bakes(
    "many: links on one polygon",
    ".json",
    lambda: field(links=[{"from": at, "to": at[::-1]} for at in make.scattered(5000, 100)]),
    seconds=40,
)
bakes(
    "many: doors",
    ".json --index off",
    lambda: field(1000, doors=[box(x, y, 1, 1) | {"name": f"{x} {y}"} for x, y in make.scattered(MANY // 2, 999)]),
    seconds=40,
)
bakes(
    "many: floors",
    ".json",
    lambda: make.compact({"walkable": [{"floor": str(k), "outline": make.slab(9, 9, z=3 * k)} for k in range(5000)]}),
    seconds=40,
)
bakes(
    "many: corners of one polygon",
    ".json",
    lambda: make.compact({"walkable": [{"outline": make.regular(MANY, 1000)}]}),
    seconds=40,
)
bakes(
    "many: neighbours of one polygon",
    ".json",
    lambda: make.compact({"walkable": [box(0, 0, 40_000, 9), *(box(2 * k, 9, 1, 1) for k in range(20_000))]}),
    seconds=40,
)
