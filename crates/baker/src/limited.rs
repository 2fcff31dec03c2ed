//! Links that are limited to some sizes of agent.

use std::borrow::Cow;

use navbake_level::internal::{contents, nearest_name};
use navbake_level::{Diagnostic, Level, Origin};

/// Leaves out the links that are not for the agent of this name. Those that stay are no longer limited.
pub(crate) fn keep_links_for(name: &str, level: &mut Cow<Level>) {
    if level.links.iter().all(|link| link.agents.is_empty()) {
        return;
    }
    let Level { links, warnings, .. } = level.to_mut();
    links.retain_mut(|link| {
        let agents = std::mem::take(&mut link.agents);
        if name.is_empty() && !agents.is_empty() {
            let message =
                format!("the link is only for {}, and this agent has no name, so it is left out", quoted(&agents));
            warnings.push(Diagnostic::new(&link.origin, message, "name the agent, as with --agent NAME=RADIUS"));
            return false;
        }
        agents.is_empty() || agents.iter().any(|own| own == name)
    });
}

/// A warning for each name on a link that is not `known`. A bake cannot tell: an agent may be in another file.
pub fn unknown_agents(level: &Level, known: &[String]) -> Vec<Diagnostic> {
    // A link to another level is only among the objects.
    let is_leaving = |origin: &Origin| level.links.iter().all(|link| link.origin != *origin);
    let leaving = contents(level).objects.iter().filter(|own| !own.agents.is_empty() && is_leaving(&own.origin));
    let links = level.links.iter().map(|link| (&link.origin, &link.agents));
    let mut warnings = Vec::new();
    for (origin, agents) in links.chain(leaving.map(|object| (&object.origin, &object.agents))) {
        for name in agents.iter().filter(|name| !known.contains(name)) {
            let nearest = nearest_name(name, known.iter().map(String::as_str)).unwrap_or_default();
            let help = format!("did you mean {nearest:?}? The agents are: {}", quoted(known));
            warnings.push(Diagnostic::new(
                origin,
                format!("the link is for {name:?}, and no agent is called that"),
                help,
            ));
        }
    }
    warnings
}

/// Such as `"soldier", "tank"`.
pub(crate) fn quoted(names: &[impl AsRef<str>]) -> String {
    Vec::from_iter(names.iter().map(|name| format!("{:?}", name.as_ref()))).join(", ")
}
