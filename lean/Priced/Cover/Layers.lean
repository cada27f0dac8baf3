import Priced.Basic.Flows

/-! # Rounding two layers together -/

namespace Priced
open Vygen
variable {A B N V : Type}

/-- How far a multiset of arcs climbs in the potential `φ`. -/
def gain (ends : A → Arc N) (M : List A) (φ : N → Rat) : Rat := ∑ a ∈ M, (φ (ends a).2 - φ (ends a).1)

theorem gain_vertex {L : List (Arc V)} {v : V} :
    gain id L (fun u => when (u = v) 1) = indegree L v - outdegree L v := sum_sub

/-- If a multiset ends at the vertices of a closed set but starts at none, it is Eulerian there. -/
theorem eulerian_induced [FiniteType V] {L : List (Arc V)} {Y : V → Prop} (closed : Closed L Y)
    (absorbs : ∀ v, Y v → outdegree L v ≤ indegree L v) : Eulerian (induced L Y) := fun v => by
  have restrict (key : Arc V → V) (same : ∀ e ∈ L, Y (key e) ↔ Y e.1) (v : V) :
      (∑ e ∈ induced L Y with key e = v, 1) = when (Y v) (∑ e ∈ L with key e = v, 1) := by
    rw [induced, sum_select, when_sum]
    exact sum_congr fun e he => by arith [closed e he, same e he]
  have total (key : Arc V → V) := sum_group (induced L Y) key (fun _ => 1) fun _ => 1
  simp only [Rat.mul_one] at total
  refine (eq_of_sum_le (f := outdegree (induced L Y)) (g := indegree (induced L Y)) (fun v _ => ?_)
    (Std.le_of_eq ((total (·.2)).symm.trans (total (·.1)))) (FiniteType.complete v)).symm
  rw [outdegree, indegree, restrict _ fun _ _ => .rfl, restrict _ fun e he => (closed e he).symm]
  exact when_le_when (absorbs v)

theorem exists_parts (M : List (A ⊕ B)) : ∃ (l : List A) (r : List B),
    (∀ g, sum M g = (∑ a ∈ l, g (.inl a)) + ∑ b ∈ r, g (.inr b)) ∧
    (∀ a ∈ l, .inl a ∈ M) ∧ ∀ b ∈ r, .inr b ∈ M := by
  induction M with
  | nil => exact ⟨[], [], fun _ => (Rat.add_zero 0).symm, nofun, nofun⟩
  | cons x M ih =>
    have ⟨l, r, total, left, right⟩ := ih
    obtain a | b := x
    · exact ⟨a :: l, r, fun g => by simp only [sum_cons, total, Rat.add_assoc],
        List.forall_mem_cons.2 ⟨List.mem_cons_self, fun a h => .tail _ (left a h)⟩,
        fun b h => .tail _ (right b h)⟩
    · exact ⟨l, b :: r, fun g => by simp only [sum_cons, total, Rat.add_left_comm],
        fun a h => .tail _ (left a h),
        List.forall_mem_cons.2 ⟨List.mem_cons_self, fun b h => .tail _ (right b h)⟩⟩

/-- The split graph: upper arcs, lower arcs in their true direction, steps down and steps up. -/
def splitEnds (ends : A → Arc N) : (A ⊕ A) ⊕ (N ⊕ N) → Arc (N × Bool)
  | .inl (.inl a) => (((ends a).1, true), ((ends a).2, true))
  | .inl (.inr a) => (((ends a).2, false), ((ends a).1, false))
  | .inr (.inl u) => ((u, true), (u, false))
  | .inr (.inr u) => ((u, false), (u, true))

/-- Two flows with the same excesses can be rounded to multisets with the same excesses, at no
greater cost. No excess changes its sign, and where it is not negative, the flow through the node
is rounded up or down. -/
theorem round_layers [FiniteType A] [FiniteType N] (ends : A → Arc N) (G w : Bool → A → Rat)
    (nonneg : ∀ β a, 0 ≤ G β a) (same : ∀ φ, climb ends (G false) φ = climb ends (G true) φ) :
    ∃ M : Bool → List A, (∀ β, ∀ a ∈ M β, 0 < G β a) ∧
      (∑ β, sum (M β) (w β)) ≤ (∑ β, dot (G β) (w β)) ∧
      (∀ β φ, gain ends (M β) φ = gain ends (M true) φ) ∧ ∀ u,
      (climb ends (G true) (fun v => when (v = u) 1) ≤ 0 →
        gain ends (M true) (fun v => when (v = u) 1) ≤ 0) ∧
      (0 ≤ climb ends (G true) (fun v => when (v = u) 1) →
        0 ≤ gain ends (M true) (fun v => when (v = u) 1) ∧
        ∀ β, Near (through ends (G β) u) (∑ a ∈ M β with (ends a).2 = u, 1)) := by
  have ⟨δ, excess⟩ : ∃ δ : N → Rat, ∀ φ, climb ends (G true) φ = dot φ δ := ⟨_, climb_eq ends _⟩
  have ⟨down, up, steps⟩ : ∃ down up : N → Rat, ∀ u, δ u = down u - up u ∧ 0 ≤ down u ∧ 0 ≤ up u ∧
      (down u = 0 ∨ up u = 0) :=
    ⟨fun u => when (0 ≤ δ u) (δ u), fun u => when (δ u < 0) (-δ u), fun u => by arith⟩
  let z := Sum.elim (Sum.elim (G true) (G false)) (Sum.elim down up)
  have circulation : Circulation (splitEnds ends) z := fun φ => by
    have upper := excess (φ ⟨·, true⟩)
    have lower := (same _).trans (excess (φ ⟨·, false⟩))
    have turned : (∑ a, G false a * (φ ((ends a).1, false) - φ ((ends a).2, false)))
        = -climb ends (G false) (φ ⟨·, false⟩) :=
      (sum_congr fun a _ => by arith).trans sum_neg
    have stepped : (∑ u, down u * (φ (u, false) - φ (u, true))) + (∑ u, up u * (φ (u, true) - φ (u, false)))
        = dot (φ ⟨·, false⟩) δ - dot (φ ⟨·, true⟩) δ := by
      rw [dot, dot, ← sum_add, ← sum_sub]; exact sum_congr fun u _ => by rw [(steps u).1]; arith
    rw [climb, dot] at upper ⊢
    simp only [sum_sum, z, splitEnds, Sum.elim_inl, Sum.elim_inr]
    rw [upper, turned, stepped, lower]; arith
  have ⟨M, support, cost, balanced, near⟩ := exists_multiset (splitEnds ends)
    (Sum.elim (Sum.elim (w true) (w false)) fun _ => 0) (by
      rintro ((a | a) | (u | u)) <;> simp only [z, Sum.elim_inl, Sum.elim_inr, nonneg, steps]) circulation
  have ⟨arcs, moves, total, inArcs, inMoves⟩ := exists_parts M
  have ⟨upper, lower, total₁, inUpper, inLower⟩ := exists_parts arcs
  have ⟨downs, ups, total₂, inDowns, inUps⟩ := exists_parts moves
  simp only [total₁, total₂] at total
  have gains (φ : N → Rat) : gain ends upper φ = sum downs φ - sum ups φ ∧
      gain ends lower φ = sum downs φ - sum ups φ := by
    have above := balanced fun p => when (p.2 = true) (φ p.1)
    have below := balanced fun p => when (p.2 = false) (φ p.1)
    simp [total, splitEnds] at above below
    rw [gain, gain, sum_sub, sum_sub]; arith [above, below]
  have no_down (u) (h : δ u ≤ 0) : (∑ v ∈ downs with v = u, 1) = 0 := sum_eq_zero fun v hv =>
    when_neg fun eq => by
      arith [h, steps u, show 0 < down u from eq ▸ support _ (inMoves _ (inDowns v hv))]
  have no_up (u) (h : 0 ≤ δ u) : (∑ v ∈ ups with v = u, 1) = 0 := sum_eq_zero fun v hv =>
    when_neg fun eq => by
      arith [h, steps u, show 0 < up u from eq ▸ support _ (inMoves _ (inUps v hv))]
  refine ⟨fun β => bif β then upper else lower,
    Bool.forall_bool.2 ⟨fun a h => support _ (inArcs _ (inLower a h)),
      fun a h => support _ (inArcs _ (inUpper a h))⟩, ?_,
    Bool.forall_bool.2 ⟨fun φ => (gains φ).2.trans (gains φ).1.symm, fun _ => rfl⟩, fun u => ?_⟩
  · simp only [total, dot, sum_sum, z, Sum.elim_inl, Sum.elim_inr, Rat.mul_zero, sum_zero] at cost
    simp only [sum_bool, dot, cond]; arith [cost]
  simp only [excess, dot_unit, cond_true, (gains _).1]
  refine ⟨fun h => by arith [no_down u h, count_nonneg (l := ups) (A := (· = u))],
    fun h => ⟨by arith [no_up u h, count_nonneg (l := downs) (A := (· = u))], ?_⟩⟩
  have none : up u = 0 := by arith [h, steps u]
  rintro (_ | _)
  · have leaves : through (splitEnds ends) z (u, false) = ∑ a with (splitEnds ends a).1 = (u, false), z a := by
      have := circulation fun p => when (p = (u, false)) 1
      simp only [climb, dot, Rat.sub_eq_add_neg, Rat.mul_add, Rat.mul_neg, sum_add, sum_neg, mul_when,
        Rat.mul_one] at this
      rw [through]; arith [this]
    have := near (u, false)
    rw [leaves, ← balanced fun p => when (p = (u, false)) 1] at this
    simpa [total, sum_sum, splitEnds, through, z, no_up u h, none, Rat.add_zero, Rat.zero_add] using this
  · simpa [total, sum_sum, splitEnds, through, z, no_up u h, none, Rat.add_zero] using near (u, true)

end Priced
