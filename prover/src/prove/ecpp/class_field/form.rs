//! Positive definite binary quadratic forms, which stand for the ideal classes.

/// ax² + bxy + cy², with the root τ = (−b + √D)/2a.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Form {
    pub a: i64,
    pub b: i64,
    pub c: i64,
}

/// A step on the way to the reduced form.
pub enum Move {
    /// τ becomes τ − k.
    Translate(i64),
    /// τ, the root of this form, becomes −1/τ.
    Invert(Form),
}

impl Form {
    /// The form of the discriminant with this a and b, for which 4a divides b² − D.
    pub fn new(a: i64, b: i64, discriminant: i64) -> Self {
        let c = (i128::from(b) * i128::from(b) - i128::from(discriminant)) / i128::from(4 * a);
        Self { a, b, c: c as i64 }
    }

    /// The reduced forms of a fundamental discriminant, the principal form first.
    pub fn all(discriminant: i64) -> Vec<Self> {
        let mut forms = Vec::new();
        for b in (discriminant & 1..).step_by(2).take_while(|b| 3 * b * b <= -discriminant) {
            let product = ((b * b - discriminant) / 4) as u32;
            for a in (b.max(1) as u32..=product.isqrt()).filter(|&a| product.is_multiple_of(a)) {
                let (a, c) = (a.into(), (product / a).into());
                forms.push(Self { a, b, c });
                if 0 < b && b < a && a < c {
                    forms.push(Self { a, b: -b, c });
                }
            }
        }
        forms
    }

    fn discriminant(self) -> i64 {
        let [a, b, c] = [self.a, self.b, self.c].map(i128::from);
        (b * b - 4 * a * c) as i64
    }

    /// The reduced form of the same class. `on_move` hears how it is reached.
    pub fn reduce(mut self, mut on_move: impl FnMut(Move)) -> Self {
        let discriminant = self.discriminant();
        loop {
            let k = (self.a - self.b).div_euclid(2 * self.a);
            on_move(Move::Translate(k));
            self = Self::new(self.a, self.b + 2 * self.a * k, discriminant);
            if self.a < self.c || (self.a == self.c && self.b >= 0) {
                return self;
            }
            on_move(Move::Invert(self));
            self = Self { a: self.c, b: -self.b, c: self.a };
        }
    }

    /// The reduced form of the product of the classes, by Dirichlet's composition.
    pub fn compose(self, other: Self) -> Self {
        let mean = (self.b + other.b) / 2;
        let (partial, _, v) = extended_gcd(self.a, other.a);
        let (common, x, w) = extended_gcd(partial, mean);
        // common = u·a₁ + vx·a₂ + w·mean
        let span = i128::from(self.a / common);
        let turn =
            i128::from(v * x) * i128::from(mean - other.b) - i128::from(w) * i128::from(other.c);
        let b = other.b + 2 * (other.a / common) * turn.rem_euclid(span) as i64;
        Self::new((self.a / common) * (other.a / common), b, self.discriminant()).reduce(|_| {})
    }

    /// A form of the same class whose a is not a multiple of the prime.
    pub fn coprime_to(self, prime: i64) -> Self {
        let Self { a, b, c } = self;
        match (a % prime, c % prime) {
            (0, 0) => Self { a: a + b + c, b: b + 2 * c, c },
            (0, _) => Self { a: c, b: -b, c: a },
            _ => self,
        }
    }
}

/// (g, u, v) with g = gcd(a, b) = ua + vb.
fn extended_gcd(a: i64, b: i64) -> (i64, i64, i64) {
    if b == 0 {
        return (a.abs(), a.signum(), 0);
    }
    let (gcd, u, v) = extended_gcd(b, a % b);
    (gcd, v, u - a / b * v)
}
