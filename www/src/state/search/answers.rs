//! What the workers have answered to the questions that are asked beside the search.

use crate::worker::{Answer, SideQuestion};
use petricover::internal::report::Sentence;
use std::rc::Rc;

/// Enough for both turns of each claim that is listed.
const MOST_ANSWERS: usize = 128;

#[derive(Clone, Default)]
pub struct Answers {
    /// Newest first.
    known: Vec<Rc<Answered>>,
    lit: Option<LitStep>,
}

struct Answered {
    question: SideQuestion,
    answer: Answer,
}

/// The step that the user chose in the proof that answers `question`.
#[derive(Clone)]
struct LitStep {
    question: SideQuestion,
    step: usize,
}

/// The proof that the net shows, one step at a time.
pub struct Proof<'a> {
    pub steps: &'a [Sentence],
    pub lit: usize,
}

impl Answers {
    pub fn to(&self, question: &SideQuestion) -> Option<&Answer> {
        self.known.iter().find(|known| known.question == *question).map(|known| &known.answer)
    }

    /// The answer to `question`, if that is a proof.
    pub fn proof(&self, question: &SideQuestion) -> Option<Proof<'_>> {
        let steps = match self.to(question)? {
            Answer::Why(ruling) => &ruling.sentences,
            Answer::Tests(rulings) => &rulings.last()?.sentences,
            _ => return None,
        };
        let chosen = self.lit.as_ref().filter(|lit| lit.question == *question);
        let lit = chosen.map_or(0, |lit| lit.step).min(steps.len().checked_sub(1)?);
        Some(Proof { steps, lit })
    }

    pub(in crate::state) fn light_step(&mut self, question: Option<SideQuestion>, step: usize) {
        self.lit = question.map(|question| LitStep { question, step });
    }

    pub(in crate::state) fn remember(&mut self, question: SideQuestion, answer: Answer) {
        self.known.truncate(MOST_ANSWERS);
        self.known.insert(0, Rc::new(Answered { question, answer }));
    }

    /// A question that brings its own net keeps its answer, or a slider would have them all worked
    /// out again.
    pub(in crate::state) fn forget_problem(&mut self) {
        self.known.retain(|known| known.question.brings_its_net());
    }
}
