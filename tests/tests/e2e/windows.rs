//! What is particular to Windows. `scripts/test-windows` builds the programs and sets up Wine.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::{env, fs};

use primeseal_tests::{Run, Scratch, arithmetic_paths, fixture, native_prover, prover};

use crate::checkpoints::signal;
use crate::prove::random_prime;

const LOST_CARET: &str = "cmd drops each ^ outside double quotes";

fn wine(scratch: &Scratch, arguments: &[&str]) -> Command {
    scratch.command(env::var("WINE").unwrap(), arguments)
}

/// Runs lines in cmd. They go through a file, as Wine would quote the arguments of `cmd /c` anew.
fn cmd(scratch: &Scratch, lines: &str) -> Run {
    let script = format!("@echo off\nset APPDATA=%CD%\\roaming\n{lines}\nexit %ERRORLEVEL%\n");
    scratch.write("lines.bat", script.replace('\n', "\r\n"));
    Run::of(&mut wine(scratch, &["cmd", "/c", "lines.bat"]), b"")
}

/// The path of a file in the folder, with its drive and backslashes.
fn full_path(scratch: &Scratch, name: &str) -> String {
    format!("Z:{}", scratch.path(name).display()).replace('/', "\\")
}

fn names(scratch: &Scratch, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(scratch.path(folder)).unwrap();
    let mut names =
        Vec::from_iter(entries.map(|it| it.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn the_programs_need_only_the_libraries_of_windows() {
    const OWN: &str = "advapi32 bcrypt bcryptprimitives kernel32 ktmw32 msvcrt ntdll user32 \
        userenv ws2_32 api-ms-win-core-synch-l1-2-0";
    for program in ["primeseal.exe", "primeseal-verify.exe"] {
        let path = Path::new(&env::var("PRIMESEAL_EXE").unwrap()).join(program);
        let mut dump = Command::new("x86_64-w64-mingw32-objdump");
        let headers = Run::of(dump.arg("-p").arg(path), b"").exits(0).stdout.to_lowercase();
        let needed = headers.lines().filter_map(|line| line.trim().strip_prefix("dll name: "));
        let needed = Vec::from_iter(needed.map(|name| name.trim_end_matches(".dll")));
        assert!(needed.contains(&"kernel32"));
        assert!(needed.iter().all(|name| OWN.split(' ').any(|own| own == *name)), "{needed:?}");
    }
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn the_payload_is_the_same_as_on_linux() {
    let primes = [60, 150, 300].map(|digits| random_prime(digits, 23)).join(" ");
    let jobs = [
        &*format!("prove {primes} R317 M4423 3*2^3912+1 154!+1 561"),
        "certify gostin-1995.csv fermat-f5-f11.txt cunningham.txt",
        "certify gostin-1995.csv --shard 1/3",
        "factor F7 2^193-1 10^71+3^71 lucas(105) (2^64+13)*(2^33+17)^2",
        "table 2^n+1 --n 1..140 --format cunningham",
        "search fermat --n 7..60 --k 1..2^16",
        "search fermat --n 9 --k 2^32-2^16..2^32+2^16",
        "search cyclotomic --base 2^32+15 --n 1..30 --below 2^20",
        "search cyclotomic --n 2^32..2^32+200 --below 2^46",
        "search trinomial --p 3..300 --below 2^20",
        "symbol 2^32+1 --base 2^33",
        "divides 2^61-1 2^(61*2^33)-1",
    ];
    let inputs =
        ["tables/gostin-1995.csv", "tables/fermat-f5-f11.txt", "release-1/inputs/cunningham.txt"];
    for &path in arithmetic_paths() {
        for job in jobs {
            let [linux, windows] = [native_prover(), prover()].map(|program| {
                let scratch = Scratch::on(path);
                for input in inputs {
                    scratch.write(
                        input.rsplit('/').next().unwrap(),
                        fs::read(fixture(input)).unwrap(),
                    );
                }
                fs::create_dir(scratch.path("out")).unwrap();
                let mut command = scratch.command(program, &Vec::from_iter(job.split(' ')));
                let run = Run::of(command.args(["--unsigned", "-o", "out/p.seal"]), b"");
                let [name] = &names(&scratch, "out")[..] else { panic!("not one file from {run}") };
                (scratch.read(&format!("out/{name}")), run.code)
            });
            assert!(linux == windows, "{job} on {path}");
        }
    }
}

#[test]
#[cfg(shared)]
#[ignore = "needs Wine: make test-windows"]
fn the_payload_of_a_cunningham_table_is_the_same_as_on_linux() {
    for base in [3, 12] {
        let table = primeseal_tests::shared(&format!("tables/cunningham-2001-base{base}.txt"));
        let [linux, windows] = [native_prover(), prover()].map(|program| {
            let scratch = Scratch::new();
            let arguments = ["certify", &table, "--unsigned", "-o", "t.seal"];
            let run = Run::of(&mut scratch.command(program, &arguments), b"");
            (run.code, scratch.read("t.seal"))
        });
        assert!(linux == windows, "base {base}");
    }
}

/// Starts a proof of days, and ends it as `end` does once it has taken up its checkpoint.
fn assert_saves(mut command: Command, scratch: &Scratch, end: impl Fn(&mut Child), code: i32) {
    scratch.write("out/p.seal.checkpoint", "");
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut said = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(said.any(|line| line.contains("damaged")));
    let second = scratch.primeseal(&["prove", "7", "-o", r"OUT\P.Seal"]);
    end(&mut child);
    assert!(said.any(|line| line.starts_with("saved the checkpoint")));
    assert_eq!(child.wait().unwrap().code(), Some(code));
    second.exits(2).says("another run is writing it");
    assert_eq!(names(scratch, "out"), ["p.seal.checkpoint"]);
    scratch
        .primeseal(&["prove", "7", "-o", "out/p.seal"])
        .exits(0)
        .says("another input; it is kept");
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn ctrl_c_ctrl_break_and_closing_the_console_save_the_checkpoint() {
    let line = "primeseal prove M6972593 --unsigned --threads 1 -o out/p.seal";
    let scratch = Scratch::new();
    // Wine makes a Ctrl-C of SIGINT, as its console does of the key.
    let command = scratch.command(prover(), &Vec::from_iter(line.split(' ').skip(1)));
    assert_saves(command, &scratch, |child| signal(&scratch, child, "INT"), 130);
    for (event, code) in [("break", 130), ("close", 143)] {
        let scratch = Scratch::new();
        let command = wine(&scratch, &["console_event", event, line]);
        assert_saves(command, &scratch, |child| drop(child.stdin.take()), code);
    }
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn a_console_hides_the_passphrase_and_takes_backspace_and_ctrl_c() {
    let scratch = Scratch::new();
    let make = ["-t", "ed25519", "-a", "1", "-N", "sesame", "-f", "key"];
    Run::of(&mut scratch.command("ssh-keygen", &make), b"").exits(0);
    // Wine's console does its own echoing, but makes the terminal raw only once it is read.
    let start = "stty -icanon -icrnl -echo cols 120 rows 24; exec env --default-signal=INT";
    let line = format!("{start} '{}' prove M6972593 --key key --threads 1", prover().display());
    let mut terminal = scratch.command("script", &["-qfec", &line, "/dev/null"]);
    terminal.env("TERM", "xterm").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut terminal = terminal.spawn().unwrap();
    let (mut screen, mut shown) = (terminal.stdout.take().unwrap(), String::new());
    for (awaited, typed) in [("key:", "sesamX\x7fe\r"), ("to go", "\x03"), ("saved", "")] {
        while !shown.contains(awaited) {
            let mut bytes = [0; 256];
            let count = screen.read(&mut bytes).unwrap();
            assert!(count > 0, "no {awaited:?} in {shown:?}");
            shown += &String::from_utf8_lossy(&bytes[..count]);
        }
        terminal.stdin.as_mut().unwrap().write_all(typed.as_bytes()).unwrap();
    }
    assert_eq!(terminal.wait().unwrap().code(), Some(130));
    assert!(!shown.contains("sesam"), "{shown:?}");
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn the_default_key_is_in_app_data_unless_an_older_one_exists() {
    let prove = |scratch: &Scratch| {
        cmd(scratch, "set XDG_CONFIG_HOME=\nset USERPROFILE=%CD%\\home\nprimeseal prove 7").exits(0)
    };
    let scratch = Scratch::new();
    prove(&scratch).says(r"roaming\primeseal\id_ed25519");
    scratch.verify(&["7.seal", "--trust", r"roaming\primeseal\id_ed25519.pub"]).exits(0);

    let older = Scratch::new();
    older.write("home/.config/primeseal/id_ed25519", scratch.read("roaming/primeseal/id_ed25519"));
    prove(&older).never_says("made the signing key");
    assert!(older.read("7.seal") == scratch.read("7.seal") && !older.path("roaming").exists());
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn what_may_have_lost_a_caret_in_cmd_gets_no_verdict() {
    let scratch = Scratch::new();
    scratch.write("t.txt", "11 23\n");
    for arguments in [
        "prove 2^127-1",
        "prove 7 3*2^41+1",
        "factor (10^23-1)/9",
        "divides 641 2^32+1",
        "symbol 2^32+1",
        "table 2^n-1 --n 1..9",
        "search fermat --n 7 --k 1..2^20",
        "search fermat --n 7 --k=1..3*10^4",
        "search trinomial --p 3..9 --below 10^7",
        "audit t.txt --each 2^{1}-1={2}*89",
    ] {
        let run = cmd(&scratch, &format!("primeseal {arguments}")).exits(2).says(LOST_CARET);
        assert_eq!(run.stdout, "");
    }
    for number in [r#""2^127-1""#, "2**127-1"] {
        cmd(&scratch, &format!("primeseal prove {number}")).exits(0).says("2^127-1 is prime");
    }
    cmd(&scratch, "primeseal prove 8675309 M127 \"2132-1\"").exits(0).says("2132-1 is prime");
    cmd(&scratch, "primeseal table 2**n-1 --n 1..11").exits(0).says("2^11-1 = 23 * 89");
    cmd(&scratch, "primeseal search fermat --n 7 --k \"1..220\"").exits(0);
    // PowerShell, like any other program, passes carets on and leaves quotes out.
    scratch.primeseal(&["prove", "2132-1"]).exits(0);

    cmd(&scratch, "primeseal-verify 2^127-1.seal").exits(2).says(r#"write "2^127-1.seal""#);
    cmd(&scratch, r#"primeseal-verify "2^127-1.seal" --expect "2^127-1 is prime""#).exits(0);
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn single_quotes_in_cmd_are_refused_for_double_ones() {
    let scratch = Scratch::new();
    scratch.write("'t'", "7 is prime");
    for line in [
        "primeseal prove '2^127-1'",
        "primeseal audit - --each '{line} is prime'",
        "primeseal-verify p.seal --expect '2^127-1 is prime'",
    ] {
        cmd(&scratch, line).exits(2).says("single quote").says("use double quotes");
    }
    cmd(&scratch, "primeseal audit 't'").exits(0);
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn patterns_name_files_and_one_that_matches_nothing_is_an_error() {
    let scratch = Scratch::new();
    for (name, prime) in [("a/t1.txt", 2), ("a/T2.TXT", 3), ("b [é]/t3.txt", 5), ("a/t44.txt", 7)]
    {
        scratch.write(name, format!("{prime} is prime"));
    }
    scratch.write("a/.t.txt", "9 is prime");
    let listed =
        |pattern: &str| scratch.primeseal(&["audit", pattern, "--print-claims"]).exits(0).stdout;
    assert_eq!(listed(r"*\t?.txt"), "3 is prime\n2 is prime\n5 is prime\n");
    assert_eq!(listed("a/*.*"), "3 is prime\n2 is prime\n7 is prime\n");
    assert_eq!(listed(&format!(r"\\?\{}", full_path(&scratch, "b [é]/*"))), "5 is prime\n");

    scratch.primeseal(&["keygen", "-o", "key"]).exits(0);
    for shard in ["0/2", "1/2"] {
        let certify = ["certify", r"a\*.txt", "-o", "t.seal", "--key", "key", "--shard", shard];
        scratch.primeseal(&certify).exits(0);
    }
    cmd(&scratch, "primeseal merge t.shard-*.seal --trust *.pub --key key -o all.seal").exits(0);
    scratch.verify(&["al?.seal", "--claims", r"a\*.txt", "--trust", "*.pub"]).exits(0);
    scratch.verify(&["*.seal", "--claims", r"*\*.txt"]).exits(1).says("5 is prime");
    scratch.primeseal(&["show", "all.*"]).exits(0);
    scratch.primeseal(&["show", "*.seal"]).exits(2).says("3 files match");
    scratch.primeseal(&["certify", r"a\*.txt", "-o", r"a\t1.txt"]).exits(2).says("is an input");

    let none = |run: Run| run.exits(2).says("*.out").says("no file matches");
    none(scratch.verify(&["all.seal", "*.out"]));
    none(scratch.verify(&["all.seal", "--trust", r"nowhere\*.out"]));
    none(scratch.primeseal(&["audit", "all.seal", "*.out"]));
    none(scratch.primeseal(&["factor", "15", "--known", "*.out"]));

    scratch.write("3x2^41+1", "");
    scratch.primeseal(&["prove", "3*2^41+1"]).exits(0).says("3*2^41+1 is prime");
    scratch.write("-", "9 is prime");
    scratch.primeseal(&["audit", "?"]).exits(1).says("9 is");
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn paths_have_drives_and_backslashes_and_any_length() {
    let scratch = Scratch::new();
    let deep = ["a folder with a long name, and Ünïcödé"; 8].join("/");
    scratch.write(&format!("{deep}/t.txt"), "M127 is prime");
    let [table, seal] =
        ["t.txt", "t.seal"].map(|name| full_path(&scratch, &format!("{deep}/{name}")));
    for _ in ["new", "replaced"] {
        scratch.primeseal(&["certify", &table, "-o", &seal]).exits(0);
    }
    assert_eq!(names(&scratch, &deep), ["t.seal", "t.txt"]);
    scratch.verify(&[&full_path(&scratch, ""), "--claims", &table]).exits(0);
    scratch.primeseal(&["certify", &table]).exits(0).says("wrote t.seal");
    scratch.primeseal(&["prove", "7", "-o", r"new\"]).exits(2).says("it is a folder");
    for name in ["a*b.seal", "12:30.seal", "what?"] {
        scratch.primeseal(&["prove", "M82589933", "-o", name]).exits(2).says("Windows forbids");
        scratch.verify(&["t.seal", "--junit", name]).exits(2).says("Windows forbids");
    }
    for number in ["3*2^41+1", "(2^23-1)/47", "11!+1", "31#+1", "Phi(7,2)", "gcd(14,21)"] {
        scratch.primeseal(&["prove", number]).exits(0).says("wrote");
    }
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn nul_takes_any_output_and_leaves_no_file() {
    let (scratch, table) = (Scratch::new(), fixture("tables/gostin-1995.csv"));
    let certify =
        ["certify", &table, "--unsigned", "-o", "NUL", "--report", "nul", "--shard", "0/2"];
    scratch.primeseal(&certify).exits(0).says("wrote NUL").says("wrote nul");
    let seal = fixture("valid/fermat-divisor.seal");
    scratch.primeseal(&["export", &seal, "--format", "coq", "-o", "NUL"]).exits(0);
    scratch.verify(&[&seal, "--junit", "NUL"]).exits(0);
    scratch.verify(&["NUL"]).exits(2).says("the file is empty");
    assert_eq!(names(&scratch, "."), [""; 0]);
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn no_other_spelling_of_an_input_is_written_over() {
    let scratch = Scratch::new();
    scratch.primeseal(&["prove", "M89", "-o", "input.seal"]).exits(0);
    let before = scratch.read("input.seal");
    for name in ["INPUT.Seal", r".\input.seal.", &full_path(&scratch, "Input.seal")] {
        scratch.primeseal(&["sign", "input.seal", "-o", name]).exits(2).says("is an input");
        scratch.primeseal(&["audit", "input.seal", "--report", name]).exits(2).says("is an input");
        scratch.verify(&["input.seal", "--junit", name]).exits(2).says("is an input");
    }
    cmd(&scratch, "primeseal certify - -o INPUT.SEAL < input.seal").exits(2).says("is an input");
    let both = ["audit", "input.seal", "-o", "new", "--report", "NEW"];
    scratch.primeseal(&both).exits(2).says("it is the certificate");
    assert!(scratch.read("input.seal") == before);
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn the_deepest_expressions_fit_the_stack() {
    let scratch = Scratch::new();
    let nested = |open: &str, close: &str| format!("{}7{}", open.repeat(198), close.repeat(198));
    for number in [nested("(", ")"), nested("gcd(7,", ")"), nested("-", ""), nested("", "^1")] {
        let claim = format!("{number} is prime");
        scratch.write("t.txt", &claim);
        scratch.primeseal(&["certify", "t.txt", "--report", "t.html"]).exits(0);
        scratch.primeseal(&["show", "t.seal"]).exits(0);
        scratch.verify(&["t.seal", "--expect", &claim]).exits(0);
    }
    scratch.write("t.txt", format!("{}7 is prime", "(".repeat(100_000)));
    scratch.primeseal(&["audit", "t.txt"]).exits(2).says("limit of 200");
    scratch.verify(&["t.seal", "--claims", "t.txt"]).exits(2).says("limit of 200");
    scratch.write("vector", format!("{}7,", "[".repeat(100_000)));
    scratch.verify(&["vector"]).exits(2).says("limit of 200");
    let negations = [&b"\x83\x01\x80\x81\x82\x00"[..], &b"\x82\x00".repeat(100_000), b"\x07"];
    scratch.write("deep.seal", negations.concat());
    scratch.verify(&["deep.seal"]).exits(2).says("limit of 200");
}
