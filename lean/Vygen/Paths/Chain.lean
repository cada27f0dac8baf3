import Vygen.Paths.Walks
import Vygen.Reduction.Dual

/-! # Chains of strong components, and merging walks along them -/

namespace Vygen
variable {V : Type} {E P Q : List (Arc V)} {s t u v w : V} {e : Arc V}

/-- `Strong E v` is the strong component of `v`. -/
def Strong (E : List (Arc V)) (u v : V) : Prop := Reach E u v ∧ Reach E v u

theorem Strong.refl : Strong E u u := ⟨.refl, .refl⟩
theorem Strong.symm (h : Strong E u v) : Strong E v u := And.symm h
theorem Strong.trans (h : Strong E u v) (k : Strong E v w) : Strong E u w :=
  ⟨h.1.trans k.1, k.2.trans h.2⟩
theorem Strong.same (h : Strong E u v) : Strong E u = Strong E v :=
  funext fun _ => propext ⟨h.symm.trans, h.trans⟩

/-- A walk within a component stays in it. -/
theorem WalkIn.strong (h : WalkIn E u P v) (back : Reach E v u) (hw : w ∈ vertices u P) : Strong E u w :=
  (h.reach hw).imp_right (·.trans back)

/-- The strong components stand in a row from `s` to `t`, and no arc skips one. -/
structure Chain (E : List (Arc V)) (s t : V) : Prop where
  start : ∀ v, Reach E s v
  finish : ∀ v, Reach E v t
  next : ∀ e ∈ E, ∀ w, Reach E w e.1 ∨ Reach E e.2 w

/-- Each walk to `t` meets every component that lies ahead. -/
theorem Chain.meets (chain : Chain E s t) (walk : WalkIn E u P t) (ahead : Reach E u w) :
    ∃ v ∈ vertices u P, Strong E w v := by
  induction walk using WalkIn.induction with
  | nil => exact ⟨t, start_mem, chain.finish w, ahead⟩
  | cons e P he _ ih =>
    rcases chain.next e he w with back | on
    · exact ⟨e.1, start_mem, back, ahead⟩
    · exact (ih on).imp fun _ h => ⟨mem_vertices_cons.2 (.inr h.1), h.2⟩

/-- A walk that ends in a later component has an arc by which it leaves the first. -/
theorem WalkIn.leave (walk : WalkIn E u P t) (later : ¬ Reach E t u) :
    ∃ P₁ e P₂, P = P₁ ++ e :: P₂ ∧ e ∈ E ∧ WalkIn E u P₁ e.1 ∧ WalkIn E e.2 P₂ t ∧
      Strong E u e.1 ∧ ¬ Reach E e.2 e.1 := by
  induction walk using WalkIn.induction with
  | nil => exact absurd .refl later
  | cons f P hf rest ih =>
    by_cases back : Reach E f.2 f.1
    · obtain ⟨P₁, e, P₂, rfl, he, first, second, same, leaves⟩ := ih (later <| ·.trans back)
      exact ⟨f :: P₁, e, P₂, rfl, he, .cons hf first, second, .trans ⟨.arc hf, back⟩ same, leaves⟩
    · exact ⟨[], f, P, rfl, hf, .nil, rest, .refl, back⟩

variable [FiniteType V] {g : (V → Prop) → Rat} {c : Arc V → Rat} {d : V → Rat}

/-- The sum of `g` over the components that `u` reaches. -/
noncomputable def ahead (E : List (Arc V)) (g : (V → Prop) → Rat) (u : V) : Rat :=
  ∑ K with ∃ v, Reach E u v ∧ K = Strong E v, g K

theorem Strong.ahead (h : Strong E u v) : ahead E g u = ahead E g v :=
  sum_congr fun _ _ => congrArg (when · _) (propext (exists_congr fun _ =>
    and_congr_left' ⟨h.2.trans, h.1.trans⟩))

namespace Chain

theorem ahead_start (chain : Chain E s t) : ahead E g s = ∑ K with ∃ v, K = Strong E v, g K := by
  simp only [ahead, chain.start, true_and]

theorem ahead_last (chain : Chain E s t) (last : Reach E t u) : ahead E g u = g (Strong E u) := by
  rw [ahead, sum_only (Strong E u) fun K other => when_neg fun ⟨v, reach, eq⟩ =>
    other (eq.trans (Strong.same ⟨(chain.finish v).trans last, reach⟩)), when_pos ⟨u, .refl, rfl⟩]

theorem ahead_step (chain : Chain E s t) (he : e ∈ E) (leaves : ¬ Reach E e.2 e.1) :
    ahead E g e.1 = g (Strong E e.1) + ahead E g e.2 := by
  rw [← sum_eq_right (f := g) (Strong E e.1), ahead, ahead, ← sum_add]
  refine sum_congr fun K _ => ?_
  by_cases here : K = Strong E e.1
  · rw [when_pos ⟨_, .refl, here⟩, when_pos here, when_neg fun ⟨v, reach, eq⟩ =>
      leaves (reach.trans (show Strong E v e.1 by rw [← eq, here]; exact .refl).1), Rat.add_zero]
  · rw [when_neg here, Rat.zero_add]
    exact congrArg (when · _) (propext (exists_congr fun v => and_congr_left fun eq =>
      ⟨fun reach => (chain.next e he v).resolve_left fun back => here (eq.trans (Strong.same ⟨back, reach⟩)),
        (Reach.arc he).trans⟩))

/-- **Merging.** In each component, run the piece of the walk on which you arrived, go to the start
of the other piece, run that, and leave on the other walk. An arc between components costs `d` at
each of its ends, and a link within the component `K` at most `g K` more than that. -/
theorem merge (chain : Chain E s t) (between : ∀ e ∈ E, ¬ Reach E e.2 e.1 → c e = d e.1 + d e.2)
    (link : ∀ u v, Strong E u v → ∃ J, WalkIn E u J v ∧ sum J c ≤ d u + d v + g (Strong E u))
    (first : WalkIn E u P t) (second : WalkIn E v Q t) (same : Strong E u v) :
    ∃ M, WalkIn E u M t ∧ (∀ w, w ∈ vertices u P ∨ w ∈ vertices v Q → w ∈ vertices u M) ∧
      sum M c ≤ sum P c + (d v + sum Q c + d t) + ahead E g u := by
  induction hn : P.length + Q.length using Nat.strongRecOn generalizing u v P Q with
  | _ n ih =>
    by_cases last : Reach E t u
    · have here : Strong E t u := ⟨last, chain.finish u⟩
      have ⟨J, walk, cheap⟩ := link t v (here.trans same)
      refine ⟨_, first.append (walk.append second), fun w h => ?_, ?_⟩
      · rw [first.2.mem_append, walk.2.mem_append]; exact h.imp_right .inr
      · rw [chain.ahead_last last, ← here.same, sum_append, sum_append]
        clear ih link between; grind only
    obtain ⟨P₁, e, P₂, rfl, he, toE, fromE, atE, leavesE⟩ := first.leave last
    obtain ⟨Q₁, f, Q₂, rfl, hf, toF, fromF, atF, leavesF⟩ := second.leave (last <| ·.trans same.2)
    have tails : Strong E e.1 f.1 := atE.symm.trans (same.trans atF)
    have heads : Strong E f.2 e.2 := ⟨(chain.next f hf e.2).resolve_left (leavesE <| ·.trans tails.2),
      (chain.next e he f.2).resolve_left (leavesF <| ·.trans tails.1)⟩
    have ⟨M, rest, visits, cost⟩ := ih _ (by simp only [List.length_append, List.length_cons] at hn; omega)
      fromF fromE heads rfl
    have ⟨J, walk, cheap⟩ := link e.1 v (atE.symm.trans same)
    refine ⟨_, toE.append (walk.append (toF.append (.cons hf rest))), fun w => ?_, ?_⟩
    · simp only [toE.2.mem_append, walk.2.mem_append, toF.2.mem_append, mem_vertices_cons]
      have := visits w; have := toE.2.end_mem
      clear ih link between visits cost cheap; grind only
    · rw [atE.ahead, chain.ahead_step he leavesE, ← heads.ahead]
      simp only [sum_append, sum_cons, between e he leavesE]
      clear ih link between visits; grind only

/-- If each passage through a component `K` can take in its `Wanted` vertices for `g K`, one walk
takes in all of them. -/
theorem detours (chain : Chain E s t) {Wanted : V → Prop}
    (between : ∀ e ∈ E, ¬ Reach E e.2 e.1 → c e = d e.1 + d e.2)
    (pass : ∀ u v, Strong E u v → ∃ J, WalkIn E u J v ∧
      (∀ w, Strong E u w → Wanted w → w ∈ vertices u J) ∧ d u + sum J c + d v ≤ g (Strong E u))
    (walk : WalkIn E u P t) :
    ∃ M, WalkIn E u M t ∧ (∀ w, Reach E u w → Wanted w → w ∈ vertices u M) ∧
      d u + sum M c + d t ≤ ahead E g u := by
  induction hn : P.length using Nat.strongRecOn generalizing u P with
  | _ n ih =>
    by_cases last : Reach E t u
    · have ⟨J, walk, visits, cheap⟩ := pass u t ⟨chain.finish u, last⟩
      exact ⟨J, walk, fun w reach => visits w ⟨reach, (chain.finish w).trans last⟩,
        chain.ahead_last (g := g) last ▸ cheap⟩
    obtain ⟨P₁, e, P₂, rfl, he, _, fromE, atE, leaves⟩ := walk.leave last
    have ⟨M, rest, later, cost⟩ := ih _ (by simp only [List.length_append, List.length_cons] at hn; omega)
      fromE rfl
    have ⟨J, walk, visits, cheap⟩ := pass u e.1 atE
    refine ⟨_, walk.append (.cons he rest), fun w reach wanted => ?_, ?_⟩
    · rw [walk.2.mem_append, mem_vertices_cons]
      exact (chain.next e he w).imp (fun back => visits w ⟨reach, back.trans atE.2⟩ wanted)
        (.inr <| later w · wanted)
    · rw [atE.ahead, chain.ahead_step he leaves, ← atE.same, sum_append, sum_cons, between e he leaves]
      clear ih pass between visits later; grind only

end Chain

/-- Of all components, just one holds `v`. -/
theorem sum_components (v : V) (f : (V → Prop) → Rat) :
    (∑ K with ∃ u, K = Strong E u, when (K v) (f K)) = f (Strong E v) := by
  rw [sum_only (Strong E v) fun K other => ?_, when_pos ⟨v, rfl⟩, when_pos Strong.refl]
  rw [← when_and]
  exact when_neg fun ⟨⟨u, eq⟩, hv⟩ => other (eq.trans (Strong.same (eq ▸ hv)))

end Vygen
