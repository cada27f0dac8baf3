import Checker.Internal.Rules
import Checker.Internal.Sums

/-! # The rules for the graph and the problem, and building other graphs -/

namespace Checker

/-- What the proofs need to know about a graph and a problem. -/
structure WellPosed (g : Graph) (p : Problem) : Prop where
  denominator_pos : 0 < g.denominator
  head_lt : ∀ arc ∈ g.arcs, arc.head < g.size
  nodup : g.arcs.Nodup
  ends_lt : ∀ ends ∈ p.ends, ends.1 < g.size ∧ ends.2 < g.size

def checkRow (n tail : Nat) (row : Row) : Checked Unit :=
  match row.heads with
  | none =>
    require "instance.rows" (row.entries.size + 1 = n) s!"row {tail} must have {n - 1} costs"
  | some heads => do
    require "instance.rows" (row.entries.size = heads.size)
      s!"row {tail} must have one cost for each head"
    require "instance.simple" (rising heads.toList ∧ ∀ head ∈ heads.toList, head < n ∧ head ≠ tail)
      s!"the heads in row {tail} must be other vertices, in rising order"

def checkLabels (c : Certificate) : Checked Unit := do
  let n := c.graph.size
  require "instance.rows" (c.labels.length = n) s!"there are {n} rows for {c.labels.length} labels"
  require "instance.labels" (distinct c.labels) "two vertices have the same label"
  require "instance.coordinates" (∀ points ∈ c.points, points = n) s!"there must be {n} points"

def checkGraph (g : Graph) (p : Problem) : Checked Unit := do
  let n := g.size
  require "instance.rows" (0 < g.denominator) "the denominator is 0"
  g.rows.toList.zipIdx.forM fun (row, tail) => checkRow n tail row
  require "walk.distinct-ends" (∀ ends ∈ p.ends, ends.1 < n ∧ ends.2 < n ∧ ends.1 ≠ ends.2)
    "the ends must be two different vertices"

theorem Graph.mem_arcsFrom {g : Graph} {tail : Nat} {arc : Arc} :
    arc ∈ g.arcsFrom tail ↔
      ∃ row, g.rows[tail]? = some row ∧ ∃ i < row.entries.size, row.arc tail i = arc := by
  unfold arcsFrom; split <;> simp [*]

theorem Graph.tail_eq {g : Graph} {tail : Nat} {arc : Arc} (h : arc ∈ g.arcsFrom tail) :
    arc.tail = tail := by
  obtain ⟨_, _, _, _, rfl⟩ := mem_arcsFrom.mp h
  rfl

theorem Graph.mem_arcs {g : Graph} {arc : Arc} :
    arc ∈ g.arcs ↔ arc.tail < g.size ∧ arc ∈ g.arcsFrom arc.tail := by
  simp only [arcs, List.mem_flatMap, List.mem_range]
  grind [tail_eq]

theorem checkRow_sound {n tail : Nat} {row : Row} (h : checkRow n tail row = .ok ()) {j : Nat}
    (hj : j < row.entries.size) :
    (row.arc tail j).head < n ∧ ∀ i < j, (row.arc tail i).head < (row.arc tail j).head := by
  unfold checkRow at h
  split at h
  next dense => simp only [require_ok] at h; grind [Row.arc]
  next heads sparse =>
    simp only [bind_ok, exists_unit, require_ok] at h
    obtain ⟨sizes, rises, below⟩ := h
    have ordered := List.pairwise_iff_getElem.mp (pairwise_of_rising rises)
    have hj : j < heads.size := by omega
    refine ⟨by simpa [Row.arc, sparse, hj] using (below heads[j] (by simp)).1, fun i hi => ?_⟩
    have : i < heads.size := by omega
    have less : heads[i] < heads[j] := ordered i j this hj hi
    simpa [Row.arc, sparse, hj, this] using less

theorem checkGraph_sound {g : Graph} {p : Problem} (h : checkGraph g p = .ok ()) :
    WellPosed g p := by
  passed checkGraph at h
  obtain ⟨positive, rows, ends⟩ := h
  have rowOk {tail row} (h : g.rows[tail]? = some row) :
      checkRow g.size tail row = .ok () :=
    forM_ok rows (row, tail) (by simpa [List.mem_zipIdx_iff_getElem?])
  refine ⟨positive, fun arc mem => ?_, ?_, by grind⟩
  · obtain ⟨row, found, i, hi, same⟩ := Graph.mem_arcsFrom.mp (Graph.mem_arcs.mp mem).2
    exact same ▸ (checkRow_sound (rowOk found) hi).1
  · refine List.pairwise_flatMap.mpr ⟨fun tail _ => ?_, ?_⟩
    · unfold Graph.arcsFrom
      split
      next row found =>
        refine List.pairwise_map.mpr (List.pairwise_lt_range.imp_of_mem fun _ hj less => ?_)
        have := (checkRow_sound (rowOk found) (List.mem_range.mp hj)).2 _ less
        grind
      · simp
    · exact List.pairwise_lt_range.imp fun less _ first _ second same =>
        Nat.ne_of_lt less (by rw [← Graph.tail_eq first, ← Graph.tail_eq second, same])

def Row.ofArcs (arcs : List Arc) : Row :=
  ⟨some (arcs.map (·.head)).toArray, (arcs.map (·.entry)).toArray⟩

/-- The graph with these arcs out of each vertex. -/
def Graph.ofArcs (denominator size : Nat) (leaving : Nat → List Arc) : Graph :=
  ⟨denominator, (Array.range size).map fun v => .ofArcs (leaving v)⟩

theorem Graph.size_ofArcs {d size : Nat} {leaving : Nat → List Arc} :
    (Graph.ofArcs d size leaving).size = size := by
  simp [Graph.ofArcs, Graph.size]

theorem Graph.mem_ofArcs {d size : Nat} {leaving : Nat → List Arc} {arc : Arc}
    (inside : arc.tail < size) (h : arc ∈ leaving arc.tail) :
    arc ∈ (Graph.ofArcs d size leaving).arcs := by
  obtain ⟨i, hi, same⟩ := List.getElem_of_mem h
  refine mem_arcs.mpr ⟨size_ofArcs.symm ▸ inside,
    mem_arcsFrom.mpr ⟨.ofArcs (leaving arc.tail), ?_, i, ?_, ?_⟩⟩
  · simp [Graph.ofArcs, inside]
  · simpa [Row.ofArcs] using hi
  · simp [Row.ofArcs, Row.arc, hi, same]

def Graph.findArc (g : Graph) (tail head : Nat) : Option Arc :=
  g.rows[tail]?.bind fun row =>
    let i := bisect (fun i => (row.arc tail i).head < head) 0 row.entries.size
    if i < row.entries.size ∧ (row.arc tail i).head = head then row.arc tail i else none

theorem Graph.findArc_sound {g : Graph} {tail head : Nat} {arc : Arc}
    (h : g.findArc tail head = some arc) : arc ∈ g.arcs ∧ arc.tail = tail ∧ arc.head = head := by
  simp only [findArc, Option.bind_eq_some_iff, Option.ite_none_right_eq_some,
    Option.some.injEq] at h
  obtain ⟨row, found, ⟨inside, same⟩, rfl⟩ := h
  exact ⟨mem_arcs.mpr ⟨(Array.getElem?_eq_some_iff.mp found).1,
    mem_arcsFrom.mpr ⟨row, found, _, inside, rfl⟩⟩, rfl, same⟩

/-- The greatest common divisor of all entries. -/
def Graph.gcd (g : Graph) : Nat :=
  g.rows.foldl (fun d row => d.gcd (row.entries.foldl (fun d e => if d = 1 then 1 else d.gcd e) 0)) 0

theorem foldl_gcd_dvd {α : Type} (f : α → Nat) (l : List α) (d : Nat) :
    l.foldl (fun d a => d.gcd (f a)) d ∣ d ∧ ∀ a ∈ l, l.foldl (fun d a => d.gcd (f a)) d ∣ f a := by
  induction l generalizing d with
  | nil => simp
  | cons a l ih =>
    obtain ⟨first, rest⟩ := ih (d.gcd (f a))
    simpa using ⟨Nat.dvd_trans first (Nat.gcd_dvd_left ..),
      Nat.dvd_trans first (Nat.gcd_dvd_right ..), rest⟩

theorem Graph.gcd_dvd {g : Graph} {arc : Arc} (h : arc ∈ g.arcs) : g.gcd ∣ arc.entry := by
  obtain ⟨row, found, i, hi, same⟩ := mem_arcsFrom.mp (mem_arcs.mp h).2
  have shortcut (d e : Nat) : (if d = 1 then 1 else d.gcd e) = d.gcd e := by split <;> simp [*]
  simp only [gcd, shortcut, ← Array.foldl_toList]
  refine Nat.dvd_trans ((foldl_gcd_dvd _ _ _).2 row (by simpa using Array.mem_of_getElem? found)) ?_
  exact (foldl_gcd_dvd id _ _).2 arc.entry (by rw [← same]; simp [Row.arc, hi])

end Checker
