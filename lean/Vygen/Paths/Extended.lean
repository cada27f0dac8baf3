import Vygen.Paths.Relaxation
import Vygen.Paths.Backbone
import Vygen.Paths.Unit

/-! # From any digraph to one with a source and a sink

Given and free ends are treated alike. The source has a free arc to each vertex at which the path
may begin, and the sink one from each at which it may end. -/

namespace Vygen
variable {V : Type} [FiniteType V] {E : List (Arc V)} {x c : Arc V → Rat} {a b : V → Rat}
  {start finish : Option V} {ρ α : Rat}

namespace Extended
noncomputable section

@[match_pattern] abbrev source : V ⊕ Bool := .inr false
@[match_pattern] abbrev sink : V ⊕ Bool := .inr true

def IsArc (E : List (Arc V)) (start finish : Option V) : Arc (V ⊕ Bool) → Prop
  | (.inl u, .inl v) => (u, v) ∈ E ∧ u ≠ v
  | (source, .inl v) => Allows start v
  | (.inl v, sink) => Allows finish v
  | (sink, source) => True
  | _ => False

def arcs (E : List (Arc V)) (start finish : Option V) := select (IsArc E start finish) all

def cost (c : Arc V → Rat) : Arc (V ⊕ Bool) → Rat
  | (.inl u, .inl v) => c (u, v)
  | _ => 0

def flow (x : Arc V → Rat) (a b : V → Rat) : Arc (V ⊕ Bool) → Rat
  | (.inl u, .inl v) => when (u ≠ v) (x (u, v))
  | (source, .inl v) => a v
  | (.inl v, sink) => b v
  | (sink, source) => 1
  | _ => 0

theorem mem_arcs {e : Arc (V ⊕ Bool)} : e ∈ arcs E start finish ↔ IsArc E start finish e := by simp [arcs]

theorem closable : Closable (arcs E start finish) source sink := by
  refine ⟨nofun, ?_, ?_⟩ <;> rintro ⟨u | _ | _, v | _ | _⟩ <;> simp [mem_arcs, IsArc]

theorem dot_flow (g : Arc (V ⊕ Bool) → Rat) : dot (flow x a b) g
    = (∑ e, when (e.1 ≠ e.2) (x e) * g (.inl e.1, .inl e.2))
      + (∑ v, (a v * g (source, .inl v) + b v * g (.inl v, sink))) + g (sink, source) := by
  simp only [dot, sum_prod, sum_sum, sum_bool, flow, Rat.zero_mul, Rat.one_mul, sum_zero, Rat.add_zero,
    Rat.zero_add, sum_add]
  ac_rfl

theorem dot_flow_of_loops (g : Arc (V ⊕ Bool) → Rat) (loops : ∀ v, g (v, v) = 0) : dot (flow x a b) g
    = (dot x fun e => g (.inl e.1, .inl e.2))
      + (∑ v, (a v * g (source, .inl v) + b v * g (.inl v, sink))) + g (sink, source) := by
  rw [dot_flow, sum_congr (g := fun e : Arc V => x e * g (.inl e.1, .inl e.2)) fun e _ => by
    by_cases loop : e.1 = e.2 <;> simp [loop, loops]]; rfl

theorem feasible (h : OpenFeasible E start finish x a b) : Feasible (arcs E start finish) (flow x a b) := by
  have nonneg : ∀ e, 0 ≤ flow x a b e := by
    rintro ⟨u | _ | _, v | _ | _⟩ <;> simp only [flow, Rat.le_refl, h.source.1, h.sink.1]
    · exact when_nonneg fun _ => h.arcs.1 _
    · decide
  have circulation : Circulation id (flow x a b) := fun φ => by
    rw [climb, dot_flow_of_loops _ fun _ => Rat.sub_self]
    show climb id x (φ <| .inl ·) + _ + _ = 0
    rw [climb_flows, ← sum_add, sum_congr (g := fun v => b v * φ sink - a v * φ source) fun v _ => by
      have : inflow x v = outflow x v + b v - a v := by have := h.conserved v; clear nonneg; grind only
      simp only [this, id]; clear nonneg this; grind only,
      sum_sub, sum_mul_right, sum_mul_right, h.source.2.1, h.sink.2.1]
    simp only [id]; clear nonneg; grind only
  have side (S : V ⊕ Bool → Prop) (later : ¬ S source) (some : ∃ v, S v) : 2 ≤ cut (flow x a b) S := by
    by_cases last : S sink
    · have : 1 ≤ entering id (flow x a b) S :=
        circulation.leaving S ▸ Rat.le_trans (by simp [later, last, flow])
        (le_sum (FiniteType.complete (sink, source)) fun e _ => when_nonneg fun _ => nonneg e)
      rw [circulation.cut_eq]; clear nonneg some; grind only
    have total := dot_flow_of_loops (x := x) (a := a) (b := b) (fun e => when (Crosses S e) 1)
      (by simp [Crosses])
    simp only [dot, mul_when, Rat.mul_one] at total
    rw [cut, sumArcs_eq, total,
      when_neg (P := Crosses S (sink, source)) (not_not_intro (iff_of_false last later)),
      Rat.add_zero]
    refine Rat.le_trans (h.cuts (S <| .inl ·) (by simpa [Sum.exists, later, last] using some))
      (Std.le_of_eq (congr (congrArg _ (sumArcs_eq _)) (sum_congr fun v _ => ?_)))
    by_cases inside : S (.inl v) <;> simp [Crosses, inside, later, last, Rat.add_zero]
  refine ⟨nonneg, ?_, circulation.conserved, fun S inside outside => ?_⟩
  · rintro ⟨u | _ | _, v | _ | _⟩ <;> simp only [mem_arcs, IsArc, flow, implies_true, not_true, false_implies]
    · intro absent
      by_cases loop : u = v
      · exact when_neg (not_not_intro loop)
      · rw [h.arcs.2 _ (absent ⟨·, loop⟩), when_zero]
    · exact h.sink.2.2 u
    · exact h.source.2.2 v
  · by_cases first : S source
    · exact cut_compl _ S ▸ side _ (not_not_intro first) outside
    · exact side S first inside

/-- Take the sink off a walk. -/
theorem restrict {W : List (Arc (V ⊕ Bool))} {u : V}
    (walk : WalkIn (forward (arcs E start finish) source) (.inl u) W sink) :
    ∃ P t, Allows finish t ∧ WalkIn E u P t ∧ sum W (cost c) = sum P c ∧
      ∀ v, .inl v ∈ vertices (.inl u) W → v ∈ vertices u P := by
  induction W generalizing u with
  | nil => exact nomatch walk.2
  | cons e W ih =>
    have ⟨he, rest⟩ := List.cons_subset.1 walk.1
    have arc := mem_arcs.1 (mem_forward.1 he).1
    obtain ⟨_, v | _ | _⟩ := e <;> cases walk.2.1
    · have ⟨P, t, last, path, same, visits⟩ := ih ⟨rest, walk.2.2⟩
      exact ⟨(u, v) :: P, t, last, .cons arc.1 path, congrArg (c (u, v) + ·) same, fun w k =>
        mem_vertices_cons.2 ((mem_vertices_cons.1 k).imp Sum.inl.inj (visits w))⟩
    · exact arc.elim
    · obtain _ | ⟨f, W⟩ := W
      · exact ⟨[], u, arc, .nil, Rat.add_zero _, by simp [vertices]⟩
      · exact absurd walk.2.2.1 (closable.forward_tail (rest List.mem_cons_self))

/-- A ratio between the source and the sink holds for the open path. -/
theorem within {c' : Arc (V ⊕ Bool) → Rat} (closed : ClosedWithin ρ (arcs E start finish) c' source sink)
    (same : ∀ e ∈ arcs E start finish, c' e = cost c e) (positive : 0 ≤ ρ) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    OpenWithin ρ E c start finish := by
  obtain ⟨_ | ⟨e, W⟩, ⟨walk, everywhere⟩, cheap⟩ := closed
  · exact nomatch walk.2
  rw [sum_congr fun e he => same e (mem_forward.1 (walk.1 he)).1] at cheap
  have ⟨he, rest⟩ := List.cons_subset.1 walk.1
  have arc := mem_arcs.1 (mem_forward.1 he).1
  obtain ⟨_, s | _ | _⟩ := e <;> cases walk.2.1 <;> try exact arc.elim
  have ⟨P, t, last, path, equal, visits⟩ := restrict (c := c) ⟨rest, walk.2.2⟩
  refine ⟨s, P, t, arc, last, ⟨path, fun v =>
    visits v ((mem_vertices_cons.1 (everywhere _)).resolve_left nofun)⟩,
    fun x a b h => Rat.le_trans (Rat.le_trans (by simp [cost, equal, Rat.zero_add])
      (cheap _ (feasible h) rfl))
      (Rat.mul_le_mul_of_nonneg_left ?_ positive)⟩
  have : dot c' (flow x a b) = dot (flow x a b) (cost c) := sum_congr fun e _ => by
    by_cases he : e ∈ arcs E start finish
    · rw [same e he, Rat.mul_comm]
    · simp [(feasible h).support e he]
  simp only [this, dot_flow, cost, Rat.mul_zero, Rat.add_zero, sum_zero, value_eq_dot]
  refine sum_le fun e _ => ?_
  by_cases loop : e.1 = e.2
  · rw [when_neg (not_not_intro loop), Rat.zero_mul]
    by_cases he : e ∈ E
    · exact Rat.mul_nonneg (nonneg e he) (h.arcs.1 e)
    · simp [h.arcs.2 e he]
  · rw [when_pos loop, Rat.mul_comm]; exact Rat.le_refl

theorem cost_nonneg (nonneg : ∀ e ∈ E, 0 ≤ c e) : ∀ e ∈ arcs E start finish, 0 ≤ cost c e := by
  rintro ⟨u | _, v | _⟩ he <;> try exact Rat.le_refl
  exact nonneg _ (mem_arcs.1 he).1

end
end Extended

open Extended

/-- The ratio of the recursion holds for paths with given or free ends. -/
theorem openWithin (recursion : RegionsAugment ρ) (large : 12 ≤ ρ) (h : OpenFeasible E start finish x a b)
    (nonneg : ∀ e ∈ E, 0 ≤ c e) : OpenWithin ρ E c start finish :=
  within (closable.within recursion large (feasible h) rfl (cost_nonneg nonneg) rfl) (fun _ _ => rfl)
    (Rat.le_trans (by decide) large) nonneg

/-- The free vertices without an arc in go with the source, and the others with the sink. -/
theorem openWithin_unit (solvable : ∀ P : Pair (V ⊕ Bool), ∃ H, P.Solves α H) (large : 1 ≤ α)
    (h : OpenFeasible E start finish x a b) (equal : EqualCosts E c) :
    OpenWithin (2 * α - 1) E c start finish := by
  obtain ⟨unit, Free, nonneg, ends, equal⟩ := equal
  have sides : Sides (arcs E start finish) source sink
      (Sum.elim (fun v => Free v ∧ ∀ e ∈ E, e.2 ≠ v) (· = false)) (Sum.elim (¬ Free ·) fun _ => False)
      (Sum.elim (fun v => Free v ∧ ∀ e ∈ E, e.1 ≠ v) (· = true)) := by
    refine ⟨rfl, rfl, ?_, ?_⟩
    · rintro (v | _ | _)
      · exact ⟨fun k => ⟨(k ·.1), (k ·.1)⟩, fun k free => (ends v free).elim (k.1 ⟨free, ·⟩) (k.2 ⟨free, ·⟩)⟩
      all_goals simp
    · rintro ⟨u | _ | _, v | _ | _⟩ he
      · have arc := (mem_arcs.1 he).1
        exact fun _ => ⟨fun k => absurd rfl (k.2 _ arc), fun k => absurd rfl (k.2 _ arc)⟩
      all_goals revert he; simp [mem_arcs, IsArc]
  refine OpenWithin.rescale (c' := unitCost (¬ Free ·)) ?_ nonneg fun e he => by
    rw [equal e he, unitCost, mul_when, Rat.mul_one]
  refine within (sides.within_unit closable solvable large (feasible h) rfl) ?_
    (by clear solvable sides ends equal; grind only) fun _ _ => when_nonneg fun _ => by decide
  rintro ⟨u | _, v | _⟩ _ <;> simp [unitCost, cost]

end Vygen
