\ A program that goes on counting while the console looks at it.

variable ticks

: square  ( n -- n*n )  dup * ;
: gcd     ( a b -- n )  begin dup while tuck mod repeat drop ;
: stars   ( n -- )      for [char] * emit next ;
: report  ( -- )        ." ticks: " ticks @ u. cr ;

\ bcisync is where the target may be interrupted to run a word.
: main    ( -- )        begin  1 ticks +!  bcisync  again ;
autorun main

t{ 7 square -> 49 }t
t{ 48 18 gcd -> 6 }t

reset
5 stars cr
