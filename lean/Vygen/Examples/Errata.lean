import Vygen.Examples.Evaluate

/-! # Three counterexamples to section 3.2 as printed

Each lives on a complete digraph with the uniform `x`, and has the backbone `{0}`. -/

namespace Vygen
noncomputable section

/-! ## A circuit of positive index that is not local -/

namespace Triangle

abbrev pair : Pair (Fin 3) := completePair 3 [⟨[0, 1], 10⟩, ⟨[1], 1⟩, ⟨[2], 1⟩] [0]

abbrev setting : Setting (Fin 3) := pair.withDefaults

abbrev empty : Start setting :=
  { arcs := [], k := 2, idx := (·), initialization := setting.initialization_nil
    idx_zero := by evaluate, idx_le := by evaluate, idx_onto := by evaluate
    idx_eq := by evaluate, sorted := by evaluate }

abbrev circuits : List (List (Arc (Fin 3))) := [[(0, 1), (1, 0)], [(1, 2), (2, 1)]]

theorem cover : setting.Cover [] circuits.flatten := by constructor <;> evaluate

theorem decomposition : Decomposition circuits.flatten circuits := by evaluate

theorem stronglyLaminar : pair.StronglyLaminar :=
  completePair_stronglyLaminar rfl (pair.tight (by simp))

/-- No local arc avoids the backbone, so there is nothing to restart with. -/
theorem no_better (H : List (Arc (Fin 3))) (h : setting.Initialization H) : ¬ setting.Better [] H := by
  have none : ∀ e ∈ setting.E, e.1 ∉ setting.B ∧ e.2 ∉ setting.B → ¬ setting.Local e := by evaluate
  rw [List.eq_nil_iff_forall_not_mem.2 fun e he =>
    none e (h.outside e he).1 (h.outside e he).2 (h.isLocal e he)]
  evaluate

theorem breaks_10 : factor setting.γ setting.ε * setting.budgetOf (empty.W 1)
    < setting.cost (empty.ofIndex (setting.kept [] circuits) 1) := by evaluate

/-- With the repair, the same cover ends the run. -/
abbrev round : empty.Round (empty.arcs ++ [] ++ []) where
  F := circuits.flatten
  𝓕 := circuits
  X := []
  z := 0
  unfinished := by evaluate
  cover := cover
  decomposition := decomposition
  noRestart := by evaluate
  loop := .start
  largest := by evaluate
  stopped := Start.no_connector (by evaluate)

theorem output : setting.Outputs circuits.flatten :=
  ⟨empty, 0, 1, _, _, .empty rfl, Run.start.round round, by evaluate, by evaluate⟩

theorem backbone : pair.Backbone [] := by constructor <;> evaluate

end Triangle

/-! ## All arcs are local, but (5) says nothing in the component of the backbone -/

namespace LocalTriangle

abbrev pair : Pair (Fin 3) := completePair 3 [⟨[0], 10⟩, ⟨[1], 1⟩, ⟨[2], 0⟩] [0]

abbrev setting : Setting (Fin 3) := pair.withDefaults

abbrev empty : Start setting :=
  { arcs := [], k := 2, idx := (·), initialization := setting.initialization_nil
    idx_zero := by evaluate, idx_le := by evaluate, idx_onto := by evaluate
    idx_eq := by evaluate, sorted := by evaluate }

abbrev circuits : List (List (Arc (Fin 3))) := [(0, 1), (1, 0)] :: .replicate 5 [(1, 2), (2, 1)]

theorem stronglyLaminar : pair.StronglyLaminar :=
  completePair_stronglyLaminar rfl (pair.tight (by simp))

theorem backbone : pair.Backbone [] := by constructor <;> evaluate

theorem all_local : ∀ e ∈ setting.E, setting.Local e := by evaluate

theorem cover : setting.Cover [] circuits.flatten := by constructor <;> evaluate

theorem decomposition : Decomposition circuits.flatten circuits := by evaluate

/-- No circuit of positive index satisfies (6) or (7). -/
theorem quiet : ¬ empty.Triggers (select (¬ empty.HasIndex · 0) (setting.kept [] circuits)) := by
  evaluate

theorem breaks_10 : factor setting.γ setting.ε * setting.budgetOf (empty.W 1)
    < setting.cost (empty.ofIndex (setting.kept [] circuits) 1) := by evaluate

end LocalTriangle

/-! ## Dropping a circuit cuts a non-local circuit off from the backbone -/

namespace Dropping

abbrev pair : Pair (Fin 4) :=
  completePair 4 [⟨[0, 1, 2], 1⟩, ⟨[0], 1⟩, ⟨[1], 1⟩, ⟨[2], 1⟩, ⟨[3], 1⟩] [0]

abbrev H : List (Arc (Fin 4)) := [(1, 2), (2, 1)]

abbrev circuits : List (List (Arc (Fin 4))) := [[(0, 1), (1, 0)], H, [(2, 3), (3, 2)]]

theorem stronglyLaminar : pair.StronglyLaminar :=
  completePair_stronglyLaminar rfl (pair.tight (by simp))

theorem backbone : pair.Backbone [] := by constructor <;> evaluate

theorem initialization : pair.withDefaults.Initialization H := by constructor <;> evaluate

theorem cover : pair.Cover H circuits.flatten := by constructor <;> evaluate

theorem decomposition : Decomposition circuits.flatten circuits := by evaluate

theorem no_cover : ¬ pair.Cover H (pair.kept H circuits).flatten := fun cover =>
  absurd (cover.isLocal (2, 3)) (by evaluate)

end Dropping

end
end Vygen
