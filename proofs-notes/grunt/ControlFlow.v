(** Every step follows an edge that the program's text allows. *)
From Grunt Require Export Step.

(** [edge c i here open there open']: the instruction [i] at [here], with the return addresses [open], may lead to
    [there] with [open']. Neither the argument stack nor the input has a say in it. *)
Definition edge (c : switches) (i : instruction) (here : N) (open : list N) (there : N) (open' : list N) : Prop :=
  match i with
  | CALL (Address target) => there = target /\ here < there /\ open' = here + 1 :: open
  | JMPIF (Address operand) =>
      (there = here + 1 \/ there = (if relativeJumps c then here + operand else operand)) /\
      here < there /\ open' = open
  | RETURN => open = there :: open'
  | CALL _ | JMPIF _ | HALT | INVALID _ => False
  | _ => there = here + 1 /\ open' = open
  end.

Definition follows_call (c : config) (address : N) : Prop :=
  exists site target, element (program c) site = Some (CALL (Address target)) /\ address = site + 1.

Definition if_next (r : result) (claim : state -> Prop) : Prop := match r with Next _ s => claim s | _ => True end.

Lemma execute_follows_edge (c : config) s i :
  if_next (execute c s i) (fun s' => edge c i (pc s) (calls s) (pc s') (calls s')).
Proof.
  destruct i; open_instruction; unfold take, pop_values, provided, fail;
    repeat (cbv beta iota zeta; lazymatch goal with |- if_next (match ?e with _ => _ end) _ => split_on e end);
    cbn [if_next edge]; read_fields; repeat split; auto; lia.
Qed.

Lemma step_follows_edge c s r s' :
  step c s = Next r s' ->
  exists i, element (program c) (pc s) = Some i /\ edge c i (pc s) (calls s) (pc s') (calls s').
Proof.
  unfold step; destruct (_ <=? pc s); [discriminate |].
  destruct (element _ _) as [i |]; [| discriminate].
  intro stepped; exists i; split; [reflexivity |].
  generalize (execute_follows_edge c s i); now rewrite stepped.
Qed.

(** The three kinds of edge. *)
Lemma edge_cases c i here open there open' :
  edge c i here open there open' ->
  (here < there /\ open' = open) \/
  (here < there /\ open' = here + 1 :: open /\ i = CALL (Address there)) \/
  open = there :: open'.
Proof. destruct i; try destruct l; cbn [edge]; intuition (subst; auto); left; split; auto; lia. Qed.

Lemma reachable_calls c s : reachable c s -> Forall (follows_call c) (calls s).
Proof.
  induction 1 as [| s r s' _ IH (i & fetched & allowed)%step_follows_edge]; [constructor |].
  destruct (edge_cases _ _ _ _ _ _ allowed) as [(_ & ->) | [(_ & -> & ->) | returned]].
  - exact IH.
  - constructor; [now exists (pc s), (pc s') | exact IH].
  - rewrite returned in IH; now inversion IH.
Qed.
