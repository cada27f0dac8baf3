import Priced.Cover.Splits
import Priced.Cover.Layers

/-! # A plan for one layer of a core, and the arcs that its rounding stands for

A stub may enter the *bypass*, a new node, and flow may go on from there to a vertex of the core.
Each pays a toll, and the two tolls pay for a repair path between them. -/

namespace Priced
open Vygen
variable {V : Type} [FiniteType V] {U Heavy : V → Prop} {Usable : Arc V → Prop} {c z : Arc V → Rat}

/-- A plain arc, a stub that enters the bypass, or a way from the bypass to a vertex. -/
abbrev Leg (V : Type) := Arc V ⊕ Arc V ⊕ V

/-- The bypass is `none`. -/
def legEnds : Leg V → Arc (Option V)
  | .inl e => (some e.1, some e.2)
  | .inr (.inl e) => (some e.1, none)
  | .inr (.inr v) => (none, some v)

/-- A flow that replaces `z` on the arcs that end in `U`. -/
structure Plan (U Heavy : V → Prop) (Usable : Arc V → Prop) (c z : Arc V → Rat) where
  flow : Leg V → Rat
  tollIn : V → Rat
  tollOut : V → Rat
  bypassed : Prop
  nonneg : ∀ a, 0 ≤ flow a
  plain : ∀ e, 0 < flow (.inl e) → Usable e
  stub : ∀ e, 0 < flow (.inr (.inl e)) → Usable e ∧ ¬ U e.1
  onward : ∀ v, 0 < flow (.inr (.inr v)) → U v
  repair : ∀ e v, 0 < flow (.inr (.inl e)) → 0 < flow (.inr (.inr v)) →
    ∃ Q, Along Usable e.2 Q v ∧ sum Q c ≤ tollIn e.2 + tollOut v
  excess : ∀ φ, climb legEnds flow φ = climb id z (φ <| some ·)
  once : through legEnds flow none = when bypassed 1
  load : ∀ v, U v → Heavy v → through legEnds flow (some v) + when bypassed 1 ≤ 2

namespace Plan
variable (p : Plan U Heavy Usable c z)

def weight : Leg V → Rat := Sum.elim c (Sum.elim (fun e => c e + p.tollIn e.2) p.tollOut)

/-- The plan has a bypass, or an anchor and no cycle. -/
def Forces : Prop := p.bypassed ∨ (∃ v, U v ∧ 1 ≤ through legEnds p.flow (some v)) ∧
  ∃ ψ : V → Rat, ∀ e, 0 < p.flow (.inl e) → U e.1 → ψ e.1 < ψ e.2

/-- Replace the rounded passage through the bypass by its stub and a repair path. -/
theorem realise (costs : ∀ e, 0 ≤ c e) (M : List (Leg V)) (support : ∀ a ∈ M, 0 < p.flow a)
    (balanced : gain legEnds M (fun u => when (u = none) 1) = 0)
    (near : Near (through legEnds p.flow none) (∑ a ∈ M with (legEnds a).2 = none, 1)) :
    ∃ L : List (Arc V), (∀ e ∈ L, Usable e) ∧ (∀ φ, gain id L (φ <| some ·) = gain legEnds M φ) ∧
      sum L c ≤ sum M p.weight ∧
      ((∀ v, U v → Near (through legEnds p.flow (some v)) (∑ a ∈ M with (legEnds a).2 = some v, 1)) →
        (∀ v, U v → Heavy v → indegree L v ≤ 2) ∧ (p.Forces → (∀ e ∈ L, U e.1) →
          (∃ e, e ∈ L) ∧ ∃ ψ : V → Rat, ∀ e ∈ L, ψ e.1 < ψ e.2)) := by
  have ⟨plain, rest, total, inPlain, inRest⟩ := exists_parts M
  have ⟨stubs, ways, total', inStubs, inWays⟩ := exists_parts rest
  simp only [total'] at total
  have usable (e) (he : e ∈ plain) := p.plain e (support _ (inPlain e he))
  have arrive (v) : (∑ a ∈ M with (legEnds a).2 = some v, 1) = indegree plain v + ∑ u ∈ ways with u = v, 1 := by
    simp [total, legEnds, indegree, Rat.zero_add]
  have paired : stubs.length = ways.length := by
    simp [gain, total, legEnds, sum_const] at balanced
    exact Rat.natCast_inj.1 (by arith [balanced])
  have count (k : Nat) (h : when p.bypassed 1 = k) : stubs.length = k := by
    have := near k
    simp [p.once, h, total, legEnds, sum_const, Rat.add_zero, Rat.zero_add, Rat.intCast_natCast] at this
    exact Rat.natCast_inj.1 (Rat.le_antisymm this.2 this.1)
  by_cases bypassed : p.bypassed
  · have one := count 1 (when_pos bypassed)
    obtain ⟨e, rfl⟩ := List.length_eq_one_iff.1 one
    obtain ⟨v, rfl⟩ := List.length_eq_one_iff.1 (paired ▸ one)
    have enters := support _ (inRest _ (inStubs e List.mem_cons_self))
    have ⟨_, walk, paid⟩ := p.repair e v enters (support _ (inRest _ (inWays v List.mem_cons_self)))
    have ⟨Q, walk, path, shorter⟩ := walk.exists_path costs
    refine ⟨plain ++ e :: Q, List.forall_mem_append.2 ⟨usable, List.forall_mem_cons.2
      ⟨(p.stub e enters).1, walk.2⟩⟩, fun φ => ?_, ?_, fun near => ⟨fun w hw heavy => ?_,
        fun _ inside => absurd (inside e (by simp)) (p.stub e enters).2⟩⟩
    · simp only [gain, total, sum_append, sum_cons, sum_nil, legEnds, id, sum_sub (l := Q)]
      arith [walk.1.telescope (φ <| some ·)]
    · simp only [total, weight, sum_append, sum_cons, sum_nil, Sum.elim_inl, Sum.elim_inr]
      arith [paid, shorter]
    · have le := (near w hw 1).2 (by arith [p.load w hw heavy, bypassed])
      have once := indegree_of_nodup (P := e :: Q) (v := w) path.2
      generalize (∃ a ∈ e :: Q, a.2 = w) = visited at once
      rw [arrive] at le
      rw [indegree, sum_append, ← indegree, ← indegree]
      arith [le, once, count_nonneg (l := [v]) (A := (· = w))]
  have zero := count 0 (when_neg bypassed)
  obtain rfl := List.length_eq_zero_iff.1 zero
  obtain rfl := List.length_eq_zero_iff.1 (paired ▸ zero)
  simp only [sum_nil, Rat.add_zero] at total arrive
  refine ⟨plain, usable, fun φ => by rw [gain, gain, total]; rfl, total _ ▸ Rat.le_refl, fun near =>
    ⟨fun v hv heavy => ?_, fun forces inside => ?_⟩⟩
  · exact arrive v ▸ (near v hv 2).2 (by arith [p.load v hv heavy])
  · have ⟨⟨v, hv, anchor⟩, ψ, acyclic⟩ := forces.resolve_left bypassed
    have visited : 1 ≤ indegree plain v := arrive v ▸ (near v hv 1).1 anchor
    exact ⟨(exists_of_count visited).imp fun _ => (·.1), ψ, fun e he =>
      acyclic e (support _ (inPlain e he)) (inside e he)⟩

end Plan
end Priced
