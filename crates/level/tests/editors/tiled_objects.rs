//! Tiled's objects and templates.

use crate::support::*;

fn walls(attributes: &str, objects: &str) -> navbake_level::Level {
    read("a.tmx", map(attributes, &format!("<objectgroup name='Walls'>{objects}</objectgroup>")), "")
}

#[test]
fn shapes_turn_clockwise_about_their_anchor() {
    let level = walls("", "<object x='50' y='50' width='30' height='10' rotation='90'/>");
    let corners: Vec<_> = level.obstacles[0].figure.points().map(|p| [p.x, p.y]).collect();
    assert_eq!(corners, [[50., 50.], [50., 80.], [40., 80.], [40., 50.]]);
}

#[test]
fn an_ellipse_and_a_capsule_are_covered_closely() {
    let level = walls("", "<object x='10' y='30' width='80' height='40'><ellipse/></object>");
    for (sin, cos) in (0..360).map(|degrees| f64::from(degrees).to_radians().sin_cos()) {
        let at = |scale: f64| [50. + 40. * scale * cos, 50. + 20. * scale * sin];
        assert_ground(&level, &[at(1.02)], &[at(0.9999)]);
    }
    let level = walls("", "<object x='10' y='30' width='80' height='40'><capsule/></object>");
    assert_ground(&level, &[[13., 33.]], &[[30., 30.5], [10.5, 50.]]);
}

#[test]
fn a_polyline_is_a_wall_and_a_point_blocks_nothing() {
    let line = |y, width| format!("<object x='10' y='{y}'>{width}<polyline points='0,0 50,0'/></object>");
    let wide = "<properties><property name='width' value='8'/></properties>";
    let level = walls("", &format!("{}{}<object x='80' y='80'><point/></object>", line(20, ""), line(50, wide)));
    assert_ground(&level, &[[30., 20.6], [30., 54.1], [80., 80.]], &[[30., 20.4], [30., 53.9]]);
    warns(&level, &[]);
}

#[test]
fn an_isometric_object_is_projected_and_then_turned() {
    let isometric = "orientation='isometric' tilewidth='20'";
    let corners = |rotation| {
        let level = walls(isometric, &format!("<object x='20' y='10' width='10' height='10' rotation='{rotation}'/>"));
        level.obstacles[0].figure.points().map(|p| [p.x, p.y]).collect::<Vec<_>>()
    };
    assert_eq!(corners(0), [[110., 15.], [120., 20.], [110., 25.], [100., 20.]]);
    assert_eq!(corners(90), [[110., 15.], [105., 25.], [100., 15.], [105., 5.]]);
}

#[test]
fn a_tile_object_hangs_on_its_tilesets_anchor() {
    for (attributes, alignment, low) in [
        ("", "unspecified", [50., 30.]),
        ("", "center", [35., 40.]),
        ("", "topright", [20., 50.]),
        ("orientation='isometric'", "unspecified", [35., 30.]),
    ] {
        let tileset = format!("<tileset firstgid='1' tilewidth='8' tileheight='8' objectalignment='{alignment}'/>");
        let layer = "<objectgroup name='Walls'><object gid='1' x='50' y='50' width='30' height='20'/></objectgroup>";
        let level = read("a.tmx", map(attributes, &format!("{tileset}{layer}")), "");
        let corners: Vec<_> = level.obstacles[0].figure.points().map(|p| [p.x, p.y]).collect();
        assert_eq!([corners[0], corners[2]], [low, [low[0] + 30., low[1] + 20.]], "{alignment}");
    }
}

#[test]
fn templates_and_tilesets_are_found_as_windows_names_them_and_are_listed() {
    let objects = r"<objectgroup name='Props'><object template='..\Шаблоны\CRATE.tj' x='20' y='20'/>
                    <object template='../Шаблоны/crate.tj' x='60' y='60' width='40'/></objectgroup>";
    let template =
        r#"{"tileset": {"firstgid": 5, "source": "my tiles.tsx"}, "object": {"gid": 5, "width": 20, "height": 20}}"#;
    let tileset = "<tileset tilewidth='10' tileheight='10'><tile id='0'><objectgroup>\
                   <object width='5' height='5'/></objectgroup></tile></tileset>";
    let files =
        [("maps/a.tmx", &map("", objects)[..]), ("Шаблоны/crate.tj", template), ("Шаблоны/my tiles.tsx", tileset)];
    let level = try_read(&files, "").unwrap();
    assert_ground(&level, &[[31., 5.], [25., 11.], [81., 45.]], &[[29., 9.], [79., 45.]]);
    let names: Vec<_> = level.files.iter().map(|file| file.file_name().unwrap()).collect();
    assert_eq!(names, ["a.tmx", "crate.tj", "my tiles.tsx"]);
}

#[test]
fn classes_names_layers_and_references_mark_features() {
    let content = "<objectgroup name='Things'>
        <object id='1' name='mud' class='Area' width='9' height='9'><properties><property name='cost' value='3'/></properties></object>
        <object id='2' name='door: gate' width='9' height='9'/>
        <object id='3' name='hop' type='link' x='5' y='5'><properties><property name='to' type='object' value='9'/>
            <property name='One way' value='true'/></properties></object>
        <object id='4' name='Spawn' x='10' y='10' width='4' height='4'/>
        <object id='5' name='sword' type='loot' width='99' height='99'><properties><property name='cost' value='a lot'/></properties></object>
      </objectgroup>
      <objectgroup name='Doors'><object id='6' width='1' height='1'/></objectgroup>
      <objectgroup name='Links' offsetx='1'><object id='7'><polyline points='0,0 5,5 9,2'/></object><object id='9' x='7' y='7'/></objectgroup>
      <objectgroup name='Walls'><object id='8' name='exit' type='marker' x='3' y='4'><point/></object></objectgroup>";
    let level = read("a.tmx", map("", content), "");
    let expected = [
        "area mud x3",
        "door gate",
        "door door 1",
        "link hop 5,5 > 8,7 None",
        "link  1,0 <> 10,2 None",
        "marker spawn 12,12",
        "marker exit 3,4",
    ];
    assert_eq!(features(&level), expected);
    assert!(level.obstacles.is_empty());
    warns(&level, &[]);
}

#[test]
fn nothing_is_dropped_without_a_word() {
    let content = "<objectgroup name='Walls'>
        <object id='1' x='3' y='4' width='9' height='9'><text>Hello</text></object>
        <object id='2'><star/></object>
        <object id='3' type='door' width='9' height='9'/></objectgroup>
      <imagelayer name='Collision'/>
      <objectgroup name='Game'><object id='4' type='door'/><object id='5' name='spawn'/><object id='6' name='spawn'/>
        <object id='7' type='link'/></objectgroup>";
    let expected = [
        r#"a.tmx:3, layer "Walls", object 1: text has no shape, and is skipped (near 3,4)"#,
        r#""star" is unknown"#,
        "and so is no door",
        "image layer",
        "only a point",
        r#"this one is "spawn 2""#,
        "leads nowhere",
    ];
    warns(&read("a.tmx", map("", content), ""), &expected);
    let area = "<objectgroup name='area: ice cost=0.5'><object id='1' width='1' height='1'/></objectgroup>";
    refuses("a.tmx", map("", area), "", r#"object 1: "0.5" is no cost"#);
    refuses(
        "a.tmx",
        map("", "<objectgroup><object id='1'><polygon points='0,0 1'/></object></objectgroup>"),
        "",
        "object 1",
    );
}
