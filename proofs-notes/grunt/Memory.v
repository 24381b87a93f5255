(** The accesses that can go out of range. Each gives [None] if it does, and the step is then [Stuck].
    The model has no such file: this is what lets memory safety be stated so that it could be false.
    Instructions change the stacks, the cursor and the message through these functions alone. *)
From Grunt Require Export State.

Notation "'access' x <- attempt ; rest" := (match attempt with Some x => rest | None => Stuck end)
  (at level 200, x pattern, attempt at level 100, rest at level 200).

(** The sizes of the memories. It is written apart from the checks that the rules make, [has_room_for_values] and
    [has_room_for_call], so that a mistake in those is not repeated here. *)
Definition stacks_fit (c : config) (s : state) : bool :=
  if sharedStack c then len (stack s) + len (calls s) <=? stack_limit c
  else (len (stack s) <=? stack_limit c) && (len (calls s) <=? call_limit c).
Definition cursor_fits (c : config) (s : state) : bool := cursor s <=? len (table c).
Definition message_fits (c : config) (s : state) : bool := len (message s) + 1 <=? Npos (message_limit c).

Definition provided {A} (in_range : bool) (x : A) : option A := if in_range then Some x else None.

Definition pop_values (count : N) (s : state) : option (list value * state) :=
  provided (count <=? len (stack s)) (first count (stack s), with_stack (after count (stack s)) s).

Definition push_values (c : config) (values : list value) (s : state) : option state :=
  let s' := with_stack (values ++ stack s) s in provided (stacks_fit c s') s'.

Definition pop_call (s : state) : option (N * state) :=
  match calls s with address :: rest => Some (address, with_calls rest s) | [] => None end.

Definition push_call (c : config) (address : N) (s : state) : option state :=
  let s' := with_calls (address :: calls s) s in provided (stacks_fit c s') s'.

Definition read_bytes (c : config) (count : N) (s : state) : option (list N * state) :=
  let s' := with_cursor (cursor s + count) s in
  provided (cursor_fits c s') (first count (after (cursor s) (table c)), s').

Definition move_back (count : N) (s : state) : option state :=
  provided (count <=? cursor s) (with_cursor (cursor s - count) s).

Definition write_message (c : config) (t : text) (s : state) : option state :=
  let s' := with_message t s in provided (message_fits c s') s'.

(** Reading a value as what it is not counts as out of range too. So does [element], beyond the end of the program
    or of its strings. *)
Definition as_number (v : value) : option N := match v with Number n => Some n | _ => None end.
Definition as_boolean (v : value) : option bool := match v with Boolean b => Some b | _ => None end.

Fixpoint read_all {A} (read : value -> option A) (values : list value) : option (list A) :=
  match values with
  | [] => Some []
  | v :: rest => match read v, read_all read rest with Some x, Some xs => Some (x :: xs) | _, _ => None end
  end.
