//! A dual simplex in floats that keeps its basis while bounds change and rows are added. All that
//! it says is a proposal, to be checked exactly.
//!
//! Each row defines a variable as a sum of columns, and any variable may have bounds. It starts with
//! every column at zero and raises one only where a row is outside its bounds. So it stays within the
//! part of a large program that the bounds concern.
//!
//! Invariant: a variable outside the basis is within its bounds; it is at the lower one if its
//! reduced cost is positive, and at the upper one if that is negative. Only feasibility is asked
//! for, so a cost is simply changed wherever this would fail.

mod elimination;
mod inverse;
mod pivot;
mod refresh;
mod sparse;
mod whole;

use crate::limits::Random;
use inverse::Inverse;
use sparse::{Sparse, SparseEntry};

/// By how much a value may miss a bound. The bounds are whole numbers.
pub const TOLERANCE: f64 = 1e-6;
/// At least this many violated rows are compared for the next pivot.
const LEAST_COMPARED: usize = 64;
/// Steps, each about one multiplication and addition, in a unit of a search's work.
const STEPS_PER_UNIT: usize = 8;

/// Columns come first, and then the variable of each row.
#[derive(Clone, Copy)]
struct Variable {
    lower: f64,
    upper: f64,
    value: f64,
    reduced_cost: f64,
    /// Its row, if it is in the basis.
    position: Option<u32>,
}

impl Variable {
    /// Its value, or else the bound that this misses.
    fn nearest_allowed(&self) -> f64 {
        self.value.clamp(self.lower, self.upper)
    }
}

pub enum SimplexStatus {
    Feasible,
    /// Multipliers of rows, whose sum cannot meet the bounds: positive ones stand for a lower bound,
    /// and negative ones for an upper. There are none if they could not be made whole.
    Infeasible(Option<Vec<(u32, i64)>>),
    Paused,
}

pub struct Simplex {
    columns: Vec<Vec<SparseEntry>>,
    rows: Vec<Vec<SparseEntry>>,
    variables: Vec<Variable>,
    /// The variable at each position.
    basis: Vec<u32>,
    inverse: Inverse,
    /// The size of the inverse when it was fresh; nothing if it no longer fits the basis.
    fresh_size: Option<usize>,
    /// The pivots since the inverse was fresh.
    updates: usize,
    /// The steps that the updates have cost since then.
    update_steps: usize,
    /// Estimates of the length of each row of the inverse, squared (Harris's Devex, 1973).
    devex_weights: Vec<f64>,
    /// Each position whose variable may be out of its bounds.
    suspects: Vec<u32>,
    is_suspect: Vec<bool>,
    /// The columns of variables outside the basis, times how far each has moved since the last solve.
    moves: Sparse,
    inverse_row: Sparse,
    pivot_row: Sparse,
    pivot_column: Sparse,
    random: Random,
    steps: usize,
}

impl Simplex {
    /// Each column is at least zero.
    pub fn new(columns: usize) -> Self {
        let column = Variable {
            lower: 0.0,
            upper: f64::INFINITY,
            value: 0.0,
            reduced_cost: 1.0,
            position: None,
        };
        Self {
            columns: vec![Vec::new(); columns],
            rows: Vec::new(),
            variables: vec![column; columns],
            basis: Vec::new(),
            inverse: Inverse::default(),
            fresh_size: None,
            updates: 0,
            update_steps: 0,
            devex_weights: Vec::new(),
            suspects: Vec::new(),
            is_suspect: Vec::new(),
            moves: Sparse::default(),
            inverse_row: Sparse::default(),
            pivot_row: Sparse::default(),
            pivot_column: Sparse::default(),
            random: Random::with_seed(0),
            steps: 0,
        }
    }

    /// Returns the row's variable, which has no bounds yet.
    pub fn add_row(&mut self, terms: Vec<SparseEntry>) -> usize {
        let (row, variable) = (self.rows.len() as u32, self.variables.len());
        let mut value = 0.0;
        for &(column, factor) in &terms {
            self.columns[column as usize].push((row, factor));
            value += factor * self.variables[column as usize].value;
        }
        let (lower, upper) = (f64::NEG_INFINITY, f64::INFINITY);
        self.variables.push(Variable {
            lower,
            upper,
            value,
            reduced_cost: 0.0,
            position: Some(row),
        });
        self.steps += STEPS_PER_UNIT * terms.len();
        self.rows.push(terms);
        self.basis.push(variable as u32);
        self.devex_weights.push(1.0);
        self.is_suspect.push(false);
        self.fresh_size = None;
        variable
    }

    pub fn row(&self, row: u32) -> &[SparseEntry] {
        &self.rows[row as usize]
    }

    pub fn value(&self, variable: usize) -> f64 {
        self.variables[variable].value
    }

    /// How many columns and rows it has.
    pub fn size(&self) -> usize {
        self.variables.len()
    }

    pub fn bytes(&self) -> usize {
        let entries = self.inverse.size() + 2 * self.rows.iter().map(Vec::len).sum::<usize>();
        entries * size_of::<SparseEntry>() + 2 * size_of_val(&self.variables[..])
    }

    pub fn take_work(&mut self) -> u64 {
        (std::mem::take(&mut self.steps) / STEPS_PER_UNIT) as u64
    }

    /// `lower` must not be above `upper`.
    pub fn set_bounds(&mut self, index: usize, lower: f64, upper: f64) {
        let variable = &mut self.variables[index];
        (variable.lower, variable.upper) = (lower, upper);
        if let Some(position) = variable.position {
            return self.suspect(position);
        }
        let favoured = if variable.reduced_cost > 0.0 { lower } else { upper };
        if !favoured.is_finite() {
            variable.reduced_cost = 0.0;
        }
        let value =
            if variable.reduced_cost == 0.0 { variable.nearest_allowed() } else { favoured };
        let change = value - std::mem::replace(&mut variable.value, value);
        if change != 0.0 && self.fresh_size.is_some() {
            add_column(&self.columns, index, change, &mut self.moves);
        }
    }

    /// Forgets the basis. The next solution has about the least sum of columns, each with a weight
    /// drawn between 1 and 1 + `spread`. No two weights are equal, so that ties cannot stall it.
    pub fn restart(&mut self, spread: f64) {
        for (index, variable) in self.variables.iter_mut().enumerate() {
            variable.position = index.checked_sub(self.columns.len()).map(|row| row as u32);
            if let Some(row) = variable.position {
                self.basis[row as usize] = index as u32;
                variable.reduced_cost = 0.0;
            } else {
                variable.value = variable.lower;
                variable.reduced_cost = 1.0 + spread * self.random.f64();
            }
        }
        self.devex_weights.fill(1.0);
        self.fresh_size = None;
    }

    /// Pauses once it has done `work`, and goes on from there when it is called again.
    pub fn solve(&mut self, work: u64) -> SimplexStatus {
        let last_step = self.steps.saturating_add((work as usize).saturating_mul(STEPS_PER_UNIT));
        loop {
            self.bring_up_to_date();
            let Some(position) = self.most_violated() else { return SimplexStatus::Feasible };
            if let Some(multipliers) = self.pivot_out(position) {
                return SimplexStatus::Infeasible(whole::whole_multiples(&multipliers));
            }
            if self.steps > last_step {
                return SimplexStatus::Paused;
            }
        }
    }

    /// Takes `times` the `column` off the values of the basic variables.
    fn shift_basis(&mut self, column: &Sparse, times: f64) {
        for (position, entry) in column.entries() {
            self.variables[self.basis[position as usize] as usize].value -= times * entry;
            self.suspect(position);
        }
        self.steps += 4 * column.len();
    }

    fn suspect(&mut self, position: u32) {
        if !std::mem::replace(&mut self.is_suspect[position as usize], true) {
            self.suspects.push(position);
        }
    }

    /// Looks at the newest suspects only, about as many as a pivot costs anyway. That also keeps
    /// the search within one part of a net that has many.
    fn most_violated(&mut self) -> Option<u32> {
        let (mut worst, mut worst_score) = (None, 0.0);
        let mut at = self.suspects.len();
        let mut wanted = LEAST_COMPARED + self.inverse.size() / 2;
        while at > 0 && wanted > 0 {
            at -= 1;
            self.steps += 2;
            let position = self.suspects[at] as usize;
            let Variable { lower, upper, value, .. } =
                self.variables[self.basis[position] as usize];
            let violation = (lower - value).max(value - upper);
            if violation <= TOLERANCE {
                self.is_suspect[position] = false;
                self.suspects.swap_remove(at);
                continue;
            }
            wanted -= 1;
            let score = violation * violation / self.devex_weights[position];
            if score > worst_score {
                worst = Some(position as u32);
                worst_score = score;
            }
        }
        worst
    }
}

/// The equations are: the variable of a row, less its sum, is zero.
fn add_column(columns: &[Vec<SparseEntry>], variable: usize, times: f64, to: &mut Sparse) {
    match columns.get(variable) {
        Some(column) => column.iter().for_each(|&(row, entry)| to.add(row, -times * entry)),
        None => to.add((variable - columns.len()) as u32, times),
    }
}
