//! No text and no offset gives a panic, or a span that an editor could not use.
//!
//! `GRMGEN_FUZZ=FIRST..END` runs other seeds.

use fastrand::Rng;
use grmgen::source::{self, FileId, Source, Span};
use grmgen_cli::ide::Navigator;

use crate::{cursor, damage};

fn ask(source: &Source, offsets: impl IntoIterator<Item = usize>) {
    let (navigator, text) = (Navigator::new(source), source.text());
    let slice = |span: Span| text.get(span.range()).unwrap_or_else(|| panic!("{span:?} is not in:\n{text}"));
    let mut end = 0;
    for highlight in navigator.highlights(FileId::ROOT) {
        assert!(end <= highlight.span.start && slice(highlight.span).split('\n').count() == 1, "{text}");
        assert!(highlight.span.start < highlight.span.end, "{text}");
        end = highlight.span.end;
    }
    for item in navigator.outline(FileId::ROOT).iter().flat_map(|item| item.children.iter().chain([item])) {
        assert!(item.span.start <= item.name_span.start && item.name_span.end <= item.span.end, "{text}");
        assert!(slice(item.span).contains(&item.name), "{text}");
    }
    for offset in offsets {
        let references = navigator.references(offset).into_iter().map(|found| found.span);
        let hovered = navigator.hover(offset).map(|hover| hover.span);
        references.chain(navigator.definitions(offset)).chain(hovered).for_each(|span| _ = slice(span));
        for completion in navigator.completions(offset) {
            assert!((completion.span.start..=completion.span.end).contains(&offset), "{offset} in:\n{text}");
            assert!(!slice(completion.span).contains('\n'), "{offset} in:\n{text}");
        }
        if let Ok(edits) = navigator.rename(offset, "fresh") {
            assert!(edits.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start), "{offset} in:\n{text}");
        }
    }
}

#[test]
fn a_grammar_can_be_asked_about_while_it_is_typed() {
    let text = "%{ é %}\n%pattern D /é/\n%token <u8> É \"é\" /{D}/ %in m { $text }\n%%\np<X>[r] -> X : X[é] (É | 'é')* \
                { $[é] + @1 /* é */ } %as l ;\n%% é";
    for name in ["g.grm", "g.y"] {
        for (end, _) in text.char_indices() {
            ask(&Source::new(name, &text[..end]), end.saturating_sub(6)..end + 2);
        }
        ask(&Source::new(name, text), (0..text.len() + 2).chain([usize::MAX]));
    }
}

#[test]
fn damaged_grammars_can_be_asked_about() {
    let samples = damage::samples(&["grm", "y"]);
    for seed in damage::seeds(300) {
        let mut random = Rng::with_seed(seed);
        let sample = damage::damaged(&mut random, &samples, damage::GRAMMAR_FRAGMENTS);
        let text = source::decode(&sample.bytes).text.replace('‸', "");
        let source = match text.split_at_checked(random.usize(..=text.len() * 4)) {
            Some((root, part)) => cursor::load(&format!("%include \"part.grm\"\n{root}\n---\n{part}")).0,
            None => Source::new(format!("g.{}", sample.extension), &text),
        };
        ask(&source, std::iter::repeat_with(|| random.usize(..=source.text().len())).take(12));
    }
}
