//! The page's files, which are built into the binary.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

const HTML: &str = include_str!("../page/index.html");
const STYLE: &str = include_str!("../page/style.css");
/// Where the HTML takes its style and its scripts.
const SLOT: &str = "<!-- style and scripts -->";

/// Each module's file name and text.
macro_rules! modules {
    ($($name:literal),*) => {
        &[$((concat!($name, ".js"), include_str!(concat!("../page/", $name, ".js")))),*]
    };
}

type Modules = &'static [(&'static str, &'static str)];

const SHARED: Modules = modules![
    "camera",
    "chains",
    "chart",
    "chart-layout",
    "details",
    "dom",
    "features",
    "floors",
    "gestures",
    "ground",
    "layers",
    "map",
    "pen",
    "problems",
    "tiles",
    "world"
];
const SERVED: Modules = modules!["flow", "live", "paths", "server"];
const EMBEDDED: Modules = modules!["report"];

/// The type and the text of the page's file at a URL's path. No other file can be named.
pub(crate) fn file(path: &str) -> Option<(&'static str, String)> {
    let head = r#"<link rel="stylesheet" href="style.css"><script type="module" src="live.js"></script>"#;
    match path.strip_prefix('/')? {
        "" => Some(("text/html; charset=utf-8", HTML.replace(SLOT, head))),
        "style.css" => Some(("text/css; charset=utf-8", STYLE.to_owned())),
        name => {
            let (_, text) = SHARED.iter().chain(SERVED).find(|(own, _)| *own == name)?;
            Some(("text/javascript; charset=utf-8", (*text).to_owned()))
        }
    }
}

/// The page as one file that can fetch nothing, with JSON documents inside it under their ids.
pub(crate) fn self_contained(documents: impl IntoIterator<Item = (String, String)>) -> String {
    // A module in a data URL has no folder for "./" to mean, so the import map knows the modules by bare names.
    let entry = |(name, text): &(&str, &str)| {
        let text = BASE64_STANDARD.encode(text.replace(r#" from "./"#, r#" from "page/"#));
        format!(r#""page/{name}": "data:text/javascript;base64,{text}""#)
    };
    let imports = Vec::from_iter(SHARED.iter().chain(EMBEDDED).map(entry)).join(",\n");
    let policy = "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; img-src data:";
    let mut head = format!(
        r#"<meta http-equiv="Content-Security-Policy" content="{policy}">
<style>{STYLE}</style>
<script type="importmap">{{"imports": {{{imports}}}}}</script>
<script type="module">import "page/report.js";</script>"#
    );
    for (id, json) in documents {
        // In JSON a `<` can only be inside a string. Without it, no name can end the element.
        head += &format!("\n<script type=\"application/json\" id=\"{id}\">{}</script>", json.replace('<', "\\u003c"));
    }
    HTML.replace(SLOT, &head)
}
