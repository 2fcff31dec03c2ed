//! Reads a rule for steep ground, as `--steep` and the project file write it.

/// The slope in degrees and the cost of `DEGREES=COST`.
///
/// # Errors
/// What is wrong with it, and what to give.
pub fn steep(text: &str) -> Result<(f64, f64), String> {
    let number = |part: &str| part.trim().parse::<f64>().ok();
    match text.split_once('=').and_then(|(degrees, cost)| number(degrees).zip(number(cost))) {
        Some((degrees, cost)) if (0.0..90.0).contains(&degrees) && (1.0..=1e15).contains(&cost) => Ok((degrees, cost)),
        _ => Err("give degrees from 0 to less than 90 and a cost of at least 1, such as 30=2.5".to_owned()),
    }
}
