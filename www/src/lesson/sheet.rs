//! What tells one homework sheet from another: the nets and links of its tasks, not its wording.

use super::{Lesson, digest};
use serde::{Deserialize, Serialize};

/// The tasks that a hand-in answers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TaskList {
    /// Practice nets vary with the name.
    varies: bool,
    /// Of each task's net and link.
    digests: Vec<u64>,
}

/// Where an item of one list is in another. Equal items keep their order.
pub fn counterpart(from: &[u64], index: usize, to: &[u64]) -> Option<usize> {
    let digest = from.get(index)?;
    let twins_before = from[..index].iter().filter(|it| *it == digest).count();
    (0..to.len()).filter(|&it| to[it] == *digest).nth(twins_before)
}

impl TaskList {
    pub fn of(lesson: &Lesson) -> Self {
        let digests = lesson.tasks().map(|(_, scene)| scene.digest).collect();
        Self { varies: lesson.options.varies, digests }
    }

    /// The list with this fingerprint, if it is the lesson's, or was so before tasks were added at
    /// the end or the option of varying nets was changed.
    pub fn find(lesson: &Lesson, fingerprint: &str) -> Option<Self> {
        let all = Self::of(lesson).digests;
        let lists = (1..=all.len()).rev().flat_map(|count| {
            [true, false].map(|varies| Self { varies, digests: all[..count].to_vec() })
        });
        lists.into_iter().find(|list| list.fingerprint() == fingerprint)
    }

    pub fn len(&self) -> usize {
        self.digests.len()
    }

    /// Stored hand-ins hold it, so it must never change.
    pub fn fingerprint(&self) -> String {
        let tasks: String = self.digests.iter().map(|it| format!(" {it}")).collect();
        format!("{:016x}", digest(&format!("{}{tasks}", self.varies)))
    }

    /// For each task of the lesson, its index in this list, unless it is new or has changed.
    pub fn indices_for(&self, lesson: &Lesson) -> Vec<Option<usize>> {
        let present = Self::of(lesson);
        let tasks = lesson.tasks().enumerate();
        tasks
            .map(|(index, (_, scene))| {
                let has_other_net = scene.has_practice_net() && self.varies != present.varies;
                counterpart(&present.digests, index, &self.digests).filter(|_| !has_other_net)
            })
            .collect()
    }
}
