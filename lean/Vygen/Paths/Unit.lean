import Vygen.Paths.Closure

/-! # Paths at unit costs

The arcs at the source and the sink are free, and `n` vertices lie between them. Charge `n - 1` for
the arc back, and take a tour by Theorem 3. It falls into walks from `s` to `t`. Merging two of
them adds at most `n - 1` arcs, which the arc back between them has paid for. -/

namespace Vygen
variable {V : Type} [FiniteType V] {I : Instance V} {E P Q : List (Arc V)} {x : Arc V → Rat}
  {s t u v r : V} {α : Rat}

/-- 1 on the arcs between two inner vertices, and 0 on those from `s`, to `t` and back. -/
noncomputable def unitCost (s t : V) (e : Arc V) : Rat := when (e.2 ≠ s ∧ e.2 ≠ t) 1 - when (e.1 = s) 1

/-- `n - 1`, where `n` vertices are neither the source nor the sink. -/
def toll (V : Type) [FiniteType V] : Rat := (∑ _v ∈ (all : List V), 1) - 3

/-- Within a component, a shortest walk has fewer arcs than the component has vertices. -/
theorem Strong.exists_short (same : Strong E u v) :
    ∃ J, WalkIn E u J v ∧ (∑ _e ∈ J, 1) + 1 ≤ ∑ w with Strong E u w, 1 := by
  have ⟨⟨P, long⟩, back⟩ := same
  have ⟨J, sub, path⟩ := long.2.exists_path
  have walk : WalkIn E u J v := ⟨sub.trans long.1, path.1⟩
  have ⟨fresh, nodup⟩ := List.nodup_cons.1 path.2
  refine ⟨J, walk, ?_⟩
  simp only [sum_heads (F := J) fun _ => 1, indegree_of_nodup nodup, Rat.mul_one]
  exact sum_le_add (FiniteType.complete u)
    (by rw [when_neg (fresh ∘ List.mem_map.2), when_pos Strong.refl]; decide +kernel)
    fun w _ => when_le (by decide) fun h => walk.strong back (mem_vertices.2 (.inr h))

namespace Instance.Closes
variable (h : I.Closes s t) (inner : r ≠ s ∧ r ≠ t)
include h inner

theorem merge_unit (first : WalkIn (forward I.E s) s P t) (second : WalkIn (forward I.E s) s Q t) :
    ∃ M, WalkIn (forward I.E s) s M t ∧ (∀ w, w ∈ vertices s P ∨ w ∈ vertices s Q → w ∈ vertices s M) ∧
      sum M (unitCost s t) ≤ sum P (unitCost s t) + sum Q (unitCost s t) + toll V := by
  have different := h.different
  have ⟨M, walk, visits, cost⟩ := h.chain.merge (c := unitCost s t)
    (d := fun v => 1 / 2 - when (v = s) 1 - when (v = t) 1)
    (g := fun K => (∑ v with K v, 1) - when (K r) 2)
    (fun e he _ => by
      have := (mem_forward.1 he).2; have := h.forward_tail he
      clear first second he inner; grind only [unitCost, when])
    (fun u v same => same.exists_short.imp fun J ⟨walk, short⟩ => ⟨walk, by
      have : sum J (unitCost s t) ≤ ∑ _e ∈ J, 1 := sum_le fun e _ => by
        clear short walk same first second inner; grind only [unitCost, when]
      have source {w : V} (k : Strong (forward I.E s) u w) : u = s ↔ w = s :=
        ⟨fun eq => (eq ▸ k.2).source, fun eq => (eq ▸ k.1).source⟩
      have sink {w : V} (k : Strong (forward I.E s) u w) : u = t ↔ w = t :=
        ⟨fun eq => h.sink (eq ▸ k.1), fun eq => h.sink (eq ▸ k.2)⟩
      have ends : Strong (forward I.E s) u r → u ≠ s ∧ u ≠ t := fun k =>
        ⟨inner.1 ∘ (source k).1, inner.2 ∘ (sink k).1⟩
      rw [← source same, ← sink same]
      generalize (∑ w with Strong (forward I.E s) u w, 1) = size at *
      clear source sink first second walk same inner; grind only [when]⟩)
    first second .refl
  refine ⟨M, walk, visits, ?_⟩
  rw [h.chain.ahead_start, ← sum_select, sum_sub, sum_swap] at cost
  simp only [sum_select, sum_components _ fun _ => 1, sum_components r fun _ => 2, when_true,
    when_neg different, when_neg different.symm] at cost
  unfold toll; clear visits; grind only

/-- A walk that may go back is merged into one that does not. -/
theorem merge_all {W : List (Arc V)} (long : WalkIn I.E u W t) (before : WalkIn (forward I.E s) s P u) :
    ∃ M, WalkIn (forward I.E s) s M t ∧ (∀ w, w ∈ vertices s P ∨ w ∈ vertices u W → w ∈ vertices s M) ∧
      sum M (unitCost s t) ≤ sum P (unitCost s t) + ∑ e ∈ W, (unitCost s t e + when (e.2 = s) (toll V)) := by
  induction long using WalkIn.induction generalizing P with
  | nil => exact ⟨P, before, fun _ k => k.elim id (mem_vertices_nil.1 · ▸ before.2.end_mem), by
      simp [Rat.add_zero]⟩
  | cons e W he _ ih =>
    by_cases back : e.2 = s
    · cases h.ends e he (.inl back)
      have ⟨Q, second, later, cost⟩ := ih .nil
      have ⟨M, walk, visits, merged⟩ := h.merge_unit inner before second
      refine ⟨M, walk, fun w k => visits w ?_, ?_⟩
      · rcases k.imp_right mem_vertices_cons.1 with k | rfl | k
        · exact .inl k
        · exact .inl before.2.end_mem
        · exact .inr (later w (.inr k))
      · have free : unitCost s t (t, s) = 0 := by simp [unitCost, h.different.symm, Rat.sub_self]
        simp only [sum_cons, sum_nil, when_true, free] at cost ⊢; clear ih later visits; grind only
    · have ⟨M, walk, visits, cost⟩ := ih (before.append (.cons (mem_forward.2 ⟨he, back⟩) .nil))
      refine ⟨M, walk, fun w k => visits w ?_, ?_⟩
      · simpa only [before.2.mem_append, mem_vertices_cons] using
          (k.imp_right mem_vertices_cons.1).elim (.inl <| .inl ·) (Or.imp_left (.inr <| .inl ·))
      · simp only [sum_append, sum_cons, sum_nil, when_neg back] at cost ⊢; clear ih visits; grind only

end Instance.Closes

theorem Feasible.unit_value (feasible : Feasible E x) (s t : V) :
    dot (unitCost s t) x = ∑ v, inflow x v * (when (v ≠ s ∧ v ≠ t) 1 - when (v = s) 1) := by
  rw [dot_comm]
  simp only [dot, unitCost, Rat.sub_eq_add_neg, Rat.mul_add, Rat.mul_neg, sum_add, sum_neg]
  rw [← sumArcs_heads, ← sumArcs_heads, ← feasible.sum_tails fun v => when (v = s) 1, sumArcs_eq, sumArcs_eq]

/-- Each inner vertex is entered, and only one unit comes from the source. -/
theorem Closable.toll_le (h : Closable E s t) (feasible : Feasible E x) (once : x (t, s) = 1) :
    inflow x s = 1 ∧ toll V ≤ dot (unitCost s t) x := by
  have entered (v : V) : entering id x (· = v) = inflow x v := by
    rw [← through_id]
    refine sum_congr fun e _ => ?_
    by_cases loop : e.1 = e.2
    · simp [feasible.support e (h.loopless e · loop)]
    · exact congrArg (when · _) (propext ⟨(·.2), fun eq => ⟨fun k => loop (k.trans eq.symm), eq⟩⟩)
  have source : inflow x s = 1 := by rw [← entered, h.entering_source feasible.onArcs, once]
  refine ⟨source, ?_⟩
  rw [feasible.unit_value, toll, show (3 : Rat) = ∑ v, (when (v = s) 2 + when (v = t) 1) by
    rw [sum_add, sum_eq_right, sum_eq_right]; decide +kernel, ← sum_sub]
  refine sum_le fun v _ => ?_
  have := fun other : v ≠ s => entered v ▸ feasible.one_le_entering (S := (· = v)) rfl other.symm
  have := h.different
  rw [Rat.sub_eq_add_neg (when _ 1), Rat.mul_add, Rat.mul_neg, mul_when, mul_when, Rat.mul_one]
  clear entered; grind only [when]

/-- Theorem 3 with an empty backbone: a tour if each arc costs half the weights of its ends. -/
theorem exists_weighted_tour (solvable : ∀ P : Pair V, ∃ H, P.Solves α H) (loopless : ∀ e ∈ E, e.1 ≠ e.2)
    (feasible : Feasible E x) (weight : V → Rat) (nonneg : ∀ v, 0 ≤ weight v) :
    ∃ H, Tour E H ∧ (∑ e ∈ H, weight e.2) ≤ α * ∑ v, inflow x v * weight v := by
  let P : Pair V :=
    { E, x, loopless, feasible, 𝓛 := all.map fun v => ⟨[v], weight v / 2⟩, B := []
      y_nonneg := List.forall_mem_map.2 fun v _ => div_nonneg (nonneg v) (by decide)
      laminar := List.forall_mem_map.2 fun u _ => List.forall_mem_map.2 fun v _ => by
        by_cases h : u = v <;> simp [h]
      meets := List.forall_mem_map.2 (by simp [WeightedSet.Large])
      tight := (absurd rfl ·) }
  have flat : ∀ L ∈ P.𝓛, ¬ L.Large := List.forall_mem_map.2 (by simp [WeightedSet.Large])
  have half (v : V) : 2 * P.y v = weight v := by
    simp [Instance.y, P, sum_map, WeightedSet.Large]; clear flat solvable; grind only
  have ⟨H, solution⟩ := solvable P
  refine ⟨H, ⟨solution.arcs, solution.eulerian, solution.finished⟩, ?_⟩
  have cost := solution.cost_of_empty rfl
  rw [P.LP_of_flat flat, Instance.cost, sum_congr fun e he =>
    P.c_local (solution.arcs he) fun L hL large => absurd large (flat L hL), sum_add,
    solution.eulerian.sum_tails, ← sum_add] at cost
  simp only [half] at cost
  exact Rat.le_trans (sum_le fun e _ => by rw [← half]; clear cost half flat solvable; grind only) cost

/-- With two or more inner vertices, there is a path within `2α - 1`. -/
theorem Closable.within_unit (h : Closable E s t) (solvable : ∀ P : Pair V, ∃ H, P.Solves α H)
    (large : 1 ≤ α) (inner : r ≠ s ∧ r ≠ t) (several : 1 ≤ toll V) (feasible : Feasible E x)
    (once : x (t, s) = 1) (nonneg : ∀ e ∈ E, 0 ≤ unitCost s t e) :
    ClosedWithin (2 * α - 1) E (unitCost s t) s t := by
  have ⟨best, _, _, solves, back, optimal, _⟩ := h.exists_dual feasible once nonneg
  have sub {e : Arc V} (he : e ∈ select (0 < best ·) all) : e ∈ E := solves.onArcs.mem (mem_select.1 he).2
  let I : Instance V :=
    ⟨select (0 < best ·) all, best, [], fun e he => h.loopless e (sub he), solves.onSupport, nofun, nofun⟩
  have closes : I.Closes s t :=
    ⟨⟨h.different, I.loopless, fun e he => h.ends e (sub he)⟩, fun _ he => (mem_select.1 he).2, back⟩
  -- The source weighs `n - 2`. Around a cycle, that is `n - 1` on the arc back.
  let weight (v : V) := when (v ≠ s ∧ v ≠ t) 1 - when (v = s) 1 + when (v = s) (toll V)
  have ⟨H, tour, cheap⟩ := exists_weighted_tour solvable I.loopless I.feasible weight fun v => by
    show 0 ≤ when _ 1 - when _ 1 + when _ _
    clear solvable nonneg optimal; grind only [when]
  have ⟨source, bound⟩ := h.toll_le solves back
  have value : (∑ v, inflow best v * weight v) = dot (unitCost s t) best + toll V := by
    simp only [weight, Rat.mul_add, sum_add, mul_when _ (toll V), sum_eq_right, source, Rat.one_mul]
    exact congrArg (· + _) (solves.unit_value s t).symm
  have ⟨W, ⟨long, everywhere⟩, perm⟩ := tour.exists_walk t
  have paid : (∑ e ∈ W, (unitCost s t e + when (e.2 = s) (toll V))) = ∑ e ∈ H, weight e.2 := by
    simp only [sum_perm perm, weight, unitCost, sum_add, sum_sub, tour.2.1.sum_tails fun v => when (v = s) 1]
  -- From `t`, the tour begins with the arc back, for which nothing has to be merged.
  obtain _ | ⟨e, W⟩ := W
  · exact absurd (mem_vertices_nil.1 (everywhere s)) h.different
  have ⟨he, rest⟩ := List.cons_subset.1 long.1
  cases closes.ends e he (.inr long.2.1)
  have ⟨M, walk, visits, cost⟩ := closes.merge_all inner (u := s) ⟨rest, long.2.2⟩ .nil
  refine ⟨M, ⟨⟨fun e he => mem_forward.2 ((mem_forward.1 (walk.1 he)).imp_left sub), walk.2⟩, fun v =>
    (mem_vertices_cons.1 (everywhere v)).elim (· ▸ walk.2.end_mem) (visits v <| .inr ·)⟩, fun x a b =>
    Rat.le_trans ?_ (Rat.mul_le_mul_of_nonneg_left (optimal x a b) (by
      clear cost visits paid value cheap optimal solvable nonneg everywhere; grind only))⟩
  have free : unitCost s t (t, s) = 0 := by simp [unitCost, h.different.symm, Rat.sub_self]
  have := Rat.mul_le_mul_of_nonneg_left bound ((Rat.le_iff_sub_nonneg ..).1 large)
  rw [show I.x = best from rfl, value, ← paid] at cheap
  simp only [sum_cons, sum_nil, when_true, free] at cheap cost
  clear visits paid value optimal solvable nonneg everywhere; grind only

end Vygen
