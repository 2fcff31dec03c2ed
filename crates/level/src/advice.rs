//! Flags that a message gives the designer to paste, and the same as keys of a project's file.

use std::fmt;

/// One flag, given once for each of its values. It is written in backquotes, with its values quoted for a shell.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Advice {
    /// Without its dashes.
    pub flag: String,
    /// None for a switch.
    pub values: Vec<String>,
}

impl Advice {
    /// `flag` is without its dashes.
    pub fn new(flag: &str, values: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { flag: flag.to_owned(), values: values.into_iter().map(Into::into).collect() }
    }

    pub(crate) fn switch(flag: &str) -> Self {
        Self::new(flag, [""; 0])
    }

    /// Reads back the advice that `text` starts with, and gives the text after it.
    pub fn take(text: &str) -> Option<(Self, &str)> {
        let flag = text.strip_prefix("`--")?.split([' ', '`']).next()?;
        let (mut advice, mut rest) = (Self::switch(flag), &text[1..]);
        loop {
            rest = rest.strip_prefix("--")?.strip_prefix(flag)?;
            if let Some(quoted) = rest.strip_prefix(' ') {
                let (value, after) = unquote(quoted)?;
                advice.values.push(value);
                rest = after;
            }
            match rest.strip_prefix('`') {
                Some(after) => return Some((advice, after)),
                None => rest = rest.strip_prefix(' ')?,
            }
        }
    }

    /// The flag's key in `navbake.toml`.
    pub fn key(&self) -> String {
        self.flag.replace('-', "_")
    }

    /// The line of `navbake.toml` that does the same.
    pub fn as_toml(&self) -> String {
        match &Vec::from_iter(self.values.iter().map(|value| toml_string(value)))[..] {
            [] => format!("{} = true", self.key()),
            [only] => format!("{} = {only}", self.key()),
            several => format!("{} = [{}]", self.key(), several.join(", ")),
        }
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flags = Vec::from_iter(self.values.iter().map(|value| format!("--{} {}", self.flag, quote(value))));
        if flags.is_empty() { write!(f, "`--{}`", self.flag) } else { write!(f, "`{}`", flags.join(" ")) }
    }
}

/// Text as a TOML string. A JSON string is one too, but for the delete character.
pub fn toml_string(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\x7f', "\\u007f")
}

/// Double quotes serve on Windows too, but only single ones keep a POSIX shell from acting on every character.
fn quote(value: &str) -> String {
    if !value.is_empty() && value.chars().all(|c| c.is_alphanumeric() || "_-=,./:".contains(c)) {
        value.to_owned()
    } else if value.contains(['"', '$', '`', '\\', '!']) {
        format!("'{}'", value.replace('\'', r"'\''"))
    } else {
        format!("\"{value}\"")
    }
}

fn unquote(mut rest: &str) -> Option<(String, &str)> {
    let mut value = String::new();
    loop {
        let mut chars = rest.chars();
        match chars.next()? {
            ' ' | '`' => return Some((value, rest)),
            mark @ ('"' | '\'') => {
                let (inside, after) = chars.as_str().split_once(mark)?;
                value += inside;
                chars = after.chars();
            }
            '\\' => value.push(chars.next()?),
            plain => value.push(plain),
        }
        rest = chars.as_str();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn advice_is_read_back_as_it_was_written() {
        for values in [&[][..], &["Walls"], &["Collision Layer", "a=b,c"], &["it's `$(x)` \"y\"", "Bob's"]] {
            let advice = Advice::new("also-obstacles", values.iter().copied());
            assert_eq!(Advice::take(&format!("{advice}, or not")), Some((advice, ", or not")));
        }
        let advice = Advice::new("block-if", ["a b", "$c"]);
        assert_eq!(advice.to_string(), r#"`--block-if "a b" --block-if '$c'`"#);
        assert_eq!(advice.as_toml(), r#"block_if = ["a b", "$c"]"#);
    }
}
