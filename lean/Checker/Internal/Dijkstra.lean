import Checker.Internal.Shortening

/-!
# Lower bounds on distances

Dijkstra's algorithm runs without a proof. What it finds is used only after a test on every arc:
if d(head) ≤ d(tail) + entry holds throughout, then no walk is shorter than d says. Were the test
ever to fail, all distances would count as 0.
-/

namespace Checker

/-! ## The search, about which nothing is proved -/

/-- Puts the key into a binary heap that has a hole at `i`, by moving the hole up. -/
def siftUp (heap : Array Nat) (i key : Nat) : Array Nat :=
  if 0 < i then
    let above := heap[(i - 1) / 2]!
    if key < above then siftUp (heap.set! i above) ((i - 1) / 2) key else heap.set! i key
  else heap.set! i key

/-- The same, by moving the hole down. -/
def siftDown (heap : Array Nat) (i key : Nat) : Array Nat :=
  if 2 * i + 1 < heap.size then
    let right := decide (2 * i + 2 < heap.size) && heap[2 * i + 2]! < heap[2 * i + 1]!
    let child := 2 * i + 1 + right.toNat
    let below := heap[child]!
    if below < key then siftDown (heap.set! i below) child key else heap.set! i key
  else heap.setIfInBounds i key
termination_by heap.size - i
decreasing_by simp; omega

/-- For each vertex a label: 1 more than its distance, or 0 if it cannot be reached. Paths go on only
from the source and from passable vertices. The search ends at the last of the targets, whose label
then stands for all that lies further. A key of the heap is a label and a vertex in one number. -/
def Graph.dijkstra (g : Graph) (passable : Nat → Bool) (targets : List Nat) (source : Nat) :
    Array Nat := Id.run do
  let n := g.size
  let isTarget := targets.foldl (·.setIfInBounds · true) (Array.replicate n false)
  let mut waiting := targets.length
  let mut labels := (Array.replicate n 0).setIfInBounds source 1
  let mut heap := #[n + source]
  while !heap.isEmpty do
    let (label, tail, last) := (heap[0]! / n, heap[0]! % n, heap.back!)
    heap := siftDown heap.pop 0 last
    if label ≠ labels[tail]! then continue
    if isTarget[tail]! then waiting := waiting - 1
    if waiting = 0 then return labels.map fun old => if old = 0 then label else min old label
    if tail = source || passable tail then
      let some row := g.rows[tail]? | continue
      for i in [:row.entries.size] do
        let arc := row.arc tail i
        let old := labels[arc.head]!
        if old = 0 || label + arc.entry < old then
          labels := labels.set! arc.head (label + arc.entry)
          let hole := heap.size
          heap := siftUp (heap.push 0) hole ((label + arc.entry) * n + arc.head)
  return labels

/-- Every arc turned round. -/
def Graph.reversed (g : Graph) : Graph := Id.run do
  let mut tails : Array (Array Nat) := .replicate g.size #[]
  let mut entries := tails
  for tail in [:g.size] do
    for arc in g.arcsFrom tail do
      tails := tails.modify arc.head (·.push tail)
      entries := entries.modify arc.head (·.push arc.entry)
  return ⟨g.denominator, tails.zipWith (fun tails entries => ⟨some tails, entries⟩) entries⟩

/-! ## The tests -/

/-- As `g.arcs.all`, without building the list. -/
@[inline] def Graph.allArcs (g : Graph) (holds : Arc → Bool) : Bool :=
  g.rows.size.all fun tail _ =>
    let row := g.rows[tail]
    row.entries.size.all fun i _ => holds (row.arc tail i)

variable {g : Graph} {arc : Arc}

theorem Graph.allArcs_sound {holds : Arc → Bool} (h : g.allArcs holds) (mem : arc ∈ g.arcs) :
    holds arc := by
  obtain ⟨row, found, i, hi, same⟩ := mem_arcsFrom.mp (mem_arcs.mp mem).2
  obtain ⟨inside, rfl⟩ := Array.getElem?_eq_some_iff.mp found
  simp only [allArcs, Nat.all_eq_finRange_all, List.all_eq_true, List.mem_finRange,
    forall_const] at h
  exact same ▸ h ⟨_, inside⟩ ⟨i, hi⟩

/-- Labels that have passed the test. Read them with `getD v 1`. -/
def Graph.labels (g : Graph) (passable : Nat → Bool) (targets : List Nat) (source : Nat) : Array Nat :=
  let labels := g.dijkstra passable targets source
  let holds := g.allArcs fun arc =>
    let here := labels.getD arc.tail 1
    let there := labels.getD arc.head 1
    (0 < there && there ≤ here + arc.entry) || here = 0 || !(arc.tail = source || passable arc.tail)
  if labels.getD source 1 = 1 ∧ holds then labels else #[]

/-- The labels say that `v` can be reached, at a distance of at most `cost`. -/
def Near (g : Graph) (passable : Nat → Bool) (targets : List Nat) (source v cost : Nat) : Prop :=
  0 < (g.labels passable targets source).getD v 1 ∧
    (g.labels passable targets source).getD v 1 ≤ cost + 1

variable {passable : Nat → Bool} {targets : List Nat} {source cost : Nat}

theorem Near.start : Near g passable targets source source 0 := by
  simp only [Near, Graph.labels]
  split
  next passed => omega
  next => simp

theorem Near.step (h : Near g passable targets source arc.tail cost) (mem : arc ∈ g.arcs)
    (onwards : arc.tail = source ∨ passable arc.tail) :
    Near g passable targets source arc.head (cost + arc.entry) := by
  simp only [Near, Graph.labels] at h ⊢
  split
  next passed =>
    rw [if_pos passed] at h
    have := Graph.allArcs_sound passed.2 mem
    generalize (g.dijkstra passable targets source).getD arc.tail 1 = here at h this
    generalize (g.dijkstra passable targets source).getD arc.head 1 = there at this
    clear passed
    grind
  next => simp

/-- For each vertex, the distance from `home` and back, in a strongly connected graph. -/
def Graph.roundTrips (g : Graph) (home : Nat) : Array Nat :=
  let out := g.dijkstra (fun _ => true) (.range g.size) home
  let back := g.reversed.dijkstra (fun _ => true) (.range g.size) home
  let holds := g.allArcs fun arc =>
    out[arc.head]! ≤ out[arc.tail]! + arc.entry && back[arc.tail]! ≤ arc.entry + back[arc.head]!
  if holds then .ofFn (n := g.size) fun v => (out[v.val]! - out[home]!) + (back[v.val]! - back[home]!)
  else #[]

theorem Leads.potential_le {u v : Nat} {arcs : List Arc} (h : Leads u arcs v) (f : Nat → Int)
    (each : ∀ arc ∈ arcs, f arc.head - f arc.tail ≤ arc.entry) : f v - f u ≤ total arcs := by
  rw [← h.telescope f, ← sum_sub]
  exact sum_le_sum each

theorem Graph.roundTrips_le {home v : Nat} {arcs : List Arc} (h : g.Joins ⟨home, arcs⟩ home home)
    (mem : v ∈ Walk.vertices ⟨home, arcs⟩) : (g.roundTrips home).getD v 0 ≤ total arcs := by
  obtain ⟨first, second, rfl, there, onwards⟩ := h.leads.split_at mem
  have := total_nonneg first
  have := total_nonneg second
  simp only [roundTrips, total_append]
  generalize g.dijkstra _ _ home = out, g.reversed.dijkstra _ _ home = back
  split
  next passed =>
    have holds (arc : Arc) (mem : arc ∈ first ++ second) := allArcs_sound passed (h.arcs_exist arc mem)
    simp only [Bool.and_eq_true, decide_eq_true_eq, List.forall_mem_append] at holds
    have := there.potential_le (out[·]!) fun arc mem => by have := holds.1 arc mem; omega
    have := onwards.potential_le (-back[·]!) fun arc mem => by have := holds.2 arc mem; omega
    rw [Array.getD_eq_getD_getElem?, Array.getElem?_ofFn]
    split <;> simp only [Option.getD_some, Option.getD_none] <;> omega
  next => simp; omega

end Checker
