%start s
%%
b : a ;
a : b | 'x' ;
s : a ;
