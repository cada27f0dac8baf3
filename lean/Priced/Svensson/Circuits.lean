import Priced.Definitions
import Priced.Basic.Choice

/-! # Lists of circuits, their prices and their peaks -/

namespace Priced
open Vygen
variable {V : Type} {C F : List (Arc V)} {K K' : List (List (Arc V))} {u v : V}
  {excess : List (Arc V) → V → Rat} {peak : V → Rat}

/-- Two vertices lie in one component of the circuits `K`. -/
abbrev Linked (K : List (List (Arc V))) : V → V → Prop := Connected K.flatten

theorem Linked.grow (h : Linked K u v) (sub : K ⊆ K') : Linked K' u v :=
  h.mono fun _ he => List.mem_flatten.2 ((List.mem_flatten.1 he).imp fun _ h => ⟨sub h.1, h.2⟩)

theorem linked_of_circuit (circuit : Circuit C) (mem : C ∈ K) (hu : verts C u) (hv : verts C v) :
    Linked K u v := (circuit.connected hu hv).mono fun _ he => List.mem_flatten.2 ⟨C, mem, he⟩

theorem Peaks.mono (h : Peaks excess K' peak) (sub : K ⊆ K') : Peaks excess K peak :=
  fun v => ⟨(h v).1, fun C hC => (h v).2 C (sub hC)⟩

/-- The largest excess of `K` at `v`, or 0. -/
def peakOf (excess : List (Arc V) → V → Rat) : List (List (Arc V)) → V → Rat
  | [], _ => 0
  | C :: K, v => max (excess C v) (peakOf excess K v)

theorem peakOf_le_iff {q : Rat} : peakOf excess K v ≤ q ↔ 0 ≤ q ∧ ∀ C ∈ K, excess C v ≤ q := by
  induction K with
  | nil => simp [peakOf]
  | cons C K ih => rw [List.forall_mem_cons, and_left_comm, ← ih, peakOf]; clear ih; grind

theorem peaks_peakOf : Peaks excess K (peakOf excess K) := fun _ => peakOf_le_iff.1 Rat.le_refl

theorem Peaks.le (h : Peaks excess K peak) (v : V) : peakOf excess K v ≤ peak v := peakOf_le_iff.2 (h v)

theorem sum_visits (parts : Decomposition F K) (v : V) : (∑ C ∈ K with verts C v, 1) = indegree F v := by
  rw [indegree, ← sum_perm parts.2, sum_flatten]
  exact sum_congr fun C hC => (parts.1 C hC).indegree.symm

variable [FiniteType V] {P : Pair V}

/-- Among finitely many ways to link vertices, one is maximal. -/
theorem exists_most_linked {α : Type} (circuits : α → List (List (Arc V))) {Good : α → Prop}
    (some : ∃ a, Good a) : ∃ a, Good a ∧ ∀ b, Good b → circuits a ⊆ circuits b →
      ∀ u v, Linked (circuits b) u v → Linked (circuits a) u v :=
  (exists_least (fun a => count fun e : Arc V => ¬ Linked (circuits a) e.1 e.2) some).imp fun _ h =>
    ⟨h.1, fun b good sub u v new => Classical.byContradiction fun old => Nat.not_le.2
      (count_lt (a := (u, v)) (fun _ later link => later (link.grow sub)) (by exact old) (by exact (· new)))
      (h.2 b good)⟩

/-- A local circuit outside the backbone. -/
structure Free (P : Pair V) (C : List (Arc V)) : Prop where
  circuit : Circuit C
  outside : P.Outside C
  isLocal : ∀ e ∈ C, P.Local e

theorem weight_nonneg {q : Rat} (h : 0 ≤ q) : 0 ≤ 2 * P.y v + q := by arith [h, P.y_vertex_nonneg v]

theorem Excess.price_nonneg (E : Excess P excess) (C : List (Arc V)) : 0 ≤ circuitPrice P excess C :=
  Rat.add_nonneg (P.cost_nonneg C) (sum_nonneg fun v _ => E.nonneg C v)

/-- A local circuit has the price `Σ b_C(v)`. -/
theorem Excess.price_free (E : Excess P excess) (free : Free P C) :
    circuitPrice P excess C = ∑ v with verts C v, (2 * P.y v + excess C v) := by
  rw [circuitPrice, P.cost_circuit free.circuit fun e he => ⟨(free.outside e he).1, free.isLocal e he⟩,
    ← sum_add]
  exact sum_congr fun v _ => by arith [E.nonneg C v, E.support C v]

end Priced
