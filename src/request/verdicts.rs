//! The commands on semistability, stability and certificates.

use serde_json::{Value, json};

use super::session::{Session, hn};
use crate::error::Result;
use crate::stability::{self, PowerSection};

impl Session<'_> {
    pub fn decide(&mut self, method: Option<&str>) -> Result<Value> {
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
        Ok(result)
    }

    pub fn smallest_power(&self, exterior: usize) -> Result<Value> {
        let section = stability::smallest_power(self.bundle(), exterior, self.context)?;
        Ok(json!({"witness": section.map(|section| self.witness(&section)).transpose()?}))
    }

    pub fn filtration(&mut self) -> Result<Value> {
        let filtration = stability::filtration(self.bundle(), self.context)?;
        let subbundles = filtration.subbundles().iter().map(|step| self.keep_subbundle(step));
        let result = json!({
            "subbundles": subbundles.collect::<Result<Value>>()?,
            "semistable": filtration.is_semistable(),
            "hn": hn(&filtration.pieces()),
            "polygon": filtration.polygon(),
            "max_slope": filtration.max_slope().to_string(),
            "min_slope": filtration.min_slope().to_string(),
        });
        Ok(result)
    }

    pub fn graded_pieces(&mut self) -> Result<Value> {
        let filtration = stability::filtration(self.bundle(), self.context)?;
        let pieces = filtration.graded_pieces(self.context)?.into_iter();
        let pieces = pieces.map(|piece| self.keep(self.first().derive(piece)));
        Ok(json!({"hn": hn(&filtration.pieces()), "pieces": pieces.collect::<Result<Value>>()?}))
    }

    pub fn stable(&mut self) -> Result<Value> {
        let verdict = stability::stability(self.bundle(), self.context)?;
        let mut result = json!({"stable": verdict.is_stable(), "reason": verdict.reason()});
        if let Some(subbundle) = verdict.subbundle() {
            result["subbundle"] = self.keep_subbundle(subbundle)?;
        }
        if let Some((generators, images)) = verdict.endomorphism() {
            result["endomorphism"] = json!({"generators": self.matrix(generators)?, "images": self.matrix(images)?});
        }
        Ok(result)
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
