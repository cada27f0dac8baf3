import Checker.Spec

/-!
# The parts of a certificate that the checker reads

`docs/certificate.md` and `docs/problems.md` specify each field. The soundness theorem holds for any
values at all, so it does not rely on the ranges that the parser enforces.
-/

namespace Checker

/-- The vertices `order[start:stop]`, with their weight. -/
structure WeightedSet where
  (start stop weight : Nat)

/-- A dual solution of the LP, in which an entry of a row counts `scale` times. -/
structure LpDual where
  scale : Nat
  (potentials vertexWeights : Array Int)
  order : Array Nat
  sets : List WeightedSet

/-- Integer multiples of rows of the search, added up and divided. -/
structure Combination where
  divisor : Nat
  rows : List Nat
  multipliers : List Int

/-- A row that the search adds to the built-in ones. -/
inductive Cut where
  | set (members : List Nat)
  | round (sum : Combination)

inductive Node where
  | arc (tail head : Nat) (split : Int)
  | row (row : Nat) (split : Int)
  | leaf (dual : Combination)

structure Search where
  target : Nat
  cuts : Array Cut
  fix : List Combination
  tree : List Node

structure WalkProof where
  walk : List Nat
  dual : LpDual
  hasDerivation : Bool
  search : Option Search

/-- A proof about the walks through all vertices of some graph. -/
inductive PlainProof where
  | walk (proof : WalkProof)
  | infeasible (search : Search)

/-- For each route, the vertices of its walk and those that it serves. -/
abbrev WrittenRoutes := List (List Nat × List Nat)

structure RoutesProof where
  routes : WrittenRoutes
  dual : LpDual
  search : Option Search

/-- A set of vertices, and the shares that some of them have in its weight. -/
structure SharedCut where
  members : List Nat
  shares : List (Nat × Nat)

/-- A dual solution of the prize LP. Its numbers are divided by `scale`. -/
structure PrizeDual where
  scale : Nat
  potentials : Array Int
  cuts : List SharedCut

structure PrizeProof where
  walk : List Nat
  dual : PrizeDual
  /-- If there is a rounded tour, whether it has a derivation. -/
  rounded : Option Bool
  search : Option Search

/-- Each `walk` and each route is in the instance. The rest is about graphs that are built from it. -/
inductive Proof where
  | plain (proof : PlainProof)
  | openPath (path : PlainProof) (walk : List Nat)
  | stops (tour : WalkProof) (walk : List Nat)
  /-- The kind `routes`, which claims no ratio. -/
  | routes (proof : RoutesProof)
  /-- The kind `routing`, whose ratio comes from splitting a tour. -/
  | splitTour (proof : RoutesProof) (hasDerivation : Bool)
  | prizes (proof : PrizeProof)

structure Claim where
  (cost lowerBound ratio : Option Rat)
  /-- The outer `none` is for format 1, which has no such key. -/
  bestBound : Option (Option Rat)

structure Certificate where
  version : Nat
  graph : Graph
  question : Question
  labels : List String
  /-- How many coordinates there are, if any. -/
  points : Option Nat
  claim : Claim
  proof : Proof

/-- A solution as a certificate lists it. A single walk is like a route that serves nobody. -/
def Solution.written : Solution → WrittenRoutes
  | .walk w => [(w.vertices, [])]
  | .routes all => all.map fun route => (route.walk.vertices, route.served)

/-- The certificate's own solution. -/
def Proof.written : Proof → WrittenRoutes
  | .plain (.infeasible _) => []
  | .plain (.walk { walk, .. }) | .openPath _ walk | .stops _ walk | .prizes { walk, .. } => [(walk, [])]
  | .routes proof | .splitTour proof _ => proof.routes

/-- The certificate says just what the verdict says. -/
def Certificate.Claims (c : Certificate) : Verdict → Prop
  | .solved a =>
    c.proof.written = a.solution.written ∧
    c.claim.cost = some a.cost ∧ c.claim.lowerBound = some a.lowerBound ∧
    c.claim.ratio = a.ratio ∧ ∀ bound ∈ c.claim.bestBound, bound = some a.bestBound
  | .infeasible =>
    c.claim.cost = none ∧ c.claim.lowerBound = none ∧
    c.claim.ratio = none ∧ ∀ bound ∈ c.claim.bestBound, bound = none

/-- The first rule that a certificate breaks, under its name in the manual. -/
structure Rejection where
  (rule detail : String)

end Checker
