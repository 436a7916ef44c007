/* To port, add %language "rust" later. */
%{ const char *a = "%language \"rust\""; // %language "rust"
%}
%token N
%%
s : N { printf("%d", $1); /* %language "rust" */ } ;
%%
%language "rust"
