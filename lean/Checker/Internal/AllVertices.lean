import Checker.Internal.LpBound
import Checker.Internal.Verdicts

/-! # Tours and paths through all vertices, to which the other problems are reduced -/

namespace Checker

/-- The tour with revisits allowed. -/
abbrev Problem.tour : Problem := ⟨none, false⟩

/-- The tour that visits each vertex exactly once. -/
abbrev Problem.cycle : Problem := ⟨none, true⟩

def lpBounds (g : Graph) (p : Problem) (dual : LpDual) : Checked LowerBounds := do
  return .rounded g.denominator g.gcd (← checkLpDual g p dual) dual.scale

theorem lpBounds_sound {g : Graph} {p : Problem} {dual : LpDual} {bounds : LowerBounds} {w : Walk}
    (h : lpBounds g p dual = .ok bounds) (posed : WellPosed g p) (solves : Solves g p w) :
    bounds.Below (amount g.denominator (total w.arcs)) := by
  passed lpBounds at h
  obtain ⟨value, priced, rfl⟩ := h
  obtain ⟨scaled, dual⟩ := checkLpDual_sound priced posed
  exact LowerBounds.rounded_below posed.denominator_pos scaled (Graph.gcd_dvd_total solves.arcs_exist)
    (dual w solves)

def checkPlain (g : Graph) (p : Problem) (proof : PlainProof) : Checked (Option Established) := do
  checkGraph g p
  match proof with
  | .infeasible search => checkInfeasible g p p.needs search; return none
  | .walk proof =>
    let w ← checkWalk g p proof.walk
    let bounds ← (← lpBounds g p proof.dual).raise (searchBound g p p.needs) proof.search
    return some ⟨.walk w, amount g.denominator (total w.arcs), bounds, proof.hasDerivation⟩

theorem checkPlain_sound {g : Graph} {p : Problem} {proof : PlainProof} {result : Option Established}
    (h : checkPlain g p proof = .ok result) :
    Settles g (.fixed p) (Proof.plain proof).written result := by
  cases proof <;> passed checkPlain at h
  · obtain ⟨posed, w, walked, lp, priced, bounds, raised, rfl⟩ := h
    have posed := checkGraph_sound posed
    obtain ⟨solves, vertices⟩ := checkWalk_sound walked
    refine .of_some solves (g.cost_eq w) (by simp [Proof.written, Solution.written, vertices]) ?_
    rintro (other | _) solves
    · show bounds.Below (g.cost other)
      exact g.cost_eq other ▸ (lpBounds_sound priced posed solves).raise raised
        fun _ _ searched => searchBound_sound searched posed (Solves.attains solves posed)
    · exact solves.elim
  · obtain ⟨posed, checked, rfl⟩ := h
    have posed := checkGraph_sound posed
    refine ⟨?_, by simp⟩
    rintro (other | _) solves
    · exact checkInfeasible_sound checked posed (Solves.attains solves posed)
    · exact solves

/-! The parser knows only the size of the instance. No proof needs the rule that follows, since a
stray vertex breaks another one too, but it names the cause. -/

def Search.named (search : Search) : List Nat :=
  search.cuts.toList.flatMap (fun | .set members => members | .round _ => []) ++
    search.tree.flatMap fun | .arc tail head _ => [tail, head] | _ => []

def PlainProof.named : PlainProof → List Nat
  | .walk proof => proof.walk ++ proof.dual.order.toList ++ proof.search.elim [] Search.named
  | .infeasible search => search.named

def checkNumbering (rule : String) (g : Graph) (named : List Nat) : Checked Unit :=
  requireAll rule named (· < g.size) (s!"the proof names the vertex {·} in a graph of {g.size}")

end Checker
