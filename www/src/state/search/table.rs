//! The table of the search that the views show. It is worked out only when it is asked for.

use super::Search;
use crate::worker::Column;
use petricover::internal::format::Written;
use petricover::internal::report::table::{Pass, Table, TableSheet};
use petricover::{Markup, Verdict};

/// Markings on the page at once. More would make Step slow.
const MOST_SHOWN: usize = 400;

pub struct SearchTable {
    pub table: Table,
}

impl SearchTable {
    /// The table of all iterations that are known, or why there is none.
    pub fn new(search: &Search) -> Result<Self, String> {
        let net = search.input.model.as_ref().ok_or("there is no net")?.net();
        let mut table = Table::new(net)?;
        for column in search.run.shown_trace().columns.iter() {
            let Column { added, pruned, deferred, removed, .. } = &**column;
            table.push(net, Pass { added, pruned, deferred, removed });
        }
        Ok(Self { table })
    }

    /// The numbers of the rows to draw: the newest that fit, up to the iteration shown.
    pub fn window(&self, search: &Search) -> std::ops::Range<usize> {
        let table = &self.table;
        let end = table.rows.len().min(search.iteration() + 1);
        let (mut start, mut size) = (end, 0);
        while start > 0 && (start == end || size + table.rows[start - 1].size() <= MOST_SHOWN) {
            start -= 1;
            size += table.rows[start].size();
        }
        start..end
    }

    /// The sentence under the table, once the iteration shown is at its end.
    pub fn conclusion(&self, search: &Search) -> Option<String> {
        let table = &self.table;
        let next = search.iteration() + usize::from(!table.is_cut);
        let is_at_end =
            next >= table.rows.len() && (table.is_cut || search.run.shown_trace().ending.is_some());
        // A table that is cut does not give away a verdict that the user has not got to.
        let verdict = search.run.ending().map_or(Verdict::Unknown, |_| shown_verdict(search));
        let system = search.input.model.as_ref()?.system();
        is_at_end.then(|| table.conclusion(system, verdict, &|marking| search.spell(marking)))
    }

    /// The table as a file.
    pub fn written(search: &Search, markup: Markup) -> Result<Written, String> {
        let system = search.input.solvable().ok_or("the net has no target")?.system();
        let Self { table } = Self::new(search)?;
        if table.rows.is_empty() && !table.is_cut {
            return Err("the search has not started".into());
        }
        let (verdict, notation) = (shown_verdict(search), search.notation());
        let settings = search.run.shown_settings();
        Ok(TableSheet { table: &table, system, settings, verdict, notation }.write(markup))
    }
}

fn shown_verdict(search: &Search) -> Verdict {
    search.run.shown_trace().ending.as_ref().map_or(Verdict::Unknown, |ending| ending.verdict)
}
