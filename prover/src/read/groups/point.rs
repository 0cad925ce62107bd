//! A point of y² = x³ + ax + b as SEC 1 encodes it, which may leave y to be found.

use rug::Integer;
use rug::integer::Order;
use rug::ops::RemRounding;

/// No standard's field is nearly as long, and a root takes the time of several powers.
const MOST_BITS: u32 = 1 << 12;

/// A prime has a number that is no square among so many, and a square modulus has none.
const MOST_TRIES: u32 = 1000;

pub enum Generator {
    Point([Integer; 2]),
    /// It gives only x, where the right side has this value, and no root was found.
    NoRoot(Integer),
}

impl Generator {
    pub fn decode(bytes: &[u8], [p, a, b]: [&Integer; 3]) -> Result<Self, String> {
        let number = |digits| Integer::from_digits(digits, Order::Msf);
        let length = p.significant_digits::<u8>();
        match *bytes {
            [form @ (4 | 6 | 7), ref both @ ..] if both.len() == 2 * length => {
                let (x, y) = (number(&both[..length]), number(&both[length..]));
                match form == 4 || y.is_odd() == (form == 7) {
                    true => Ok(Self::Point([x, y])),
                    false => Err("the generator's first byte gives y the wrong parity".into()),
                }
            }
            [2 | 3, ..] if p.significant_bits() > MOST_BITS => {
                Err(format!("a compressed point is past the limit of {MOST_BITS} bits"))
            }
            [form @ (2 | 3), ref x @ ..] if x.len() == length => {
                let x = number(x);
                let square = (Integer::from(&x * &x) + a) * &x + b;
                Ok(match square_root(&square, p) {
                    Some(y) if y.is_odd() == (form == 3) => Self::Point([x, y]),
                    Some(y) => Self::Point([x, p - y]),
                    None => Self::NoRoot(square),
                })
            }
            _ => Err("the generator is not encoded as a point of this field".into()),
        }
    }
}

/// Cipolla's method: with w² = t² − n no square, (t + w)^((p+1)/2) is a root of n modulo a prime.
fn square_root(n: &Integer, p: &Integer) -> Option<Integer> {
    let n = n.clone().rem_euc(Some(p).filter(|p| p.is_odd())?);
    let shifted = |t: u32| (t, t * t - n.clone());
    let (t, ww) = (0..MOST_TRIES).map(shifted).find(|(_, ww)| n == 0 || ww.jacobi(p) == -1)?;
    let exponent: Integer = Integer::from(p + 1) >> 1;
    let (mut u, mut v) = (Integer::from(1), Integer::new());
    for bit in (0..exponent.significant_bits()).rev() {
        (u, v) = ((u.clone().square() + v.clone().square() * &ww) % p, u * v * 2 % p);
        if exponent.get_bit(bit) {
            (u, v) = ((u.clone() * t + v.clone() * &ww) % p, (u + v * t) % p);
        }
    }
    Some(u.rem_euc(p)).filter(|root| root.clone().square() % p == n)
}
