//! Moving AI `.map` grids: a header, then a character for each cell.

use crate::grid::Grid;
use crate::{Diagnostic, Level, Origin, Shape};

const HEADER: &str = "a Moving AI map starts with the lines `type octile`, `height N`, `width N` and `map`";

pub(crate) fn parse(text: &str, file: &Origin) -> Result<Level, Diagnostic> {
    let mut lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty());
    let (width, height) = header(&mut lines, file)?;
    let mut grid = Grid::new(width, height, file)?;
    let mut rows = 0;
    for (number, line) in lines {
        let origin = file.on_line(number);
        if rows == height {
            let message = format!("the map has more rows than its height of {height}");
            return Err(Diagnostic::new(&origin, message, "correct the `height` line, or remove the row"));
        }
        let cells = line.chars().count();
        if cells != width {
            let message = format!("the row has {cells} cells, but the map's width is {width}");
            return Err(Diagnostic::new(&origin, message, "correct the row or the `width` line"));
        }
        for (column, cell) in line.chars().enumerate() {
            match cell {
                '.' | 'G' | 'S' => grid.fill(column, rows),
                '@' | 'O' | 'T' | 'W' => {}
                _ => {
                    let origin = Origin { column: Some(column + 1), ..origin };
                    let help = "write `.`, `G` or `S` for ground, and `@`, `O`, `T` or `W` for a blocked cell";
                    return Err(Diagnostic::new(&origin, format!("{cell:?} is no kind of cell"), help));
                }
            }
        }
        rows += 1;
    }
    if rows < height {
        let message = format!("the map ends after {rows} of its {height} rows");
        return Err(Diagnostic::new(file, message, "add the missing rows, or correct the `height` line"));
    }
    let ground = grid.trace(file, |column, row| [column as f64, row as f64].into())?;
    Ok(Level { walkable: vec![Shape::new(ground).with_origin(file.clone())], y_down: true, ..Level::default() })
}

/// Reads up to the line `map`, and returns the width and height in cells.
fn header<'a>(lines: impl Iterator<Item = (usize, &'a str)>, file: &Origin) -> Result<(usize, usize), Diagnostic> {
    let (mut width, mut height) = (None, None);
    for (number, line) in lines {
        let fault = |message: &str| Diagnostic::new(&file.on_line(number), message, HEADER);
        let (key, value) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let size = || value.trim().parse::<usize>().map_err(|_| fault("the size is not a whole number of cells"));
        match key.to_ascii_lowercase().as_str() {
            "type" => {}
            "width" => width = Some(size()?),
            "height" => height = Some(size()?),
            "map" => return width.zip(height).ok_or_else(|| fault("the header lacks the width or the height")),
            _ => return Err(fault("this is no line of the header")),
        }
    }
    Err(Diagnostic::new(file, "the file has no `map` line", HEADER))
}
