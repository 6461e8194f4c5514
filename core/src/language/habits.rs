//! What people type out of the habits of other languages, and what to type instead.
//!
//! It is asked only once a text has failed, so none of these words is reserved.

const HIT: &str = "there is no output: mark a location with `hit name;`";
const BRACES: &str = "a block goes in braces, as in `if s { hit name; }`";
const CHOICE: &str = "write `if x == 1 { ... } else if x == 2 { ... } else { ... }`";
const COUNTING: &str = "count with `for i in 0..3 { ... }`, or loop with `while i < 3 { ... }`";
const DECLARING: &str = "write `option s in bool;`, `option n in 0..=2;` or `option m in {a, b};`";
const QUOTING: &str = "put text in straight double quotes, as in `\"fast\"`";

const TYPES: [&str; 15] = [
    "bool", "boolean", "char", "double", "float", "int", "long", "private", "public", "short",
    "signed", "static", "string", "unsigned", "void",
];

/// Symbols and words that stand for an operator, the longer first.
const OPERATORS: [(&[&str], &str); 9] = [
    (&["!==", "<>", "≠", "~="], "!="),
    (&["===", "is", "equals"], "=="),
    (&["and", "∧"], "&&"),
    (&["or", "∨"], "||"),
    (&["xor", "⊕"], "^"),
    (&["=<", "≤"], "<="),
    (&["=>", "≥"], ">="),
    (&["¬", "~"], "!"),
    (&["mod"], "%"),
];

/// Where a text has failed.
pub(super) struct Stumble<'a> {
    /// The tokens of the statement that come before the fault.
    pub before: Vec<&'a str>,
    /// The token at fault, and the two after it, as far as they can be read.
    pub ahead: [&'a str; 3],
    /// The text from the last token that was taken, and that from the fault.
    pub from_last: &'a str,
    pub rest: &'a str,
}

impl Stumble<'_> {
    pub fn advice(&self) -> Option<String> {
        let first = self.before.first().unwrap_or(&self.ahead[0]);
        let opening = match self.before.len() {
            0 => self.declaration().or_else(|| word_advice(first)),
            // Such as `switch (x) {`, which reads as a call until its brace.
            _ if self.before.get(1) == Some(&"(") => word_advice(first),
            _ => None,
        };
        opening.or_else(|| self.operator()).or_else(|| self.shape(first).map(str::to_owned))
    }

    fn declaration(&self) -> Option<String> {
        let [first, name, after] = self.ahead;
        if let ("+", "+") | ("-", "-") = (name, after) {
            return Some(format!("write `{first} {name}= 1;`"));
        }
        if let ("+", "+") | ("-", "-") = (first, name) {
            return Some(format!("write `{after} {first}= 1;`"));
        }
        if !TYPES.contains(&first.to_lowercase().as_str()) {
            return None;
        }
        let name = if is_word(name) && !TYPES.contains(&name) { name } else { "x" };
        Some(match after {
            "(" if name == "main" => "a program needs no `main`: start with `option s in bool;` \
                                      for an input, or `let x = 0;` for a variable"
                .to_owned(),
            "(" => format!("there are no types: write `fn {name}(a, b) {{ ... }}`"),
            "=" => format!("there are no types: write `let {name} = ...;`"),
            _ => format!(
                "write `option {name} in {};` for an input, or `let {name} = ...;` for a variable",
                if first.starts_with("bool") { "bool" } else { "0..=2" }
            ),
        })
    }

    fn operator(&self) -> Option<String> {
        let is_not = |word: &&str| word.eq_ignore_ascii_case("not");
        if is_not(&self.ahead[0]) && self.ahead[1] == "in" {
            return Some("write `!(x in {1, 2})`".to_owned());
        }
        if self.before.last().is_some_and(is_not) {
            return word_advice("not");
        }
        let is_here = |spelling: &&&str| match is_word(spelling) {
            true => self.ahead[0].eq_ignore_ascii_case(spelling),
            false => self.rest.starts_with(**spelling) || self.from_last.starts_with(**spelling),
        };
        OPERATORS.iter().find_map(|(spellings, meant)| {
            Some(format!("write `{meant}` for `{}`", spellings.iter().find(is_here)?))
        })
    }

    fn shape(&self, first: &str) -> Option<&'static str> {
        let last = self.before.last().copied().unwrap_or_default();
        let next = self.rest.chars().next().unwrap_or_default();
        let is_line_end = self.from_last[..self.from_last.len() - self.rest.len()].contains('\n');
        Some(match (first, next) {
            (_, '#') if self.rest.starts_with("#if") => {
                "write `if s { ... }`, with `option s in bool;`"
            }
            (_, '#') if self.rest.starts_with("#include") => {
                "nothing needs including: leave it out"
            }
            (_, '#') => "a comment starts with `//`",
            (_, '\'' | '‘' | '’' | '“' | '”' | '„' | '«') => QUOTING,
            (_, '–' | '—' | '−') => "write a plain `-`",
            (_, '∈') => "write `in` for `∈`",
            (_, '?') => "there is no `?`: write `if c { ... } else { ... }`",
            ("for", _) if self.before.len() == 1 || self.before.get(3) == Some(&"range") => {
                COUNTING
            }
            ("for", '[' | '{') => COUNTING,
            (_, '[' | '(') if last == "in" || last == "=" && first == "option" => {
                "list values in braces, as in `x in {1, 2, 3}`"
            }
            (_, '[') => {
                "there are no arrays: use a variable for each item, or test `x in {1, 2, 3}`"
            }
            (_, ',') if self.before.windows(2).any(|pair| pair == ["in", "("]) => {
                "list values in braces, as in `x in {1, 2, 3}`"
            }
            (_, '.') if last.parse::<i64>().is_ok() => {
                "numbers are whole: scale it up, or make it a word in double quotes"
            }
            ("option", _) if !is_line_end && next != ',' && self.before.len() < 4 => DECLARING,
            ("let", ':') => "there are no types: write `let x = 0;`",
            ("let", ';') if self.before.len() == 2 => "give it a value, as in `let x = 0;`",
            ("fn", _) if self.before.len() > 3 && (last != ")" || next == '-') => {
                "there are no types: write `fn name(a, b) { ... }`"
            }
            ("hit", '(') => "write `hit name;`, with no parentheses",
            ("hit", ';') => "give the location a name, as in `hit start;`",
            (_, ':') if !self.before.is_empty() => BRACES,
            (_, '+' | '-' | ';' | ')') if self.from_last.starts_with("++") => {
                "there is no `++`: write `x += 1;` as a statement of its own"
            }
            (_, '*') if last == "*" => "there are no powers: multiply, or shift with `<<`",
            (_, '=') if self.before.len() > 1 && first != "let" => "compare with `==`",
            ("else", _) if self.before.is_empty() => {
                "`else` comes straight after the `}` of an `if`"
            }
            ("if" | "else" | "while" | "for", _) if is_word(self.ahead[0]) && last != "," => BRACES,
            _ => return None,
        })
    }
}

fn is_word(text: &str) -> bool {
    text.starts_with(crate::space::is_word_start)
}

/// What to write for a word that opens a statement, or is called, in another language.
pub(crate) fn word_advice(word: &str) -> Option<String> {
    let advice = match word.to_lowercase().as_str() {
        "elif" | "elsif" | "elseif" => return Some(format!("write `else if` for `{word}`")),
        "not" => "write `!` for `not`, as in `!s` or `!(a && b)`",
        "def" | "function" | "func" | "fun" | "sub" => "write `fn name(a, b) { ... }`",
        "var" | "val" | "const" | "auto" | "final" => "write `let x = 0;`",
        "switch" | "match" | "case" | "when" | "default" => CHOICE,
        "do" | "loop" | "repeat" | "until" | "foreach" | "range" => COUNTING,
        "then" | "begin" | "end" | "endif" | "fi" | "done" => BRACES,
        "print" | "printf" | "println" | "fprintf" | "puts" | "echo" | "cout" | "std"
        | "console" | "system" | "fmt" | "log" => HIT,
        "input" | "scanf" | "cin" | "enum" | "options" => DECLARING,
        "import" | "include" | "use" | "using" | "package" => {
            "nothing needs importing: leave it out"
        }
        "class" | "struct" => "there are no classes: write the statements by themselves",
        "exit" | "quit" => "end the program with `return;`",
        "assert" | "assume" => "rule configurations out with `require a || b;`",
        "pass" => "leave the braces empty",
        _ => return None,
    };
    Some(advice.to_owned())
}
