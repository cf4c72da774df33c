//! LaTeX as the plain text that it would print, and back.

/// What each command prints. Those for fonts and spacing print nothing, or a blank.
const COMMANDS: [(&[&str], &str); 27] = [
    (&["varepsilon", "epsilon"], "ε"),
    (&["lambda"], "λ"),
    (&["Lambda"], "Λ"),
    (&["Sigma"], "Σ"),
    (&["delta"], "δ"),
    (&["emptyset", "varnothing", "phi", "Phi"], "∅"),
    (&["to", "rightarrow", "longrightarrow", "Rightarrow", "mapsto"], "→"),
    (&["leftarrow", "gets"], "←"),
    (&["leftrightarrow"], "↔"),
    (&["mid", "vert"], "|"),
    (&["cup"], "∪"),
    (&["cdot", "circ"], "·"),
    (&["ast", "star"], "*"),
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
            "tt", "bf", "it", "rm", "sf", "texttt", "textbf", "textit", "textrm", "textsf", "text",
            "mbox", "hbox", "emph", "ttfamily", "bfseries",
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
            "hline",
            "toprule",
            "midrule",
            "bottomrule",
        ],
        "",
    ),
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
    found.map(|entry| entry.1).or(name.starts_with(ESCAPED).then_some(name))
}

/// Without dollars, braces and subscript signs. The error is a command that is not known.
pub(super) fn plain(mut text: &str) -> Result<String, &str> {
    let mut plain = String::new();
    while let Some(next) = text.chars().next() {
        if let Some(command) = command(text) {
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

/// `text` in math mode, so that [`plain`] gives it back.
pub(super) fn math(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        'ε' => "{\\varepsilon}".to_owned(),
        '\\' => "{\\backslash}".to_owned(),
        '~' => "{\\sim}".to_owned(),
        '^' => "\\mbox{\\textasciicircum}".to_owned(),
        '{' | '}' => format!("\\{c}"),
        _ if ESCAPED.contains(&c) => format!("\\{c}"),
        _ => c.to_string(),
    });
    format!("${}$", escaped.collect::<String>())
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
