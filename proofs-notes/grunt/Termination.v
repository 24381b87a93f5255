(** A measure over the program counter and the control stack falls at every step. README.md has the idea. *)
From Grunt Require Export ControlFlow.

(** The subtraction stops at zero, so every address from the end of the program up has the weight 1. *)
Definition weight (size address : N) : N := 2 ^ (size - address + 1) - 1.

Fixpoint total_weight (size : N) (addresses : list N) : N :=
  match addresses with [] => 0 | a :: rest => weight size a + total_weight size rest end.

Definition measure (c : config) (s : state) : N := total_weight (len (program c)) (pc s :: calls s).

Lemma weight_positive size address : 1 <= weight size address.
Proof.
  unfold weight; enough (2 ^ 1 <= 2 ^ (size - address + 1)) by (rewrite N.pow_1_r in *; lia).
  apply N.pow_le_mono_r; lia.
Qed.

(** An address outweighs any two later ones. *)
Lemma weight_halves size here there : here < size -> here < there -> 2 * weight size there < weight size here.
Proof.
  intros inside later; generalize (weight_positive size there); unfold weight.
  assert (2 ^ (size - there + 1) <= 2 ^ (size - here)) by (apply N.pow_le_mono_r; lia).
  rewrite (N.add_1_r (size - here)), N.pow_succ_r'; lia.
Qed.

Lemma measure_falls c s r s' : step c s = Next r s' -> measure c s' < measure c s.
Proof.
  intros (i & inside%element_some & allowed)%step_follows_edge; unfold measure.
  pose proof (weight_halves _ _ (pc s') inside).
  pose proof (weight_halves _ _ (pc s + 1) inside).
  pose proof (weight_positive (len (program c)) (pc s)).
  destruct (edge_cases _ _ _ _ _ _ allowed) as [(later & ->) | [(later & -> & _) | ->]]; cbn [total_weight]; lia.
Qed.

Lemma measure_positive c s : 1 <= measure c s.
Proof. unfold measure; cbn [total_weight]; generalize (weight_positive (len (program c)) (pc s)); lia. Qed.

Lemma measure_start c : measure c start = 2 ^ (len (program c) + 1) - 1.
Proof. unfold measure; cbn [total_weight start pc calls]; unfold weight; now rewrite N.sub_0_r, N.add_0_r. Qed.

Lemma run_length c fuel : forall s, len (rules (run c fuel s)) <= measure c s.
Proof.
  induction fuel as [| fuel IH]; intro s; cbn [run]; [apply N.le_0_l |].
  pose proof (measure_positive c s).
  destruct (step c s) as [r s' | |] eqn:stepped; cbn [rules]; autorewrite with len; [| lia | lia].
  apply measure_falls in stepped; specialize (IH s'); lia.
Qed.

Lemma enough_fuel c fuel : forall s, measure c s <= N.of_nat fuel -> outcome_of (run c fuel s) <> OutOfFuel.
Proof.
  induction fuel as [| fuel IH]; intros s enough; cbn [run].
  - pose proof (measure_positive c s); lia.
  - destruct (step c s) eqn:stepped; cbn [outcome_of]; [| discriminate | discriminate].
    apply measure_falls in stepped; apply IH; lia.
Qed.
