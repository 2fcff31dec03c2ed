//! The words by which a designer says what a layer or a shape is. They are the same in every format.

use std::collections::HashSet;

/// What a drawn thing becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Ground,
    /// Ground that reopens what the layers below it block. Only a flag makes one.
    Bridge,
    Obstacle,
    Area,
    Door,
    Link,
    Marker,
}

impl Role {
    /// In any letter case, singular or plural.
    fn of_word(word: &str) -> Option<Self> {
        let word = word.trim().to_ascii_lowercase();
        Some(match word.strip_suffix('s').unwrap_or(&word) {
            "navmesh" | "navmeshe" | "walkable" => Self::Ground,
            "collision" | "wall" | "obstacle" | "solid" | "blocked" => Self::Obstacle,
            "area" => Self::Area,
            "door" => Self::Door,
            "link" => Self::Link,
            "marker" => Self::Marker,
            _ => return None,
        })
    }

    /// Whether it decides where the ground is.
    pub(crate) fn is_terrain(self) -> bool {
        self <= Self::Obstacle
    }

    pub(crate) fn noun(self) -> &'static str {
        ["ground", "bridge", "obstacle", "area", "door", "link", "marker"][self as usize]
    }
}

/// What a designer has said about a layer or a shape.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tags {
    pub(crate) role: Option<Role>,
    pub(crate) name: Option<String>,
    /// As written. Games have costs of their own, so it must be a number only on an area or a link.
    pub(crate) cost: Option<String>,
    pub(crate) one_way: Option<bool>,
    /// Names, with commas between them.
    pub(crate) agents: Option<String>,
}

impl Tags {
    pub(crate) fn of_role(role: Role) -> Self {
        Self { role: Some(role), ..Self::default() }
    }

    /// Reads `Doors`, `spawn`, `door: gate` or `link: vault cost=4 one_way`. Any other name says nothing.
    pub(crate) fn of_name(name: &str) -> Self {
        if name.trim().eq_ignore_ascii_case("spawn") {
            return Self { name: Some("spawn".to_owned()), ..Self::of_role(Role::Marker) };
        }
        let (word, rest) = name.split_once(':').unwrap_or((name, ""));
        Role::of_word(word).map_or_else(Self::default, |role| Self { role: Some(role), ..Self::of_details(rest) })
    }

    /// The same for an identifier, which may hold no colon or space: also `area_mud_cost_3`, `door-gate`, and
    /// `wall_2` as an editor numbers copies.
    pub(crate) fn of_identifier(name: &str) -> Self {
        let exact = Self::of_name(name);
        let unnumbered = name.trim_end_matches(|c: char| c.is_ascii_digit() || SEPARATORS.contains(&c));
        let (word, rest) = name.split_once(SEPARATORS).unwrap_or((name, ""));
        match (exact.role, Role::of_word(unnumbered), Role::of_word(word)) {
            (None, Some(role), _) => Self::of_role(role),
            (None, _, Some(role)) if !role.is_terrain() => Self { role: Some(role), ..Self::of_details(rest) },
            _ => exact,
        }
    }

    /// What the name and the custom properties of an object in a 3D scene say. Art is full of names such as
    /// `Door_frame`, so only ground and obstacles may do without the colon.
    pub(crate) fn of_object(name: &str, properties: &Properties) -> Self {
        // In a scene, the collision mesh is the floor as much as the walls.
        let is_plain = |word: &str| ["collision", "solid"].iter().any(|plain| word.to_lowercase().starts_with(plain));
        let read = |text: &str| {
            let numbered = Some(Self::of_identifier(text)).filter(|tags| tags.role.is_some_and(Role::is_terrain));
            Some(numbered.unwrap_or_else(|| Self::of_name(text))).filter(|tags| tags.role.is_some() && !is_plain(text))
        };
        let by_property = properties.words().find_map(read).or_else(|| {
            properties.get("walkable").filter(|flag| !is_true(flag)).map(|_| Self::of_role(Role::Obstacle))
        });
        let name = without_copy_number(name);
        let own = match (by_property, read(name)) {
            (Some(tags), _) if tags.role.is_some_and(Role::is_terrain) => tags,
            (Some(tags), None) => tags.or(Self::of_properties(properties)).or_named(name),
            (tags, by_name) => tags.unwrap_or_default().or(by_name.unwrap_or_default()),
        };
        let own = own.or(Self::of_properties(properties));
        // Blender calls one of its lamps "Area", and exports that as an empty. An area with no name or cost does nothing.
        let is_lamp = name.eq_ignore_ascii_case("area")
            && own.role == Some(Role::Area)
            && own.name.is_none()
            && own.cost.is_none();
        if is_lamp { Self::default() } else { own }
    }

    /// A material can make an area, and no more: one called `Wall` or `Door` tells only how a face looks.
    pub(crate) fn of_material(name: &str) -> Self {
        let tags = Self::of_name(without_copy_number(name));
        if tags.role == Some(Role::Area) && tags.name.is_some() { tags } else { Self::default() }
    }

    /// A name, followed by any of `cost=N`, `one_way` and `agents=NAME,NAME`.
    pub(crate) fn of_details(text: &str) -> Self {
        let lower = text.to_ascii_lowercase();
        let starts_word = |at: &usize| *at == 0 || lower[..*at].ends_with(SEPARATORS);
        let find = |word: &str| lower.rfind(word).filter(starts_word);
        let one_way = ["one_way", "one-way", "one way", "oneway"].into_iter().find_map(find);
        let cost = find("cost").and_then(|at| {
            let after = lower[at + 4..].trim_start();
            let cost = match after.strip_prefix(['=', ':']) {
                // What follows an underscore is the number of a copy.
                Some(value) => value.trim_start().split([' ', '_']).next()?.trim_end_matches(',').to_owned(),
                None => {
                    let parts = after.trim_start_matches(SEPARATORS).split(SEPARATORS);
                    let digits: Vec<_> =
                        parts.take_while(|part| part.starts_with(|c: char| c.is_ascii_digit())).collect();
                    Some(digits.join(".")).filter(|cost| !cost.is_empty())?
                }
            };
            Some((at, cost))
        });
        let agents = lower.match_indices("agents").filter(|found| starts_word(&found.0)).find_map(|(at, word)| {
            let names = lower[at + word.len()..].trim_start().strip_prefix('=')?;
            Some((at, lower.len() - names.len()))
        });
        let words = [one_way, cost.as_ref().map(|cost| cost.0), agents.map(|agents| agents.0)];
        let up_to_next_word = |start: usize| {
            let end = words.into_iter().flatten().filter(|&at| at >= start).min().unwrap_or(text.len());
            filled(text[start..end].trim_matches(|c| c == ',' || SEPARATORS.contains(&c)))
        };
        Self {
            role: None,
            name: up_to_next_word(0),
            cost: cost.map(|cost| cost.1),
            one_way: one_way.map(|_| true),
            agents: agents.and_then(|agents| up_to_next_word(agents.1)),
        }
    }

    /// The properties `name`, `cost`, `one_way` and `agents`.
    pub(crate) fn of_properties(properties: &Properties) -> Self {
        Self {
            role: None,
            name: properties.get("name").and_then(filled),
            cost: properties.get("cost").and_then(filled),
            one_way: properties.get("oneway").map(is_true),
            agents: properties.get("agents").and_then(filled),
        }
    }

    /// Takes from `other` whatever this leaves unsaid.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            role: self.role.or(other.role),
            name: self.name.or(other.name),
            cost: self.cost.or(other.cost),
            one_way: self.one_way.or(other.one_way),
            agents: self.agents.or(other.agents),
        }
    }

    pub(crate) fn agent_names(&self) -> Vec<String> {
        self.agents.iter().flat_map(|names| names.split(',')).filter_map(filled).collect()
    }

    /// Falls back on `name`, unless that is empty.
    pub(crate) fn or_named(self, name: &str) -> Self {
        Self { name: self.name.or_else(|| filled(name)), ..self }
    }

    /// The tags of a thing that lies in `layer`. Plain shapes in `door: gate` are all parts of that one door.
    pub(crate) fn within(self, layer: &Self) -> Self {
        match (self.role, layer.role) {
            (Some(own), Some(outer)) if own != outer => self,
            (None, Some(Role::Area | Role::Door | Role::Link)) => {
                Self { name: layer.name.clone().or(self.name.clone()), ..self.or(layer.clone()) }
            }
            _ => self.or(layer.clone()),
        }
    }
}

/// Whether an object or a material of a 3D scene is to be left out.
pub(crate) fn is_ignored(name: &str, properties: &Properties) -> bool {
    properties.words().chain([without_copy_number(name)]).any(|text| {
        let word = text.split(':').next().unwrap_or(text).trim();
        word.eq_ignore_ascii_case("ignore") || word.eq_ignore_ascii_case("ignored")
    })
}

/// Takes off the `.001` that Blender gives a copy, unless it is the decimals of a cost such as `1.125`.
fn without_copy_number(name: &str) -> &str {
    let Some((start, number)) = name.rsplit_once('.') else { return name };
    let is_number = number.len() == 3 && number.bytes().all(|byte| byte.is_ascii_digit());
    if is_number && (number.starts_with('0') || Tags::of_details(start).cost.is_none()) { start } else { name }
}

/// The properties whose value may say what a thing is.
pub(crate) const CLASS_KEYS: [&str; 5] = ["class", "type", "kind", "role", "layer"];

const SEPARATORS: [char; 3] = [' ', '_', '-'];

fn filled(text: &str) -> Option<String> {
    Some(text.trim()).filter(|text| !text.is_empty()).map(str::to_owned)
}

pub(crate) fn is_true(text: &str) -> bool {
    ["true", "1", "yes"].iter().any(|word| text.trim().eq_ignore_ascii_case(word))
}

pub(crate) fn is_false(text: &str) -> bool {
    ["false", "0", "no"].iter().any(|word| text.trim().eq_ignore_ascii_case(word))
}

/// Custom properties as text: each key [folded](Self::fold), its value, and the key as it is written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Properties(Vec<(String, String, String)>);

impl Properties {
    /// A key in lower case and without separators, so that `One way` is `oneway`.
    pub(crate) fn fold(key: &str) -> String {
        key.to_lowercase().replace(SEPARATORS, "")
    }

    /// The first of two with the same key wins.
    pub(crate) fn add(&mut self, key: &str, value: Option<String>) {
        self.0.extend(value.map(|value| (Self::fold(key), value, key.to_owned())));
    }

    pub(crate) fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|entry| entry.0 == key).map(|entry| entry.1.as_str())
    }

    /// Each folded key once, with the key as it is written and its value.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (&str, &str, &str)> {
        let mut seen = HashSet::new();
        self.0.iter().filter(move |own| seen.insert(&own.0)).map(|own| (own.0.as_str(), own.2.as_str(), own.1.as_str()))
    }

    /// The texts that may hold a word: the values of [`CLASS_KEYS`], and the keys that are true.
    fn words(&self) -> impl Iterator<Item = &str> {
        let flags = self.0.iter().filter(|entry| is_true(&entry.1)).map(|entry| entry.0.as_str());
        CLASS_KEYS.iter().filter_map(|key| self.get(key)).chain(flags)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn inherit(&mut self, other: &Self) {
        self.0.extend_from_slice(&other.0);
    }

    /// Whether `collides` or `solid` is true, which are the two that release 0.1 knew.
    pub(crate) fn is_solid(&self) -> bool {
        ["collides", "solid"].iter().any(|key| self.get(key).is_some_and(is_true))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_identifiers_say_their_role_name_and_cost() {
        for (text, role, name, cost, one_way) in [
            ("NavMeshes", Some(Role::Ground), None, None, false),
            ("WALLS", Some(Role::Obstacle), None, None, false),
            ("wall_12", Some(Role::Obstacle), None, None, false),
            ("Wall_shadows", None, None, None, false),
            ("doorway", None, None, None, false),
            ("Spawn", Some(Role::Marker), Some("spawn"), None, false),
            ("door: North gate", Some(Role::Door), Some("North gate"), None, false),
            ("area: 沼 cost=2.5", Some(Role::Area), Some("沼"), Some("2.5"), false),
            ("area: mud cost=3_2", Some(Role::Area), Some("mud"), Some("3"), false),
            ("area_deep_mud_cost_1_5", Some(Role::Area), Some("deep_mud"), Some("1.5"), false),
            ("area: costume shop", Some(Role::Area), Some("costume shop"), None, false),
            ("link: vault, cost = 4, one way", Some(Role::Link), Some("vault"), Some("4"), true),
        ] {
            let tags = Tags::of_identifier(text);
            let found = (tags.role, tags.name.as_deref(), tags.cost.as_deref(), tags.one_way.is_some());
            assert_eq!(found, (role, name, cost, one_way), "{text}");
        }
        assert_eq!(Tags::of_name("Door frames"), Tags::default());
    }

    #[test]
    fn the_agents_of_a_link_end_at_the_next_property() {
        for (text, name, agents) in [
            ("link: ladder agents=Soldier, big rat cost=4", "ladder", &["Soldier", "big rat"][..]),
            ("link:_hop_cost=2_agents=secret_agents_one_way", "hop", &["secret_agents"]),
            ("link: é one_way agents = 沼", "é", &["沼"]),
            ("link: agents only", "agents only", &[]),
        ] {
            let tags = Tags::of_name(text);
            assert_eq!(tags.name.as_deref(), Some(name));
            assert_eq!(tags.agent_names(), agents);
        }
    }
}
