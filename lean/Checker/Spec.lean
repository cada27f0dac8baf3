/-! # What a verdict means
This file is the whole specification. It imports nothing, and does not mention certificates. -/

namespace Checker

/-! ## Graphs and walks -/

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
@[inline] def Row.arc (row : Row) (tail i : Nat) : Arc where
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

/-- The walk uses arcs of the graph, and runs from `s` to `t`. It may have no arcs if `s = t`. -/
structure Graph.Joins (g : Graph) (w : Walk) (s t : Nat) : Prop where
  arcs_exist : ∀ arc ∈ w.arcs, arc ∈ g.arcs
  starts : w.start = s
  leads : Leads s w.arcs t

/-! ## Visiting every vertex -/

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

/-! ## Capacitated routing -/

/-- Serve each customer on one of any number of routes. With `once`, each customer is reached just
once, when it is served. Capacity and demands are in the same unit, which is `1 / denominator`. -/
structure Routing where
  depot : Nat
  customers : List Nat
  demand : Nat → Nat
  (capacity denominator : Nat)
  once : Bool

/-- One vehicle's walk, and the customers that it serves, in order. -/
structure Route where
  walk : Walk
  served : List Nat

/-- One vehicle can drive this route. -/
structure Routing.Allows (p : Routing) (g : Graph) (route : Route) : Prop where
  closed : g.Joins route.walk p.depot p.depot
  reaches : route.served.Sublist route.walk.vertices
  load : (route.served.map p.demand).sum ≤ p.capacity
  no_passing : p.once → route.walk.vertices.filter (· ∈ p.customers) = route.served

/-- The routes are a solution of the problem. -/
structure Routing.Solves (p : Routing) (g : Graph) (routes : List Route) : Prop where
  allowed : ∀ route ∈ routes, p.Allows g route
  /-- Those served are the customers, in some order: each is served once, and nobody else. -/
  serves_all : (routes.flatMap (·.served)).Perm p.customers

/-! ## Prize collecting -/

/-- Walk from the root and back, and pay `penalty v / denominator` for each listed `v` missed. -/
structure Prizes where
  root : Nat
  listed : List Nat
  penalty : Nat → Nat
  denominator : Nat

/-- The penalties of the vertices that the walk misses. -/
def Prizes.paid (p : Prizes) (w : Walk) : Rat :=
  (((p.listed.filter (· ∉ w.vertices)).map p.penalty).sum : Nat) / p.denominator

/-! ## Questions and verdicts -/

/-- What is asked. -/
inductive Question where
  /-- A tour through all vertices, or a path through them between given ends. -/
  | fixed (problem : Problem)
  /-- A path through all vertices, which may choose each end that is `none`. -/
  | free (start finish : Option Nat) (once : Bool)
  /-- A tour through the stops, or a path through them between given ends. -/
  | stops (stops : List Nat) (ends : Option (Nat × Nat))
  /-- A path through the stops, for which an end that is `none` may be any vertex. -/
  | freeStops (stops : List Nat) (start finish : Option Nat)
  | routing (problem : Routing)
  | prizes (problem : Prizes)

inductive Solution where
  | walk (w : Walk)
  | routes (routes : List Route)

/-- The solutions of each question. Routes answer only routing, and a walk answers all the others. -/
def Admits (g : Graph) : Question → Solution → Prop
  | .fixed problem, .walk w => Solves g problem w
  | .free start finish once, .walk w => ∃ s t, Solves g ⟨some (start.getD s, finish.getD t), once⟩ w
  | .stops stops none, .walk w => g.Joins w w.start w.start ∧ stops ⊆ w.vertices
  | .stops stops (some (s, t)), .walk w => g.Joins w s t ∧ stops ⊆ w.vertices
  | .freeStops stops start finish, .walk w =>
    ∃ s t, g.Joins w (start.getD s) (finish.getD t) ∧ stops ⊆ w.vertices
  | .routing problem, .routes routes => problem.Solves g routes
  | .prizes problem, .walk w => g.Joins w problem.root problem.root
  | _, _ => False

/-- What a solution costs in all. -/
def costOf (g : Graph) : Question → Solution → Rat
  | .prizes problem, .walk w => g.cost w + problem.paid w
  | _, .walk w => g.cost w
  | _, .routes routes => (routes.map (g.cost ·.walk)).sum

structure Answer where
  solution : Solution
  (cost lowerBound bestBound : Rat)
  ratio : Option Rat
  optimal : Bool

/-- All that the answer says is true. -/
structure Answer.Holds (a : Answer) (g : Graph) (q : Question) : Prop where
  solution : Admits g q a.solution
  cost : costOf g q a.solution = a.cost
  lowerBound : ∀ other, Admits g q other → a.lowerBound ≤ costOf g q other
  bestBound : ∀ other, Admits g q other → a.bestBound ≤ costOf g q other
  optimal : a.optimal → ∀ other, Admits g q other → a.cost ≤ costOf g q other
  ratio : ∀ r, a.ratio = some r → 1 ≤ r ∧ a.cost ≤ r * a.lowerBound

inductive Verdict where
  | solved (answer : Answer)
  | infeasible

def Verdict.Holds (g : Graph) (q : Question) : Verdict → Prop
  | .solved answer => answer.Holds g q
  | .infeasible => ∀ solution, ¬ Admits g q solution

end Checker
