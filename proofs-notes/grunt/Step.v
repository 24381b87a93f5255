(** A step and a run: model/grunt/step.ts and run.ts. *)
From Grunt Require Export Instructions.

Definition execute (c : config) (s : state) (i : instruction) : result :=
  match i with
  | INVALID _ => fail GRUNT_OPCODE_INVALID s INVALID_OPCODE
  | ADD => add c s
  | SUB => sub c s
  | LT => lt c s
  | GT => gt c s
  | EQ count => equal c s count
  | AND count => conjoin c s count
  | OR count => disjoin c s count
  | NOT => negate c s
  | PUSHB l => pushb c s l
  | PUSHN l => pushn c s l
  | PUSHS l => pushs c s l
  | DUP count => dup c s count
  | POP count => pop s count
  | ROLL count => roll c s count
  | CALL l => call c s l
  | RETURN => ret s
  | JMPIF l => jmpif c s l
  | HALT => halt s
  | INPUT width => input c s width
  | REWIND count => rewind s count
  | OUTPUT => output c s
  | FLUSH => flush c s
  end.

Definition step (c : config) (s : state) : result :=
  if len (program c) <=? pc s then fail GRUNT_FETCH_END s NO_PROGRAM else
  access i <- element (program c) (pc s);
  execute c s i.

Inductive outcome := Ended (e : ending) | OutOfFuel | GotStuck.

(** [rules] has one entry for each step, the last included. *)
Record trace := Trace { rules : list rule; last_state : state; outcome_of : outcome }.

Fixpoint run (c : config) (fuel : nat) (s : state) : trace :=
  match fuel with
  | O => Trace [] s OutOfFuel
  | S fuel' =>
      match step c s with
      | Next r s' => let t := run c fuel' s' in Trace (r :: rules t) (last_state t) (outcome_of t)
      | Ends r e => Trace [r] s (Ended e)
      | Stuck => Trace [] s GotStuck
      end
  end.

Inductive reachable (c : config) : state -> Prop :=
  | reachable_start : reachable c start
  | reachable_step s r s' : reachable c s -> step c s = Next r s' -> reachable c s'.

(** For proofs that go through every instruction: exposes the checks and accesses of [execute]. *)
Ltac open_instruction :=
  unfold execute, add, sub, lt, gt, equal, conjoin, disjoin, negate, pushb, pushn, pushs, dup, pop, roll,
    call, ret, jmpif, halt, input, rewind, output, append, flush, take_numbers, take_boolean, give, next, jump, fail,
    pop_values, push_values, pop_call, push_call, read_bytes, move_back, write_message, provided.

(** Splits on the first thing that [e] has to decide. *)
Ltac split_on e :=
  lazymatch e with
  | match ?inner with _ => _ end => split_on inner
  | _ => destruct e eqn:?
  end.

Ltac read_fields :=
  cbn [pc stack calls cursor message events with_pc with_stack with_calls with_cursor with_message with_events] in *.
