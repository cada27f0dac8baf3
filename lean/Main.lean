import Checker
import Checker.Decode

/-! # The program `atsp-check` (trusted): it reads a certificate, and prints what `check` returns -/

open Checker

def usage := "usage: atsp-check [--json] CERT

Check a certificate against the instance inside it. CERT is plain JSON, or - for standard input.
Exit status: 0 accepted, 1 rejected, 2 unusable or declined, 3 internal error."

def share (amount denominator : Nat) : Rat := mkRat amount denominator

def spelled (items : List String) : String := ", ".intercalate items

/-- The whole question. Vertices count from 0. -/
def describe (c : Certificate) : String :=
  let n := c.graph.size
  let name (v : Option Nat) := v.elim "any vertex" (s!"vertex {·}")
  let path (s t : Option Nat) := s!"a path from {name s} to {name t} (counting from 0)"
  let shape (ends : Option (Nat × Nat)) := ends.elim "a tour" fun (s, t) => path s t
  let all (once : Bool) := s!"visits each of {n} vertices {if once then "exactly" else "at least"} once"
  let chosen (stops : List Nat) :=
    s!"stops at {stops.length} of {n} vertices (counting from 0): {spelled (stops.map toString)}"
  match c.question with
  | .fixed p => s!"{shape p.ends} that {all p.once}"
  | .free start finish once => s!"{path start finish} that {all once}"
  | .stops stops ends => s!"{shape ends} that {chosen stops}"
  | .freeStops stops start finish => s!"{path start finish} that {chosen stops}"
  | .routing p =>
    s!"any number of routes from vertex {p.depot} (counting from 0), each of capacity \
      {share p.capacity p.denominator}, that serve {p.customers.length} of {n} vertices\
      {if p.once then " and reach each customer exactly once" else ""}: \
      {spelled (p.customers.map fun v => s!"{v} needs {share (p.demand v) p.denominator}")}"
  | .prizes p =>
    s!"a tour from vertex {p.root} (counting from 0) that may skip any vertex, with a penalty for \
      {p.listed.length} of {n}: \
      {spelled (p.listed.map fun v => s!"{v} costs {share (p.penalty v) p.denominator}")}"

def asText (c : Certificate) : Verdict → List String
  | .infeasible => [s!"problem      {describe c}", "verdict      infeasible: no solution exists"]
  | .solved a => [
    s!"problem      {describe c}",
    s!"cost         {a.cost}",
    s!"best bound   {a.bestBound}",
    s!"lower bound  {a.lowerBound}",
    s!"optimal      {if a.optimal then "yes" else "not proved"}",
    "ratio        " ++
      a.ratio.elim "none claimed" (s!"the cost is at most {·} times the lower bound"),
    "not checked  the derivation, and that the lower bound is the LP's optimum"]

def number (value : Rat) : String := s!"\"{value}\""

/-- The question, as keys and values of JSON. -/
def terms (q : Question) : List (String × String) :=
  let list (items : List String) := s!"[{spelled items}]"
  let path (s t : Option Nat) := list ([s, t].map (·.elim "null" toString))
  let shape (ends : Option (Nat × Nat)) := ends.elim "null" fun (s, t) => path s t
  let common (kind : String) (once : Bool) (ends : String) :=
    [("kind", kind.quote), ("once", toString once), ("ends", ends)]
  let amounts (listed : List Nat) (amount : Nat → Nat) (denominator : Nat) :=
    list (listed.map fun v => list [toString v, number (share (amount v) denominator)])
  match q with
  | .fixed p => common "visit-all" p.once (shape p.ends)
  | .free start finish once => common "visit-all" once (path start finish)
  | .stops stops ends => common "stops" false (shape ends) ++ [("stops", list (stops.map toString))]
  | .freeStops stops start finish =>
    common "stops" false (path start finish) ++ [("stops", list (stops.map toString))]
  | .routing p => common "routing" p.once "null" ++ [("depot", toString p.depot),
      ("capacity", number (share p.capacity p.denominator)),
      ("demands", amounts p.customers p.demand p.denominator)]
  | .prizes p => common "prizes" false "null" ++ [("root", toString p.root),
      ("penalties", amounts p.listed p.penalty p.denominator)]

def asJson (c : Certificate) (verdict : Verdict) : String :=
  let problem := ("vertices", toString c.graph.size) :: terms c.question
  let result := match verdict with
    | .infeasible => [("infeasible", "true"), ("cost", "null"), ("lower_bound", "null"),
      ("best_bound", "null"), ("ratio", "null"), ("optimal", "false"), ("not_checked", "[]")]
    | .solved a => [("infeasible", "false"), ("cost", number a.cost),
      ("lower_bound", number a.lowerBound), ("best_bound", number a.bestBound),
      ("ratio", a.ratio.elim "null" number), ("optimal", toString a.optimal),
      ("not_checked", "[\"derivation\", \"lp-optimum\"]")]
  let fields := (problem ++ result).map fun (key, value) => s!"\"{key}\": {value}"
  "{" ++ spelled fields ++ "}"

/-- Stops reading once the input is past the limit, which the parser then reports. -/
def readBytes (path : String) : IO ByteArray := do
  let stream ← if path = "-" then IO.getStdin else .ofHandle <$> IO.FS.Handle.mk path .read
  let mut bytes := ByteArray.empty
  while bytes.size ≤ Json.maxBytes do
    let chunk ← stream.read (.ofNat (1 <<< 20))
    if chunk.isEmpty then break
    bytes := bytes ++ chunk
  return bytes

def run (path : String) (json : Bool) : IO UInt32 := do
  let content := (← (readBytes path).toBaseIO).mapError (s!"cannot read the file: {·}")
  match content >>= Certificate.read with
  | .error reason => IO.eprintln s!"UNUSABLE: {reason}"; return 2
  | .ok c =>
    match check c with
    | .error e => IO.eprintln s!"REJECTED by rule {e.rule}: {e.detail}"; return 1
    | .ok verdict =>
      IO.println <| if json then asJson c verdict else
        "\n".intercalate ("ACCEPTED, for the instance inside the certificate" :: asText c verdict)
      (← IO.getStdout).flush
      return 0

def main (arguments : List String) : IO UInt32 := do
  try
    match arguments.filter (· ≠ "--json") with
    | ["--help"] | ["-h"] => IO.println usage; return 0
    | [path] => run path (arguments.contains "--json")
    | _ => IO.eprintln usage; return 2
  catch error => IO.eprintln s!"INTERNAL ERROR, nothing is proved: {error}"; return 3
