//! Certificates: the evidence for a verdict, as a file that a short, plain program checks.
//!
//! The evidence is the choices for which the ranks in a theorem of `docs/method.md` come out right: places, points,
//! weights, and exact matrices of forms. `docs/certificates.md` describes the file, and what the checker trusts.

mod closure;
mod schema;
mod variety;
mod verify;
mod write;

use crate::bundle::Bundle;
use crate::context::Context;
use crate::error::{ErrorKind, Result, error, require};
use crate::format::limits::CERTIFICATE_BYTES;
use crate::frobenius::{Analysis, Descent};
use crate::stability::{Filtration, Stability};
use schema::{File, Proof, Verdict};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
pub use variety::SheafCertificate;
use write::Writer;

const FORMAT: &str = "sheafstab-certificate";
/// The newest version. A file has the lowest version that knows all of its parts.
const VERSION: u32 = 4;

const ALTERED: &str = "the certificate was altered: its digest does not match its contents";

/// The proof of one verdict about one bundle.
#[derive(Clone, Debug)]
pub struct Certificate(File);

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("lists, strings and integers are JSON")
}

fn digest(value: &impl Serialize) -> String {
    Sha256::digest(json(value)).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Depends on the field, the reduced Gröbner basis and the matrix, and not on any name.
fn fingerprint(bundle: &Bundle, context: &Context) -> Result<String> {
    let (ring, field) = (bundle.curve().ambient(), bundle.curve().ambient().field());
    let modulus: Vec<_> =
        field.minimal_polynomial().iter().filter(|_| field.degree() > 1).map(ToString::to_string).collect();
    let basis: Vec<_> = bundle.curve().ring().basis(context)?.iter().map(|form| write::terms(field, form)).collect();
    Ok(digest(&(field.characteristic(), modulus, ring.weights(), basis, write::matrix(ring, bundle.matrix()))))
}

fn sealed(mut file: File) -> File {
    file.digest.clear();
    File { digest: digest(&file), ..file }
}

fn read_file<T: serde::de::DeserializeOwned>(text: &str, wanted: &str, newest: u32) -> Result<T> {
    #[derive(Deserialize)]
    struct Header {
        format: String,
        version: u32,
    }
    let text = text.trim_start_matches('\u{feff}');
    let unreadable = |fault| error!(InvalidCertificate, "the certificate cannot be read: {fault}");
    let Header { format, version } = serde_json::from_str(text).map_err(unreadable)?;
    require!(
        [FORMAT, variety::FORMAT].contains(&&*format),
        InvalidCertificate,
        "the file is not a SheafStab certificate"
    );
    require!(format == wanted, InvalidCertificate, "the certificate belongs to a problem of another dimension");
    require!(
        (1..=newest).contains(&version),
        InvalidCertificate,
        "the certificate has version {version}, and this release reads versions 1 to {newest}"
    );
    serde_json::from_str(text).map_err(unreadable)
}

impl Certificate {
    fn new(
        bundle: &Bundle,
        context: &Context,
        proof: impl FnOnce(&Writer) -> Result<(Verdict, Proof)>,
    ) -> Result<Self> {
        context.stage("writing the certificate");
        let writer = Writer { curve: bundle.curve(), context, version: 1.into() };
        let (verdict, proof) = proof(&writer)?;
        let (smooth, invariants) = (writer.smooth()?, writer.invariants(bundle)?);
        let given = bundle.definition().map(|definition| writer.given(bundle, definition)).transpose()?;
        let (format, problem) = (FORMAT.to_owned(), fingerprint(bundle, context)?);
        Ok(Self(sealed(File {
            format,
            version: writer.version.get(),
            problem,
            verdict,
            smooth,
            given,
            invariants,
            proof,
            digest: String::new(),
        })))
    }

    /// The certificate for a filtration, and so for semistability or its failure.
    pub fn of_filtration(filtration: &Filtration, context: &Context) -> Result<Self> {
        Self::new(filtration.bundle(), context, |writer| writer.filtration(filtration))
    }

    /// The certificate for the verdict on the stability of this bundle.
    pub fn of_stability(bundle: &Bundle, stability: &Stability, context: &Context) -> Result<Self> {
        Self::new(bundle, context, |writer| writer.stability(bundle, stability))
    }

    /// The certificate for a verdict "yes" or "no" on the strong semistability of this bundle.
    ///
    /// It also proves the Hilbert–Kunz multiplicity, if that was found and its proof is within the limits on size.
    pub fn of_frobenius(bundle: &Bundle, analysis: &Analysis, context: &Context) -> Result<Self> {
        Self::new(bundle, context, |writer| {
            let whole = analysis.unsheared(bundle, context)?;
            let (verdict, mut proof) = writer.frobenius(&whole.stages, &whole.verdict)?;
            let is_known =
                bundle.definition().is_none() && analysis.hilbert_kunz().is_ok_and(|found| found.exact().is_some());
            if let (Proof::UnstablePullback { limits, .. }, Some(last), true) =
                (&mut proof, whole.stages.last(), is_known)
            {
                match Descent::new(last, analysis.depth(), context).and_then(|descent| writer.limits(&descent)) {
                    Err(error) if error.kind() == ErrorKind::Limit => context.check()?,
                    found => *limits = Some(Box::new(found?)).filter(|found| json(found).len() < CERTIFICATE_BYTES / 2),
                }
                writer.needs(if limits.is_some() { 4 } else { 1 });
            }
            Ok((verdict, proof))
        })
    }

    /// The text of the file, on one line.
    pub fn to_json(&self) -> String {
        json(&self.0)
    }

    /// Reads a file, and refuses it if it was altered.
    pub fn from_json(text: &str) -> Result<Self> {
        let file: File = read_file(text, FORMAT, VERSION)?;
        let (claimed, file) = (file.digest.clone(), sealed(file));
        require!(claimed == file.digest, InvalidCertificate, "{ALTERED}");
        Ok(Self(file))
    }

    /// The same file with a matching digest, for tests of the mathematical checks.
    #[doc(hidden)]
    pub fn reseal(text: &str) -> Result<String> {
        Ok(json(&sealed(read_file(text, FORMAT, VERSION)?)))
    }

    /// Checks the proof, and returns what it proves. It relies only on the bundle's ring and matrices.
    ///
    /// A proof that fails gives an `InvalidCertificate` error with the reason.
    pub fn verify(&self, bundle: &Bundle, context: &Context) -> Result<String> {
        context.stage("checking the certificate");
        require!(
            self.0.problem == fingerprint(bundle, context)?,
            InvalidCertificate,
            "the certificate belongs to another bundle"
        );
        verify::check(&self.0, bundle, context)
    }
}
