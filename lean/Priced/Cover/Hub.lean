import Priced.Cover.Splits

/-! # The lemma behind the bypass

In a best split, one unit can get from the stubs of one layer to the hub, first within that layer
and then within the spare circulation. We prove that no cut forbids it. -/

namespace Priced
open Vygen
variable {V : Type} [FiniteType V] {U S : V → Prop} {T : Bool → V → Prop} {hub u v : V}
  {z b : Bool → Arc V → Rat} {m : Rat} {β : Bool} {P Q : List (Arc V)}

/-- `(S, T, T′)` is the least minimiser of a best split. -/
structure Least (U : V → Prop) (hub : V) (z b : Bool → Arc V → Rat) (m : Rat) (S : V → Prop)
    (T : Bool → V → Prop) : Prop extends BestSplit U hub z b m where
  nested : Nested U hub S T
  minimum : value z b S T = m
  within : ∀ S' T', Nested U hub S' T' → value z b S' T' ≤ m →
    ∀ v, (S v → S' v) ∧ ∀ β, T β v → T' β v

/-- Cut functions are submodular, so the minimisers are closed under intersection. -/
theorem BestSplit.exists_least (best : BestSplit U hub z b m) : ∃ S T, Least U hub z b m S T := by
  have ⟨⟨S, T⟩, ⟨nested, minimum⟩, smallest⟩ := exists_greatest
    (fun p : (V → Prop) × (Bool → V → Prop) =>
      -∑ v, (when (p.1 v) 1 + when (p.2 true v) 1 + when (p.2 false v) 1))
    (P := fun p => Nested U hub p.1 p.2 ∧ value z b p.1 p.2 ≤ m)
    (have ⟨S, T, nested, eq⟩ := best.attained; ⟨(S, T), nested, eq ▸ Rat.le_refl⟩)
  refine ⟨S, T, best, nested, Rat.le_antisymm minimum (best.least S T nested), fun S' T' other low v => ?_⟩
  have union := best.least (fun v => S v ∨ S' v) (fun β v => T β v ∨ T' β v)
    ⟨.inl nested.1, fun β v => by arith [nested.2 β v, other.2 β v]⟩
  have meet : value z b (fun v => S v ∧ S' v) (fun β v => T β v ∧ T' β v) ≤ m := by
    simp only [best.value_eq true, Bool.not_true] at minimum low union ⊢
    arith [minimum, low, union, entering_submodular (best.fits true) S S',
      entering_submodular (best.nonneg true) (T true) (T' true),
      entering_submodular (best.nonneg false) (T false) (T' false)]
  have same := eq_of_sum_le (fun v _ => by dsimp only; arith) (Rat.neg_le_neg_iff.1 (smallest (_, _)
    ⟨⟨⟨nested.1, other.1⟩, fun β v => by dsimp only; arith [nested.2 β v, other.2 β v]⟩, meet⟩))
    (FiniteType.complete v)
  rw [Bool.forall_bool]; dsimp only at same; arith [same]

namespace Least
variable (L : Least U hub z b m S T)
include L

/-- Step 1: within `S`, the spare circulation leads from each vertex to the hub. -/
theorem to_hub (β : Bool) (hv : S v) : ∃ Q, Along (fun e => 0 < spare z b β e ∧ S e.1 ∧ S e.2) v Q hub := by
  have ⟨R, inR⟩ : ∃ R : V → Prop, ∀ v, R v ↔
    S v ∧ ∃ Q, Along (fun e => 0 < spare z b β e ∧ S e.1 ∧ S e.2) v Q hub := ⟨_, fun _ => .rfl⟩
  refine ((inR v).1 ((L.within R T ⟨(inR _).2 ⟨L.nested.1, [], .nil⟩, fun β v =>
    (L.nested.2 β v).imp_left (· <| And.left <| (inR v).1 ·)⟩ ?_ v).1 hv)).2
  rw [← L.minimum, L.value_eq β, L.value_eq β]
  refine Rat.add_le_add_right.2 (Rat.add_le_add_right.2 (sum_le fun e _ => ?_))
  have step (pos : 0 < spare z b β e) (tail : S e.1) (head : R e.2) : R e.1 :=
    have ⟨head, Q, walk⟩ := (inR _).1 head
    (inR _).2 ⟨tail, e :: Q, .cons ⟨pos, tail, head⟩ walk⟩
  simp only [id]; arith [step, L.fits β e, fun h => ((inR e.2).1 h).1]

theorem connected (β : Bool) (hu : S u) (hv : S v) :
    ∃ Q, Along (fun e => 0 < spare z b β e ∧ S e.1 ∧ S e.2) u Q v :=
  have ⟨_, first⟩ := L.to_hub β hu
  have ⟨_, second⟩ := L.to_hub (!β) hv
  ⟨_, first.append (second.reverse fun e h =>
    ⟨by rw [← spare_swap β, Prod.swap_swap]; exact h.1, h.2.symm⟩)⟩

/-- Exchange a little of a walk `P` of a layer for a walk `Q` of the spare circulation. Since that
helps nothing, `P` enters neither `S` nor a full copy. -/
theorem exchange (old : Along (fun e => 0 < b β e ∧ T β e.1 ∧ T β e.2) u P v)
    (new : Along (fun e => 0 < spare z b β e ∧ S e.1 ∧ S e.2) u Q v)
    (room : ∀ e ∈ Q, through id (b β) e.2 ≠ 1) {e : Arc V} (he : e ∈ P) :
    through id (b β) e.2 ≠ 1 ∧ ¬ (¬ S e.1 ∧ S e.2) := by
  have ⟨d, uses⟩ : ∃ d : Arc V → Rat, ∀ e, d e = (∑ a ∈ Q with a = e, 1) - ∑ a ∈ P with a = e, 1 :=
    ⟨_, fun _ => rfl⟩
  have total (g : Arc V → Rat) : (∑ e, d e * g e) = sum Q g - sum P g := by
    have each (R : List (Arc V)) := sum_group R id (fun _ => 1) g
    simp only [id, Rat.one_mul] at each
    rw [each Q, each P, ← sum_sub]; exact sum_congr fun e _ => by rw [uses]; arith
  have part (A : Arc V → Prop) (absent : ∀ e ∈ Q, ¬ A e) :
      (∑ e with A e, d e) = -∑ e ∈ P with A e, 1 := by
    have := total fun e => when (A e) 1
    simp only [mul_when, Rat.mul_one] at this
    rw [this, sum_eq_zero fun e he => when_neg (absent e he)]; arith
  have never {R : List (Arc V)} {A : Arc V → Prop} (h : ∀ e ∈ R, ¬ A e) : (∑ e ∈ R with A e, 1) = 0 :=
    sum_eq_zero fun e he => when_neg (h e he)
  have inT (v) := (L.nested.2 β v).1
  have inU (v) := (L.nested.2 β v).2
  have passes (w) (full : through id (b β) w = 1) : through id d w = -∑ e ∈ P with e.2 = w, 1 :=
    part _ fun e he eq => room e he (eq ▸ full)
  have enters (S' T') (nested : Nested U hub S' T') (eq : value z b S' T' = m) :
      entering id d S' = -(∑ e ∈ P with ¬ S' e.1 ∧ S' e.2, 1) ∧ entering id d (T' β) = 0 := by
    have sub := L.within S' T' nested (eq ▸ Rat.le_refl)
    refine ⟨part _ fun e he h => h.1 ((sub _).1 (new.2 e he).2.1), ?_⟩
    rw [entering_def, part _ fun e he h => h.1 ((sub _).2 β (inT _ (new.2 e he).2.1)),
      never fun e he h => h.1 ((sub _).2 β (old.2 e he).2.1), Rat.neg_zero]
  have ⟨full, minimisers⟩ := L.rigid β d
    (fun φ => by
      rw [climb_def, total, sum_sub, sum_sub]; arith [old.1.telescope φ, new.1.telescope φ])
    (fun e out => by
      rw [uses, never fun a ha (eq : a = e) => out (eq ▸ (new.2 a ha).2.imp (inU _ ∘ inT _) (inU _ ∘ inT _)),
        never fun a ha (eq : a = e) => out (eq ▸ (old.2 a ha).2.imp (inU _) (inU _)), Rat.sub_self])
    (fun e zero => by
      rw [uses, never (R := P) fun a ha (eq : a = e) => Rat.ne_of_gt (old.2 a ha).1 (eq ▸ zero)]
      arith [count_nonneg (l := Q) (A := (· = e))])
    (fun e zero => by
      rw [uses, never (R := Q) fun a ha (eq : a = e) => Rat.ne_of_gt (new.2 a ha).1 (eq ▸ zero)]
      arith [count_nonneg (l := P) (A := (· = e))])
    (fun w _ one => passes w one ▸ Rat.neg_le_neg (a := 0) count_nonneg)
    fun S' T' nested eq => by
      rw [(enters S' T' nested eq).1, (enters S' T' nested eq).2]
      exact Rat.neg_le_neg (a := 0) count_nonneg
  refine ⟨fun one => ?_, fun h => ?_⟩
  · arith [full _ (inU _ (old.2 e he).2.2) one, passes _ one, one_le_count (A := (·.2 = e.2)) he rfl]
  · arith [minimisers S T L.nested L.minimum, enters S T L.nested L.minimum,
      one_le_count (A := fun e => ¬ S e.1 ∧ S e.2) he h]

/-- Steps 2 and 3: if less than 1 of a layer enters `T`, then no more of it enters `S`. -/
theorem entering_le (core : Core U z) (small : entering id (b β) (T β) < 1) :
    entering id (b β) S ≤ entering id (b β) (T β) := by
  have absorbs (R : V → Prop) (sub : ∀ v, R v → T β v) : 0 ≤ climb id (b β) fun v => when (R v) 1 :=
    L.steps .. ▸ core.absorbs β R fun v h => (L.nested.2 β v).2 (sub v h)
  have room (v) (hv : S v) : through id (b β) v ≠ 1 := fun full => by
    have loop : b β (v, v) ≤ 0 := by
      have := L.fits β (v, v)
      simp only [spare, Prod.swap, core.loopless] at this; arith [this, L.nonneg (!β) (v, v)]
    obtain ⟨_, P, _, rfl, same, cycle, e, he, _, head⟩ := exists_return (S := (· = v)) (L.nonneg β)
      (fun _ h => h ▸ (L.nested.2 β v).1 hv) absorbs (Std.lt_of_lt_of_le small (full ▸ sum_le fun (a, w) _ => by
        simp only [id]; arith [loop]))
    exact (L.exchange (same ▸ cycle) .nil nofun he).1 (head ▸ full)
  refine Rat.not_lt.1 fun more => ?_
  have ⟨u, P, v, hu, hv, old, e, he, enters⟩ :=
    exists_return (L.nonneg β) (fun v => (L.nested.2 β v).1) absorbs more
  have ⟨Q, new⟩ := L.connected β hu hv
  exact (L.exchange old new (fun e he => room _ (new.2 e he).2.2) he).2 enters

end Least

/-- In one of the layers, no cut keeps a unit from the hub. -/
theorem BestSplit.reaches (best : BestSplit U hub z b m) (core : Core U z) :
    ∃ β, ∀ S T : V → Prop, S hub → (∀ v, S v → T v) → (∀ v, T v → U v) →
      1 ≤ entering id (spare z b β) S + entering id (b β) T := by
  refine Classical.byContradiction fun none => ?_
  simp only [not_exists, Classical.not_forall, Rat.not_le, exists_prop] at none
  have ⟨S₁, none⟩ := Classical.axiomOfChoice none
  have ⟨T₁, cut⟩ := Classical.axiomOfChoice none
  have ⟨S, T, L⟩ := best.exists_least
  -- Compare the least minimiser with the cut of one layer.
  have small (β) : entering id (b β) (T β) < 1 := by
    have ⟨holds, sub, inU, less⟩ := cut β
    have := best.least (fun v => S v ∧ S₁ β v) (fun γ => if γ = β then T₁ β else T γ)
      ⟨⟨L.nested.1, holds⟩, fun γ v => by
        by_cases h : γ = β <;> simp only [h, if_true, if_false] <;> arith [L.nested.2 γ v, sub v, inU v]⟩
    rw [← L.minimum, best.value_eq β, best.value_eq β, if_pos rfl, if_neg (by simp)] at this
    arith [this, less, entering_inter (best.fits β) S (S₁ β)]
  -- Both cuts together show that `m < 2`.
  have upper := best.least (fun v => S₁ true v ∧ S₁ false v) T₁ ⟨⟨(cut _).1, (cut _).1⟩, fun β v =>
    ⟨fun h => (cut β).2.1 v (by cases β; exact h.2; exact h.1), (cut β).2.2.1 v⟩⟩
  have turned := (best.value_eq (S := S₁ false) (T := T₁) true).symm.trans (best.value_eq false)
  have lower := core.cuts S ⟨hub, L.nested.1⟩ fun v h => (L.nested.2 true v).2 ((L.nested.2 true v).1 h)
  have minimum := L.minimum
  rw [best.value_eq true] at upper
  simp only [value, sum_bool, Bool.not_true, Bool.not_false] at minimum lower upper turned
  arith [minimum, lower, upper, turned, (cut true).2.2.2, (cut false).2.2.2,
    entering_inter (best.fits true) (S₁ true) (S₁ false),
    L.entering_le core (small true), L.entering_le core (small false)]

end Priced
