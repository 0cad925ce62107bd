//! From CBOR to the model. Lists grow only as their items arrive.

use super::cbor::Integer;
use super::{
    BINARY, DecodeError, LATEST_VERSION, PROBABLE, REPEATED, Reader, STATUS, UNARY, VERSION, claim,
    encode_expr, referenced_bytes, step, version,
};
use crate::limits::{CUT_HINTS, NESTING, REFERENCED_BYTES};
use crate::{
    Claim, Cofactor, CombinedStep, Curve, Cut, EllipticStep, Expr, Factor, Factorization, Id,
    Modular, Number, PrimePower, Proof, Relation, Scope, Search, Stamp, Statement, Status, Step,
    Support, Symbol, Witnessed,
};

type Decoded<T> = Result<T, DecodeError>;

/// Hands each claim to `keep`, and returns the rest. The caller must still encode it all and compare.
pub(crate) fn decode(
    payload: &[u8],
    mut keep: impl FnMut(Claim),
) -> Decoded<(Vec<Proof>, Option<Stamp>)> {
    let mut input = Reader::new(payload);
    let (stated, is_shard) = read_header(&mut input)?;
    let proofs = read_pool(&mut input)?;
    let (mut references, mut needed) = (References::to(&proofs), version::with_pool(&proofs, 0));
    let count = input.array("the list of claims")?;
    for _ in 0..count {
        let claim = read_claim(&mut input, &mut references)?;
        needed = needed.max(version::of_claim(&claim));
        keep(claim);
    }
    let stamp = is_shard.then(|| read_stamp(&mut input, count)).transpose()?;
    if stated != needed {
        let cause =
            format!("the format version is {stated}, but this content has version {needed}");
        return Err(DecodeError::invalid(1, cause));
    }
    Ok((proofs, stamp))
}

/// A claim that has no references.
pub(super) fn decode_claim(bytes: &[u8]) -> Decoded<Claim> {
    read_claim(&mut Reader::new(bytes), &mut References::to(&[]))
}

fn repeat<T>(count: u64, mut read: impl FnMut() -> Decoded<T>) -> Decoded<Vec<T>> {
    (0..count).map(|_| read()).collect()
}

fn lookup<T: Copy>(list: &[T], code: u64) -> Option<T> {
    list.get(usize::try_from(code).ok()?).copied()
}

/// The version, and whether a stamp follows the claims.
fn read_header(input: &mut Reader) -> Decoded<(u64, bool)> {
    let foreign = || DecodeError::unreadable(0, "this is not a primeseal certificate");
    let length = if input.at_array() { input.array("a payload")? } else { return Err(foreign()) };
    let start = input.offset();
    match input.small("the version") {
        Ok(version @ VERSION..=LATEST_VERSION) if matches!(length, 3 | 4) => {
            Ok((version, length == 4))
        }
        Ok(version) if version > LATEST_VERSION && length > 0 => {
            let cause = format!("format version {version} needs a newer primeseal");
            Err(DecodeError::unreadable(start, cause))
        }
        _ => Err(foreign()),
    }
}

fn read_stamp(input: &mut Reader, claims: u64) -> Decoded<Stamp> {
    let start = input.offset();
    let flawed = |cause| DecodeError::invalid(start, format!("the shard's stamp {cause}"));
    if input.array("a shard's stamp")? != 7 {
        return Err(flawed("must have 7 items"));
    }
    let job = input.bytes("a job")?.try_into().map_err(|_| flawed("needs a job of 32 bytes"))?;
    let stamp = Stamp {
        job: Id(job),
        index: input.small("a shard's index")?,
        count: input.small("the number of shards")?,
        failed: input.small("a count")?,
        unreadable: input.small("a count")?,
        undecided: input.small("a count")?,
        places: repeat(input.array("a list of places")?, || input.small("a place"))?,
    };
    if stamp.index >= stamp.count {
        return Err(flawed("has an index that is not below the number of shards"));
    }
    if stamp.places.len() as u64 != claims {
        return Err(flawed("needs one place for each claim"));
    }
    Ok(stamp)
}

fn read_pool(input: &mut Reader) -> Decoded<Vec<Proof>> {
    let mut previous = Vec::new();
    repeat(input.array("the pool of proofs")?, || {
        let start = input.offset();
        let length = input.array("a proof")?;
        let number = read_expr(input, 0, &mut References::to(&[]))?;
        if length < 2 {
            return Err(DecodeError::invalid(start, "a proof has no steps"));
        }
        let key = encode_expr(&number);
        if key <= previous {
            return Err(DecodeError::invalid(start, "the pool is not strictly ascending"));
        }
        previous = key;
        Ok(Proof { number, steps: repeat(length - 1, || read_step(input))? })
    })
}

/// The pool, as claims refer to it.
struct References<'a> {
    pool: &'a [Proof],
    bytes_left: u64,
}

impl<'a> References<'a> {
    fn to(pool: &'a [Proof]) -> Self {
        Self { pool, bytes_left: REFERENCED_BYTES }
    }

    fn follow(&mut self, place: &Number, offset: usize) -> Decoded<Number> {
        let proof = place.to_u64().and_then(|place| self.pool.get(usize::try_from(place).ok()?));
        let Some(Proof { number: Expr::Number(number), .. }) = proof else {
            return Err(DecodeError::invalid(offset, "a reference names no literal in the pool"));
        };
        self.bytes_left =
            self.bytes_left.checked_sub(referenced_bytes(number)).ok_or_else(|| {
                let cause = format!("references are past the limit of {REFERENCED_BYTES} bytes");
                DecodeError::unreadable(offset, cause)
            })?;
        Ok(number.clone())
    }
}

fn read_literal(input: &mut Reader, name: &str, references: &mut References) -> Decoded<Number> {
    let start = input.offset();
    match input.integer(name)? {
        Integer::Natural(number) => Ok(number),
        Integer::Complement(place) => references.follow(&place, start),
    }
}

fn read_expr(input: &mut Reader, depth: usize, references: &mut References) -> Decoded<Expr> {
    let start = input.offset();
    if !input.at_array() {
        return Ok(read_literal(input, "an expression", references)?.into());
    }
    if depth == NESTING {
        let cause = format!("nesting is past the limit of {NESTING} levels");
        return Err(DecodeError::unreadable(start, cause));
    }
    let (length, code) = (input.array("an expression")?, input.small("an operation")?);
    let mut operand = || read_expr(input, depth + 1, references);
    match (length, lookup(&UNARY, code), lookup(&BINARY, code)) {
        (2, Some(operation), _) => Ok(Expr::unary(operation, operand()?)),
        (3, _, Some(operation)) => Ok(Expr::binary(operation, operand()?, operand()?)),
        _ => Err(unknown(start, "operation", code, length)),
    }
}

fn unknown(offset: usize, name: &str, code: u64, length: u64) -> DecodeError {
    DecodeError::invalid(offset, format!("no {name} has the code {code} and {length} items"))
}

fn read_step(input: &mut Reader) -> Decoded<Step> {
    let start = input.offset();
    let (length, code) = (input.array("a step")?, input.small("a step's code")?);
    Ok(match (code, length) {
        (step::PRATT, 2..) => Step::Pratt {
            witness: input.natural("a witness")?,
            primes: repeat(length - 2, || read_factor(input))?,
        },
        (step::POCKLINGTON, _) if length % 2 == 1 => {
            Step::Pocklington { primes: repeat(length / 2, || read_witnessed(input))? }
        }
        (step::MORRISON, 2..) if length % 2 == 0 => Step::Morrison {
            discriminant: input.signed("a discriminant")?,
            primes: repeat(length / 2 - 1, || read_witnessed(input))?,
        },
        (step::PROTH, 2) => Step::Proth { witness: input.natural("a witness")? },
        (step::LUCAS_LEHMER, 1) => Step::LucasLehmer,
        (step::FERMAT_DIVISOR, 2) => Step::FermatDivisor { index: input.small("an index")? },
        (step::ELLIPTIC_INVARIANT, 5) => {
            read_elliptic(Curve::Invariant(input.signed("an invariant")?), input)?
        }
        (step::ELLIPTIC_COEFFICIENTS, 6) => {
            let (a, b) = (input.signed("a coefficient")?, input.signed("a coefficient")?);
            read_elliptic(Curve::Coefficients(a, b), input)?
        }
        (step::COMBINED, 5) => Step::Combined(Box::new(CombinedStep {
            discriminant: input.signed("a discriminant")?,
            below: read_pairs(input)?,
            above: read_pairs(input)?,
            cuts: repeat(input.array("a list of cuts")?, || read_cut(input))?,
        })),
        _ => return Err(unknown(start, "step", code, length)),
    })
}

fn read_elliptic(curve: Curve, input: &mut Reader) -> Decoded<Step> {
    let x = input.natural("a coordinate")?;
    let (cofactor, offset) = (input.natural("a cofactor")?, input.signed("an offset")?);
    Ok(Step::Elliptic(EllipticStep { cofactor, offset, curve, x }))
}

fn read_factor(input: &mut Reader) -> Decoded<Factor> {
    Ok(match input.integer("a factor")? {
        Integer::Natural(prime) => Factor::Listed(prime),
        Integer::Complement(divisor) => Factor::Quotient(divisor),
    })
}

fn read_witnessed(input: &mut Reader) -> Decoded<Witnessed> {
    Ok(Witnessed { prime: read_factor(input)?, witness: input.natural("a witness")? })
}

fn read_pairs(input: &mut Reader) -> Decoded<Vec<Witnessed>> {
    let start = input.offset();
    match input.array("a list of factors")? {
        length if length % 2 == 0 => repeat(length / 2, || read_witnessed(input)),
        _ => Err(DecodeError::invalid(start, "a factor has no witness")),
    }
}

fn read_cut(input: &mut Reader) -> Decoded<Cut> {
    let start = input.offset();
    let hints = input.array("a cut")?.saturating_sub(3);
    if hints == 0 {
        return Err(DecodeError::invalid(start, "a cut has no hints"));
    }
    if hints > CUT_HINTS as u64 {
        let cause = format!("a cut is past the limit of {CUT_HINTS} hints");
        return Err(DecodeError::unreadable(start, cause));
    }
    Ok(Cut {
        end_bits: input.small("the end of a cut")?,
        shift: input.take("a shift below 256", |cbor| cbor.u8())?,
        modulus: input.take("a modulus below 65536", |cbor| cbor.u16())?,
        hints: repeat(hints, || input.signed("a hint"))?,
    })
}

fn read_claim(input: &mut Reader, references: &mut References) -> Decoded<Claim> {
    let start = input.offset();
    let (length, code) = (input.array("a claim")?, input.small("a claim's code")?);
    let mut expr = || read_expr(input, 0, references);
    let statement = match (code, length) {
        (claim::PRIME, 2) => Statement::Prime(expr()?),
        (claim::COMPOSITE, 2 | 3) => Statement::Composite(expr()?),
        (claim::NEITHER, 2) => Statement::Neither(expr()?),
        (claim::DIVIDES | claim::DOES_NOT_DIVIDE, 3) => Statement::Divides {
            divisor: expr()?,
            dividend: expr()?,
            holds: code == claim::DIVIDES,
        },
        (claim::FACTORIZATION | claim::NEGATIVE_FACTORIZATION, 3 | 5 | 6) => {
            let (number, negative) = (expr()?, code == claim::NEGATIVE_FACTORIZATION);
            let primes =
                repeat(input.array("a list of primes")?, || read_power(input, references))?;
            let ending = (length > 3).then(|| read_cofactor(input, length == 6)).transpose()?;
            let (cofactor, is_probable) = ending.unzip();
            let product = Factorization { number, negative, primes, cofactor };
            match is_probable {
                Some(true) => Statement::ProbableFactorization(product),
                _ => Statement::Factorization(product),
            }
        }
        (claim::PROBABLE_PRIME, 2) => Statement::ProbablePrime(expr()?),
        (claim::SAFE_PRIME, 2) => Statement::SafePrime(expr()?),
        (claim::MODULAR, 3 | 4) => return read_modular(input, length == 4, references),
        (claim::SYMBOL, 6) => Statement::Symbol(Symbol {
            base: input.small("a base")?,
            exponent: input.small("an exponent")?,
            negative: input.signed("a sign")?.is_negative(),
            modulus: input.natural("a modulus")?,
            start: input.natural("a first entry")?,
        }),
        (claim::SEARCH, 3..) => {
            let code = input.small("a search's code")?;
            let numbers = repeat(length - 3, || input.natural("a bound"))?;
            let scope = Scope::from_parts(code, &numbers)
                .ok_or_else(|| unknown(start, "search", code, length))?;
            Statement::Search(Box::new(Search { scope, found: input.small("a count")? }))
        }
        _ => return Err(unknown(start, "claim", code, length)),
    };
    let has_evidence = matches!(
        (&statement, length),
        (Statement::Composite(_), 3) | (Statement::Factorization(_), 6)
    );
    Ok(Claim { statement, compositeness: has_evidence.then(|| read_evidence(input)).transpose()? })
}

fn read_modular(
    input: &mut Reader,
    has_support: bool,
    references: &mut References,
) -> Decoded<Claim> {
    /// A modulus, an order, four coefficients and a point.
    const MOST_NUMBERS: u64 = 8;
    let start = input.offset();
    let (code, count) = (input.small("a relation's code")?, input.array("a list of numbers")?);
    let unknown = || unknown(start, "relation", code, count);
    let numbers = repeat(count.min(MOST_NUMBERS), || read_expr(input, 0, references))?;
    let modular = Modular::from_parts(code, &numbers).filter(|_| count <= MOST_NUMBERS);
    let modular = modular.ok_or_else(unknown)?;
    let start = input.offset();
    let items = has_support.then(|| input.array("a list of primes")).transpose()?;
    let mut primes =
        |input: &mut Reader, count| repeat(count, || read_literal(input, "a prime", references));
    let compositeness = match (&modular.relation, items) {
        (_, None) => None,
        (Relation::Points { .. }, Some(items @ 1..)) => {
            Some(Support::Point(input.small("a coordinate")?, primes(input, items - 1)?))
        }
        (Relation::PrimitiveRoot(_) | Relation::Order { .. }, Some(items @ 1..)) => {
            Some(Support::Primes(primes(input, items)?))
        }
        _ => return Err(DecodeError::invalid(start, "the claim cannot have this evidence")),
    };
    Ok(Claim { statement: modular.into(), compositeness })
}

fn read_power(input: &mut Reader, references: &mut References) -> Decoded<PrimePower> {
    let mut ahead = input.clone();
    let mut exponent = 1;
    if ahead.at_array() && ahead.array("a factor")? == 3 && ahead.small("a code")? == REPEATED {
        exponent = read_positive(&mut ahead, "an exponent")?;
        *input = ahead;
    }
    Ok(PrimePower { prime: read_expr(input, 0, references)?, exponent })
}

/// The cofactor, and whether it is only a probable prime.
fn read_cofactor(input: &mut Reader, has_evidence: bool) -> Decoded<(Cofactor, bool)> {
    let start = input.offset();
    let code = input.small("a cofactor's status")?;
    let status = lookup(&STATUS, code)
        .or((code == PROBABLE).then_some(Status::Prime))
        .ok_or_else(|| DecodeError::invalid(start, "a cofactor has an unknown status"))?;
    if has_evidence && status != Status::Composite {
        return Err(DecodeError::invalid(start, "only a composite cofactor has evidence"));
    }
    Ok((Cofactor { status, digits: read_positive(input, "a number of digits")? }, code == PROBABLE))
}

fn read_positive(input: &mut Reader, name: &str) -> Decoded<u64> {
    let start = input.offset();
    match input.small(name)? {
        0 => Err(DecodeError::invalid(start, format!("{name} is 0"))),
        value => Ok(value),
    }
}

fn read_evidence(input: &mut Reader) -> Decoded<Support> {
    Ok(match input.integer("a divisor or a witness")? {
        Integer::Natural(divisor) => Support::Divisor(divisor),
        Integer::Complement(base) => Support::Witness(base),
    })
}
