import Vygen.Paths.Chain

/-! # A flow from `s` to `t`, closed by one arc back

In this and the next files `s` is a source and `t` a sink, but for one arc from `t` to `s` that
carries one unit. The flow is then a solution of (1), and the rest of its support is a chain. -/

namespace Vygen
variable {V : Type} {E : List (Arc V)} {x : Arc V → Rat} {s t u v w : V} {e : Arc V} {A K : V → Prop}

/-- Only the arc from `t` to `s` enters `s` or leaves `t`. -/
structure Closable (E : List (Arc V)) (s t : V) : Prop where
  different : s ≠ t
  loopless : ∀ e ∈ E, e.1 ≠ e.2
  ends : ∀ e ∈ E, e.2 = s ∨ e.1 = t → e = (t, s)

/-- All arcs but the one back to `s`. -/
noncomputable def forward (E : List (Arc V)) (s : V) : List (Arc V) := select (·.2 ≠ s) E

theorem mem_forward : e ∈ forward E s ↔ e ∈ E ∧ e.2 ≠ s := mem_select

theorem Reach.source (h : Reach (forward E s) u s) : u = s :=
  Classical.byContradiction fun other =>
    h.spread (S := (· ≠ s)) (fun _ he _ => (mem_forward.1 he).2) other rfl

theorem Closable.forward_tail (h : Closable E s t) (he : e ∈ forward E s) : e.1 ≠ t := fun eq =>
  (mem_forward.1 he).2 (congrArg (·.2) (h.ends e (mem_forward.1 he).1 (.inr eq)))

theorem Closable.sink (h : Closable E s t) (reach : Reach (forward E s) t v) : v = t :=
  reach.spread (S := (· = t)) (fun _ he eq => absurd eq (h.forward_tail he)) rfl

variable [FiniteType V]

theorem Closable.entering_source (h : Closable E s t) (arcs : OnArcs E x) :
    entering id x (· = s) = x (t, s) := by
  rw [entering, sum_only (t, s) fun e other => ?_, when_pos ⟨h.different.symm, rfl⟩]
  by_cases head : e.2 = s
  · rw [arcs.2 e fun he => other (h.ends e he (.inl head)), when_zero]
  · exact when_neg (head ·.2)

/-- One path costs at most `ρ` times each solution of (1) that goes back only once. -/
def ClosedWithin (ρ : Rat) (E : List (Arc V)) (c : Arc V → Rat) (s t : V) : Prop :=
  ∃ P, Spanning (forward E s) s P t ∧ ∀ x, Feasible E x → x (t, s) = 1 → sum P c ≤ ρ * dot c x

/-- The path LP has an optimum. It has a dual as in (1), if the arc back gets a suitable cost. -/
theorem Closable.exists_dual (h : Closable E s t) {c : Arc V → Rat} (feasible : Feasible E x)
    (once : x (t, s) = 1) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    ∃ best c' y, Feasible E best ∧ best (t, s) = 1 ∧
      (∀ x, Feasible E x → x (t, s) = 1 → dot c best ≤ dot c x) ∧
      (∀ e, e ≠ (t, s) → c' e = c e) ∧ Dual best c' s y := by
  classical
  let p : Program (V ⊕ (V → Prop)) (Arc V) :=
    { relaxation E c s with capped := fun e => e ∉ E ∨ e = (t, s), cap := fun e => when (e ∈ E) 1 }
  have solution (x) (feasible : Feasible E x) (once : x (t, s) = 1) : p.Solution x :=
    have plain := (relaxation_solution (c := c) (root := s)).2 feasible
    ⟨plain.ge, plain.eq, plain.nonneg, fun e capped => by
      show _ ≤ when _ 1
      by_cases he : e ∈ E
      · rw [when_pos he, capped.resolve_left (not_not_intro he), once]; exact Rat.le_refl
      · rw [when_neg he, feasible.support e he]; exact Rat.le_refl⟩
  have ⟨best, m, optimum⟩ := p.exists_optimum ⟨x, solution x feasible once⟩
    fun e => (Classical.em (e ∈ E)).imp (nonneg e) .inl
  have solves : Feasible E best := (relaxation_solution (c := c) (root := s)).1
    ⟨optimum.ge, optimum.eq, optimum.nonneg, fun e absent =>
      Rat.le_trans (optimum.le_cap e (.inl absent)) (Std.le_of_eq (when_neg absent))⟩
  refine ⟨best, fun e => if e = (t, s) then dot m (p.A · e) else c e,
    fun S => when (¬ S s ∧ ∃ v, S v) (m (.inr S)), solves, Rat.le_antisymm
      (Rat.le_trans (optimum.le_cap _ (.inr rfl))
        (Std.le_of_eq (when_pos (feasible.onArcs.mem (once ▸ by decide)))))
      (h.entering_source solves.onArcs ▸ solves.one_le_entering rfl h.different.symm),
    fun x a b => optimum.least x (solution x a b), fun _ => (if_neg ·),
    fun S => when_nonneg fun _ => optimum.sign _ (by simp [p, relaxation]), fun S pos => ?_,
    (m <| .inl ·), fun e pos => Eq.trans (b := dot m (p.A · e)) ?_ ?_⟩
  · have ⟨cut, pos⟩ := when_pos_iff.1 pos
    have : dot ((relaxation E c s).A (.inr S)) best = when _ 1 := optimum.tight (.inr S) (Rat.ne_of_gt pos)
    rw [relaxation_row, when_pos cut, when_pos cut] at this
    exact ⟨cut.1, this⟩
  · exact ite_eq_left_iff.2 fun other => Rat.le_antisymm (optimum.used e pos)
      (optimum.room e fun capped => (capped.elim (· (solves.onArcs.mem pos)) other).elim)
  · rw [dot, sum_sum, Rat.add_comm]
    congr 1
    · simp only [p, relaxation, Sum.elim_inr, dot, mul_when, when_mul]
    · exact dot_incidence id (m <| .inl ·) e

theorem Instance.reach_forward (I : Instance V) (s v : V) : Reach (forward I.E s) s v :=
  (I.feasible.reach s v).spread (fun e he reach => Classical.byCases (fun eq : e.2 = s => eq ▸ .refl)
    fun ne => reach.trans (.arc (mem_forward.2 ⟨he, ne⟩))) .refl

/-- The arcs of the instance are the support of a closed flow. -/
structure Instance.Closes (I : Instance V) (s t : V) : Prop extends Closable I.E s t where
  positive : ∀ e ∈ I.E, 0 < I.x e
  once : I.x (t, s) = 1

namespace Instance.Closes
variable {I : Instance V} (h : I.Closes s t)
include h

/-- A subset of some arcs that carries as much flow is all of them. -/
theorem same_arcs {p q : Arc V → Prop} (sub : ∀ e ∈ I.E, p e → q e)
    (flow : (∑ e with q e, I.x e) ≤ ∑ e with p e, I.x e) :
    (∑ e with q e, I.x e) = (∑ e with p e, I.x e) ∧ ∀ e ∈ I.E, q e → p e := by
  have termwise (e : Arc V) (_ : e ∈ all) : when (p e) (I.x e) ≤ when (q e) (I.x e) := by
    by_cases he : e ∈ I.E
    · exact when_le (I.feasible.nonneg e) (sub e he)
    · simp [I.feasible.support e he]
  refine ⟨Rat.le_antisymm flow (sum_le termwise), fun e he holds => (when_pos_iff (q := I.x e)).1 ?_ |>.1⟩
  rw [eq_of_sum_le termwise flow (FiniteType.complete e), when_pos holds]; exact h.positive e he

theorem finish (v : V) : Reach (forward I.E s) v t := Classical.byContradiction fun none =>
  (I.feasible.reach v t).spread (S := (¬ Reach (forward I.E s) · t)) (fun e he tail head => tail
    (Classical.byCases (fun eq : e.2 = s => h.ends e he (.inl eq) ▸ .refl)
      fun ne => (Reach.arc (mem_forward.2 ⟨he, ne⟩)).trans head)) none .refl

/-- Only the arc back enters the part before the component of `w`. So one unit leaves that part,
and the component needs all of it. -/
theorem component (other : w ≠ s) : entering id I.x (Strong (forward I.E s) w) = 1 ∧
    ∀ e ∈ I.E, Reach (forward I.E s) e.1 w → ¬ Reach (forward I.E s) w e.1 → Reach (forward I.E s) e.2 w := by
  let Before (v : V) := Reach (forward I.E s) v w ∧ ¬ Reach (forward I.E s) w v
  have one : entering id I.x Before = 1 := by
    rw [← h.entering_source I.feasible.onArcs |>.trans h.once]
    refine sum_congr fun e _ => ?_
    by_cases he : e ∈ I.E
    · refine congrArg (when · _) (propext ?_)
      by_cases head : e.2 = s
      · cases h.ends e he (.inl head)
        exact iff_of_true ⟨(·.2 (h.finish w)), I.reach_forward s w, other ∘ Reach.source⟩
          ⟨h.different.symm, rfl⟩
      · have arc := Reach.arc (mem_forward.2 ⟨he, head⟩)
        exact iff_of_false (fun k => k.1 ⟨arc.trans k.2.1, (k.2.2 <| ·.trans arc)⟩) (head ·.2)
    · simp [I.feasible.support e he]
  have leaving := (I.feasible.circulation.leaving Before).trans one
  have ⟨equal, same⟩ := h.same_arcs
    (p := fun e => ¬ Strong (forward I.E s) w e.1 ∧ Strong (forward I.E s) w e.2)
    (q := fun e => Before e.1 ∧ ¬ Before e.2)
    (fun e he ⟨tail, head⟩ =>
      have reach := (Reach.arc (mem_forward.2 ⟨he, fun eq => other (eq ▸ head.1).source⟩)).trans head.2
      ⟨⟨reach, (tail ⟨·, reach⟩)⟩, (·.2 head.1)⟩)
    (Rat.le_trans (Std.le_of_eq leaving)
      (I.feasible.one_le_entering (S := Strong (forward I.E s) w) (v := s) .refl (other ·.1.source)))
  exact ⟨equal.symm.trans leaving, fun e he a b =>
    Classical.byCases (fun k : Before e.2 => k.1) fun k => (same e he ⟨⟨a, b⟩, k⟩).2.2⟩

theorem component_tight (w : V) : entering id I.x (Strong (forward I.E s) w) = 1 := by
  by_cases source : w = s
  · rw [source, show Strong (forward I.E s) s = (· = s) from
      funext fun v => propext ⟨(·.2.source), (· ▸ .refl)⟩, h.entering_source I.feasible.onArcs, h.once]
  · exact (h.component source).1

theorem chain : Chain (forward I.E s) s t := by
  refine ⟨I.reach_forward s, h.finish, fun e he w => ?_⟩
  by_cases source : w = s
  · exact .inl (source ▸ I.reach_forward s _)
  have step (e) (he : e ∈ forward I.E s)
      (comparable : Reach (forward I.E s) w e.1 ∨ Reach (forward I.E s) e.1 w) :
      Reach (forward I.E s) w e.1 ∨ Reach (forward I.E s) e.2 w :=
    Classical.or_iff_not_imp_left.2 fun before =>
      (h.component source).2 e (mem_forward.1 he).1 (comparable.resolve_left before) before
  exact step e he ((I.reach_forward s e.1).spread (S := fun v => Reach _ w v ∨ Reach _ v w)
    (fun f hf k => (step f hf k).imp_left (·.trans (.arc hf))) (.inr (I.reach_forward s w)))

/-- If every path meets a tight set `K`, then it is entered from the part before it, and from
nowhere else. So the price of crossing it is a difference of potentials. -/
theorem unavoidable (tight : entering id I.x K = 1) (later : ¬ K s)
    (met : ¬ ∃ P, WalkIn (forward I.E s) s P t ∧ ∀ v, K v → v ∉ vertices s P) :
    ∃ φ : V → Rat, ∀ e ∈ forward I.E s, when (Crosses K e) 1 = φ e.2 - φ e.1 := by
  have ⟨Before, before⟩ : ∃ Before : V → Prop, ∀ w,
      Before w ↔ ∃ P, WalkIn (forward I.E s) s P w ∧ ∀ v, K v → v ∉ vertices s P := ⟨_, fun _ => .rfl⟩
  have source : Before s := (before s).2 ⟨[], .nil, fun v hv eq => later (mem_vertices_nil.1 eq ▸ hv)⟩
  have sink : ¬ Before t := met ∘ (before t).1
  have outside {v : V} (k : Before v) : ¬ K v := fun hv =>
    ((before v).1 k).elim fun _ k => k.2 v hv k.1.2.end_mem
  have onward (e) (he : e ∈ I.E) (k : Before e.1 ∧ ¬ Before e.2) : ¬ K e.1 ∧ K e.2 :=
    ⟨outside k.1, Classical.byContradiction fun head =>
      have ⟨P, walk, avoids⟩ := (before _).1 k.1
      k.2 ((before _).2 ⟨_, walk.append (.cons (mem_forward.2 ⟨he, fun eq => k.2 (eq ▸ source)⟩) .nil),
        fun v hv => by
          rw [walk.2.mem_append, mem_vertices_cons, mem_vertices_nil]
          rintro (k | rfl | rfl)
          · exact avoids v hv k
          · exact outside k.1 hv
          · exact head hv⟩)⟩
  have leaving := I.feasible.circulation.leaving Before
  have ⟨equal, only⟩ := h.same_arcs onward (Rat.le_trans (Std.le_of_eq tight)
    (Rat.le_trans (I.feasible.one_le_entering source sink) (Std.le_of_eq leaving.symm)))
  have ⟨_, never⟩ := h.same_arcs (p := (· = (t, s))) (q := fun e => ¬ Before e.1 ∧ Before e.2)
    (fun _ _ eq => eq ▸ ⟨sink, source⟩) (by
      rw [sum_eq_right, h.once]; exact Std.le_of_eq (leaving.symm.trans (equal.symm.trans tight)))
  refine ⟨fun v => -2 * when (Before v) 1 - when (K v) 1, fun e he => ?_⟩
  have ⟨he, head⟩ := mem_forward.1 he
  have a := onward e he; have b := only e he
  have c : ¬ (¬ Before e.1 ∧ Before e.2) := fun k => head (congrArg (·.2) (never e he k))
  clear before source sink outside onward leaving equal only never met tight
  grind only [when, Crosses]

end Instance.Closes
end Vygen
