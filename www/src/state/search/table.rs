//! The table of the search that the views show. It is worked out only when it is asked for.

use crate::state::State;
use crate::worker::Column;
use petricover::internal::format::Written;
use petricover::internal::link::Settings;
use petricover::internal::report::table::{Pass, Table, TableSheet};
use petricover::{Markup, Verdict};

/// Markings on the page at once. More would make Step slow.
const MOST_SHOWN: usize = 400;

impl State {
    /// The table of all iterations that are known, or why there is none.
    pub fn table(&self) -> Result<Table, String> {
        let net = self.input.model.as_ref().ok_or("there is no net")?.net();
        let mut table = Table::new(net)?;
        for column in self.shown_trace().columns.iter() {
            let Column { added, pruned, deferred, removed, .. } = &**column;
            table.push(net, Pass { added, pruned, deferred, removed });
        }
        Ok(table)
    }

    /// The numbers of the rows to draw: the newest that fit, up to the iteration shown.
    pub fn table_window(&self, table: &Table) -> std::ops::Range<usize> {
        let end = table.rows.len().min(self.iteration() + 1);
        let (mut start, mut size) = (end, 0);
        while start > 0 && (start == end || size + table.rows[start - 1].size() <= MOST_SHOWN) {
            start -= 1;
            size += table.rows[start].size();
        }
        start..end
    }

    /// The sentence under the table, once the iteration shown is at its end.
    pub fn table_conclusion(&self, table: &Table) -> Option<String> {
        let next = self.iteration() + usize::from(!table.is_cut);
        let is_at_end =
            next >= table.rows.len() && (table.is_cut || self.shown_trace().ending.is_some());
        // A table that is cut does not give away a verdict that the user has not got to.
        let verdict = self.run.ending().map_or(Verdict::Unknown, |_| self.shown_verdict());
        let system = self.input.model.as_ref()?.system();
        is_at_end.then(|| table.conclusion(system, verdict, &|marking| self.spell(marking)))
    }

    pub fn written_table(&self, markup: Markup) -> Result<Written, String> {
        let system = self.solvable().ok_or("the net has no target")?.system();
        let table = self.table()?;
        if table.rows.is_empty() && !table.is_cut {
            return Err("the search has not started".into());
        }
        let (verdict, notation) = (self.shown_verdict(), self.notation());
        let settings = self.shown_settings();
        Ok(TableSheet { table: &table, system, settings, verdict, notation }.write(markup))
    }

    fn shown_verdict(&self) -> Verdict {
        self.shown_trace().ending.as_ref().map_or(Verdict::Unknown, |ending| ending.verdict)
    }

    fn shown_settings(&self) -> Settings {
        if self.run.is_refuted_up_front() { self.baseline_settings() } else { self.settings }
    }
}
