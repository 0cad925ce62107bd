//! `--trust`, with `ssh-keygen -Y verify` as the peer.

use std::fs;
use std::process::Command;

use primeseal_tests::{Run, Scratch, shared};

/// The signers for whom the peer is asked. Each list below that admits anyone admits one of them.
const NAMES: [&str; 6] = ["a", "b", "ab", "abc", "a b", "a@example.org"];

/// Lists in which `KEY` stands for the signer's key, and `OTHER` for someone else's.
const LISTS: &str = r#"
a KEY | a KEY comment | "a b" KEY | a,b KEY | *@example.org KEY | ? KEY | a"b" KEY
"a"KEY | "a KEY | a b KEY | "" KEY | , KEY | a OTHER | a OTHER KEY | #a KEY | a\tKEY | \t a  KEY
!* KEY | !a KEY | a,!a KEY | a,!* KEY | a,b,!a KEY | a*,!a* KEY | a*,!a KEY | a*,!a?* KEY
*,!?,!?? KEY | *,!?* KEY | a?,!?? KEY | !b,a KEY | a*c,!*c KEY | a*,!*c KEY | a\u{a0}KEY
a KEY\r\n | # note\ra KEY\n | !* KEY\na KEY | a cert-authority KEY\na KEY | a OTHER\n\nb KEY
a cert-authority KEY | a CERT-AUTHORITY KEY | a namespaces="primeseal",cert-authority KEY
a namespaces="primeseal" KEY | a NameSpaces="git,primeseal" KEY | a namespaces="git" KEY
a namespaces="p*s??l" KEY | a namespaces="PRIMESEAL" KEY | a namespaces="*,!prime*" KEY
a namespaces="!git" KEY | a namespaces="" KEY | a namespaces="git, primeseal" KEY
a namespaces="a b,primeseal" KEY | a namespaces="a\",primeseal" KEY | a namespaces="primeseal\" KEY
a namespaces=primeseal KEY | a namespaces KEY | a namespaces="primeseal KEY | a namespaces=""primeseal"" KEY
a namespaces="primeseal"x KEY | a namespaces="primeseal", KEY | a ,namespaces="primeseal" KEY
a namespaces="git",namespaces="primeseal" KEY | a namespaces="*",namespaces="*" KEY
a namespaces="*" cert-authority KEY | a restrict KEY | a namespaces=* KEY\nb KEY
a valid-before="20200101" KEY | a valid-before="29990101" KEY | a valid-before="299901011200Z" KEY
a valid-after="20200101" KEY | a valid-after="29990101" KEY | a valid-after="20200229235959utc" KEY
a valid-after="20200101",valid-before="29990101" KEY | a valid-after="29990101",valid-before="20200101" KEY
a valid-after="2020" KEY | a valid-after="20201301" KEY | a valid-after="202001012500" KEY
a valid-after=20200101 KEY | a valid-after="19700101Z" KEY | a valid-after="19600101" KEY
a valid-after="2020-1-1" KEY | a valid-before="29990101",valid-before="29990101" KEY
cert-authority KEY | @revoked KEY | @revoked a KEY | @cert-authority * KEY | valid-before="20200101" KEY
@revoke KEY | @a KEY | revoked KEY | a OTHER\n\u{feff}@revoked KEY | a OTHER\n\u{feff}# KEY
namespaces="git" KEY | valid-after="20200101" KEY | command="echo a" KEY | from="a",restrict KEY
"#;

/// A folder in which one key has signed both a certificate and, through the peer, a message.
struct Signed(Scratch);

impl Signed {
    fn new() -> Self {
        let scratch = Scratch::new();
        scratch.primeseal(&["keygen", "-o", "key"]).exits(0);
        // Under Wine the key gets no mode, and ssh-keygen insists on one.
        Run::of(&mut scratch.command("chmod", &["600", "key"]), b"").exits(0);
        scratch.primeseal(&["keygen", "-o", "other"]).exits(0);
        scratch.primeseal(&["prove", "7", "--key", "key", "-o", "7.seal"]).exits(0);
        let mut sign =
            scratch.command("ssh-keygen", &["-Y", "sign", "-n", "primeseal", "-f", "key"]);
        scratch.write("signature", Run::of(&mut sign, b"message").exits(0).stdout);
        Self(scratch)
    }

    fn key(&self, file: &str) -> String {
        let line = String::from_utf8(self.0.read(file)).unwrap();
        Vec::from_iter(line.split_whitespace().take(2)).join(" ")
    }

    /// Whether the peer and the verifier trust the key.
    fn trusted_by(&self, list: &str) -> (bool, bool) {
        let keys = list.replace("KEY", "\0").replace("OTHER", &self.key("other.pub"));
        self.0.write("list", keys.replace('\0', &self.key("key.pub")));
        let peer = NAMES.iter().any(|name| {
            let asked =
                ["-Y", "verify", "-n", "primeseal", "-f", "list", "-s", "signature", "-I", name];
            Run::of(&mut self.0.command("ssh-keygen", &asked), b"message").code == Some(0)
        });
        (peer, self.0.verify(&["7.seal", "--trust", "list"]).code == Some(0))
    }
}

#[test]
fn a_list_vouches_for_a_key_exactly_when_ssh_keygen_says_so() {
    let (signed, mut trusted) = (Signed::new(), 0);
    for list in LISTS.trim().lines().flat_map(|line| line.split(" | ")) {
        let escapes = [("\\n", "\n"), ("\\r", "\r"), ("\\t", "\t"), ("\\u{a0}", "\u{a0}")];
        let list = escapes.iter().fold(list.to_owned(), |list, (from, to)| list.replace(from, to));
        let (peer, ours) = signed.trusted_by(&list.replace("\\u{feff}", "\u{feff}"));
        assert_eq!(ours, peer, "{list}");
        trusted += usize::from(ours);
    }
    assert!(trusted > 30, "{trusted}");
}

#[test]
fn a_key_starts_and_ends_at_the_minute_that_ssh_keygen_reads() {
    let signed = Signed::new();
    for (offset, is_past) in [("-2 min", true), ("+2 min", false)] {
        let date = Run::of(Command::new("date").args(["-u", "-d", offset, "+%Y%m%d%H%M%S"]), b"");
        let time = date.exits(0).stdout.trim().to_owned();
        for (option, holds) in [("valid-after", is_past), ("valid-before", !is_past)] {
            assert_eq!(signed.trusted_by(&format!("a {option}=\"{time}Z\" KEY")), (holds, holds));
            // In some time zone it does not hold.
            assert!(!signed.trusted_by(&format!("a {option}=\"{time}\" KEY")).1);
        }
    }
}

#[test]
fn a_public_key_file_is_a_list_and_a_revocation_outweighs_it() {
    let signed = Signed::new();
    signed.0.write("revoked", format!("@revoked {}", signed.key("key.pub")));
    let trusting = ["7.seal", "--trust", "key.pub", "--trust", "revoked"];
    signed.0.verify(&trusting[..3]).exits(0);
    signed.0.verify(&trusting).exits(1).says("marked as @revoked");
    signed.0.primeseal(&[&["merge"], &trusting[..]].concat()).exits(1).says("marked as @revoked");
    signed.0.write("revoked", format!("@withdrawn {}", signed.key("key.pub")));
    signed.0.verify(&trusting).exits(2).says("revoked:1: unknown marker `@withdrawn`");
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn lines_that_only_look_like_a_signers_are_refused() {
    let (scratch, seal) = (Scratch::new(), shared("inputs/signers/signed.seal"));
    for name in ["authorized-keys-ca", "negated", "no-principal-expired", "revoked"] {
        let list = shared(&format!("inputs/signers/{name}"));
        scratch.verify(&[&seal, "--trust", &list]).exits(1);
        let line = fs::read_to_string(list).unwrap();
        scratch.write("named", format!("keeper {}", line.split_once(' ').unwrap().1));
        scratch.verify(&[&seal, "--trust", "named"]).exits(0);
    }
}
