import Priced.Svensson.Start

/-! # Step 3 and Proposition 9, in prices

A component of the initialization pays for a circuit of `X` when it is absorbed, which happens once. -/

namespace Priced.Start
open Vygen
variable {V : Type} [FiniteType V] {P : Pair V} {excess : List (Arc V) → V → Rat} {γ κ : Rat}
  (σ : Start P excess γ κ (· ∉ P.B)) {A A' : List (List (Arc V))} {r : V}

/-- The circuits `A` link `r` to a smaller index. -/
def Absorbed (A : List (List (Arc V))) (r : V) : Prop := ∃ v, Linked A r v ∧ σ.idx v < σ.idx r

theorem Absorbed.mono {σ : Start P excess γ κ (· ∉ P.B)} (h : σ.Absorbed A r) (sub : A ⊆ A') :
    σ.Absorbed A' r := h.imp fun _ h => ⟨h.1.grow sub, h.2⟩

/-- The circuits `X` are paid: within each union `Z` of components, by those whom they absorb. -/
structure Paid (A X : List (List (Arc V))) : Prop where
  free : ∀ C ∈ X, Free P C
  price : ∀ Z : V → Prop, (∀ u v, Linked (X ++ A) u v → Z u → Z v) →
    (∑ C ∈ X with ∀ v, verts C v → Z v, circuitPrice P excess C)
      ≤ ∑ r with Z r ∧ ¬ σ.Absorbed A r ∧ σ.Absorbed (X ++ A) r, σ.pay r

/-- The component of `z` has the index of `z`, and no component has a larger one. -/
def Largest (A : List (List (Arc V))) (z : V) : Prop :=
  (∀ v, Linked A z v → σ.idx z ≤ σ.idx v) ∧ ∀ v, ∃ w, Linked A v w ∧ σ.idx w ≤ σ.idx z

theorem exists_largest (A : List (List (Arc V))) (v : V) : ∃ z, σ.Largest A z := by
  have first (u) : ∃ z, Linked A u z ∧ ∀ v, Linked A z v → σ.idx z ≤ σ.idx v :=
    (exists_least σ.idx (P := Linked A u) ⟨u, .refl u⟩).imp fun _ h => ⟨h.1, fun v l => h.2 v (h.1.trans l)⟩
  have ⟨z, least, top⟩ := exists_greatest (fun z => (σ.idx z : Rat))
    (P := fun z => ∀ v, Linked A z v → σ.idx z ≤ σ.idx v) ((first v).imp fun _ => (·.2))
  exact ⟨z, least, fun v => (first v).imp fun w h => ⟨h.1, Rat.natCast_le_natCast.1 (top w h.2)⟩⟩

/-- When Step 3 ends, no local circuit of large index leaves the component of the largest index. -/
theorem exists_loop (grown : σ.K ⊆ A) (v : V) : ∃ X z, σ.Paid A X ∧ σ.Largest (X ++ A) z ∧
    (z ∉ P.B → ∀ C, Free P C → (∀ v, verts C v → σ.idx z ≤ σ.idx v) →
      ∀ a b, verts C a → verts C b → Linked (X ++ A) z a → Linked (X ++ A) z b) := by
  have ⟨X, paid, most⟩ := exists_most_linked (· ++ A) (Good := σ.Paid A)
    ⟨[], nofun, fun _ _ => sum_nonneg fun r _ => when_nonneg fun _ => σ.pay_nonneg r⟩
  have ⟨z, largest⟩ := σ.exists_largest (X ++ A) v
  refine ⟨X, z, paid, largest, fun hz C free later a b ha hb inside => Classical.byContradiction fun out => ?_⟩
  have old : X ++ A ⊆ C :: X ++ A := List.subset_cons_self ..
  have same (u) (h : σ.idx z = σ.idx u) : Linked (X ++ A) z u :=
    (σ.linked z u hz h).grow (grown.trans (List.subset_append_right ..))
  have reach (u) (hu : verts C u) : Linked (C :: X ++ A) z u :=
    (inside.grow old).trans (linked_of_circuit free.circuit List.mem_cons_self ha hu)
  refine out (most (C :: X) ⟨List.forall_mem_cons.2 ⟨free, paid.free⟩, fun Z closed => ?_⟩ old z b (reach b hb))
  have ⟨r, index, cheap⟩ := σ.cheap z hz
  have toR := same r index.symm
  have fresh : ¬ σ.Absorbed (X ++ A) r := fun ⟨u, link, lt⟩ =>
    Nat.not_le.2 lt (index ▸ largest.1 u (toR.trans link))
  have absorbed : σ.Absorbed (C :: X ++ A) r := (largest.2 b).imp fun w ⟨link, le⟩ =>
    ⟨((toR.grow old).symm.trans (reach b hb)).trans (link.grow old),
      index ▸ Nat.lt_of_le_of_ne le fun eq => out ((same w eq.symm).trans link.symm)⟩
  rw [sum_cons, Rat.add_comm]
  refine Rat.le_trans (Rat.add_le_add_right.2 (paid.price Z fun u v h => closed u v (h.grow old)))
    (sum_le_add (FiniteType.complete r) ?_ fun s _ =>
      when_le (σ.pay_nonneg s) fun h => ⟨h.1, h.2.1, h.2.2.mono old⟩)
  rw [when_neg fun h => fresh h.2.2, Rat.zero_add]
  exact Rat.le_trans (when_le_when fun _ => cheap C free later) (when_le (σ.pay_nonneg r) fun h =>
    ⟨closed a r ((reach a ha).symm.trans (toR.grow old)) (h a ha),
      fun h => fresh (h.mono (List.subset_append_right ..)), absorbed⟩)

end Priced.Start
