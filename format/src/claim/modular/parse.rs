//! Reads statements modulo a number, in any notation for the numbers.
//!
//! ```text
//! on a number = "is a primitive root" modulus | has "order" number modulus
//! on a curve  = point has "order" number "on" curve | curve has number "points"
//! has         = "has" | "does not have"
//! curve       = side "=" side modulus
//! side        = [ "-" ] term { ("+" | "-") term }
//! term        = factor { "*" factor | variable }
//! modulus     = "mod" number | "(" "mod" number ")" | "over" "GF" "(" number ")"
//! ```

use super::equation::{Degrees, Terms};
use super::print::SMOOTH_MODEL;
use super::{Element, Equation, Modular, Relation};
use crate::lines::before_comment;
use crate::{Binary, Expr, Names, Unary};

/// No side of an equation needs more terms, and no term more factors.
const MOST_PARTS: usize = 32;

const FORMS: &str = "a curve is y^2 = x^3 + a*x + b, B*y^2 = x^3 + A*x^2 + x, or \
                     a*x^2 + y^2 = 1 + d*x^2*y^2; those over binary fields are not checked";

const INEQUALITY: &str =
    "`!=` may be a factorial, or may deny; write `n! = ...` or `m does not divide a-b`";

/// A place in a text. The prover reads more notations for a number than this crate does.
pub trait Syntax: Copy {
    /// Why a text cannot be read.
    type Error;

    /// The text from the next token on.
    fn ahead(&self) -> &str;
    /// Takes `token` if it comes next.
    fn eat(&mut self, token: &str) -> bool;
    /// Takes the whole words of `phrase` if they all come next.
    fn eat_phrase(&mut self, phrase: &str) -> bool;
    /// Reads the longest expression.
    fn expression(&mut self) -> Result<Expr, Self::Error>;
    /// Reads an expression that a comma may follow.
    fn coordinate(&mut self) -> Result<Expr, Self::Error>;
    /// Reads an expression that has no infix operator but `^` outside brackets.
    fn factor(&mut self) -> Result<Expr, Self::Error>;
    /// Whether the value of a field's size is known to be a perfect power. A reader with no arithmetic knows none.
    fn is_perfect_power(_size: &Expr) -> bool {
        false
    }
    /// The error for this place.
    fn error(&self, cause: &str) -> Self::Error;
    /// The error for a next token that is not what the grammar allows.
    fn expected(&self, wanted: &str) -> Self::Error;
}

impl Modular {
    /// Whether a modulus comes before any comment.
    #[doc(hidden)]
    pub fn has_modulus(text: &str) -> bool {
        let mut words = before_comment(text).split([' ', '\t', '(']);
        words.any(|word| matches!(Names::at(word), "mod" | "modulo"))
    }

    /// Refuses a `!=` right after a number, if it may mean "is not" and so cannot be a factorial.
    #[doc(hidden)]
    pub fn refuse_inequality<S: Syntax>(text: &S, is_adjacent: bool) -> Result<(), S::Error> {
        let ahead = text.ahead();
        if ahead.starts_with("!=") && (!is_adjacent || Self::has_modulus(ahead)) {
            return Err(text.error(INEQUALITY));
        }
        Ok(())
    }

    /// Reads a statement on a curve, if the text has an equation.
    #[doc(hidden)]
    pub fn read_on_curve<S: Syntax>(text: &mut S) -> Result<Option<Self>, S::Error> {
        if !has_power_of_y(before_comment(text.ahead())) {
            return Ok(None);
        }
        if let Some(point) = point(text)? {
            let holds = has(text).ok_or_else(|| text.expected("`has order`"))?;
            let order = order(text)?;
            if !text.eat_phrase("on") {
                return Err(text.expected("`on` and a curve"));
            }
            let element = Element::Point(equation(text)?, point);
            let relation = Relation::Order { element, order, holds };
            return Ok(Some(Self { modulus: modulus(text)?, relation }));
        }
        let (curve, modulus) = (equation(text)?, modulus(text)?);
        let holds = has(text).ok_or_else(|| text.expected("`has` and a number of points"))?;
        let is_order = text.eat_phrase("order");
        let count = text.expression()?;
        if !is_order && !text.eat_phrase("points") {
            return Err(text.expected("`points`"));
        }
        text.eat_phrase(SMOOTH_MODEL);
        Ok(Some(Self { modulus, relation: Relation::Points { curve, count, holds } }))
    }

    /// Reads what follows a number, if that is about its order.
    #[doc(hidden)]
    pub fn read_on_number<S: Syntax>(g: &Expr, text: &mut S) -> Result<Option<Self>, S::Error> {
        let relation = if text.eat_phrase("is a primitive root") {
            Relation::PrimitiveRoot(g.clone())
        } else {
            let mut ahead = *text;
            let Some(holds) = has(&mut ahead) else { return Ok(None) };
            ahead.eat_phrase("multiplicative");
            if !{ ahead }.eat_phrase("order") {
                return Ok(None);
            }
            *text = ahead;
            Relation::Order { element: Element::Residue(g.clone()), order: order(text)?, holds }
        };
        Ok(Some(Self { modulus: modulus(text)?, relation }))
    }

    /// Reads what follows `a =`.
    #[doc(hidden)]
    pub fn read_congruence<S: Syntax>(a: Expr, text: &mut S) -> Result<Self, S::Error> {
        let relation = Relation::Congruent(a, text.expression()?);
        Ok(Self { modulus: modulus(text)?, relation })
    }
}

/// A y that ends a name, as in `gy^2`, is not the variable.
fn has_power_of_y(claim: &str) -> bool {
    claim.match_indices('y').any(|(at, _)| {
        let after = claim[at + 1..].trim_ascii_start();
        let before = claim[..at].trim_end_matches(|sign: char| sign.is_ascii_digit());
        (after.starts_with('^') || after.starts_with("**")) && !before.ends_with(is_in_name)
    })
}

fn is_in_name(sign: char) -> bool {
    sign.is_alphanumeric() || sign == '_'
}

/// Whether the verb affirms.
fn has(text: &mut impl Syntax) -> Option<bool> {
    if text.eat_phrase("has") {
        Some(true)
    } else {
        text.eat_phrase("does not have").then_some(false)
    }
}

fn order<S: Syntax>(text: &mut S) -> Result<Expr, S::Error> {
    if text.eat_phrase("order") { text.expression() } else { Err(text.expected("`order`")) }
}

fn close<S: Syntax>(text: &mut S) -> Result<(), S::Error> {
    if text.eat(")") { Ok(()) } else { Err(text.expected("`)`")) }
}

fn modulus<S: Syntax>(text: &mut S) -> Result<Expr, S::Error> {
    let is_field = text.eat_phrase("over GF");
    let has_bracket = text.eat("(");
    if !(is_field && has_bracket || text.eat_phrase("mod") || text.eat_phrase("modulo")) {
        return Err(text.expected("`mod`"));
    }
    let (start, modulus) = (*text, text.expression()?);
    if is_field
        && (matches!(modulus, Expr::Binary(Binary::Power, ..)) || S::is_perfect_power(&modulus))
    {
        return Err(start.error("binary and extension fields are not checked"));
    }
    if has_bracket { close(text).map(|()| modulus) } else { Ok(modulus) }
}

fn point<S: Syntax>(text: &mut S) -> Result<Option<[Expr; 2]>, S::Error> {
    let mut ahead = *text;
    if !ahead.eat("(") {
        return Ok(None);
    }
    let x = ahead.coordinate()?;
    if !ahead.eat(",") {
        return Ok(None);
    }
    *text = ahead;
    let y = text.coordinate()?;
    close(text).map(|()| Some([x, y]))
}

fn equation<S: Syntax>(text: &mut S) -> Result<Equation, S::Error> {
    let start = *text;
    let left = side(text)?;
    if !text.eat("=") && !text.eat("≡") {
        return Err(text.expected("`=`"));
    }
    Equation::of_sides(left, side(text)?).ok_or_else(|| start.error(FORMS))
}

fn side<S: Syntax>(text: &mut S) -> Result<Terms, S::Error> {
    let (mut terms, mut is_negative) = (Terms::default(), text.eat("-"));
    for _ in 0..MOST_PARTS {
        let (degrees, size) = term(text)?;
        terms.add(degrees, if is_negative { Expr::unary(Unary::Negate, size) } else { size });
        is_negative = text.eat("-");
        if !is_negative && !text.eat("+") {
            return Ok(terms);
        }
    }
    Err(text.error(FORMS))
}

fn term<S: Syntax>(text: &mut S) -> Result<(Degrees, Expr), S::Error> {
    let (mut degrees, mut coefficient) = ([0, 0], None);
    for _ in 0..MOST_PARTS {
        if let Some(place) = variable(text) {
            degrees[place] += exponent(text)?;
        } else {
            let factor = text.factor()?;
            coefficient = Some(match coefficient {
                Some(earlier) => Expr::binary(Binary::Multiply, earlier, factor),
                None => factor,
            });
        }
        if !text.eat("*") && !text.eat("·") && variable(&mut { *text }).is_none() {
            return Ok((degrees, coefficient.unwrap_or(1.into())));
        }
    }
    Err(text.error(FORMS))
}

/// Takes x or y, unless a longer name starts with it, and gives its place.
fn variable(text: &mut impl Syntax) -> Option<usize> {
    let name = text.ahead().split(|sign| !is_in_name(sign)).next()?;
    let place = ["x", "y", "xy"].iter().position(|it| *it == name)? % 2;
    text.eat(["x", "y"][place]).then_some(place)
}

fn exponent<S: Syntax>(text: &mut S) -> Result<u8, S::Error> {
    if !text.eat("^") && !text.eat("**") {
        return Ok(1);
    }
    let start = *text;
    let written = text.factor()?;
    (1..=3).find(|&degree| written == u64::from(degree).into()).ok_or_else(|| start.error(FORMS))
}
