//! Works out a net's properties, and tells the page of each answer as it comes.

use super::{Certified, Subject, SurveyReport};
use petricover::Property;
use petricover::internal::analysis::{Argument, Facts, Judgement, Survey};
use petricover::internal::certificate::Certificate;
use petricover::internal::limits::Limits;
use petricover::internal::portfolio::SharedSystem;
use petricover::internal::report::properties::{Account, classes};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(30);

fn findings(facts: &Facts, is_final: bool) -> SurveyReport {
    let certificate = match facts.finding(Property::Bounded) {
        Some(Judgement { reason: Argument::Grows(growth), .. }) => {
            Some(Certified::new(&facts.system, &Certificate::Unbounded(growth.pump.clone())))
        }
        _ => None,
    };
    let mut accounts: Vec<Account> =
        facts.properties().map(|property| Account::of(facts, property)).collect();
    // Of a workflow, that is what one wants to know.
    accounts.sort_by_key(|account| account.property != Property::Sound);
    SurveyReport {
        accounts,
        bounds: facts.bounds.clone(),
        certificate,
        classes: classes(&facts.system),
        is_final,
    }
}

pub fn survey(
    Subject { system, .. }: &Subject,
    post: &mut dyn FnMut(SurveyReport),
) -> SurveyReport {
    let limits = Limits::default().within(PATIENCE);
    let mut posted = None;
    let shared = SharedSystem::new(system);
    let facts = Survey::new(&shared).with_termination(&shared).watch(limits, |facts| {
        let open = facts.open_count();
        if posted.replace(open) != Some(open) {
            post(findings(facts, false));
        }
        Ok(())
    });
    findings(&facts, true)
}
