//! What each browser does in its own protocol.

use std::path::PathBuf;

use serde_json::Value;

/// A point is `[x, y]`, in whole pixels of the screen.
pub trait Engine {
    fn call(&mut self, method: &str, parameters: Value) -> Value;

    /// Loads a page, and forgets the requests and errors of the last.
    fn open(&mut self, url: &str);

    fn evaluate(&mut self, expression: &str) -> Value;

    fn click(&mut self, point: &Value);

    /// Puts text in place of the selection, as pasting does.
    fn insert(&mut self, text: &str);

    /// Presses `Enter` or `Tab`.
    fn press(&mut self, key: &str, with_shift: bool);

    /// `input` is an expression for the element.
    fn choose_files(&mut self, input: &str, files: &[PathBuf]);

    fn drop_files(&mut self, point: &Value, files: &[PathBuf]);

    fn resize(&mut self, width: u32, height: u32);

    /// The addresses that the page has asked for.
    fn requests(&self) -> Vec<&Value>;

    /// Errors in scripts, and refusals by the page's policy.
    fn errors(&self) -> Vec<&Value>;
}
