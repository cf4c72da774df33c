//! LaTeX as the plain text that it would print, and back.

use unicode_normalization::UnicodeNormalization;

/// What each command prints. Those for fonts and spacing print nothing, or a blank.
const COMMANDS: &[(&[&str], &str)] = &[
    (&["varepsilon", "epsilon", "upvarepsilon", "upepsilon", "textepsilon"], "ε"),
    (&["lambda"], "λ"),
    (&["Lambda"], "Λ"),
    (&["Sigma"], "Σ"),
    (&["delta"], "δ"),
    (&["emptyset", "varnothing", "empty", "phi", "Phi"], "∅"),
    (
        &[
            "to",
            "rightarrow",
            "longrightarrow",
            "Rightarrow",
            "Longrightarrow",
            "implies",
            "mapsto",
            "rarr",
            "textrightarrow",
        ],
        "→",
    ),
    (&["leftarrow", "gets"], "←"),
    (&["leftrightarrow"], "↔"),
    (&["mid", "vert", "textbar", "|"], "|"),
    (&["textless", "langle"], "<"),
    (&["textgreater", "rangle"], ">"),
    (&["prime"], "'"),
    (&["cup"], "∪"),
    (&["cdot", "circ"], "·"),
    (&["ast", "star", "textasteriskcentered"], "*"),
    (&["ldots", "dots", "cdots"], "..."),
    (&["bot"], "⊥"),
    (&["sqcup", "textvisiblespace", "square", "Box"], "□"),
    (&["sim", "textasciitilde"], "~"),
    (&["textasciicircum"], "^"),
    (&["backslash", "textbackslash"], "\\"),
    (&["{", "lbrace"], "{"),
    (&["}", "rbrace"], "}"),
    (&["\\", "newline"], "\n"),
    (&[",", ";", ":", " ", "quad", "qquad"], " "),
    (
        &[
            "tt",
            "bf",
            "it",
            "rm",
            "sf",
            "texttt",
            "textbf",
            "textit",
            "textrm",
            "textsf",
            "text",
            "mbox",
            "hbox",
            "emph",
            "ttfamily",
            "bfseries",
            "itshape",
            "underline",
            "textsc",
            "textnormal",
            "boxed",
            "fbox",
            "mathcal",
            "nonumber",
            "notag",
            "noindent",
            "hfill",
            "centering",
        ],
        "",
    ),
    (
        &[
            "mathtt",
            "mathbf",
            "mathit",
            "mathrm",
            "mathsf",
            "boldsymbol",
            "ensuremath",
            "displaystyle",
            "scriptstyle",
            "shortstack",
            "substack",
        ],
        "",
    ),
    (
        &[
            "tiny",
            "scriptsize",
            "footnotesize",
            "small",
            "normalsize",
            "large",
            "Large",
            "LARGE",
            "huge",
            "Huge",
        ],
        "",
    ),
    (
        &[
            "!",
            "(",
            ")",
            "[",
            "]",
            "left",
            "right",
            "big",
            "Big",
            "bigl",
            "bigr",
            "Bigl",
            "Bigr",
            "bigg",
            "Bigg",
            "hline",
            "toprule",
            "midrule",
            "bottomrule",
        ],
        "",
    ),
];
/// Letters and signs of mathematics, each with its one command.
const SIGNS: [(&str, &str); 38] = [
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("zeta", "ζ"),
    ("eta", "η"),
    ("theta", "θ"),
    ("iota", "ι"),
    ("kappa", "κ"),
    ("mu", "μ"),
    ("nu", "ν"),
    ("xi", "ξ"),
    ("pi", "π"),
    ("rho", "ρ"),
    ("sigma", "σ"),
    ("tau", "τ"),
    ("upsilon", "υ"),
    ("varphi", "φ"),
    ("chi", "χ"),
    ("psi", "ψ"),
    ("omega", "ω"),
    ("Gamma", "Γ"),
    ("Delta", "Δ"),
    ("Theta", "Θ"),
    ("Xi", "Ξ"),
    ("Pi", "Π"),
    ("Psi", "Ψ"),
    ("Omega", "Ω"),
    ("in", "∈"),
    ("notin", "∉"),
    ("subseteq", "⊆"),
    ("cap", "∩"),
    ("equiv", "≡"),
    ("neq", "≠"),
    ("leq", "≤"),
    ("geq", "≥"),
    ("times", "×"),
    ("vdash", "⊢"),
    ("forall", "∀"),
];
/// The signs that a backslash makes plain.
const ESCAPED: [char; 5] = ['$', '#', '%', '&', '_'];

/// The command that `text` begins with: a backslash, and letters or one other character.
pub(super) fn command(text: &str) -> Option<&str> {
    let name = text.strip_prefix('\\')?;
    let letters = name.bytes().take_while(u8::is_ascii_alphabetic).count();
    Some(&text[..1 + if letters > 0 { letters } else { name.chars().next()?.len_utf8() }])
}

/// What a command prints, if it is known.
pub(super) fn printed(command: &str) -> Option<&str> {
    let name = command.strip_prefix('\\')?;
    let found = COMMANDS.iter().find(|(names, _)| names.contains(&name));
    let sign = || SIGNS.iter().find(|(known, _)| *known == name).map(|entry| entry.1);
    found.map(|entry| entry.1).or_else(sign).or(name.starts_with(ESCAPED).then_some(name))
}

/// Without dollars, braces and subscript signs. The error is a command that is not known.
pub(super) fn plain(mut text: &str) -> Result<String, &str> {
    let mut plain = String::new();
    while let Some(next) = text.chars().next() {
        if let Some(rest) = after_alignment(text) {
            text = rest;
            continue;
        } else if let Some(command) = command(text) {
            plain += printed(command).ok_or(command)?;
            text = &text[command.len()..];
            if command.ends_with(char::is_alphabetic) {
                text = text.trim_ascii_start();
            }
            continue;
        }
        text = &text[next.len_utf8()..];
        match next {
            '%' => text = text.trim_start_matches(|c| c != '\n' && c != '\r'),
            '$' | '{' | '}' | '_' | '^' => {}
            '~' | '\n' | '\r' | '\t' => plain.push(' '),
            _ => plain.push(next),
        }
    }
    Ok(plain.trim().to_owned())
}

/// What follows the beginning or the end of an environment that only sets lines below one another.
fn after_alignment(text: &str) -> Option<&str> {
    let is_beginning = text.starts_with("\\begin{");
    let braced = text.strip_prefix("\\begin{").or_else(|| text.strip_prefix("\\end{"))?;
    let ended = |name: &str| braced.strip_prefix(name)?.strip_prefix('}');
    match ["array", "tabular"].into_iter().find_map(ended) {
        Some(columns) if is_beginning => Some(group(columns, '}')?.1),
        rest => rest.or_else(|| ["matrix", "aligned", "gathered"].into_iter().find_map(ended)),
    }
}

/// One line with its known commands as signs, and all else as it is.
pub(super) fn with_signs(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some(at) = text.find('\\') {
        let command = command(&text[at..]).unwrap_or("\\");
        plain.extend([
            &text[..at],
            printed(command).map_or(command, |sign| if sign == "\n" { " " } else { sign }),
        ]);
        text = &text[at + command.len()..];
    }
    plain + text
}

/// The command for a sign that pdflatex does not take as it is typed.
fn command_for(sign: char) -> Option<&'static str> {
    let commands = COMMANDS.iter().map(|(names, printed)| (names[0], *printed));
    let mut all = commands.chain(SIGNS).filter(|_| !sign.is_ascii());
    all.find(|(_, printed)| printed.starts_with(sign)).map(|(name, _)| name)
}

/// `text` in math mode, so that [`plain`] gives it back.
pub(super) fn math(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '\\' => "{\\backslash}".to_owned(),
        '~' => "{\\sim}".to_owned(),
        '^' => "\\mbox{\\textasciicircum}".to_owned(),
        '{' | '}' => format!("\\{c}"),
        _ if ESCAPED.contains(&c) => format!("\\{c}"),
        _ if c.is_ascii() => c.to_string(),
        _ => {
            command_for(c).map_or_else(|| format!("\\mbox{{{c}}}"), |name| format!("{{\\{name}}}"))
        }
    });
    format!("${}$", escaped.collect::<String>())
}

/// `text` outside math mode. What is lowered or raised comes back from [`plain`] on the line.
pub(super) fn text(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '₀'..='₉' => format!("$_{}$", c.nfkc().collect::<String>()),
        '⁰' | '¹' | '²' | '³' | '⁴'..='⁹' | '⁺' | 'ⁿ' | 'ⁱ' => {
            format!("$^{}$", c.nfkc().collect::<String>())
        }
        '{' | '}' => format!("\\{c}"),
        _ if ESCAPED.contains(&c) => format!("\\{c}"),
        _ if "\\~^<>|".contains(c) || command_for(c).is_some() => math(&c.to_string()),
        _ => c.to_string(),
    });
    let mut whole = String::new();
    for piece in escaped {
        // Two dollars would begin a displayed formula.
        if piece.starts_with('$') && whole.ends_with('$') {
            whole += "{}";
        }
        whole += &piece;
    }
    whole
}

/// The group that `text` begins with, up to the `closer` that no brace hides, and what follows.
pub(super) fn group(text: &str, closer: char) -> Option<(&str, &str)> {
    let (mut depth, mut characters) = (0usize, text.char_indices().skip(1));
    while let Some((at, next)) = characters.next() {
        match next {
            '\\' => _ = characters.next(),
            '%' => _ = characters.find(|&(_, c)| c == '\n' || c == '\r'),
            _ if next == closer && depth == 0 => return Some((&text[1..at], &text[at + 1..])),
            '{' => depth += 1,
            '}' => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    None
}

/// `text` from its first character that is no blank and in no comment.
pub(super) fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if !text.starts_with('%') {
            return text;
        }
        text = text.trim_start_matches(|c| c != '\n' && c != '\r');
    }
}
