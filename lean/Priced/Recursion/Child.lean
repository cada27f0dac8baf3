import Priced.Definitions
import Priced.Basic.Choice
import Vygen.Recursion.Theorem2

/-! # One child of the priced recursion

Each passage takes a nice walk, and its *value* is the coverage of that walk. A passage pays `θ D`
and its excess. The one with the largest excess becomes the backbone, if it has any. -/

namespace Priced
open Vygen
variable {V : Type} [FiniteType V] {I : Instance V} {K : List V} {α θ ρ D : Rat}

/-- By (C2), `ρ ≥ α + 6`, and an inherited backbone of coverage `θ D + peak` pays its charge. -/
theorem Conditions.inherited (h : Conditions α θ ρ) : α + 6 ≤ ρ ∧ 2 ≤ (ρ - α - 4) * θ := by
  have ⟨pos, le, _, second⟩ := h
  have scaled := Rat.mul_le_mul_of_nonneg_right second (Rat.le_of_lt pos)
  rw [Rat.add_mul, Rat.div_mul_cancel (Rat.ne_of_gt pos)] at scaled
  exact ⟨Rat.le_of_mul_le_mul_right (by arith [scaled, le]) pos, by arith [scaled]⟩

/-- No constants give a ratio below 12. So (C3) holds, which paths need. -/
theorem Conditions.twelve_le (h : Conditions α θ ρ) (above : AboveThreshold α) : 12 ≤ ρ := by
  have large : 29 / 5 ≤ α := Rat.not_lt.1 fun less => absurd (Std.lt_of_lt_of_le above.2
    (pow_le_pow (b := 14 / 5) (by arith [above.1]) (by arith [less]) 2)) (by decide +kernel)
  refine Rat.not_lt.1 fun less => ?_
  arith [h.2.2.1, h.inherited.2, less, Rat.mul_le_mul_of_nonneg_right large (Rat.le_of_lt h.1),
    Rat.mul_le_mul_of_nonneg_right (Rat.le_of_lt less) (Rat.le_of_lt h.1)]

/-- `over p` is the excess of a passage from `p.1` to `p.2`. Any passages can be filled so that they
connect the child, and what that saves pays for the child's `charge` in the quotient. -/
structure Passages (I : Instance V) (K : List V) (α ρ fee : Rat) (over : Arc V → Rat) : Prop where
  nonneg : ∀ p, 0 ≤ over p
  fee_pos : ∀ p, 0 < over p → 0 < fee
  fill : ∀ ps : List (Arc V), ps ≠ [] → (∀ p ∈ ps, p.1 ∈ K ∧ p.2 ∈ K) →
    ∃ peak R, 0 ≤ peak ∧ (∀ p ∈ ps, over p ≤ peak) ∧ I.Inside K R ∧
      Carries R (ps.map (·.1)) (ps.map (·.2)) ∧ (∀ u ∈ K, ∀ w ∈ K, Connected R u w) ∧
      I.cost R ≤ (∑ p ∈ ps, (fee / 2 - I.depth K p.1)) + (∑ p ∈ ps, (fee / 2 - I.depth K p.2))
        + (sum ps over + (ρ * I.mass K - (2 + α) * fee - (α + 4) * peak))

theorem exists_passages (augments : I.Augments ρ K D) (span : I.Span K D) (conditions : Conditions α θ ρ) :
    ∃ over, Passages I K α ρ (θ * D) over := by
  have ⟨walk, nice⟩ := Classical.axiomOfChoice fun p : Arc V =>
    exists_when fun h : p.1 ∈ K ∧ p.2 ∈ K => span.walks p.1 h.1 p.2 h.2
  have ⟨over, excess⟩ : ∃ over : Arc V → Rat, ∀ p, 0 ≤ over p ∧
      (p.1 ∈ K ∧ p.2 ∈ K → I.coverage K (Visits p.1 (walk p)) ≤ θ * D + over p) ∧
      (0 < over p → (p.1 ∈ K ∧ p.2 ∈ K) ∧ I.coverage K (Visits p.1 (walk p)) = θ * D + over p) :=
    ⟨fun p => when ((p.1 ∈ K ∧ p.2 ∈ K) ∧ θ * D < I.coverage K (Visits p.1 (walk p)))
      (I.coverage K (Visits p.1 (walk p)) - θ * D), fun p => by generalize θ * D = q; arith⟩
  refine ⟨over, fun p => (excess p).1, fun p pos => Rat.mul_pos conditions.1 ?_, fun ps some ends => ?_⟩
  · have ⟨ends, value⟩ := (excess p).2.2 pos
    arith [value, pos, (nice p ends).2.2.2, Rat.mul_nonneg (Rat.le_of_lt conditions.1) span.nonneg]
  have ⟨top, mem, largest⟩ := exists_max over some
  have ⟨F, within, eulerian, joins, cost⟩ : ∃ F, I.Inside K F ∧ Eulerian F ∧
      (∀ w ∈ K, Connected (walk top ++ F) top.1 w) ∧
      I.cost F ≤ ρ * I.mass K - (2 + α) * (θ * D) - (α + 4) * over top := by
    by_cases inherits : 0 < over top
    · have ⟨ends, value⟩ := (excess top).2.2 inherits
      refine (augments.along ends.1 (nice top ends).1 (nice top ends).2.1).imp fun F ⟨a, b, c, cost⟩ =>
        ⟨a, b, c, ?_⟩
      rw [value] at cost
      arith [cost, Rat.mul_le_mul_of_nonneg_right conditions.inherited.1 (excess top).1,
        Rat.mul_le_mul_of_nonneg_right conditions.inherited.2 span.nonneg]
    · refine (augments.tour span).imp fun F ⟨a, b, joins, cost⟩ =>
        ⟨a, b, fun w hw => (joins _ (ends top mem).1 w hw).mono fun _ => List.mem_append_right _, ?_⟩
      rw [Rat.le_antisymm (Rat.not_lt.1 inherits) (excess top).1]
      arith [cost, Rat.mul_le_mul_of_nonneg_right conditions.2.2.1 span.nonneg]
  have reach (w) (hw : w ∈ K) : Connected (ps.flatMap walk ++ F) top.1 w := (joins w hw).mono fun e he =>
    List.mem_append.2 ((List.mem_append.1 he).imp_left (List.mem_flatMap.2 ⟨top, mem, ·⟩))
  refine ⟨over top, ps.flatMap walk ++ F, (excess top).1, largest,
    .append (List.forall_mem_flatMap.2 fun p hp => (nice p (ends p hp)).1) within, fun φ => ?_,
    fun u hu w hw => (reach u hu).symm.trans (reach w hw), ?_⟩
  · have walks := sum_congr fun p hp => (nice p (ends p hp)).2.1.telescope φ
    rw [sum_add, sum_add] at walks
    simp only [sum_append, sum_flatMap, sum_map]; arith [walks, eulerian.sum_tails φ]
  · rw [I.cost_append, ← Rat.add_assoc, ← sum_add, ← sum_add, Instance.cost, sum_flatMap]
    refine add_le_add (sum_le fun p hp => show I.cost (walk p) ≤ _ from ?_) cost
    arith [(nice p (ends p hp)).2.2.1, (excess p).2.1 (ends p hp)]

end Priced
