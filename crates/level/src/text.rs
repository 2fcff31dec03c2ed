//! Text as people save it: encodings, line numbers and misspelt names.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::{Diagnostic, Origin, limits};

/// Reads a whole file of at most [`limits::FILE_BYTES`].
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let origin = Origin::in_file(path);
    let unreadable = |error: io::Error| {
        Diagnostic::new(&origin, format!("cannot read the file: {error}"), "check its path and its permissions")
    };
    let file = File::open(path).map_err(unreadable)?;
    let mut bytes = Vec::new();
    let stated = file.metadata().map_err(unreadable)?.len();
    // A pipe or a device states no length, so the read itself is bounded too.
    if stated <= limits::FILE_BYTES {
        bytes.try_reserve_exact(stated as usize).map_err(|error| unreadable(error.into()))?;
        file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    if stated.max(bytes.len() as u64) > limits::FILE_BYTES {
        let message = format!("the file is larger than the limit of {} MiB", limits::FILE_BYTES >> 20);
        return Err(Diagnostic::new(&origin, message, "split it into smaller files"));
    }
    Ok(bytes)
}

/// Reads a text file in UTF-8 or UTF-16, with or without a byte-order mark. Every line of the result ends in `\n`
/// alone, whatever it ended in before.
///
/// # Errors
/// The file cannot be read, is larger than [`limits::FILE_BYTES`], or is in another encoding.
pub fn read_text(path: &Path) -> Result<String, Diagnostic> {
    decode(path, false)
}

/// As [`read_text`], for a file of which only the ASCII matters. Bytes in another encoding become U+FFFD.
///
/// # Errors
/// The file cannot be read, or is larger than [`limits::FILE_BYTES`].
pub fn read_text_lossy(path: &Path) -> Result<String, Diagnostic> {
    decode(path, true)
}

fn decode(path: &Path, is_lossy: bool) -> Result<String, Diagnostic> {
    let bytes = read_bytes(path)?;
    if matches!(bytes[..], [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..]) {
        return Err(Diagnostic::new(&Origin::in_file(path), "the text is in UTF-32", "save the file as UTF-8"));
    }
    // Every format starts with an ASCII character, whose zero byte gives unmarked UTF-16 away.
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or(match bytes[..] {
        [1..=127, 0, ..] => (UTF_16LE, 0),
        [0, 1..=127, ..] => (UTF_16BE, 0),
        _ => (declared_encoding(&bytes).unwrap_or(UTF_8), 0),
    });
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if malformed && !is_lossy {
        let line = text.chars().take_while(|&c| c != char::REPLACEMENT_CHARACTER).filter(|&c| c == '\n').count() + 1;
        let message = format!("the text is not valid {}", encoding.name());
        return Err(Diagnostic::new(&Origin::in_file(path).on_line(line), message, "save the file as UTF-8"));
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() })
}

/// The encoding that an XML declaration names. Valid UTF-8 overrules it, since editors convert a file and leave
/// that line as it was.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let label = str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|_| str::from_utf8(bytes).is_err()).map(Encoding::output_encoding)
}

/// Help for a name that is not among the real `names`, which are called `plural`.
pub(crate) fn suggest(wrong: &str, plural: &str, names: &[impl AsRef<str>]) -> String {
    match nearest_name(wrong, names.iter().map(AsRef::as_ref)) {
        Some(nearest) => {
            let all = list(names.iter().map(|name| format!("{:?}", name.as_ref())));
            format!("did you mean {nearest:?}? The {plural} are: {all}")
        }
        None => format!("there are no {plural} to choose from; leave the option out"),
    }
}

/// Items with commas between them, cut short where they would fill the screen.
pub(crate) fn list(mut items: impl Iterator<Item = String>) -> String {
    let shown = items.by_ref().take(60).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// The one of `names` that `wrong` is most likely a misspelling of. `None` only if there are no names.
pub fn nearest_name<'a>(wrong: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance is quadratic, and no real name is this long.
    let fold = |name: &str| name.chars().take(64).flat_map(char::to_lowercase).collect::<String>();
    let wrong = fold(wrong);
    let likeness = |name: &str| strsim::normalized_damerau_levenshtein(&wrong, &fold(name));
    names.into_iter().map(|name| (likeness(name), name)).min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, name)| name)
}

/// Turns byte offsets into lines and columns. It goes on from the last offset, so rising offsets take linear time
/// in all, even in a file of one line.
pub(crate) struct Cursor<'a> {
    text: &'a str,
    file: Origin,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(text: &'a str, file: Origin) -> Self {
        Self { text, file, offset: 0, line: 1, column: 1 }
    }

    /// For XML, in which an element that an entity brought in lies far back in the text. It gets the latest place.
    pub(crate) fn onward(&mut self, offset: usize) -> Origin {
        self.origin(offset.max(self.offset))
    }

    pub(crate) fn origin(&mut self, offset: usize) -> Origin {
        if offset < self.offset {
            (self.offset, self.line, self.column) = (0, 1, 1);
        }
        for c in self.text.get(self.offset..offset).unwrap_or_default().chars() {
            self.offset += c.len_utf8();
            (self.line, self.column) = if c == '\n' { (self.line + 1, 1) } else { (self.line, self.column + 1) };
        }
        Origin { column: Some(self.column), ..self.file.on_line(self.line) }
    }
}
