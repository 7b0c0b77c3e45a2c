//! The commands on semistability, stability and certificates.

use serde_json::{Value, json};

use super::session::{Session, hn};
use crate::bundle::Bundle;
use crate::certificate::Certificate;
use crate::context::Context;
use crate::error::{ErrorKind, Result, require};
use crate::stability::{self, PowerSection, Verdict};

impl Session<'_> {
    pub fn decide(&mut self, method: Option<&str>, certify: bool) -> Result<Value> {
        let method = method.unwrap_or("auto").parse()?;
        let verdict = stability::decide(self.bundle(), method, self.context)?;
        let mut result = json!({
            "semistable": verdict.semistable,
            "strongly_semistable": verdict.strongly_semistable,
            "method": verdict.method.name(),
            "reason": verdict.reason,
        });
        if let Some(filtration) = &verdict.filtration {
            result["hn"] = hn(&filtration.pieces());
        }
        if let Some(subbundle) = verdict.destabilizing() {
            result["destabilizing"] = self.keep_subbundle(subbundle)?;
        }
        if let Some(section) = &verdict.section {
            result["witness"] = self.witness(section)?;
        }
        if certify {
            result["certificate"] = certify_verdict(self.bundle(), &verdict, self.context)?.into();
        }
        Ok(result)
    }

    pub fn smallest_power(&self, exterior: usize) -> Result<Value> {
        let section = stability::smallest_power(self.bundle(), exterior, self.context)?;
        Ok(json!({"witness": section.map(|section| self.witness(&section)).transpose()?}))
    }

    pub fn filtration(&mut self, certify: bool) -> Result<Value> {
        let filtration = stability::filtration(self.bundle(), self.context)?;
        let subbundles = filtration.subbundles().iter().map(|step| self.keep_subbundle(step));
        let mut result = json!({
            "subbundles": subbundles.collect::<Result<Value>>()?,
            "semistable": filtration.is_semistable(),
            "hn": hn(&filtration.pieces()),
            "polygon": filtration.polygon(),
            "max_slope": filtration.max_slope().to_string(),
            "min_slope": filtration.min_slope().to_string(),
        });
        if certify {
            result["certificate"] = Certificate::of_filtration(&filtration, self.context)?.to_json().into();
        }
        Ok(result)
    }

    pub fn graded_pieces(&mut self) -> Result<Value> {
        let filtration = stability::filtration(self.bundle(), self.context)?;
        let pieces = filtration.graded_pieces(self.context)?.into_iter();
        let pieces = pieces.map(|piece| self.keep(self.first().derive(piece)));
        Ok(json!({"hn": hn(&filtration.pieces()), "pieces": pieces.collect::<Result<Value>>()?}))
    }

    pub fn stable(&mut self, certify: bool) -> Result<Value> {
        let verdict = stability::stability(self.bundle(), self.context)?;
        let mut result = json!({"stable": verdict.is_stable(), "reason": verdict.reason()});
        if let Some(subbundle) = verdict.subbundle() {
            result["subbundle"] = self.keep_subbundle(subbundle)?;
        }
        if let Some((generators, images)) = verdict.endomorphism() {
            result["endomorphism"] = json!({"generators": self.matrix(generators)?, "images": self.matrix(images)?});
        }
        if certify {
            let certificate = Certificate::of_stability(self.bundle(), &verdict, self.context)?;
            result["certificate"] = certificate.to_json().into();
        }
        Ok(result)
    }

    pub fn verify(&self, text: &str) -> Result<Value> {
        let certificate = Certificate::from_json(text);
        match certificate.and_then(|certificate| certificate.verify(self.bundle(), self.context)) {
            Ok(claim) => Ok(json!({"valid": true, "claim": claim})),
            Err(error) if error.kind() == ErrorKind::InvalidCertificate => {
                Ok(json!({"valid": false, "reason": error.message()}))
            }
            Err(error) => Err(error),
        }
    }

    fn witness(&self, found: &PowerSection) -> Result<Value> {
        Ok(json!({
            "exterior": found.exterior,
            "symmetric": found.symmetric,
            "frobenius": found.frobenius,
            "twist": found.twist,
            "section": self.fractions(&found.section)?,
        }))
    }
}

/// The text of a certificate for a verdict, unless it leaves semistability open.
pub fn certify_verdict(bundle: &Bundle, verdict: &Verdict, context: &Context) -> Result<Option<String>> {
    let certificate = match (&verdict.filtration, verdict.semistable) {
        (Some(filtration), _) => Certificate::of_filtration(filtration, context)?,
        // The paper's methods have no certificate of their own, so the filtration stands in.
        (None, Some(semistable)) => {
            let filtration = stability::filtration(bundle, context)?;
            require!(filtration.is_semistable() == semistable, Internal, "two methods disagree on this bundle");
            Certificate::of_filtration(&filtration, context)?
        }
        (None, None) => return Ok(None),
    };
    Ok(Some(certificate.to_json()))
}
