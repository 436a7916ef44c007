//! Random EBNF grammars with precedence, each as text twice: as it is, and written out in plain rules.

use fastrand::Rng;

pub const TOKENS: [char; 5] = ['a', 'b', 'c', 'd', 'e'];
const RULES: [&str; 2] = ["s", "x"];

#[derive(Clone)]
enum Term {
    Token(char),
    Rule(&'static str),
    Optional(Box<Term>),
    Star(Box<Term>),
    Plus(Box<Term>),
    Group(Vec<Vec<Term>>),
}

pub struct Pair {
    pub sugared: String,
    /// Its lists are rules whose names start with `list`.
    pub written_out: String,
    pub has_ranked_option: bool,
}

fn term(random: &mut Rng, depth: usize) -> Term {
    let inner = |random: &mut Rng| Box::new(term(random, depth + 1));
    match random.u8(..if depth < 2 { 20 } else { 12 }) {
        0..9 => Term::Token(random.choice(TOKENS).unwrap()),
        9..12 => Term::Rule(random.choice(RULES).unwrap()),
        12..16 => Term::Optional(inner(random)),
        16 if random.bool() => Term::Star(inner(random)),
        16 => Term::Plus(inner(random)),
        _ => {
            let choice = |random: &mut Rng| (0..random.usize(1..=2)).map(|_| term(random, depth + 1)).collect();
            Term::Group((0..random.choice([1, 1, 2]).unwrap()).map(|_| choice(random)).collect())
        }
    }
}

/// So many options that the rule is not written out whole.
fn clauses(random: &mut Rng) -> Vec<Term> {
    let mut pairs: Vec<_> = TOKENS.iter().flat_map(|&first| TOKENS.map(|second| [first, second])).collect();
    random.shuffle(&mut pairs);
    let clause = |pair: &[char; 2]| Term::Optional(Box::new(Term::Group(vec![pair.map(Term::Token).into()])));
    pairs[..6].iter().map(clause).collect()
}

fn text(terms: &[Term]) -> String {
    let one = |term: &Term| text(std::slice::from_ref(term));
    let word = |term: &Term| match term {
        Term::Token(token) => format!("'{token}'"),
        Term::Rule(name) => (*name).to_owned(),
        Term::Optional(inner) => one(inner) + "?",
        Term::Star(inner) => one(inner) + "*",
        Term::Plus(inner) => one(inner) + "+",
        Term::Group(choices) => {
            format!("({})", choices.iter().map(|terms| text(terms)).collect::<Vec<_>>().join(" | "))
        }
    };
    terms.iter().map(word).collect::<Vec<_>>().join(" ")
}

/// `lists` has each list's item as text, and its rule.
fn ways(terms: &[Term], lists: &mut Vec<(String, String)>) -> Vec<String> {
    let Some((first, rest)) = terms.split_first() else { return vec![String::new()] };
    let own = match first {
        Term::Token(_) | Term::Rule(_) => vec![text(&terms[..1]) + " "],
        Term::Optional(inner) => [vec![String::new()], ways(&[*inner.clone()], lists)].concat(),
        Term::Star(inner) => ways(&[Term::Optional(Box::new(Term::Plus(inner.clone())))], lists),
        Term::Group(choices) => choices.iter().flat_map(|terms| ways(terms, lists)).collect(),
        Term::Plus(inner) => {
            let (item, items) = (text(&[*inner.clone()]), ways(&[*inner.clone()], lists));
            let number = lists.iter().position(|(known, _)| *known == item).unwrap_or(lists.len());
            let rules = items.iter().map(|way| format!("list{number} : {way}| list{number} {way};\n"));
            lists.extend((number == lists.len()).then(|| (item, rules.collect())));
            vec![format!("list{number} ")]
        }
    };
    let rests = ways(rest, lists);
    own.iter().flat_map(|way| rests.iter().map(move |rest| format!("{way}{rest}"))).collect()
}

fn has_ranked_option(term: &Term, is_optional: bool, ranked: &[char]) -> bool {
    match term {
        Term::Token(token) => is_optional && ranked.contains(token),
        Term::Rule(_) => false,
        Term::Optional(inner) | Term::Star(inner) => has_ranked_option(inner, true, ranked),
        Term::Plus(inner) => has_ranked_option(inner, is_optional, ranked),
        Term::Group(choices) => (choices.iter().flat_map(|terms| terms.iter().enumerate()))
            .any(|(position, term)| has_ranked_option(term, is_optional && position == 0, ranked)),
    }
}

/// `action` gives the action for a rule's name.
pub fn pair(random: &mut Rng, action: &dyn Fn(&str) -> String) -> Pair {
    let mut ranked = TOKENS.to_vec();
    random.shuffle(&mut ranked);
    ranked.truncate(random.usize(3..=5));
    let mut head = String::new();
    for token in &ranked {
        if head.is_empty() || random.u8(..3) > 0 {
            head += random.choice(["\n%left", "\n%left", "\n%right", "\n%nonassoc", "\n%precedence"]).unwrap();
        }
        head += &format!(" '{token}'");
    }
    head += "\n%%\n";
    let (mut pair, mut lists) =
        (Pair { sugared: head.clone(), written_out: head, has_ranked_option: false }, Vec::new());
    for name in RULES {
        let mut last: Vec<Term> = Vec::new();
        for _ in 0..random.usize(1..=3) {
            // Alternatives that start alike are where a helper would have to end early.
            let mut terms: Vec<_> = (last.iter().take(random.usize(..3)))
                .map(|term| if let Term::Optional(inner) = term { *inner.clone() } else { term.clone() })
                .collect();
            terms.extend((0..random.usize(1..=3)).map(|_| term(random, 0)));
            last.clone_from(&terms);
            if random.u8(..20) == 0 {
                terms.splice(1..1, clauses(random));
            }
            let rank = (random.u8(..6) == 0).then(|| format!(" %prec '{}'", random.choice(&ranked).unwrap()));
            let end = format!("{} {} ;\n", rank.unwrap_or_default(), action(name));
            pair.has_ranked_option |= terms.iter().any(|term| has_ranked_option(term, false, &ranked));
            pair.sugared += &format!("{name} : {}{end}", text(&terms));
            pair.written_out.extend(ways(&terms, &mut lists).iter().map(|way| format!("{name} : {way}{end}")));
        }
    }
    pair.written_out.extend(lists.into_iter().map(|(_, rules)| rules));
    pair
}
