//! The few properties that usvg does not hand on: whether an element is hidden, and whether its stroke scales.

use roxmltree::{Document, Node};
use simplecss::{DeclarationTokenizer, Rule, StyleSheet};

use super::effort;

/// The text of each of a drawing's style sheets.
pub(super) fn sheets(document: &Document) -> Vec<String> {
    let styles = document.descendants().filter(|node| node.has_tag_name("style"));
    styles.map(|style| style.children().filter_map(|part| part.text()).collect()).collect()
}

/// The rules of some sheets, the weakest first.
pub(super) fn rules(sheets: &[String]) -> Vec<Rule<'_>> {
    let mut sheet = StyleSheet::new();
    sheets.iter().for_each(|text| sheet.parse_more(text));
    sheet.rules
}

/// An element's own value for a property, by the cascade: its attribute, then the rules, then its `style`.
fn value<'a>(rules: &[Rule<'a>], node: Node<'a, '_>, property: &str) -> Option<&'a str> {
    let sets_it = |rule: &&Rule| rule.declarations.iter().any(|own| own.name == property);
    let ruled = rules.iter().filter(sets_it).filter(|rule| effort::matches(rule, node) == Some(true));
    let inline = DeclarationTokenizer::from(node.attribute("style").unwrap_or_default());
    let declared =
        ruled.flat_map(|rule| rule.declarations.iter().copied()).chain(inline).filter(|own| own.name == property);
    declared.max_by_key(|own| own.important).map(|own| own.value).or_else(|| node.attribute(property)).map(str::trim)
}

pub(super) fn is_hidden<'a>(rules: &[Rule<'a>], node: Node<'a, '_>) -> bool {
    value(rules, node, "display") == Some("none")
        || value(rules, node, "opacity").and_then(|own| own.parse().ok()) == Some(0.0)
}

/// Whether an element's stroke keeps its width on the page, whatever transforms it lies under.
pub(super) fn has_fixed_stroke<'a>(rules: &[Rule<'a>], node: Node<'a, '_>) -> bool {
    value(rules, node, "vector-effect") == Some("non-scaling-stroke")
}
