import Vygen.Definitions
import Vygen.Examples.Errata
import Vygen.Examples.Runs

/-!
# Where the paper fails as printed

The statements use only the terms of `Vygen/Problem.lean` and `Vygen/Definitions.lean`. The instances
are strongly laminar, and are written out in `Vygen/Examples/`. Their sets are tight, so
`Pair.budget` gives the paper's budgets for general ATSP.
-/

namespace Vygen

/-- **Theorem 8 fails as printed**, where `F_i` holds all kept circuits of index `i`. In the first
round no significantly better initialization exists, and yet (10) is false. `Cover` is the corrected
definition of a subtour cover: by the misprinted one, this `F` is no cover. The next theorem does
not depend on that correction, since the two definitions agree where every arc is local. -/
theorem theorem8_as_printed_fails : ∃ (S : Setting (Fin 3)) (σ : Start S) (F : _) (𝓕 : _),
    S.StronglyLaminar ∧ (∃ EB, S.Backbone EB) ∧ S.ℓ = S.budget S.γ S.ε ∧
    σ.arcs = [] ∧ S.Cover [] F ∧ Decomposition F 𝓕 ∧
    (∀ H', S.Initialization H' → ¬ S.Better [] H') ∧
    factor S.γ S.ε * S.budgetOf (σ.W 1) < S.cost (σ.ofIndex (S.kept [] 𝓕) 1) :=
  open Triangle in
  ⟨setting, empty, _, _, stronglyLaminar, ⟨_, backbone⟩, rfl, rfl, cover, decomposition, no_better,
    breaks_10⟩

/-- **(10) fails even if every arc is local** and no circuit of positive index satisfies (6) or (7).
So it would be no repair to test only the local circuits. -/
theorem theorem8_fails_with_local_arcs : ∃ (S : Setting (Fin 3)) (σ : Start S) (F : _) (𝓕 : _),
    S.StronglyLaminar ∧ (∃ EB, S.Backbone EB) ∧ S.ℓ = S.budget S.γ S.ε ∧
    σ.arcs = [] ∧ S.Cover [] F ∧ Decomposition F 𝓕 ∧
    (∀ e ∈ S.E, S.Local e) ∧ ¬ σ.Triggers (select (¬ σ.HasIndex · 0) (S.kept [] 𝓕)) ∧
    factor S.γ S.ε * S.budgetOf (σ.W 1) < S.cost (σ.ofIndex (S.kept [] 𝓕) 1) :=
  open LocalTriangle in
  ⟨setting, empty, _, _, stronglyLaminar, ⟨_, backbone⟩, rfl, rfl, cover, decomposition, all_local,
    quiet, breaks_10⟩

/-- **Dropping circuits does not preserve the guarantees of Theorem 4**, although section 3.2 says
that it does. -/
theorem dropping_circuits_breaks_cover : ∃ (S : Setting (Fin 4)) (H F : _) (𝓕 : _),
    S.StronglyLaminar ∧ (∃ EB, S.Backbone EB) ∧ S.Initialization H ∧ S.Cover H F ∧
    Decomposition F 𝓕 ∧ ¬ S.Cover H (S.kept H 𝓕).flatten :=
  open Dropping in
  ⟨pair.withDefaults, H, _, _, stronglyLaminar, ⟨_, backbone⟩, initialization, cover,
    decomposition, no_cover⟩

/-- **Theorem 4 needs an unfinished `H`.** This `H` meets every other hypothesis of `theorem4`, but
it is a tour and the backbone is empty, so it has no subtour cover. The algorithm never asks for
one. -/
theorem theorem4_needs_unfinished : ∃ (P : Pair (Fin 4)) (H : _),
    P.StronglyLaminar ∧ P.Outside H ∧ Eulerian H ∧ (∀ e ∈ H, P.Local e) ∧ P.Finished H ∧
    ∀ F, ¬ P.Cover H F :=
  open Square in
  ⟨pair, [(0, 1), (1, 2), (2, 3), (3, 0)], completePair_stronglyLaminar rfl (by evaluate),
    by evaluate, by evaluate, by evaluate, by evaluate, no_cover⟩

end Vygen
