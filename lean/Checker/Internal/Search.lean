import Checker.Internal.Shortening
import Checker.Internal.Tree

/-! # The bound from branch and cut -/

namespace Checker

def Node.dual? : Node → Option Combination
  | .leaf dual => some dual
  | _ => none

def Node.arc? : Node → Option (Nat × Nat)
  | .arc tail head _ => some (tail, head)
  | _ => none

def checkCombination (count : Nat) (c : Combination) : Checked Unit :=
  require "search.combination" (c.Shaped count)
    s!"the rows must rise, lie below {count}, and have one multiplier each"

def checkCut (n row : Nat) : Cut → Checked Unit
  | .set members =>
    require "search.set" (rising members ∧ (∀ v ∈ members, v < n) ∧ members ≠ [] ∧ members.length < n)
      s!"the members of row {row} must rise, and be some but not all of the vertices"
  | .round c => checkCombination row c

def checkNode (g : Graph) (count : Nat) : Node → Checked Unit
  | .arc tail head _ =>
    require "search.branch" (g.findArc tail head).isSome s!"there is no arc from {tail} to {head}"
  | .row row _ => require "search.branch" (row < count) s!"there is no row {row}"
  | .leaf dual => checkCombination count dual

/-- For each row, a bound on the size of its coefficients. -/
def rowSizes (n : Nat) (cuts : Array Cut) : Array Int :=
  cuts.foldl (init := .replicate (2 * n) 1) fun sizes cut =>
    sizes.push <| match cut with
      | .set _ => 1
      | .round c =>
        min (10 ^ 30 + 1) (ceilDiv (sum c.terms fun (row, y) => y.natAbs * sizes[row]!) c.divisor)

/-- The rules that hold for all parts of a search, whether they are evaluated or not. -/
def checkShapes (g : Graph) (search : Search) : Checked Unit := do
  let count := 2 * g.size + search.cuts.size
  require "search.vertices" (2 ≤ g.size) "a search needs two vertices"
  search.cuts.toList.zipIdx.forM fun (cut, i) => checkCut g.size (2 * g.size + i) cut
  require "search.size" ((rowSizes g.size search.cuts).all (· ≤ 10 ^ 30)) "a row is too large"
  search.fix.forM (checkCombination count)
  search.tree.forM (checkNode g count)
  let _ ← walkTree (fun _ _ => pure 0) (fun _ _ => 0) 0 [[]] search.tree

theorem checkShapes_sound {g : Graph} {search : Search} (h : checkShapes g search = .ok ()) :
    2 ≤ g.size ∧ CutsShaped g.size search.cuts := by
  passed checkShapes at h
  refine ⟨h.1, fun i cut found => ?_⟩
  have := forM_ok h.2.1 (cut, i) (by simpa [List.mem_zipIdx_iff_getElem?])
  cases cut <;> simp only [checkCut, checkCombination, require_ok] at this <;> exact this

/-- The arc that closes a path, and then the graph's arcs by rising tail and head. -/
def initialColumns (g : Graph) (p : Problem) : Columns :=
  let free : Bounds := ⟨0, maxUses g p⟩
  .ofList (p.closing.map (·, true) ++ g.arcs.map (·, false)) (·.1) fun (_, closes) =>
    if closes then ⟨1, 1⟩ else free

/-- A multiset of arcs that lies in the first intervals of a search. -/
structure Fits (g : Graph) (p : Problem) (needs : Needs) (arcs : List Arc) : Prop where
  arcs_exist : ∀ arc ∈ arcs, arc ∈ g.arcs
  few : ∀ arc, arcs.count arc ≤ maxUses g p
  met : needs.MetBy g.size (arcs ++ p.closing)

/-- The search has to reckon with a solution whose entries add up to at most `cost`. -/
def Attains (g : Graph) (p : Problem) (needs : Needs) (cost : Int) : Prop :=
  2 ≤ g.size → ∃ arcs, Fits g p needs arcs ∧ total arcs ≤ cost

theorem Solves.attains {g : Graph} {p : Problem} {w : Walk} (h : Solves g p w)
    (posed : WellPosed g p) : Attains g p p.needs (total w.arcs) := fun two =>
  have ⟨short, solves, sub, few⟩ := h.shorten posed two
  ⟨short.arcs, ⟨solves.arcs_exist, few, (solves.circulation posed).meets two⟩,
    sum_sublist sub fun _ => Int.natCast_nonneg _⟩

theorem initialColumns_admit {g : Graph} {p : Problem} {needs : Needs} {arcs : List Arc}
    (fits : Fits g p needs arcs) (posed : WellPosed g p) :
    (initialColumns g p).Admit g.size (arcs ++ p.closing) := by
  refine Columns.ofList_admit (fun item => if item.2 then 1 else arcs.count item.1)
    (fun f => ?_) fun item mem => ?_
  · simp [sum_by_count posed.nodup fits.arcs_exist f, Int.add_comm]
  · simp only [List.mem_append, List.mem_map] at mem
    obtain ⟨arc, mem, rfl⟩ | ⟨arc, mem, rfl⟩ := mem
    · have := posed.ends_lt
      unfold Problem.closing at mem
      split at mem <;> simp_all
    · exact ⟨⟨(Graph.mem_arcs.mp mem).1, posed.head_lt arc mem⟩, by simpa using fits.few arc⟩

def treeBound (s : Setting) (p : Problem) (c : Columns) (tree : List Node) : Checked Int :=
  let pool := Pool.prepare s.n s.cuts c.arcs (tree.filterMap Node.dual?)
  let locate tail head := bisect (low := p.closing.length) (high := c.arcs.size) fun j =>
    c.arcs[j]!.tail < tail || c.arcs[j]!.tail = tail && c.arcs[j]!.head < head
  walkTree (leafValue s pool c.bounds) locate s.target [[]] tree

/-- B: no solution costs less, in multiples of `unit`. -/
def checkSearch (g : Graph) (p : Problem) (needs : Needs) (unit : Nat) (search : Search) :
    Checked Int := do
  checkShapes g search
  let limits ← initialLimits g.size needs search.cuts
  let s : Setting :=
    ⟨g.size, unit, search.target, search.cuts, limits, .ofList (search.tree.filterMap Node.arc?)⟩
  let bound ← match ← fixAll s (initialColumns g p) search.fix with
    | none => pure (search.target : Int)
    | some columns => treeBound s p columns search.tree
  return min bound search.target

theorem checkSearch_sound {g : Graph} {p : Problem} {needs : Needs} {unit : Nat} {search : Search}
    {bound cost : Int} (h : checkSearch g p needs unit search = .ok bound) (posed : WellPosed g p)
    (attains : Attains g p needs cost) : ∃ arcs, bound ≤ searchCost unit arcs ∧ total arcs ≤ cost := by
  passed checkSearch at h
  obtain ⟨shapes, limits, limited, remaining, fixed, h⟩ := h
  obtain ⟨two, shaped⟩ := checkShapes_sound shapes
  obtain ⟨arcs, fits, no_dearer⟩ := attains two
  have free : total p.closing = 0 := by unfold Problem.closing; split <;> simp
  refine ⟨arcs ++ p.closing, ?_, by simpa [free] using no_dearer⟩
  by_cases cheap : searchCost unit (arcs ++ p.closing) < search.target
  · generalize hs : Setting.mk g.size unit search.target search.cuts limits _ = s at h fixed
    have seeks : s.Seeks (arcs ++ p.closing) :=
      hs ▸ ⟨shaped, initialLimits_sound limited shaped fits.met, cheap⟩
    obtain ⟨columns, rfl, inside, x, covers⟩ :=
      fixAll_sound fixed seeks (hs ▸ initialColumns_admit fits posed)
    simp only [bind_ok, pure_ok] at h
    obtain ⟨least, walked, rfl⟩ := h
    have := walkTree_sound walked
      (fun _ _ _ h => leafValue_sound h seeks (Pool.prepare_serves seeks.shaped inside _) covers)
      (.inr ⟨[], by simp, by simp [Follows]⟩)
    subst hs
    exact Int.le_trans (Int.min_le_left ..) this
  · split at h <;> simp only [bind_ok, pure_ok] at h <;> obtain ⟨_, -, rfl⟩ := h <;> omega

end Checker
