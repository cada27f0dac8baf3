import Vygen.Problem

/-!
# The further problems

Paths, chosen stops, capacitated routing and prize collecting: section 5.2 of the paper names all
but the stops. The statements in `Vygen/Further/Statements.lean` use the definitions of this file
and of `Vygen/Problem.lean`. Each problem has its solutions, its linear program, and a definition
`…Within ρ` that compares the two.
-/

namespace Vygen
noncomputable section
variable {V T : Type} [FiniteType V] [FiniteType T]

/-- The vertices of the walk `P` from `u`. -/
def vertices (u : V) (P : List (Arc V)) : List V := u :: P.map (·.2)

/-- `P` is a walk from `u` to `v` in `(V, E)`. It may repeat vertices and arcs. -/
def WalkIn (E : List (Arc V)) (u : V) (P : List (Arc V)) (v : V) : Prop := P ⊆ E ∧ Walk u P v

/-- `c · x`. -/
def value (c x : Arc V → Rat) : Rat := sumArcs fun e => c e * x e

/-- `x(δ⁺(v))`. -/
def outflow (x : Arc V → Rat) (v : V) : Rat := ∑ w, x (v, w)

/-- `x` is a non-negative vector on the arcs `E`. -/
def OnArcs (E : List (Arc V)) (x : Arc V → Rat) : Prop := (∀ e, 0 ≤ x e) ∧ ∀ e, e ∉ E → x e = 0

/-! ## Paths from `s` to `t` -/

/-- `P` leads from `s` to `t` and visits every vertex. -/
def Spanning (E : List (Arc V)) (s : V) (P : List (Arc V)) (t : V) : Prop :=
  WalkIn E s P t ∧ ∀ v, v ∈ vertices s P

/-- The path LP: one unit flows from `s` to `t`, and crosses each set without them twice. -/
structure PathFeasible (E : List (Arc V)) (s t : V) (x : Arc V → Rat) : Prop where
  arcs : OnArcs E x
  conserved : ∀ v, when (v = s) 1 + inflow x v = outflow x v + when (v = t) 1
  cuts : ∀ S : V → Prop, (∃ v, S v) → ¬ S s → ¬ S t → 2 ≤ cut x S

/-- One path costs at most `ρ` times each solution of the path LP, and so `ρ` times its value. -/
def PathWithin (ρ : Rat) (E : List (Arc V)) (c : Arc V → Rat) (s t : V) : Prop :=
  ∃ P, Spanning E s P t ∧ ∀ x, PathFeasible E s t x → sum P c ≤ ρ * value c x

/-! ## Open paths

An end is `some v` if it is given, and `none` if it is free. -/

/-- The path may have this end at `v`. -/
def Allows (given : Option V) (v : V) : Prop := given = none ∨ given = some v

/-- `a` spreads one unit over the vertices at which the path may have this end. -/
def Spreads (given : Option V) (a : V → Rat) : Prop :=
  (∀ v, 0 ≤ a v) ∧ (∑ v, a v) = 1 ∧ ∀ v, ¬ Allows given v → a v = 0

/-- The path LP with a new source and a new sink. Their arcs cost nothing. The arc from the source
to `v` carries `a v`, and that from `v` to the sink carries `b v`. -/
structure OpenFeasible (E : List (Arc V)) (start finish : Option V) (x : Arc V → Rat)
    (a b : V → Rat) : Prop where
  arcs : OnArcs E x
  source : Spreads start a
  sink : Spreads finish b
  conserved : ∀ v, a v + inflow x v = outflow x v + b v
  cuts : ∀ S : V → Prop, (∃ v, S v) → 2 ≤ cut x S + ∑ v with S v, (a v + b v)

/-- One open path, against each solution of that LP. -/
def OpenWithin (ρ : Rat) (E : List (Arc V)) (c : Arc V → Rat) (start finish : Option V) : Prop :=
  ∃ s P t, Allows start s ∧ Allows finish t ∧ Spanning E s P t ∧
    ∀ x a b, OpenFeasible E start finish x a b → sum P c ≤ ρ * value c x

/-- All arcs cost the same, except that those at some `Free` vertices cost nothing. Such a vertex
has no arc in or no arc out, so it can only be an end of a path. -/
def EqualCosts (E : List (Arc V)) (c : Arc V → Rat) : Prop := ∃ (unit : Rat) (Free : V → Prop),
  0 ≤ unit ∧ (∀ v, Free v → (∀ e ∈ E, e.2 ≠ v) ∨ ∀ e ∈ E, e.1 ≠ v) ∧
    ∀ e ∈ E, c e = when (¬ Free e.1 ∧ ¬ Free e.2) unit

/-! ## Chosen stops

The stops are a finite type `T`, and the stop `i` lies at the vertex `stop i`. -/

/-- The cost of a cheapest walk from `u` to `v`, if there is one. -/
def dist (E : List (Arc V)) (c : Arc V → Rat) (u v : V) : Rat := Classical.epsilon fun d =>
  (∃ P, WalkIn E u P v ∧ sum P c = d) ∧ ∀ P, WalkIn E u P v → d ≤ sum P c

/-- The *distance graph* has an arc from each stop to each other stop that it reaches. -/
def legs (E : List (Arc V)) (stop : T → V) : List (Arc T) :=
  select (fun e => e.1 ≠ e.2 ∧ ∃ P, WalkIn E (stop e.1) P (stop e.2))
    (all.flatMap fun i => all.map (i, ·))

/-- The costs in the distance graph. -/
def legCost (E : List (Arc V)) (c : Arc V → Rat) (stop : T → V) (e : Arc T) : Rat :=
  dist E c (stop e.1) (stop e.2)

/-- `P` leads from `s` to `t` and visits every stop. -/
def Through (E : List (Arc V)) (stop : T → V) (s : V) (P : List (Arc V)) (t : V) : Prop :=
  WalkIn E s P t ∧ ∀ i, stop i ∈ vertices s P

/-- A closed walk through the stops, against (1) in the distance graph. -/
def StopsWithin (ρ : Rat) (E : List (Arc V)) (c : Arc V → Rat) (stop : T → V) : Prop :=
  ∃ s P, Through E stop s P s ∧
    ∀ x, Feasible (legs E stop) x → sum P c ≤ ρ * value (legCost E c stop) x

/-- A path through the stops, against the path LP in the distance graph. Each end is a given stop,
or free. -/
def StopsPathWithin (ρ : Rat) (E : List (Arc V)) (c : Arc V → Rat) (stop : T → V)
    (start finish : Option T) : Prop :=
  ∃ s P t, Allows (start.map stop) s ∧ Allows (finish.map stop) t ∧ Through E stop s P t ∧
    ∀ x a b, OpenFeasible (legs E stop) start finish x a b → sum P c ≤ ρ * value (legCost E c stop) x

/-! ## Capacitated routing -/

/-- One stop is the depot. The others are the customers. The depot's own demand plays no part. -/
structure Routing (V T : Type) where
  stop : T → V
  depot : T
  demand : T → Rat
  capacity : Rat
  demand_nonneg : ∀ i, 0 ≤ demand i
  capacity_pos : 0 < capacity

/-- A route may pass customers that it does not serve. -/
structure Route (V T : Type) where
  walk : List (Arc V)
  served : List T

/-- Any number of closed walks from the depot serve each customer once, within the capacity. -/
structure Routing.Solution (R : Routing V T) (E : List (Arc V)) (routes : List (Route V T)) : Prop where
  closed : ∀ r ∈ routes, WalkIn E (R.stop R.depot) r.walk (R.stop R.depot)
  visits : ∀ r ∈ routes, ∀ i ∈ r.served, R.stop i ∈ vertices (R.stop R.depot) r.walk
  load : ∀ r ∈ routes, sum r.served R.demand ≤ R.capacity
  once : (routes.flatMap (·.served)).Perm (select (· ≠ R.depot) all)

/-- The radial bound: each customer pays for the share of a trip that its demand takes up. -/
def Routing.radial (R : Routing V T) (E : List (Arc V)) (c : Arc V → Rat) : Rat :=
  (∑ i with i ≠ R.depot, R.demand i *
    (legCost E c R.stop (R.depot, i) + legCost E c R.stop (i, R.depot))) / R.capacity

/-- Routes, against the larger of the radial bound and (1) in the distance graph. -/
def RoutesWithin (ρ : Rat) (E : List (Arc V)) (c : Arc V → Rat) (R : Routing V T) : Prop :=
  ∃ routes, R.Solution E routes ∧ ∀ x, Feasible (legs E R.stop) x →
    (∑ r ∈ routes, sum r.walk c) ≤ ρ * max (value (legCost E c R.stop) x) (R.radial E c)

/-! ## Prize collecting

One stop is the root. A solution is any closed walk from there, which may be empty. -/

/-- The cost of the walk, and the penalties of the stops that it misses. -/
def prizeCost (c : Arc V → Rat) (stop : T → V) (root : T) (penalty : T → Rat) (P : List (Arc V)) : Rat :=
  sum P c + ∑ i with stop i ∉ vertices (stop root) P, penalty i

/-- The prize LP in the digraph `(T, D)`. It visits `i` to the extent `z i`. As `x` is conserved,
`cut x S` is twice the flow that leaves `S`. -/
structure PrizeFeasible (D : List (Arc T)) (root : T) (x : Arc T → Rat) (z : T → Rat) : Prop where
  arcs : OnArcs D x
  extent : ∀ i, 0 ≤ z i ∧ z i ≤ 1
  conserved : ∀ i, inflow x i = outflow x i
  cuts : ∀ (S : T → Prop) i, S i → ¬ S root → 2 * z i ≤ cut x S

/-- A closed walk with its penalties, against the prize LP in the distance graph. -/
def PrizesWithin (ρ : Rat) (E : List (Arc V)) (c : Arc V → Rat) (stop : T → V) (root : T)
    (penalty : T → Rat) : Prop :=
  ∃ P, WalkIn E (stop root) P (stop root) ∧ ∀ x z, PrizeFeasible (legs E stop) root x z →
    prizeCost c stop root penalty P ≤ ρ * (value (legCost E c stop) x + ∑ i, penalty i * (1 - z i))

/-! ## All problems at once -/

/-- The guarantees that go with the ratio `ρ` for tours, on all instances that have a solution. -/
structure AllWithin (ρ : Rat) (E : List (Arc V)) (c : Arc V → Rat) : Prop where
  path : ∀ s t, (∃ x, PathFeasible E s t x) → PathWithin ρ E c s t
  openPath : ∀ start finish, (∃ x a b, OpenFeasible E start finish x a b) → OpenWithin ρ E c start finish
  stops : ∀ (T : Type) [FiniteType T] [Nonempty T] (stop : T → V),
    (∃ x, Feasible (legs E stop) x) → StopsWithin ρ E c stop
  stopsPath : ∀ (T : Type) [FiniteType T] (stop : T → V) start finish,
    (∃ x a b, OpenFeasible (legs E stop) start finish x a b) → StopsPathWithin ρ E c stop start finish
  routing : ∀ (T : Type) [FiniteType T] (R : Routing V T),
    (∃ routes, R.Solution E routes) → RoutesWithin (ρ + 2) E c R
  prizes : ∀ (T : Type) [FiniteType T] (stop : T → V) root penalty,
    (∀ i, 0 ≤ penalty i) → PrizesWithin (ρ + 1) E c stop root penalty

end
end Vygen
