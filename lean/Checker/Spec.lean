/-! # What a verdict means
This file is the whole specification. It imports nothing, and does not mention certificates. -/

namespace Checker

/-- An arc of a graph. Its true cost is `entry` divided by the graph's denominator. -/
structure Arc where
  (tail head entry : Nat)
  deriving DecidableEq, Inhabited

/-- The arcs that leave one vertex, as a certificate lists them. -/
structure Row where
  heads : Option (Array Nat)
  entries : Array Nat

/-- A directed graph on the vertices `0, …, size - 1`, with one row for each. -/
structure Graph where
  denominator : Nat
  rows : Array Row

def Graph.size (g : Graph) : Nat := g.rows.size

/-- The arc at position `i` in the row of `tail`.
A row without heads has an arc to each other vertex, in order. -/
def Row.arc (row : Row) (tail i : Nat) : Arc where
  tail := tail
  head := match row.heads with
    | some heads => heads[i]!
    | none => if i < tail then i else i + 1
  entry := row.entries[i]!

def Graph.arcsFrom (g : Graph) (tail : Nat) : List Arc :=
  match g.rows[tail]? with
  | some row => (List.range row.entries.size).map (row.arc tail)
  | none => []

def Graph.arcs (g : Graph) : List Arc := (List.range g.size).flatMap g.arcsFrom

/-- `Leads u arcs v`: following the arcs one after another leads from `u` to `v`. -/
def Leads : Nat → List Arc → Nat → Prop
  | u, [], v => u = v
  | u, arc :: rest, v => arc.tail = u ∧ Leads arc.head rest v

structure Walk where
  start : Nat
  arcs : List Arc

def Walk.vertices (w : Walk) : List Nat := w.start :: w.arcs.map (·.head)

/-- An arc is paid for each time that it is used. -/
def Graph.cost (g : Graph) (w : Walk) : Rat := ((w.arcs.map (·.entry)).sum : Nat) / g.denominator

/-- Visit every vertex: in a tour, or in a path between two ends; at least once, or exactly once. -/
structure Problem where
  ends : Option (Nat × Nat)
  once : Bool

/-- The walk is a solution of the problem. -/
structure Solves (g : Graph) (p : Problem) (w : Walk) : Prop where
  arcs_exist : ∀ arc ∈ w.arcs, arc ∈ g.arcs
  leads : match p.ends with
    | none => Leads w.start w.arcs w.start
    | some (s, t) => w.start = s ∧ Leads s w.arcs t
  visits_all : ∀ v < g.size, v ∈ w.vertices
  /-- A tour lists its start twice, and that is no revisit. -/
  no_revisit : p.once → (if p.ends = none then w.vertices.tail else w.vertices).Nodup

/-- What is asked: a problem, or a path that may choose each end which is `none`. -/
inductive Question where
  | fixed (problem : Problem)
  | free (start finish : Option Nat) (once : Bool)

def Admits (g : Graph) (w : Walk) : Question → Prop
  | .fixed problem => Solves g problem w
  | .free start finish once => ∃ s t, Solves g ⟨some (start.getD s, finish.getD t), once⟩ w

structure Answer where
  vertices : List Nat
  (cost lowerBound bestBound : Rat)
  ratio : Option Rat
  optimal : Bool

/-- All that the answer says is true. -/
structure Answer.Holds (a : Answer) (g : Graph) (q : Question) : Prop where
  solution : ∃ w, Admits g w q ∧ w.vertices = a.vertices ∧ g.cost w = a.cost
  lowerBound : ∀ w, Admits g w q → a.lowerBound ≤ g.cost w
  bestBound : ∀ w, Admits g w q → a.bestBound ≤ g.cost w
  optimal : a.optimal → ∀ w, Admits g w q → a.cost ≤ g.cost w
  ratio : ∀ r, a.ratio = some r → 1 ≤ r ∧ a.cost ≤ r * a.lowerBound

inductive Verdict where
  | solved (answer : Answer)
  | infeasible

def Verdict.Holds (g : Graph) (q : Question) : Verdict → Prop
  | .solved answer => answer.Holds g q
  | .infeasible => ∀ w, ¬ Admits g w q

end Checker
