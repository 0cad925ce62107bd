//! Every condition that a step or a claim can fail.

macro_rules! flaws {
    ($($name:ident: $text:literal,)*) => {
        /// A condition that failed.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Flaw {
            $(#[doc = $text] $name,)*
        }

        impl std::fmt::Display for Flaw {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.write_str(match self { $(Self::$name => $text,)* })
            }
        }
    };
}

flaws! {
    TooLarge: "a number is too large to evaluate",
    Unsupported: "this version of the verifier has no rule for it",
    OutOfDomain: "an operand is outside the domain of its function",
    InexactDivision: "a division is by zero or leaves a remainder",
    BelowTwo: "the number is below 2",
    NotPrime: "the number is not prime",
    NothingToProve: "the step before leans on no prime for this step to prove",
    NotSmaller: "the step leans on a number that is not smaller than N",
    LeansOnComposite: "the step leans on a number below 2^64 that is not prime",
    NotAscending: "the listed primes are not above 1 and strictly ascending",
    NotAFactor: "a listed prime does not divide N-1, or N+1 if it is listed for that",
    NotFullyFactored: "the listed primes are not all the primes of N-1",
    FactoredPartTooSmall: "the factored part F is too small for the size of N",
    SplitsInTwo: "N is a product (aF+1)(bF+1)",
    FermatTestFails: "a^(N-1) is not 1 modulo N",
    PowerIsOne: "a^((N-1)/q) - 1 shares a factor with N",
    NoSuchSequence: "P^2 - D is not a multiple of 4",
    SequenceNotCoprime: "2QD shares a factor with N",
    JacobiNotMinusOne: "the Jacobi symbol (D/N) is not -1",
    LucasTestFails: "U(N+1) is not 0 modulo N",
    LucasTermIsZero: "U((N+1)/q) shares a factor with N",
    NotProthForm: "N is not k*2^n+1 with k < 2^n",
    ProthTestFails: "a^((N-1)/2) is not -1 modulo N",
    NotMersenneForm: "N is not 2^p-1 with p > 2",
    LucasLehmerFails: "the Lucas-Lehmer residue is not 0",
    NotFermatDivisor: "N does not divide F(m)",
    FermatDivisorTooLarge: "N is not below (2^(m+1)+1)^2",
    CofactorOutOfRange: "the cofactor s is not in 1 <= s < N",
    SingularCurve: "6(4a^3+27b^2) shares a factor with N",
    OrderTooSmall: "q is not above (N^(1/4)+1)^2",
    PointNotFinite: "s*P or (q-1)*s*P is not computed as a finite point modulo every prime of N",
    WrongOrder: "(q-1)*s*P is not -s*P",
    NoEvidence: "there is no divisor or witness to show that the number is composite",
    ImproperDivisor: "the divisor d is not in 1 < d < N",
    WitnessOutOfRange: "the witness a is not in 1 < a < N-1",
    StrongTestPasses: "the number passes the strong test to the base given as its witness",
    NotBelowTwo: "the number is not below 2",
    DivisorNotPositive: "the divisor is not positive",
    DoesNotDivide: "the division leaves a remainder",
    Divides: "the division leaves no remainder",
    ProductDiffers: "the product of the factors is not the number",
    WrongDigitCount: "the cofactor does not have the stated number of digits",
    NoSuchSymbol: "a symbol needs a base above 1, and a first entry a in 0 < a < b/2",
    SymbolNotReduced: "the first entry of the symbol is a multiple of the base, or shares a factor with b",
    SymbolNotClosed: "the symbol does not return to its first entry within the exponent",
    ExponentNotLeast: "the symbol closes at a smaller exponent",
    WrongSign: "the symbol closes with the other sign",
    StrongTestFails: "the probable prime is composite: it is even, or fails the strong test to base 2 or 3",
    StrongLucasTestFails: "the probable prime is composite: it fails the Lucas test",
    NeedlessDiscriminant: "D is not 0, though no prime of N+1 is listed",
    NeedlessCut: "there is a cut, though (F-1)^2 is above N",
    ResidueDivides: "N modulo F is a proper divisor of N",
    CutOutOfRange: "a cut has m > k, the modulus 0, an end past the bits of N, or too long a hint",
    CutTooLarge: "the weighted sum of a cut's coefficients is not below F^k",
    CutNotMultiple: "a cut's polynomial is not a multiple of F^k at the numbers that are 1 modulo F",
    CutHasRoot: "a cut's polynomial has a root modulo its modulus",
    RangeNotCovered: "the cuts end before all divisors of N are excluded",
    ModulusNotPositive: "the modulus is not positive",
    NotCongruent: "the two sides have different residues",
    OrderNotPositive: "the order is not positive",
    NotAPrimeOfOrder: "a listed prime is below 2, is repeated, or does not divide the order",
    OrderDoesNotDivide: "the element's order does not divide the stated number",
    OrderIsSmaller: "the element's order divides the quotient of the stated number by a listed prime",
    OrderNotFactored: "the listed primes are not all the primes of the order",
    NoContradiction: "the evidence agrees with what the claim denies",
    NotElliptic: "the modulus is 2, or the curve is singular",
    NotOnCurve: "the point is not on the curve",
    CountOutOfRange: "the count is not within 2*sqrt(p) of p+1",
    NoPoint: "the evidence gives no x of a point with y other than 0",
    CountNotSettled: "the point's order has another multiple within 2*sqrt(p) of p+1",
}

/// Fails with the flaw unless the condition holds.
pub fn require(condition: bool, flaw: Flaw) -> Result<(), Flaw> {
    if condition { Ok(()) } else { Err(flaw) }
}
