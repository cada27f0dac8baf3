import Priced.Definitions
import Priced.Recursion.Augments
import Vygen.Further.Reductions

/-!
# The ratio 12.32

The results of `proofs_notes/priced.md`, which are not in Vygen's paper. Each says that something
exists, and none speaks of the algorithm. Those with a number for the ratio use only the terms of
`Vygen/Problem.lean` and `Vygen/Further/Problems.lean`. The others use `Vygen/Definitions.lean` and
`Priced/Definitions.lean` too. `Priced/Examples.lean` applies each theorem to a concrete instance.
-/

namespace Priced
open Vygen
variable {V : Type} [FiniteType V] {E H : List (Arc V)} {c : Arc V → Rat} {α θ ρ : Rat}

/-! ## Vertebrate pairs -/

/-- **A cover within `2 LP`.** With a backbone, each local `H` outside it has a subtour cover that
costs at most `2 LP`, and that enters each weighted vertex outside the backbone at most 4 times. -/
theorem cover (P : Pair V) (backbone : P.B ≠ []) (outside : P.Outside H) (isLocal : ∀ e ∈ H, P.Local e) :
    ∃ F, Cover P H F :=
  exists_cover backbone outside isLocal

/-- **Theorem 3 in prices.** For `α > 3 + 2√2` and any excesses, some circuits join each vertex to
the backbone at a price of at most `2 LP + α Σ 2 y_v + (α + 4) Σ peak(v)`. -/
theorem theorem3 (above : AboveThreshold α) (P : Pair V) (backbone : P.B ≠ [])
    {excess : List (Arc V) → V → Rat} (valid : Excess P excess) : ∃ K, Solves P excess α K :=
  exists_solution above backbone valid

/-- Without excesses this is the hypothesis of Theorem 2, with `η = α` for the paper's `α + 1`. -/
theorem pairs_solvable (above : AboveThreshold α) : PairsSolvable α := fun _ _ P tight => by
  by_cases empty : P.B = []
  · refine (Vygen.theorem3 above P).imp fun H h => ⟨h.arcs, h.eulerian, h.finished, ?_⟩
    have cost := h.cost_of_empty empty
    rw [← P.load_of_tight tight, P.load_of_empty empty]; arith [cost, P.LP_nonneg]
  have ⟨K, h⟩ := theorem3 above P empty (excess := fun _ _ => 0)
    ⟨fun _ _ => Rat.le_refl, fun _ _ => (absurd · Rat.lt_irrefl)⟩
  refine ⟨K.flatten, h.arcs, h.eulerian, h.finished, ?_⟩
  have cost := h.price (fun _ => 0) fun _ => ⟨Rat.le_refl, fun _ _ => Rat.le_refl⟩
  unfold circuitPrice at cost
  simpa [P.cost_flatten, Rat.add_zero] using cost

/-! ## Tours -/

/-- **The new cover alone**, in the paper's recursion, gives 13.663. -/
theorem cover_ratio (strong : StronglyConnected E fun _ => True) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    TourWithin (13663 / 1000) E c :=
  Vygen.recurrence (pairs_solvable (α := 5834 / 1000) (by unfold AboveThreshold; decide +kernel))
    (by unfold Vygen.Recurrence; decide +kernel) strong nonneg

/-- **The priced recursion** reaches each `ρ` that meets (C1) and (C2). -/
theorem recurrence (above : AboveThreshold α) (conditions : Conditions α θ ρ)
    (strong : StronglyConnected E fun _ => True) (nonneg : ∀ e ∈ E, 0 ≤ c e) : TourWithin ρ E c :=
  tourWithin_of_augments (by arith [above.1, conditions.inherited.1])
    (fun _ _ _ => augments above conditions) strong nonneg

/-- The program's defaults: `α = 5.834`, `θ = 25/31` and `ρ = 12.32`. -/
theorem defaults : AboveThreshold (5834 / 1000) ∧ Conditions (5834 / 1000) (25 / 31) (1232 / 100) := by
  unfold AboveThreshold Conditions; decide +kernel

/-- **The ratio.** Each strongly connected digraph with non-negative costs has a tour that costs at
most 12.32 times the value of (1). -/
theorem ratio (strong : StronglyConnected E fun _ => True) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    TourWithin (1232 / 100) E c :=
  recurrence defaults.1 defaults.2 strong nonneg

/-! ## Paths and the further problems -/

/-- Each `ρ` that meets (C1) and (C2) holds for paths and stops too. Routing has `ρ + 2`, and
prize collecting `ρ + 1`. -/
theorem further_ratios (above : AboveThreshold α) (conditions : Conditions α θ ρ)
    (nonneg : ∀ e ∈ E, 0 ≤ c e) : AllWithin ρ E c :=
  allWithin (fun _ _ _ _ strong region some => (region.exists_span strong some).imp fun _ span =>
    ⟨span, augments above conditions strong region span⟩) (fun _ _ _ _ => recurrence above conditions)
    (conditions.twelve_le above) nonneg

/-- **All problems**, at the defaults: 12.32 for paths, open paths and stops, 14.32 for routing and
13.32 for prize collecting. -/
theorem default_ratios (nonneg : ∀ e ∈ E, 0 ≤ c e) : AllWithin (1232 / 100) E c :=
  further_ratios defaults.1 defaults.2 nonneg

/-- **Paths.** If the path LP is feasible, a walk from `s` to `t` through all vertices costs at most
12.32 times its value. -/
theorem path_ratio {s t : V} (feasible : ∃ x, PathFeasible E s t x) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    PathWithin (1232 / 100) E c s t :=
  (default_ratios nonneg).path s t feasible

end Priced
