//! Quotes for the arguments that a message suggests.

/// In double quotes, which sh, cmd and PowerShell all take, unless one of them would act on a
/// character inside those. Then it is quoted for sh.
pub fn shell_word(text: &str) -> String {
    match text.contains(['"', '$', '`', '\\', '!', '%', '“', '”', '„']) {
        true => format!("'{}'", text.replace('\'', r"'\''")),
        false => format!("\"{text}\""),
    }
}
