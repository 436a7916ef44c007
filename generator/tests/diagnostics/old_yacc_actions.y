%token A B
%%
s : A = { $$ = 1; }
  | B = $$ = f(";");
  | s A = g(
      1);
  ;
