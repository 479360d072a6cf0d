//! The other languages, and the names of variables made valid in each.

use std::collections::{BTreeMap, BTreeSet};

use crate::text::{NamePart, is_greek, parts, spell_greek};

/// A language in which an ideal can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// A ring and an ideal of Singular.
    Singular,
    /// A ring and an ideal of Macaulay2.
    Macaulay2,
    /// A vector of DynamicPolynomials.
    Julia,
    /// A formula for LaTeX's math mode.
    Latex,
}

/// Julia's keywords, and the names that our output needs.
const JULIA_KEYWORDS: &str = "baremodule begin break catch const continue do else elseif end export false finally \
                              for function global if import in isa let local macro module quote return struct \
                              true try using where while ccall eval include setprecision BigFloat Base Core Main";

/// The capitals that LaTeX has a command for. The others look like Latin letters.
const LATEX_CAPITALS: &str = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega";

/// Hands out valid names, each once.
pub(super) struct Speller {
    language: Language,
    taken: BTreeSet<String>,
    /// The spelling of each name that several rings may use.
    shared: BTreeMap<String, String>,
}

impl Speller {
    pub fn new(language: Language) -> Self {
        Self { language, taken: BTreeSet::new(), shared: BTreeMap::new() }
    }

    /// A name that is valid as it stands keeps its spelling, whatever the others become.
    pub fn spell_all(&mut self, names: &[String]) -> Vec<String> {
        let kept: BTreeSet<_> = names.iter().filter(|name| self.valid(name) == **name).cloned().collect();
        self.taken.extend(kept.iter().cloned());
        names.iter().map(|name| if kept.contains(name) { name.clone() } else { self.spell(name) }).collect()
    }

    pub fn spell(&mut self, name: &str) -> String {
        let base = self.valid(name);
        let numbered = (2..).map(|n| match self.language {
            Language::Latex => format!("{{{base}}}_{{({n})}}"),
            _ => format!("{base}v{n}"),
        });
        let free = [base.clone()]
            .into_iter()
            .chain(numbered)
            .find(|name| !self.taken.contains(name))
            .unwrap_or_default();
        self.taken.insert(free.clone());
        free
    }

    /// Spells a name that several rings share, alike each time.
    pub fn spell_again(&mut self, name: &str) -> String {
        let spelling = self.shared.get(name).cloned().unwrap_or_else(|| self.spell(name));
        self.shared.insert(name.into(), spelling.clone());
        spelling
    }

    fn valid(&self, name: &str) -> String {
        match self.language {
            Language::Singular => identifier(name, "_", "_"),
            // An underscore is an operator there.
            Language::Macaulay2 => identifier(name, "'", "'"),
            Language::Julia => julia(name),
            Language::Latex => latex(name),
        }
    }
}

/// The words and indices of a name, in ASCII. The first starts with a letter.
fn ascii_parts(name: &str) -> Vec<String> {
    let letter = |c: char| match c {
        _ if c.is_ascii() => c.into(),
        '′' => "p".into(),
        _ => spell_greek(c).unwrap_or_else(|| "v".into()),
    };
    let mut parts = parts(name);
    if !matches!(parts.first(), Some(NamePart::Word(_))) {
        parts.insert(0, NamePart::Word("v".into()));
    }
    parts
        .iter()
        .map(|(NamePart::Word(text) | NamePart::Index(_, text))| text.chars().map(letter).collect())
        .collect()
}

/// These systems reserve hundreds of words, so a word is marked unless it is a Greek letter that they leave free.
fn identifier(name: &str, separator: &str, mark: &str) -> String {
    let parts = ascii_parts(name);
    // Macaulay2 assigns its outputs to o1, o2, and so on.
    let is_taken = ["pi", "chi", "zeta", "Gamma", "Beta"].contains(&&*parts[0])
        || mark == "'" && parts[0] == "o" && parts.len() > 1;
    let free = (parts[0].len() == 1 || is_greek(&parts[0])) && !is_taken;
    let tight = parts.get(1).is_some_and(|part| part.starts_with(|c: char| c.is_ascii_digit()));
    let glue = if tight || parts.len() == 1 { "" } else { separator };
    [parts[0].as_str(), glue, &parts[1..].join(separator), if free { "" } else { mark }].concat()
}

fn julia(name: &str) -> String {
    let name = name
        .replace("_{", "_")
        .replace("_(", "_")
        .replace(['[', '(', ','], "_")
        .replace([']', ')', '}', ' '], "");
    let reserved =
        JULIA_KEYWORDS.split(' ').any(|keyword| keyword == name) || name.bytes().all(|b| b == b'_');
    if reserved { name + "_v" } else { name }
}

fn latex(name: &str) -> String {
    let symbol = |word: &String| match word {
        _ if word.len() == 1 || word.starts_with(|c: char| c.is_ascii_digit()) => word.clone(),
        _ if LATEX_CAPITALS.split(' ').any(|capital| capital == word) => format!("\\{word}"),
        _ if is_greek(word) && word.bytes().all(|b| b.is_ascii_lowercase()) && word != "omicron" => {
            format!("\\{word}")
        }
        _ => format!("\\mathit{{{word}}}"),
    };
    let symbols: Vec<_> = ascii_parts(name).iter().map(symbol).collect();
    if symbols.len() == 1 {
        symbols.concat()
    } else {
        format!("{}_{{{}}}", symbols[0], symbols[1..].join(","))
    }
}
