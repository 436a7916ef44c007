use logos::Logos;

lalrpop_util::lalrpop_mod!(grammar);

#[derive(Clone, Debug, Logos)]
#[logos(skip " +")]
pub enum Token {
    #[token("+")]
    Plus,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u64),
}

fn main() {
    println!("{:?}", grammar::SumParser::new().parse(Token::lexer("1 + 2")));
}
