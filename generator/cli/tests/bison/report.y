%token <int> UNUSED N "number"
%nonassoc '<'
%left '+'
%right '^'
%precedence P
%nterm <int> dead
%%
s: e | a 'x' | b 'x' | l ';' | dead;
e: e '<' e | e '+' e | e '^' e %prec '^' | e '!' | N {m} '.';
a: 'q'; b: 'q';
l: %empty | l error;
dead: dead 'z' | 'z' dead;
