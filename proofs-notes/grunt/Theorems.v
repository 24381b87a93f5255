(** Grunt's three guarantees. [c] is any program, strings, input, limits, byte order and setting of the switches.
    docs/assurance.md says each theorem in plain words. *)
From Grunt Require Import MemorySafety ControlFlow Termination.

(** * Termination *)

Definition step_bound (c : config) : N := 2 ^ (len (program c) + 1) - 1.

Theorem termination : forall c fuel,
  step_bound c <= N.of_nat fuel -> exists e, outcome_of (run c fuel start) = Ended e.
Proof.
  intros c fuel enough; unfold step_bound in enough; rewrite <- measure_start in enough.
  pose proof (enough_fuel c fuel start enough).
  pose proof (run_not_stuck c fuel start (reachable_start c)).
  destruct (outcome_of _); [eauto | congruence | congruence].
Qed.

Theorem steps_are_bounded : forall c fuel, len (rules (run c fuel start)) <= step_bound c.
Proof. intros; unfold step_bound; rewrite <- measure_start; apply run_length. Qed.

(** * Memory safety *)

Theorem memory_safety : forall c fuel, outcome_of (run c fuel start) <> GotStuck.
Proof. intros; apply run_not_stuck, reachable_start. Qed.

Theorem memory_stays_within_limits : forall c s, reachable c s ->
  (if sharedStack c then len (stack s) + len (calls s) <= stack_limit c
   else len (stack s) <= stack_limit c /\ len (calls s) <= call_limit c) /\
  cursor s <= len (table c) /\
  len (message s) < Npos (message_limit c).
Proof.
  intros c s bounded%reachable_within_bounds.
  unfold within_bounds, stacks_fit, cursor_fits, message_fits in bounded; destruct (sharedStack c); lia.
Qed.

(** Memory safety is not true by construction. [NOT] does not check for room, so it is stuck on an overfull stack. *)
Theorem stuck_is_possible : exists c s, step c s = Stuck.
Proof.
  exists (Build_config (Build_switches false false false false false false false false false) 0 0 1 Little [NOT] [] []).
  now exists (with_stack [Boolean true] start).
Qed.

(** * Control-flow safety *)

Theorem control_flow_safety : forall c s r s', step c s = Next r s' ->
  exists i, element (program c) (pc s) = Some i /\ edge c i (pc s) (calls s) (pc s') (calls s').
Proof. exact step_follows_edge. Qed.

Theorem return_addresses_follow_calls : forall c s, reachable c s -> Forall (follows_call c) (calls s).
Proof. exact reachable_calls. Qed.
