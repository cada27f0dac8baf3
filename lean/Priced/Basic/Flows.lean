import Priced.Basic.Choice

/-! # Cuts, maximum flows, and what a flow pays for -/

namespace Priced
open Vygen
variable {A N V : Type} [FiniteType A] [FiniteType V] {g d : Arc V → Rat} {S T : V → Prop}

theorem entering_def : entering id g S = ∑ e with ¬ S e.1 ∧ S e.2, g e := rfl
theorem through_def {v : V} : through id g v = ∑ e with e.2 = v, g e := rfl
theorem climb_def {φ : V → Rat} : climb id g φ = ∑ e, g e * (φ e.2 - φ e.1) := rfl

theorem climb_add {φ : V → Rat} : climb id (fun e => g e + d e) φ = climb id g φ + climb id d φ := by
  simp only [climb_def, Rat.add_mul, sum_add]

theorem climb_sub {φ : V → Rat} : climb id (fun e => g e - d e) φ = climb id g φ - climb id d φ := by
  simp only [climb_def, ← sum_sub]; exact sum_congr fun _ _ => by arith

theorem climb_swap {φ : V → Rat} : climb id (fun e => g e.swap) φ = -climb id g φ := by
  rw [climb_def, climb_def, ← sum_swapped, ← sum_neg]
  exact sum_congr fun e _ => by simp only [Prod.swap_swap, Prod.fst_swap, Prod.snd_swap]; arith

theorem sum_when_add {l : List N} {P : N → Prop} {g d : N → Rat} :
    (∑ a ∈ l with P a, (g a + d a)) = (∑ a ∈ l with P a, g a) + ∑ a ∈ l with P a, d a := by
  rw [← sum_add]; exact sum_congr fun _ _ => by arith

theorem sum_when_sub {l : List N} {P : N → Prop} {g d : N → Rat} :
    (∑ a ∈ l with P a, (g a - d a)) = (∑ a ∈ l with P a, g a) - ∑ a ∈ l with P a, d a := by
  rw [← sum_sub]; exact sum_congr fun _ _ => by arith

/-- What enters a set, less what leaves it. -/
theorem climb_set : climb id g (fun v => when (S v) 1)
    = entering id g S - entering id (fun e => g e.swap) S := by
  rw [entering_def, entering_def, ← sum_swapped fun e => when _ (g e.swap), ← sum_sub]
  exact sum_congr fun e _ => by
    by_cases s : S e.1 <;> by_cases t : S e.2 <;> simp [s, t] <;> arith

theorem climb_set_nonneg (h : ∀ v, S v → 0 ≤ climb id g fun u => when (u = v) 1) :
    0 ≤ climb id g fun v => when (S v) 1 := by
  rw [climb_eq]
  refine sum_nonneg fun v _ => ?_
  have := h v
  rw [climb_eq, dot_unit] at this
  rw [when_mul, Rat.one_mul]; exact when_nonneg this

theorem entering_nonneg (nonneg : ∀ e, 0 ≤ g e) : 0 ≤ entering id g S :=
  sum_nonneg fun e _ => when_nonneg fun _ => nonneg e

theorem entering_submodular (nonneg : ∀ e, 0 ≤ g e) (S T : V → Prop) :
    entering id g (fun v => S v ∧ T v) + entering id g (fun v => S v ∨ T v)
      ≤ entering id g S + entering id g T := by
  simp only [entering_def, ← sum_add]
  exact sum_le fun e _ => by arith [nonneg e]

theorem entering_inter (nonneg : ∀ e, 0 ≤ g e) (S T : V → Prop) :
    entering id g (fun v => S v ∧ T v) ≤ entering id g S + entering id g T := by
  arith [entering_submodular nonneg S T, entering_nonneg (S := fun v => S v ∨ T v) nonneg]

/-- If a flow ends in `T` but never starts there, and more of it enters a subset `S` than `T`, then
it leaves `S` and returns. -/
theorem exists_return (nonneg : ∀ e, 0 ≤ g e) (sub : ∀ v, S v → T v)
    (absorbs : ∀ R : V → Prop, (∀ v, R v → T v) → 0 ≤ climb id g fun v => when (R v) 1)
    (more : entering id g T < entering id g S) :
    ∃ u P v, S u ∧ S v ∧ Along (fun e => 0 < g e ∧ T e.1 ∧ T e.2) u P v ∧ ∃ e ∈ P, ¬ S e.1 ∧ S e.2 := by
  refine Classical.byContradiction fun none => Rat.not_le.2 more ?_
  have ⟨R, inR⟩ : ∃ R : V → Prop, ∀ u, R u ↔ T u ∧ ∃ P v, S v ∧
    Along (fun e => 0 < g e ∧ T e.1 ∧ T e.2) u P v ∧ ∃ e ∈ P, ¬ S e.1 ∧ S e.2 := ⟨_, fun _ => .rfl⟩
  have between (u) (h : R u) : T u ∧ ¬ S u :=
    have ⟨inT, P, v, hv, rest⟩ := (inR u).1 h
    ⟨inT, fun hu => none ⟨u, P, v, hu, hv, rest⟩⟩
  suffices entering id g S + climb id g (fun v => when (R v) 1) ≤ entering id g T by
    arith [this, absorbs R fun v h => (between v h).1]
  rw [entering_def, entering_def, climb_def, ← sum_add]
  refine sum_le fun e _ => ?_
  have last (pos : 0 < g e) (tail : T e.1) (out : ¬ S e.1) (head : S e.2) : R e.1 :=
    (inR _).2 ⟨tail, [e], e.2, head, .cons ⟨pos, tail, sub _ head⟩ .nil, e, List.mem_cons_self, out, head⟩
  have earlier (pos : 0 < g e) (tail : T e.1) (head : R e.2) : R e.1 :=
    have ⟨inT, P, v, hv, walk, a, ha, enters⟩ := (inR _).1 head
    (inR _).2 ⟨tail, e :: P, v, hv, .cons ⟨pos, tail, inT⟩ walk, a, List.mem_cons_of_mem e ha, enters⟩
  by_cases s : R e.1 <;> by_cases t : R e.2 <;> simp only [s, t, when_true, when_false] <;>
    arith [s, t, last, earlier, between e.1, between e.2, sub e.1, sub e.2, nonneg e]

/-- The max-flow min-cut theorem, for one unit from outside `Inner` to `sink`. -/
theorem exists_unit [FiniteType N] (ends : A → Arc N) {cap : A → Rat} (Inner : N → Prop) {sink : N}
    (nonneg : ∀ a, 0 ≤ cap a) (inner : Inner sink)
    (cuts : ∀ S : N → Prop, S sink → (∀ u, S u → Inner u) → 1 ≤ entering ends cap S) :
    ∃ g : A → Rat, (∀ a, 0 ≤ g a ∧ g a ≤ cap a) ∧
      ∀ φ : N → Rat, climb ends g (fun u => when (Inner u) (φ u)) = φ sink := by
  classical
  -- Contract the outside, and reward flow on an arc back to it.
  let node (u : N) : N ⊕ Unit := if Inner u then .inl u else .inr ()
  let ends' : A ⊕ Unit → Arc (N ⊕ Unit) :=
    Sum.elim (fun a => (node (ends a).1, node (ends a).2)) fun _ => (.inl sink, .inr ())
  have ⟨g, π, excess, facts⟩ := exists_potential ends' (z := fun _ => 0) (Sum.elim cap fun _ => 1)
    (Sum.elim (fun _ => 0) fun _ => -1) (by
      rintro (a | _)
      · exact ⟨Rat.le_refl, nonneg a⟩
      · exact ⟨Rat.le_refl, (by decide : (0 : Rat) ≤ 1)⟩)
  have moves (φ : N → Rat) :
      climb ends (g <| .inl ·) (fun u => when (Inner u) (φ u)) = g (.inr ()) * φ sink := by
    have value (u) : Sum.elim φ (fun _ => 0) (node u) = when (Inner u) (φ u) := by
      by_cases h : Inner u <;> simp [node, h]
    have := excess (Sum.elim φ fun _ => 0)
    simp only [climb, dot, Rat.zero_mul, sum_zero] at this
    rw [sum_sum, sum_unit] at this
    simp only [ends', Sum.elim_inl, Sum.elim_inr, value] at this
    simp only [climb, dot]; arith [this]
  suffices g (.inr ()) = 1 from ⟨(g <| .inl ·), fun a => ⟨(facts _).1, (facts (.inl a)).2.1⟩,
    fun φ => by rw [moves, this, Rat.one_mul]⟩
  refine Rat.le_antisymm (facts (.inr ())).2.1 (Rat.not_lt.1 fun less => ?_)
  have gap : π (.inr ()) - π (.inl sink) ≤ -1 := (facts (.inr ())).2.2.2 less
  have ⟨S, inS⟩ : ∃ S : N → Prop, ∀ u, S u ↔ π (.inl sink) ≤ π (node u) := ⟨_, fun _ => .rfl⟩
  have holds : S sink := (inS _).2 (by simp [node, inner])
  have sub (u) (h : S u) : Inner u := Classical.byContradiction fun out => by
    simp only [inS, node, out, if_false] at h; arith [h, gap]
  have total := moves fun u => when (S u) 1
  simp only [← when_and, and_iff_right_of_imp (sub _), when_pos holds, Rat.mul_one] at total
  refine Rat.not_le.2 less (Rat.le_trans (cuts S holds sub) (total ▸ sum_le fun a _ => ?_))
  have optimal := facts (.inl a)
  simp only [ends', Sum.elim_inl] at optimal
  by_cases s : S (ends a).1 <;> by_cases t : S (ends a).2 <;> simp [s, t] <;>
    arith [s, t, optimal, inS (ends a).1, inS (ends a).2]

/-- A flow that gathers one unit at `hub` pays for a walk from each of its sources to `hub`. -/
theorem exists_tolls {Usable : Arc V → Prop} {c : Arc V → Rat} {hub : V} {supply : A → Rat}
    (source : A → V) (costs : ∀ e, 0 ≤ c e) (nonneg : ∀ e, 0 ≤ g e) (supplies : ∀ a, 0 ≤ supply a)
    (usable : ∀ e, 0 < g e → Usable e)
    (moves : ∀ φ, climb id g φ = φ hub - ∑ a, supply a * φ (source a)) :
    ∃ toll : V → Rat, (∑ a, supply a * toll (source a)) ≤ dot g c ∧
      ∀ a, 0 < supply a → ∃ Q, Along Usable (source a) Q hub ∧ sum Q c ≤ toll (source a) := by
  have ⟨Far, far⟩ : ∃ Far : V → Prop, ∀ u, ¬ Far u ↔ ∃ P, Along Usable u P hub :=
    ⟨fun u => ¬ ∃ P, Along Usable u P hub, fun _ => Classical.not_not⟩
  have ⟨Q, shortest⟩ := Classical.axiomOfChoice fun u => exists_when fun h : ¬ Far u =>
    ((far u).1 h).elim fun _ walk => walk.exists_shortest costs
  have near : ¬ Far hub := (far _).2 ⟨[], .nil⟩
  have step (e) (pos : 0 < g e) (head : ¬ Far e.2) : Along Usable e.1 (e :: Q e.2) hub :=
    .cons (usable e pos) (shortest _ head).1
  -- Flow cannot leave the vertices that do not reach the hub, so none starts or arrives there.
  have arcs (e) : 0 ≤ g e * (when (Far e.2) 1 - when (Far e.1) 1) := by
    have := fun pos head => (far e.1).2 ⟨_, step e pos head⟩
    by_cases s : Far e.1 <;> by_cases t : Far e.2 <;> simp only [s, t, when_true, when_false] <;>
      arith [s, t, this, nonneg e]
  have starts (a) : 0 ≤ supply a * when (Far (source a)) 1 :=
    Rat.mul_nonneg (supplies a) (when_nonneg fun _ => by decide)
  have total := moves fun u => when (Far u) 1
  rw [when_neg near, climb_def] at total
  have lower := sum_nonneg (l := all) fun e _ => arcs e
  have upper := sum_nonneg (l := all) fun a _ => starts a
  refine ⟨fun u => when (¬ Far u) (sum (Q u) c), ?_, fun a pos => ?_⟩
  · have zero : sum (Q hub) c ≤ 0 := (shortest hub near).2 [] .nil
    have same := moves fun u => when (¬ Far u) (sum (Q u) c)
    rw [when_pos near] at same
    suffices -climb id g (fun u => when (¬ Far u) (sum (Q u) c)) ≤ dot g c by arith [this, same, zero]
    rw [climb_def, ← sum_neg]
    refine sum_le fun e _ => ?_
    by_cases pos : 0 < g e
    · rw [← Rat.mul_neg]
      refine Rat.mul_le_mul_of_nonneg_left ?_ (nonneg e)
      by_cases head : Far e.2
      · have tail : Far e.1 := Classical.byContradiction fun tail => by
          have := le_sum (FiniteType.complete e) fun e _ => arcs e
          rw [when_pos head, when_neg tail] at this; arith [this, total, upper, pos]
        simpa [head, tail, Rat.sub_self] using costs e
      · have tail := (far e.1).2 ⟨_, step e pos head⟩
        have triangle := (shortest _ tail).2 _ (step e pos head)
        rw [sum_cons] at triangle; rw [when_pos head, when_pos tail]; arith [triangle]
    · simp [Rat.le_antisymm (Rat.not_lt.1 pos) (nonneg e)]
  · have reaches : ¬ Far (source a) := fun h => by
      have := le_sum (FiniteType.complete a) fun a _ => starts a
      rw [when_pos h] at this; arith [this, total, lower, pos]
    exact ⟨_, (shortest _ reaches).1, by simp [reaches]⟩

end Priced
