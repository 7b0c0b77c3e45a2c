//! Runs every method on one bundle and compares the answers.

use sheafstab::certificate::Certificate;
use sheafstab::stability::{Method, decide, filtration, stability};
use sheafstab::{Bundle, Context, ErrorKind, Options, Result, frobenius};

/// The paper's matrices grow exponentially; those that need more memory than this are left out.
const PAPER_MEMORY: u64 = 3 << 20;

/// What became of one bundle.
#[derive(Default)]
pub struct Outcome {
    pub semistable: bool,
    pub stable: bool,
    /// How many of the paper's methods gave a verdict.
    pub confirmations: usize,
}

fn verified(certificate: Certificate, bundle: &Bundle, context: &Context) -> Result<String> {
    Certificate::from_json(&certificate.to_json())?.verify(bundle, context)
}

/// Panics on a disagreement.
pub fn compare(bundle: &Bundle, seed: u64) -> Result<Outcome> {
    let mut options = Options::default();
    options.seed = seed;
    let context = &Context::new(&options);
    let (filtration, stability) = (filtration(bundle, context)?, stability(bundle, context)?);
    let mut outcome =
        Outcome { semistable: filtration.is_semistable(), stable: stability.is_stable(), confirmations: 0 };
    assert!(outcome.semistable || !outcome.stable);
    let claim = verified(Certificate::of_filtration(&filtration, context)?, bundle, context)?;
    assert_eq!(claim.ends_with("is semistable"), outcome.semistable, "{claim}");
    let claim = verified(Certificate::of_stability(bundle, &stability, context)?, bundle, context)?;
    assert_eq!(claim.ends_with("is stable"), outcome.stable, "{claim}");

    let mut strongly = None;
    if (1..10).contains(&bundle.curve().ambient().field().characteristic()) {
        let analysis = frobenius::analyse(bundle, Some(2), context)?;
        strongly = analysis.strongly_semistable();
        if let Some(verdict) = strongly {
            let claim = verified(Certificate::of_frobenius(bundle, &analysis, context)?, bundle, context)?;
            assert_eq!(claim.contains("is strongly semistable"), verdict, "{claim}");
        }
    }
    options.memory_limit = Some(PAPER_MEMORY);
    for method in [Method::Symmetric, Method::Exterior, Method::Frobenius] {
        match decide(bundle, method, &Context::new(&options)) {
            Ok(verdict) => {
                assert!(
                    verdict.semistable.is_none_or(|semistable| semistable == outcome.semistable),
                    "{method:?} disagrees"
                );
                assert!(strongly != Some(true) || verdict.section.is_none(), "{method:?} found a section");
                outcome.confirmations += usize::from(verdict.semistable.is_some());
            }
            Err(error) if error.kind() == ErrorKind::Limit => {}
            Err(error) => return Err(error),
        }
    }
    Ok(outcome)
}
