//! Prints each iteration of the backward search: `cargo run --example iterations [FILE]`.

use petricover::{Algorithm, Event, Net, Options};

const FERRY: &str = "
    cross: 2 west + boat_w -> 2 east + boat_e
    return: boat_e -> boat_w
    init: west = 5, boat_w = 1
    target: east >= 5";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let content = std::env::args_os().nth(1).map_or(Ok(FERRY.into()), std::fs::read)?;
    let problem = Net::parse(content)?.problem()?;
    let mut search = problem.search(&Options::default().algorithm(Algorithm::QCover));
    loop {
        match search.advance() {
            Event::Iteration(iteration) => {
                println!("Iteration {}", iteration.number());
                for marking in iteration.added() {
                    println!("  added  {marking:?}");
                }
                for pruned in iteration.pruned() {
                    println!("  pruned {:?}: {}", pruned.marking, pruned.reasons.join(" "));
                }
            }
            Event::Done(answer) => {
                println!("{answer}");
                return Ok(());
            }
            _ => {}
        }
    }
}
