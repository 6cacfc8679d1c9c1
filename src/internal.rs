//! What the playground, the fuzzers and white-box tests need beyond the public interface. It may
//! change in any release.

pub use crate::api::{elements_of, outcome_of, search_for, search_over};

pub mod analysis {
    pub use crate::analysis::{
        Argument, BoundSearch, Enumeration, Facts, Judgement, PlaceBound, Structure, Survey,
        place_invariants, transition_invariants,
    };
    // For tests alone.
    pub use crate::analysis::{Bound, Firability, minimal_siphons};
}

pub mod portfolio {
    pub use crate::engines::SharedSystem;
    // For tests alone.
    pub use crate::portfolio::Portfolio;
}

pub mod certificate {
    pub use crate::certificate::{
        Certificate, Firing, Frame, Step, Witness, check_refutation, json,
    };
    // For tests alone.
    pub use crate::certificate::{Exclusions, Invariant, Justification, Leg, Pump, Safety};
}

pub mod continuous {
    pub use crate::continuous::{Reason, Test, decide, empty_siphon, region, shrink};
    // For tests alone.
    pub use crate::continuous::{Oracle, short_sequence};
}

pub mod diagram {
    pub use crate::diagram::*;
}

pub mod format {
    pub use crate::format::petri;
    pub use crate::format::{
        Claim, Diagnostic, Document, Format, Locator, Names, Parameter, Question, Severity, Span,
        Topic, Written, complement_name, decode, detect, has_stored_queries, is_query, latex,
        limits, normalise, read, read_queries, with_parameter, write, write_petri,
    };
}

pub mod layout {
    pub use crate::layout::{
        ArcShape, Area, CELL, DOTS, Effort, Figure, Label, Lettering, NODE_RADIUS, NodeShape,
        Route, Scene, TEXT_SIZE, TRANSITION_HALF, Vector, arrange_nodes, between, by_index,
        complete, distance, free_spot, gap_to_line, minus, neighbours, plus, point, towards,
        vector,
    };
    // For tests alone.
    pub use crate::layout::{flow_layers, layered, lines_cross};
}

pub mod limits {
    pub use crate::limits::{Limits, Resumable, SLICE, Stop};
}

pub mod link {
    pub use crate::link::{
        Attempt, Brief, LessonProgress, SceneWork, Settings, Shared, decode, encode, is_link,
    };
    // For tests alone.
    pub use crate::link::LinkError;
}

pub mod logic {
    pub use crate::logic::{
        Comparison, Condition, ListingLimit, Relation, StatedTarget, Sum, Term,
    };
}

pub mod net {
    pub use crate::net::{
        Adjustment, Adjustments, ArcKey, ArcKind, Capacity, Count, Entry, Goal, Initial, Layout,
        Marking, Name, Net, Node, OrderSource, PlaceId, PlainNet, PlainSystem, Point, Problem,
        SpecialArc, System, Target, Transition, TransitionId, VectorOrder, covers, family_of,
    };
}

pub mod report {
    pub use crate::report::{
        Role, Sentence, certificate, diagram, explain_evidence, explain_steps, graph, properties,
        structure, summarise_steps, table, tree, words,
    };
}

pub mod search {
    pub use crate::explore::{Arrival, Census, Graph, MarkingId, Truth};
    pub use crate::search::{
        Backward, Element, Iteration, Minbottle, Origin, Outcome, Prune, Pruner,
    };
    // For tests alone.
    pub use crate::search::{Engine, Finding};
}

pub mod smt {
    pub use crate::smt::{Counts, cover_script};
    // For tests alone.
    #[cfg(not(target_arch = "wasm32"))]
    pub use crate::smt::Solver;
    pub use crate::smt::{inclusion_script, reach_script};
}

pub mod upward {
    pub use crate::upward::{OMEGA, Trie, minimal};
}
