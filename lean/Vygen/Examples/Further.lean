import Vygen.Further.Statements
import Vygen.Examples.Hypotheses

/-! # The hypotheses of the further problems can be met

Each theorem of `Vygen/Further/Statements.lean` is applied here to a concrete instance. -/

namespace Vygen.Town
open Square (above)

/-- A one-way street from 0 to 1, a ring through 1, 2 and 3, and a dead end at 4. There is no tour,
and a path from 0 to 4 must pass 1 twice. -/
abbrev E : List (Arc (Fin 5)) := [(0, 1), (1, 2), (2, 3), (3, 1), (1, 4)]

/-- An arc costs the number of its head. -/
abbrev c (e : Arc (Fin 5)) : Rat := e.2.val

theorem nonneg : ∀ e ∈ E, 0 ≤ c e := fun _ _ => Rat.natCast_nonneg

theorem path : Spanning E 0 E 4 := by unfold Spanning WalkIn; decide

theorem feasible : ∃ x, PathFeasible E 0 4 x := (path_bound (c := c) path).imp fun _ => And.left

theorem feasible_open : ∃ x a b, OpenFeasible E none (some 4) x a b :=
  have ⟨x, a, b, h, _⟩ := open_path_bound (c := c) (.inl rfl) (.inr rfl) path
  ⟨x, a, b, h⟩

example := further_ratios (ρ := 15) above (by decide +kernel) nonneg
example := default_ratios nonneg
example := path_ratio feasible nonneg
example := feasible.imp fun _ => given_ends.2
example := open_path_ratio feasible_open nonneg
example := unit_path_ratio (c := fun _ => 3) above feasible (by decide) fun _ _ => rfl
example := dist_is_least nonneg ⟨_, path.1⟩

/-- The one-way street is free, and each other arc costs 3. -/
theorem free_start : EqualCosts E fun e => if e.1 = 0 then 0 else 3 :=
  ⟨3, (· = 0), by decide, by decide, by simp only [when_eq]; decide⟩

example := unit_open_path_ratio above feasible_open free_start

/-- A dear arc is added, which the path does not use. The path is free, and so it is an optimum. -/
example : OpenWithin (2 * (5853 / 1000) - 1) ((0, 4) :: E) (fun e => if e ∈ E then 0 else 7) none none :=
  unit_support_ratio above (List.subset_cons_self ..) (path.feasible.opened (.inl rfl) (.inl rfl))
    (fun _ _ _ h => by
      rw [value_copies, sum_eq_zero fun _ => (if_pos ·)]; exact h.arcs.value_nonneg (by decide))
    ⟨0, fun _ => False, Rat.le_refl, nofun, fun _ he => by rw [when_zero]; exact if_pos he⟩

/-- The stops are the ring. -/
abbrev stop (i : Fin 3) : Fin 5 := i.succ.castSucc

abbrev ring : List (Arc (Fin 5)) := [(1, 2), (2, 3), (3, 1)]

theorem round : Through E stop 1 ring 1 := by unfold Through WalkIn; decide

theorem feasible_stops : ∃ x, Feasible (legs E stop) x := (stops_bound round nonneg).imp fun _ => And.left

/-- The walk that shows this begins and ends away from the stops. -/
theorem feasible_stops_path : ∃ x a b, OpenFeasible (legs E stop) none none x a b :=
  have ⟨x, a, b, h, _⟩ := stops_path_bound (stop := stop) (start := none)
    (finish := none) (.inl rfl) (.inl rfl)
    ⟨path.1, fun _ => path.2 _⟩ nonneg
  ⟨x, a, b, h⟩

example := stops_ratio feasible_stops nonneg
example := stops_path_ratio feasible_stops_path nonneg

/-- The two customers do not fit into one vehicle. -/
abbrev routing : Routing (Fin 5) (Fin 3) :=
  ⟨stop, 0, fun i => i.val, 5 / 2, fun _ => Rat.natCast_nonneg, by decide +kernel⟩

theorem two_routes : routing.Solution E [⟨ring, [1]⟩, ⟨ring, [2]⟩] :=
  ⟨by unfold WalkIn; decide, by decide, by decide +kernel, by rw [select_eq]; decide⟩

example := routing_bound two_routes nonneg
example := routing_ratio ⟨_, two_routes⟩ nonneg

example := prize_bound (stop := stop) (root := 0) (penalty := fun _ => 4) round.1 nonneg
/-- Here all vertices are stops, and the root can visit neither 0 nor 4. -/
example := prize_ratio (stop := id) (root := 1) (penalty := fun _ => 4) (fun _ => by decide) nonneg
example := prizes_from_tours (stop := stop) (root := 0) (penalty := fun _ => 4) (fun _ _ _ _ => remark)
  (by decide +kernel) (fun _ => by decide) nonneg

theorem triangle : Spanning (V := Fin 3) [(0, 1), (1, 2), (2, 0)] 0 [(0, 1), (1, 2), (2, 0)] 0 := by
  unfold Spanning WalkIn; decide

/-- In a triangle, an arc costs the number of its tail. Each solution of (1) has at least 1 on each
arc, so the triangle itself is an optimum. -/
example : TourWithin (5853 / 1000) [(0, 1), (1, 2), (2, 0)] Square.cost := by
  refine singleton_ratio (y := fun v => v.val / 2) (a := fun v => -(v.val / 2)) above triangle.feasible.closed
    (fun x h => ?_) (by decide +kernel) fun e used =>
      (by decide +kernel : ∀ e ∈ [((0 : Fin 3), (1 : Fin 3)), (1, 2), (2, 0)], e.1 ≠ e.2 ∧ Square.cost e
        = e.1.val / 2 + e.2.val / 2 + (-((e.2.val : Rat) / 2) - -(e.1.val / 2))) e
          (triangle.feasible.arcs.mem used)
  have second := h.one_le_entering (S := (· = 2)) (v := 0) rfl (by decide)
  have third := h.one_le_entering (S := (· = 0)) (v := 2) rfl (by decide)
  have zero := h.support
  rw [value_copies]
  simp [entering, sum_prod, value, sumArcs] at second third ⊢
  simp [all, List.finRange_succ, Square.cost, zero] at second third ⊢
  clear zero; grind only

theorem tour : TourWithin (14696 / 1000) (legs E stop) (legCost E c stop) :=
  feasible_stops.elim fun _ h => remark (stronglyConnected_iff.2 h.reach) (legCost_nonneg nonneg)

example := stops_from_tour tour nonneg
example := stops_from_path (open_path_ratio feasible_stops_path (legCost_nonneg nonneg)) nonneg
example := routing_from_tour (R := routing) tour (by decide +kernel) ⟨_, two_routes⟩ nonneg
example := prizes_all_vertices (prize_ratio (root := 1) (penalty := fun _ => 4) (fun _ => by decide) nonneg)
  (by decide +kernel) nonneg

/-- In a triangle at unit costs, Theorem 1 gives routing the ratio `α + 2`. -/
example :=
  routing_all_vertices (R := { routing with stop := id }) rfl
    (theorem1 (c := fun _ => 1) above (stronglyConnected_iff.2 triangle.feasible.closed.reach)).2
    (by decide +kernel)
    ⟨[⟨[(0, 1), (1, 2), (2, 0)], [1]⟩, ⟨[(0, 1), (1, 2), (2, 0)], [2]⟩],
      by unfold WalkIn; decide, by decide, by decide +kernel, by rw [select_eq]; decide⟩
    fun _ _ => by decide

end Vygen.Town
