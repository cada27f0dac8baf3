import Checker.Internal.Prizes
import Checker.Internal.Routing
import Checker.Internal.Stops

/-! # Each question has its kinds of proof -/

namespace Checker

/-- With `gapOnly`, as in format 3, stops and prizes may do without a guarantee. -/
def checkProof (gapOnly : Bool) (g : Graph) : Question → Proof → Checked (Option Established)
  | .fixed p, .plain proof => checkPlain g p proof
  | .free start finish once, .openPath path walk => checkOpenPath g start finish once path walk
  | .stops stops ends, .stops tour walk => checkStops gapOnly g stops ends tour walk
  | .freeStops stops start finish, .openPath path walk =>
    checkOpenStops gapOnly g stops start finish path walk
  | .routing p, .routes proof => checkRouting g p proof false
  | .routing p, .splitTour proof hasDerivation => do
    require "routing.no-ratio" (!p.once) "no ratio holds if passing is forbidden"
    checkDerived hasDerivation
    checkRouting g p proof true
  | .routing p, .plain (.infeasible search) => checkNoRoutes g p search
  | .prizes p, .prizes proof => do checkDerived (proof.rounded.getD gapOnly); checkPrizes g p proof
  | _, _ => .error ⟨"problem.proof", "the proof is not of a kind that suits the problem"⟩

theorem checkProof_sound {gapOnly : Bool} {g : Graph} {q : Question} {proof : Proof}
    {result : Option Established} (h : checkProof gapOnly g q proof = .ok result) :
    Settles g q proof.written result := by
  unfold checkProof at h
  split at h <;> try simp only [bind_ok, exists_unit] at h
  · exact checkPlain_sound h
  · exact checkOpenPath_sound h
  · exact checkStops_sound h
  · exact checkOpenStops_sound h
  · exact checkRouting_sound h
  · exact checkRouting_sound h.2.2
  · exact checkNoRoutes_sound h
  · exact checkPrizes_sound h.2
  · cases h

end Checker
