//! The parts of strategies in which paths owe tests, and one configuration pays those of many.

pub mod classes;
pub mod corners;
pub mod debt;
pub mod defaults;
pub mod habits;
pub mod pace;
pub mod row;
