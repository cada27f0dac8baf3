import Priced.Statements
import Vygen.Examples.Further

/-! # The hypotheses can be met

Each theorem of `Priced/Statements.lean` is applied here to a concrete instance, in the same order. -/

namespace Priced
open Vygen

/-! The pair has the backbone `{0}` and the set `{0, 1, 2}`, and `H` is the circuit on 1 and 2. -/

example := cover Dropping.pair (by simp) Dropping.initialization.outside Dropping.initialization.isLocal

/-- A circuit that visits 3 pays its length there. -/
example := theorem3 defaults.1 Dropping.pair (by simp) (excess := fun C v => when (verts C v ∧ v = 3) C.length)
  ⟨fun _ _ => when_nonneg fun _ => Rat.natCast_nonneg, fun _ _ pos => by
    obtain ⟨⟨visits, rfl⟩, _⟩ := when_pos_iff.1 pos
    exact ⟨visits, by evaluate⟩⟩

example := pairs_solvable defaults.1 _ Triangle.pair Triangle.stronglyLaminar.1
example := cover_ratio Square.strong Square.nonneg
example := recurrence (θ := 1) (ρ := 14) Square.above (by unfold Conditions; decide +kernel)
  Square.strong Square.nonneg
example := ratio Square.strong Square.nonneg
example := further_ratios defaults.1 defaults.2 Town.nonneg
example := (default_ratios Town.nonneg).routing _ _ ⟨_, Town.two_routes⟩
example := path_ratio Town.feasible Town.nonneg

end Priced
