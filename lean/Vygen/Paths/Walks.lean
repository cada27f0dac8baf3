import Vygen.Further.Problems
import Vygen.Recursion.Lifting

/-! # Walks in a digraph, and Euler's theorem -/

namespace Vygen
variable {V : Type} {E F P Q R : List (Arc V)} {s t u v w : V} {e : Arc V} {S : V → Prop}

theorem start_mem : u ∈ vertices u P := List.mem_cons_self

theorem mem_vertices_nil : w ∈ vertices u [] ↔ w = u := List.mem_singleton

theorem mem_vertices_cons : w ∈ vertices u (e :: P) ↔ w = u ∨ w ∈ vertices e.2 P := List.mem_cons

theorem mem_vertices : w ∈ vertices u P ↔ w = u ∨ ∃ e ∈ P, e.2 = w := by
  simp only [vertices, List.mem_cons, List.mem_map]

theorem head_mem (he : e ∈ P) : e.2 ∈ vertices u P := mem_vertices.2 (.inr ⟨e, he, rfl⟩)

theorem vertices_mono (sub : P ⊆ Q) (h : w ∈ vertices u P) : w ∈ vertices u Q :=
  mem_vertices.2 ((mem_vertices.1 h).imp_right (.imp fun _ h => ⟨sub h.1, h.2⟩))

theorem Walk.end_mem (h : Walk u P v) : v ∈ vertices u P := mem_vertices.2 (h.heads v (.inl rfl))

theorem Walk.tail_mem (h : Walk u P v) (he : e ∈ P) : e.1 ∈ vertices u P :=
  mem_vertices.2 (h.heads _ (.inr (verts_tail he)))

theorem Walk.visits (h : Walk u P v) : Visits u P = (· ∈ vertices u P) := funext fun w => propext
  ⟨fun k => k.elim (· ▸ start_mem) fun k => mem_vertices.2 (h.heads w (.inr k)),
    fun k => (mem_vertices.1 k).imp_right (.imp fun _ h => ⟨h.1, .inr h.2⟩)⟩

theorem Walk.mem_append (h : Walk u P v) :
    w ∈ vertices u (P ++ Q) ↔ w ∈ vertices u P ∨ w ∈ vertices v Q := by
  induction P generalizing u with
  | nil => cases h; exact ⟨.inr, (·.elim (mem_vertices_nil.1 · ▸ start_mem) id)⟩
  | cons e P ih => simp only [List.cons_append, mem_vertices_cons, ih h.2, or_assoc]

theorem Walk.split_at (h : Walk u P v) (hw : w ∈ vertices u P) :
    ∃ P₁ P₂, P = P₁ ++ P₂ ∧ Walk u P₁ w ∧ Walk w P₂ v := by
  induction P generalizing u with
  | nil => cases mem_vertices_nil.1 hw; exact ⟨[], [], rfl, rfl, h⟩
  | cons e P ih =>
    rcases mem_vertices_cons.1 hw with rfl | later
    · exact ⟨[], _, rfl, rfl, h⟩
    · obtain ⟨P₁, P₂, rfl, first, second⟩ := ih h.2 later
      exact ⟨e :: P₁, P₂, rfl, ⟨h.1, first⟩, second⟩

/-- A walk that gets into `S` has an arc that enters it. -/
theorem Walk.exists_entering (h : Walk u P v) (outside : ¬ S u) (hw : w ∈ vertices u P) (inside : S w) :
    ∃ e ∈ P, ¬ S e.1 ∧ S e.2 := by
  induction P generalizing u with
  | nil => exact absurd (mem_vertices_nil.1 hw ▸ inside) outside
  | cons e P ih =>
    by_cases head : S e.2
    · exact ⟨e, List.mem_cons_self, h.1 ▸ outside, head⟩
    · exact (ih h.2 head ((mem_vertices_cons.1 hw).resolve_left fun eq => outside (eq ▸ inside))).imp
        fun _ h => ⟨List.mem_cons_of_mem _ h.1, h.2⟩

/-- Costs that differ by a potential differ by the same amount on all walks with the same ends. -/
theorem Walk.sum_shift (h : Walk u P v) {c c' : Arc V → Rat} {φ : V → Rat}
    (shift : ∀ e ∈ P, c e = c' e + (φ e.2 - φ e.1)) : sum P c = sum P c' + (φ v - φ u) := by
  have := h.telescope φ
  rw [sum_congr shift, sum_add, sum_sub]; clear shift; grind only

namespace WalkIn

theorem nil : WalkIn E u [] u := ⟨List.nil_subset _, rfl⟩

theorem cons (he : e ∈ E) (h : WalkIn E e.2 P v) : WalkIn E e.1 (e :: P) v :=
  ⟨List.cons_subset.2 ⟨he, h.1⟩, rfl, h.2⟩

theorem append (hP : WalkIn E u P v) (hQ : WalkIn E v Q w) : WalkIn E u (P ++ Q) w :=
  ⟨List.append_subset.2 ⟨hP.1, hQ.1⟩, hP.2.append hQ.2⟩

theorem split_at (h : WalkIn E u P v) (hw : w ∈ vertices u P) :
    ∃ P₁ P₂, P = P₁ ++ P₂ ∧ WalkIn E u P₁ w ∧ WalkIn E w P₂ v := by
  obtain ⟨P₁, P₂, rfl, first, second⟩ := h.2.split_at hw
  have ⟨a, b⟩ := List.append_subset.1 h.1
  exact ⟨P₁, P₂, rfl, ⟨a, first⟩, b, second⟩

/-- Induction from the end of a walk backwards. -/
@[elab_as_elim] theorem induction {motive : (u : V) → (P : List (Arc V)) → WalkIn E u P v → Prop}
    (nil : motive v [] .nil)
    (cons : ∀ e P (he : e ∈ E) (h : WalkIn E e.2 P v), motive e.2 P h → motive e.1 (e :: P) (.cons he h))
    {u : V} {P : List (Arc V)} (h : WalkIn E u P v) : motive u P h := by
  induction P generalizing u with
  | nil => cases h.2; exact nil
  | cons e P ih =>
    have ⟨he, rest⟩ := List.cons_subset.1 h.1
    cases h.2.1; exact cons e P he ⟨rest, h.2.2⟩ (ih _)

end WalkIn

/-! ## Reachability -/

def Reach (E : List (Arc V)) (u v : V) : Prop := ∃ P, WalkIn E u P v

theorem Reach.refl : Reach E u u := ⟨[], .nil⟩

theorem Reach.arc (he : e ∈ E) : Reach E e.1 e.2 := ⟨[e], .cons he .nil⟩

theorem Reach.trans (h : Reach E u v) (k : Reach E v w) : Reach E u w :=
  h.elim fun _ h => k.elim fun _ k => ⟨_, h.append k⟩

theorem Reach.spread (h : Reach E u v) (step : ∀ e ∈ E, S e.1 → S e.2) (hu : S u) : S v :=
  Classical.byContradiction fun outside =>
    have ⟨_, sub, walk⟩ := h
    have ⟨e, he, tail, head⟩ := walk.exists_entering (S := (¬ S ·)) (not_not_intro hu) walk.end_mem outside
    head (step e (sub he) (Classical.not_not.1 tail))

theorem WalkIn.reach (h : WalkIn E u P v) (hw : w ∈ vertices u P) : Reach E u w ∧ Reach E w v :=
  have ⟨_, _, _, first, second⟩ := h.split_at hw
  ⟨⟨_, first⟩, _, second⟩

theorem stronglyConnected_iff : StronglyConnected E (fun _ => True) ↔ ∀ u v, Reach E u v := by
  simp [StronglyConnected, Reach, WalkIn, List.subset_def]

/-! ## Euler's theorem -/

/-- Arcs that carry `k + 1` units from `s` to `t` hold a walk, and the rest carries `k` units. -/
theorem exists_walk_of_carries {k : Rat} (nonneg : 0 ≤ k)
    (carries : ∀ φ : V → Rat, (∑ e ∈ R, φ e.2) + φ u + k * φ s = (∑ e ∈ R, φ e.1) + φ t + k * φ t) :
    ∃ P R', Walk u P t ∧ (P ++ R').Perm R ∧
      ∀ φ : V → Rat, (∑ e ∈ R', φ e.2) + k * φ s = (∑ e ∈ R', φ e.1) + k * φ t := by
  classical
  induction hn : R.length using Nat.strongRecOn generalizing R u with
  | _ n ih =>
    by_cases arrived : u = t
    · exact ⟨[], R, arrived, .refl _, fun φ => by
        have := carries φ; rw [arrived] at this; clear ih carries; grind only⟩
    have ⟨e, he, pos⟩ := exists_of_sum_pos (show 0 < outdegree R u by
      have balance := carries fun v => when (v = u) 1
      have := Rat.mul_nonneg nonneg (when_nonneg (P := s = u) (q := 1) fun _ => by decide)
      have := indegree_nonneg (F := R) (v := u)
      simp only [when_true, when_neg (Ne.symm arrived)] at balance
      unfold indegree outdegree at *; clear ih carries; grind only)
    obtain rfl := (when_pos_iff.1 pos).1
    have perm := List.perm_cons_erase he
    have ⟨P, R', walk, rest, left⟩ := ih _
      (by have := perm.length_eq; simp only [List.length_cons] at this; omega)
      (R := R.erase e) (u := e.2) (fun φ => by
        have := carries φ
        simp only [sum_perm perm, sum_cons] at this; clear ih carries pos perm; grind only) rfl
    exact ⟨e :: P, R', ⟨rfl, walk⟩, (rest.cons e).trans perm.symm, left⟩

/-- **Euler's theorem.** A walk can take in each Eulerian multiset that is connected to it. -/
theorem Walk.absorb (walk : Walk s P t) (eulerian : Eulerian F) [FiniteType V]
    (joined : ∀ v, Connected (P ++ F) s v) :
    ∃ Q, Walk s Q t ∧ Q.Perm (P ++ F) ∧ ∀ v, v ∈ vertices s Q := by
  classical
  induction hn : F.length using Nat.strongRecOn generalizing P F with
  | _ n ih =>
    by_cases touches : ∃ e ∈ F, e.1 ∈ vertices s P
    · have ⟨e, he, visited⟩ := touches
      obtain ⟨P₁, P₂, rfl, first, second⟩ := walk.split_at visited
      have perm := List.perm_cons_erase he
      have ⟨C, R, back, rest, _⟩ := exists_walk_of_carries (R := F.erase e) (u := e.2) (s := e.1) (t := e.1)
        Rat.le_refl fun φ => by
          have := eulerian.sum_tails φ
          simp only [sum_perm perm, sum_cons] at this; clear ih joined touches perm; grind only
      have cycle : Walk e.1 (e :: C) e.1 := ⟨rfl, back⟩
      have parts : (e :: C ++ R).Perm F := (rest.cons e).trans perm.symm
      have whole : (P₁ ++ (e :: C ++ P₂) ++ R).Perm (P₁ ++ P₂ ++ F) := by
        simp only [List.append_assoc]
        exact ((List.perm_append_comm_assoc ..).trans (parts.append_left P₂)).append_left P₁
      have ⟨Q, long, same, all⟩ := ih R.length (by have := parts.length_eq; simp at this; omega)
        (first.append (cycle.append second)) ((eulerian.perm parts.symm).of_append cycle.eulerian)
        (fun v => (joined v).mono fun _ => whole.mem_iff.2) rfl
      exact ⟨Q, long, same.trans whole, all⟩
    have all (v : V) : v ∈ vertices s P := ((joined v).closed (S := (· ∈ vertices s P)) fun e he =>
      (List.mem_append.1 he).elim (fun he => iff_of_true (walk.tail_mem he) (head_mem he)) fun he =>
        have ⟨f, hf, next⟩ := eulerian.exists_leaving he
        iff_of_false (touches ⟨e, he, ·⟩) fun h => touches ⟨f, hf, next ▸ h⟩).1 start_mem
    cases F with
    | nil => exact ⟨P, walk, by simp, all⟩
    | cons e _ => exact absurd ⟨e, List.mem_cons_self, all _⟩ touches

variable [FiniteType V]

/-- A tour is a closed walk from any vertex. -/
theorem Tour.exists_walk (tour : Tour E F) (s : V) : ∃ P, Spanning E s P s ∧ P.Perm F :=
  have ⟨P, walk, perm, all⟩ := Walk.absorb (P := []) (s := s) rfl tour.2.1 (tour.2.2 s)
  ⟨P, ⟨⟨perm.subset.trans tour.1, walk⟩, all⟩, perm⟩

/-! ## A list of arcs as a vector -/

/-- How often `F` holds `e`. -/
noncomputable def copies (F : List (Arc V)) (e : Arc V) : Rat := ∑ f ∈ F with f = e, 1

theorem dot_copies (g : Arc V → Rat) : dot (copies F) g = sum F g := by
  simpa [dot, copies] using (sum_group F id (fun _ => 1) g).symm

theorem sum_copies (p : Arc V → Prop) : (∑ e with p e, copies F e) = ∑ e ∈ F with p e, 1 := by
  simpa only [dot, mul_when, Rat.mul_one] using dot_copies (F := F) fun e => when (p e) 1

theorem value_eq_dot (c x : Arc V → Rat) : value c x = dot c x := sumArcs_eq _

theorem value_copies (c : Arc V → Rat) : value c (copies F) = sum F c := by
  rw [value_eq_dot, dot_comm, dot_copies]

omit [FiniteType V] in
theorem onArcs_copies (sub : F ⊆ E) : OnArcs E (copies F) :=
  ⟨fun _ => sum_nonneg fun _ _ => when_nonneg fun _ => by decide,
    fun _ absent => sum_eq_zero fun _ hf => when_neg fun eq => absent (eq ▸ sub hf)⟩

omit [FiniteType V] in
theorem OnArcs.mem {x : Arc V → Rat} (h : OnArcs E x) (pos : 0 < x e) : e ∈ E :=
  Classical.byContradiction fun absent => Rat.ne_of_gt pos (h.2 e absent)

theorem Feasible.onArcs {x : Arc V → Rat} (h : Feasible E x) : OnArcs E x := ⟨h.nonneg, h.support⟩

/-- A solution of (1) is one in its own support. -/
theorem Feasible.onSupport {x : Arc V → Rat} (h : Feasible E x) : Feasible (select (0 < x ·) all) x :=
  { h with support := fun e absent => Rat.le_antisymm (by simpa [Rat.not_lt] using absent) (h.nonneg e) }

theorem OnArcs.value_nonneg {x c : Arc V → Rat} (h : OnArcs E x) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    0 ≤ value c x := by
  rw [value_eq_dot]
  refine sum_nonneg fun e _ => ?_
  by_cases he : e ∈ E
  · exact Rat.mul_nonneg (nonneg e he) (h.1 e)
  · simp [h.2 e he]

/-- If flow enters each set that holds `v` and not `u`, then `u` reaches `v`. -/
theorem OnArcs.reach {x : Arc V → Rat} (h : OnArcs E x)
    (entered : ∀ S : V → Prop, ¬ S u → S v → 0 < entering id x S) : Reach E u v :=
  Classical.byContradiction fun none =>
    have ⟨_, _, pos⟩ := exists_of_sum_pos (entered (Reach E · v) none .refl)
    have ⟨⟨tail, head⟩, pos⟩ := when_pos_iff.1 pos
    tail ((Reach.arc (h.mem pos)).trans head)

theorem Feasible.reach {x : Arc V → Rat} (h : Feasible E x) (u v : V) : Reach E u v :=
  h.onArcs.reach fun _ outside inside =>
    Std.lt_of_lt_of_le (by decide) (h.one_le_entering inside outside)

end Vygen
