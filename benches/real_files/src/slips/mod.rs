//! How good the errors are for slips of one token in Lua files.

pub mod generated;
mod luac;
mod program;
mod slip;

use std::fmt;
use std::ops::Range;
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use fastrand::Rng;
use lua::syntax::{ChunkParser, Error};

use self::program::{Program, line_of};
use self::slip::{Slip, SlipKind, below};
use crate::files::File;

/// Two slips are distant if this many tokens lie between them.
const DISTANT: usize = 50;
/// Files in which so many draws in a row give nothing to measure are too small.
const MOST_DRAWS: usize = 10_000;

#[derive(Clone, Copy, Default)]
struct Share {
    hits: usize,
    all: usize,
}

impl Share {
    fn count(&mut self, is_hit: bool) -> bool {
        (self.hits, self.all) = (self.hits + usize::from(is_hit), self.all + 1);
        is_hit
    }
}

impl fmt::Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { hits, all } = *self;
        if all == 0 { Ok(()) } else { write!(f, "{hits} of {all} ({:.1}%)", 100.0 * hits as f64 / all as f64) }
    }
}

fn row(name: &str, ours: Share, theirs: Share) {
    println!("| {name} | {ours} | {theirs} |");
}

fn errors_in(source: &[u8]) -> Vec<Error> {
    ChunkParser::new().max_depth(2500).parse_recovering(source).errors
}

fn with_fixes(source: &[u8], errors: &[Error]) -> Vec<u8> {
    let mut fixed = source.to_vec();
    for edit in errors.iter().filter_map(Error::fix).flatten().rev() {
        fixed.splice(edit.span(), edit.text().bytes());
    }
    fixed
}

/// As in "expected `%`, `&` or one of 16 more".
fn is_cut_list(error: &Error) -> bool {
    let headline = error.to_string();
    headline.split_once(" or one of ").is_some_and(|(_, rest)| rest.starts_with(|first: char| first.is_ascii_digit()))
}

/// The first place that an error names beside its own.
fn opener(error: &Error) -> Option<Range<usize>> {
    error.related().first().map(|related| related.span())
}

pub fn print(mut files: Vec<File>, count: usize, seed: u64, shows_misses: bool) -> Result<()> {
    let mut rng = Rng::with_seed(seed);
    if files.is_empty() {
        println!("No files were named, so the programs are generated ones.");
        files = generated::files(&mut rng);
    }
    let named = files.len();
    let programs: Vec<_> = files.into_iter().filter_map(Program::new).collect();
    ensure!(!programs.is_empty(), "none of the files is Lua 5.4 with any tokens");
    let tokens: usize = programs.iter().map(|program| program.tokens.len()).sum();
    println!("{} of {named} files are Lua 5.4, with {tokens} tokens. The seed is {seed}.", programs.len());
    let has_luac = luac::is_installed();
    if !has_luac {
        println!("{} is not installed.", luac::NAME);
    }

    println!("\n| | grmgen | {} |\n|---|--:|--:|", luac::NAME);
    let mut bench = Bench { programs: &programs, rng, has_luac, shows_misses };
    bench.single_slips(count)?;
    bench.distant_slips(count / 4)?;
    bench.deleted_ends(count / 4)
}

struct Bench<'a> {
    programs: &'a [Program],
    rng: Rng,
    has_luac: bool,
    shows_misses: bool,
}

impl<'a> Bench<'a> {
    /// Draws until `attempt` gives something.
    fn draw<T>(&mut self, mut attempt: impl FnMut(&Program, &mut Rng) -> Option<T>) -> Result<(&'a Program, T)> {
        for _ in 0..MOST_DRAWS {
            let program = &self.programs[below(&mut self.rng, self.programs.len())];
            if let Some(drawn) = attempt(program, &mut self.rng) {
                return Ok((program, drawn));
            }
        }
        bail!("the files are too small")
    }

    fn show_miss(&self, program: &Program, slips: &[&Slip], source: &[u8], errors: &[Error]) {
        if !self.shows_misses {
            return;
        }
        for slip in slips {
            let (name, line) = (&program.file.name, line_of(&program.file.bytes, slip.span.start));
            let [old, new] = [program.text(slip.token), &slip.text].map(String::from_utf8_lossy);
            eprintln!("--- {name}:{line}: {old:?} became {new:?}");
        }
        errors.iter().for_each(|error| eprintln!("{}", error.render_bytes(&program.file.name, source)));
    }

    fn single_slips(&mut self, count: usize) -> Result<()> {
        let [mut cut, mut single, mut fixed, mut parses, mut on_line, mut luac_on_line, mut luac_refuses] =
            [Share::default(); 7];
        let (mut by_kind, mut seconds) = (SlipKind::ALL.map(|kind| (kind, Share::default())), 0.0);
        for _ in 0..count {
            let (program, slip) = self.draw(invalid_slip)?;
            let (source, start) = (slip.apply(&program.file.bytes), Instant::now());
            let errors = errors_in(&source);
            seconds += start.elapsed().as_secs_f64();
            // `parse` has no repair to make a headline of.
            let has_cut_list = lua::parse(&source).err().iter().chain(&errors).any(is_cut_list);
            by_kind.iter_mut().filter(|it| it.0 == slip.kind).for_each(|it| _ = it.1.count(errors.len() == 1));
            if cut.count(has_cut_list) | !single.count(errors.len() == 1) {
                self.show_miss(program, &[&slip], &source, &errors);
            }
            let left = errors_in(&with_fixes(&source, &errors));
            parses.count(left.iter().all(|error| error.user_error().is_some()));
            fixed.count(left.is_empty());
            let line = line_of(&source, slip.span.start);
            on_line.count(line_of(&source, errors[0].span().start) == line);
            if self.has_luac {
                let complaint = luac::check(&source)?;
                luac_refuses.count(complaint.is_some());
                luac_on_line.count(complaint.is_some_and(|complaint| complaint.line == line));
            }
        }
        row("slips that are refused", Share { hits: count, all: count }, luac_refuses);
        row("a headline is a cut list", cut, Share::default());
        row("the first error is on the slip's line", on_line, luac_on_line);
        row("exactly one error", single, Share::default());
        for (kind, share) in by_kind {
            row(&format!("… if a token was {}", kind.name()), share, Share::default());
        }
        row("the fixes leave no syntax error", parses, Share::default());
        row("… and no action fails", fixed, Share::default());
        println!("| time for a recovering parse | {:.2} ms | |", 1e3 * seconds / count.max(1) as f64);
        Ok(())
    }

    fn distant_slips(&mut self, count: usize) -> Result<()> {
        let [mut two, mut fewer] = [Share::default(); 2];
        for _ in 0..count {
            let (program, (first, second)) = self.draw(|program, rng| {
                let (first, second) = (invalid_slip(program, rng)?, invalid_slip(program, rng)?);
                (first.token + DISTANT < second.token).then_some((first, second))
            })?;
            let source = first.apply(&second.apply(&program.file.bytes));
            let errors = errors_in(&source);
            fewer.count(errors.len() < 2);
            if !two.count(errors.len() == 2) {
                self.show_miss(program, &[&first, &second], &source, &errors);
            }
        }
        row("two distant slips give two errors", two, Share::default());
        row("… or fewer", fewer, Share::default());
        Ok(())
    }

    fn deleted_ends(&mut self, count: usize) -> Result<()> {
        let mut blocks = Vec::new();
        for program in self.programs {
            blocks.extend(program.indented_blocks().into_iter().map(|block| (program, block)));
        }
        let [mut ours, mut theirs] = [Share::default(); 2];
        for _ in 0..count.min(blocks.len()) {
            let (program, block) = blocks.swap_remove(below(&mut self.rng, blocks.len()));
            let slip = Slip::deletion(program, block.end);
            let source = slip.apply(&program.file.bytes);
            let errors = errors_in(&source);
            let named = errors.first().and_then(opener).map(|span| line_of(&source, span.start));
            if !ours.count(named == Some(block.opener_line)) {
                self.show_miss(program, &[&slip], &source, &errors);
            }
            if self.has_luac {
                theirs.count(luac::check(&source)?.and_then(|it| it.opener_line) == Some(block.opener_line));
            }
        }
        row("a deleted `end` names its opener's line", ours, theirs);
        Ok(())
    }
}

/// `None` if the slip that is drawn leaves the program valid.
fn invalid_slip(program: &Program, rng: &mut Rng) -> Option<Slip> {
    let slip = Slip::random(program, rng);
    lua::parse(&slip.apply(&program.file.bytes)).is_err().then_some(slip)
}
