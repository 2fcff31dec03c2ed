//! Files of queries: a table whose header row names the columns, or a Moving AI scenario.

use std::path::Path;

use navbake_level::{Diagnostic, Origin};
use navbake_runtime::Position;

use crate::values;

const COLUMNS: [&str; 6] = ["from_x", "from_y", "from_z", "to_x", "to_y", "to_z"];
const HELP: &str =
    "start with a row that names the columns from_x, from_y, to_x and to_y, separated by tabs, commas or semicolons";
const MEND: &str = "mend or remove the row";

/// What a spreadsheet saves for a formula that failed. A row that starts so is a broken query, not a comment.
const FORMULA_ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];

/// A row's line in the file, and its text.
type Row<'a> = (usize, &'a str);

/// The start and goal of each query.
pub fn read(file: &Path) -> Result<Vec<[Position; 2]>, Diagnostic> {
    // A spreadsheet saves its notes in the system's code page, and they are not read.
    let (text, origin) = (navbake_level::internal::read_text_lossy(file)?, Origin::in_file(file));
    let rows = rows(&text);
    let first_words = rows.first().map(|row| row.1.split_whitespace().collect::<Vec<_>>()).unwrap_or_default();
    match first_words[..] {
        ["version", number] if values::number(number).is_ok() => scenario(&rows[1..], &origin),
        _ if crate::output::ending(file) == "scen" => scenario(&rows, &origin),
        _ => table(&rows, &origin),
    }
}

/// The rows that are neither empty nor comments. A cell in quotes may run over several lines.
fn rows(text: &str) -> Vec<Row<'_>> {
    let (mut rows, mut rest, mut line) = (Vec::new(), text, 1);
    while !rest.is_empty() {
        let start = rest.trim_start_matches([' ', '\t', '"']);
        let is_comment = start.starts_with('#') && !FORMULA_ERRORS.iter().any(|error| start.starts_with(error));
        let (mut is_quoted, mut last) = (false, b',');
        let end = rest.bytes().position(|byte| {
            // Only a quote at the start of a cell opens one, or the second of a pair.
            is_quoted ^= byte == b'"' && !is_comment && (is_quoted || matches!(last, b',' | b';' | b'\t' | b'"'));
            last = byte;
            byte == b'\n' && !is_quoted
        });
        // A quote that is never closed must not swallow the rows after it.
        let end = end.or_else(|| rest.find('\n').filter(|_| is_quoted)).map_or(rest.len(), |end| end + 1);
        let row;
        (row, rest) = rest.split_at(end);
        // A spreadsheet saves an empty row as its separators.
        if !is_comment && !row.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '"')) {
            rows.push((line, row.trim_end_matches('\n')));
        }
        line += row.matches('\n').count();
    }
    rows
}

/// A row is a bucket, a map, its width and height, the start, the goal and a length. The map's name may hold spaces.
fn scenario(rows: &[Row], origin: &Origin) -> Result<Vec<[Position; 2]>, Diagnostic> {
    let ends = |&(line, row): &Row| {
        let fault = |cause: String| Diagnostic::new(&origin.on_line(line), cause, MEND);
        let [_, _, _, _, .., from_x, from_y, to_x, to_y, _] = row.split_whitespace().collect::<Vec<_>>()[..] else {
            return Err(fault("a scenario's row has nine columns, and this has fewer".to_owned()));
        };
        [from_x, from_y, to_x, to_y].into_iter().map(values::number).collect::<Result<Vec<_>, _>>().map_err(fault)
    };
    let queries = rows.iter().map(ends).collect::<Result<Vec<_>, _>>()?;
    // Whole numbers are a grid's cells, whose middles are meant. Scenarios for meshes give points.
    let middle = if queries.iter().flatten().all(|number| number.fract() == 0.0) { 0.5 } else { 0.0 };
    Ok(queries.iter().map(|ends| [0, 2].map(|x| [ends[x] + middle, ends[x + 1] + middle].into())).collect())
}

fn table(rows: &[Row], origin: &Origin) -> Result<Vec<[Position; 2]>, Diagnostic> {
    let columns = |header: &str, separator: Option<u8>| {
        let names: Vec<String> = cells(header, separator).iter().map(|name| name.replace([' ', '-'], "_")).collect();
        COLUMNS.map(|column| names.iter().position(|name| name.eq_ignore_ascii_case(column)))
    };
    // A title, or a spreadsheet's `sep=;`, may come before the header.
    let candidates = rows.iter().enumerate().take(8).flat_map(|(index, row)| {
        [Some(b'\t'), Some(b';'), Some(b','), None].map(|separator| (index, separator, columns(row.1, separator)))
    });
    let (header, separator, places) = candidates
        .min_by_key(|candidate| candidate.2.iter().filter(|place| place.is_none()).count())
        .ok_or_else(|| Diagnostic::new(origin, "the file has no header row", HELP))?;
    if let Some((missing, _)) = COLUMNS.iter().zip(places).find(|(name, place)| place.is_none() && !name.ends_with('z'))
    {
        let message = format!("the header has no column {missing}");
        return Err(Diagnostic::new(&origin.on_line(rows[header].0), message, HELP));
    }
    let width = cells(rows[header].1, separator).len();
    let query = |&(line, row): &Row| {
        let (cells, mut numbers) = (cells(row, separator), [0.0; 6]);
        if separator == Some(b',') && cells.iter().skip(width).any(|cell| !cell.is_empty()) {
            let help = "write decimals with a point, or separate the columns with semicolons";
            return Err(Diagnostic::new(&origin.on_line(line), "the row has more cells than the header", help));
        }
        for ((number, name), place) in numbers.iter_mut().zip(COLUMNS).zip(places) {
            let cell = place.and_then(|place| cells.get(place)).map_or("", String::as_str);
            if !(cell.is_empty() && name.ends_with('z')) {
                let fault = |cause| Diagnostic::new(&origin.on_line(line), format!("{name}: {cause}"), MEND);
                *number = decimal(cell, separator).map_err(fault)?;
            }
        }
        Ok([0, 3].map(|first| Position::new(numbers[first], numbers[first + 1], numbers[first + 2])))
    };
    rows[header + 1..].iter().map(query).collect()
}

/// Semicolons go with decimal commas. Elsewhere a comma before three digits could as well mark thousands.
fn decimal(cell: &str, separator: Option<u8>) -> Result<f64, String> {
    let could_be_thousands = cell.split_once(',').is_some_and(|(whole, rest)| rest.len() == 3 && whole != "0");
    let is_decimal_comma = separator == Some(b';') || !could_be_thousands;
    let plain = if is_decimal_comma { cell.replace(',', ".") } else { cell.to_owned() };
    values::number(&plain.replace('\u{2212}', "-")).or_else(|_| values::number(cell))
}

/// With no separator, spaces part the cells.
fn cells(row: &str, separator: Option<u8>) -> Vec<String> {
    let Some(separator) = separator else { return row.split_whitespace().map(str::to_owned).collect() };
    if !row.contains('"') {
        return row.split(char::from(separator)).map(|cell| cell.trim().to_owned()).collect();
    }
    let mut reader = csv::ReaderBuilder::new().has_headers(false).delimiter(separator).from_reader(row.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    record.iter().map(|cell| cell.trim().trim_matches('"').to_owned()).collect()
}
