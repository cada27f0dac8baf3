import Vygen.Paths.Relaxation
import Vygen.Reduction.Dual

/-! # The distance graph

A walk of the distance graph expands to one of the digraph, at the same cost. A walk between two
stops can be cut short to one of the distance graph. -/

namespace Vygen
variable {V T : Type} {E P : List (Arc V)} {c : Arc V → Rat} {s t u v w : V} {stop : T → V} {i j : T}
  {Q : List (Arc T)} {ρ : Rat}

theorem WalkIn.cost_nonneg (walk : WalkIn E u P v) (nonneg : ∀ e ∈ E, 0 ≤ c e) : 0 ≤ sum P c :=
  sum_nonneg fun e he => nonneg e (walk.1 he)

section
variable (nonneg : ∀ e ∈ E, 0 ≤ c e)
include nonneg

/-- Cut off what comes before the first stop. -/
theorem WalkIn.from_stop (walk : WalkIn E s P t) (visited : stop j ∈ vertices s P) :
    ∃ i P', WalkIn E (stop i) P' t ∧ sum P' c ≤ sum P c ∧
      ∀ j, stop j ∈ vertices s P → stop j ∈ vertices (stop i) P' := by
  induction walk using WalkIn.induction with
  | nil => cases mem_vertices_nil.1 visited; exact ⟨j, [], .nil, Rat.le_refl, fun _ => id⟩
  | cons e P he rest ih =>
    by_cases here : ∃ i, stop i = e.1
    · have ⟨i, eq⟩ := here
      exact ⟨i, e :: P, by rw [eq]; exact ⟨.cons he rest, Rat.le_refl, fun _ => id⟩⟩
    have later {j : T} (h : stop j ∈ vertices e.1 (e :: P)) :=
      (mem_vertices_cons.1 h).resolve_left (here ⟨j, ·⟩)
    have ⟨i, P', walk, cheaper, visits⟩ := ih (later visited)
    exact ⟨i, P', walk, Rat.zero_add (sum P' c) ▸ Rat.le_trans (Rat.add_le_add_right.2 (nonneg e he))
      (Rat.add_le_add_left.2 cheaper), fun j h => visits j (later h)⟩

/-- Cut off what comes after the last stop. -/
theorem WalkIn.to_stop (walk : WalkIn E s P t) (visited : stop j ∈ vertices s P) :
    ∃ i P', WalkIn E s P' (stop i) ∧ sum P' c ≤ sum P c ∧ ∀ j, stop j ∈ vertices s P →
      stop j ∈ vertices s P' := by
  induction walk using WalkIn.induction generalizing j with
  | nil => cases mem_vertices_nil.1 visited; exact ⟨j, [], .nil, Rat.le_refl, fun _ => id⟩
  | cons e P he rest ih =>
    by_cases more : ∃ i, stop i ∈ vertices e.2 P
    · have ⟨i, P', walk, cheaper, visits⟩ := more.elim fun _ => ih
      exact ⟨i, e :: P', .cons he walk, Rat.add_le_add_left.2 cheaper, fun j h =>
        mem_vertices_cons.2 ((mem_vertices_cons.1 h).imp_right (visits j))⟩
    have here {j : T} (h : stop j ∈ vertices e.1 (e :: P)) :=
      (mem_vertices_cons.1 h).resolve_right (more ⟨j, ·⟩)
    exact ⟨j, [], here visited ▸ .nil, (WalkIn.cons he rest).cost_nonneg nonneg, fun _ h =>
      mem_vertices_nil.2 (here h)⟩

variable [FiniteType V]

/-- Some walk is cheapest: only paths matter, and their cost depends on a finite set of arcs. -/
theorem Reach.cheapest (reach : Reach E u v) :
    (∃ P, WalkIn E u P v ∧ sum P c = dist E c u v) ∧ ∀ P, WalkIn E u P v → dist E c u v ≤ sum P c := by
  let price (A : Arc V → Prop) := ∑ e with A e, c e
  have simple {P} (walk : WalkIn E u P v) : ∃ A, (∃ Q, WalkIn E u Q v ∧ sum Q c = price A) ∧
      price A ≤ sum P c := by
    have ⟨Q, sub, path, nodup⟩ := walk.2.exists_path
    have once (e : Arc V) : copies Q e = when (e ∈ Q) 1 := by
      simpa [copies] using sum_exclusive (q := 1) (P := (· = e))
        ((List.pairwise_map.1 (List.nodup_cons.1 nodup).2).imp fun ne both => ne (by rw [both.1, both.2]))
    refine ⟨(· ∈ Q), ⟨Q, ⟨sub.trans walk.1, path⟩, ?_⟩, ?_⟩ <;> rw [← dot_copies]
    · simp only [dot, once, when_mul, Rat.one_mul, price]
    · refine sum_le fun e _ => ?_
      by_cases he : e ∈ P
      · rw [← Rat.one_mul (c e), ← when_mul, Rat.one_mul]
        exact Rat.mul_le_mul_of_nonneg_right (Rat.le_trans (when_le (by decide) fun _ => rfl)
          (le_sum (f := fun f => when (f = e) 1) he fun _ _ => when_nonneg fun _ => by decide))
            (nonneg e (walk.1 he))
      · rw [when_neg (he <| sub ·), (onArcs_copies (List.Subset.refl P)).2 e he, Rat.zero_mul];
        exact Rat.le_refl
  have ⟨A, attained, least⟩ := exists_greatest (-price ·)
    (reach.elim fun _ walk => (simple walk).imp fun _ => And.left)
  exact Classical.epsilon_spec (p := fun d => (∃ P, WalkIn E u P v ∧ sum P c = d) ∧ ∀ P, WalkIn E u P v →
    d ≤ sum P c)
    ⟨price A, attained, fun P walk => (simple walk).elim fun B h =>
      Rat.le_trans (Rat.neg_le_neg_iff.1 (least B h.1)) h.2⟩

theorem WalkIn.dist_le (walk : WalkIn E u P v) : dist E c u v ≤ sum P c :=
  (Reach.cheapest nonneg ⟨P, walk⟩).2 P walk

theorem Reach.dist_nonneg (reach : Reach E u v) : 0 ≤ dist E c u v :=
  (reach.cheapest nonneg).1.elim fun _ h => h.2 ▸ h.1.cost_nonneg nonneg

theorem legCost_le {e : Arc V} (he : e ∈ E) : legCost E c id e ≤ c e :=
  Rat.le_trans ((WalkIn.cons he .nil).dist_le nonneg) (Std.le_of_eq (Rat.add_zero _))

theorem dist_self (u : V) : dist E c u u = 0 :=
  Rat.le_antisymm (WalkIn.nil.dist_le nonneg) (Reach.refl.dist_nonneg nonneg)

theorem Reach.triangle (first : Reach E u v) (second : Reach E v w) :
    dist E c u w ≤ dist E c u v + dist E c v w := by
  have ⟨P, there, a⟩ := (first.cheapest nonneg).1
  have ⟨Q, on, b⟩ := (second.cheapest nonneg).1
  rw [← a, ← b, ← sum_append]; exact (there.append on).dist_le nonneg

end

variable [FiniteType T]

theorem mem_legs {e : Arc T} : e ∈ legs E stop ↔ e.1 ≠ e.2 ∧ Reach E (stop e.1) (stop e.2) :=
  mem_select.trans (and_iff_right (FiniteType.complete e))

variable [FiniteType V] (nonneg : ∀ e ∈ E, 0 ≤ c e)
include nonneg

theorem legCost_nonneg : ∀ e ∈ legs E stop, 0 ≤ legCost E c stop e :=
  fun _ he => (mem_legs.1 he).2.dist_nonneg nonneg

theorem WalkIn.expand (walk : WalkIn (legs E stop) i Q j) : ∃ P, WalkIn E (stop i) P (stop j) ∧
    sum P c = sum Q (legCost E c stop) ∧ ∀ k ∈ vertices i Q, stop k ∈ vertices (stop i) P := by
  induction walk using WalkIn.induction with
  | nil => exact ⟨[], .nil, rfl, fun _ h => mem_vertices_nil.1 h ▸ start_mem⟩
  | cons e Q he _ ih =>
    have ⟨P, rest, cost, visits⟩ := ih
    have ⟨R, leg, cheapest⟩ := ((mem_legs.1 he).2.cheapest nonneg).1
    exact ⟨R ++ P, leg.append rest, by rw [sum_append, cheapest, cost]; rfl, fun k h =>
      leg.2.mem_append.2 ((mem_vertices_cons.1 h).imp (fun eq : k = e.1 => eq ▸ start_mem) (visits k))⟩

theorem WalkIn.shortcut (walk : WalkIn E (stop i) P (stop j)) : ∃ Q, WalkIn (legs E stop) i Q j ∧
    sum Q (legCost E c stop) ≤ sum P c ∧ ∀ k, stop k ∈ vertices (stop i) P → k ∈ vertices i Q := by
  suffices ∀ wanted : List T, ∃ Q, WalkIn (legs E stop) i Q j ∧ sum Q (legCost E c stop) ≤ sum P c ∧
      ∀ k ∈ wanted, stop k ∈ vertices (stop i) P → k ∈ vertices i Q by simpa using this all
  intro wanted
  induction wanted generalizing i j P with
  | nil =>
    by_cases same : i = j
    · exact ⟨[], same ▸ .nil, walk.cost_nonneg nonneg, nofun⟩
    · exact ⟨[(i, j)], .cons (mem_legs.2 ⟨same, P, walk⟩) .nil,
        Rat.le_trans (Std.le_of_eq (Rat.add_zero _)) (walk.dist_le nonneg), nofun⟩
  | cons k wanted ih =>
    by_cases visited : stop k ∈ vertices (stop i) P
    · obtain ⟨P₁, P₂, rfl, first, second⟩ := walk.split_at visited
      have ⟨Q₁, there, cost₁, visits₁⟩ := ih first
      have ⟨Q₂, on, cost₂, visits₂⟩ := ih second
      refine ⟨_, there.append on, ?_, List.forall_mem_cons.2 ⟨fun _ => there.2.mem_append.2 (.inr start_mem),
        fun l hl h => there.2.mem_append.2 ((first.2.mem_append.1 h).imp (visits₁ l hl) (visits₂ l hl))⟩⟩
      rw [sum_append, sum_append]
      exact Rat.le_trans (Rat.add_le_add_right.2 cost₁) (Rat.add_le_add_left.2 cost₂)
    · exact (ih walk).imp fun _ h => ⟨h.1, h.2.1, List.forall_mem_cons.2 ⟨(absurd · visited), h.2.2⟩⟩

/-- A walk between two stops, through all of them, solves the path LP of the distance graph. -/
theorem Through.relax (h : Through E stop (stop i) P (stop j)) :
    ∃ x, PathFeasible (legs E stop) i j x ∧ value (legCost E c stop) x ≤ sum P c :=
  have ⟨Q, walk, cheaper, visits⟩ := h.1.shortcut nonneg
  ⟨copies Q, Spanning.feasible ⟨walk, fun k => visits k (h.2 k)⟩, value_copies (F := Q) _ ▸ cheaper⟩

theorem Through.relax_closed (h : Through E stop s P s) (i : T) :
    ∃ x, Feasible (legs E stop) x ∧ value (legCost E c stop) x ≤ sum P c := by
  obtain ⟨P₁, P₂, rfl, first, second⟩ := h.1.split_at (h.2 i)
  rw [sum_perm List.perm_append_comm]
  exact (Through.relax nonneg ⟨second.append first, fun k =>
    second.2.mem_append.2 (first.2.mem_append.1 (h.2 k)).symm⟩).imp fun _ h => ⟨h.1.closed, h.2⟩

theorem Through.relax_open {start finish : Option T} (h : Through E stop s P t) (i : T)
    (first : Allows (start.map stop) s) (last : Allows (finish.map stop) t) :
    ∃ x a b, OpenFeasible (legs E stop) start finish x a b ∧ value (legCost E c stop) x ≤ sum P c := by
  have ⟨j, P₁, begins, h₁, cost₁⟩ : ∃ j P₁, Allows start j ∧ Through E stop (stop j) P₁ t ∧
      sum P₁ c ≤ sum P c := by
    cases start with
    | some j => exact ⟨j, P, .inr rfl, allows_some.1 first ▸ h, Rat.le_refl⟩
    | none =>
      have ⟨j, P₁, walk, cost, visits⟩ := h.1.from_stop nonneg (h.2 i)
      exact ⟨j, P₁, .inl rfl, ⟨walk, fun k => visits k (h.2 k)⟩, cost⟩
  have ⟨k, P₂, ends, h₂, cost₂⟩ : ∃ k P₂, Allows finish k ∧ Through E stop (stop j) P₂ (stop k) ∧
      sum P₂ c ≤ sum P₁ c := by
    cases finish with
    | some k => exact ⟨k, P₁, .inr rfl, allows_some.1 last ▸ h₁, Rat.le_refl⟩
    | none =>
      have ⟨k, P₂, walk, cost, visits⟩ := h₁.1.to_stop nonneg (h₁.2 i)
      exact ⟨k, P₂, .inl rfl, ⟨walk, fun l => visits l (h₁.2 l)⟩, cost⟩
  have ⟨x, feasible, cost⟩ := h₂.relax nonneg
  exact ⟨x, _, _, feasible.opened begins ends, Rat.le_trans cost (Rat.le_trans cost₂ cost₁)⟩

/-- A tour of the distance graph, as a closed walk of the digraph from any stop. -/
theorem TourWithin.expand (h : TourWithin ρ (legs E stop) (legCost E c stop)) (i : T) :
    ∃ P, Through E stop (stop i) P (stop i) ∧
      ∀ x, Feasible (legs E stop) x → sum P c ≤ ρ * value (legCost E c stop) x :=
  have ⟨_, tour, cheap⟩ := h
  have ⟨_, spanning, perm⟩ := tour.exists_walk i
  have ⟨P, walk, cost, visits⟩ := spanning.1.expand nonneg
  ⟨P, ⟨walk, fun k => visits k (spanning.2 k)⟩, by rw [cost, sum_perm perm]; exact cheap⟩

theorem OpenWithin.expand {start finish : Option T}
    (h : OpenWithin ρ (legs E stop) (legCost E c stop) start finish) :
    StopsPathWithin ρ E c stop start finish :=
  have allows {given : Option T} {i : T} (h : Allows given i) : Allows (given.map stop) (stop i) :=
    h.imp (congrArg _) (congrArg _)
  have ⟨_, _, _, first, last, spanning, cheap⟩ := h
  have ⟨P, walk, cost, visits⟩ := spanning.1.expand nonneg
  ⟨_, P, _, allows first, allows last, ⟨walk, fun k => visits k (spanning.2 k)⟩, cost ▸ cheap⟩

end Vygen
