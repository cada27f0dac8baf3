import Vygen.Paths.Closure

/-! # Paths at unit costs

An arc costs 1 if it joins two of the `n` *inner* vertices. The other vertices come before or after
all of those, and their arcs are free. So a path costs its visits to inner vertices, less one.
Charge `n - 2` for the arc back, and take a tour by Theorem 3. It falls into walks from `s` to `t`.
Merging two of them adds at most `n - 2` visits, which the arc back between them has paid for. -/

namespace Vygen
variable {V : Type} [FiniteType V] {I : Instance V} {E P Q : List (Arc V)} {x : Arc V → Rat}
  {s t u v r : V} {α : Rat} {Inner Before After : V → Prop}

/-- 1 on the arcs between two inner vertices, and 0 on the others. -/
noncomputable def unitCost (Inner : V → Prop) (e : Arc V) : Rat := when (Inner e.1 ∧ Inner e.2) 1

/-- A visit to an inner vertex costs 1, half on the way in and half on the way out. -/
noncomputable def visitCost (Inner : V → Prop) (e : Arc V) : Rat :=
  when (Inner e.1) (1 / 2) + when (Inner e.2) (1 / 2)

/-- `n - 2`, if `r` is one of the `n` inner vertices. -/
noncomputable def toll (Inner : V → Prop) (r : V) : Rat := (∑ v with Inner v, 1) - when (Inner r) 2

omit [FiniteType V] in
theorem Walk.visitCost_eq (walk : Walk u P v) : sum P (visitCost Inner)
    = (∑ e ∈ P with Inner e.2, 1) + (when (Inner u) (1 / 2) - when (Inner v) (1 / 2)) := by
  rw [walk.sum_shift (c' := fun e => when (Inner e.2) 1) (φ := fun v => -when (Inner v) (1 / 2))
    fun e _ => by clear walk; grind only [visitCost, when]]
  clear walk; grind only

/-- Within a component, a shortest walk visits no vertex twice. -/
theorem Strong.exists_short (same : Strong E u v) {f : V → Rat} (nonneg : ∀ w, 0 ≤ f w) :
    ∃ J, WalkIn E u J v ∧ (∑ e ∈ J, f e.2) + f u ≤ ∑ w with Strong E u w, f w := by
  have ⟨⟨P, long⟩, back⟩ := same
  have ⟨J, sub, path⟩ := long.2.exists_path
  have walk : WalkIn E u J v := ⟨sub.trans long.1, path.1⟩
  have ⟨fresh, nodup⟩ := List.nodup_cons.1 path.2
  refine ⟨J, walk, ?_⟩
  simp only [sum_heads (F := J) f, indegree_of_nodup nodup, when_mul, Rat.one_mul]
  exact sum_le_add (FiniteType.complete u)
    (by rw [when_neg (fresh ∘ List.mem_map.2), when_pos Strong.refl, Rat.zero_add]; exact Rat.le_refl)
    fun w _ => when_le (nonneg w) fun h => walk.strong back (mem_vertices.2 (.inr h))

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

/-- In a solution of (1) without loops, all flow into `v` enters it from outside. -/
theorem Feasible.inflow_eq (feasible : Feasible E x) (loopless : ∀ e ∈ E, e.1 ≠ e.2) (v : V) :
    entering id x (· = v) = inflow x v := by
  rw [← through_id]
  refine sum_congr fun e _ => ?_
  by_cases loop : e.1 = e.2
  · simp [feasible.support e (loopless e · loop)]
  · exact congrArg (when · _) (propext ⟨(·.2), fun eq => ⟨fun k => loop (k.trans eq.symm), eq⟩⟩)

namespace Instance.Closes
variable (h : I.Closes s t) (outer : ¬ Inner s ∧ ¬ Inner t)
  (whole : ∀ v, Strong (forward I.E s) v r → Inner r → Inner v)
include h outer whole

theorem merge_unit (first : WalkIn (forward I.E s) s P t) (second : WalkIn (forward I.E s) s Q t) :
    ∃ M, WalkIn (forward I.E s) s M t ∧ (∀ w, w ∈ vertices s P ∨ w ∈ vertices s Q → w ∈ vertices s M) ∧
      sum M (visitCost Inner) ≤ sum P (visitCost Inner) + sum Q (visitCost Inner) + toll Inner r := by
  have ⟨M, walk, visits, cost⟩ := h.chain.merge (c := visitCost Inner) (d := fun v => when (Inner v) (1 / 2))
    (g := fun K => (∑ v with K v, when (Inner v) 1) - when (K r) (when (Inner r) 2)) (fun _ _ _ => rfl)
    (fun u v same => (same.exists_short (f := fun v => when (Inner v) 1) fun _ =>
      when_nonneg fun _ => by decide).imp fun J ⟨walk, short⟩ => ⟨walk, by
        have ends (k : Strong (forward I.E s) u r) (inner : Inner r) : Inner u ∧ Inner v :=
          ⟨whole u k inner, whole v (same.symm.trans k) inner⟩
        have halves (w : V) : when (Inner w) 1 = 2 * when (Inner w) (1 / 2) := by
          rw [mul_when]; congr 1; decide +kernel
        have : when (Strong (forward I.E s) u r) (when (Inner r) 2)
            ≤ when (Inner u) 1 + when (Inner v) 1 := by
          clear whole first second walk same outer halves short; grind only [when]
        have := halves u; have := halves v
        rw [walk.2.visitCost_eq]
        clear whole first second walk same outer halves ends; grind only⟩)
    first second .refl
  refine ⟨M, walk, visits, ?_⟩
  rw [h.chain.ahead_start, ← sum_select, sum_sub, sum_swap] at cost
  have each (v : V) (q : Rat) := sum_components (E := forward I.E s) v fun _ => q
  simp only [sum_select, each, when_neg outer.1, when_neg outer.2] at cost
  unfold toll; clear visits whole each; grind only

/-- A walk that may go back is merged into one that does not. -/
theorem merge_all {W : List (Arc V)} (long : WalkIn I.E u W t) (before : WalkIn (forward I.E s) s P u) :
    ∃ M, WalkIn (forward I.E s) s M t ∧ (∀ w, w ∈ vertices s P ∨ w ∈ vertices u W → w ∈ vertices s M) ∧
      sum M (visitCost Inner)
        ≤ sum P (visitCost Inner) + ∑ e ∈ W, (visitCost Inner e + when (e.2 = s) (toll Inner r)) := by
  induction long using WalkIn.induction generalizing P with
  | nil => exact ⟨P, before, fun _ k => k.elim id (mem_vertices_nil.1 · ▸ before.2.end_mem), by
      simp [Rat.add_zero]⟩
  | cons e W he _ ih =>
    by_cases back : e.2 = s
    · cases h.ends e he (.inl back)
      have ⟨Q, second, later, cost⟩ := ih .nil
      have ⟨M, walk, visits, merged⟩ := h.merge_unit outer whole before second
      refine ⟨M, walk, fun w k => visits w ?_, ?_⟩
      · rcases k.imp_right mem_vertices_cons.1 with k | rfl | k
        · exact .inl k
        · exact .inl before.2.end_mem
        · exact .inr (later w (.inr k))
      · have free : visitCost Inner (t, s) = 0 := by simp [visitCost, outer.1, outer.2, Rat.add_zero]
        simp only [sum_cons, sum_nil, when_true, free] at cost ⊢; clear ih later visits; grind only
    · have ⟨M, walk, visits, cost⟩ := ih (before.append (.cons (mem_forward.2 ⟨he, back⟩) .nil))
      refine ⟨M, walk, fun w k => visits w ?_, ?_⟩
      · simpa only [before.2.mem_append, mem_vertices_cons] using
          (k.imp_right mem_vertices_cons.1).elim (.inl <| .inl ·) (Or.imp_left (.inr <| .inl ·))
      · simp only [sum_append, sum_cons, sum_nil, when_neg back] at cost ⊢; clear ih visits; grind only

/-- The tour of Theorem 3, merged into one path. -/
theorem exists_merged (solvable : ∀ P : Pair V, ∃ H, P.Solves α H) (several : 0 ≤ toll Inner r) :
    ∃ M, Spanning (forward I.E s) s M t ∧
      (∑ e ∈ M with Inner e.2, 1) + toll Inner r ≤ α * ((∑ v with Inner v, inflow I.x v) + toll Inner r) := by
  have ⟨H, tour, cheap⟩ := exists_weighted_tour solvable I.loopless I.feasible
    (fun v => when (Inner v) 1 + when (v = s) (toll Inner r)) fun v =>
      Rat.add_nonneg (when_nonneg fun _ => by decide) (when_nonneg fun _ => several)
  have source : inflow I.x s = 1 := by
    rw [← I.feasible.inflow_eq I.loopless, h.entering_source I.feasible.onArcs, h.once]
  simp only [Rat.mul_add _ (when _ _), sum_add, mul_when, sum_eq_right, source, Rat.one_mul,
    Rat.mul_one] at cheap
  have ⟨W, ⟨long, everywhere⟩, perm⟩ := tour.exists_walk t
  have paid := long.2.visitCost_eq (Inner := Inner)
  simp only [← sum_perm perm] at cheap
  -- From `t`, the tour begins with the arc back, for which nothing has to be merged.
  obtain _ | ⟨e, W⟩ := W
  · exact absurd (mem_vertices_nil.1 (everywhere s)) h.different
  have ⟨he, rest⟩ := List.cons_subset.1 long.1
  cases h.ends e he (.inr long.2.1)
  have ⟨M, walk, visits, cost⟩ := h.merge_all outer whole (u := s) ⟨rest, long.2.2⟩ .nil
  refine ⟨M, ⟨walk, fun v =>
    (mem_vertices_cons.1 (everywhere v)).elim (· ▸ walk.2.end_mem) (visits v <| .inr ·)⟩, ?_⟩
  have free : visitCost Inner (t, s) = 0 := by simp [visitCost, outer.1, outer.2, Rat.add_zero]
  simp only [walk.2.visitCost_eq, sum_add, sum_cons, sum_nil, when_true, free, when_neg outer.1,
    when_neg outer.2] at cheap cost paid
  clear visits solvable everywhere whole; grind only

end Instance.Closes

/-- Only the arc back enters the vertices `Before`, or leaves those `After`. The rest are inner. -/
structure Sides (E : List (Arc V)) (s t : V) (Before Inner After : V → Prop) : Prop where
  first : Before s
  last : After t
  inner : ∀ v, Inner v ↔ ¬ Before v ∧ ¬ After v
  step : ∀ e ∈ E, e.2 ≠ s → (Before e.2 → Before e.1) ∧ (After e.1 → After e.2)

namespace Sides
variable (sides : Sides E s t Before Inner After)
include sides

omit [FiniteType V] in
theorem outer : ¬ Inner s ∧ ¬ Inner t :=
  ⟨fun k => ((sides.inner s).1 k).1 sides.first, fun k => ((sides.inner t).1 k).2 sides.last⟩

omit [FiniteType V] in
/-- The component of an inner vertex has only inner vertices. -/
theorem whole {F : List (Arc V)} (sub : F ⊆ E) (v : V) (same : Strong (forward F s) v r) (inner : Inner r) :
    Inner v :=
  have step {e : Arc V} (he : e ∈ forward F s) := sides.step e (sub (mem_forward.1 he).1) (mem_forward.1 he).2
  have ⟨early, late⟩ := (sides.inner r).1 inner
  (sides.inner v).2 ⟨same.2.spread (S := (¬ Before ·)) (fun _ he tail => tail ∘ (step he).1) early,
    late ∘ same.1.spread fun _ he => (step he).2⟩

/-- Only one unit of flow comes to the inner vertices on free arcs. -/
theorem inflow_le (h : Closable E s t) (feasible : Feasible E x) (once : x (t, s) = 1) :
    (∑ v with Inner v, inflow x v) ≤ dot (unitCost Inner) x + 1 := by
  have back : entering id x Before ≤ 1 := by
    rw [← once, ← h.entering_source feasible.onArcs]
    refine sum_le fun e _ => ?_
    by_cases he : e ∈ E
    · exact when_le (feasible.nonneg e) fun ⟨tail, head⟩ => ⟨fun eq : e.1 = s => tail (eq ▸ sides.first),
        Classical.byContradiction fun other => tail ((sides.step e he other).1 head)⟩
    · simp [feasible.support e he]
  have heads := sumArcs_heads (x := x) fun v => when (Inner v) 1
  simp only [mul_when, Rat.mul_one, sumArcs_eq] at heads
  refine Rat.le_trans ?_ (Rat.add_le_add_left.2 back)
  rw [← heads, ← feasible.circulation.leaving, dot, ← sum_add]
  refine sum_le fun e _ => ?_
  rw [unitCost, when_mul, Rat.one_mul]
  by_cases he : e ∈ E
  · have := sides.step e he; have := sides.inner e.1; have := sides.inner e.2
    have := sides.first; have := feasible.nonneg e
    simp only [id]; clear heads back; grind only [when]
  · simp [feasible.support e he, Rat.add_zero]

/-- There is a path within `2α - 1`. -/
theorem within_unit (h : Closable E s t) (solvable : ∀ P : Pair V, ∃ H, P.Solves α H) (large : 1 ≤ α)
    (feasible : Feasible E x) (once : x (t, s) = 1) : ClosedWithin (2 * α - 1) E (unitCost Inner) s t := by
  have positive : 0 ≤ 2 * α - 1 := by clear solvable; grind only
  have nonneg (e : Arc V) : 0 ≤ unitCost Inner e := when_nonneg fun _ => by decide
  have counts (v : V) : 0 ≤ when (Inner v) 1 := when_nonneg fun _ => by decide
  have ⟨best, _, _, solves, back, optimal, _⟩ := h.exists_dual feasible once fun e _ => nonneg e
  have sub : select (0 < best ·) all ⊆ E := fun _ he => solves.onArcs.mem (mem_select.1 he).2
  let I : Instance V :=
    ⟨select (0 < best ·) all, best, [], fun e he => h.loopless e (sub he), solves.onSupport, nofun, nofun⟩
  have closes : I.Closes s t :=
    ⟨⟨h.different, I.loopless, fun e he => h.ends e (sub he)⟩, fun _ he => (mem_select.1 he).2, back⟩
  suffices ∃ M, Spanning (forward I.E s) s M t ∧
      sum M (unitCost Inner) ≤ (2 * α - 1) * dot (unitCost Inner) best from
    this.imp fun M ⟨⟨walk, visits⟩, cheap⟩ =>
      ⟨⟨⟨fun e he => mem_forward.2 ((mem_forward.1 (walk.1 he)).imp_left (sub ·)), walk.2⟩, visits⟩,
        fun x a b => Rat.le_trans cheap (Rat.mul_le_mul_of_nonneg_left (optimal x a b) positive)⟩
  clear optimal
  by_cases priced : ∃ e ∈ E, Inner e.1 ∧ Inner e.2
  · have ⟨⟨r, u⟩, he, inner, other⟩ := priced
    have several : 0 ≤ toll Inner r := by
      have := sum_le_add (l := all) (f := fun v => when (v = r) 1) (g := fun v => when (Inner v) 1) (q := 1)
        (FiniteType.complete u)
        (by rw [when_neg (h.loopless _ he).symm, when_pos other]; decide +kernel)
        fun v _ => when_le (by decide) fun eq => eq ▸ inner
      rw [sum_eq_right] at this
      rw [toll, when_pos inner]; clear solvable nonneg counts priced; grind only
    have ⟨M, path, cheap⟩ := closes.exists_merged sides.outer (sides.whole sub) solvable several
    have ⟨e, he, enters⟩ := path.1.2.exists_entering sides.outer.1 (path.2 r) inner
    have cost : sum M (unitCost Inner) + 1 ≤ ∑ e ∈ M with Inner e.2, 1 :=
      sum_le_add he (by simp [unitCost, enters.1, enters.2, Rat.zero_add])
        fun _ _ => when_le (by decide) And.right
    have entered : (∑ v with Inner v, 1) ≤ ∑ v with Inner v, inflow best v := sum_le fun v _ => by
      by_cases inner : Inner v
      · rw [when_pos inner, when_pos inner, ← solves.inflow_eq h.loopless]
        exact solves.one_le_entering (v := s) rfl fun eq => sides.outer.1 (eq ▸ inner)
      · simp [inner]
    have flow := sides.inflow_le h solves back
    have := Rat.mul_le_mul_of_nonneg_left (Rat.le_trans entered flow) ((Rat.le_iff_sub_nonneg ..).1 large)
    have := Rat.mul_le_mul_of_nonneg_left flow (Rat.le_trans (by decide) large)
    rw [show I.x = best from rfl, toll, when_pos inner] at cheap
    exact ⟨M, path, by clear solvable nonneg counts priced; grind only⟩
  · -- All arcs are free, so any path will do.
    have ⟨M, path, _⟩ := closes.exists_merged (r := s) sides.outer (sides.whole sub) solvable (by
      rw [toll, when_neg sides.outer.1, ← Rat.le_iff_sub_nonneg]; exact sum_nonneg fun v _ => counts v)
    refine ⟨M, path, ?_⟩
    rw [sum_eq_zero (f := unitCost Inner) fun e he =>
      when_neg fun both => priced ⟨e, sub (mem_forward.1 (path.1.1 he)).1, both⟩]
    exact Rat.mul_nonneg positive (sum_nonneg fun e _ => Rat.mul_nonneg (nonneg e) (solves.nonneg e))

end Sides
end Vygen
