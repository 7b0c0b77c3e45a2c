//! The powers in which `stability` reports destabilizing sections of an unstable bundle.

use std::iter::{repeat_n, successors};

use sheafstab::stability::Filtration;
use sheafstab::{Bundle, Context, Error, ErrorKind, Integer, Rational, Result, sections};

use super::Flags;

/// Larger matrices are passed over. The paper's largest has 193608 columns.
const MOST_COLUMNS: i128 = 250_000;

/// Sym^power(∧^exterior F)(twist). In characteristic p, `power` is p^e and stands for e pull-backs.
#[derive(Clone, Copy)]
pub struct Place {
    pub exterior: usize,
    pub power: u64,
    pub twist: i64,
}

impl Place {
    /// The power of a bundle, before the twist.
    pub fn of(self, bundle: &Bundle, context: &Context) -> Result<Bundle> {
        let exterior = bundle.exterior_power(self.exterior, context)?;
        match bundle.curve().ambient().field().characteristic() {
            0 => exterior.symmetric_power(self.power as usize, context),
            p => exterior.frobenius_pullback(self.power.ilog(p), context),
        }
    }
}

/// The places with a section, in the order in which `stability` meets them. There is at least one.
pub fn destabilizing_sections(
    bundle: &Bundle,
    filtration: &Filtration,
    flags: &Flags,
    context: &Context,
) -> Result<Vec<Place>> {
    let (rank, curve) = (bundle.rank(), bundle.curve());
    let slopes: Vec<Rational> =
        filtration.pieces().into_iter().flat_map(|(rank, slope)| repeat_n(slope, rank)).collect();
    let mut found = Vec::new();
    for exterior in 1..if flags.exterior_powers { rank } else { 2 } {
        // By the paper's theorems, a section shows in one of these exterior powers by the power `last`.
        let slope = bundle.slope() * Rational::from(exterior);
        let n = slope.denom().clone() * if flags.exterior_powers { 1 } else { rank - 1 };
        let last = (n * (curve.genus() - 1 + curve.degree()) + 1_u32).to_u64().ok_or_else(too_large)?;
        let search = Search { bundle, exterior, slope, top: slopes[..exterior].iter().sum(), context };
        search.run(last, flags, &mut found)?;
        if flags.stop_unstable && !found.is_empty() {
            break;
        }
    }
    if found.is_empty() {
        return Err(Error::new(ErrorKind::Internal, "internal fault: an unstable bundle has no destabilizing section"));
    }
    Ok(found)
}

fn too_large() -> Error {
    Error::new(ErrorKind::Limit, "the bundle is not semistable, but the power that shows it is too large to name")
}

/// The search in one exterior power.
struct Search<'a> {
    bundle: &'a Bundle,
    exterior: usize,
    slope: Rational,
    /// The slope of a subbundle of the exterior power; in characteristic 0, the largest.
    top: Rational,
    context: &'a Context,
}

impl Search<'_> {
    fn characteristic(&self) -> u64 {
        self.bundle.curve().ambient().field().characteristic()
    }

    fn run(&self, last: u64, flags: &Flags, found: &mut Vec<Place>) -> Result<()> {
        let p = self.characteristic();
        let next = |&power: &u64| match p {
            _ if power >= last => None,
            0 if flags.linear_progression => Some(power + 1),
            0 => Some(power.saturating_mul(2).min(last)),
            _ => power.checked_mul(p),
        };
        // The last power without a section, and the one below the last power with a section.
        let (mut low, mut high) = (0, 0);
        for power in successors(Some(1), next) {
            if self.record(power, found)? {
                high = power - 1;
                break;
            }
            low = power;
        }
        while low < high && p == 0 && !flags.stop_unstable {
            let power = low + ((high - low) / 2).max(1);
            if self.record(power, found)? {
                high = power - 1;
            } else {
                low = power;
            }
        }
        Ok(())
    }

    /// Adds this power to `found` if it is proved to have a section in its largest twist of negative slope.
    fn record(&self, power: u64, found: &mut Vec<Place>) -> Result<bool> {
        let curve = self.bundle.curve();
        let twist: Integer = (-self.slope.clone() * power / curve.degree()).ceil().into_numer_denom().0 - 1;
        let top = self.top.clone() * power + twist.clone() * curve.degree();
        let place = Place { exterior: self.exterior, power, twist: twist.to_i64().ok_or_else(too_large)? };
        // By Riemann–Roch a subbundle of slope above g - 1 has a section. In characteristic 0 `top` is the
        // largest slope in the power, and a section would span a subsheaf of degree at least 0.
        let has_section = top > curve.genus() - 1 || (top >= 0 || self.characteristic() > 0) && self.computed(place)?;
        found.extend(has_section.then_some(place));
        Ok(has_section)
    }

    /// A power that is too large counts as having no section, since Riemann–Roch settles the last one.
    fn computed(&self, place: Place) -> Result<bool> {
        let curve = self.bundle.curve();
        let has_section = || {
            let power = place.of(self.bundle, self.context)?;
            let euler = |twist: &i64| {
                i128::from(twist + place.twist) * i128::from(curve.degree()) + i128::from(1 - curve.genus())
            };
            let columns: i128 = power.matrix().source().iter().map(|twist| euler(twist).max(0)).sum();
            Ok(columns <= MOST_COLUMNS && sections::some_section(&power, place.twist, self.context)?.is_some())
        };
        has_section().or_else(|error: Error| match error.kind() {
            ErrorKind::Limit => self.context.check().map(|()| false),
            _ => Err(error),
        })
    }
}
