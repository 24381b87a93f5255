(** Taking values from the stack: model/grunt/operands.ts. *)
From Grunt Require Export Memory.

Definition has_type {A} (read : value -> option A) (v : value) : bool := if read v then true else false.

(** Takes [count] values of one type, and passes them on top first, with the state that is left. *)
Definition take {A} (s : state) (count : N) (read : value -> option A) (missing mistyped : rule)
    (continue : list A -> state -> result) : result :=
  let present := first count (stack s) in
  if negb (forallb (has_type read) present) then fail mistyped s INVALID_ARGUMENT else
  if len present <? count then fail missing s OUT_OF_BOUNDS else
  access (values, rest) <- pop_values count s;
  access contents <- read_all read values;
  continue contents rest.

Definition take_boolean (s : state) (missing mistyped : rule) (continue : bool -> state -> result) : result :=
  take s 1 as_boolean missing mistyped (fun values rest => match values with [a] => continue a rest | _ => Stuck end).

(** Takes [x y], where [y] is on top. *)
Definition take_numbers (s : state) (missing mistyped : rule) (continue : N -> N -> state -> result) : result :=
  take s 2 as_number missing mistyped (fun values rest =>
    match values with [y; x] => continue x y rest | _ => Stuck end).

(** Pushes results, with no check for room, and goes on to the next instruction. *)
Definition give (c : config) (r : rule) (values : list value) (s : state) : result :=
  access s' <- push_values c values s; next r s'.
