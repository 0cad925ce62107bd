//! Numbers, expressions and statements as text.

use fastrand::Rng;
use primeseal_format::limits::{DECIMAL_BITS, DECIMAL_DIGITS, NESTING};
use primeseal_format::{Binary, Expr, Number, Statement, Unary, printable};

use crate::arbitrary;

#[test]
fn numbers_agree_with_the_standard_library() {
    let mut rng = Rng::with_seed(1);
    let edges = [0, 1, u64::MAX.into(), 1 << 64, 10u128.pow(19), 10u128.pow(38), u128::MAX];
    for value in edges.into_iter().chain((0..2000).map(|_| rng.u128(..) >> rng.u32(..128))) {
        let number = Number::from_limbs(&[value as u64, (value >> 64) as u64]);
        assert_eq!(number.to_string(), value.to_string());
        assert_eq!(format!("00{value}").parse(), Ok(number.clone()));
        assert_eq!(format!("0x{value:X}").parse(), Ok(number));
    }
    let two_to_256 =
        "115792089237316195423570985008687907853269984665640564039457584007913129639936";
    assert_eq!(Number::from_limbs(&[0, 0, 0, 0, 1]).to_string(), two_to_256);
}

#[test]
fn huge_numbers_are_hexadecimal() {
    let text = format!("0x1{}f", "0".repeat(DECIMAL_BITS as usize / 4 - 1));
    for text in [format!("{text}#"), format!("M({text})")] {
        assert!(text.parse::<Expr>().unwrap().to_string() == text);
    }
    let error = "9".repeat(DECIMAL_DIGITS + 1).parse::<Number>().unwrap_err();
    assert!(error.cause.contains("limit of 1048576 digits"), "{error}");
}

#[test]
fn operators_bind_as_in_mathematics() {
    let power = |a: Expr, b: Expr| Expr::binary(Binary::Power, a, b);
    let cases = [
        ("-2^2", Expr::unary(Unary::Negate, power(2.into(), 2.into()))),
        ("2^3^4", power(2.into(), power(3.into(), 4.into()))),
        ("2^3!", power(2.into(), Expr::unary(Unary::Factorial, 3))),
        ("9!!^2", power(Expr::binary(Binary::Multifactorial, 9, 2), 2.into())),
        ("2^9!4", power(2.into(), Expr::binary(Binary::Multifactorial, 9, 4))),
        ("9!4*3", Expr::binary(Binary::Multiply, Expr::binary(Binary::Multifactorial, 9, 4), 3)),
        ("9!-4", Expr::binary(Binary::Subtract, Expr::unary(Unary::Factorial, 9), 4)),
        ("lucas(5)^2", power(Expr::unary(Unary::Lucas, 5), 2.into())),
        ("F5^2", power(Expr::unary(Unary::Fermat, 5), 2.into())),
        ("9-2-3", Expr::binary(Binary::Subtract, Expr::binary(Binary::Subtract, 9, 2), 3)),
        ("8/2*3", Expr::binary(Binary::Multiply, Expr::binary(Binary::Divide, 8, 2), 3)),
        ("1+2*3", Expr::binary(Binary::Add, 1, Expr::binary(Binary::Multiply, 2, 3))),
    ];
    for (text, expected) in cases {
        assert_eq!(text.parse(), Ok(expected), "{text}");
    }
}

#[test]
fn statements_print_in_one_plain_form() {
    let cases = [
        ("641  divides F( 5 )", "641 divides F5"),
        ("gcd(Phi(20, 2), 2^5 - 2^3 + 1) is prime", "gcd(Phi(20,2),2^5-2^3+1) is prime"),
        ("(-2)^2^2 does not divide 0x10#", "(-2)^(2^2) does not divide 16#"),
        ("lucas (5) divides fibonacci( 10 )", "lucas(5) divides fibonacci(10)"),
        ("7!!+1 divides (3!)!", "7!2+1 divides (3!)!"),
        ("7!!^3 divides 2^7!3", "(7!2)^3 divides 2^(7!3)"),
        ("7!(2+1) divides (7!(2))!0x3", "7!(2+1) divides (7!2)!3"),
        ("(7!)!2 divides 7!(2!)", "(7!)!2 divides 7!(2!)"),
        ("9 = 3!!^2", "9 = (3!2)^2"),
        ("9=(3^2)", "9 = (3^2)"),
        ("9=3^2", "9 = 3^2"),
        ("1=1", "1 = 1"),
        ("1=1^1", "1 = (1)"),
        ("-1=-1", "-1 = -1"),
        ("-12=-1*13*2^2", "-12 = -1 * 13 * 2^2"),
        ("M67 = C12 * M7^2 * 3!", "M67 = M7^2 * (3!) * C12"),
        ("2^32=-1(mod 641), least such exponent", "2^32 = -1 (mod 641), least such exponent"),
    ];
    for (text, printed) in cases {
        assert_eq!(text.parse::<Statement>().unwrap().to_string(), printed);
    }
}

#[test]
fn what_is_printed_parses_back_to_the_same_value() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..10_000 {
        let (expr, statement) = (arbitrary::expr(&mut rng, 4), arbitrary::statement(&mut rng));
        assert_eq!(expr.to_string().parse().as_ref(), Ok(&expr), "{expr}");
        assert_eq!(statement.to_string().parse().as_ref(), Ok(&statement), "{statement}");
    }
}

#[test]
fn damaged_text_is_refused_or_means_what_it_prints() {
    let mut rng = Rng::with_seed(3);
    let symbols: Vec<char> = "()-+*^!#=,. 01FPCx\u{1b}é−".chars().collect();
    for _ in 0..20_000 {
        let mut text: Vec<char> = arbitrary::statement(&mut rng).to_string().chars().collect();
        let place = rng.usize(..text.len());
        text.splice(place..place + rng.usize(..2), [symbols[rng.usize(..symbols.len())]]);
        match String::from_iter(&text).parse::<Statement>() {
            Ok(statement) => assert_eq!(statement.to_string().parse(), Ok(statement)),
            Err(error) => {
                assert!(error.column <= text.len() + 1 && printable(&error.cause) == error.cause)
            }
        }
    }
}

#[test]
fn errors_name_the_column_and_the_cause() {
    let cases = [
        ("", "column 1: expected a number, found the end"),
        (
            "2^ is prime",
            "column 4: expected a number, a name from `let`, or one of F, M, W, R, Phi, gcd, fibonacci and lucas, found `is`",
        ),
        ("(7 is prime", "column 4: expected `)`, found `is`"),
        ("7 is primes", "column 6: expected `prime`"),
        ("2^7−1 is prime", "column 4: expected `is prime`"),
        ("7\u{1b}[2J", "found `\\u{1b}`"),
        ("5!!!+1 is prime", "column 4: a further `!` or `#` needs brackets"),
        ("5! !+1 is prime", "column 3: a further `!`"),
        ("5!2! is prime", "column 4: a further `!`"),
        ("5!2# is prime", "column 4: a further `!`"),
        ("5! 2 is prime", "column 4: expected `is prime`"),
        ("5! (2) is prime", "column 4: expected `is prime`"),
        ("5!!2 is prime", "column 4: expected `is prime`"),
        ("5!2^3 is prime", "column 4: n!k^e needs brackets"),
        ("9 = 3!2^2", "column 8: n!k^e needs brackets"),
        ("lucas5 is prime", "column 6: expected `(`"),
        ("127 = 2^7-1", "column 10: expected `*`"),
        ("6 = 2^0", "column 7: an exponent must be from 1"),
        ("6 = 3 * -1", "column 9: expected a number"),
        ("-6 = -2 * 3", "a negative product starts with `-1 *`"),
        ("6 = P1 * P1", "column 10: only one factor"),
        ("64 = 2^3#", "an exponent cannot be a primorial"),
        ("7 is prime # no comments here", "column 12: expected the end of the claim"),
    ];
    for (text, expected) in cases {
        let error = text.parse::<Statement>().unwrap_err().to_string();
        assert!(error.contains(expected), "{text}: {error}");
    }
}

#[test]
fn nesting_stops_at_the_limit_in_every_direction() {
    let shapes = [
        ("(", ")"),
        ("-", ""),
        ("2^", ""),
        ("", "+1"),
        ("", "*1"),
        ("F(", ")"),
        ("gcd(1,", ")"),
        ("(", ")!"),
        ("(", ")!!"),
        ("1!(", ")"),
        ("lucas(", ")"),
    ];
    for (before, after) in shapes {
        let parse =
            |depth| format!("{}1{}", before.repeat(depth), after.repeat(depth)).parse::<Expr>();
        let deepest = parse(NESTING).unwrap();
        assert_eq!(deepest.to_string().parse(), Ok(deepest));
        for depth in [NESTING + 1, 100_000] {
            assert!(parse(depth).unwrap_err().cause.contains("limit of 200"), "{before}{after}");
        }
    }
}

#[test]
fn claims_on_groups_print_in_one_form() {
    for (written, printed) in [
        ("let p = 2^5-9; p is a safe prime", "2^5-9 is a safe prime"),
        ("2^11 = 1 mod 23", "2^11 = 1 (mod 23)"),
        ("2 has multiplicative order 11 (mod 23)", "2 has order 11 mod 23"),
        ("y^2=7+x^3-3x over GF(11) has order 9", "y^2 = x^3 - 3*x + 7 mod 11 has 9 points"),
        (
            "3y^2 = x^3+2*5*x*x+x+1-1 mod 7 has 8 points",
            "3*y^2 = x^3 + (2*5)*x^2 + x + (1-1) mod 7 has 8 points",
        ),
        (
            "y^2-x^2 = 1-2x^2y^2 modulo 13 has 8 points",
            "-x^2 + y^2 = 1 - 2*x^2*y^2 mod 13 has 8 points on its smooth model",
        ),
        ("let a = 00:ff:c9; a is prime", "65481 is prime"),
    ] {
        assert_eq!(written.parse::<Statement>().unwrap().to_string(), printed);
    }
    for equation in
        ["y^2 = 2*x^3 + 1", "y^2 + x*y = x^3 + 1", "y^2 = x^4", "x^2 + y^2 = 4 + x^2*y^2"]
    {
        let error = format!("{equation} mod 7 has 8 points").parse::<Statement>().unwrap_err();
        assert!(error.cause.starts_with("a curve is"), "{equation}: {error}");
    }
}
