//! The proof of an answer in words, and then as a file.

use crate::browser::{files, host};
use crate::components::term::prose;
use crate::components::widgets::{button, paragraph};
use crate::worker::Certified;
use petricover::internal::report::certificate::Paragraph;
use yew::prelude::*;

const CHECKED: &str = "\
    All of this was checked against your net, in whole numbers and apart from the search.";
const FILE: &str = "“petricover verify” checks the file again, without any search.";
const TOO_LARGE: &str =
    "The file is too large for the page. “petricover check --certificate” writes it.";

pub fn certificate(name: &str, proof: &Certified) -> Html {
    let part = |(sentence, items): &Paragraph| {
        html! {
            <>
                { prose("", sentence) }
                <ul class="claims">{ for items.iter().map(|it| html! { <li>{ it }</li> }) }</ul>
            </>
        }
    };
    let name = files::file_name(name, "certificate.json");
    let offer = proof.file.clone().map(|text| {
        let save = Callback::from(move |_| host::download(&name, &text));
        button("primary", "Download the file", true, save)
    });
    let note = if offer.is_some() { FILE } else { TOO_LARGE };
    html! {
        <>
            { for proof.words.iter().map(part) }
            { paragraph("note", CHECKED) }
            <div class="buttons">{ offer }{ paragraph("note", note) }</div>
        </>
    }
}
