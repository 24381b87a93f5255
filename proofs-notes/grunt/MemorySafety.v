(** From a state within bounds, a step is not stuck and leads to a state within bounds. *)
From Grunt Require Export Step.

Definition within_bounds (c : config) (s : state) : Prop :=
  stacks_fit c s = true /\ cursor_fits c s = true /\ message_fits c s = true.

Definition safe (c : config) (r : result) : Prop :=
  match r with Next _ s => within_bounds c s | Ends _ _ => True | Stuck => False end.

Lemma read_all_typed {A} (read : value -> option A) values :
  forallb (has_type read) values = true -> exists xs, read_all read values = Some xs /\ len xs = len values.
Proof.
  induction values as [| v values IH]; cbn [forallb read_all]; [now exists [] |].
  intros [typed rest]%andb_prop; unfold has_type in typed.
  destruct (read v) as [x |]; [| discriminate].
  destruct (IH rest) as (xs & -> & same).
  exists (x :: xs); now rewrite !len_cons, same.
Qed.

Lemma take_safe {A} c s count (read : value -> option A) missing mistyped continue :
  (forall xs, len xs = count -> count <= len (stack s) ->
     safe c (continue xs (with_stack (after count (stack s)) s))) ->
  safe c (take s count read missing mistyped continue).
Proof.
  intro continues; unfold take, pop_values, provided.
  destruct (forallb _ _) eqn:typed; [cbn [negb] | exact I].
  destruct (read_all_typed _ _ typed) as (xs & readable & same); rewrite len_first in *.
  destruct (_ <? count) eqn:enough; [exact I |].
  replace (count <=? len (stack s)) with true by lia.
  rewrite readable; apply continues; lia.
Qed.

(** Follows every path through an instruction, and collects the checks that were passed on the way. *)
Ltac follow_paths :=
  repeat (cbv beta iota zeta; lazymatch goal with
    | |- safe _ (Ends _ _) => exact I
    | |- safe _ (take _ _ _ _ _ _) => apply take_safe; intros
    | |- safe _ (match ?e with _ => _ end) => split_on e
    end).

(** What is left is arithmetic on lengths: those checks rule out [Stuck], and keep the next state within bounds. *)
Ltac compare_lengths c :=
  unfold safe, within_bounds, stacks_fit, cursor_fits, message_fits, has_room_for_call, has_room_for_values in *;
  read_fields; subst;
  repeat match goal with
    | H : element _ _ = None |- _ => apply element_none in H
    | H : calls _ = _ |- _ => rewrite H in *; clear H
    end;
  autorewrite with len in *; destruct (sharedStack c); lia.

Lemma step_safe c s : within_bounds c s -> safe c (step c s).
Proof.
  intro bounded; unfold step.
  destruct (_ <=? pc s) eqn:inside; [exact I |].
  destruct (element _ _) as [i |] eqn:fetched; [clear inside fetched | apply element_none in fetched; lia].
  destruct i; open_instruction; follow_paths; compare_lengths c.
Qed.

Lemma reachable_within_bounds c s : reachable c s -> within_bounds c s.
Proof.
  induction 1 as [| s r s' _ bounded stepped].
  - unfold start; compare_lengths c.
  - apply step_safe in bounded; now rewrite stepped in bounded.
Qed.

Lemma reachable_not_stuck c s : reachable c s -> step c s <> Stuck.
Proof. intros safe_step%reachable_within_bounds%step_safe stuck; now rewrite stuck in safe_step. Qed.

Lemma run_not_stuck c fuel : forall s, reachable c s -> outcome_of (run c fuel s) <> GotStuck.
Proof.
  induction fuel as [| fuel IH]; intros s reached; cbn [run]; [discriminate |].
  destruct (step c s) eqn:stepped; cbn [outcome_of].
  - eauto using reachable_step.
  - discriminate.
  - now apply reachable_not_stuck in reached.
Qed.
