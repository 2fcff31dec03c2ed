//! Input past a limit, and damaged input.

use crate::support::*;

#[test]
fn too_many_cells_are_refused_before_they_are_unpacked() {
    refuses("a.tmx", map("width='100000' height='100000'", ""), "", "past the limit of 67108864 cells");
    let layer = "<layer width='8192' height='8192'><data encoding='base64' compression='zlib'>!</data></layer>";
    refuses("a.tmx", map("", &layer.repeat(9)), "", "cells in all its layers");
    let chunk = |at| format!("<chunk x='{at}' y='{at}' width='1' height='1'>1</chunk>");
    let far_apart = format!("<layer name='Walls'><data encoding='csv'>{}{}</data></layer>", chunk(0), chunk(900_000));
    refuses("a.tmx", map("infinite='1'", &far_apart), "", "past the limit");
    let huge = crate::others::png([90_000; 2], png::ColorType::Rgba, png::BitDepth::Eight, &[]);
    refuses("a.png", huge, "", "past the limit");
}

#[test]
fn data_is_unpacked_no_further_than_its_layers_size() {
    for compression in ["zlib", "gzip", "zstd"] {
        let data = crate::tiled::packed(compression, &vec![0; 1 << 18]);
        let layer = format!(
            "<layer width='2' height='2'><data encoding='base64' compression='{compression}'>{data}</data></layer>"
        );
        refuses("a.tmx", map("", &layer), "", "the data holds more");
    }
}

#[test]
fn deep_nesting_is_refused_and_the_limit_itself_is_read() {
    let nested = |depth: usize, tag: &str| format!("<{tag} a='/>'>").repeat(depth) + &format!("</{tag}>").repeat(depth);
    let svg =
        |depth| format!("<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'>{}</svg>", nested(depth, "g"));
    refuses("a.tmx", map("", &nested(50_000, "group")), "", "nesting");
    refuses("a.svg", svg(50_000), "", "nesting");
    refuses("a.geojson", "[".repeat(50_000), "", "nesting");
    assert_ground(&read("a.tmx", map("", &nested(99, "group")), ""), &[[1., 1.]], &[]);
    assert_ground(&read("a.svg", svg(99), ""), &[[1., 1.]], &[]);
}

#[test]
fn entities_that_would_fill_the_memory_are_refused() {
    let text = format!("<!DOCTYPE svg [<!ENTITY a '{}'>]><svg>{}</svg>", "x".repeat(100_000), "&a;".repeat(100_000));
    refuses("a.svg", text, "", "entities");
}

#[test]
fn nesting_cannot_hide_behind_a_comment_or_in_entities() {
    let (open, close) = ("<group>".repeat(60), "</group>".repeat(60));
    let entities = format!("<!DOCTYPE map [<!ENTITY a '{open}{close}'><!ENTITY b '{open}&a;{close}'>]>");
    refuses("a.tmx", entities + &map("", "&b;"), "", "nesting");
    let deep = |open: &str| map("", &(open.repeat(50_000) + &"</group>".repeat(50_000)));
    refuses("a.tmx", deep("<group><!--></x>-->"), "", "nesting");
    refuses("a.tmx", "<!DOCTYPE map [<!ENTITY a '<!--'>]>".to_owned() + &deep("<group>"), "", "nesting");
}

#[test]
fn an_element_from_an_entity_is_placed_where_it_is_used() {
    let objects = "<objectgroup name='walls'>\n<object/>&o;</objectgroup>";
    refuses(
        "a.tmx",
        "<!DOCTYPE map [<!ENTITY o '<object x=\"?\"/>'>]>\n".to_owned() + &map("", objects),
        "",
        "a.tmx:4",
    );
}

#[test]
fn a_false_size_does_not_offset_the_cells_of_other_layers() {
    let chunks = "<chunk width='8192' height='8192'>!</chunk>".repeat(9) + "<chunk width='-1e9' height='1'/>";
    refuses("a.tmx", map("infinite='1'", &format!("<layer><data>{chunks}</data></layer>")), "", "in all its layers");
    let layers = "<layer width='8192' height='8192'><data>!</data></layer>".repeat(9);
    refuses("a.tmx", map("", &format!("<group data=''>{layers}</group>")), "", "in all its layers");
}

#[test]
fn a_template_is_not_copied_without_end() {
    // A point never reads its template's line, which keeps this quick.
    let template = format!("<template><object><polyline points='{}'/></object></template>", "0,0 ".repeat(20_000));
    let objects = format!("<objectgroup>{}</objectgroup>", "<object template='a.tx'><point/></object>".repeat(2000));
    let error = try_read(&[("a.tmx", map("", &objects)), ("a.tx", template)], "").unwrap_err();
    assert!(error.message().contains("from templates"), "{error}");
}

#[test]
fn a_drawing_that_would_take_for_ever_is_refused() {
    let svg = |content: &str| format!("<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'>{content}</svg>");
    let rect = |attributes: &str| format!("<rect width='2' height='2' {attributes}/>");
    let chain = |length: usize, start: &str, link: &dyn Fn(usize) -> String| {
        svg(&(String::from_iter((0..length).map(link)) + &rect(&format!("{start}='url(#c0)'"))))
    };
    let clip = |k| format!("<clipPath id='c{k}' clip-path='url(#c{})'>{}</clipPath>", k + 1, rect(""));
    assert_ground(&read("a.svg", chain(199, "clip-path", &clip), ""), &[[5., 5.]], &[[1., 1.]]);
    refuses("a.svg", chain(5000, "clip-path", &clip), "", "clips, masks or patterns");
    let styled = |k| format!("<style>.m{k} {{mask: url(#c{})}}</style>", k + 1);
    let doubling = |k| format!("{}<mask id='c{k}'>{}</mask>", styled(k), rect(&format!("class='m{k}'")).repeat(2));
    refuses("a.svg", chain(40, "mask", &doubling), "", "clips, masks or patterns");

    let nested = "<g>".repeat(60) + &rect("") + &"</g>".repeat(60);
    assert_ground(
        &read("a.svg", svg(&format!("<style>svg g rect {{fill: red}}</style>{nested}")), ""),
        &[],
        &[[1., 1.]],
    );
    refuses("a.svg", svg(&format!("<style>x g g g g g g g g g rect {{fill: red}}</style>{nested}")), "", "selector");
    for arc in
        ["<path d='M0 0 A1e99 1e99 0 1 1 1 1'/>", "<path d='M0 0 a1e15 1e-4 0 1 1 0 1e15'/>", "<circle r='1e38'/>"]
    {
        refuses("a.svg", svg(arc), "", "radius");
    }
}

#[test]
fn a_face_that_is_all_tangles_is_refused() {
    let corner = |k| format!("v {} 0 {}\n", (f64::from(k) * 3.13).cos(), (f64::from(k) * 3.13).sin());
    let face = String::from_iter((1..=2000).map(|k| format!(" {k}")));
    refuses(
        "a.obj",
        String::from_iter((0..2000).map(corner)) + "f" + &face,
        "",
        "a.obj:2001: the face passes the limit",
    );
    let wound = "v 0 0 0\nv 4 0 0\nv 1 0 1\nv 0 0 4\nf".to_owned() + &" 2 3 4 1".repeat(500);
    refuses("a.obj", wound, "", "a.obj:5: the face passes the limit");
}

#[test]
fn a_cycle_of_references_is_refused() {
    let template = "<template><object template='a.tx'/></template>";
    let tileset = "<tileset source='./a.tsx'/>";
    for content in ["<objectgroup><object template='a.tx'/></objectgroup>", "<tileset firstgid='1' source='a.tsx'/>"] {
        let error =
            try_read(&[("a.tmx", &map("", content)[..]), ("a.tx", template), ("a.tsx", tileset)], "").unwrap_err();
        assert!(error.message().contains("cycle"), "{error}");
    }
}

#[test]
fn a_damaged_sample_is_read_or_refused_with_its_name() {
    let mut random = fastrand::Rng::with_seed(3);
    for name in ["harbour.tmx", "marsh.tmj", "mine.ldtk", "garden.svg", "plaza.geojson", "cave-mask.png"] {
        let sample = std::fs::read(format!("{}/../../levels/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let starts_number = |&at: &usize| sample[at].is_ascii_digit() && matches!(sample[at - 1], b'"' | b' ' | b'[');
        let numbers: Vec<usize> = (1..sample.len()).filter(starts_number).collect();
        for _ in 0..150 {
            let mut bytes = sample.clone();
            let at =
                random.choice(&numbers).copied().filter(|_| random.u8(..4) > 0).unwrap_or(random.usize(..bytes.len()));
            let damage =
                random.choice(["", "0", "-", "-1", "4294967295", "1e14", "1e999", "NaN", "0.5", "\"", "é"]).unwrap();
            bytes.splice(at..(at + random.usize(1..3)).min(bytes.len()), damage.bytes());
            if let Err(error) = try_read(&[(name, bytes)], "") {
                assert!(error.to_string().contains(name) && !error.help().is_empty(), "{error}");
            }
        }
    }
}
