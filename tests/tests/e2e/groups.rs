//! Plain claims on safe primes, orders and curves, from text to a checked certificate.

use primeseal_format::{Certificate, Step};
use primeseal_tests::{Run, Scratch, fixture};

fn audit(scratch: &Scratch, text: &str, more: &[&str]) -> Run {
    scratch.write("claims.txt", text);
    scratch.primeseal(&[&["audit", "claims.txt", "-o", "out.seal", "--unsigned"], more].concat())
}

#[test]
fn each_fixture_is_proved_by_the_verifier_alone_and_can_be_made_again() {
    let scratch = Scratch::new();
    for name in ["p-256", "secp256k1", "curve25519", "bls12-381-g1", "ffdhe2048"] {
        let [claims, seal] =
            ["txt", "seal"].map(|ending| fixture(&format!("groups/{name}.{ending}")));
        scratch.verify(&[&seal, "--claims", &claims]).exits(0);
        scratch.primeseal(&["certify", &claims, "--known", &seal, "-o", "new.seal"]).exits(0);
        scratch.verify(&["new.seal", "--claims", &claims]).exits(0);
    }
    scratch
        .verify(&[&fixture("groups/p-256.seal"), "--claims", &fixture("groups/secp256k1.txt")])
        .exits(1);
}

#[test]
fn a_safe_prime_takes_one_chain_of_curves() {
    let scratch = Scratch::new();
    let p = scratch
        .gp(1, "p=2^400; until(ispseudoprime(2*p+1), p=nextprime(p+1)); print(2*p+1)")
        .stdout;
    audit(&scratch, &format!("let p = {p}p is a safe prime\n2 is prime"), &[]).exits(0);
    let certificate = Certificate::decode(&scratch.read("out.seal")).unwrap();
    let own = certificate.proofs().iter().find(|it| it.number.to_string() == p.trim()).unwrap();
    assert!(matches!(own.steps[..], [Step::Pocklington { .. }]), "{own:?}");
    assert_eq!(certificate.proofs().len(), 2);
}

#[test]
fn a_false_claim_is_refuted_with_a_true_one() {
    let (scratch, curve) = (Scratch::new(), "y^2 = x^3 + 2*x + 2 mod 17");
    let names = "let p = 2^255-19; let n = 2^252+27742317777372353535851937790883648493; ";
    let large = "y^2 = x^3 + 486662*x^2 + x mod p";
    for (claim, reason, evidence) in [
        ("1021 is a safe prime", "(1021-1)/2 is composite", "510 is composite"),
        ("15 is a safe prime", "15 is composite", "15 is composite"),
        ("2 is a safe prime", "not a whole number", "2 does not divide 1"),
        ("2^11 = 2 (mod 23)", "2^11 = 1 (mod 23)", "2^11 = 1 (mod 23)"),
        ("2 = 2^11 (mod 23)", "2^11 = 1 (mod 23)", "2^11 = 1 (mod 23)"),
        ("2 has order 22 mod 23", "its order is 11", "2 has order 11 mod 23"),
        ("2 has order 10 mod 23", "its order is 11", "2 has order 11 mod 23"),
        ("2 does not have order 11 mod 23", "its order is 11", "2 has order 11 mod 23"),
        ("3 has order 2 mod 9", "shares a factor", "3 does not have order 2 mod 9"),
        ("4 is a primitive root mod p", "its order is", "4 has order (p-1)/2 mod p"),
        ("2 is a primitive root mod 15", "there is no primitive root", "15 is composite"),
        (&format!("{curve} has 20 points"), "it has 19", &format!("{curve} has 19 points")),
        (&format!("(5, 2) has order 19 on {curve}"), "not on the curve", "17 does not divide -133"),
        (
            &format!("(5, 1) has order 38 on {curve}"),
            "order is 19",
            &format!("(5, 1) has order 19 on {curve}"),
        ),
        ("y^2 = x^3 + 1 mod 15 has 16 points", "is not prime", "15 is composite"),
        ("y^2 = x^3 - 3*x + 2 mod 17 has 18 points", "singular", "17 divides 0"),
        // A cofactor is missing, the count is the twist's, and a digit is wrong.
        (&format!("{large} has n points"), "it has", &format!("{large} has 8*n points")),
        (&format!("{large} has 2*p+2-8*n points"), "it has", &format!("{large} has 8*n points")),
        (
            &format!("{large} has 8*n+8 points"),
            "a point",
            &format!("{large} does not have 8*n+8 points"),
        ),
    ] {
        audit(&scratch, &format!("{names}{claim}"), &[]).exits(1).says("refuted").says(reason);
        scratch.verify(&["out.seal", "--expect", names, "--expect", evidence]).exits(0);
        scratch.verify(&["out.seal", "--expect", &format!("{names}{claim}")]).exits(1);
    }
}

#[test]
fn a_line_that_may_mean_something_else_is_refused_by_both_programs() {
    let scratch = Scratch::new();
    audit(&scratch, "2! = 2\n3! = 1 (mod 5)\n3!=2*3\n", &[]).exits(0);
    scratch.write("known.seal", scratch.read("out.seal"));
    for (claim, cause) in [
        ("2 != 2", "may be a factorial"),
        ("3 != 1 (mod 5)", "may be a factorial"),
        ("3!=1 mod 5", "may be a factorial"),
        ("let G = (5,123)", "name each coordinate"),
        ("y^2 = x^3 + 2*x + 2 over GF(17^2) has 323 points", "fields are not checked"),
        ("y^2 + x*y = x^3 + 1 over GF(2^3) has 4 points", "fields are not checked"),
    ] {
        audit(&scratch, &format!("3! = 2*3\n3! = 1 (mod 5)\n{claim}"), &[]).exits(2).says(cause);
        scratch.verify(&["known.seal", "--claims", "claims.txt"]).exits(2).says(cause);
    }
    audit(&scratch, "3 has order 255 over GF(256)", &[]).exits(2).says("fields are not checked");
}

#[test]
fn a_name_or_a_comment_is_no_curve() {
    let scratch = Scratch::new();
    audit(&scratch, "let gy = 4\ngy^2 = 1 (mod 5)\n6 = 2*3\t# y^2 mod 7\n", &[]).exits(0);
    scratch.verify(&["out.seal", "--claims", "claims.txt"]).exits(0).says("2 proved");
}

/// PARI writes each claim twice: as it is, and with a wrong number.
#[test]
fn orders_and_counts_agree_with_pari() {
    let script = r#"
        both(a, n, b) = print(a, n, b); print(a, n + 1 + random(2), b);
        { for(i = 1, 12, p = randomprime([2^(5*i), 2^(5*i+1)]); g = 2 + random(p - 3);
            both(Str(g, " has order "), znorder(Mod(g, p^2)), Str(" mod ", p, "^2"));
            g = lift(znprimroot(2 * p^(1 + i % 2)));
            print(g, " is a primitive root mod ", 2 * p^(1 + i % 2));
            print(g^2, " is a primitive root mod ", 2 * p^(1 + i % 2));
            p = randomprime([2^(20+5*i), 2^(21+5*i)]);
            [B, A, x, y] = vector(4, j, Mod(1 + random(p - 1), p)); a = Mod(i, p);
            b = B*y^2 - x^3 - A*x^2 - a*x; E = ellinit([0, A*B, 0, a*B^2, b*B^3]);
            c = Strprintf("%d*y^2 = x^3 + %d*x^2 + %d*x + %d mod %d", lift(B), lift(A), i, lift(b), p);
            both(Str("(", lift(x), ", ", lift(y), ") has order "), ellorder(E, [B*x, B^2*y]), Str(" on ", c));
            both(Str(c, " has "), ellcard(E), " points");
            d = (a*x^2 + y^2 - 1) / (x*y)^2; A = 2*(a+d)/(a-d); B = 4/(a-d); u = (1+y)/(1-y);
            E = ellinit([0, A/B, 0, 1/B^2, 0]); c = Str(i, "x^2 + y^2 = 1 + ", lift(d), "x^2y^2 (mod ", p, ")");
            both(Str("(", lift(x), ",", lift(y), ") has order "), ellorder(E, [u/B, u/x/B]), Str(" on ", c));
            both(Str(c, " has "), ellcard(E), " points")) }"#;
    let scratch = Scratch::new();
    let run = audit(&scratch, &scratch.gp(1, script).stdout, &["--json"]).exits(1);
    assert_eq!((run.count("proved"), run.count("refuted")), (72, 72), "{run}");
    for verdict in run.json().iter().filter(|it| it["verdict"] == "proved") {
        assert_eq!(verdict["line"].as_u64().unwrap() % 2, 1, "{verdict}");
    }
    scratch.verify(&["out.seal"]).exits(0);
}

#[test]
fn an_order_that_cannot_be_factored_asks_for_its_primes_and_takes_them() {
    let scratch = Scratch::new();
    let script = "a=nextprime(7^70); b=nextprime(11^60); until(isprime(2*a*b+1), b=nextprime(b+1)); \
                  p=2*a*b+1; addprimes(a); print(a); print(a*b); print(lift(znprimroot(p)), \" is a primitive root mod \", p)";
    let printed = scratch.gp(1, script).stdout;
    let [prime, part, claim] = Vec::from_iter(printed.lines())[..] else { panic!("{printed}") };
    audit(&scratch, claim, &["--budget", "2s", "--json"]).exits(3).says("with --known").says(part);
    scratch.write("known.txt", prime);
    audit(&scratch, claim, &["--known", "known.txt"]).exits(0);
    // What a claim rests on goes with it into a part, and serves another run.
    scratch.verify(&["out.seal", "--only", claim]).exits(0);
    scratch.primeseal(&["audit", "claims.txt", "--known", "out.seal"]).exits(0);
    // The powers of -1 need none of it.
    audit(&scratch, &format!("-1 {}", claim.split_once(' ').unwrap().1), &[])
        .exits(1)
        .says("its order is 2,");
}

#[test]
fn a_count_that_no_point_settles_is_undecided() {
    // The group is that of two cycles of 4.
    audit(&Scratch::new(), "y^2 = x^3 + x mod 17 has 16 points", &[])
        .exits(3)
        .says("counts no points");
}

#[test]
fn names_stand_for_their_values_and_for_nothing_else() {
    let scratch = Scratch::new();
    let text = "let a = 7\nlet P = a+4\nlet F5 = 13\na is a safe prime\n1001 = a * P * F5\nlet a = a*a\na is composite";
    let claims = ["7 is a safe prime", "1001 = 7 * (7+4) * 13", "7*7 is composite"];
    assert_eq!(
        audit(&scratch, text, &["--json"]).exits(0).json()[..3]
            .iter()
            .map(|it| &it["claim"])
            .collect::<Vec<_>>(),
        claims
    );
    scratch.verify(&["out.seal", "--claims", "claims.txt"]).exits(0);

    let doubling = format!("let a = 2\n{}a is composite", "let a = a*a\n".repeat(60));
    for (text, cause) in [
        ("let p = 7\nlet p = 11 13 +\np is prime", "unreadable"),
        ("let x = 7\n7 is prime", "`x` cannot name a number"),
        ("let p 7\n7 is prime", "a name is given as in"),
        ("q is prime\nlet q = 7", "found `q`"),
        (&doubling, "past the limit"),
    ] {
        audit(&scratch, text, &[]).exits(2).says(cause);
        scratch.verify(&[&fixture("valid/small.seal"), "--claims", "claims.txt"]).exits(2);
    }
    audit(&scratch, "let p = 7\nlet p = 11 +\np is prime", &[]).never_says("7 is prime");
}
