//! What games call their walls, the flags for other habits, and the warnings where navbake has to guess.

use navbake_level::Level;
use serde_json::json;

use crate::support::*;

/// A row of three cells, whose middle one holds tile 1.
fn row(layer: &str, tile: &str) -> String {
    let tileset = format!("<tileset firstgid='1' tilewidth='10' tileheight='10'><tile id='0' {tile}</tile></tileset>");
    map("width='3' height='1'", &format!("{tileset}{}", tile_layer(layer, 3, &[0, 1, 0])))
}

fn property(name: &str, value: &str) -> String {
    format!("><properties><property name='{name}' value='{value}'/></properties>")
}

fn open_cells(level: &Level) -> [u8; 3] {
    [5., 15., 25.].map(|x| is_ground(level, [x, 5.]).into())
}

fn objects(objects: &str) -> String {
    map("width='3' height='1'", &format!("<objectgroup name='Things'>{objects}</objectgroup>"))
}

/// Reads a level that has one doubt, and again with the first flag that the warning gives.
#[track_caller]
fn pasted(name: &str, text: &str, doubt: &str) -> [Level; 2] {
    let level = read(name, text, "");
    warns(&level, &[doubt]);
    let flags = level.warnings[0].help().split('`').nth(1).unwrap().replace("--", ";").replace('"', "");
    let settled = read(name, text, &flags);
    warns(&settled, &[]);
    [level, settled]
}

#[test]
fn what_plainly_says_so_blocks_and_the_note_tells_what_is_new() {
    let tiles =
        [("collidable", "true"), ("isBlocked", "true"), ("walkable", "false")].map(|(key, value)| property(key, value));
    let by_tile = tiles.iter().map(String::as_str).chain(["class='Wall'>"]).map(|tile| row("Art", tile));
    let by_layer = ["Collision Layer", "collision_1", "Solid Tiles"].map(|layer| row(layer, ">"));
    let by_object = ["class='Obstacle'>".to_owned(), property("collides", "true")]
        .map(|own| objects(&format!("<object id='1' x='10' width='10' height='10' {own}</object>")));
    for text in by_tile.chain(by_layer).chain(by_object) {
        let level = read("a.tmx", &text, "");
        assert_eq!(open_cells(&level), [1, 0, 1], "{text}");
        assert!(level.notes.iter().any(|note| note.starts_with("unlike in release 0.1, these block")), "{text}");
    }
    assert!(!read("a.tmx", row("Walls", ">"), "").notes.concat().contains("0.1"));
}

#[test]
fn art_and_sensors_do_not_block() {
    let sensor =
        format!("<object id='1' class='wall' x='10' width='10' height='10' {}</object>", property("isSensor", "true"));
    for text in
        ["Wallpaper", "Wall decor", "No collision"].map(|layer| row(layer, ">")).into_iter().chain([objects(&sensor)])
    {
        assert_eq!(open_cells(&read("a.tmx", &text, "")), [1, 1, 1], "{text}");
    }
}

#[test]
fn a_class_has_the_defaults_of_the_tiled_project_unless_a_thing_overrides_them() {
    let class =
        json!({"type": "class", "name": "Crate", "members": [{"name": "solid", "type": "bool", "value": true}]});
    let project = json!({"folders": ["maps"], "propertyTypes": [class]}).to_string();
    let crate_at =
        |x: u8, own: &str| format!("<object id='{x}' type='Crate' x='{x}' width='10' height='10' {own}</object>");
    let text = objects(&(crate_at(10, ">") + &crate_at(20, &property("solid", "false"))));
    let level = try_read(&[("maps/a.tmx", &text), ("game.tiled-project", &project)], "").unwrap();
    assert_eq!((open_cells(&level), level.files.len()), ([1, 0, 1], 2));
    let elsewhere = try_read(&[("old/a.tmx", &text), ("game.tiled-project", &project)], "").unwrap();
    assert_eq!(open_cells(&elsewhere), [1, 1, 1]);
}

#[test]
fn block_if_takes_a_property_a_value_or_a_class_and_warns_if_it_picks_nothing() {
    let text = row("Art", &format!("class='Cactus'{}", property("terrain", "lava")));
    for flag in ["block-if terrain=ice,lava", "block-if cactus"] {
        assert_eq!(open_cells(&read("a.tmx", &text, flag)), [1, 0, 1], "{flag}");
    }
    let level = read("a.tmx", &text, "block-if terrain=ice");
    assert!(level.warnings.iter().any(|own| own.message() == "`--block-if terrain=ice` picks nothing"));
}

#[test]
fn a_bridge_reopens_the_layers_below_it_and_not_those_above() {
    let layers = [("Water", [1, 1, 1]), ("Deck", [0, 1, 1]), ("Walls", [0, 0, 1])]
        .map(|(name, cells)| tile_layer(name, 3, &cells));
    let text = map("width='3' height='1'", &format!("<tileset firstgid='1'/>{}", layers.concat()));
    assert_eq!(open_cells(&read("a.tmx", &text, "also-obstacles Water")), [0, 0, 0]);
    assert_eq!(open_cells(&read("a.tmx", &text, "also-obstacles Water; bridges Deck")), [0, 1, 0]);
}

#[test]
fn markers_are_picked_by_name_or_class_and_zones_may_share_a_name() {
    let text = objects(
        "<object id='1' name='Hero' x='5' y='5'><point/></object><object id='2' class='Nest' x='10' width='4' height='4'/>\
         <object id='3' class='nest' name='Nest' x='20' width='4' height='4'/><object id='4' class='wall' width='1' height='1'/>",
    );
    let level = read("a.tmx", text, "markers hero; markers NEST");
    assert_eq!(features(&level), ["marker Hero 5,5", "marker Nest 12,2", "marker Nest 2 22,2"]);
    warns(&level, &[]);
}

#[test]
fn with_no_obstacle_the_likeliest_layer_or_property_is_given_to_paste() {
    let beside_an_empty_one = row("Meta", ">").replace("</map>", &(tile_layer("Collision", 3, &[0; 3]) + "</map>"));
    let by_property = [("stops", "true"), ("kind", "wall"), ("collision", "full")];
    let by_property = by_property.map(|(key, value)| row("Ground", &property(key, value)));
    for text in [row("Meta", ">"), beside_an_empty_one].into_iter().chain(by_property) {
        assert_eq!(pasted("a.tmx", &text, "no obstacle was found").each_ref().map(open_cells), [[1, 1, 1], [1, 0, 1]]);
    }
}

#[test]
fn art_called_walls_that_disagrees_with_the_collision_layer_is_warned_of() {
    let layers = tile_layer("Walls", 3, &[0, 1, 1]) + &tile_layer("Collision", 3, &[0, 1, 0]);
    let text = map("width='3' height='1'", &format!("<tileset firstgid='1'/>{layers}"));
    assert_eq!(
        pasted("a.tmx", &text, "block where \"Collision\" does not").each_ref().map(open_cells),
        [[1, 0, 0], [1, 0, 1]]
    );
}

#[test]
fn a_walkable_layer_that_no_marker_stands_in_is_warned_of() {
    let markers = "<objectgroup name='Markers'><object id='1' name='a' x='5' y='5'/><object id='2' name='b' x='25' y='5'/></objectgroup>";
    let text = row("Walkable", ">").replace("</map>", &format!("{markers}</map>"));
    assert_eq!(
        pasted("a.tmx", &text, "no marker stands on the ground").each_ref().map(open_cells),
        [[0, 1, 0], [1, 0, 1]]
    );
}

fn ldtk(layer: serde_json::Value) -> String {
    let values = [json!({"value": 1, "identifier": "stone"}), json!({"value": 2, "identifier": "ladder"})];
    let tags = [json!({"enumValueId": "Solid", "tileIds": [7]})];
    let defs = json!({"layers": [{"uid": 1, "intGridValues": values}], "tilesets": [{"uid": 2, "enumTags": tags}]});
    json!({"defs": defs, "levels": [{"identifier": "A", "pxWid": 30, "pxHei": 10, "layerInstances": [layer]}]})
        .to_string()
}

#[test]
fn ldtk_tiles_block_by_their_tags_and_a_mixed_int_grid_is_warned_of() {
    let tiles = json!([{"px": [0, 0], "t": 0}, {"px": [10, 0], "t": 7}]);
    let tiles =
        json!({"__identifier": "Art", "__type": "Tiles", "__gridSize": 10, "__tilesetDefUid": 2, "gridTiles": tiles});
    assert_eq!(open_cells(&read("a.ldtk", ldtk(tiles), "")), [1, 0, 1]);
    let grid = json!({"__identifier": "Collisions", "__type": "IntGrid", "__gridSize": 10, "__cWid": 3, "__cHei": 1,
                      "layerDefUid": 1, "intGridCsv": [0, 1, 2]});
    assert_eq!(pasted("a.ldtk", &ldtk(grid), "so does \"ladder\"").each_ref().map(open_cells), [[1, 0, 0], [1, 0, 1]]);
}

fn drawing(content: &str) -> String {
    format!("<svg xmlns='http://www.w3.org/2000/svg' width='30' height='10'>{content}</svg>")
}

#[test]
fn strokes_that_would_close_a_gap_are_warned_of() {
    let text = drawing(
        "<g id='walls' stroke='black' stroke-width='4'><rect x='12' width='6' height='4'/><rect x='12' y='6' width='6' height='4'/></g>",
    );
    assert_eq!(pasted("a.svg", &text, "stroke").each_ref().map(open_cells), [[1, 1, 1], [1, 0, 1]]);
}

#[test]
fn svg_is_read_as_editors_save_it() {
    let level = read(
        "a.svg",
        drawing(
            "<style>.off { display: none }</style><rect class='off' width='10' height='10'/>\
             <rect x='20' width='10' height='10' fill-opacity='0'/>\
             <path d='M1.5 0v1' transform='scale(10)' fill='none' stroke='red' stroke-width='2' vector-effect='non-scaling-stroke'/>\
             <g id='marker_x3A__caf&#195;&#169;'><circle cx='4' cy='5' r='1'/><circle cx='6' cy='5' r='1'/></g>",
        ),
        "",
    );
    assert_ground(&level, &[[5., 5.], [25., 5.], [13.5, 5.]], &[[14.5, 5.]]);
    assert_eq!(features(&level), ["marker café 5,5"]);
}

#[test]
fn degrees_are_warned_of_and_become_metres_in_which_buildings_block() {
    let ring =
        |half: f64| [[-1., -1.], [1., -1.], [1., 1.], [-1., 1.]].map(|[x, y]| [10.5 + x * half, 60.0 + y * half]);
    let square = |half: f64| json!({"type": "Polygon", "coordinates": [ring(half)]});
    let feature =
        |half: f64, properties| json!({"type": "Feature", "properties": properties, "geometry": square(half)});
    let features = [feature(1e-3, json!({"class": "walkable"})), feature(1e-4, json!({"building": "yes"}))];
    let [_, level] =
        pasted("a.geojson", &json!({"type": "FeatureCollection", "features": features}).to_string(), "degrees");
    // At 60° north, a degree of the WGS 84 ellipsoid is 55,800 m eastward and 111,412 m northward.
    assert_ground(&level, &[[55.7, 0.], [0., -111.3], [5.7, 0.]], &[[55.9, 0.], [0., -111.5], [5.5, 0.]]);
}

#[test]
fn degrees_may_be_saved_as_text() {
    let ring = [["10.499", "59.999"], ["10.501", "59.999"], ["10.501", "60.001"], ["10.499", "60.001"]];
    let [_, level] = pasted("a.geojson", &json!({"type": "Polygon", "coordinates": [ring]}).to_string(), "degrees");
    assert_ground(&level, &[[55.7, 0.]], &[[55.9, 0.]]);
}

#[test]
fn geojson_has_numeric_ids_empty_points_and_markers_on_lines() {
    let feature = |id: u8, properties, kind: &str, coordinates| json!({"type": "Feature", "id": id, "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}});
    let all = [
        feature(1, json!({}), "Polygon", json!([[[0, 0], [300, 0], [300, 300], [0, 300]]])),
        feature(2, json!({"class": "link", "name": "hop", "to": 3}), "Point", json!([1, 1])),
        feature(3, json!({"class": "marker", "name": "gate"}), "LineString", json!([[10, 10], [30, 10]])),
        feature(4, json!({}), "Point", json!([])),
    ];
    let level = read("a.geojson", json!({"type": "FeatureCollection", "features": all}).to_string(), "");
    assert_eq!(features(&level), ["link hop 1,1 <> 20,10 None", "marker gate 20,10"]);
}

#[test]
fn an_oblique_map_is_sheared() {
    let text = map(
        "orientation='oblique' skewx='10' width='3' height='2'",
        &format!("<tileset firstgid='1'/>{}", tile_layer("Walls", 3, &[0, 0, 0, 1, 0, 0])),
    );
    assert_ground(
        &read("a.tmx", text, ""),
        &[[6., 5.], [26., 15.], [44., 15.]],
        &[[4., 5.], [16., 15.], [24., 15.], [46., 15.]],
    );
}
