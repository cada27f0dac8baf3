import Vygen.Flows.Networks

/-! # A common denominator -/

namespace Vygen
variable {q r : Rat}

theorem Whole.add (h : Whole q) (k : Whole r) : Whole (q + r) :=
  h.elim fun a h => k.elim fun b k => ⟨a + b, by rw [h, k, Rat.intCast_add]⟩

theorem Whole.sub (h : Whole q) (k : Whole r) : Whole (q - r) :=
  h.elim fun a h => k.elim fun b k => ⟨a - b, by rw [h, k, Rat.intCast_sub]⟩

theorem Whole.mul (h : Whole q) (k : Whole r) : Whole (q * r) :=
  h.elim fun a h => k.elim fun b k => ⟨a * b, by rw [h, k, Rat.intCast_mul]⟩

theorem Whole.when (h : Whole q) (P : Prop) : Whole (when P q) :=
  Classical.byCases (fun holds : P => (when_pos holds).symm ▸ h) fun fails => ⟨0, when_neg fails⟩

theorem Whole.succ_le (h : Whole q) (k : Whole r) (less : q < r) : q + 1 ≤ r := by
  obtain ⟨a, rfl⟩ := h
  obtain ⟨b, rfl⟩ := k
  exact Rat.intCast_add a 1 ▸ Rat.intCast_le_intCast.2 (Rat.intCast_lt_intCast.1 less)

theorem Whole.natural (h : Whole q) (nonneg : 0 ≤ q) : ∃ n : Nat, q = n := by
  obtain ⟨a, rfl⟩ := h
  exact ⟨a.toNat, by rw [← Rat.intCast_natCast, Int.toNat_of_nonneg (Rat.intCast_nonneg.1 nonneg)]⟩

/-- One factor makes a number and all values of a function whole. -/
theorem exists_scale {α : Type} [FiniteType α] (q : Rat) (f : α → Rat) :
    ∃ scale, 0 < scale ∧ Whole (scale * q) ∧ ∀ a, Whole (scale * f a) := by
  suffices ∀ l : List Rat, ∃ scale, 0 < scale ∧ Whole scale ∧ ∀ q ∈ l, Whole (scale * q) from
    (this (q :: all.map f)).imp fun _ h => ⟨h.1, by simpa using h.2.2⟩
  intro l
  induction l with
  | nil => exact ⟨1, by decide, ⟨1, rfl⟩, nofun⟩
  | cons q l ih =>
    have ⟨scale, pos, whole, rest⟩ := ih
    have den : (0 : Rat) < q.den := Rat.natCast_pos.2 q.den_pos
    have cleared : q * q.den = q.num := by
      conv => lhs; lhs; rw [← Rat.mkRat_self q, Rat.mkRat_eq_div]
      exact Rat.div_mul_cancel (Rat.ne_of_gt den)
    refine ⟨q.den * scale, Rat.mul_pos den pos, .mul ⟨q.den, rfl⟩ whole,
      List.forall_mem_cons.2 ⟨?_, fun r hr => Rat.mul_assoc .. ▸ .mul ⟨q.den, rfl⟩ (rest r hr)⟩⟩
    rw [Rat.mul_comm, ← Rat.mul_assoc]; exact .mul ⟨_, cleared⟩ whole

end Vygen
