import Vygen.Statements
import Vygen.Paths.Extended
import Vygen.Stops.Routing
import Vygen.Stops.Prizes

/-! # All further problems, from the recursion for tours -/

namespace Vygen
variable {V : Type} [FiniteType V] {E : List (Arc V)} {c x : Arc V → Rat} {α η ρ : Rat}

/-- Paths need the recursion itself. The other problems need only its result for tours. -/
theorem allWithin (recursion : RegionsAugment ρ) (tours : ToursWithin ρ) (large : 12 ≤ ρ)
    (nonneg : ∀ e ∈ E, 0 ≤ c e) : AllWithin ρ E c where
  path _ _ := fun ⟨_, h⟩ => (openWithin recursion large (h.opened (.inr rfl) (.inr rfl)) nonneg).given
  openPath _ _ := fun ⟨_, _, _, h⟩ => openWithin recursion large h nonneg
  stops _ _ _ _ := fun ⟨_, h⟩ => ⟨_, (tours.legs nonneg h).expand nonneg Classical.ofNonempty⟩
  stopsPath _ _ _ _ _ := fun ⟨_, _, _, h⟩ =>
    (openWithin recursion large h (legCost_nonneg nonneg)).expand nonneg
  routing _ _ R := fun ⟨_, solution⟩ =>
    have ⟨_, h, _⟩ := solution.through.relax_closed nonneg R.depot
    (tours.legs nonneg h).split (Rat.le_trans (by decide) large) nonneg solution
  prizes _ _ _ _ _ := tours.prizes (Std.lt_of_lt_of_le (by decide) large) nonneg

theorem regionsAugment (solvable : PairsSolvable η) (ratio : Recurrence η ρ) : RegionsAugment ρ :=
  fun _ _ _ _ strong region some => (region.exists_span strong some).imp fun _ span =>
    ⟨span, region.augments solvable ratio strong span⟩

/-- Where the costs are weights on the vertices, up to a potential, Theorem 3 needs no recursion. -/
theorem Feasible.flat_tour (feasible : Feasible E x) (solvable : ∀ P : Pair V, ∃ H, P.Solves α H)
    {y a : V → Rat}
    (weights : ∀ v, 0 ≤ y v) (prices : ∀ e, 0 < x e → e.1 ≠ e.2 ∧ c e = y e.1 + y e.2 + (a e.2 - a e.1)) :
    ∃ F, Tour E F ∧ sum F c ≤ α * value c x := by
  have ⟨F, tour, cheap⟩ := exists_weighted_tour solvable
    (fun e he => (prices e (mem_select.1 he).2).1) feasible.onSupport
    (fun v => y v + y v) fun v => Rat.add_nonneg (weights v) (weights v)
  refine ⟨F, ⟨fun e he => feasible.onArcs.mem (mem_select.1 (tour.1 he)).2, tour.2⟩, ?_⟩
  have total : value c x = sumArcs fun e => x e * (y e.1 - a e.1) + x e * (y e.2 + a e.2) :=
    sumArcs_congr fun e => by
      by_cases used : 0 < x e
      · rw [(prices e used).2]; clear prices weights solvable cheap; grind only
      · simp [feasible.onSupport.support e (by simpa using used), Rat.add_zero]
  rw [sumArcs_add, feasible.sum_tails fun v => y v - a v, ← sumArcs_add,
    sumArcs_congr (g := fun e => x e * (y e.2 + y e.2)) fun e => by
      clear prices weights solvable cheap total; grind only,
    sumArcs_heads fun v => y v + y v] at total
  rw [total, sum_congr fun e he => (prices e (mem_select.1 (tour.1 he)).2).2]
  simpa only [sum_add, sum_sub, tour.2.1.sum_tails, Rat.sub_self, Rat.add_zero] using cheap

end Vygen
