import Vygen.Definitions

/-!
# The terms of the priced rounding

These are needed only for the steps on the way. The statements about ratios use nothing but the
terms of `Vygen/Problem.lean`.
-/

namespace Priced
open Vygen
variable {V : Type} [FiniteType V]

/-- `F` is a subtour cover for `H` that costs at most `2 LP`. Compare `Vygen.Pair.Cover`. -/
structure Cover (P : Pair V) (H F : List (Arc V)) : Prop where
  arcs : F ⊆ P.E
  eulerian : Eulerian F
  crosses : ∀ v, v ∉ P.B → ∃ e ∈ F, Crosses (Connected H v) e
  isLocal : ∀ e ∈ F, P.Avoids F e.1 → P.Local e
  /-- `priced.cover(4)` -/
  cost : P.cost F ≤ 2 * P.LP
  /-- `cover.degree(5)` -/
  degree : ∀ v, P.Avoids F v → 0 < P.y v → indegree F v ≤ 2
  /-- `priced.visits` -/
  visits : ∀ v, v ∉ P.B → 0 < P.y v → indegree F v ≤ 4

/-- `excess C v` is what the circuit `C` pays at `v` on top of its arcs. It pays only at weighted
vertices outside the backbone, and only if it visits them. -/
structure Excess (P : Pair V) (excess : List (Arc V) → V → Rat) : Prop where
  nonneg : ∀ C v, 0 ≤ excess C v
  support : ∀ C v, 0 < excess C v → verts C v ∧ v ∉ P.B ∧ 0 < P.y v

/-- The price of a circuit. -/
noncomputable def circuitPrice (P : Pair V) (excess : List (Arc V) → V → Rat) (C : List (Arc V)) : Rat :=
  P.cost C + ∑ v, excess C v

/-- `peak v` is at least 0, and at least each excess at `v` of the circuits `K`. -/
def Peaks (excess : List (Arc V) → V → Rat) (K : List (List (Arc V))) (peak : V → Rat) : Prop :=
  ∀ v, 0 ≤ peak v ∧ ∀ C ∈ K, excess C v ≤ peak v

/-- The circuits `K` join each vertex to the backbone. Their price is within the bound of Theorem 3
in prices (`priced.rest(T3)` plus `priced.last-cover(T3)`). -/
structure Solves (P : Pair V) (excess : List (Arc V) → V → Rat) (α : Rat) (K : List (List (Arc V))) :
    Prop where
  circuits : ∀ C ∈ K, Circuit C ∧ C ⊆ P.E
  joins : ∀ v, ∃ b ∈ P.B, Connected K.flatten v b
  price : ∀ peak, Peaks excess K peak → sum K (circuitPrice P excess)
    ≤ 2 * P.LP + α * P.freeWeight + (α + 4) * ∑ v with v ∉ P.B, peak v

/-- If a passage pays the share `θ` of the span, the recursion reaches the ratio `ρ`. The last two
conditions are (C1) and (C2). -/
def Conditions (α θ ρ : Rat) : Prop := 0 < θ ∧ θ ≤ 1 ∧ 6 + (α + 2) * θ ≤ ρ ∧ α + 4 + 2 / θ ≤ ρ

end Priced
