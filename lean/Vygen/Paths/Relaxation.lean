import Vygen.Paths.Walks

/-! # Each walk solves its linear program, and given ends are a case of open ones -/

namespace Vygen
variable {V : Type} [FiniteType V] {E P : List (Arc V)} {x c : Arc V → Rat} {s t v : V} {S : V → Prop}
  {a b : V → Rat} {start finish : Option V} {ρ : Rat}

theorem climb_flows (x : Arc V → Rat) (φ : V → Rat) :
    climb id x φ = ∑ v, (inflow x v - outflow x v) * φ v := by
  rw [climb_id, sumArcs_heads, sumArcs, ← sum_sub]
  exact sum_congr fun v _ => by simp only [sum_mul_right, outflow]; grind only

theorem cut_compl (x : Arc V → Rat) (S : V → Prop) : cut x (¬ S ·) = cut x S :=
  sumArcs_congr fun e => congrArg (when · _) (by unfold Crosses; grind only)

theorem cut_nonneg (nonneg : ∀ e, 0 ≤ x e) : 0 ≤ cut x S :=
  sum_nonneg fun _ _ => sum_nonneg fun _ _ => when_nonneg fun _ => nonneg _

theorem Walk.conserved (walk : Walk s P t) (v : V) :
    when (v = s) 1 + inflow (copies P) v = outflow (copies P) v + when (v = t) 1 := by
  have flows := climb_flows (copies P) fun u => when (v = u) 1
  have := walk.telescope fun u => when (v = u) 1
  simp only [climb, dot_copies, id, sum_sub, mul_when, Rat.mul_one, sum_eq_left] at flows
  grind only

/-- A walk that begins and ends outside `S` and visits it crosses it twice. -/
theorem Walk.crosses (walk : Walk s P t) (first : ¬ S s) (last : ¬ S t) (visited : v ∈ vertices s P)
    (inside : S v) : 2 ≤ cut (copies P) S := by
  obtain ⟨P₁, P₂, rfl, there, back⟩ := walk.split_at visited
  have ⟨e, he, enters⟩ := there.exists_entering first there.end_mem inside
  have ⟨f, hf, leaves⟩ := back.exists_entering (S := (¬ S ·)) (not_not_intro inside) back.end_mem last
  have one {F : List (Arc V)} {e} (he : e ∈ F) (crosses : Crosses S e) : 1 ≤ ∑ e ∈ F with Crosses S e, 1 :=
    Rat.le_trans (by simp [crosses]) (le_sum he fun _ _ => when_nonneg fun _ => by decide)
  have := one he fun same => enters.1 (same.2 enters.2)
  have := one hf fun same => leaves.1 (leaves.2 ∘ same.1)
  rw [cut, sumArcs_eq, sum_copies, sum_append]; clear one; grind only

theorem Spanning.feasible (h : Spanning E s P t) : PathFeasible E s t (copies P) :=
  ⟨onArcs_copies h.1.1, h.1.2.conserved, fun _ ⟨v, inside⟩ first last =>
    h.1.2.crosses first last (h.2 v) inside⟩

/-- With equal ends, the path LP is (1). -/
theorem PathFeasible.closed (h : PathFeasible E s s x) : Feasible E x := by
  refine ⟨h.arcs.1, h.arcs.2, fun v => ?_, fun S inside outside => ?_⟩
  · have := h.conserved v; unfold outflow at this; grind only
  · by_cases holds : S s
    · exact cut_compl x S ▸ h.cuts _ outside (not_not_intro holds) (not_not_intro holds)
    · exact h.cuts S inside holds holds

theorem Allows.spreads {given : Option V} (h : Allows given s) : Spreads given fun v => when (v = s) 1 :=
  ⟨fun _ => when_nonneg fun _ => by decide, sum_eq_right (f := fun _ => 1) s,
    fun _ barred => when_neg fun eq => barred (eq ▸ h)⟩

omit [FiniteType V] in
theorem allows_some : Allows (some s) v ↔ v = s := by simp [Allows, eq_comm]

theorem Spreads.given (h : Spreads (some s) a) : a = fun v => when (v = s) 1 := funext fun v => by
  have zero (v : V) (other : v ≠ s) := h.2.2 v (other ∘ allows_some.1)
  by_cases same : v = s
  · rw [when_pos same, same, ← h.2.1, sum_only s zero]
  · rw [when_neg same, zero v same]

theorem sum_ends (S : V → Prop) (s t : V) :
    (∑ v with S v, (when (v = s) 1 + when (v = t) 1)) = when (S s) 1 + when (S t) 1 := by
  rw [← sum_eq_right (f := fun v => when (S v) 1) s, ← sum_eq_right (f := fun v => when (S v) 1) t, ← sum_add]
  exact sum_congr fun v _ => by grind only [when]

theorem PathFeasible.opened (h : PathFeasible E s t x) (first : Allows start s) (last : Allows finish t) :
    OpenFeasible E start finish x (fun v => when (v = s) 1) fun v => when (v = t) 1 := by
  refine ⟨h.arcs, first.spreads, last.spreads, h.conserved, fun S some => ?_⟩
  -- The one unit crosses each set that holds just one end.
  have unit (S : V → Prop) : when (S t) 1 - when (S s) 1 ≤ cut x S := by
    have : climb id x (fun v => when (S v) 1) ≤ cut x S := by
      rw [cut, sumArcs_eq]
      refine sum_le fun e _ => ?_
      have := h.arcs.1 e
      by_cases p : S e.1 <;> by_cases q : S e.2 <;> simp [Crosses, p, q] <;> grind only
    refine Rat.le_trans ?_ this
    rw [climb_flows, ← sum_eq_right (f := fun v => when (S v) 1) s,
      ← sum_eq_right (f := fun v => when (S v) 1) t, ← sum_sub]
    exact sum_le fun v _ => by
      have := h.conserved v; rw [mul_when, Rat.mul_one]; clear some; grind only [when]
  have := unit S; have := cut_compl x S ▸ unit (¬ S ·); have := h.cuts S some
  rw [sum_ends]; clear unit some; grind only [when]

theorem OpenFeasible.given (h : OpenFeasible E (some s) (some t) x a b) : PathFeasible E s t x := by
  cases h.source.given; cases h.sink.given
  exact ⟨h.arcs, h.conserved, fun S some first last => by
    simpa [sum_ends, first, last, Rat.add_zero] using h.cuts S some⟩

theorem OpenWithin.given (h : OpenWithin ρ E c (some s) (some t)) : PathWithin ρ E c s t := by
  obtain ⟨_, P, _, first, last, spanning, cheap⟩ := h
  cases allows_some.1 first; cases allows_some.1 last
  exact ⟨P, spanning, fun x h => cheap x _ _ (h.opened first last)⟩

/-- A ratio holds for any multiple of the costs. -/
theorem OpenWithin.rescale {c' : Arc V → Rat} {unit : Rat} (h : OpenWithin ρ E c' start finish)
    (nonneg : 0 ≤ unit) (equal : ∀ e ∈ E, c e = unit * c' e) : OpenWithin ρ E c start finish := by
  obtain ⟨s, P, t, first, last, path, cheap⟩ := h
  refine ⟨s, P, t, first, last, path, fun x a b h => ?_⟩
  have cost : sum P c = unit * sum P c' := sum_mul_left ▸ sum_congr fun e he => equal e (path.1.1 he)
  have scaled : value c x = unit * value c' x := by
    simp only [value_eq_dot, dot, ← sum_mul_left]
    refine sum_congr fun e _ => ?_
    by_cases he : e ∈ E
    · rw [equal e he, Rat.mul_assoc]
    · simp [h.arcs.2 e he]
  rw [cost, scaled, ← Rat.mul_assoc, Rat.mul_comm ρ, Rat.mul_assoc]
  exact Rat.mul_le_mul_of_nonneg_left (cheap x a b h) nonneg

end Vygen
