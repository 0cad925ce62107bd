//! Windows' cmd drops each `^` outside double quotes, so `2^127-1` arrives as `2127-1`. A verdict
//! on that would not be about what the user wrote, so what may have lost one is refused.

/// Fails if cmd has passed this without quotes, and it is a formula with a place for a `^`.
pub fn refuse_if_lost(argument: &str) -> Result<(), String> {
    refuse_if(is_formula_without_power(argument), argument)
}

/// A parser that also refuses what `2^24` and `10^7` become, for an option that is often so written.
pub fn often_a_power<T>(
    parse: fn(&str) -> Result<T, String>,
) -> impl Fn(&str) -> Result<T, String> + Clone {
    move |argument| {
        refuse_if(argument.split("..").any(is_flattened_power), argument)?;
        parse(argument)
    }
}

fn refuse_if(is_doubtful: bool, argument: &str) -> Result<(), String> {
    if is_doubtful && line_from_cmd().is_some_and(|line| is_unquoted(argument, &line)) {
        return Err(format!(
            "cmd drops each ^ outside double quotes, so {argument} may not be what you typed: \
             put it in double quotes, as in \"2^127-1\""
        ));
    }
    Ok(())
}

/// Whoever has brought a `^` or a `**` through knows how.
fn is_formula_without_power(text: &str) -> bool {
    let is_joint =
        |pair: &[u8]| matches!(pair, [b'0'..=b'9' | b')' | b'}', b'0'..=b'9' | b'(' | b'{' | b'n']);
    let has_operator = text.trim_start_matches('-').contains(['+', '-', '*', '/', '=']);
    let has_power = text.contains('^') || text.contains("**");
    has_operator && !has_power && text.as_bytes().windows(2).any(is_joint)
}

fn is_flattened_power(text: &str) -> bool {
    matches!(
        text.as_bytes(),
        [b'2', b'1'..=b'9', b'0'..=b'9']
            | [b'1', b'0', b'2'..=b'9']
            | [b'1', b'0', b'1'..=b'3', b'0'..=b'9']
    )
}

/// Whether the line has the argument as a word with no quotes, alone or after `--option=`.
fn is_unquoted(argument: &str, line: &str) -> bool {
    let mut is_in_quotes = false;
    let mut words = line.split(|sign: char| {
        is_in_quotes ^= sign == '"';
        sign.is_whitespace() && !is_in_quotes
    });
    words.any(|word| {
        let value = word.strip_prefix("--").and_then(|option| option.split_once('='));
        value.map_or(word, |(_, value)| value) == argument
    })
}

/// The command line with its quotes, if cmd has started this process. PowerShell and other
/// programs pass carets on, and leave out the quotes.
#[cfg(windows)]
fn line_from_cmd() -> Option<String> {
    use winsafe::{GetCommandLine, HPROCESSLIST, co};

    let mut list = HPROCESSLIST::CreateToolhelp32Snapshot(co::TH32CS::SNAPPROCESS, None).ok()?;
    let processes = list.iter_processes().map_while(Result::ok);
    let processes = Vec::from_iter(
        processes.map(|it| (it.th32ProcessID, it.th32ParentProcessID, it.szExeFile())),
    );
    let with_id = |wanted: u32| processes.iter().find(|(id, ..)| *id == wanted);
    let (_, parent, _) = with_id(std::process::id())?;
    let (.., name) = with_id(*parent)?;
    name.eq_ignore_ascii_case("cmd.exe").then(GetCommandLine)
}

#[cfg(not(windows))]
fn line_from_cmd() -> Option<String> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formula_is_doubted_once_it_has_lost_its_carets() {
        for typed in ["2^127-1", "3*2^41+1", "(10^23-1)/9", "2^(3+4)-1", "2^n-1", "{k}^{n}={2}"] {
            assert!(is_formula_without_power(&typed.replace('^', "")), "{typed}");
            assert!(!is_formula_without_power(typed), "{typed}");
            assert!(!is_formula_without_power(&typed.replace('^', "**")), "{typed}");
        }
        for plain in ["8675309", "-17", "M127", "fibonacci(83)", "7!+1", "1..150"] {
            assert!(!is_formula_without_power(plain), "{plain}");
        }
    }

    #[test]
    fn a_bound_is_doubted_if_it_is_a_usual_power_without_its_caret() {
        assert!(["224", "107", "1012"].into_iter().all(is_flattened_power));
        assert!(
            !["1", "20", "100", "200", "999", "1000", "20000"].into_iter().any(is_flattened_power)
        );
    }

    #[test]
    fn only_a_whole_word_outside_quotes_is_unquoted() {
        let line = r#""C:\a 21-1 b\primeseal" prove 22-1 "23-1" --k=24-1 --k="25-1" 2"6"-1"#;
        let unquoted = ["21-1", "22-1", "2-1", "23-1", "24-1", "25-1", "26-1"]
            .map(|argument| is_unquoted(argument, line));
        assert_eq!(unquoted, [false, true, false, false, true, false, false]);
    }
}
