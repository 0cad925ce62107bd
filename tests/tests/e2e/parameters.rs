//! Files of cryptographic parameters get the verdicts that OpenSSL and PARI give them.

use std::fs;

use primeseal_tests::{Run, Scratch, fixture, shared};
use rug::Integer;
use rug::integer::Order;

fn openssl(scratch: &Scratch, arguments: &str) -> Run {
    Run::of(&mut scratch.command("openssl", &Vec::from_iter(arguments.split(' '))), b"")
}

fn element(tag: u8, content: &[u8]) -> Vec<u8> {
    let length = match content.len() as u16 {
        short @ ..128 => vec![short as u8],
        short @ ..256 => vec![0x81, short as u8],
        long => [&[0x82], &long.to_be_bytes()[..]].concat(),
    };
    [&[tag], &length[..], content].concat()
}

/// Writes a sequence of these numbers as `p.der`, and as `p.pem` with this label.
fn write_numbers(scratch: &Scratch, label: &str, numbers: &[Integer]) {
    let integer = |number: &Integer| {
        let mut digits = vec![0; number.significant_bits() as usize / 8 + 1];
        number.write_digits(&mut digits, Order::Msf);
        element(2, &digits)
    };
    scratch.write("p.der", element(0x30, &Vec::from_iter(numbers.iter().flat_map(integer))));
    let body = openssl(scratch, "base64 -in p.der").exits(0).stdout;
    scratch.write("p.pem", format!("-----BEGIN {label}-----\n{body}-----END {label}-----\n"));
}

/// Both programs pass the file, or both fail it. Ours does the same in DER.
#[track_caller]
fn assert_agreement(scratch: &Scratch, check: &str, is_good: bool) {
    let theirs = openssl(scratch, &format!("{check} -in p.pem -check -noout"));
    assert_eq!(theirs.code == Some(0), is_good, "{theirs}");
    scratch.primeseal(&["audit", "p.pem"]).exits(i32::from(!is_good));
    scratch.primeseal(&["audit", "p.der"]).exits(i32::from(!is_good));
}

fn numbers_from_gp<const N: usize>(scratch: &Scratch, script: &str) -> [Integer; N] {
    let printed = scratch.gp(1, script).stdout;
    Vec::from_iter(printed.lines().map(|line| line.parse().unwrap())).try_into().unwrap()
}

/// A safe prime of 512 bits, which is the least that OpenSSL takes.
fn safe_prime() -> Integer {
    (Integer::from(1) << 512) - 38117
}

#[test]
fn dh_parameters_pass_just_if_openssl_passes_them() {
    let (scratch, p) = (Scratch::new(), safe_prime());
    for (p, g, is_good) in [
        (p.clone(), 2.into(), true),
        (p.clone(), 4.into(), true),
        (p.clone(), p.clone() - 2, true),
        (p.clone(), 0.into(), false),
        (p.clone(), 1.into(), false),
        (p.clone(), p.clone() - 1, false),
        (p.clone(), p.clone() + 2, false),
        (p.clone() + 1, 2.into(), false),
        (p.clone() + 2, 2.into(), false),
        (p.next_prime(), 2.into(), false),
    ] {
        write_numbers(&scratch, "DH PARAMETERS", &[p, g]);
        assert_agreement(&scratch, "dhparam", is_good);
    }
    write_numbers(&scratch, "DH PARAMETERS", &[safe_prime(), 2.into(), 160.into()]);
    assert_agreement(&scratch, "dhparam", true);
    write_numbers(&scratch, "DH PARAMETERS", &[safe_prime(), 1.into()]);
    scratch.primeseal(&["audit", "p.pem"]).exits(1).says("its order is 1\n");
}

#[test]
fn parameters_with_an_order_pass_just_if_openssl_passes_them() {
    let scratch = Scratch::new();
    let script = "q=nextprime(3^100*2); j=2^864; until(ispseudoprime(j*q+1), j+=2); p=j*q+1; \
                  print(p); print(q); print(lift(Mod(2,p)^j)); print(j)";
    let [p, q, g, j] = numbers_from_gp(&scratch, script);
    for (p, q, g, is_good) in [
        (p.clone(), q.clone(), g.clone(), true),
        (p.clone(), q.clone(), g.clone() + 1, false),
        (p.clone(), q.clone(), g.clone() + &p, false),
        (p.clone(), q.clone() * 2, p.clone() - &g, false),
        (p.clone(), q.clone().next_prime(), g.clone(), false),
        (p.clone() + &q + &q, q.clone(), g.clone(), false),
    ] {
        write_numbers(&scratch, "X9.42 DH PARAMETERS", &[p.clone(), g.clone(), q.clone()]);
        assert_agreement(&scratch, "dhparam", is_good);
        write_numbers(&scratch, "DSA PARAMETERS", &[p, q, g]);
        assert_agreement(&scratch, "pkeyparam", is_good);
    }
    // OpenSSL 3.0 drops the cofactor before its check.
    for (j, code) in [(j.clone(), 0), (j + 2, 1)] {
        write_numbers(&scratch, "X9.42 DH PARAMETERS", &[p.clone(), g.clone(), q.clone(), j]);
        scratch.primeseal(&["audit", "p.pem"]).exits(code);
    }
    write_numbers(&scratch, "DSA PARAMETERS", &[p, g.clone() + 1, g]);
    scratch.primeseal(&["audit", "p.der"]).exits(2).says("save them as PEM");
}

#[test]
fn every_curve_of_openssl_is_proved_or_named_as_not_checked() {
    let scratch = Scratch::new();
    let list = openssl(&scratch, "ecparam -list_curves").exits(0).stdout;
    let names =
        list.lines().filter(|line| line.starts_with("  ")).filter_map(|line| line.split_once(':'));
    let forms = ["compressed", "uncompressed", "hybrid"].into_iter().cycle();
    let (mut all, mut binary) = (String::new(), 0);
    for ((name, _), form) in names.zip(forms) {
        let options =
            format!("ecparam -name {} -param_enc explicit -conv_form {form} -text", name.trim());
        let text = openssl(&scratch, &options).exits(0).stdout;
        binary += u64::from(text.contains("characteristic-two"));
        all += &text;
    }
    let prime = all.matches("prime-field").count() as u64;
    scratch.write("all.pem", all);
    // The text and the block of each are two rows.
    let run = scratch
        .primeseal(&["audit", "all.pem", "--json"])
        .exits(3)
        .says("binary fields are not checked");
    assert_eq!(
        (run.count("proved"), run.count("undecided"), prime > 4),
        (2 * prime, 2 * binary, true)
    );
    scratch.primeseal(&["audit", "all.pem", "--where", "field.type=Prime"]).exits(0);
}

#[test]
fn a_curve_with_one_changed_byte_fails_as_in_openssl() {
    let scratch = Scratch::new();
    for form in ["uncompressed", "compressed"] {
        let options = format!(
            "ecparam -name secp256k1 -param_enc explicit -conv_form {form} -outform der -out c.der"
        );
        openssl(&scratch, &options).exits(0);
        let honest = scratch.read("c.der");
        // The last bytes of p, a, b, the generator and its order.
        for at in [51, 87, 121, honest.len() - 39, honest.len() - 4] {
            let mut changed = honest.clone();
            changed[at] ^= 2;
            scratch.write("p.der", changed);
            let theirs = openssl(&scratch, "ecparam -inform der -in p.der -check -noout");
            // Nearly any x is that of some other generator.
            assert!(theirs.code != Some(0) || form == "compressed", "{theirs}");
            scratch.primeseal(&["audit", "p.der"]).exits(i32::from(theirs.code != Some(0)));
        }
    }
}

#[test]
fn the_text_beside_a_block_is_checked_too() {
    let scratch = Scratch::new();
    write_numbers(&scratch, "DH PARAMETERS", &[safe_prime(), 5.into()]);
    for command in ["dhparam", "pkeyparam"] {
        let text = openssl(&scratch, &format!("{command} -in p.pem -text")).exits(0).stdout;
        for (from, to, code) in [
            ("5 (0x5)", "5 (0x5)", 0),
            ("5 (0x5)", "1 (0x1)", 1),
            ("512 bit", "511 bit", 1),
            ("5 (0x5)", "1 (0x5)", 2),
            ("00:ff:", "00:fe:", 1),
        ] {
            scratch.write("text.pem", text.replace(from, to));
            scratch.primeseal(&["audit", "text.pem"]).exits(code);
        }
    }
    scratch.write("named.pem", openssl(&scratch, "ecparam -name prime256v1 -text").stdout);
    scratch.primeseal(&["audit", "named.pem"]).exits(2).says("-param_enc explicit");

    // The size of a named group is not that of the next block, and a text that is cut off is no group.
    let block = String::from_utf8(scratch.read("p.pem")).unwrap();
    for (text, code) in [
        ("DH Parameters: (2048 bit)\nGROUP: ffdhe2048\n", 0),
        ("EC-Parameters: (256 bit)\nASN1 OID: prime256v1\n", 0),
        ("DH Parameters: (2048 bit)\n", 2),
    ] {
        for both in [format!("{text}{block}"), format!("{block}{text}")] {
            scratch.write("both.pem", both);
            assert_eq!(
                scratch.primeseal(&["audit", "both.pem", "--json"]).exits(code).count("proved"),
                1
            );
        }
    }
}

#[test]
fn the_generator_of_openssh_is_checked() {
    let scratch = Scratch::new();
    for (generator, code) in [("2", 0), ("B", 0), ("1", 1), ("0", 1), ("Z", 2)] {
        scratch.write(
            "moduli",
            format!("20260101000001 2 6 100 511 {generator} {:X}\n", safe_prime()),
        );
        scratch.primeseal(&["audit", "moduli"]).exits(code);
    }
}

/// Hexadecimal in words of eight digits, six to a line.
fn block(number: &Integer) -> String {
    let digits = format!("{number:X}");
    let words = Vec::from_iter(digits.as_bytes().chunks(8).map(|it| str::from_utf8(it).unwrap()));
    Vec::from_iter(words.chunks(6).map(|line| line.join(" "))).join("\n      ")
}

#[test]
fn groups_are_read_as_rfcs_print_them() {
    let scratch = Scratch::new();
    let script = "default(realprecision, 200)\nf(c, k) = 2^384 - 2^320 - 1 + 2^64 * (floor(2^254 * c) + k);\n\
        foreach([Pi, exp(1)], c, k = 0; until(ispseudoprime(f(c, k) \\ 2) && ispseudoprime(f(c, k)), k++); print(k); print(f(c, k)))";
    let [k, p, l, ffdhe] = numbers_from_gp(&scratch, script);
    let page_break = "\n\nKivinen & Kojo     Standards Track     [Page 3]\n\x0c\nRFC 3526     MODP groups     May 2003\n\n";
    let (broken, half) = (block(&p).replacen('\n', page_break, 1), block(&(ffdhe.clone() / 2)));
    let text = format!(
        "3.  384-bit MODP Group\n\n   This group is assigned id 14.\n\n\
         This prime is: 2^384 - 2^320 - 1 + 2^64 * {{ [2^254 pi] + {k} }}\n\n\
         Its hexadecimal value is:\n\n {broken}\n\n The generator is: 2.\n\n\
         A.1.  ffdhe384\n\n The modulus is:\n\n p = 2^384 - 2^320 + {{[2^254 * e] + {l} }} * 2^64 - 1\n\n\
         The hexadecimal representation of p is:\n\n {}\n\n The generator is: g = 2\n\n\
         The group size is: q = (p-1)/2\n\n The hexadecimal representation of q is:\n\n {half}\n\n\
         p = {}\n\n The generator is: 4.\n\n The generator generates a prime-order subgroup of size:\n\n q = {half}\n",
        block(&ffdhe),
        block(&ffdhe),
    );
    for (from, to, proved) in [
        ("", "", 3),
        (&*format!("+ {k} "), "+ 1 ", 2),
        ("* e]", "* pi]", 2),
        ("384-bit", "512-bit", 2),
        ("is: 2.", "is: 1.", 2),
        ("7FFFFFFF", "7FFFFFFE", 1),
    ] {
        scratch.write("rfc.txt", text.replace(from, to));
        let run = scratch.primeseal(&["audit", "rfc.txt", "--json"]).exits(i32::from(proved < 3));
        assert_eq!((run.count("proved"), run.count("refuted")), (proved, 3 - proved), "{run}");
    }
    for cut_off in
        [text.rsplit_once("q =").unwrap().0, &format!("{text}\n4.  512-bit MODP Group\n")]
    {
        scratch.write("rfc.txt", cut_off);
        scratch.primeseal(&["audit", "rfc.txt"]).exits(2).says("the group lacks its");
    }
    for (blank, code, says) in [(" ", 0, "1 proved"), ("\n", 2, "decimal or hexadecimal")] {
        scratch.write("rfc.txt", format!("The prime is:{blank}10000223\nThe generator is: 2.\n"));
        scratch.primeseal(&["audit", "rfc.txt"]).exits(code).says(says);
    }
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn of_the_curves_of_std_curves_only_one_is_false() {
    let (scratch, [nist, other]) =
        (Scratch::new(), ["nist", "other"].map(|it| shared(&format!("groups/{it}-curves.json"))));
    let run = scratch.primeseal(&["audit", &nist, "--json"]).exits(3).says("K-163");
    assert_eq!((run.count("proved"), run.count("undecided")), (5, 10));
    scratch
        .primeseal(&["certify", &nist, "--where", "field.type=Prime", "-o", "nist.seal"])
        .exits(0);
    let claims = fixture("groups/p-256.txt");
    scratch.verify(&["nist.seal", "--claims", &claims]).exits(0);

    let run = scratch.primeseal(&["audit", &other, "--json", "-o", "other.seal"]).exits(1);
    assert_eq!((run.count("proved"), run.count("undecided")), (44, 2));
    let refuted = run.json().into_iter().filter(|it| it["verdict"] == "refuted");
    assert_eq!(Vec::from_iter(refuted.map(|it| it["group"].clone())), ["ssc-192"]);
    scratch.verify(&["other.seal"]).exits(0).says("does not have");

    // Each number of a curve is looked at.
    let file: serde_json::Value = serde_json::from_slice(&fs::read(other).unwrap()).unwrap();
    let curve =
        file["curves"].as_array().unwrap().iter().find(|it| it["name"] == "Ed25519").unwrap();
    let members = ["field/p", "params/a/raw", "params/d/raw", "generator/x/raw", "generator/y/raw"];
    for member in
        members.into_iter().chain(["order", "cofactor", "characteristics/trace_of_frobenius"])
    {
        let mut changed = curve.clone();
        let number = changed.pointer_mut(&format!("/{member}")).unwrap();
        *number = format!("{}1", number.as_str().unwrap()).into();
        scratch.write("curve.json", changed.to_string());
        scratch.primeseal(&["audit", "curve.json"]).exits(1);
    }
}

#[test]
fn a_curve_with_a_number_missing_has_the_others_checked() {
    let scratch = Scratch::new();
    let point = r#""generator": {"x": {"raw": "5"}, "y": {"raw": "1"}}"#;
    let trace = |t: i32| format!(r#"{point}, "characteristics": {{"trace_of_frobenius": "{t}"}}"#);
    let blank =
        |y: &str| format!(r#""cofactor": "1", "generator": {{"x": {{"raw": ""}}, "y": {y}}}"#);
    for (rest, code) in [
        (trace(-1), 0),
        (trace(1), 1),
        (blank(r#"{"raw": ""}"#), 0),
        (blank(r#"{"raw": "1"}"#), 2),
        (blank(r#""1""#), 2),
    ] {
        let curve = r#""name": "small", "field": {"type": "Prime", "p": "17"}, "form": "Weierstrass",
            "params": {"a": {"raw": "2"}, "b": {"raw": "2"}}, "order": "19""#;
        scratch.write("curve.json", format!("{{{curve}, {rest}}}"));
        scratch.primeseal(&["audit", "curve.json"]).exits(code);
    }
}

#[test]
fn a_curve_of_edwards_with_a_scale_is_proved_as_the_one_without() {
    // Twice each coordinate of x^2 + y^2 = 1 + 2x^2y^2, as 2 = 5*2^4 (mod 13).
    let curve = r#"{"name": "small", "field": {"type": "Prime", "p": "13"}, "form": "Edwards", "order": "4",
        "params": {"c": {"raw": "2"}, "d": {"raw": "5"}}, "generator": {"x": {"raw": "2"}, "y": {"raw": "0"}}}"#;
    let scratch = Scratch::new();
    scratch.write("curve.json", curve);
    scratch.primeseal(&["certify", "curve.json", "-o", "curve.seal"]).exits(0);
    scratch
        .verify(&[
            "curve.seal",
            "--expect",
            "(1, 0) has order 4 on x^2 + y^2 = 1 + 2*x^2*y^2 mod 13",
        ])
        .exits(0);
}
