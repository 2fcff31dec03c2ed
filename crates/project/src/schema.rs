//! JSON Schemas, with which an editor completes and checks the files that people write for navbake.

use std::sync::LazyLock;

use schemars::generate::SchemaSettings;
use serde_json::{Value, json};

use crate::config::Config;

static PROJECT: LazyLock<Value> =
    LazyLock::new(|| SchemaSettings::draft07().into_generator().into_root_schema_for::<Config>().to_value());

/// The schema of `navbake.toml`.
pub fn project() -> String {
    format!("{:#}\n", *PROJECT)
}

/// Where in `navbake.toml` a key belongs, if anywhere.
pub(crate) fn table_of(key: &str) -> Option<&'static str> {
    let schema = &*PROJECT;
    let tables = [
        ("Agent", "in an agent's table, such as [agents.player]"),
        ("Levels", "in a table [[levels]]"),
        ("Rules", "in a table [[rules]]"),
        ("Route", "in a table [[routes]]"),
    ];
    let of_game = [("Game", "in the table [game]"), ("Warps", "in a table [[game.warps]]")];
    let has_key = |table: &Value| table["properties"].get(key).is_some();
    let among = |tables: &[(&str, &'static str)]| {
        Vec::from_iter(tables.iter().filter(|own| has_key(&schema["definitions"][own.0])).map(|own| own.1))
    };
    let mut places = among(&tables);
    places.extend(has_key(schema).then_some("at the top of the file, before any table"));
    match (&places[..], &among(&of_game)[..]) {
        ([place], _) | ([], [place]) => Some(place),
        // `agents` and `levels` stand in several, so there is no telling which was meant.
        _ => None,
    }
}

/// The schema of a native level.
pub fn level() -> String {
    let of = |name: &str| json!({"$ref": format!("#/definitions/{name}")});
    // The reader takes a null for an absent key.
    let key = |kind: &str, description: &str| json!({"type": [kind, "null"], "description": description});
    let with = |mut schema: Value, keyword: &str, value: Value| {
        schema[keyword] = value;
        schema
    };
    let list = |item: &str, description: &str| with(key("array", description), "items", of(item));
    let size = |least: u8, description: &str| with(key("number", description), "minimum", json!(least));
    let object = |required: &[&str], properties: Value| json!({"type": "object", "required": required, "properties": properties, "additionalProperties": false});
    let figure = json!({
        "outline": list("point", "The corners of a ring, in order either way round."),
        "holes": list("ring", "Rings cut from this outline alone."),
        "circle": {"anyOf": [of("point"), {"type": "null"}], "description": "The middle of a disc."},
        "radius": size(0, "The disc's radius."),
        "line": list("point", "The middle line of a wall with flat ends."),
        "width": size(0, "The wall's width."),
        "floor": key("string", "Shapes that name no floor share one."),
        "name": key("string", "What messages, rules and the game call it."),
    });
    let given =
        |first: &str, required: &[&str]| json!({"required": required, "properties": {first: {"type": "array"}}});
    let kinds = json!([
        given("outline", &["outline"]),
        given("circle", &["circle", "radius"]),
        given("line", &["line", "width"])
    ]);
    let shape = |required: &[&str], properties: Value| with(object(required, properties), "oneOf", kinds.clone());
    let link = json!({
        "name": key("string", "Tells the game what to play."),
        "from": of("point"),
        "to": of("point"),
        "floor": key("string", "The floor of both ends. An end with none is on the floor nearest to its height."),
        "from_floor": key("string", "The floor of its start."),
        "to_floor": key("string", "The floor of its end."),
        "one_way": key("boolean", "Whether it cannot be taken backwards. The default is false."),
        "agents": {"type": ["array", "null"], "items": {"type": "string", "minLength": 1}, "minItems": 1,
                   "description": "The names of the only agents that take it. The default is all."},
        "cost": size(0, "Its whole cost. The default is its length."),
    });
    let definitions = json!({
        "point": {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 3,
                  "description": "X and Y on the ground, and perhaps the height Z."},
        "ring": {"type": "array", "items": of("point")},
        "shape": shape(&[], figure.clone()),
        "area": shape(&["name"], with(figure.clone(), "cost", size(1, "Multiplies distance. The default is 1."))),
        "door": shape(&["name"], figure),
        "link": object(&["from", "to"], link),
        "instance": object(&["name", "file", "at"], json!({
            "name": key("string", "Its doors, markers and named floors are called NAME/OWN NAME."),
            "file": key("string", "The level to place, from this file's folder."),
            "level": key("string", "One level of an LDtk project."),
            "at": of("point"),
            "turn": key("number", "In degrees from X toward Y. The default is 0."),
            "floor": key("string", "The floor that its shapes go on if they name none."),
        })),
        "marker": {"anyOf": [of("point"), object(&["at"], json!({"at": of("point"), "floor": key("string", "Its floor, which gives it its height.")}))]},
    });
    let keys = json!({
        "$schema": key("string", "Where an editor finds this schema."),
        "walkable": with(list("shape", "The shapes whose union is ground."), "type", json!("array")),
        "obstacles": list("shape", "The shapes cut out of the ground."),
        "areas": list("area", "Ground with a name and a cost. Where areas overlap, the later one wins."),
        "doors": list("door", "Shapes that block while the game holds them closed."),
        "links": list("link", "Jumps, ladders and teleporters."),
        "instances": list("instance", "Other levels, moved and turned."),
        "markers": with(key("object", "Named places, such as spawn and exit."), "additionalProperties", of("marker")),
    });
    let mut schema = with(object(&[], keys), "definitions", definitions);
    schema["anyOf"] = json!([{"required": ["walkable"]}, {"required": ["instances"]}]);
    schema["$schema"] = json!("http://json-schema.org/draft-07/schema#");
    format!("{:#}\n", with(schema, "title", json!("navbake level")))
}
