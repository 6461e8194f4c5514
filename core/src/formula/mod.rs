//! What is done with formulas: printing, decision diagrams, simplifying and varisat queries.

mod chart;
mod conflict;
mod decompose;
mod diagram;
mod expand;
mod factor;
mod primes;
mod print;
mod prune;
mod remainder;
mod sat;
mod simplify;
mod thresholds;

pub(crate) use diagram::{Diagram, Diagrams, TooLarge};
pub(crate) use remainder::Remainders;
pub(crate) use sat::Sat;
pub(crate) use simplify::Simplifier;
