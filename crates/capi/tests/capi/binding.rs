//! Turns the header into C# that needs no `unsafe`. It reads only the few forms that cbindgen writes for this crate.

const OPENING: &str = r#"// navbake's C interface for C#. Generated from navbake.h, which documents it; its guide is docs/c.md.

using System;
using System.Runtime.InteropServices;
using System.Text;

namespace Navbake
{
    public sealed class NavbakeException : Exception
    {
        public readonly Status Status;

        public NavbakeException(Status status, string message) : base(message) { Status = status; }
    }
"#;

const HELPERS: &str = r#"
    public static class StatusExtensions
    {
        /// <summary>Throws if the call that has just returned on this thread failed.</summary>
        public static void Check(this Status status)
        {
            if (status == Status.Ok) return;
            Native.LastMessage(null, 0, out uint count);
            var text = new byte[count];
            Native.LastMessage(text, count, out count);
            throw new NavbakeException(status, Encoding.UTF8.GetString(text, 0, text.Length - 1));
        }
    }

    public static class Native
    {
#if UNITY_IOS && !UNITY_EDITOR
        const string Library = "__Internal";
#else
        const string Library = "navbake_c";
#endif

        /// <summary>The text of a name.</summary>
        public static string Text(uint name)
        {
            NameText(name, null, 0, out uint count).Check();
            var text = new byte[count];
            NameText(name, text, count, out count).Check();
            return Encoding.UTF8.GetString(text, 0, text.Length - 1);
        }
"#;

pub fn from_header(header: &str) -> String {
    let code = header.split_once("*/").unwrap().1.lines().map(|line| line.split("//").next().unwrap().trim());
    let (directives, code): (Vec<&str>, Vec<&str>) = code.partition(|line| line.starts_with('#'));
    let code = code.join(" ").replace("extern \"C\" {", "");
    let (mut types, mut members) = (String::new(), String::from("\n"));

    for (name, value) in directives.iter().filter_map(|line| line.strip_prefix("#define NAVBAKE_")?.split_once(' ')) {
        let name = if name == "REVISION" { "BindingRevision".to_owned() } else { pascal(name) };
        members += &format!("        public const uint {name} = {value};\n");
    }
    let mut rest = code.as_str();
    while let Some((statement, after)) = rest.split_once(';') {
        rest = after;
        if let Some((head, first)) = statement.split_once('{').filter(|(head, _)| head.contains("struct")) {
            let (others, after) = rest.split_once('}').unwrap();
            types += &structure(head.split_whitespace().last().unwrap(), &format!("{first};{others}"));
            rest = after;
        } else if let Some((head, variants)) = statement.split_once('{') {
            types += &enumeration(head.split_whitespace().nth(1).unwrap(), variants);
        } else if let Some((head, parameters)) = statement.split_once('(') {
            members += &function(head, parameters.trim_end_matches(')'));
        }
    }
    let members = members.trim_end();
    format!("{OPENING}{types}{HELPERS}{members}\n    }}\n}}\n")
}

fn pascal(name: &str) -> String {
    name.split('_').map(|word| word[..1].to_uppercase() + &word[1..].to_lowercase()).collect()
}

fn camel(name: &str) -> String {
    name[..1].to_owned() + &pascal(name)[1..]
}

/// The C# type and the C name in a declaration such as `const struct NavbakePlace *goals`.
fn declaration(text: &str) -> (&str, &str) {
    let mut words = text.split([' ', '*']).filter(|word| !word.is_empty()).rev();
    let (name, kind) = (words.next().unwrap(), words.next().unwrap());
    let kind = match kind {
        "uint8_t" | "char" => "byte",
        "uint32_t" | "NavbakeBool" | "NavbakeName" => "uint",
        "NavbakeEditId" => "ulong",
        "uint64_t" | "NavbakeAgentId" | "NavbakeFilterId" | "NavbakeObstacleId" | "NavbakeMovingObstacleId" => "ulong",
        _ => kind.trim_start_matches("Navbake"),
    };
    (kind, name)
}

fn structure(name: &str, fields: &str) -> String {
    let name = name.trim_start_matches("Navbake");
    let mut text = format!("\n    [StructLayout(LayoutKind.Sequential)]\n    public struct {name}\n    {{\n");
    text += &format!("        public static uint SizeOf => (uint)Marshal.SizeOf<{name}>();\n");
    for (kind, field) in fields.split(';').filter(|field| !field.trim().is_empty()).map(declaration) {
        text += &format!("        public {kind} {};\n", pascal(field));
    }
    text + "    }\n"
}

fn enumeration(name: &str, variants: &str) -> String {
    let mut text = format!("\n    public enum {} : uint\n    {{\n", name.trim_start_matches("Navbake"));
    for (variant, value) in variants.split(',').filter_map(|variant| variant.trim().split_once(" = ")) {
        text += &format!("        {} = {value},\n", pascal(variant).strip_prefix(name).unwrap());
    }
    text + "    }\n"
}

fn function(head: &str, parameters: &str) -> String {
    let (result, symbol) = declaration(head);
    let all: Vec<&str> = parameters.split(',').map(str::trim).filter(|&parameter| parameter != "void").collect();
    let is_length =
        |next: &&str| !next.contains('*') && ["capacity", "_count", "length"].iter().any(|end| next.ends_with(end));
    let translate = |(index, text): (usize, &&str)| {
        let (kind, name) = declaration(text);
        let kind = match (text.contains('*'), text.starts_with("const"), all.get(index + 1).is_some_and(is_length)) {
            (false, ..) => kind.to_owned(),
            (true, true, true) => format!("[In] {kind}[]"),
            (true, false, true) => format!("[Out] {kind}[]"),
            (true, true, false) if kind == "byte" => "[MarshalAs(UnmanagedType.LPUTF8Str)] string".to_owned(),
            (true, true, false) => format!("[In] ref {kind}"),
            (true, false, false) => format!("out {kind}"),
        };
        format!("{kind} {}", camel(name))
    };
    let parameters = all.iter().enumerate().map(translate).collect::<Vec<_>>().join(", ");
    let name = pascal(symbol.trim_start_matches("navbake_"));
    format!(
        "\n        [DllImport(Library, EntryPoint = \"{symbol}\", CallingConvention = CallingConvention.Cdecl)]\n        \
         public static extern {result} {name}({parameters});\n"
    )
}
