//! `primeseal import` and `export`, with PARI/GP and Math::Prime::Util as the judges.

use primeseal_tests::{Run, Scratch, fixture, shared};

/// Checks the steps of a Primo file by that format's own conditions.
const PRIMO_CHECK: &str = "
V(P, Q, k, N) = lift(trace(Mod('x, Mod(1, N)*('x^2 - P*'x + Q))^k));
small(v, N) = 2*abs(v) <= N;
minus(N, S, B) = my(R = (N-1)/S); if(S < R && Mod(B, N)^(N-1) == 1 && Mod(B, N)^S != 1, R);
plus(N, S, Q) = my(R = (N+1)/S, P = 1 + Q%2); if(S%2 == 0 && (2*R-1)^2 > N && kronecker(P^2-4*Q, N) == -1 \
  && V(P, Q, S/2, N) != 0 && V(P, Q, (N+1)/2, N) == 0, R);
curve(N, S, W, A, B, T) = my(R = (N+1-W)/S, L = Mod(T^3+A*T+B, N), E = ellinit([A*L^2, B*L^3]), U = ellmul(E, [T*L, L^2], S)); \
  if(W^2 < 4*N && T < N && R > (sqrtnint(N, 4)+2)^2 && U != [0] && ellmul(E, U, R) == [0], R);
";

fn pari_accepts_primo(scratch: &Scratch, text: &str) {
    let mut script = PRIMO_CHECK.to_owned();
    for section in text.split("\n\n[").skip(2) {
        let values = section.lines().skip(1).map(|line| line.replace('$', "0x") + ";\n");
        script.extend(values);
        script += match ["\nN=", "\nJ=", "\nA=", "\nQ="].map(|key| section.contains(key)) {
            [true, ..] => "",
            [_, true, ..] => "N = small(J, N) * curve(N, S, W, 3*J*(1728-J), 2*J*(1728-J)^2, T);\n",
            [_, _, true, _] => "N = small(A, N) * small(B, N) * curve(N, S, W, A, B, T);\n",
            [.., true] => "N = plus(N, S, Q);\n",
            _ => "N = minus(N, S, B);\n",
        };
    }
    scratch.gp(1, &(script + "print(\"valid \", N < 2^64 && isprime(N))")).says("valid 1");
}

/// Exports in each format, and has the peer check the result and name its prime.
fn peers_accept(scratch: &Scratch, arguments: &[&str], prime: &str) {
    let export = |format| {
        let arguments = [&["export", "--format", format, "-o", "proof"], arguments].concat();
        scratch.primeseal(&arguments).exits(0);
        scratch.verify(&["proof", "--expect", &format!("{prime} is prime")]).exits(0);
    };
    export("pari");
    let first = "if(type(c) == \"t_INT\", c, c[1][1])";
    let script = format!(
        "c = read(\"proof\"); print(\"valid \", primecertisvalid(c) && {first} == {prime})"
    );
    scratch.gp(1, &script).says("valid 1");
    export("mpu");
    let perl =
        ["-MMath::Prime::Util=verify_prime", "-0777", "-ne", "print 'valid ', verify_prime($_)"];
    Run::of(&mut scratch.command("perl", &perl), &scratch.read("proof")).exits(0).says("valid 1");
    export("primo");
    pari_accepts_primo(scratch, &String::from_utf8(scratch.read("proof")).unwrap());
}

#[test]
fn the_peers_accept_the_export_of_every_rule() {
    let scratch = Scratch::new();
    for (name, prime) in [
        ("pratt", "2^89-1"),
        ("pratt-chain", "8675309"),
        ("pocklington-cube-root", "2^89-1"),
        ("pocklington-quotient", "136*(2^89-1)+1"),
        ("morrison", "30!-1"),
        ("proth", "3*2^189+1"),
        ("fermat-divisor", "5*2^75+1"),
    ] {
        peers_accept(&scratch, &[&fixture(&format!("valid/{name}.seal"))], prime);
    }
    scratch.primeseal(&["prove", "10^60+7", "--unsigned", "-o", "own.seal"]).exits(0);
    peers_accept(&scratch, &["own.seal"], "10^60+7");
    // A step on N+1 with one large prime keeps its kind.
    let n = "147573952589676417247";
    scratch.write(
        "plus.out",
        format!("[PRIMO - Primality Certificate]\n[Candidate]\nN={n}\n[1]\nS=32\nQ=3\n"),
    );
    peers_accept(&scratch, &["plus.out"], n);
    scratch.primeseal(&["export", "plus.out", "--format", "mpu"]).says("BLS15").never_says("again");
}

#[test]
fn export_takes_one_proved_prime_and_says_when_it_proves_again() {
    let (scratch, table) = (Scratch::new(), fixture("valid/signed-factorization.seal"));
    let export =
        |more: &[&str]| scratch.primeseal(&[&["export", "--format", "primo"], more].concat());
    export(&[&table]).exits(2).says("--prime");
    export(&[&table, "--prime", "M89"]).exits(0).says("27-digit number again").says("[Candidate]");
    export(&[&table, "--prime", "M107"]).exits(2).says("no proof");
    export(&[&table, "--prime", "9"]).exits(2).says("no proof");
    export(&[&fixture("forged/proth-test.seal")]).exits(1).never_says("[Candidate]");
    export(&[&fixture("valid/lucas-lehmer.seal"), "--budget", "0.2s"]).exits(3).says("--budget");
    scratch.write("seven", "7");
    export(&["seven", "-o", "seven"]).exits(2).says("is an input");
}

#[test]
fn import_finishes_a_partial_proof_of_pari() {
    let scratch = Scratch::new();
    scratch.write("part.txt", scratch.gp(1, "print(primecert(10^60+7)[1..2])").stdout);
    scratch.verify(&["part.txt"]).exits(3);
    scratch.primeseal(&["import", "part.txt"]).exits(0).says("has no proof").says("part.seal");
    scratch.verify(&["part.seal", "--expect", "10^60+7 is prime"]).exits(0).says("signed by");
}

#[test]
fn import_writes_nothing_for_a_wrong_proof() {
    let scratch = Scratch::new();
    // The step holds, but it leans on 2^67 − 1.
    let leaning = "forstep(s=2, 999, 2, n = s*(2^67-1)+1; if(isprime(n), print([n, [[2^67-1, 2, 1]]]); break))";
    scratch.write("leaning.txt", scratch.gp(1, leaning).stdout);
    scratch.write("forged.txt", "[18446744073709551617, [2]]");
    scratch
        .primeseal(&["import", "leaning.txt", "-o", "out.seal"])
        .exits(1)
        .says("it is composite");
    scratch
        .primeseal(&["import", "forged.txt", "-o", "out.seal"])
        .exits(1)
        .says("step 1 (pocklington)");
    assert!(!scratch.path("out.seal").exists());
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn real_certificates_of_each_program_are_imported() {
    let scratch = Scratch::new();
    for name in [
        "primo3/certificate13_3165.out",
        "primo4/certificate30_2613.out",
        "pari/nminus1-40d.txt",
        "pari/partial-100d.txt",
        "mpu/chain-200d.cert",
    ] {
        let file = shared(&format!("certificates/{name}"));
        let claim = scratch.verify(&[&file, "--json"]).json()[0]["claim"].clone();
        scratch.primeseal(&["import", &file, "-o", "out.seal"]).exits(0);
        scratch.verify(&["out.seal", "--expect", claim.as_str().unwrap()]).exits(0);
    }
}
