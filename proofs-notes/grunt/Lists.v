(** Lists measured in binary numbers, so that 32-bit values and lengths are of one type. *)
From Coq Require Export Bool List NArith Lia ZifyBool ZifyN ZifyNat.
Export ListNotations.
#[global] Open Scope N_scope.

Definition len {A} (l : list A) : N := N.of_nat (length l).
Definition first {A} (n : N) (l : list A) : list A := firstn (N.to_nat n) l.
Definition after {A} (n : N) (l : list A) : list A := skipn (N.to_nat n) l.
Definition element {A} (l : list A) (index : N) : option A := nth_error l (N.to_nat index).

Lemma len_nil {A} : len (@nil A) = 0.
Proof. reflexivity. Qed.

Lemma len_cons {A} (x : A) l : len (x :: l) = 1 + len l.
Proof. unfold len; cbn [length]; lia. Qed.

Lemma len_app {A} (a b : list A) : len (a ++ b) = len a + len b.
Proof. unfold len; rewrite app_length; lia. Qed.

Lemma len_first {A} n (l : list A) : len (first n l) = N.min n (len l).
Proof. unfold len, first; rewrite firstn_length; lia. Qed.

Lemma len_after {A} n (l : list A) : len (after n l) = len l - n.
Proof. unfold len, after; rewrite skipn_length; lia. Qed.

#[global] Hint Rewrite @len_nil @len_cons @len_app @len_first @len_after : len.

Lemma element_none {A} (l : list A) index : element l index = None <-> len l <= index.
Proof. unfold element, len; rewrite nth_error_None; lia. Qed.

Lemma element_some {A} (l : list A) index x : element l index = Some x -> index < len l.
Proof. intro found; apply N.lt_nge; rewrite <- element_none; congruence. Qed.
