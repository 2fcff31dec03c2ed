//! Parses XML within the limits on nesting and on what entities expand to.

use roxmltree::{Document, Error, ParsingOptions};

use crate::diagnostic::Parsed;
use crate::text::Cursor;
use crate::{Diagnostic, Origin, limits};

pub(crate) fn parse<'a>(text: &'a str, file: &Origin) -> Parsed<Document<'a>> {
    check_entities(text, file)?;
    let options =
        ParsingOptions { allow_dtd: true, nodes_limit: limits::XML_NODES as u32, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| {
        let at = error.pos();
        let origin = match error {
            Error::NodesLimitReached => return limits::passed(file, limits::XML_NODES, "XML nodes"),
            Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
                Cursor::new(text, file.clone()).origin(text.len())
            }
            _ => Origin { column: Some(at.col as usize), ..file.on_line(at.row as usize) },
        };
        let message = format!("this is not XML: {}", error.to_string().replace(&format!(" at {at}"), ""));
        Diagnostic::new(&origin, message, "mend the syntax at or just before here")
    })?;
    check_nesting(&document, file)?;
    Ok(document)
}

/// The readers recurse. The parser does not, so the depth is measured on its tree, with entities copied out.
fn check_nesting(document: &Document, file: &Origin) -> Parsed<()> {
    let mut open = Vec::new();
    for element in document.descendants().filter(|node| node.is_element() && node.has_children()) {
        while open.pop_if(|last| Some(*last) != element.parent()).is_some() {}
        open.push(element);
        if open.len() > limits::NESTING {
            let mut cursor = Cursor::new(document.input_text(), file.clone());
            return Err(limits::too_deep(&cursor.origin(element.range().start)));
        }
    }
    Ok(())
}

/// Bounds the expansion by the longest entity for each reference. The parser allows 255 references within one.
fn check_entities(text: &str, file: &Origin) -> Parsed<()> {
    let value = |(at, _): (usize, &str)| {
        let (_, quoted) = text[at..].split_at(text[at..].find(['"', '\''])?);
        quoted[1..].split(&quoted[..1]).next()
    };
    let values: Vec<&str> = text.match_indices("<!ENTITY").take(1001).filter_map(value).collect();
    let Some(longest) = values.iter().map(|value| value.len() as u64).max() else { return Ok(()) };
    let within = if values.iter().any(|value| value.contains('&')) { 255 } else { 1 };
    if values.len() > 1000 || longest * within * text.matches('&').count() as u64 > limits::FILE_BYTES {
        let message = format!("the XML entities pass the limit of 1000, or of {} MiB", limits::FILE_BYTES >> 20);
        return Err(Diagnostic::new(file, message, "save the file without a DOCTYPE"));
    }
    Ok(())
}
