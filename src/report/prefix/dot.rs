//! A prefix for Graphviz. Names are escaped, so they stay text.

use super::{companion_name, event_name};
use crate::explore::prefix::{Companion, Prefix};
use crate::net::Net;
use crate::report::graph::escaped;

/// Its first so many events, with their conditions.
pub fn dot(net: &Net, prefix: &Prefix, events: usize) -> String {
    let mut dot = String::from("digraph {\n");
    let conditions = &prefix.conditions()[..prefix.conditions_after(events)];
    for (number, condition) in conditions.iter().enumerate() {
        let place = escaped(net.place(condition.place).shown());
        dot += &format!("  c{} [label=\"{place}\"];\n", number + 1);
    }
    for id in prefix.event_ids().take(events) {
        let (event, name) = (prefix.event(id), event_name(id));
        let transition = escaped(net.transition(event.transition).name.shown());
        let (note, style) = match event.companion {
            Some(companion) => (format!("\\ncut-off, as {}", companion_name(companion)), "dashed"),
            None => (String::new(), "solid"),
        };
        dot +=
            &format!("  {name} [shape=box, style={style}, label=\"{name} {transition}{note}\"];\n");
        dot.extend(prefix.takes(id).iter().map(|it| format!("  c{} -> {name};\n", it.0 + 1)));
        dot.extend(prefix.gives(id).map(|it| format!("  {name} -> c{};\n", it.0 + 1)));
        if let Some(Companion::Event(first)) = event.companion {
            dot +=
                &format!("  {name} -> {} [style=dotted, constraint=false];\n", event_name(first));
        }
    }
    dot + "}\n"
}
