//! The layers of the library, for the playground, the fuzzers and white-box tests. Each offers here
//! just what its `mod.rs` offers to the layers after it. Any of it may change in any release.

pub use crate::api::{
    elements_of, giving_sets, outcome_of, search_for, search_over, tree_of, work_of,
};

pub mod analysis {
    pub use crate::analysis::*;
}

pub mod certificate {
    pub use crate::certificate::*;
}

pub mod continuous {
    pub use crate::continuous::*;
}

pub mod diagram {
    pub use crate::diagram::*;
}

pub mod format {
    pub use crate::format::*;
}

pub mod layout {
    pub use crate::layout::*;
}

pub mod limits {
    pub use crate::limits::*;
}

pub mod link {
    pub use crate::link::*;
}

pub mod logic {
    pub use crate::logic::*;
}

pub mod net {
    pub use crate::net::*;
}

pub mod portfolio {
    pub use crate::engines::SharedSystem;
    pub use crate::portfolio::*;
}

pub mod report {
    pub use crate::report::*;
}

pub mod search {
    pub use crate::explore::*;
    pub use crate::search::*;
}

pub mod smt {
    pub use crate::smt::*;
}

pub mod structure {
    pub use crate::structure::*;
}

pub mod temporal {
    pub use crate::temporal::*;
}

pub mod upward {
    pub use crate::upward::*;
}
