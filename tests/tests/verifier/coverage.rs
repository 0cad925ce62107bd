//! Which wanted statements a certificate covers.

use primeseal_format::{Certificate, Claim, Compositeness, Statement, Step};
use primeseal_verify::internal::Coverage;
use primeseal_verify::{ClaimReport, Options, Verdict, verify};
use rug::Integer as Gmp;

use crate::numbers::{certificate, is_prime, pairs, proof, statement, supported};

#[test]
fn statements_match_by_value_or_by_structure_and_only_when_proved() {
    let texts = [
        "M89 is prime",
        "M107 is prime",
        "643 divides F5",
        "5*2^75+1 divides F73",
        "7 does not divide F73",
        "2^178-2^89 = 2^89 * P27",
        "360 = 2^3 * 3^2 * 5",
        "M2023 = 127 * 239 * U605",
        "fibonacci(47) is prime",
        "3 divides fibonacci(10^30)",
        "11 divides 1000000!3",
        "13 divides 1000000!",
    ];
    let (mut claims, proofs) =
        certificate(&texts, [proof("M89", [Step::LucasLehmer])]).into_parts();
    let compositeness = Some(Compositeness::Divisor(7.into()));
    claims.push(Claim { statement: statement("M12 = 3^2 * 5 * C2"), compositeness });
    let certificate = Certificate::new(claims, proofs);

    let covered = [
        "618970019642690137449562111 is prime",
        "2^89-1 is prime",
        "239 is prime",
        "188894659314785808547841 divides F(70+3)",
        "5*2^75+1 divides 2^2^73+1",
        "7 does not divide F73",
        "2^89*M89 = M89 * 2^89",
        "2^89*M89 = 2^89 * P27",
        "360 = 5 * 2 * 3^2 * 2^2",
        "360 = 2^3 * 3^2 * P1",
        "4095 = 3 * 3 * 5 * C2",
        "4095 = 3^2 * 5 * U2",
        "2971215073 is prime",
        "lucas(2) divides fibonacci(1000^10)",
        "11 divides (10^6)!(1+2)",
        "13 divides 1000000!1",
    ];
    let missing = [
        "M107 is prime",
        "M89 is composite",
        "-M89 is prime",
        "2^89+0xfffffffffffffa43-1 is prime",
        "11 is prime",
        "643 divides F5",
        "5*2^75+1 divides F74",
        "5*2^75+1 divides F73+0xfffffffffffffa43",
        "7 divides F73",
        "2^89*M89 = 2^89 * P26",
        "2^89*M89 = 2^89 * C27",
        "360 = 2^3 * 3^2",
        "360 = 2^3 * 9 * 5",
        "360 = 2^3 * 3^2 * 5^2",
        "360 = -1 * 2^3 * 3^2 * 5",
        "360 = 2^3 * 5 * P1",
        "M2023 = 127 * 239 * C605",
        "4095 = 3^2 * 5 * P2",
        "lucas(47) is prime",
        "3 divides lucas(10^30)",
        "3 divides fibonacci(10^31)",
        "11 divides 1000000!4",
        "11 divides 1000000!",
        "13 divides 1000000!!",
    ];
    let texts = [&covered[..], &missing].concat();
    let wanted: Vec<_> = texts.iter().map(|text| statement(text)).collect();
    let mut coverage = Coverage::new(&wanted);
    let report = verify(&certificate, &Options::default());
    certificate.claims().iter().zip(&report.claims).for_each(|(it, found)| coverage.add(it, found));
    assert_eq!(Vec::from_iter(coverage.missing().into_iter().map(|index| texts[index])), missing);
}

/// The report on a true claim. A probable prime is taken on its word, so it may be composite.
fn upheld(text: &str) -> (Claim, ClaimReport) {
    let checked = match statement(text) {
        Statement::ProbablePrime(_) => statement("1 = 1"),
        _ => statement(&text.replace("PRP", "U")),
    };
    let witnesses = [Compositeness::Witness(3.into())].into_iter();
    let evidence = witnesses.chain((2..12).map(|d| Compositeness::Divisor(d.into()))).map(Some);
    let found = [None].into_iter().chain(evidence).find_map(|compositeness| {
        let claim = Claim { statement: checked.clone(), compositeness };
        let options = Options { threads: 1, ..Options::default() };
        let found = verify(&Certificate::new(vec![claim], Vec::new()), &options).claims.remove(0);
        (found.verdict == Verdict::Proved).then_some(found)
    });
    let (claim, mut found) = (Claim::from(statement(text)), found.expect(text));
    if claim.statement.is_probable() {
        found.verdict = Verdict::Attested;
    }
    (claim, found)
}

/// For each wanted statement, whether this claim alone meets it.
fn met(claim: &str, wanted: &[Statement]) -> Vec<bool> {
    let ((claim, found), mut coverage) = (upheld(claim), Coverage::new(wanted));
    coverage.add(&claim, &found);
    let mut met = vec![true; wanted.len()];
    coverage.missing().into_iter().for_each(|index| met[index] = false);
    met
}

/// Each list has a `;` between its statements.
#[track_caller]
fn assert_meets(claim: &str, follow: &str, do_not: &str) {
    for (list, expected) in [(follow, true), (do_not, false)] {
        for text in list.split(';').map(str::trim).filter(|text| !text.is_empty()) {
            assert_eq!(met(claim, &[statement(text)]), [expected], "{claim}, and {text}");
        }
    }
}

#[test]
fn a_row_meets_each_older_row_and_no_newer() {
    assert_meets(
        "M113 = 3391 * 23279 * 65993 * 1868569 * P16",
        "2^113-1 = C35; M113 = U35; M113 = 3391 * C31; M113 = 65993 * 3391 * U26; M113 is composite;
         3391*65993 divides M113; 1066818132868207 divides M113; M113 divides M113; 1 divides M113;
         3391^2 does not divide M113; 7 does not divide M113; M113/3391/23279 is composite;
         M113/(3391*23279*65993) = 1868569 * P16; 65993 divides M113/3391",
        "M113 = C34; M113 = 3391 * C32; M113 = 3391 * P31; M113 = 3391 * PRP31; M113 is prime;
         M113 = 3391 * 23279 * 65993 * 1868569 * C16; M113 = 3391^2 * U28; M113 = (3391*23279) * U27;
         3391^2 divides M113; 0 divides M113; -3391 divides M113; 0 does not divide M113;
         -7 does not divide M113; 3391 does not divide M113; 3391 divides M113/3391; M113/0 = U1;
         M113/7 is composite; M113/3391/3391 is composite; M113/-3391 is composite; -M113 is composite",
    );
    assert_meets(
        "M113 = 3391 * C31",
        "M113 = C35; M113 = 3391 * U31; 3062398619011989164571215764801 is composite;
         M113/3391 = C31; M113/3391 divides M113",
        "M113 = 3391 * 23279 * C27; 23279 divides M113; 23279 is prime; 7 does not divide M113;
         3391^2 does not divide M113; M113/3391/23279 is composite",
    );
    assert_meets("M113 = 3391 * U31", "M113 = C35", "M113 = 3391 * C31; M113/3391 is composite");
    assert_meets("M113 = U35", "2^113-1 = U35", "M113 = C35; M113 is composite; 3391 divides M113");
    assert_meets("M113 is composite", "M113 = C35; M113 = U35", "M113 = C36; M113 = P35");
    assert_meets(
        "M61 is prime",
        "M61 = P19; M61 = U19; M61 = M61",
        "M61 = P18; M61 = C19; M61 = 1",
    );
}

#[test]
fn a_probable_prime_meets_no_demand_for_a_prime() {
    assert_meets(
        "M41 = 13367 * PRP9",
        "2^41-1 = 13367 * PRP9; M41 = 13367 * U9; M41 = C13; 13367 is prime; 164511353 divides M41;
         164511353 is a probable prime; M41/13367 = PRP9; M41 is composite",
        "M41 = 13367 * P9; M41 = 13367 * 164511353; M41 = 164511353 * U5; 164511353 is prime;
         M41/13367 is prime; M41 = 13367 * C9; M41 = PRP13; M41 = 13367 * PRP8; 7 does not divide M41",
    );
    assert_meets(
        "M61 is a probable prime",
        "2^61-1 is a probable prime; M61 = PRP19; M61 = U19",
        "M61 is prime; M61 = P19; M61 = M61; M61 = C19; 7 does not divide M61",
    );
    assert_meets("1 is a probable prime", "", "1 = U1; 1 = PRP1");
    assert_meets(
        "M41 = 13367 * P9",
        "M41 = 13367 * PRP9; 13367 is a probable prime",
        "M41 = PRP13",
    );
    assert_meets("M61 is prime", "M61 is a probable prime; M61 = PRP19", "");
}

#[test]
fn only_a_proper_divisor_of_a_positive_number_shows_it_composite() {
    for (divisor, number) in [
        ("641", "F5"),
        ("5*2^75+1", "F73"),
        ("3", "2^10^30-1"),
        ("3", "(10^(9*10^30)-1)/9"),
        ("3", "fibonacci(10^30)"),
    ] {
        let (follows, does_not) = (format!("{number} is composite"), format!("{number} is prime"));
        assert_meets(&format!("{divisor} divides {number}"), &follows, &does_not);
    }
    for (claim, number) in [
        ("1 divides", "F73"),
        ("7 does not divide", "F73"),
        ("127 divides", "M7"),
        ("3 divides", "1-2^10^30"),
        ("3 divides", "-(2^10^30-1)"),
        ("3 divides", "(-3)^(10^30+1)"),
        ("3 divides", "3^10^30/-1"),
        ("3 divides", "0*2^10^30"),
        ("3 divides", "0*2^10^30+3"),
        ("3 divides", "0*2^10^30-6"),
        ("3 divides", "2^10^30-2^10^30-6"),
    ] {
        assert_meets(&format!("{claim} {number}"), "", &format!("{number} is composite"));
    }
    assert_meets("641 divides F5", "F5 = C10", "641 is prime; F5 = 641 * U7");
}

#[test]
fn no_demand_is_worked_out_past_the_limits() {
    assert_meets(
        "12 = 2^2 * 3",
        "2^100000 does not divide 12",
        "12 = 2^18446744073709551615 * 2^3 * 3; 12 = 2 * C18446744073709551615; 12 = (9^9^9^9) * U1;
         9^9^9^9 divides 12; 12/9^9^9^9 is composite; 12/2^100000 is composite; 12 = (7/2) * U1",
    );
    assert_meets("2^9000000 = 2^9000000", "2^9000000 is composite; 2^9000000 = 2^8999999 * P1", "");
}

/// A row of a small number, which may be false.
struct Row {
    text: String,
    listed: Vec<u64>,
    status: &'static str,
    /// What the listed numbers leave, if they are primes that divide it, and the digits are right.
    rest: Option<u64>,
}

impl Row {
    fn all(n: i64) -> Vec<Self> {
        let mut lists = vec![vec![], vec![4], vec![2, 9], vec![n.unsigned_abs()]];
        for (prime, most) in [(2, 3), (3, 2), (5, 1), (7, 1)] {
            let more = pairs(lists.clone(), 1..=most).filter(|(list, _)| list.len() < 3);
            lists.extend(Vec::from_iter(more.map(|(list, e)| [list, vec![prime; e]].concat())));
        }
        let cofactors = pairs(["P", "PRP", "C", "U"], 1..=3).chain([("", 0)]);
        let shapes = pairs(pairs(lists, [1, -1]), Vec::from_iter(cofactors));
        Vec::from_iter(shapes.map(|((listed, sign), (status, digits))| {
            let mut factors = Vec::from_iter((sign < 0).then(|| "-1".to_string()));
            factors.extend(listed.iter().map(|prime| format!("({prime})")));
            factors.extend((digits > 0).then(|| format!("{status}{digits}")));
            let product = if factors.is_empty() { "1".into() } else { factors.join(" * ") };
            let (number, part) = (Gmp::from(n * sign), Gmp::from(listed.iter().product::<u64>()));
            let fits =
                number > 0 && listed.iter().all(|&p| is_prime(p)) && number.is_divisible(&part);
            let rest = fits.then(|| (number / part).to_u64().unwrap());
            let rest = rest.filter(|&rest| digits == if rest == 1 { 0 } else { rest.ilog10() + 1 });
            Self { text: format!("{n} = {product}"), listed, status, rest }
        }))
    }

    /// Whether a certificate can uphold it.
    fn holds(&self) -> bool {
        self.rest.is_some_and(|rest| match self.status {
            "P" => is_prime(rest),
            "C" => !is_prime(rest),
            _ => true,
        })
    }

    /// Whether it says no more than a row that holds, judged by the two texts alone.
    fn follows_from(&self, newer: &Self) -> bool {
        let mut left = newer.listed.clone();
        left.extend(newer.rest.filter(|_| newer.status == "P"));
        let mut take = |prime| left.iter().position(|it| it == prime).map(|at| left.remove(at));
        let lists_no_more = self.listed.iter().all(|prime| take(prime).is_some());
        let open = if newer.status == "P" { "" } else { newer.status };
        let is_known = match (self.status, left.len(), open) {
            ("" | "U", ..) | ("P" | "PRP", 1, "") | ("PRP", 0, "PRP") | ("C", 0, "C") => true,
            ("C", count, _) => count + usize::from(!open.is_empty()) > 1,
            _ => false,
        };
        self.rest.is_some() && lists_no_more && is_known
    }
}

fn small_numbers() -> impl Iterator<Item = i64> {
    (-16..=64).chain([-360, 100, 121, 127, 210, 360])
}

#[test]
fn of_all_small_rows_just_those_that_say_no_more_are_met() {
    let mut count = 0;
    for rows in small_numbers().map(Row::all) {
        let wanted = Vec::from_iter(rows.iter().map(|row| statement(&row.text)));
        for newer in rows.iter().filter(|row| row.holds()) {
            for (row, is_met) in rows.iter().zip(met(&newer.text, &wanted)) {
                assert_eq!(is_met, row.follows_from(newer), "{}, and {}", newer.text, row.text);
                assert!(!is_met || row.holds(), "{}, and {}", newer.text, row.text);
                count += usize::from(is_met);
            }
        }
    }
    assert!(count > 3000, "{count}");
}

/// What can be said of a number in words, and whether GMP finds it true. A quotient may have no value.
fn sayings(name: &str, value: Option<i64>) -> Vec<(String, bool)> {
    let holds = |test: &dyn Fn(Gmp) -> bool| value.is_some_and(|value| test(value.into()));
    let mut all = vec![
        (format!("{name} is prime"), holds(&is_prime)),
        (format!("{name} is composite"), holds(&|n| n > 1 && !is_prime(n))),
        (format!("{name} is neither prime nor composite"), holds(&|n| n < 2)),
    ];
    for d in (-2..=16).chain(value) {
        let divides = |wanted| holds(&|n| d > 0 && n.is_divisible(&d.into()) == wanted);
        all.push((format!("{d} divides {name}"), divides(true)));
        all.push((format!("{d} does not divide {name}"), divides(false)));
    }
    all
}

#[test]
fn no_small_claim_meets_a_falsehood_and_a_whole_row_meets_every_truth() {
    for n in small_numbers() {
        let own = sayings(&n.to_string(), Some(n));
        let mut all = own.clone();
        for d in -2..=9 {
            let quotient = (d != 0 && n % d == 0).then(|| n / d);
            all.extend(sayings(&format!("{n}/{d}"), quotient));
            all.extend(quotient.into_iter().flat_map(|it| sayings(&it.to_string(), Some(it))));
        }
        let wanted = Vec::from_iter(all.iter().map(|(text, _)| statement(text)));
        let rows = Row::all(n).into_iter().filter(Row::holds);
        let rows = rows.map(|row| (row.text, matches!(row.status, "" | "P")));
        let truths = own.iter().filter(|(_, holds)| *holds).map(|(text, _)| (text.clone(), false));
        for (claim, is_whole) in rows.chain(truths) {
            for (at, ((text, holds), is_met)) in all.iter().zip(met(&claim, &wanted)).enumerate() {
                let is_due = is_whole && at < own.len();
                assert!(is_met == *holds || *holds && !is_due, "{claim}, and {text}");
            }
        }
    }
}

#[test]
fn statements_on_groups_match_by_residue_and_give_their_primes() {
    let curve = "y^2 = x^3 + 2*x + 2 mod 17";
    let claims = vec![
        supported("1019 is a safe prime", None, &[]),
        supported("3^(2^99) = 1 (mod 65537)", None, &[]),
        supported("641 divides 2^32+1", None, &[]),
        supported("2 has order 11 mod 23", None, &[11]),
        supported("2 does not have order 10 mod 31", None, &[2]),
        supported("2 is a primitive root mod 9", None, &[2, 3]),
        supported(&format!("{curve} has 19 points"), Some(0), &[19]),
        supported(&format!("(5, 1) has order 19 on {curve}"), None, &[19]),
        supported("(0, 0) has order 2 on y^2 = x^3 + x mod 91", None, &[2]),
    ];
    let covered = [
        "2*509+1 is a safe prime",
        "1019 is prime",
        "509 is prime",
        "3^2^99 = 1 (mod F4)",
        "F4 divides 3^2^99-1",
        "2^32 = -1 (mod 641)",
        "25 has order 22/2 mod 23",
        "2^11 = 1 (mod 23)",
        "11 is prime",
        "33 does not have order 10 mod 31",
        "-7 is a primitive root mod 3^2",
        "y^2 = x^3 - 15*x + 19 mod 17 has 19 points",
        "(22, -16) has order 19 on y^2 = x^3 + 2*x + 2 mod 17",
        "17 is prime",
    ];
    let missing = [
        "509 is a safe prime",
        "17 is a safe prime",
        "3^2^99 = 2 (mod F4)",
        "2^32 = 1 (mod 641)",
        "2 has order 34 mod 23",
        "5 has order 11 mod 23",
        "2 has order 11 mod 46",
        "2 does not have order 11 mod 23",
        "2 is a primitive root mod 23",
        "2 has order 10 mod 31",
        "2^10 = 1 (mod 31)",
        "9 is prime",
        "91 is prime",
        "y^2 = x^3 + 2*x + 2 mod 17 has 36 points",
        "y^2 = x^3 + 2*x + 3 mod 17 has 19 points",
        "3*y^2 = x^3 + 2*x + 2 mod 17 has 19 points",
        "x^2 + y^2 = 1 + 0*x^2*y^2 mod 17 has 19 points",
        "(5, 2) has order 19 on y^2 = x^3 + 2*x + 2 mod 17",
        "1 has order 19 mod 17",
    ];
    let certificate = Certificate::new(claims, vec![]);
    let wanted = Vec::from_iter(covered.iter().chain(&missing).map(|text| statement(text)));
    let (mut coverage, report) =
        (Coverage::new(&wanted), verify(&certificate, &Options::default()));
    certificate
        .claims()
        .iter()
        .zip(&report.claims)
        .for_each(|(claim, found)| coverage.add(claim, found));
    let unmet = coverage.missing().into_iter().map(|at| &wanted[at]);
    assert_eq!(Vec::from_iter(unmet.cloned()), missing.map(statement));
}
