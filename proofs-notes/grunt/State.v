(** Programs, options and states: spec/grunt and model/grunt/state.ts. *)
From Coq Require Import Ascii.
From Grunt Require Export Lists Rules.

Definition MAX_NUMBER : N := 0xffffffff.
Definition MAX_FIELD : N := 0xffff.

Definition text := list ascii.

Inductive value := Boolean (b : bool) | Number (n : N) | Str (index : N).
Inductive literal := Value (v : value) | Address (a : N).

Inductive instruction :=
  | ADD | SUB | LT | GT | NOT | RETURN | HALT | OUTPUT | FLUSH
  | EQ (count : N) | AND (count : N) | OR (count : N) | DUP (count : N) | POP (count : N) | ROLL (count : N)
  | INPUT (width : N) | REWIND (count : N)
  | PUSHB (l : literal) | PUSHN (l : literal) | PUSHS (l : literal) | CALL (l : literal) | JMPIF (l : literal)
  | INVALID (opcode : N).

(** All off is the dialect [manual], and all on is [v-spells]. *)
Record switches := {
  relativeJumps : bool; shortJumpsRefused : bool; farJumpsFailEarly : bool;
  eventTypeOnTop : bool; narrowEvents : bool;
  lowerCaseBooleans : bool; stringLengthWraps : bool;
  sharedStack : bool; shortRollsRefused : bool }.

Inductive byte_order := Little | Big.

(** All that is fixed during a run. No step returns one, so none can write the program or its input. *)
Record config := {
  dialect :> switches;
  stack_limit : N;
  call_limit : N;
  (** Never zero: the terminator needs a byte. *)
  message_limit : positive;
  order : byte_order;
  program : list instruction;
  strings : list text;
  table : list N }.

Record event := Event { event_type : N; event_id : N; event_message : text }.

(** Both stacks are written top first. *)
Record state := State { pc : N; stack : list value; calls : list N; cursor : N; message : text; events : list event }.

Definition start : state := State 0 [] [] 0 [] [].

Definition with_pc x s := State x (stack s) (calls s) (cursor s) (message s) (events s).
Definition with_stack x s := State (pc s) x (calls s) (cursor s) (message s) (events s).
Definition with_calls x s := State (pc s) (stack s) x (cursor s) (message s) (events s).
Definition with_cursor x s := State (pc s) (stack s) (calls s) x (message s) (events s).
Definition with_message x s := State (pc s) (stack s) (calls s) (cursor s) x (events s).
Definition with_events x s := State (pc s) (stack s) (calls s) (cursor s) (message s) x.

Definition HALT_TRUE : N := 0x01.
Definition HALT_FALSE : N := 0x02.
Definition INVALID_ARGUMENT : N := 0x12.
Definition INVALID_LITERAL : N := 0x13.
Definition INVALID_OPCODE : N := 0x14.
Definition NO_LOOPS : N := 0x15.
Definition NO_PROGRAM : N := 0x16.
Definition OUT_OF_BOUNDS : N := 0x17.

Inductive ending := Halt (status : N) | Fault (status : N) (address : N).

(** A [Fault] is the machine refusing an instruction by one of its rules. [Stuck] is no rule at all: an access went
    out of range unnoticed, where an interpreter in C would have undefined behaviour. *)
Inductive result := Next (r : rule) (s : state) | Ends (r : rule) (e : ending) | Stuck.

Definition jump (r : rule) (target : N) (s : state) : result := Next r (with_pc target s).
Definition next (r : rule) (s : state) : result := jump r (pc s + 1) s.
Definition fail (r : rule) (s : state) (status : N) : result := Ends r (Fault status (pc s)).

Definition has_room_for_values (c : config) (s : state) (count : N) : bool :=
  len (stack s) + (if sharedStack c then len (calls s) else 0) + count <=? stack_limit c.

Definition has_room_for_call (c : config) (s : state) : bool :=
  if sharedStack c then has_room_for_values c s 1 else len (calls s) <? call_limit c.
