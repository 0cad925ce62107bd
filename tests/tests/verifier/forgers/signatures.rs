//! Signatures that the holder of no key made.

use primeseal_format::{Seal, SecretKey, sign};
use rug::Integer as Gmp;
use rug::integer::Order;

use crate::fixtures::valid;

/// Where the key stands in a signed file.
const KEY: std::ops::Range<usize> = 10..42;

fn signed_files() -> Vec<Vec<u8>> {
    let key = SecretKey::from_seed([7; 32]).unwrap();
    valid::all().iter().map(|(_, certificate)| sign(&certificate.encode(), &key)).collect()
}

fn with_signature(file: &[u8], signature: &[u8]) -> Vec<u8> {
    [&file[..file.len() - 64], signature].concat()
}

#[test]
fn a_signature_fits_only_its_own_payload_and_key() {
    let files = signed_files();
    let stranger = SecretKey::from_seed([8; 32]).unwrap().public_key();
    for (file, other) in files.iter().zip(&files[1..]) {
        assert!(Seal::open(file).is_ok());
        let mut renamed = file.clone();
        renamed[KEY].copy_from_slice(stranger.as_bytes());
        for forged in [with_signature(file, &other[other.len() - 64..]), renamed] {
            let error = Seal::open(&forged).unwrap_err();
            assert!(error.to_string().contains("the signature does not match"), "{error}");
        }
    }
}

/// If 8·A is the neutral point, then R = B and S = 1 satisfy 8·S·B = 8·R + 8·k·A for every message.
/// The second checker's tests show OpenSSL taking such a signature.
#[test]
fn no_encoding_of_a_point_of_small_order_is_a_key() {
    let p = (Gmp::from(1) << 255u32) - 19u32;
    let order_8 = "2707385501144840649318225287225658788936804267575313519463743609750303402022";
    let order_8: Gmp = order_8.parse().unwrap();
    // Its double has y = 0: with d = −121665/121666, dy⁴ + 2y² = 1.
    let square = order_8.clone().square();
    assert!(
        ((square.clone() * 2u32 - 1u32) * 121666u32 - square.square() * 121665u32).is_divisible(&p)
    );
    let bytes = |value: Gmp| {
        let mut bytes = [0u8; 32];
        value.write_digits(&mut bytes, Order::Lsf);
        bytes
    };
    let base_point = (Gmp::from(5).invert(&p).unwrap() * 4u32) % &p;
    let anyones = with_signature(&signed_files()[0], &[base_point, 1.into()].map(bytes).concat());
    let ys = [Gmp::ZERO, 1.into(), p.clone() - 1, p.clone() - &order_8, order_8, p.clone() + 1, p];
    for key in ys.into_iter().flat_map(|y| [y.clone(), y + (Gmp::from(1) << 255u32)]) {
        let mut forged = anyones.clone();
        forged[KEY].copy_from_slice(&bytes(key));
        let error = Seal::open(&forged).unwrap_err();
        assert!(error.to_string().contains("the key is weak"), "{error}");
    }
}
