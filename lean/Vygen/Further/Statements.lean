import Vygen.Further.Reductions

/-!
# The guarantees for the further problems

Each statement uses only the terms of `Vygen/Problem.lean` and `Vygen/Further/Problems.lean`, and
holds for all finite digraphs with rational costs. Each problem has two theorems. The one named
`…_bound` says that its linear program is a lower bound: every solution gives a feasible point that
costs no more. The one named `…_ratio` says that some solution is within a factor of that bound, and
so of the optimum. Where it assumes a feasible LP, any solution of the problem supplies that, by the
first theorem. `Vygen/Examples/Further.lean` applies each theorem to a concrete instance.
-/

namespace Vygen
variable {V T : Type} [FiniteType V] [FiniteType T] {E P : List (Arc V)} {c : Arc V → Rat} {s t : V}
  {stop : T → V} {α ρ : Rat}

/-! ## Any constants -/

/-- Each `α > 3 + 2√2`, with any `ρ` that the Remark allows for it, gives all ratios below. -/
theorem further_ratios (above : AboveThreshold α) (remark : 8 ≤ ρ ∧ 9 + α - 2 / (ρ - 2) ≤ ρ)
    (nonneg : ∀ e ∈ E, 0 ≤ c e) : AllWithin ρ E c := by
  have three := above.1
  have ratio : Recurrence (α + 1) ρ := by
    unfold Recurrence; generalize 2 / (ρ - 2) = saving at *; clear nonneg; grind only
  have five : 5 ≤ α := Rat.not_lt.1 fun less => by
    have := pow_le_pow (a := α - 3) (b := 2) (by grind only) (by grind only) 2
    exact absurd (Std.lt_of_lt_of_le above.2 this) (by decide +kernel)
  have saving : 2 / (ρ - 2) < 1 := (Rat.div_lt_iff (by grind only)).2 (by grind only)
  exact allWithin (regionsAugment (pairs_solvable above) ratio)
    (fun _ _ _ _ => recurrence (pairs_solvable above) ratio)
    (by generalize 2 / (ρ - 2) = saving at *; grind only) nonneg

/-- The program's defaults, `α = 5.853` and `ρ = 14.696`. -/
theorem default_ratios (nonneg : ∀ e ∈ E, 0 ≤ c e) : AllWithin (14696 / 1000) E c :=
  further_ratios (α := 5853 / 1000) (by unfold AboveThreshold; decide +kernel) (by decide +kernel) nonneg

/-! ## Paths from `s` to `t` -/

/-- A path gives a solution of the path LP. -/
theorem path_bound (solution : Spanning E s P t) : ∃ x, PathFeasible E s t x ∧ value c x = sum P c :=
  ⟨_, solution.feasible, value_copies c⟩

/-- **Paths.** The ratio is that for tours. Section 5.2 of the paper has 15. -/
theorem path_ratio (feasible : ∃ x, PathFeasible E s t x) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    PathWithin (14696 / 1000) E c s t :=
  (default_ratios nonneg).path s t feasible

/-! ## Open paths -/

section
variable {start finish : Option V} {unit : Rat}

/-- If both ends are given, the LP for open paths is the path LP. -/
theorem given_ends {x : Arc V → Rat} :
    (∃ a b, OpenFeasible E (some s) (some t) x a b) ↔ PathFeasible E s t x :=
  ⟨fun ⟨_, _, h⟩ => h.given, fun h => ⟨_, _, h.opened (.inr rfl) (.inr rfl)⟩⟩

/-- An open path gives a solution of its LP. -/
theorem open_path_bound (first : Allows start s) (last : Allows finish t) (solution : Spanning E s P t) :
    ∃ x a b, OpenFeasible E start finish x a b ∧ value c x = sum P c :=
  ⟨_, _, _, solution.feasible.opened first last, value_copies c⟩

/-- **Open paths.** Either end, or both, may be free. -/
theorem open_path_ratio (feasible : ∃ x a b, OpenFeasible E start finish x a b)
    (nonneg : ∀ e ∈ E, 0 ≤ c e) : OpenWithin (14696 / 1000) E c start finish :=
  (default_ratios nonneg).openPath start finish feasible

/-! ## Paths at equal costs -/

/-- At equal costs, open paths have the ratio `2α - 1`. So have paths between given ends, by
`given_ends`. The arcs at an end that no walk can pass through may be free. -/
theorem unit_open_path_ratio (above : AboveThreshold α)
    (feasible : ∃ x a b, OpenFeasible E start finish x a b) (equal : EqualCosts E c) :
    OpenWithin (2 * α - 1) E c start finish :=
  have ⟨_, _, _, h⟩ := feasible
  openWithin_unit (theorem3 above) (Rat.le_trans (by decide) (Rat.le_of_lt above.1)) h equal

/-- It is enough that the costs are equal on the arcs `F` that one optimum of the LP uses. -/
theorem unit_support_ratio (above : AboveThreshold α) {F : List (Arc V)} {x : Arc V → Rat} {a b : V → Rat}
    (sub : F ⊆ E) (feasible : OpenFeasible F start finish x a b)
    (optimal : ∀ x' a' b', OpenFeasible E start finish x' a' b' → value c x ≤ value c x')
    (equal : EqualCosts F c) : OpenWithin (2 * α - 1) E c start finish :=
  have ⟨s, P, t, first, last, path, cheap⟩ := unit_open_path_ratio above ⟨x, a, b, feasible⟩ equal
  ⟨s, P, t, first, last, ⟨⟨path.1.1.trans sub, path.1.2⟩, path.2⟩, fun _ _ _ h =>
    Rat.le_trans (cheap x a b feasible) (Rat.mul_le_mul_of_nonneg_left (optimal _ _ _ h)
      (by have := above.1; clear cheap optimal; grind only))⟩

/-- **Asymmetric Graph Path TSP.** If all arcs cost the same, the ratio is `2α - 1`. -/
theorem unit_path_ratio (above : AboveThreshold α) (feasible : ∃ x, PathFeasible E s t x)
    (nonneg : 0 ≤ unit) (equal : ∀ e ∈ E, c e = unit) : PathWithin (2 * α - 1) E c s t :=
  (unit_open_path_ratio above (feasible.imp fun _ => given_ends.2)
    ⟨unit, fun _ => False, nonneg, nofun, by simpa using equal⟩).given

end

/-! ## Chosen stops -/

/-- `dist` is what its name says, wherever the distance graph uses it. -/
theorem dist_is_least (nonneg : ∀ e ∈ E, 0 ≤ c e) (reachable : ∃ P, WalkIn E s P t) :
    (∃ P, WalkIn E s P t ∧ sum P c = dist E c s t) ∧ ∀ P, WalkIn E s P t → dist E c s t ≤ sum P c :=
  Reach.cheapest nonneg reachable

/-- A closed walk through the stops gives a solution of (1) in the distance graph. -/
theorem stops_bound [Nonempty T] (solution : Through E stop s P s) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    ∃ x, Feasible (legs E stop) x ∧ value (legCost E c stop) x ≤ sum P c :=
  solution.relax_closed nonneg Classical.ofNonempty

/-- **Stops.** A closed walk through them has the ratio for tours. -/
theorem stops_ratio [Nonempty T] (feasible : ∃ x, Feasible (legs E stop) x) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    StopsWithin (14696 / 1000) E c stop :=
  (default_ratios nonneg).stops T stop feasible

/-- The same for a path through the stops. A free end need not be a stop. -/
theorem stops_path_bound [Nonempty T] {start finish : Option T} (first : Allows (start.map stop) s)
    (last : Allows (finish.map stop) t) (solution : Through E stop s P t) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    ∃ x a b, OpenFeasible (legs E stop) start finish x a b ∧ value (legCost E c stop) x ≤ sum P c :=
  solution.relax_open nonneg Classical.ofNonempty first last

/-- A path through the stops has the ratio for paths. -/
theorem stops_path_ratio {start finish : Option T}
    (feasible : ∃ x a b, OpenFeasible (legs E stop) start finish x a b) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    StopsPathWithin (14696 / 1000) E c stop start finish :=
  (default_ratios nonneg).stopsPath T stop start finish feasible

/-! ## Capacitated routing -/

/-- Routes cost at least the LP of their stops, and at least the radial bound. -/
theorem routing_bound {R : Routing V T} {routes : List (Route V T)} (solution : R.Solution E routes)
    (nonneg : ∀ e ∈ E, 0 ≤ c e) : ∃ x, Feasible (legs E R.stop) x ∧
      max (value (legCost E c R.stop) x) (R.radial E c) ≤ ∑ r ∈ routes, sum r.walk c :=
  (solution.through.relax_closed nonneg R.depot).imp fun _ ⟨feasible, cost⟩ =>
    ⟨feasible, by
      rw [Rat.max_def]; split
      · exact solution.radial_le nonneg
      · exact sum_flatMap (l := routes) ▸ cost⟩

/-- **Routing.** The ratio is that for tours, plus 2. -/
theorem routing_ratio {R : Routing V T} (solvable : ∃ routes, R.Solution E routes)
    (nonneg : ∀ e ∈ E, 0 ≤ c e) : RoutesWithin (16696 / 1000) E c R :=
  (by decide +kernel : (14696 / 1000 + 2 : Rat) = 16696 / 1000) ▸ (default_ratios nonneg).routing T R solvable

/-! ## Prize collecting -/

/-- A closed walk from the root gives a solution of the prize LP. -/
theorem prize_bound {root : T} {penalty : T → Rat} (solution : WalkIn E (stop root) P (stop root))
    (nonneg : ∀ e ∈ E, 0 ≤ c e) : ∃ x z, PrizeFeasible (legs E stop) root x z ∧
      value (legCost E c stop) x + (∑ i, penalty i * (1 - z i)) ≤ prizeCost c stop root penalty P :=
  solution.relax_prizes nonneg

/-- **Prizes.** The ratio is that for tours, plus 1. -/
theorem prize_ratio {root : T} {penalty : T → Rat} (penalties : ∀ i, 0 ≤ penalty i)
    (nonneg : ∀ e ∈ E, 0 ≤ c e) : PrizesWithin (15696 / 1000) E c stop root penalty :=
  (by decide +kernel : (14696 / 1000 + 1 : Rat) = 15696 / 1000) ▸
    (default_ratios nonneg).prizes T stop root penalty penalties

/-- Any ratio that holds for the tours of all digraphs gives that ratio plus 1 for prizes. -/
theorem prizes_from_tours {root : T} {penalty : T → Rat}
    (tours : ∀ (W : Type) [FiniteType W] (D : List (Arc W)) (d : Arc W → Rat),
      StronglyConnected D (fun _ => True) → (∀ e ∈ D, 0 ≤ d e) → TourWithin ρ D d)
    (positive : 0 < ρ) (penalties : ∀ i, 0 ≤ penalty i) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    PrizesWithin (ρ + 1) E c stop root penalty :=
  ToursWithin.prizes tours positive nonneg penalties

/-! ## The smaller guarantees of special instances

The program prints `α` for a tour whose dual has only singletons, and `2α - 1` for a path at equal
costs. Where the distance graph is such an instance, stops and routing inherit that ratio. -/

/-- If the arcs of an optimum of (1) cost the weights `y` of their ends, up to a potential `a`, there
is a tour within `α`. -/
theorem singleton_ratio (above : AboveThreshold α) {x : Arc V → Rat} {y a : V → Rat} (feasible : Feasible E x)
    (optimal : ∀ x', Feasible E x' → value c x ≤ value c x') (weights : ∀ v, 0 ≤ y v)
    (prices : ∀ e, 0 < x e → e.1 ≠ e.2 ∧ c e = y e.1 + y e.2 + (a e.2 - a e.1)) : TourWithin α E c :=
  (feasible.flat_tour (theorem3 above) weights prices).imp fun _ ⟨tour, cheap⟩ => ⟨tour, fun x' h =>
    Rat.le_trans cheap (Rat.mul_le_mul_of_nonneg_left (optimal x' h)
      (Rat.le_trans (by decide) (Rat.le_of_lt above.1)))⟩

/-- Any ratio for the tour of the distance graph holds for the stops. -/
theorem stops_from_tour [Nonempty T] (tour : TourWithin ρ (legs E stop) (legCost E c stop))
    (nonneg : ∀ e ∈ E, 0 ≤ c e) : StopsWithin ρ E c stop :=
  ⟨_, tour.expand nonneg Classical.ofNonempty⟩

/-- So does any ratio for a path in the distance graph. -/
theorem stops_from_path {start finish : Option T}
    (path : OpenWithin ρ (legs E stop) (legCost E c stop) start finish)
    (nonneg : ∀ e ∈ E, 0 ≤ c e) : StopsPathWithin ρ E c stop start finish :=
  path.expand nonneg

/-- Any ratio for the tour of the distance graph gives that ratio plus 2 for routing. -/
theorem routing_from_tour {R : Routing V T} (tour : TourWithin ρ (legs E R.stop) (legCost E c R.stop))
    (positive : 0 ≤ ρ) (solvable : ∃ routes, R.Solution E routes) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    RoutesWithin (ρ + 2) E c R :=
  solvable.elim fun _ => tour.split positive nonneg

/-! ## If every vertex is a stop

The program then solves the LP on the digraph itself, and not on its distances. -/

/-- Any ratio for the tour of the digraph gives that ratio plus 2 for routing. -/
theorem routing_all_vertices {R : Routing V V} (everyone : R.stop = id) (tour : TourWithin ρ E c)
    (positive : 0 ≤ ρ) (solvable : ∃ routes, R.Solution E routes) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    ∃ routes, R.Solution E routes ∧ ∀ x, Feasible E x →
      (∑ r ∈ routes, sum r.walk c) ≤ (ρ + 2) * max (value c x) (R.radial E c) :=
  have ⟨_, tour, cheap⟩ := tour
  solvable.elim fun _ solution => (tour.split positive nonneg solution).imp fun _ h =>
    ⟨h.1, fun x feasible => h.2 _
      (Rat.le_trans (sum_le fun _ he => everyone ▸ legCost_le nonneg (tour.1 he)) (cheap x feasible))⟩

/-- A ratio against the prize LP of the distances holds against that of the digraph. -/
theorem prizes_all_vertices {root : V} {penalty : V → Rat} (within : PrizesWithin ρ E c id root penalty)
    (positive : 0 ≤ ρ) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    ∃ P, WalkIn E root P root ∧ ∀ x z, PrizeFeasible E root x z →
      prizeCost c id root penalty P ≤ ρ * (value c x + ∑ i, penalty i * (1 - z i)) :=
  within.imp fun _ ⟨walk, cheap⟩ => ⟨walk, fun _ z feasible =>
    have ⟨y, relaxed, cheaper⟩ := feasible.on_legs nonneg
    Rat.le_trans (cheap y z relaxed)
      (Rat.mul_le_mul_of_nonneg_left (Rat.add_le_add_right.2 cheaper) positive)⟩

end Vygen
