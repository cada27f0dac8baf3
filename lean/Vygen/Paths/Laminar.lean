import Vygen.Paths.Closure
import Vygen.Reduction.Laminar
import Vygen.Recursion.Theorem2

/-! # The strongly laminar instance of a path, and its components as regions -/

namespace Vygen
variable {V : Type} [FiniteType V] {I : Instance V} {E F : List (Arc V)} {x c : Arc V → Rat}
  {s t u v : V} {e : Arc V} {L : WeightedSet V} {ρ : Rat}

/-- What a path needs of the recursion for tours: the bound on a call, in each region. -/
def RegionsAugment (ρ : Rat) : Prop :=
  ∀ (V : Type) [FiniteType V] (I : Instance V) (W : List V), I.StronglyLaminar → I.Region W →
    (∃ v, v ∈ W) → ∃ D, I.Span W D ∧ I.Augments ρ W D

/-- A closed flow with a strongly laminar family, in which each set is avoided by some path. -/
structure Instance.ForPath (I : Instance V) (s t : V) : Prop extends I.Closes s t where
  strong : I.StronglyLaminar
  avoidable : ∀ L ∈ I.𝓛, ∃ P, WalkIn (forward I.E s) s P t ∧ ∀ v ∈ L.set, v ∉ vertices s P

/-- The weights of the sets that no path avoids can go into the potential. -/
theorem Instance.Closes.exists_forPath (h : I.Closes s t) (strong : I.StronglyLaminar)
    (later : ∀ L ∈ I.𝓛, s ∉ L.set) : ∃ (J : Instance V) (φ : V → Rat), J.ForPath s t ∧ J.E = I.E ∧
      J.x = I.x ∧ ∀ e ∈ forward I.E s, I.c e = J.c e + (φ e.2 - φ e.1) := by
  let Avoidable (L : WeightedSet V) := ∃ P, WalkIn (forward I.E s) s P t ∧ ∀ v ∈ L.set, v ∉ vertices s P
  have ⟨φ, prices⟩ := Classical.axiomOfChoice fun L => exists_when fun k : L ∈ I.𝓛 ∧ ¬ Avoidable L =>
    h.unavoidable (strong.1.entering k.1) (later L k.1) k.2
  refine ⟨{ I with
      𝓛 := select Avoidable I.𝓛
      y_nonneg := fun L hL => I.y_nonneg L (mem_select.1 hL).1
      laminar := fun L hL M hM => I.laminar L (mem_select.1 hL).1 M (mem_select.1 hM).1 },
    fun v => ∑ L ∈ I.𝓛 with ¬ Avoidable L, L.y * φ L v,
    ⟨⟨h.1, h.2, h.3⟩, ⟨fun L hL => strong.1 L (mem_select.1 hL).1, fun L hL =>
      strong.2 L (mem_select.1 hL).1⟩,
      fun _ hL => (mem_select.1 hL).2⟩, rfl, rfl, fun e he => ?_⟩
  simp only [Instance.c, sum_select, ← sum_sub, ← sum_add]
  refine sum_congr fun L hL => ?_
  by_cases stays : Avoidable L
  · simp [stays, Rat.sub_self, Rat.add_zero]
  · have := congrArg (L.y * ·) (prices L ⟨hL, stays⟩ e he)
    simp only [mul_when, Rat.mul_one] at this
    simp only [when_neg stays, when_pos stays, this]; clear prices this later stays; grind only

/-- The path LP has an optimum on whose support the costs are laminar, up to a potential. -/
theorem Closable.exists_forPath (h : Closable E s t) (feasible : Feasible E x) (once : x (t, s) = 1)
    (nonneg : ∀ e ∈ E, 0 ≤ c e) : ∃ (I : Instance V) (φ : V → Rat), I.ForPath s t ∧ I.E ⊆ E ∧
      (∀ x, Feasible E x → x (t, s) = 1 → dot c I.x ≤ dot c x) ∧
      ∀ e ∈ forward I.E s, c e = I.c e + (φ e.2 - φ e.1) := by
  have ⟨best, c', _, solves, back, optimal, same, dual⟩ := h.exists_dual feasible once nonneg
  have ⟨y, dual, least⟩ := dual.exists_least pairsMet fun _ =>
    sum_nonneg fun _ _ => when_nonneg fun _ => by decide
  have k : LeastDual E best c' s y := ⟨dual, solves, least⟩
  have ⟨φ, costs⟩ := k.costs h.loopless
  have sub : (k.toInstance h.loopless).E ⊆ E := fun e he => solves.onArcs.mem (mem_select.1 he).2
  have closes : (k.toInstance h.loopless).Closes s t :=
    ⟨⟨h.different, fun e he => h.loopless e (sub he), fun e he => h.ends e (sub he)⟩,
      fun _ he => (mem_select.1 he).2, back⟩
  have ⟨J, ψ, forPath, arcs, flow, shift⟩ := closes.exists_forPath (k.stronglyLaminar h.loopless)
    (List.forall_mem_map.2 fun S hS mem => (k.tight S (mem_select.1 hS).2).1 (mem_select.1 mem).2)
  refine ⟨J, fun v => φ v + ψ v, forPath, arcs ▸ sub, flow ▸ optimal, fun e he => ?_⟩
  rw [arcs] at he
  have ⟨mem, head⟩ := mem_forward.1 he
  rw [← same e fun eq => head (congrArg (·.2) eq), costs e (closes.positive e mem), shift e he]
  clear shift costs same optimal least nonneg; grind only

namespace Instance
variable (I)

/-- The weight of the sets around `v`. -/
noncomputable def height (v : V) : Rat := ∑ L ∈ I.𝓛 with v ∈ L.set, L.y

/-- Twice the weight of the sets that meet `S`. -/
noncomputable def covered (S : V → Prop) : Rat := ∑ L ∈ I.𝓛 with ∃ v ∈ L.set, S v, 2 * L.y

/-- The strong component of `v`, without the arc back to `s`. -/
noncomputable abbrev block (s v : V) : List V := select (Strong (forward I.E s) v) all

theorem height_nonneg (v : V) : 0 ≤ I.height v := sum_nonneg fun L h => when_nonneg fun _ => I.y_nonneg L h

theorem covered_mono {A B : V → Prop} (sub : ∀ v, A v → B v) : I.covered A ≤ I.covered B :=
  sum_le fun L hL => when_le (Rat.mul_nonneg (by decide) (I.y_nonneg L hL))
    (.imp fun v h => h.imp_right (sub v))

theorem c_eq_heights (apart : ∀ L ∈ I.𝓛, ¬ (e.1 ∈ L.set ∧ e.2 ∈ L.set)) :
    I.c e = I.height e.1 + I.height e.2 := by
  rw [height, height, ← sum_add]
  exact sum_congr fun L hL => by have := apart L hL; clear apart; grind only [when, Crosses]

theorem mem_block : v ∈ I.block s u ↔ Strong (forward I.E s) u v := by simp

variable {I}

namespace ForPath
variable (h : I.ForPath s t)
include h

theorem source_free (hL : L ∈ I.𝓛) : s ∉ L.set := fun mem =>
  (h.avoidable L hL).elim fun _ k => k.2 s mem start_mem

theorem height_ends : I.height s = 0 ∧ I.height t = 0 :=
  ⟨sum_eq_zero fun _ hL => when_neg (h.source_free hL), sum_eq_zero fun L hL => when_neg fun mem =>
    (h.avoidable L hL).elim fun _ k => k.2 t mem k.1.2.end_mem⟩

theorem inside_set (hL : L ∈ I.𝓛) (inside : I.Inside L.set F) : F ⊆ forward I.E s := fun e he =>
  mem_forward.2 ⟨(inside e he).1, fun eq => h.source_free hL (eq ▸ (inside e he).2.2)⟩

theorem inside_block (inside : I.Inside (I.block s u) F) : F ⊆ forward I.E s := fun e he =>
  have ⟨mem, tail, head⟩ := inside e he
  mem_forward.2 ⟨mem, fun eq => h.loopless e mem <|
    (eq ▸ (I.mem_block.1 tail).2.trans (I.mem_block.1 head).1 : Reach _ e.1 s).source.trans eq.symm⟩

/-- Each set lies within a component. -/
theorem within (hL : L ∈ I.𝓛) (hu : u ∈ L.set) (hv : v ∈ L.set) : Strong (forward I.E s) u v :=
  have reach {a b : V} (ha : a ∈ L.set) (hb : b ∈ L.set) : Reach (forward I.E s) a b :=
    (Region.walk (.inl ⟨L, hL, rfl⟩) h.strong ha hb).imp fun _ k => ⟨h.inside_set hL k.1, k.2⟩
  ⟨reach hu hv, reach hv hu⟩

/-- No set is all of a component, since no path avoids one. -/
theorem proper (hL : L ∈ I.𝓛) (hv : v ∈ L.set) :
    Proper L.set (I.block s u) ↔ Strong (forward I.E s) u v :=
  ⟨fun k => I.mem_block.1 (k.1 hv), fun same =>
    ⟨fun _ hw => I.mem_block.2 (same.trans (h.within hL hv hw)), fun sub =>
      have ⟨_, walk, avoids⟩ := h.avoidable L hL
      have ⟨w, visited, inside⟩ := h.chain.meets walk (h.chain.start u)
      avoids w (sub (I.mem_block.2 inside)) visited⟩⟩

theorem depth_block (same : Strong (forward I.E s) u v) : I.depth (I.block s u) v = I.height v :=
  sum_congr fun _ hL => congrArg (when · _) (propext ⟨(·.2), fun hv => ⟨(h.proper hL hv).2 same, hv⟩⟩)

theorem between (e : Arc V) (_ : e ∈ forward I.E s) (leaves : ¬ Reach (forward I.E s) e.2 e.1) :
    I.c e = I.height e.1 + I.height e.2 :=
  I.c_eq_heights fun _ hL both => leaves (h.within hL both.1 both.2).2

/-- A sum over the sets, component by component. -/
theorem sum_blocks {f : (V → Prop) → WeightedSet V → Rat} {g : WeightedSet V → Rat}
    (same : ∀ L ∈ I.𝓛, ∀ v ∈ L.set, f (Strong (forward I.E s) v) L = g L) :
    (∑ K with ∃ u, K = Strong (forward I.E s) u, ∑ L ∈ I.𝓛 with Proper L.set (select K all), f K L)
      = sum I.𝓛 g := by
  simp only [when_sum]
  rw [sum_swap]
  refine sum_congr fun L hL => ?_
  have ⟨v, hv⟩ := Member.nonempty ⟨L, hL, rfl⟩ h.strong.1
  rw [← same L hL v hv, ← sum_components v (f · L)]
  refine sum_congr fun K _ => ?_
  rw [← when_and, ← when_and]
  exact congrArg (when · _) (propext (and_congr_right fun ⟨u, eq⟩ => eq ▸ h.proper hL hv))

theorem sum_mass : (∑ K with ∃ u, K = Strong (forward I.E s) u, I.mass (select K all)) = I.LP :=
  (h.sum_blocks fun _ _ _ _ => rfl).trans h.strong.1.LP.symm

theorem sum_coverage (B : (V → Prop) → V → Prop) :
    (∑ K with ∃ u, K = Strong (forward I.E s) u, I.coverage (select K all) (B K))
      = I.covered fun v => B (Strong (forward I.E s) v) v := by
  simp only [coverage, when_and]
  exact h.sum_blocks fun L hL v hv => congrArg (when · _) (propext (exists_congr fun w =>
    and_congr_right fun hw => by rw [(h.within hL hv hw).same]))

/-- A component is tight and strongly connected. It joins the family with the weight 0, and is
then a region. -/
theorem augments (recursion : RegionsAugment ρ) (u : V) :
    ∃ D, I.Span (I.block s u) D ∧ I.Augments ρ (I.block s u) D := by
  have nested (L) (hL : L ∈ I.𝓛) : L.set ⊆ I.block s u ∨ ∀ v ∈ L.set, v ∉ I.block s u :=
    Classical.or_iff_not_imp_left.2 fun outside v hv mem => outside ((h.proper hL hv).2 (I.mem_block.1 mem)).1
  let J : Instance V := { I with
    𝓛 := ⟨I.block s u, 0⟩ :: I.𝓛
    y_nonneg := List.forall_mem_cons.2 ⟨Rat.le_refl, I.y_nonneg⟩
    laminar := List.forall_mem_cons.2 ⟨List.forall_mem_cons.2 ⟨.inl fun _ => id, fun L hL =>
        .inr ((nested L hL).imp_right fun apart v a b => apart v b a)⟩,
      fun L hL => List.forall_mem_cons.2 ⟨(nested L hL).imp_right .inr, I.laminar L hL⟩⟩ }
  have members : (· ∈ I.block s u) = Strong (forward I.E s) u := funext fun _ => propext I.mem_block
  have strong : J.StronglyLaminar := by
    refine ⟨List.forall_mem_cons.2 ⟨?_, h.strong.1⟩, List.forall_mem_cons.2 ⟨?_, h.strong.2⟩⟩
    · show cut I.x (· ∈ I.block s u) = 2
      rw [members, I.feasible.circulation.cut_eq, h.component_tight, Rat.mul_one]
    · show StronglyConnected I.E (· ∈ I.block s u)
      rw [members]
      intro a b ha hb
      have ⟨⟨P, walk⟩, back⟩ := ha.symm.trans hb
      exact ⟨P, fun e he => mem_induced.2 ⟨(mem_forward.1 (walk.1 he)).1,
        ha.trans (walk.strong back (walk.2.tail_mem he)), ha.trans (walk.strong back (head_mem he))⟩, walk.2⟩
  have ⟨D, ⟨nonneg, walks, widest⟩, augments⟩ := recursion V J (I.block s u) strong
    (.inl ⟨_, List.mem_cons_self, rfl⟩) ⟨u, I.mem_block.2 .refl⟩
  have cost (F) : J.cost F = I.cost F := by simp [cost, c, J, Rat.zero_add]
  have depth (W v) : J.depth W v = I.depth W v := by simp [depth, J, Rat.zero_add]
  have mass (W) : J.mass W = I.mass W := by simp [mass, J, Rat.zero_add]
  have coverage (W S) : J.coverage W S = I.coverage W S := by simp [coverage, J, Rat.zero_add]
  simp only [Augments, cost, depth, mass, coverage] at walks widest augments
  exact ⟨D, ⟨nonneg, walks, widest⟩, augments⟩

end ForPath
end Instance
end Vygen
