(** One function for each instruction, with the names, checks and order of the file of model/grunt above it. *)
From Coq Require Import String DecimalString.
From Grunt Require Export Operands.

(** * arithmetic.ts *)

Definition add (c : config) (s : state) : result :=
  take_numbers s GRUNT_ADD_UNDERFLOW GRUNT_ADD_TYPE (fun x y rest =>
    if MAX_NUMBER <? x + y then fail GRUNT_ADD_OVERFLOW s OUT_OF_BOUNDS else
    give c GRUNT_ADD [Number (x + y)] rest).

Definition sub (c : config) (s : state) : result :=
  take_numbers s GRUNT_SUB_UNDERFLOW GRUNT_SUB_TYPE (fun x y rest =>
    if x <? y then fail GRUNT_SUB_NEGATIVE s OUT_OF_BOUNDS else
    give c GRUNT_SUB [Number (x - y)] rest).

(** * logic.ts *)

Definition lt (c : config) (s : state) : result :=
  take_numbers s GRUNT_LT_UNDERFLOW GRUNT_LT_TYPE (fun x y rest => give c GRUNT_LT [Boolean (x <? y)] rest).

Definition gt (c : config) (s : state) : result :=
  take_numbers s GRUNT_GT_UNDERFLOW GRUNT_GT_TYPE (fun x y rest => give c GRUNT_GT [Boolean (y <? x)] rest).

Definition equal (c : config) (s : state) (count : N) : result :=
  if count <? 2 then fail GRUNT_EQ_COUNT s INVALID_LITERAL else
  take s count as_number GRUNT_EQ_UNDERFLOW GRUNT_EQ_TYPE (fun values rest =>
    give c GRUNT_EQ [Boolean (forallb (N.eqb (hd 0 values)) values)] rest).

Definition conjoin (c : config) (s : state) (count : N) : result :=
  if count <? 2 then fail GRUNT_AND_COUNT s INVALID_LITERAL else
  take s count as_boolean GRUNT_AND_UNDERFLOW GRUNT_AND_TYPE (fun values rest =>
    give c GRUNT_AND [Boolean (forallb id values)] rest).

Definition disjoin (c : config) (s : state) (count : N) : result :=
  if count <? 2 then fail GRUNT_OR_COUNT s INVALID_LITERAL else
  take s count as_boolean GRUNT_OR_UNDERFLOW GRUNT_OR_TYPE (fun values rest =>
    give c GRUNT_OR [Boolean (existsb id values)] rest).

Definition negate (c : config) (s : state) : result :=
  take_boolean s GRUNT_NOT_UNDERFLOW GRUNT_NOT_TYPE (fun a rest => give c GRUNT_NOT [Boolean (negb a)] rest).

(** * stack.ts *)

Definition pushb (c : config) (s : state) (l : literal) : result :=
  match l with
  | Value (Boolean b) =>
      if negb (has_room_for_values c s 1) then fail GRUNT_PUSHB_FULL s OUT_OF_BOUNDS else
      give c GRUNT_PUSHB [Boolean b] s
  | _ => fail GRUNT_PUSHB_LITERAL s INVALID_LITERAL
  end.

Definition pushn (c : config) (s : state) (l : literal) : result :=
  match l with
  | Value (Number n) =>
      if negb (has_room_for_values c s 1) then fail GRUNT_PUSHN_FULL s OUT_OF_BOUNDS else
      give c GRUNT_PUSHN [Number n] s
  | _ => fail GRUNT_PUSHN_LITERAL s INVALID_LITERAL
  end.

Definition pushs (c : config) (s : state) (l : literal) : result :=
  match l with
  | Value (Str index) =>
      if negb (has_room_for_values c s 1) then fail GRUNT_PUSHS_FULL s OUT_OF_BOUNDS else
      give c GRUNT_PUSHS [Str index] s
  | _ => fail GRUNT_PUSHS_LITERAL s INVALID_LITERAL
  end.

Definition dup (c : config) (s : state) (count : N) : result :=
  if count =? 0 then fail GRUNT_DUP_COUNT s INVALID_LITERAL else
  if len (stack s) <? count then fail GRUNT_DUP_UNDERFLOW s OUT_OF_BOUNDS else
  if negb (has_room_for_values c s count) then fail GRUNT_DUP_FULL s OUT_OF_BOUNDS else
  access (values, rest) <- pop_values count s;
  give c GRUNT_DUP (values ++ values) rest.

Definition pop (s : state) (count : N) : result :=
  if count =? 0 then fail GRUNT_POP_COUNT s INVALID_LITERAL else
  if len (stack s) <? count then fail GRUNT_POP_UNDERFLOW s OUT_OF_BOUNDS else
  access (_, rest) <- pop_values count s;
  next GRUNT_POP rest.

Definition roll (c : config) (s : state) (count : N) : result :=
  if shortRollsRefused c && (count <? 2) then fail GRUNT_ROLL_COUNT s INVALID_LITERAL else
  if count =? 0 then next GRUNT_ROLL_ZERO s else
  if len (stack s) <? count then fail GRUNT_ROLL_UNDERFLOW s OUT_OF_BOUNDS else
  access (values, rest) <- pop_values count s;
  give c GRUNT_ROLL (after 1 values ++ first 1 values) rest.

(** * control.ts *)

Definition call (c : config) (s : state) (l : literal) : result :=
  match l with
  | Address target =>
      if target <=? pc s then fail GRUNT_CALL_BACKWARD s NO_LOOPS else
      if negb (has_room_for_call c s) then fail GRUNT_CALL_FULL s OUT_OF_BOUNDS else
      access s' <- push_call c (pc s + 1) s;
      jump GRUNT_CALL target s'
  | _ => fail GRUNT_CALL_LITERAL s INVALID_LITERAL
  end.

Definition ret (s : state) : result :=
  if len (calls s) =? 0 then fail GRUNT_RETURN_UNDERFLOW s OUT_OF_BOUNDS else
  access (address, s') <- pop_call s;
  jump GRUNT_RETURN address s'.

Definition jmpif (c : config) (s : state) (l : literal) : result :=
  match l with
  | Address operand =>
      let target := if relativeJumps c then pc s + operand else operand in
      if shortJumpsRefused c && (target <? pc s + 2) then fail GRUNT_JMPIF_SHORT s INVALID_LITERAL else
      take_boolean s GRUNT_JMPIF_UNDERFLOW GRUNT_JMPIF_TYPE (fun taken rest =>
        if negb taken then next GRUNT_JMPIF_NOT_TAKEN rest else
        if target <=? pc s then fail GRUNT_JMPIF_BACKWARD s NO_LOOPS else
        if farJumpsFailEarly c && (MAX_FIELD <=? target) then fail GRUNT_JMPIF_FAR s NO_PROGRAM else
        jump GRUNT_JMPIF_TAKEN target rest)
  | _ => fail GRUNT_JMPIF_LITERAL s INVALID_LITERAL
  end.

Definition halt (s : state) : result :=
  take_boolean s GRUNT_HALT_UNDERFLOW GRUNT_HALT_TYPE (fun accepted _ =>
    if accepted then Ends GRUNT_HALT_TRUE (Halt HALT_TRUE) else Ends GRUNT_HALT_FALSE (Halt HALT_FALSE)).

(** * io.ts *)

Definition low_16_bits (x : N) : N := x mod 0x10000.
Definition decimal (n : N) : text := list_ascii_of_string (NilZero.string_of_uint (N.to_uint n)).
Definition boolean_word (lower_case b : bool) : text :=
  list_ascii_of_string (if lower_case then (if b then "true" else "false") else (if b then "True" else "False")).
Definition number_of (o : byte_order) (bytes : list N) : N :=
  fold_left (fun sum byte => sum * 256 + byte) (match o with Big => bytes | Little => rev bytes end) 0.

Definition input (c : config) (s : state) (width : N) : result :=
  if negb (existsb (N.eqb width) [1; 2; 4]) then fail GRUNT_INPUT_WIDTH s INVALID_LITERAL else
  if len (table c) <? cursor s + width then fail GRUNT_INPUT_END s OUT_OF_BOUNDS else
  if negb (has_room_for_values c s 1) then fail GRUNT_INPUT_FULL s OUT_OF_BOUNDS else
  access (bytes, s') <- read_bytes c width s;
  give c GRUNT_INPUT [Number (number_of (order c) bytes)] s'.

Definition rewind (s : state) (count : N) : result :=
  if count =? 0 then next GRUNT_REWIND_START (with_cursor 0 s) else
  if cursor s <? count then fail GRUNT_REWIND_BEFORE_START s OUT_OF_BOUNDS else
  access s' <- move_back count s;
  next GRUNT_REWIND s'.

Definition append (c : config) (r : rule) (t : text) (s : state) : result :=
  if Npos (message_limit c) <=? len (message s) + len t then fail GRUNT_OUTPUT_FULL s OUT_OF_BOUNDS else
  access s' <- write_message c (message s ++ t) s;
  next r s'.

Definition output (c : config) (s : state) : result :=
  if len (stack s) =? 0 then fail GRUNT_OUTPUT_UNDERFLOW s OUT_OF_BOUNDS else
  access (values, rest) <- pop_values 1 s;
  access top <- element values 0;
  match top with
  | Boolean b => append c GRUNT_OUTPUT_BOOLEAN (boolean_word (lowerCaseBooleans c) b) rest
  | Number n => append c GRUNT_OUTPUT_NUMBER (decimal n) rest
  | Str index =>
      if len (strings c) <=? index then fail GRUNT_OUTPUT_INDEX s INVALID_LITERAL else
      access t <- element (strings c) index;
      append c GRUNT_OUTPUT_STRING (if stringLengthWraps c then first (low_16_bits (len t)) t else t) rest
  end.

Definition flush (c : config) (s : state) : result :=
  take_numbers s GRUNT_FLUSH_UNDERFLOW GRUNT_FLUSH_TYPE (fun below top rest =>
    let sent x := if narrowEvents c then low_16_bits x else x in
    let e := if eventTypeOnTop c then Event (sent top) (sent below) (message s)
             else Event (sent below) (sent top) (message s) in
    access s' <- write_message c [] rest;
    next GRUNT_FLUSH (with_events (events s ++ [e]) s')).
