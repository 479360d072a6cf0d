//! What a name is: its extent, its spellings and the natural order.

/// A longer name is not a name, and the bound keeps each comparison of names cheap.
pub(super) const MAX_NAME_BYTES: usize = 256;

/// Superscript letters, as in xⁿ, are exponents.
pub(super) fn is_letter(c: char) -> bool {
    let raised = matches!(c, 'ª' | 'º' | 'ⁱ' | 'ⁿ' | '\u{2B0}'..='\u{2FF}' | '\u{1D2C}'..='\u{1D61}' | '\u{1D9B}'..='\u{1DBF}');
    c == '_' || c.is_alphabetic() && !raised
}

fn is_subscript(c: char) -> bool {
    matches!(c, '₀'..='₉' | '₋')
}

fn is_accent(c: char) -> bool {
    matches!(c, '\u{300}'..='\u{36F}' | '′' | '″')
}

/// The bytes at the start of `text` whose characters are accepted.
pub(super) fn span(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.find(|c| !accept(c)).unwrap_or(text.len())
}

/// The length of the name at the start of `text`. A subscript or an index ends it, so x₁x₂ is two names.
pub(super) fn length(text: &str) -> usize {
    if !text.starts_with(is_letter) {
        return 0;
    }
    let mut end = span(text, |c| is_letter(c) || c.is_ascii_digit() || is_accent(c));
    end += span(&text[end..], |c| is_subscript(c) || is_accent(c));
    while let Some(index) = index_length(&text[end..], text[..end].ends_with('_')) {
        end += index;
    }
    end
}

pub(super) fn is_valid(name: &str) -> bool {
    (1..=MAX_NAME_BYTES).contains(&name.len()) && length(name) == name.len()
}

/// The length of an index such as `[1, 2]` or `(1)`, or of `{1}` after an underscore.
fn index_length(text: &str, braces: bool) -> Option<usize> {
    let close = match text.bytes().next()? {
        b'[' => ']',
        b'(' => ')',
        b'{' if braces => '}',
        _ => return None,
    };
    let inside = &text[1..][..span(&text[1..], |c| matches!(c, '0'..='9' | ',' | ' '))];
    let numbers = inside.split(',').map(str::trim).all(|n| !n.is_empty() && !n.contains(' '));
    (numbers && text[1 + inside.len()..].starts_with(close)).then_some(inside.len() + 2)
}

/// A run of letters or of digits in a name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum NamePart {
    /// The count of digits comes first, so that 2 precedes 10.
    Index(usize, String),
    Word(String),
}

/// The words and indices of a name. They are the same for x1, x_1, x[1], x(1), x₁ and 𝑥₁.
/// Their order is the natural order of the names.
pub(crate) fn parts(name: &str) -> Vec<NamePart> {
    let plain: Vec<char> = name.chars().map(plain).collect();
    let class = |c: &char| (c.is_ascii_digit(), "_[](){}, ₋".contains(*c));
    let runs = plain.chunk_by(|a, b| class(a) == class(b));
    runs.filter_map(|run| match class(&run[0]) {
        (true, _) => Some(NamePart::Index(run.len(), run.iter().collect())),
        (_, false) => Some(NamePart::Word(run.iter().collect())),
        _ => None,
    })
    .collect()
}

/// The usual form of a subscript digit, of a letter in a mathematical typeface, or of one that looks like another.
fn plain(c: char) -> char {
    match c {
        '\'' => '′',
        '\u{B5}' => 'μ',
        '\u{430}' => 'a',
        '\u{441}' => 'c',
        '\u{443}' => 'y',
        '\u{445}' => 'x',
        '₀'..='₉' => char::from(b'0' + (c as u32 - '₀' as u32) as u8),
        '\u{1D400}'..='\u{1D6A3}' => match ((c as u32 - 0x1D400) % 52) as u8 {
            upper @ ..26 => char::from(b'A' + upper),
            lower => char::from(b'a' + lower - 26),
        },
        _ => c,
    }
}

/// The name cut before each letter: the factors that `x1y` or `x_1x_2` would have as a product.
pub(super) fn factors(name: &str) -> Vec<&str> {
    let mut cuts: Vec<usize> = name.match_indices(|c| c != '_' && is_letter(c)).map(|(at, _)| at).collect();
    cuts.retain(|&at| at > 0 && !name[..at].ends_with('_'));
    let ends = cuts.iter().copied().chain([name.len()]);
    [0].into_iter().chain(cuts.iter().copied()).zip(ends).map(|(start, end)| &name[start..end]).collect()
}

/// The name before its index.
pub(super) fn stem(name: &str) -> &str {
    &name[..span(name, |c| c != '_' && is_letter(c))]
}

const FUNCTIONS: &str = "abs acos arccos arcsin arctan asin atan cbrt ceil conj cos cosh cot csc det exp floor \
                         ln log max min mod norm pow power rational root sec sign sin sinh sqrt sum tan tanh";

/// The Greek letters from α on, in the order of Unicode.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho \
                     varsigma sigma tau upsilon phi chi psi omega";

pub(crate) fn is_greek(word: &str) -> bool {
    GREEK.split(' ').any(|letter| letter.eq_ignore_ascii_case(word))
}

/// The name of a Greek letter, with a capital if it is one.
pub(crate) fn spell_greek(letter: char) -> Option<String> {
    let lower = match letter {
        'ϵ' => 'ε',
        'ϑ' => 'θ',
        'ϕ' => 'φ',
        'µ' => 'μ',
        _ => letter.to_lowercase().next()?,
    };
    let name = GREEK.split(' ').nth((lower as usize).checked_sub('α' as usize)?)?;
    Some(if letter.is_uppercase() { name[..1].to_uppercase() + &name[1..] } else { name.into() })
}

/// Whether the text starts with a name like `dt`, `dx1` or `dtau`.
pub(super) fn is_differential(text: &str) -> bool {
    let letters = text[..length(text)].strip_prefix('d').map_or("", stem);
    letters.chars().count() == 1 || is_greek(letters) || letters == "time"
}

pub(super) fn is_heading(word: &str) -> bool {
    ["variables", "variable", "vars"].iter().any(|heading| heading.eq_ignore_ascii_case(word))
}

pub(super) fn is_function(name: &str) -> bool {
    let called = name.split(['(', '[']).next().unwrap_or(name);
    FUNCTIONS.split(' ').any(|function| function.eq_ignore_ascii_case(called))
}

/// Whether the name has several letters and is neither a Greek letter spelled out nor like `k_on`.
pub(super) fn is_word(name: &str) -> bool {
    let labelled = name.split('_').skip(1).any(|label| label.starts_with(is_letter));
    factors(name).len() > 1 && !is_greek(stem(name)) && !labelled
}
