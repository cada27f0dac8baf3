import Checker.Internal.Dispatch

/-!
# A checker whose acceptance is a theorem

`Checker/Spec.lean` says what a verdict means. Nothing under `Checker/Internal/` needs to be read in
order to trust it. The program `atsp-check` runs this very function `check`.
-/

namespace Checker

/-- What the certificate proves, or the first rule that it breaks. -/
def check (c : Certificate) : Except Rejection Verdict := do
  checkLabels c
  conclude c.claim (← checkProof (c.version ≥ 3) c.graph c.question c.proof)

/-- Every verdict is true of the certificate's graph and question. -/
theorem check_sound {c : Certificate} {v : Verdict} (h : check c = .ok v) :
    v.Holds c.graph c.question := by
  passed check at h
  obtain ⟨-, _, proved, concluded⟩ := h
  exact (conclude_sound concluded (checkProof_sound proved)).1

/-- Every verdict is the one that the certificate claims, about the certificate's own solution. -/
theorem check_claims {c : Certificate} {v : Verdict} (h : check c = .ok v) : c.Claims v := by
  passed check at h
  obtain ⟨-, _, proved, concluded⟩ := h
  exact (conclude_sound concluded (checkProof_sound proved)).2

end Checker
