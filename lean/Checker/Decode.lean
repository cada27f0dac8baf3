import Checker.Certificate
import Checker.Json

/-!
# From JSON to a certificate (trusted)

This follows the grammar in `docs/certificate.md` and `docs/problems.md`, but does not look inside a
derivation. An error starts with the keys that lead to its place.
-/

namespace Checker.Decode

variable {α : Type}

abbrev Reader (α : Type) := Json → Except String α

def expected (what : String) : Except String α := throw s!": expected {what}"

def integer : Reader Int
  | .natural n => pure n
  | .negative n => pure (-n)
  | _ => expected "an integer"

def natural : Reader Nat
  | .natural n => pure n
  | _ => expected "an integer of at least 0"

def positive : Reader Nat
  | .natural (n + 1) => pure (n + 1)
  | _ => expected "an integer of at least 1"

def vertex (n : Nat) : Reader Nat := fun json => do
  let v ← natural json
  if v < n then pure v else expected s!"a vertex below {n}"

def boolean : Reader Bool
  | .bool b => pure b
  | _ => expected "true or false"

def string : Reader String
  | .string s => pure s
  | _ => expected "a string"

/-- `[1-9][0-9]*` -/
def numeral (chars : List Char) : Option Nat :=
  if chars.all Char.isDigit ∧ chars.head?.any (· ≠ '0') then
    some (chars.foldl (fun n c => 10 * n + (c.toNat - 48)) 0)
  else none

def rational : Reader Rat := fun json => do
  let chars := (← string json).toList
  if chars = ['0'] then return 0
  let (sign, unsigned) : Int × _ := if chars.head? = some '-' then (-1, chars.tail) else (1, chars)
  let (top, bottom) := unsigned.span (· ≠ '/')
  match numeral top, if bottom = [] then some 1 else numeral bottom.tail with
  | some top, some bottom => return mkRat (sign * top) bottom
  | _, _ => expected "a rational such as \"7\" or \"-7/2\""

def nullable (read : Reader α) : Reader (Option α)
  | .null => pure none
  | json => some <$> read json

@[inline] def array (read : Reader α) : Reader (Array α)
  | .array items => items.mapM read
  | _ => expected "a list"

def list (read : Reader α) : Reader (List α) := fun json => Array.toList <$> array read json

def pair {β : Type} (first : Reader α) (second : Reader β) : Reader (α × β)
  | .array #[a, b] => return (← first a, ← second b)
  | _ => expected "a list of 2 items"

def triple (first second third : Reader Nat) : Reader (Nat × Nat × Nat)
  | .array #[a, b, c] => return (← first a, ← second b, ← third c)
  | _ => expected "a list of 3 items"

def field (json : Json) (key : String) (read : Reader α) : Except String α := do
  let .object fields := json | expected "an object"
  let some value := fields.lookup key | expected s!"the key {key}"
  (read value).mapError (s!".{key}" ++ ·)

def has : Json → String → Bool
  | .object fields, key => (fields.lookup key).isSome
  | _, _ => false

/-- The parser has refused repeated keys already. -/
def keys (json : Json) (names : List String) : Except String Unit := do
  let .object fields := json | expected "an object"
  unless fields.length = names.length ∧ fields.all (names.contains ·.1) do
    expected s!"an object with exactly the keys {", ".intercalate names}"

/-- Those of these optional keys that the object has. Format 1 has none. -/
def optionalKeys (version : Nat) (json : Json) (names : List String) : List String :=
  if version ≥ 2 then names.filter (has json) else []

def optionalField (json : Json) (key : String) (read : Reader α) : Except String (Option α) :=
  if has json key then some <$> field json key read else pure none

def ofKind (json : Json) (kind : String) (names : List String) : Except String Unit := do
  if (← field json "kind" string) ≠ kind then expected s!"an object of kind {kind}"
  keys json ("kind" :: names)

def vertices (n : Nat) : Reader (List Nat) := list (vertex n)

/-! ## Proofs -/

def combination : Reader Combination := fun json => do
  keys json ["divisor", "rows", "multipliers"]
  return { divisor := ← field json "divisor" positive, rows := ← field json "rows" (list natural)
           multipliers := ← field json "multipliers" (list integer) }

def cut (n : Nat) : Reader Cut := fun json => do
  match ← field json "kind" string with
  | "set" => keys json ["kind", "members"]; return .set (← field json "members" (list (vertex n)))
  | "round" => keys json ["kind", "sum"]; return .round (← field json "sum" combination)
  | _ => expected "an object of kind set or round"

def node (n : Nat) : Reader Node := fun json => do
  match ← field json "kind" string with
  | "arc" =>
    keys json ["kind", "tail", "head", "at"]
    return .arc (← field json "tail" (vertex n)) (← field json "head" (vertex n))
      (← field json "at" integer)
  | "row" =>
    keys json ["kind", "row", "at"]
    return .row (← field json "row" natural) (← field json "at" integer)
  | "leaf" => keys json ["kind", "dual"]; return .leaf (← field json "dual" combination)
  | _ => expected "an object of kind arc, row or leaf"

def search (n : Nat) : Reader Search := fun json => do
  keys json ["target", "rows", "fix", "tree"]
  return { target := ← field json "target" natural, cuts := ← field json "rows" (array (cut n))
           fix := ← field json "fix" (list combination), tree := ← field json "tree" (list (node n)) }

def lpDual (n : Nat) : Reader LpDual := fun json => do
  keys json ["scale", "potentials", "vertex_weights", "order", "sets"]
  let sets ← field json "sets" (list (triple natural natural positive))
  return { scale := ← field json "scale" positive
           potentials := ← field json "potentials" (array integer)
           vertexWeights := ← field json "vertex_weights" (array integer)
           order := ← field json "order" (array (vertex n))
           sets := sets.map fun (start, stop, weight) => { start, stop, weight } }

/-- A primal solution must be well-formed, but is not used. -/
def primal (n : Nat) : Reader Unit := fun json => do
  let _ ← field json "flow_unit" positive
  let _ ← field json "support" (array (triple (vertex n) (vertex n) positive))

/-- From format 3 on, a proof without a derivation may leave out the primal solution. -/
def lp (n version : Nat) (hasDerivation : Bool) : Reader LpDual := fun json => do
  if version ≥ 3 ∧ !hasDerivation ∧ !has json "flow_unit" then keys json ["dual"]
  else keys json ["flow_unit", "support", "dual"]; primal n json
  field json "dual" (lpDual n)

/-- Whether there is one. Its values are not read. -/
def derivation : Reader Bool
  | .null => pure false
  | json => do keys json ["constants", "laminar", "rounding", "rounded_cost"]; return true

def walkProof (n version : Nat) : Reader WalkProof := fun json => do
  ofKind json "walk" (["lp", "derivation", "walk"] ++ if version ≥ 2 then ["search"] else [])
  let search ← if version ≥ 2 then field json "search" (nullable (search n)) else pure none
  let hasDerivation ← field json "derivation" derivation
  return { walk := ← field json "walk" (vertices n), hasDerivation, search
           dual := ← field json "lp" (lp n version hasDerivation) }

def plainProof (n version : Nat) : Reader PlainProof := fun json => do
  match ← field json "kind" string, decide (version ≥ 2) with
  | "walk", _ => return .walk (← walkProof n version json)
  | "infeasible", true =>
    keys json ["kind", "search"]
    return .infeasible (← field json "search" (search n))
  | _, _ => expected s!"a kind of proof that format {version} has"

def stopsProof (n version : Nat) : Reader (WalkProof × List Nat) := fun json => do
  ofKind json "stops" ["tour", "walk"]
  return (← field json "tour" (walkProof n version), ← field json "walk" (vertices n))

def routes (n : Nat) : Reader WrittenRoutes := list (pair (vertices n) (vertices n))

def prizeDual (n : Nat) : Reader PrizeDual := fun json => do
  keys json ["flow_unit", "support", "visits", "scale", "potentials", "cuts"]
  primal n json
  let _ ← field json "visits" (array natural)
  let cuts ← field json "cuts" (list (pair (vertices n) (list (pair (vertex n) natural))))
  return { scale := ← field json "scale" positive
           potentials := ← field json "potentials" (array integer)
           cuts := cuts.map fun (members, shares) => { members, shares } }

/-- What only supports the guarantee must be well-formed, but is not used: in routing the split, and of
its tour all but the dual; in prize collecting the rounded tour. -/
def proof (n version : Nat) : Reader Proof := fun json => do
  match ← field json "kind" string, decide (version ≥ 2) with
  | "open-path", true =>
    keys json ["kind", "path", "walk"]
    return .openPath (← field json "path" (plainProof (n + 2) version))
      (← field json "walk" (vertices n))
  | "stops", _ => let (tour, walk) ← stopsProof n version json; return .stops tour walk
  | "routes", true =>
    keys json ["kind", "lp", "routes", "search"]
    return .routes { routes := ← field json "routes" (routes n)
                     dual := ← field json "lp" (lp n version false)
                     search := ← field json "search" (nullable (search n)) }
  | "routing", _ =>
    keys json (["kind", "tour", "split", "rounded_cost", "routes"] ++
      optionalKeys version json ["search"])
    let _ ← field json "split" (routes n)
    let _ ← field json "rounded_cost" rational
    let tour ← field json "tour" (walkProof n version)
    return .splitTour { routes := ← field json "routes" (routes n), dual := tour.dual
                        search := ← optionalField json "search" (search n) } tour.hasDerivation
  | "prizes", _ =>
    keys json (["kind", "lp", "rounded", "rounded_cost", "walk"] ++ optionalKeys version json ["search"])
    let cost ← field json "rounded_cost" (nullable rational)
    let rounded ← field json "rounded" (nullable (stopsProof n version))
    if cost.isSome ≠ rounded.isSome then expected "both rounded and rounded_cost, or neither"
    return .prizes { walk := ← field json "walk" (vertices n), dual := ← field json "lp" (prizeDual n)
                     rounded := rounded.map (·.1.hasDerivation)
                     search := ← optionalField json "search" (search (2 * n)) }
  | _, _ => return .plain (← plainProof n version json)

/-! ## The question, the instance and the claim -/

/-- The vertices of a list of amounts, and the amount of each. A rule refuses a repeated vertex. -/
def amounts (n : Nat) : Reader (List Nat × (Nat → Nat)) := fun json => do
  let pairs ← list (pair (vertex n) natural) json
  let table := Std.HashMap.ofList pairs
  return (pairs.map (·.1), (table.getD · 0))

def question (n version : Nat) : Reader Question := fun json => do
  let ends := field json "ends" (nullable (pair (vertex n) (vertex n)))
  match ← field json "kind" string, decide (version ≥ 2) with
  | "visit-all", _ =>
    keys json ["kind", "ends", "once"]
    return .fixed { ends := ← ends, once := ← field json "once" boolean }
  | "stops", _ =>
    keys json ["kind", "stops", "ends"]
    return .stops (← field json "stops" (vertices n)) (← ends)
  | "open-path", true =>
    keys json ["kind", "start", "end", "once", "stops"]
    let start ← field json "start" (nullable (vertex n))
    let finish ← field json "end" (nullable (vertex n))
    match ← field json "stops" (nullable (vertices n)), ← field json "once" boolean with
    | none, once => return .free start finish once
    | some stops, false => return .freeStops stops start finish
    | some _, true => expected "once to be false if there are stops"
  | "routing", _ =>
    keys json (["kind", "depot", "denominator", "capacity", "demands"] ++
      optionalKeys version json ["once"])
    let once ← optionalField json "once" boolean
    if once = some false then expected "once to be true or left out"
    let (customers, demand) ← field json "demands" (amounts n)
    return .routing { depot := ← field json "depot" (vertex n), customers, demand, once := once.isSome
                      capacity := ← field json "capacity" positive
                      denominator := ← field json "denominator" positive }
  | "prizes", _ =>
    keys json ["kind", "root", "denominator", "penalties"]
    let (listed, penalty) ← field json "penalties" (amounts n)
    return .prizes { root := ← field json "root" (vertex n), listed, penalty
                     denominator := ← field json "denominator" positive }
  | _, _ => expected s!"a kind of problem that format {version} has"

def claim (n version : Nat) : Reader (Question × Claim) := fun json => do
  keys json (["problem", "cost", "lower_bound", "ratio"] ++ if version ≥ 2 then ["best_bound"] else [])
  let number key := field json key (nullable rational)
  let bestBound ← if version ≥ 2 then some <$> number "best_bound" else pure none
  return (← field json "problem" (question n version),
    { cost := ← number "cost", lowerBound := ← number "lower_bound", ratio := ← number "ratio", bestBound })

def graph (n : Nat) : Reader Graph := fun json => do
  keys json ["labels", "denominator", "rows", "coordinates"]
  let rows ← field json "rows" (array (pair (nullable (array (vertex n))) (array natural)))
  return { denominator := ← field json "denominator" positive
           rows := rows.map fun (heads, entries) => { heads, entries } }

def certificate : Reader Certificate := fun json => do
  if has json "step" then
    throw ": declined, since it is about a single step of the algorithm and claims no answer; \
      the Python checker judges those"
  keys json ["format", "version", "claim", "instance", "proof"]
  if (← field json "format" string) ≠ "atsp-verified" then expected "the format atsp-verified"
  let version ← field json "version" positive
  if version > 3 then expected "version 1, 2 or 3"
  let labels ← field json "instance" (field · "labels" (list string))
  let n := labels.length
  if n = 0 ∨ n > 1000000 then expected "1 to 1000000 labels"
  let points ← field json "instance" (field · "coordinates" (nullable (array (pair rational rational))))
  let (question, claim) ← field json "claim" (claim n version)
  let graph ← field json "instance" (graph n)
  let proof ← field json "proof" (proof n version)
  return { version, graph, question, labels, points := points.map (·.size), claim, proof }

end Decode

def Certificate.read (bytes : ByteArray) : Except String Certificate := do
  (Decode.certificate (← Json.parse bytes)).mapError ("certificate" ++ ·)

end Checker
