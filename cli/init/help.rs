//! Reads flags from help in the usual layout: on each line a flag's spellings, a gap, and its meaning.

#[derive(Debug, PartialEq)]
pub enum Takes {
    Nothing,
    OneOf(Vec<String>),
    /// With the word that stands for the value.
    Any(String),
}

pub struct Flag {
    pub name: String,
    pub takes: Takes,
    pub meaning: String,
}

fn is_flag(word: &str) -> bool {
    let name = word.trim_start_matches('-');
    (1..=2).contains(&(word.len() - name.len())) && name.starts_with(char::is_alphanumeric)
}

/// `{a,b}`, `<a|b>` and the like, or clap's `[possible values: a, b]` in the meaning.
fn choices(placeholder: &str, meaning: &str) -> Option<Vec<String>> {
    let stated =
        meaning.split_once("[possible values: ").and_then(|(_, rest)| rest.split_once(']'));
    let list = stated.map_or(placeholder, |(list, _)| list);
    let values = list.trim_matches(['{', '}', '<', '>', '(', ')', '[', ']']).split([',', '|']);
    let values = Vec::from_iter(values.map(|value| value.trim().to_owned()));
    let is_plain = |value: &String| {
        !value.is_empty()
            && value.chars().all(|c| c.is_lowercase() || c.is_ascii_digit() || "-_".contains(c))
    };
    let has_list = values.len() > 1 && values.iter().all(is_plain);
    has_list.then(|| values.into_iter().filter(|value| value != "off" && value != "on").collect())
}

fn flag(line: &str) -> Option<Flag> {
    let line = line.trim().replace('\t', "  ").replace(char::is_control, "");
    let (mut head, mut meaning) = line.split_once("  ").unwrap_or((&line, ""));
    // Some programs put a gap after the short spelling too.
    while let Some(more) =
        Some(meaning.trim_start()).filter(|rest| head.ends_with(',') && rest.starts_with('-'))
    {
        let end = line.len() - more.split_once("  ").map_or(0, |(_, rest)| rest.len());
        (head, meaning) = line.split_at(end);
    }
    let words = Vec::from_iter(head.split_whitespace().map(|word| word.trim_end_matches(',')));
    is_flag(words.first()?).then_some(())?;
    // The first long spelling reads best in a formula.
    let at = words.iter().position(|word| word.starts_with("--")).unwrap_or(0);
    let end = words[at].find(['=', '[', '<', '.']).unwrap_or(words[at].len());
    let (name, attached) = words[at].split_at(end);
    let looks_like_value = |word: &&&str| {
        !is_flag(word) && (words.len() <= at + 2 || !word.starts_with(char::is_lowercase))
    };
    let placeholder = match attached.trim_start_matches(['[', '=', '.']).trim_end_matches(']') {
        "" => words.get(at + 1).filter(looks_like_value).copied(),
        attached => Some(attached),
    };
    let is_optional = attached.starts_with('[') || placeholder.is_some_and(|p| p.starts_with('['));
    let takes = match placeholder.map(|word| (word, choices(word, meaning))) {
        Some((_, Some(values))) if !values.is_empty() => Takes::OneOf(values),
        Some((word, _)) if !is_optional => Takes::Any(word.trim_matches(['<', '>']).to_owned()),
        _ => Takes::Nothing,
    };
    is_flag(name).then(|| Flag { name: name.to_owned(), takes, meaning: meaning.trim().to_owned() })
}

pub fn flags(help: &str) -> Vec<Flag> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    // A meaning's later lines may begin with a flag too, but stand much further in.
    let least = help.lines().filter(|line| flag(line).is_some()).map(indent).min().unwrap_or(0);
    let mut flags: Vec<Flag> = Vec::new();
    for flag in help.lines().filter(|line| indent(line) <= least + 6).filter_map(flag) {
        if flags.iter().all(|known| known.name != flag.name) {
            flags.push(flag);
        }
    }
    flags
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_layouts_are_read() {
        let help = "Usage: tool [-v] FILE
  ------- Options -------
  -a, --all                  take everything, as
                               --every does
      --color[=WHEN]         colour it
  -w, --width=COLS           so wide
  -m {fast,safe}, --mode {fast,safe}
                        how to go
  -k, --kind <KIND>  Which [possible values: one, two]
  -v...\tsay more
  -L level      so deep
  -q,  --quiet  say less
  --            the end of the flags";
        let any = |word: &str| Takes::Any(word.to_owned());
        let one_of = |values: [&str; 2]| Takes::OneOf(values.map(str::to_owned).into());
        let wanted = [
            ("--all", Takes::Nothing),
            ("--color", Takes::Nothing),
            ("--width", any("COLS")),
            ("--mode", one_of(["fast", "safe"])),
            ("--kind", one_of(["one", "two"])),
            ("-v", Takes::Nothing),
            ("-L", any("level")),
            ("--quiet", Takes::Nothing),
        ];
        let found = flags(help).into_iter().map(|flag| (flag.name, flag.takes));
        assert_eq!(Vec::from_iter(found), wanted.map(|(name, takes)| (name.to_owned(), takes)));
    }
}
