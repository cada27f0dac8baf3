import Vygen.Stops.Distances
import Vygen.Stops.Split

/-! # Capacitated routing: two lower bounds, and a tour that is split -/

namespace Vygen
variable {V T : Type} [FiniteType T] {E : List (Arc V)} {c : Arc V → Rat} {R : Routing V T}
  {routes : List (Route V T)} {ρ : Rat}

theorem le_max (a b : Rat) : a ≤ max a b ∧ b ≤ max a b := by grind only [Rat.max_def]

namespace Routing.Solution
variable (h : R.Solution E routes)
include h

theorem served {i : T} (customer : i ≠ R.depot) : ∃ r ∈ routes, i ∈ r.served :=
  List.mem_flatMap.1 (h.once.mem_iff.2 (mem_select.2 ⟨FiniteType.complete i, customer⟩))

/-- The routes, one after the other, visit all stops. -/
theorem through : Through E R.stop (R.stop R.depot) (routes.flatMap (·.walk)) (R.stop R.depot) := by
  refine ⟨?_, fun i => Classical.byCases (fun eq : i = R.depot => eq ▸ start_mem) fun customer =>
    (h.served customer).elim fun r ⟨hr, hi⟩ =>
      vertices_mono (fun _ he => List.mem_flatMap.2 ⟨r, hr, he⟩) (h.visits r hr i hi)⟩
  have closed := h.closed
  clear h
  induction routes with
  | nil => exact .nil
  | cons r routes ih => exact (List.forall_mem_cons.1 closed).1.append (ih (List.forall_mem_cons.1 closed).2)

theorem radial_le [FiniteType V] (nonneg : ∀ e ∈ E, 0 ≤ c e) : R.radial E c ≤ ∑ r ∈ routes, sum r.walk c := by
  refine Rat.le_of_mul_le_mul_right ?_ R.capacity_pos
  rw [radial, Rat.div_mul_cancel (Rat.ne_of_gt R.capacity_pos), ← sum_select, ← sum_perm h.once, sum_flatMap,
    ← sum_mul_right]
  refine sum_le fun r hr => Rat.le_trans ?_
    (Rat.mul_le_mul_of_nonneg_left (h.load r hr) ((h.closed r hr).cost_nonneg nonneg))
  rw [Rat.mul_comm, ← sum_mul_right]
  refine sum_le fun i hi => Rat.mul_le_mul_of_nonneg_left ?_ (R.demand_nonneg i)
  have ⟨P₁, P₂, parts, there, back⟩ := (h.closed r hr).split_at (h.visits r hr i hi)
  rw [parts, sum_append]
  exact Rat.le_trans (Rat.add_le_add_right.2 (there.dist_le nonneg))
    (Rat.add_le_add_left.2 (back.dist_le nonneg))

end Routing.Solution

omit [FiniteType T] in
/-- Skipping the repeated vertices of a walk to the depot costs nothing. -/
theorem Walk.exists_order {d : Arc T → Rat} (triangle : ∀ u v w, d (u, w) ≤ d (u, v) + d (v, w))
    {depot u : T} (zero : d (depot, depot) = 0) {Q : List (Arc T)} (walk : Walk u Q depot) :
    ∃ order : List T, order.Nodup ∧ (∀ v, v ∈ order ↔ v ≠ depot ∧ v ∈ Q.map (·.2)) ∧
      trip d depot u order ≤ sum Q d := by
  induction Q generalizing u with
  | nil => cases walk; exact ⟨[], .nil, by simp, Std.le_of_eq zero⟩
  | cons e Q ih =>
    obtain ⟨rfl, rest⟩ := walk
    have ⟨order, nodup, members, cost⟩ := ih rest
    have cost := (Rat.add_le_add_left (c := d e)).2 cost
    by_cases skip : e.2 = depot ∨ e.2 ∈ order
    · exact ⟨order, nodup, by clear ih cost triangle; grind only [List.map_cons, List.mem_cons],
        Rat.le_trans (trip_le triangle ..) cost⟩
    · exact ⟨e.2 :: order, List.nodup_cons.2 ⟨skip ∘ .inr, nodup⟩,
        by clear ih cost triangle; grind only [List.map_cons, List.mem_cons], cost⟩

/-- Any tour of the stops can be split into routes, which cost at most `2R` more than its distances. -/
theorem Tour.split [FiniteType V] {D F : List (Arc T)} (tour : Tour D F) (positive : 0 ≤ ρ)
    (nonneg : ∀ e ∈ E, 0 ≤ c e) (solution : R.Solution E routes) :
    ∃ routes, R.Solution E routes ∧ ∀ lp, sum F (legCost E c R.stop) ≤ ρ * lp →
      (∑ r ∈ routes, sum r.walk c) ≤ (ρ + 2) * max lp (R.radial E c) := by
  have reach (i j : T) : Reach E (R.stop i) (R.stop j) :=
    (solution.through.1.reach (solution.through.2 i)).2.trans
      (solution.through.1.reach (solution.through.2 j)).1
  have triangle (u v w : T) : legCost E c R.stop (u, w) ≤ legCost E c R.stop (u, v) + legCost E c R.stop
      (v, w) :=
    (reach u v).triangle nonneg (reach v w)
  have drive (l : List T) (u : T) : ∃ P, WalkIn E (R.stop u) P (R.stop R.depot) ∧
      sum P c = trip (legCost E c R.stop) R.depot u l ∧ ∀ i ∈ l, R.stop i ∈ vertices (R.stop u) P := by
    induction l generalizing u with
    | nil => exact ((reach u R.depot).cheapest nonneg).1.imp fun _ h => ⟨h.1, h.2, nofun⟩
    | cons v l ih =>
      have ⟨P, leg, cheapest⟩ := ((reach u v).cheapest nonneg).1
      have ⟨Q, rest, cost, visits⟩ := ih v
      exact ⟨_, leg.append rest, by rw [sum_append, cheapest, cost]; rfl, fun i hi =>
        leg.2.mem_append.2 (.inr ((List.mem_cons.1 hi).elim (· ▸ start_mem) (visits i)))⟩
  have ⟨walk, drives⟩ := Classical.axiomOfChoice (drive · R.depot)
  have ⟨Q, ⟨closed, everywhere⟩, perm⟩ := tour.exists_walk R.depot
  have ⟨order, nodup, members, short⟩ := closed.2.exists_order triangle (dist_self nonneg _)
  have customers : order.Perm (select (· ≠ R.depot) all) :=
    (List.perm_ext_iff_of_nodup nodup (FiniteType.nodup.filter _)).2 fun v => (members v).trans
      ⟨fun h => mem_select.2 ⟨FiniteType.complete v, h.1⟩, fun h =>
        have customer := (mem_select (P := (· ≠ R.depot)).1 h).2
        ⟨customer, (List.mem_cons.1 (everywhere v)).resolve_left customer⟩⟩
  have ⟨parts, together, loads, cost⟩ :=
    exists_split (depot := R.depot) triangle R.demand_nonneg R.capacity_pos order
    fun v hv => (solution.served ((members v).1 hv).1).elim fun r h =>
      Rat.le_trans (le_sum h.2 fun i _ => R.demand_nonneg i) (solution.load r h.1)
  refine ⟨parts.map fun l => ⟨walk l, l⟩, ⟨List.forall_mem_map.2 fun l _ => (drives l).1,
    List.forall_mem_map.2 fun l _ => (drives l).2.2, List.forall_mem_map.2 loads,
    by simpa [List.flatMap_map, together] using customers⟩, fun lp cheap => ?_⟩
  rw [sum_perm customers, sum_select, ← Routing.radial] at cost
  rw [← sum_perm perm] at cheap
  have ⟨first, second⟩ := le_max lp (R.radial E c)
  have := Rat.mul_le_mul_of_nonneg_left first positive
  rw [sum_map, sum_congr fun l _ => (drives l).2.1]
  generalize max lp (R.radial E c) = bound at *
  clear drives drive triangle reach members loads everywhere nonneg customers together perm nodup
  grind only

theorem TourWithin.split [FiniteType V] (within : TourWithin ρ (legs E R.stop) (legCost E c R.stop))
    (positive : 0 ≤ ρ) (nonneg : ∀ e ∈ E, 0 ≤ c e) (solution : R.Solution E routes) :
    RoutesWithin (ρ + 2) E c R :=
  have ⟨_, tour, cheap⟩ := within
  (tour.split positive nonneg solution).imp fun _ h => ⟨h.1, fun x feasible => h.2 _ (cheap x feasible)⟩

end Vygen
