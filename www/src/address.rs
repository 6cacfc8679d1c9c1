//! What the part of a URL after `#` opens: a net with its view and exercise, or a lesson.

use crate::gallery;
use crate::link::{self, Brief, Settings, Shared};
use crate::practice::{self, Exercise, prune_name};
use percent_encoding::percent_decode_str;
use petricover::{PrefixOrder, Prune};

/// What links call the tab of the exercises.
pub const YOUR_TURN: &str = "your-turn";
pub const FORWARD: &str = "forward";
/// What may begin an address that brings a net.
const NETS: [&str; 3] = ["example", "text", "practice"];
/// What may follow, or stand alone in a lesson.
const DETAILS: [&str; 13] = [
    "exercise",
    "task",
    "goal",
    "locked",
    "tab",
    "view",
    "prune",
    "iteration",
    "events",
    "order",
    "target",
    "watch",
    "part",
];
const UNKNOWN_FORM: &str = "This link is corrupt: it starts with none of #v1., #text=, \
                            #example=, #practice= and #lesson=.";
const PRUNES: [Prune; 4] = [Prune::None, Prune::Inequation, Prune::Traps, Prune::Continuous];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Opening {
    pub shared: Shared,
    /// The net is yet to be invented, from this seed.
    pub seed: Option<u32>,
}

fn first_key(fragment: &str) -> &str {
    fragment.split_once('=').map_or("", |it| it.0)
}

pub fn brings_net(fragment: &str) -> bool {
    link::is_link(fragment) && fragment.contains('.') || NETS.contains(&first_key(fragment))
}

pub fn is_details(fragment: &str) -> bool {
    DETAILS.contains(&first_key(fragment))
}

/// The fragment of a link to a playground. Other sites have fragments such as `#view=FitH` and
/// `#v1.2` too, and a playground may be on any site, so the fragment must be one that only it has.
pub fn own_fragment(url: &str) -> Option<&str> {
    let (site, fragment) = url.split_once('#')?;
    let is_own = if site.is_empty() || site.trim_end_matches('/').ends_with("petricover") {
        true
    } else if link::is_link(fragment) {
        // A share link starts with its length, whose first byte is 0.
        fragment.starts_with("v1.A")
    } else if brings_net(fragment) {
        Opening::read(fragment).is_ok()
    } else {
        Opening::default().with_details(fragment).is_ok_and(|it| it.exercise().is_some())
    };
    is_own.then_some(fragment)
}

fn decoded(encoded: &str) -> Result<String, String> {
    let text = percent_decode_str(encoded).decode_utf8();
    text.map(Into::into)
        .map_err(|_| "This link is corrupt: its text is not percent-encoded UTF-8.".into())
}

impl Opening {
    pub fn read(fragment: &str) -> Result<Self, String> {
        let of = |text: &str| Self {
            shared: Shared { text: text.into(), ..Shared::default() },
            seed: None,
        };
        if link::is_link(fragment) {
            return link::decode(fragment)
                .map(|shared| Self { shared, seed: None })
                .map_err(|it| it.to_string());
        }
        if let Some(text) = fragment.strip_prefix("text=") {
            return Ok(of(&decoded(text)?));
        }
        let (first, details) = fragment.split_once('&').unwrap_or((fragment, ""));
        let missing =
            |kind, name| format!("There is no {kind} called “{name}”. Nets has the list.");
        let opening = match first.split_once('=') {
            Some(("example", name)) => {
                of(gallery::find(name).ok_or_else(|| missing("example", name))?)
            }
            Some(("lesson", name)) => {
                of(gallery::find_lesson(name).ok_or_else(|| missing("lesson", name))?)
            }
            Some(("practice", seed)) => {
                Self { seed: Some(number("practice", seed)?), ..Self::default() }
            }
            _ => return Err(UNKNOWN_FORM.into()),
        };
        opening.with_details(details)
    }

    /// `exercise=graph&task=2`.
    pub fn with_details(mut self, details: &str) -> Result<Self, String> {
        let shared = &mut self.shared;
        for detail in details.split('&').filter(|it| !it.is_empty()) {
            let (key, value) = detail.split_once('=').unwrap_or((detail, ""));
            let value = decoded(value)?;
            let index = || {
                (number(key, &value)? as usize)
                    .checked_sub(1)
                    .ok_or(format!("In this link, {key} counts from 1."))
            };
            match key {
                "exercise" => {
                    Exercise::named(&value)
                        .ok_or(format!("There is no exercise called “{value}”."))?;
                    shared.tab = Some(YOUR_TURN.into());
                    shared.exercise = Some(value);
                }
                "task" => shared.task = Some(index()?),
                "scene" => shared.progress.scene = index()?,
                "goal" => shared.brief.get_or_insert_default().goal = value,
                "locked" => shared.brief.get_or_insert_default().locked = value,
                "watch" => {
                    shared.tab = Some(FORWARD.into());
                    shared.watch.get_or_insert_default().claim = value;
                }
                "part" => shared.watch.get_or_insert_default().part = index()?,
                "tab" => shared.tab = Some(value),
                "view" => shared.view = Some(value),
                "target" => shared.target = value,
                "iteration" => shared.iteration = number(key, &value)? as usize,
                "events" => shared.prefix_step = number(key, &value)? as usize,
                "order" => {
                    shared.order = match value.as_str() {
                        "erv" => PrefixOrder::Erv,
                        "mcmillan" => PrefixOrder::McMillan,
                        _ => return Err(format!("There is no order called “{value}”.")),
                    }
                }
                "prune" => {
                    shared.settings = match PRUNES.into_iter().find(|&it| prune_name(it) == value) {
                        Some(Prune::None) => Settings::TEXTBOOK,
                        Some(prune) => Settings { prune, ..shared.settings },
                        None => return Err(format!("There is no way to prune called “{value}”.")),
                    }
                }
                _ => return Err(format!("This link is corrupt: “{key}” means nothing in it.")),
            }
        }
        Ok(self)
    }

    /// The exercise that it opens on, if it opens on one.
    pub fn exercise(&self) -> Option<Exercise> {
        let named =
            self.shared.exercise.as_deref().map_or(Some(Exercise::default()), Exercise::named);
        named.filter(|_| self.shared.tab.as_deref() == Some(YOUR_TURN))
    }

    /// With its practice net invented.
    pub fn into_shared(self) -> Result<Shared, String> {
        let (exercise, mut shared) = (self.exercise(), self.shared);
        if let Some(seed) = self.seed {
            shared.text =
                practice::invent(exercise.unwrap_or_default(), seed).map_err(|it| it.0)?;
        }
        if exercise == Some(Exercise::Mend)
            && shared.brief.as_ref().is_none_or(|it| it.given.is_empty())
        {
            shared.brief =
                Some(Brief { given: shared.text.clone(), ..shared.brief.unwrap_or_default() });
        }
        Ok(shared)
    }
}

fn number(key: &str, value: &str) -> Result<u32, String> {
    value
        .parse()
        .map_err(|_| format!("In this link, {key} must be a whole number, and not “{value}”."))
}
