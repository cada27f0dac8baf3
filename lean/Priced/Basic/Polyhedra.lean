import Priced.Basic.Choice

/-! # An optimum of a linear program with as few tight rows as possible

The lemma behind the bypass moves "a little" flow several times. This file does that once. -/

namespace Priced
open Vygen
variable {X J Q : Type} [FiniteType X] {f g : (X → Rat) → Rat}

def Affine (g : (X → Rat) → Rat) : Prop := ∃ w c, ∀ x, g x = dot w x + c

namespace Affine

theorem const (c : Rat) : Affine fun _ : X → Rat => c :=
  ⟨fun _ => 0, c, fun _ => by simp [dot, Rat.zero_add]⟩

theorem coordinate (v : X) : Affine fun x => x v :=
  ⟨_, 0, fun x => by rw [dot_unit v, Rat.add_zero]⟩

theorem combine (p q : Rat) (hf : Affine f) (hg : Affine g) : Affine fun x => p * f x + q * g x :=
  have ⟨w, c, hf⟩ := hf
  have ⟨w', c', hg⟩ := hg
  ⟨_, p * c + q * c', fun x => by rw [dot_combine p q w w']; arith [hf x, hg x]⟩

theorem add (hf : Affine f) (hg : Affine g) : Affine fun x => f x + g x := by
  simpa using combine 1 1 hf hg

theorem sub (hf : Affine f) (hg : Affine g) : Affine fun x => f x - g x := by
  simpa [Rat.sub_eq_add_neg, Rat.neg_mul] using combine 1 (-1) hf hg

theorem scale (p : Rat) (hf : Affine f) : Affine fun x => p * f x := by
  simpa [Rat.add_zero] using combine p 0 hf hf

theorem guard (A : Prop) (hf : Affine f) : Affine fun x => when A (f x) := by
  by_cases h : A <;> simp [h, hf, const]

theorem total {α : Type} {g : α → (X → Rat) → Rat} (l : List α) (h : ∀ a, Affine (g a)) :
    Affine fun x => ∑ a ∈ l, g a x := by
  induction l with
  | nil => exact const 0
  | cons a l ih => exact (h a).add ih

theorem between (h : Affine g) (x y : X → Rat) (t : Rat) :
    g (fun v => (1 - t) * x v + t * y v) = g x + t * (g y - g x) := by
  have ⟨w, c, h⟩ := h
  rw [h, h, h, dot_comm, dot_combine, dot_comm x, dot_comm y]; arith

end Affine

/-- Finitely many positive numbers stay positive if they are changed by a little. -/
theorem exists_small (l : List J) (s d : J → Rat) :
    ∃ t, 0 < t ∧ ∀ j ∈ l, 0 < s j → 0 < s j + t * d j := by
  by_cases some : ∃ j, j ∈ l ∧ 0 < s j ∧ d j < 0
  · have ⟨j, ⟨_, pos, neg⟩, least⟩ := exists_best (fun j => -(s j / -d j)) l (fun _ h => h.1) some
    have room : 0 < s j / -d j := div_pos pos (by arith [neg])
    generalize s j / -d j = t at room least
    refine ⟨t / 2, by arith [room], fun i mem pos => ?_⟩
    by_cases neg : d i < 0
    · have := Rat.mul_le_mul_of_nonneg_right (Rat.neg_le_neg_iff.1 (least i ⟨mem, pos, neg⟩))
        (show 0 ≤ -d i by arith [neg])
      rw [Rat.div_mul_cancel (by arith [neg])] at this
      arith [this, pos]
    · arith [Rat.mul_nonneg (Rat.le_of_lt room) (Rat.not_lt.1 neg), pos]
  · exact ⟨1, by decide, fun j mem pos => by
      arith [pos, show ¬ d j < 0 from fun neg => some ⟨j, mem, pos, neg⟩]⟩

variable [FiniteType J] [FiniteType Q] {row : J → (X → Rat) → Rat} {eq : Q → (X → Rat) → Rat}

/-- A bounded unknown attains its maximum on a polyhedron. -/
theorem exists_maximum (rows : ∀ j, Affine (row j)) (eqs : ∀ q, Affine (eq q)) (goal : X) {top : Rat}
    (feasible : ∃ x, (∀ j, 0 ≤ row j x) ∧ ∀ q, eq q x = 0)
    (bounded : ∀ x, (∀ j, 0 ≤ row j x) → (∀ q, eq q x = 0) → x goal ≤ top) :
    ∃ x, ((∀ j, 0 ≤ row j x) ∧ ∀ q, eq q x = 0) ∧
      ∀ y, (∀ j, 0 ≤ row j y) → (∀ q, eq q y = 0) → y goal ≤ x goal := by
  let lhs : J ⊕ Q ⊕ Q → (X → Rat) → Rat :=
    Sum.elim (fun j x => 0 - row j x) (Sum.elim eq fun q x => 0 - eq q x)
  have ⟨A, found⟩ := Classical.axiomOfChoice (show ∀ r, Affine (lhs r) by
    rintro (j | q | q)
    · exact (Affine.const 0).sub (rows j)
    · exact eqs q
    · exact (Affine.const 0).sub (eqs q))
  have ⟨c, form⟩ := Classical.axiomOfChoice found
  have same (x) : ((∀ j, 0 ≤ row j x) ∧ ∀ q, eq q x = 0) ↔ ∀ r, dot (A r) x ≤ -c r := by
    have each (r) : dot (A r) x ≤ -c r ↔ lhs r x ≤ 0 := by arith [form r x]
    simp only [each, Sum.forall, lhs, Sum.elim_inl, Sum.elim_inr, ← forall_and]
    exact and_congr (forall_congr' fun _ => by arith) (forall_congr' fun _ => by arith)
  have value (x : X → Rat) : dot (fun v => -when (v = goal) 1) x = -x goal := by
    simp [dot, Rat.neg_mul, sum_neg, when_mul]
  have ⟨x, m, solves, nonneg, balance, gap⟩ := strong_duality A (-c ·) (fun v => -when (v = goal) 1)
    (-top) (feasible.imp fun x => (same x).1) fun x h =>
      value x ▸ Rat.neg_le_neg (bounded x ((same x).2 h).1 ((same x).2 h).2)
  refine ⟨x, (same x).2 solves, fun y ge exact => ?_⟩
  have weak := dot_le nonneg ((same y).1 ⟨ge, exact⟩)
  simp only [dot_swap, balance, Rat.neg_neg, dot_unit] at weak
  arith [weak, gap, value x]

/-- Some optimum `x` is *rigid*: a point that is no worse, and that violates none of the rows that
are tight at `x`, is no better, and leaves them all tight. -/
theorem exists_rigid (rows : ∀ j, Affine (row j)) (eqs : ∀ q, Affine (eq q)) (goal : X) {top : Rat}
    (feasible : ∃ x, (∀ j, 0 ≤ row j x) ∧ ∀ q, eq q x = 0)
    (bounded : ∀ x, (∀ j, 0 ≤ row j x) → (∀ q, eq q x = 0) → x goal ≤ top) :
    ∃ x, (∀ j, 0 ≤ row j x) ∧ (∀ q, eq q x = 0) ∧ ∀ y, x goal ≤ y goal → (∀ q, eq q y = 0) →
      (∀ j, row j x = 0 → 0 ≤ row j y) → y goal = x goal ∧ ∀ j, row j x = 0 → row j y = 0 := by
  have ⟨best, solves, greatest⟩ := exists_maximum rows eqs goal feasible bounded
  have ⟨x, ⟨⟨ge, exact⟩, optimal⟩, fewest⟩ := exists_least (fun x => count (row · x = 0))
    (P := fun x => ((∀ j, 0 ≤ row j x) ∧ ∀ q, eq q x = 0) ∧ best goal ≤ x goal)
    ⟨best, solves, Rat.le_refl⟩
  refine ⟨x, ge, exact, fun y better exact' keeps => ?_⟩
  have ⟨t, pos, small⟩ := exists_small all (row · x) fun j => row j y - row j x
  have ⟨z, moved⟩ : ∃ z, ∀ g, Affine g → g z = g x + t * (g y - g x) := ⟨_, fun _ h => h.between x y t⟩
  have loose (j) (h : row j x ≠ 0) : 0 < row j z :=
    moved _ (rows j) ▸ small j (FiniteType.complete j) (Rat.lt_of_le_of_ne (ge j) h.symm)
  have tight (j) (h : row j x = 0) : row j z = t * row j y := by rw [moved _ (rows j), h]; arith
  have ge' (j) : 0 ≤ row j z := Classical.byCases
    (fun h => tight j h ▸ Rat.mul_nonneg (Rat.le_of_lt pos) (keeps j h)) (Rat.le_of_lt <| loose j ·)
  have still (q) : eq q z = 0 := by rw [moved _ (eqs q), exact, exact']; arith
  have rises : z goal = _ := moved _ (.coordinate goal)
  have gained := Rat.mul_le_mul_of_nonneg_left better (Rat.le_of_lt pos)
  refine ⟨Rat.le_antisymm (Rat.le_of_mul_le_mul_left ?_ pos) better, fun j h => ?_⟩
  · arith [rises, optimal, greatest z ge' still]
  refine Classical.byContradiction fun ne => Nat.not_le.2
    (count_lt (P := (row · z = 0)) (a := j) (fun i zero => Classical.byContradiction fun h =>
      Rat.ne_of_gt (loose i h) zero) h ?_) (fewest z ⟨⟨ge', still⟩, by arith [rises, optimal, gained]⟩)
  exact tight j h ▸ Rat.ne_of_gt (Rat.mul_pos pos (Rat.lt_of_le_of_ne (keeps j h) (Ne.symm ne)))

end Priced
