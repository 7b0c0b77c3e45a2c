//! Arithmetic in the coordinate ring up to some degree, by tables of multiplication by the variables.
//!
//! An element is a function on the chart z = 1, as a [`Vector`] in the standard monomials. It stands
//! for a form of any degree from its own on, and S_t is the span of the first monomials.

use super::Cell;
use super::staircase::{Monomials, Staircase};
use crate::algebra::{Monomial, MonomialMap, Polynomial, PolynomialRing};
use crate::context::{Context, bytes};
use crate::error::Result;
use crate::field::Scalar;
use crate::linalg::{Vector, collected, combine, last_index};
use std::sync::Arc;

#[derive(Clone, Debug)]
enum Product {
    Standard(u32),
    Reduced(Arc<Vector>),
}

#[derive(Clone, Debug)]
pub(crate) struct Tables {
    ring: PolynomialRing,
    shape: Arc<Staircase>,
    monomials: Monomials,
    index: MonomialMap<u32>,
    /// For each monomial but the first: its last variable, and the index of the quotient.
    parents: Vec<(usize, usize)>,
    /// For each variable, its product with each monomial.
    products: Vec<Vec<Product>>,
    /// If the ring is free over K\[y, z\]: the indices of b, b·y, b·y², … for each monomial b without y.
    rays: Vec<Vec<u32>>,
    /// For each monomial, its ray and its exponent of y.
    places: Vec<(u32, u32)>,
    stored: u64,
}

impl Tables {
    pub(super) fn new(ring: &PolynomialRing, shape: &Arc<Staircase>) -> Self {
        let products = vec![Vec::new(); ring.names().len()];
        let (monomials, index, parents, rays, places) = Default::default();
        Self { ring: ring.clone(), shape: shape.clone(), monomials, index, parents, products, rays, places, stored: 0 }
    }

    pub fn reach(&self) -> i64 {
        self.monomials.counts.len() as i64 - 1
    }

    /// Adds the next degree, given the reduced Gröbner basis.
    pub(super) fn grow(&mut self, basis: &[Polynomial], context: &Context) -> Result<()> {
        let products = self.monomials.grow(&self.shape, context)?;
        for index in self.monomials.of_degree(self.reach()) {
            let mut monomial = self.monomials.list[index].clone();
            self.index.insert(monomial.clone(), index as u32);
            if let Some(cover) = self.shape.cover {
                let ray = self.quotient(index, cover.variable).map_or(self.rays.len(), |lower| self.place(lower).0);
                self.rays.resize(self.rays.len().max(ray + 1), Vec::new());
                self.rays[ray].push(index as u32);
                self.places.push((ray as u32, monomial[cover.variable]));
            }
            let variable = monomial.iter().rposition(|&exponent| exponent > 0).unwrap_or(0);
            monomial[variable] = monomial[variable].saturating_sub(1);
            self.parents.push((variable, self.index[&monomial] as usize));
        }
        for (monomial, variable, index) in products {
            let product = match self.index.get(&monomial) {
                Some(&standard) => Product::Standard(standard),
                None => {
                    let vector = self.border_form(&monomial, variable, index, basis);
                    self.stored += self.bytes(&vector);
                    context.within(self.stored, "the multiplication tables of the ring")?;
                    Product::Reduced(Arc::new(vector))
                }
            };
            self.products[variable].push(product);
        }
        Ok(())
    }

    /// The normal form of the monomial `variable * list[index]`, from those of smaller monomials.
    fn border_form(&self, monomial: &Monomial, variable: usize, index: usize, basis: &[Polynomial]) -> Vector {
        let field = self.ring.field();
        if let Some(element) = self.shape.leads.iter().position(|lead| lead == monomial) {
            let tail = basis[element].terms().iter().filter(|(term, _)| term != monomial);
            return collected(field, tail.map(|(term, c)| (self.index[&self.affine(term)], field.neg(c))).collect());
        }
        let smaller = self.shape.affine_variables().rev().find_map(|other| {
            match &self.products[variable][self.quotient(index, other)?] {
                Product::Reduced(vector) => Some(self.times(other, vector)),
                Product::Standard(_) => None,
            }
        });
        smaller.expect("a proper multiple of a leading monomial has a divisor that is not standard")
    }

    fn affine(&self, monomial: &Monomial) -> Monomial {
        let mut monomial = Monomial::from_slice(monomial);
        monomial[self.shape.chart] = 0;
        monomial
    }

    /// The index of a standard monomial. The rays are few, so the way through them stays in the cache.
    fn find(&self, monomial: &Monomial) -> Option<u32> {
        let Some(cover) = self.shape.cover else { return self.index.get(monomial).copied() };
        let mut first = Monomial::from_slice(monomial);
        let power = std::mem::take(&mut first[cover.variable]);
        self.rays[self.place(*self.index.get(&first)? as usize).0].get(power as usize).copied()
    }

    /// The index of a monomial divided by a variable, if it is divisible.
    pub fn quotient(&self, index: usize, variable: usize) -> Option<usize> {
        let mut monomial = self.monomials.list[index].clone();
        monomial[variable] = monomial[variable].checked_sub(1)?;
        Some(self.index[&monomial] as usize)
    }

    pub fn rays(&self) -> &[Vec<u32>] {
        &self.rays
    }

    /// The ray of the monomial with this index, and its place there.
    #[inline]
    pub fn place(&self, index: usize) -> (usize, usize) {
        (self.places[index].0 as usize, self.places[index].1 as usize)
    }

    /// The degree of the monomial with this index.
    pub fn degree(&self, index: usize) -> i64 {
        self.ring.monomial_degree(&self.monomials.list[index])
    }

    /// A variable that divides the monomial with this index, and the index of the quotient.
    pub fn parent(&self, index: usize) -> Option<(usize, usize)> {
        (index > 0).then(|| self.parents[index])
    }

    /// The monomial with this index in one summand of ⊕O(`twists`).
    pub fn cell(&self, twists: &[i64], summand: usize, monomial: usize) -> Cell {
        Cell { level: self.degree(monomial) - twists[summand], summand: summand as u32, monomial: monomial as u32 }
    }

    fn bytes(&self, vector: &Vector) -> u64 {
        let large =
            |(_, c): &(u32, Scalar)| if c.address() == 0 { 0 } else { 96 + self.ring.field().bits(c) as usize / 8 };
        bytes(&[vector.len(), 24 + vector.first().map_or(0, large)])
    }

    pub fn times(&self, variable: usize, vector: &[(u32, Scalar)]) -> Vector {
        let (mut shifted, mut terms) = (Vec::with_capacity(vector.len()), Vec::new());
        for (index, c) in vector {
            match &self.products[variable][*index as usize] {
                Product::Standard(product) => shifted.push((*product, c.clone())),
                Product::Reduced(product) => terms.push((c, &product[..])),
            }
        }
        let field = self.ring.field();
        match terms.is_empty() {
            true => shifted,
            false if field.characteristic() == 0 => self.add(shifted, combine(field, &terms)),
            false => combine(field, &[&terms[..], &[(&field.one(), &shifted[..])]].concat()),
        }
    }

    pub fn add(&self, mut f: Vector, g: Vector) -> Vector {
        f.extend(g);
        collected(self.ring.field(), f)
    }

    /// The element that a polynomial gives.
    pub fn normal_form(&self, f: &Polynomial, context: &Context) -> Result<Vector> {
        let (mut standard, mut rest) = (Vec::new(), Vec::new());
        for (monomial, c) in f.terms() {
            let monomial = self.affine(monomial);
            match self.find(&monomial) {
                Some(index) => standard.push((index, c.clone())),
                None => rest.push((monomial, c.clone())),
            }
        }
        rest.sort_by(|a, b| b.0.cmp(&a.0));
        Ok(self.add(standard, self.horner(&rest, 0, context)?))
    }

    /// The sum of decreasing terms, with the variables before `variable` left out.
    fn horner(&self, terms: &[(Monomial, Scalar)], variable: usize, context: &Context) -> Result<Vector> {
        if variable == self.products.len() {
            return Ok(terms.iter().map(|(_, c)| (0, c.clone())).collect());
        }
        let mut sum = Vec::new();
        let mut groups = terms.chunk_by(|a, b| a.0[variable] == b.0[variable]).peekable();
        while let Some(group) = groups.next() {
            sum = self.add(sum, self.horner(group, variable + 1, context)?);
            for _ in groups.peek().map_or(0, |next| next[0].0[variable])..group[0].0[variable] {
                context.check()?;
                sum = self.times(variable, &sum);
            }
        }
        Ok(sum)
    }

    /// The form of the given degree that an element stands for.
    pub fn form<'a>(&self, element: impl IntoIterator<Item = &'a (u32, Scalar)>, degree: i64) -> Polynomial {
        let term = |(index, c): &(u32, Scalar)| {
            let mut monomial = Monomial::from_slice(&self.monomials.list[*index as usize]);
            monomial[self.shape.chart] = (degree - self.ring.monomial_degree(&monomial)) as u32;
            (monomial, c.clone())
        };
        // Ray by ray from the top, the terms are nearly in order.
        let mut entries: Vec<_> = element.into_iter().collect();
        if self.shape.cover.is_some() {
            entries.sort_by_key(|(index, _)| self.places[*index as usize].0);
        }
        self.ring.from_terms(entries.into_iter().rev().map(term).collect())
    }

    /// The products of an element with the first `count` monomials. `used` adds up their bytes.
    pub fn multiples(&self, f: Vector, count: usize, used: &mut u64, context: &Context) -> Result<Vec<Vector>> {
        context.check()?;
        let mut multiples = Vec::with_capacity(count);
        multiples.extend((count > 0).then_some(f));
        for (done, &(variable, parent)) in self.parents[..count].iter().enumerate().skip(1) {
            let next = self.times(variable, &multiples[parent]);
            *used += self.bytes(&next);
            if done % 16 == 0 {
                // The columns still to come are at least as full as this one, as a rule.
                context.within(*used + bytes(&[count - done, next.len(), 12]), "a multiplication map of the ring")?;
            }
            multiples.push(next);
        }
        Ok(multiples)
    }

    pub fn multiply(&self, f: &Vector, g: &Vector, context: &Context) -> Result<Vector> {
        let (low, high) = if last_index(f) < last_index(g) { (f, g) } else { (g, f) };
        Ok(self.products(high, &[low], context)?.swap_remove(0))
    }

    /// The products of one element with several, which share its multiples.
    pub fn products(&self, f: &Vector, factors: &[&Vector], context: &Context) -> Result<Vec<Vector>> {
        let count = factors.iter().map(|factor| last_index(factor) + 1).max().unwrap_or(0);
        let multiples = self.multiples(f.clone(), count, &mut 0, context)?;
        let product = |factor: &&Vector| {
            let terms: Vec<_> = factor.iter().map(|(index, c)| (c, &multiples[*index as usize][..])).collect();
            combine(self.ring.field(), &terms)
        };
        Ok(factors.iter().map(product).collect())
    }

    /// The values of the first members of the rays at a point of the chart.
    pub fn ray_values(&self, point: &[Scalar]) -> Vec<Scalar> {
        let mut values = vec![self.ring.field().one()];
        for (variable, parent) in self.rays.iter().filter_map(|ray| self.parent(ray[0] as usize)) {
            values.push(self.ring.field().mul(&values[self.place(parent).0], &point[variable]));
        }
        values
    }

    /// The values of the first `count` monomials at a point of the chart.
    pub fn values(&self, point: &[Scalar], count: usize) -> Vec<Scalar> {
        let mut values = Vec::with_capacity(count);
        values.extend((count > 0).then(|| self.ring.field().one()));
        for &(variable, parent) in self.parents[..count].iter().skip(1) {
            values.push(self.ring.field().mul(&values[parent], &point[variable]));
        }
        values
    }
}
