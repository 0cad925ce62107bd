//! `primeseal._native`. The arguments and the results get their shape in `primeseal/__init__.py`.

#![cfg(feature = "module")]

mod outcome;
mod settings;

#[pyo3::pymodule]
mod _native {
    use std::path::PathBuf;

    use primeseal::internal::{self, NUMBER_BUDGET};
    use primeseal::{
        Expr, Format, Line, Number, Signers, SiteOptions, Statement, TableFormat, View,
    };
    use primeseal_format::{Names, read_line};
    use primeseal_verify::internal::check_until;
    use primeseal_verify::{Demands, read_signers};
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::outcome::Outcome;
    use crate::settings::{File, Settings, bad_input, inputs, named, raised};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// A number's bytes, the lowest first. Python limits the length of decimal text.
    type Bytes = Vec<u8>;

    #[pyfunction]
    fn prove(python: Python, number: String, settings: Settings) -> PyResult<Outcome> {
        settings
            .run(python, move |options| Outcome::of(primeseal::prove(&parse(&number)?, options)))
    }

    #[pyfunction]
    fn divides(
        python: Python,
        divisor: String,
        number: String,
        settings: Settings,
    ) -> PyResult<Outcome> {
        settings.run(python, move |options| {
            Outcome::of(primeseal::divides(&parse(&divisor)?, &parse(&number)?, options))
        })
    }

    #[pyfunction]
    #[expect(clippy::type_complexity, reason = "Python unpacks it")]
    fn factor(
        python: Python,
        number: String,
        settings: Settings,
    ) -> PyResult<(Outcome, Vec<(Bytes, u64)>, Bytes)> {
        settings.run(python, move |options| {
            let mut options = options.clone();
            options.budget.get_or_insert(NUMBER_BUDGET);
            let factors = primeseal::factor(&parse(&number)?, &options).map_err(raised)?;
            let primes = factors.primes.iter().map(|(prime, exponent)| (bytes(prime), *exponent));
            Ok((Outcome::of(Ok(factors.findings))?, primes.collect(), bytes(&factors.cofactor)))
        })
    }

    #[pyfunction]
    fn audit(python: Python, files: Vec<File>, settings: Settings) -> PyResult<Outcome> {
        settings.run(python, move |options| Outcome::of(primeseal::audit(&inputs(files)?, options)))
    }

    #[pyfunction]
    fn table(
        python: Python,
        form: String,
        n: (u32, u32),
        format: &str,
        settings: Settings,
    ) -> PyResult<Outcome> {
        let format = named(
            "format",
            format,
            [("plain", TableFormat::Plain), ("cunningham", TableFormat::Cunningham)],
        )?;
        settings.run(python, move |options| {
            Outcome::of(primeseal::table(&form, n.0..=n.1, format, options))
        })
    }

    #[pyfunction]
    fn symbol(python: Python, modulus: String, base: u64, settings: Settings) -> PyResult<Outcome> {
        settings.run(python, move |options| {
            Outcome::of(primeseal::symbol(&parse(&modulus)?, base, options))
        })
    }

    #[pyfunction]
    fn search_fermat(
        python: Python,
        base: u64,
        n: (u32, u32),
        k: (u128, u128),
        settings: Settings,
    ) -> PyResult<Outcome> {
        settings.run(python, move |options| {
            Outcome::of(primeseal::search_fermat(base, n.0..=n.1, k.0..=k.1, options))
        })
    }

    #[pyfunction]
    fn search_trinomial(
        python: Python,
        p: (u64, u64),
        below: u128,
        settings: Settings,
    ) -> PyResult<Outcome> {
        settings.run(python, move |options| {
            Outcome::of(primeseal::search_trinomial(p.0..=p.1, below, options))
        })
    }

    #[pyfunction]
    fn search_cyclotomic(
        python: Python,
        base: u64,
        n: (u64, u64),
        below: u128,
        settings: Settings,
    ) -> PyResult<Outcome> {
        settings.run(python, move |options| {
            Outcome::of(primeseal::search_cyclotomic(base, n.0..=n.1, below, options))
        })
    }

    #[pyfunction]
    fn merge(
        python: Python,
        files: Vec<File>,
        trust: Vec<PathBuf>,
        settings: Settings,
    ) -> PyResult<Outcome> {
        settings.run(python, move |options| {
            Outcome::of(primeseal::merge(&inputs(files)?, signers(&trust)?.as_ref(), options))
        })
    }

    /// The JSON of the changes and of each fault, how many numbers are the same, and the exit code.
    #[pyfunction]
    fn diff(
        python: Python,
        old: Vec<File>,
        new: Vec<File>,
        settings: Settings,
    ) -> PyResult<(String, Vec<String>, u64, u8)> {
        settings.run(python, move |options| {
            let found = primeseal::diff(&inputs(old)?, &inputs(new)?, options).map_err(raised)?;
            let (changes, faults) =
                (serde_json::to_string(&found.changes), found.faults.iter().map(Line::json));
            Ok((changes.map_err(bad_input)?, faults.collect(), found.same, found.exit_code()))
        })
    }

    #[pyfunction]
    fn extract(
        python: Python,
        file: File,
        claims: Vec<String>,
        trust: Vec<PathBuf>,
        settings: Settings,
    ) -> PyResult<Outcome> {
        settings.run(python, move |options| {
            let (claims, trust) = (statements(&claims)?, signers(&trust)?);
            Outcome::of(primeseal::extract(&file.input()?, &claims, trust.as_ref(), options))
        })
    }

    #[pyfunction]
    fn sign(python: Python, file: File, settings: Settings) -> PyResult<Outcome> {
        settings.run(python, move |options| Outcome::of(primeseal::sign(&file.input()?, options)))
    }

    #[pyfunction]
    fn import_certificate(python: Python, file: File, settings: Settings) -> PyResult<Outcome> {
        settings.run(python, move |options| Outcome::of(primeseal::import(&file.input()?, options)))
    }

    #[pyfunction]
    fn export(
        python: Python,
        file: File,
        format: &str,
        prime: Option<&str>,
        settings: Settings,
    ) -> PyResult<String> {
        let formats = [
            ("primo", Format::Primo),
            ("pari", Format::Pari),
            ("mpu", Format::Mpu),
            ("coq", Format::Coq),
        ];
        let (format, prime) = (named("format", format, formats)?, prime.map(parse).transpose()?);
        settings.run(python, move |options| {
            primeseal::export(&file.input()?, format, prime.as_ref(), options).map_err(raised)
        })
    }

    #[pyfunction]
    fn show(
        python: Python,
        file: File,
        format: &str,
        prime: Option<&str>,
        settings: Settings,
    ) -> PyResult<String> {
        let views = [
            ("text", View::Text),
            ("json", View::Json),
            ("dot", View::Dot),
            ("svg", View::Svg),
            ("html", View::Html),
        ];
        let (view, prime) = (named("format", format, views)?, prime.map(parse).transpose()?);
        settings.run(python, move |options| {
            primeseal::show(&file.input()?, view, prime.as_ref(), options).map_err(raised)
        })
    }

    #[pyfunction]
    fn site(
        python: Python,
        files: Vec<File>,
        folder: PathBuf,
        title: Option<String>,
        checker: Option<File>,
        settings: Settings,
    ) -> PyResult<Outcome> {
        settings.run(python, move |options| {
            let mut extras = SiteOptions::default();
            (extras.title, extras.checker) = (title, checker.map(File::input).transpose()?);
            let written = primeseal::site(&inputs(files)?, &folder, &extras, options);
            Outcome::of(written.map(|(_, findings)| findings))
        })
    }

    #[pyfunction]
    fn keygen(path: PathBuf) -> PyResult<String> {
        primeseal::keygen(&path).map(|key| key.to_string()).map_err(raised)
    }

    #[pyfunction]
    fn verify(
        python: Python,
        file: File,
        expect: Vec<String>,
        only: Vec<String>,
        trust: Vec<PathBuf>,
        settings: Settings,
    ) -> PyResult<Outcome> {
        let budget = settings.checking_budget()?;
        settings.run(python, move |options| {
            let (name, file) = file.read()?;
            let demands =
                statements(&expect)?.into_iter().fold(Demands::default(), Demands::expect);
            let mut demands = statements(&only)?.into_iter().fold(demands, Demands::only);
            if let Some(signers) = signers(&trust)? {
                demands = demands.trust(signers);
            }
            let checking =
                primeseal_verify::Options { threads: rayon::current_num_threads(), budget };
            let found = check_until(&demands, [(name, &file)], &checking, options.stop.as_ref());
            Outcome::checked(found.lines, file, budget)
        })
    }

    fn signers(files: &[PathBuf]) -> PyResult<Option<Signers>> {
        (!files.is_empty()).then(|| read_signers(files)).transpose().map_err(bad_input)
    }

    fn statements(claims: &[String]) -> PyResult<Vec<Statement>> {
        let mut names = Names::default();
        let read = |claim: &String| read_line(claim, &mut names).map_err(bad_input).transpose();
        claims.iter().filter_map(read).collect()
    }

    fn parse(number: &str) -> PyResult<Expr> {
        internal::number(number.as_bytes()).map_err(bad_input)
    }

    fn bytes(number: &Number) -> Bytes {
        number.limbs().iter().flat_map(|limb| limb.to_le_bytes()).collect()
    }
}
