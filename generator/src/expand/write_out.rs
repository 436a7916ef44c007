//! Writes EBNF forms out in the rules that use them, in linear space.
//!
//! A parser has to reduce a helper such as `x?` before it goes on, and that can be a choice which
//! the rule written out does not have. So `s : a? b? c` may have to become four rules:
//!
//! ```text
//! s : c | b c | a c | a b c
//! ```
//!
//! That doubles with each option. A rule that would grow too much is cut into *suffixes* instead,
//! as a regular expression becomes a right-linear grammar:
//!
//! ```text
//! s  : a s1 | s1
//! s1 : b s2 | s2
//! s2 : c
//! ```
//!
//! Here too nothing is reduced before the whole rule has been read. The suffixes are then reduced
//! from the right. They hand one record of values to the left, with a slot for each part that is read.

use super::Marks;
use crate::base::{BitSet, CollectVec, ConcatMap, HashMap, IndexVec, PushAll, define_index};
use crate::grammar::{
    Build, Grammar, Nonterminal, NonterminalId, Operand, Origin, Outline, Production, ProductionId, Recipe, Rule,
    Slots, Symbol, TokenId, Type,
};
use crate::source::Span;

/// How many times its size a rule may grow before it gets suffixes.
const GROWTH: u64 = 32;

define_index!(PartId);

/// One use of a symbol in a rule, or inside a form that is written out there.
struct Part {
    symbol: Symbol,
    /// The operand of the rule that it is, or is inside.
    span: Span,
    /// Empty unless it is written out.
    choices: Vec<Sequence>,
    /// The part that is read after it.
    next: Option<PartId>,
    /// Whether a repetition comes back to it, so that a suffix has to start here.
    is_repeated: bool,
    /// Whether the rule can end with no token from here on.
    may_lack_token: bool,
    read: Read,
    slots: Option<Slots>,
}

#[derive(Clone)]
struct Sequence {
    production: ProductionId,
    parts: Vec<PartId>,
}

/// What the rule's action needs of a part.
#[derive(Clone, Copy, Default)]
struct Read {
    value: bool,
    span: bool,
}

/// A right-hand side that is being made.
#[derive(Clone, Default)]
struct Piece {
    rhs: Vec<Symbol>,
    spans: Vec<Span>,
    /// The last token before this point, in this piece or an earlier one.
    last_token: Option<TokenId>,
    /// Whether one of several choices has ended. What follows would be copied for each.
    has_joined: bool,
    /// Where the suffix starts that ends this piece.
    cut: Option<PartId>,
}

/// Writes out one rule.
struct Writer<'a> {
    grammar: &'a mut Grammar,
    marks: &'a IndexVec<NonterminalId, Marks>,
    helpers: &'a BitSet<NonterminalId>,
    host: &'a Rule,
    parts: IndexVec<PartId, Part>,
    may_cut: bool,
    /// The type of each slot of the record.
    slot_types: Vec<Type>,
    /// Each with the part that it starts at, and the last token before it.
    suffixes: Vec<(NonterminalId, PartId, Option<TokenId>)>,
    known_suffixes: HashMap<(PartId, Option<u32>), NonterminalId>,
}

/// Afterwards these helpers stand only where a mid-rule action looks at them. Returns those that are left unused.
pub fn write_out(
    grammar: &mut Grammar,
    marks: &IndexVec<NonterminalId, Marks>,
    helpers: &BitSet<NonterminalId>,
) -> Vec<NonterminalId> {
    let mut unused = helpers.clone();
    for seen in grammar.rules.iter().concat_map(|rule| &rule.context).filter_map(|symbol| symbol.nonterminal()) {
        unused.remove(seen);
    }
    let (mut rules, mut suffix_rules) = (IndexVec::default(), Vec::new());
    for id in grammar.rules.ids() {
        let host = grammar.rules[id].clone();
        if unused.contains(host.lhs) {
            continue;
        }
        let is_written_out = |symbol: &Symbol| symbol.nonterminal().is_some_and(|id| helpers.contains(id));
        if !host.rhs.iter().any(is_written_out) {
            rules.push(host);
            continue;
        }
        let mut writer = Writer {
            grammar,
            marks,
            helpers,
            host: &host,
            parts: IndexVec::default(),
            may_cut: false,
            slot_types: Vec::new(),
            suffixes: Vec::new(),
            known_suffixes: HashMap::new(),
        };
        rules.extend(writer.host_rules());
        suffix_rules.push_all(writer.suffix_rules());
    }
    rules.extend(suffix_rules);
    grammar.rules = rules;
    grammar.nonterminals.iter_mut().for_each(|nonterminal| nonterminal.rules.clear());
    for (id, rule) in grammar.rules.entries() {
        grammar.nonterminals[rule.lhs].rules.push(id);
    }
    unused.iter().collect_vec()
}

impl Writer<'_> {
    fn host_rules(&mut self) -> Vec<Rule> {
        let host = self.host;
        let stays = self.positions_that_stay();
        let reads = self.reads(host.recipe.production, host.rhs.len(), Read { value: true, span: false });
        let mut parts = Vec::new();
        for position in (0..host.rhs.len()).rev() {
            let (symbol, span, next) = (host.rhs[position], host.spans[position], parts.last().copied());
            parts.push(match stays[position] {
                true => self.plain_part(symbol, span, next, reads[position]),
                false => self.part(symbol, span, next, reads[position]),
            });
        }
        parts.reverse();
        self.may_cut =
            self.parts.iter().any(|part| part.is_repeated) || self.measure(&parts).1 > GROWTH * self.parts.len() as u64;
        let pieces = self.sequence(&parts, Piece::default(), None);
        pieces
            .into_iter()
            .map(|(piece, operands)| self.rule(host.lhs, host.recipe.production, piece, operands))
            .collect_vec()
    }

    /// A mid-rule action needs the values that it looks at to be made already. The symbol that a
    /// list starts with is that list.
    fn positions_that_stay(&self) -> Vec<bool> {
        let (grammar, rhs) = (&*self.grammar, &self.host.rhs);
        let (mut stays, mut seen_from) = (vec![false; rhs.len()], rhs.len());
        for (position, &symbol) in rhs.iter().enumerate().rev() {
            stays[position] = position >= seen_from || symbol == Symbol::Nonterminal(self.host.lhs);
            let nonterminal = symbol.nonterminal().map(|id| &grammar.nonterminals[id]);
            if let Some(action) = nonterminal.filter(|nonterminal| nonterminal.origin == Origin::MidRule) {
                seen_from = seen_from.min(position - grammar.rules[action.rules[0]].context.len());
            }
        }
        stays
    }

    /// What a production reads of each of its operands, given what is read of it.
    fn reads(&self, production: ProductionId, length: usize, own: Read) -> Vec<Read> {
        let mut reads = vec![Read { value: false, span: own.span }; length];
        let build = &self.grammar.productions[production].build;
        build.values_read(&self.grammar.actions).into_iter().for_each(|operand| reads[operand].value = own.value);
        if let Build::Action(action) = build {
            self.grammar.actions[*action].spans_read().into_iter().for_each(|operand| reads[operand].span = true);
        }
        reads
    }

    fn plain_part(&mut self, symbol: Symbol, span: Span, next: Option<PartId>, read: Read) -> PartId {
        let may_lack_token = symbol.token().is_none() && next.is_none_or(|next| self.parts[next].may_lack_token);
        let choices = Vec::new();
        self.parts.push(Part { symbol, span, choices, next, is_repeated: false, may_lack_token, read, slots: None })
    }

    fn part(&mut self, symbol: Symbol, span: Span, next: Option<PartId>, read: Read) -> PartId {
        let id = self.plain_part(symbol, span, next, read);
        let Some(helper) = symbol.nonterminal().filter(|&helper| self.helpers.contains(helper)) else { return id };
        let rules =
            self.grammar.nonterminals[helper].rules.iter().map(|&rule| self.grammar.rules[rule].clone()).collect_vec();
        if let Some(longer) = rules.iter().find(|rule| rule.rhs.first() == Some(&symbol)) {
            self.parts[id].choices = vec![self.repetition(id, longer)];
            return id;
        }
        for rule in rules {
            let (production, mut parts) = (rule.recipe.production, Vec::new());
            for (&inner, read) in rule.rhs.iter().zip(self.reads(production, rule.rhs.len(), read)).rev() {
                parts.push(self.part(inner, span, parts.last().copied().or(next), read));
            }
            parts.reverse();
            self.parts[id].choices.push(Sequence { production, parts });
        }
        let first_parts = self.parts[id].choices.iter().map(|choice| choice.parts.first().copied().or(next));
        self.parts[id].may_lack_token =
            first_parts.into_iter().any(|first| first.is_none_or(|first| self.parts[first].may_lack_token));
        id
    }

    /// A list that recurses on the right, and so is collected backwards:
    ///
    /// ```text
    /// list  : items
    /// items : item more
    /// more  : %empty | separator items
    /// ```
    fn repetition(&mut self, list: PartId, longer: &Rule) -> Sequence {
        let Part { symbol, span, next, read, .. } = self.parts[list];
        let items = self.plain_part(symbol, span, next, read);
        self.parts[items].is_repeated = true;
        let more = self.plain_part(symbol, span, next, read);
        let item = self.part(longer.rhs[longer.rhs.len() - 1], span, Some(more), read);
        let mut again = vec![items];
        if let [_, separator, _] = longer.rhs[..] {
            again.insert(0, self.part(separator, span, Some(items), Read { value: false, ..read }));
        }
        let mut sequence = |build: Build, parts: Vec<PartId>| {
            let production = Production { build, ..self.grammar.productions[longer.recipe.production].clone() };
            Sequence { production: self.grammar.productions.push(production), parts }
        };
        self.parts[more].choices =
            vec![sequence(Build::EmptyList, Vec::new()), sequence(Build::Forward(again.len() - 1), again)];
        self.parts[items].choices = vec![sequence(Build::Append { list: 1, item: 0 }, vec![item, more])];
        sequence(Build::Reversed(0), vec![items])
    }

    /// In how many ways these parts can be written out, and how many operands those have together.
    fn measure(&self, parts: &[PartId]) -> (u64, u64) {
        parts.iter().fold((1, 0), |(ways, size): (u64, u64), &part| {
            let choices = self.parts[part].choices.iter().map(|choice| self.measure(&choice.parts));
            let (own_ways, inner_size) = choices
                .reduce(|left, right| (left.0.saturating_add(right.0), left.1.saturating_add(right.1)))
                .unwrap_or((1, 0));
            let own_size = inner_size.saturating_add(own_ways);
            (ways.saturating_mul(own_ways), size.saturating_mul(own_ways).saturating_add(own_size.saturating_mul(ways)))
        })
    }

    /// Each way to go on from `piece` through these parts, with an operand for each part.
    /// `start` is where the piece began, if it is a suffix.
    fn sequence(&mut self, parts: &[PartId], piece: Piece, start: Option<PartId>) -> Vec<(Piece, Vec<Operand>)> {
        parts.iter().fold(vec![(piece, Vec::new())], |ways, &part| self.extend(ways, part, start))
    }

    fn extend(
        &mut self,
        ways: Vec<(Piece, Vec<Operand>)>,
        part: PartId,
        start: Option<PartId>,
    ) -> Vec<(Piece, Vec<Operand>)> {
        let mut extended = Vec::new();
        for (piece, mut operands) in ways {
            let mut results = self.operand(part, piece, start).into_iter().peekable();
            while let Some((piece, operand)) = results.next() {
                let mut own = if results.peek().is_some() { operands.clone() } else { std::mem::take(&mut operands) };
                own.push(operand);
                extended.push((piece, own));
            }
        }
        extended
    }

    fn operand(&mut self, id: PartId, mut piece: Piece, start: Option<PartId>) -> Vec<(Piece, Operand)> {
        let part = &self.parts[id];
        let branches = part.choices.len() > 1;
        let needs_suffix = piece.has_joined || branches && !piece.rhs.is_empty() || part.is_repeated;
        if self.may_cut && needs_suffix && Some(id) != start {
            piece.cut = piece.cut.or(Some(id));
        }
        if piece.cut.is_some() {
            return vec![(piece, Operand::Carried(self.slots(id)))];
        }
        if part.choices.is_empty() {
            piece.rhs.push(part.symbol);
            piece.spans.push(part.span);
            match part.symbol {
                Symbol::Token(token) => piece.last_token = Some(token),
                // Its own tokens are not known yet.
                Symbol::Nonterminal(inner) if self.marks[inner].is_inline => piece.last_token = None,
                Symbol::Nonterminal(_) => {}
            }
            return vec![(piece, Operand::Symbol)];
        }
        let mut results = Vec::new();
        let pieces = std::iter::repeat_n(piece, part.choices.len());
        for (Sequence { production, parts }, piece) in part.choices.clone().into_iter().zip(pieces) {
            for (mut piece, operands) in self.sequence(&parts, piece, None) {
                piece.has_joined |= branches;
                results.push((piece, Operand::Inlined(Recipe { production, operands })));
            }
        }
        results
    }

    fn is_default(&self, production: ProductionId) -> bool {
        matches!(self.grammar.productions[production].build, Build::Absent | Build::EmptyList)
    }

    /// Where the record has a part's value and span.
    fn slots(&mut self, id: PartId) -> Slots {
        let has_default = self.parts[id].choices.iter().any(|choice| self.is_default(choice.production));
        let Part { symbol, read, slots, .. } = &mut self.parts[id];
        let mut add = |ty: Type| {
            self.slot_types.push(ty);
            self.slot_types.len() - 1
        };
        *slots.get_or_insert_with(|| Slots {
            value: self.grammar.value_type(*symbol).filter(|_| read.value).map(&mut add),
            span: read.span.then(|| add(Type::span())),
            has_default,
        })
    }

    fn rule(
        &mut self,
        lhs: NonterminalId,
        production: ProductionId,
        mut piece: Piece,
        mut operands: Vec<Operand>,
    ) -> Rule {
        let host = self.host;
        if let Some(cut) = piece.cut {
            piece.rhs.push(Symbol::Nonterminal(self.suffix(cut, piece.last_token)));
            piece.spans.push(self.parts[cut].span);
            operands.push(Operand::Suffix);
        }
        let has_default = self.grammar.settings.default_precedence && !host.has_explicit_precedence;
        Rule {
            lhs,
            rhs: piece.rhs,
            spans: piece.spans,
            precedence: if has_default { piece.last_token } else { host.precedence },
            has_explicit_precedence: host.has_explicit_precedence,
            context: Vec::new(),
            recipe: Recipe { production, operands },
            number: 0,
        }
    }

    /// A suffix that can be without tokens has the precedence of the last token before it, so it
    /// needs a copy for each precedence that it can follow.
    fn suffix(&mut self, start: PartId, last_token: Option<TokenId>) -> NonterminalId {
        let last_token = last_token.filter(|_| self.parts[start].may_lack_token && !self.host.has_explicit_precedence);
        let level = last_token.and_then(|token| self.grammar.tokens[token].precedence).map(|found| found.level);
        *self.known_suffixes.entry((start, level)).or_insert_with(|| {
            let name = format!("{}…{}", self.grammar.nonterminals[self.host.lhs].name, self.grammar.nonterminals.len());
            let (span, origin) = (self.parts[start].span, Origin::Suffix);
            let id = self.grammar.nonterminals.push(Nonterminal {
                name,
                span,
                origin,
                tag: None,
                ty: None,
                rules: Vec::new(),
            });
            self.suffixes.push((id, start, last_token));
            id
        })
    }

    fn suffix_rules(&mut self) -> Vec<Rule> {
        let (mut rules, mut done) = (Vec::new(), 0);
        while let Some(&(lhs, start, last_token)) = self.suffixes.get(done) {
            done += 1;
            let mut ways = vec![(Piece { last_token, ..Piece::default() }, Vec::new())];
            let (mut filled, mut positions, mut next) = (Vec::new(), Vec::new(), Some(start));
            while let Some(part) = next.filter(|_| ways.iter().any(|(piece, _)| piece.cut.is_none())) {
                ways = self.extend(ways, part, Some(start).filter(|_| filled.is_empty()));
                filled.push(self.slots(part));
                positions.push(self.host.spans.partition_point(|span| span.start < self.parts[part].span.start));
                next = self.parts[part].next;
            }
            for (piece, mut operands) in ways {
                // What lies past the cut is in the record already.
                operands.retain(|operand| !matches!(operand, Operand::Carried(_)));
                let slots = (filled.iter().zip(&operands))
                    .map(|(&slots, operand)| match operand {
                        Operand::Inlined(inner) if self.is_default(inner.production) => Slots { value: None, ..slots },
                        _ => slots,
                    })
                    .collect_vec();
                let production = self.grammar.productions.push(Production {
                    origin: Origin::Suffix,
                    ty: None,
                    build: Build::Fill { slots, size: 0 },
                    outline: Outline::Rest {
                        host: self.host.recipe.production,
                        positions: positions[..operands.len()].to_vec(),
                    },
                    ..self.grammar.productions[self.host.recipe.production].clone()
                });
                rules.push(self.rule(lhs, production, piece, operands));
            }
        }
        for rule in &rules {
            if let Build::Fill { size, .. } = &mut self.grammar.productions[rule.recipe.production].build {
                *size = self.slot_types.len();
            }
        }
        let record = (!self.slot_types.is_empty()).then(|| Type::record(&self.slot_types));
        self.suffixes.iter().for_each(|&(id, ..)| self.grammar.nonterminals[id].ty.clone_from(&record));
        rules
    }
}
