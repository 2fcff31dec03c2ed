//! Tiled's cells and tiles.

use std::io::Write;

use base64::Engine;
use flate2::write::{GzEncoder, ZlibEncoder};

use crate::support::*;

const PLAIN: &str = "<tileset firstgid='1' tilewidth='10' tileheight='10'/>";

pub fn packed(compression: &str, bytes: &[u8]) -> String {
    let (mut zlib, mut gzip) =
        (ZlibEncoder::new(vec![], Default::default()), GzEncoder::new(vec![], Default::default()));
    base64::engine::general_purpose::STANDARD.encode(match compression {
        "zlib" => zlib.write_all(bytes).and_then(|()| zlib.finish()).unwrap(),
        "gzip" => gzip.write_all(bytes).and_then(|()| gzip.finish()).unwrap(),
        "zstd" => ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest),
        _ => bytes.to_vec(),
    })
}

#[test]
fn every_encoding_gives_the_same_cells_in_xml_and_json() {
    let cells = [0, 1, 0x8000_0001_u32, 0];
    let bytes = cells.map(u32::to_le_bytes).concat();
    let xml =
        |data: String| ("a.tmx", map("", &format!("{PLAIN}<layer name='Walls' width='2' height='2'>{data}</layer>")));
    let json = |data: String| {
        let layer = format!(r#"{{"type":"tilelayer","name":"Walls","width":2,"height":2,{data}}}"#);
        let size = r#""width":10,"height":10,"tilewidth":10,"tileheight":10"#;
        ("a.JSON", format!(r#"{{"layers":[{layer}],{size},"orientation":"orthogonal","tilesets":[{{"firstgid":1}}]}}"#))
    };
    let mut files = vec![
        xml("<data encoding='csv'>\n0,1,\n2147483649,0\n</data>".into()),
        xml("<data><tile/><tile gid='1'/><tile gid='2147483649'/><tile gid='0'/></data>".into()),
        json(format!(r#""data":{cells:?}"#)),
    ];
    for compression in ["", "zlib", "gzip", "zstd"] {
        let text = packed(compression, &bytes);
        files.push(xml(format!("<data encoding='base64' compression='{compression}'>\n  {text}\n</data>")));
        files.push(json(format!(r#""encoding":"base64","compression":"{compression}","data":"{text}""#)));
    }
    for (name, text) in files {
        assert_ground(&read(name, text, ""), &[[5., 5.], [15., 15.], [95., 95.]], &[[15., 5.], [5., 15.], [105., 5.]]);
    }
}

/// A point is ground exactly if it is in a filled cell, by each cell's own inequalities.
#[test]
fn traced_cells_are_the_grids_own_in_every_orientation() {
    let mut random = fastrand::Rng::with_seed(2);
    for round in 0..120 {
        let orientation = ["orthogonal", "isometric", "staggered", "hexagonal"][round % 4];
        let (axis, index) = (random.choice(["x", "y"]).unwrap(), random.choice(["odd", "even"]).unwrap());
        let (left, top) = (random.i32(-5..3), random.i32(-5..3));
        let cells: Vec<u32> = (0..20).map(|_| random.u32(0..2)).collect();
        let attributes = format!(
            "orientation='{orientation}' infinite='1' tilewidth='24' tileheight='16' hexsidelength='6' \
             staggeraxis='{axis}' staggerindex='{index}'"
        );
        let csv = format!("{cells:?}").replace(['[', ']'], "");
        let layer = format!(
            "<group offsetx='3'><layer name='Floor' offsety='-2' width='9' height='9'><data encoding='csv'>\
             <chunk x='{left}' y='{top}' width='5' height='4'>{csv}</chunk></data></layer></group>"
        );
        let level = read("a.tmx", map(&attributes, &layer), "walkable Floor");
        let holds = |column: i32, row: i32, [x, y]: [f64; 2]| {
            let (c, r, side) = (f64::from(column), f64::from(row), if orientation == "hexagonal" { 6.0 } else { 0.0 });
            let shift = |line: i32| f64::from(u8::from((line.rem_euclid(2) == 1) == (index == "odd"))) / 2.0;
            let (centre, flat) = match (orientation, axis) {
                ("orthogonal", _) => ([24. * c + 12., 16. * r + 8.], [24., 0.]),
                ("isometric", _) => ([120. + 12. * (c - r), 8. * (c + r) + 8.], [0., 0.]),
                (_, "x") => ([(12. + side / 2.) * c + 12., 16. * (r + shift(column)) + 8.], [side, 0.]),
                _ => ([24. * (c + shift(row)) + 12., (8. + side / 2.) * r + 8.], [0., side]),
            };
            let [dx, dy] = [(x - 3. - centre[0]).abs(), (y + 2. - centre[1]).abs()];
            let beyond = |distance: f64, flat: f64, half: f64| ((distance - flat / 2.) / (half - flat / 2.)).max(0.);
            dx < 12. && dy < 8. && beyond(dx, flat[0], 12.) + beyond(dy, flat[1], 8.) < 1.
        };
        for _ in 0..600 {
            let point = [random.f64() * 360. - 130., random.f64() * 200. - 90.];
            let expected = (0..20).any(|i| cells[i as usize] != 0 && holds(left + i % 5, top + i / 5, point));
            assert_eq!(is_ground(&level, point), expected, "{attributes} at {point:?}");
        }
    }
}

#[test]
fn an_infinite_maps_ground_is_the_block_round_all_its_tiles() {
    let layer = |x| {
        format!("<layer><data encoding='csv'><chunk x='{x}' y='0' width='2' height='2'>0,0,0,1</chunk></data></layer>")
    };
    let content = format!("{PLAIN}{}{}<layer width='9' height='9'><data encoding='csv'/></layer>", layer(-4), layer(2));
    let level = read("a.tmx", map("infinite='1'", &content), "");
    assert_ground(&level, &[[-29., 11.], [39., 19.]], &[[-31., 15.], [41., 15.], [0., 9.], [0., 21.]]);
}

#[test]
fn a_collision_shape_follows_its_tile_through_every_flip() {
    let tileset = "<tileset firstgid='1' tilewidth='10' tileheight='10'><tile id='0'><objectgroup>\
                   <object x='0' y='2' width='2' height='2'/></objectgroup></tile></tileset>";
    // The bits are horizontal, vertical, diagonal, and one that only a hexagonal map heeds.
    let places = [[1., 3.], [3., 1.], [1., 7.], [3., 9.], [9., 3.], [7., 1.], [9., 7.], [7., 9.]];
    for bits in 0..16 {
        let level = read("a.tmx", map("", &format!("{tileset}{}", tile_layer("Art", 1, &[1 | bits << 28]))), "");
        let blocked: Vec<_> = places.into_iter().filter(|&place| !is_ground(&level, place)).collect();
        assert_eq!(blocked, [places[bits as usize / 2]], "{bits:04b}");
    }
}

#[test]
fn a_hexagonal_tile_turns_by_sixths() {
    let tileset = "<tileset firstgid='1' tilewidth='60' tileheight='60'><tile id='0'><objectgroup>\
                   <object x='48' y='28' width='4' height='4'/></objectgroup></tile></tileset>";
    let hexagons = "orientation='hexagonal' tilewidth='60' tileheight='60' hexsidelength='30' staggeraxis='x'";
    for (bits, place) in [(0b00, [50., 30.]), (0b10, [40., 47.3]), (0b01, [20., 47.3]), (0b11, [10., 30.])] {
        let level = read("a.tmx", map(hexagons, &format!("{tileset}{}", tile_layer("Art", 1, &[1 | bits << 28]))), "");
        assert_ground(&level, &[[30., 30.]], &[place]);
    }
}

#[test]
fn a_tall_tile_stands_on_its_cells_foot_and_moves_by_the_tilesets_offset() {
    let tileset = |size: &str| {
        let tile = "<tile id='0'><objectgroup><object width='10' height='4'/></objectgroup></tile>";
        let tileset =
            format!("<tileset firstgid='1' tilewidth='10' tileheight='20' {size}><tileoffset x='5'/>{tile}</tileset>");
        map("", &format!("{tileset}{}", tile_layer("Art", 1, &[0, 0, 1])))
    };
    assert_ground(&read("a.tmx", tileset(""), ""), &[[4., 12.], [6., 15.]], &[[6., 11.], [14., 13.]]);
    assert_ground(&read("a.tmx", tileset("tilerendersize='grid'"), ""), &[[6., 12.], [6., 23.]], &[[6., 21.]]);
}

#[test]
fn tiles_that_fill_their_cells_are_traced_as_one_outline() {
    let tileset = "<tileset firstgid='1' tilewidth='10' tileheight='10'>\
        <tile id='0'><objectgroup><object width='10' height='10'/></objectgroup></tile>\
        <tile id='1'><properties><property name='Collides' value='true'/></properties></tile></tileset>";
    let cells: Vec<u32> = (0..400).map(|index| [1, 2, 1 | 3 << 29][index % 3]).collect();
    let level = read("a.tmx", map("", &format!("{tileset}{}", tile_layer("Art", 20, &cells))), "");
    assert_eq!(level.obstacles.iter().flat_map(|shape| shape.figure.points()).count(), 4);
    assert!(level.notes[1].contains("collision shapes") && level.notes[1].contains("collides"), "{:?}", level.notes);
}

#[test]
fn naming_a_layer_turns_off_the_choice_by_name() {
    let tileset = "<tileset firstgid='1'><tile id='1' type='lava'><properties><property name='solid' value='true'/>\
                   </properties></tile></tileset>";
    let layers = [("NavMesh", [1, 1, 1, 0]), ("WALLS", [1, 0, 0, 0]), ("a=b", [0, 2, 1, 0]), ("Wall tops", [1; 4])];
    let text =
        map("", &layers.iter().fold(tileset.to_owned(), |text, (name, cells)| text + &tile_layer(name, 4, cells)));
    let ground = |flags| [5., 15., 25., 35.].map(|x| u8::from(is_ground(&read("a.tmx", &text, flags), [x, 5.])));
    assert_eq!(ground(""), [0, 0, 1, 0]);
    assert_eq!(ground("obstacles a=b"), [1, 0, 0, 1]);
    assert_eq!(ground("walkable NavMesh"), [1, 1, 1, 0]);
    refuses("a.tmx", &text, "obstacles Walls", r#"did you mean "WALLS"? The layers are: "NavMesh", "WALLS", "a=b""#);
    let text = text.replace("a=b", "Art");
    for (flags, blocked) in [("obstacles Art=lava", 15.), ("obstacles Art=1,7", 25.)] {
        assert_ground(&read("a.tmx", &text, flags), &[[40. - blocked, 5.]], &[[blocked, 5.]]);
    }
    refuses("a.tmx", &text, "obstacles Art=larva", r#"no value "larva""#);
}

#[test]
fn costs_come_from_tiles_and_from_layers() {
    let tileset = "<tileset firstgid='1'><tile id='0' class='mud'><properties><property name='cost' value='3'/>\
                   </properties></tile></tileset>";
    let layers = [("Walkable", [1, 2]), ("area: ice cost=1.5", [0, 2]), ("door: gate", [2, 0])];
    let level =
        read("a.tmx", map("", &layers.iter().fold(tileset.to_owned(), |t, (n, c)| t + &tile_layer(n, 2, c))), "");
    assert_eq!(features(&level), ["area mud x3", "area ice x1.5", "door gate"]);
    assert_ground(&level, &[[5., 5.], [15., 5.]], &[]);
    assert!(covers(&level.areas[0].shape, [5., 5.]) && !covers(&level.areas[0].shape, [15., 5.]));
}

#[test]
fn a_doubtful_cost_in_tiles_is_warned_of_and_a_painted_marker_is_a_zone() {
    let tileset = "<tileset firstgid='1'><tile id='0'><properties><property name='cost' value='0.5'/></properties></tile></tileset>";
    let level = read("a.tmx", map("", &format!("{tileset}{}", tile_layer("Spawn", 3, &[0, 1, 1]))), "");
    assert_eq!(features(&level), ["marker spawn 15,5"]);
    warns(&level, &[r#"tile 1: the cost "0.5" is ignored"#, "no obstacle"]);
    let across = || level.markers[0].extent.iter().flat_map(|figure| figure.points()).map(|point| point.x);
    assert_eq!([across().reduce(f64::min), across().reduce(f64::max)], [Some(10.0), Some(30.0)]);
}

#[test]
fn an_area_whose_cost_may_be_the_default_of_its_class_is_warned_of() {
    let tileset = "<tileset firstgid='1'><tile id='0' class='area'/></tileset>";
    let object = |id: u32, class: &str| format!("<object id='{id}' class='{class}' width='5' height='5'/>");
    let content = format!(
        "{tileset}{}<objectgroup name='Areas'>{}{}</objectgroup><objectgroup name='area: bog cost=2'>{}</objectgroup>",
        tile_layer("Art", 2, &[1, 0]),
        object(1, "mud"),
        object(2, ""),
        object(3, "mud")
    );
    warns(
        &read("a.tmx", map("", &content), ""),
        &["tile 1: the area has no cost", "object 1: the area has no cost", "no obstacle"],
    );
}

#[test]
fn json_from_before_1_2_keeps_its_tiles_shapes_and_properties() {
    let text = r#"{"height":1,"width":3,"tilewidth":10,"tileheight":10,"orientation":"orthogonal",
        "layers":[{"type":"tilelayer","name":"Art","width":3,"height":1,"data":[1,2,3]}],
        "tilesets":[{"firstgid":1,"tilewidth":10,"tileheight":10,"tileproperties":{"0":{"collides":true}},
                     "tiles":{"1":{"objectgroup":{"objects":[{"x":0,"y":0,"width":5,"height":10}]}}}}]}"#;
    assert_ground(&read("a.json", text, ""), &[[17., 5.], [25., 5.]], &[[5., 5.], [12., 5.]]);
}

#[test]
fn faults_name_their_line_and_layer() {
    let layer = |data: &str| map("", &format!("<layer name='Walls' width='2' height='1'>{data}</layer>"));
    for (text, words) in [
        (layer("<data encoding='csv'>1</data>"), r#"a.tmx:2, layer "Walls": 2 x 1 cells need 2 tiles"#),
        (layer("<data encoding='csv'>1,x</data>"), r#"tile 2 is "x""#),
        (layer("<data encoding='base64' compression='zlib'>AAAA</data>"), "zlib data is damaged"),
        (layer("<data encoding='base64' compression='lz4'>AAAA</data>"), "none of the compressions"),
        (layer("<data></dat>"), "a.tmx:2:48: this is not XML"),
        (map("tilewidth='wide'", ""), r#""tilewidth" is "wide""#),
        (map("orientation='round'", ""), "orientation"),
        (map("", "<tileset firstgid='1' source='gone.tsx'/>"), r#"a.tmx:2: cannot find the tileset "gone.tsx""#),
        ("<tileset/>".to_owned(), "no Tiled map"),
    ] {
        refuses("a.tmx", text, "", words);
    }
    refuses("a.tmj", "{\n\"é\": [1,, 2]}", "", "a.tmj:2:9: this is not JSON");
}
