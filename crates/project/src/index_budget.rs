//! The index's budget, as both the flag and the project's key spell it.

use navbake_baker::IndexBudget;

/// Reads `auto`, `off`, `unlimited`, or a size such as `20MB`.
///
/// # Errors
/// It is none of these.
pub fn index_budget(text: &str) -> Result<IndexBudget, &'static str> {
    let text = text.trim().to_ascii_lowercase();
    let (amount, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let bytes = |factor: f64| {
        let amount = amount.trim().parse::<f64>().ok().filter(|amount| amount.is_finite() && *amount >= 0.0);
        amount.map(|amount| IndexBudget::Bytes((amount * factor) as u64))
    };
    let budget = match (amount, unit) {
        ("", "auto") => Some(IndexBudget::Auto),
        ("", "off") => Some(IndexBudget::Off),
        ("", "unlimited") => Some(IndexBudget::Unlimited),
        (_, "" | "b") => bytes(1.0),
        (_, "k" | "kb") => bytes(1e3),
        (_, "m" | "mb") => bytes(1e6),
        (_, "g" | "gb") => bytes(1e9),
        (_, "kib") => bytes(1024.0),
        (_, "mib") => bytes(1024.0 * 1024.0),
        (_, "gib") => bytes(1024.0 * 1024.0 * 1024.0),
        _ => None,
    };
    budget.ok_or("give auto, off, unlimited, or a size such as 500kB or 20MB")
}
