import Checker.Internal.AllVertices

/-!
# Paths with a free end

The graph gets a source for a free start and a sink for a free end. Every open path extends to a
path between them of the same cost, so whatever bounds those paths bounds the open ones too.
-/

namespace Checker

/-- The source, if there is one, is vertex `g.size`. The sink comes after it. -/
def Graph.sink (g : Graph) (start : Option Nat) : Nat := g.size + if start = none then 1 else 0

def Graph.extended (g : Graph) (start finish : Option Nat) : Graph :=
  .ofArcs g.denominator (g.sink start + if finish = none then 1 else 0) fun v =>
    if v < g.size then g.arcsFrom v ++ if finish = none then [⟨v, g.sink start, 0⟩] else []
    else if v < g.sink start then (List.range g.size).map (⟨v, ·, 0⟩) else []

def Graph.between (g : Graph) (start finish : Option Nat) (once : Bool) : Problem :=
  ⟨some (start.getD g.size, finish.getD (g.sink start)), once⟩

theorem Solves.vertices_lt {g : Graph} {s t : Nat} {once : Bool} {w : Walk}
    (h : Solves g ⟨some (s, t), once⟩ w) (heads : ∀ arc ∈ g.arcs, arc.head < g.size)
    (nonempty : 0 < g.size) : ∀ v ∈ w.vertices, v < g.size := by
  obtain ⟨exist, ⟨rfl, leads⟩, visits, -⟩ := h
  have first : w.start < g.size := by
    match found : w.arcs with
    | [] => have := visits 0 nonempty; simp [Walk.vertices, found] at this; omega
    | arc :: _ =>
      rw [found] at leads exist
      exact leads.1 ▸ (Graph.mem_arcs.mp (exist arc (by simp))).1
  grind [Walk.vertices]

/-- An open path, with a free arc added at each free end. -/
theorem Admits.extend {g : Graph} {start finish : Option Nat} {once : Bool} {w : Walk}
    (h : Admits g (.free start finish once) (.walk w)) (heads : ∀ arc ∈ g.arcs, arc.head < g.size)
    (nonempty : 0 < g.size) :
    ∃ longer, Solves (g.extended start finish) (g.between start finish once) longer ∧
      (g.extended start finish).cost longer = g.cost w := by
  obtain ⟨s, t, solves⟩ := h
  have below := solves.vertices_lt heads nonempty
  obtain ⟨exist, ⟨starts, leads⟩, visits, distinct⟩ := solves
  have first := below (start.getD s) (by simp [Walk.vertices, starts])
  have last := below (finish.getD t) (by rw [Walk.vertices, starts]; exact leads.end_mem)
  let before : List Arc := if start = none then [⟨g.size, s, 0⟩] else []
  let after : List Arc := if finish = none then [⟨t, g.sink start, 0⟩] else []
  let longer : Walk := ⟨start.getD g.size, before ++ (w.arcs ++ after)⟩
  have vertices : longer.vertices = (if start = none then [g.size] else []) ++ w.vertices ++
      if finish = none then [g.sink start] else [] := by
    cases start <;> cases finish <;> simp_all [longer, before, after, Walk.vertices]
  refine ⟨longer, ⟨fun arc mem => ?_, ⟨rfl, ?_⟩, fun v inside => ?_, fun isOnce => ?_⟩, ?_⟩
  · simp only [longer, List.mem_append] at mem
    rcases mem with mem | mem | mem
    · obtain ⟨rfl, rfl⟩ : start = none ∧ arc = ⟨g.size, s, 0⟩ := by simpa [before] using mem
      exact Graph.mem_ofArcs (by simp [Graph.sink]; omega) (by simpa [Graph.sink] using first)
    · obtain ⟨inside, listed⟩ := Graph.mem_arcs.mp (exist arc mem)
      exact Graph.mem_ofArcs (by simp only [Graph.sink]; omega) (by simp [inside, listed])
    · obtain ⟨rfl, rfl⟩ : finish = none ∧ arc = ⟨t, g.sink start, 0⟩ := by simpa [after] using mem
      have last : t < g.size := last
      exact Graph.mem_ofArcs (by simp only [Graph.sink]; omega) (by simp [last])
  · refine leads_append.mpr ⟨start.getD s, ?_, leads_append.mpr ⟨_, leads, ?_⟩⟩
    · cases start <;> simp [before, Leads]
    · cases finish <;> simp [after, Leads]
  · rw [Graph.extended, Graph.size_ofArcs] at inside
    rw [vertices]
    have := visits v
    grind [Graph.sink]
  · have nodup : w.vertices.Nodup := by simpa using distinct isOnce
    simp only [Graph.between, reduceCtorEq, if_false, vertices]
    clear vertices exist leads visits distinct
    cases start <;> cases finish <;> grind [Graph.sink, List.nodup_append]
  · cases start <;> cases finish <;>
      simp [Graph.cost, Graph.extended, Graph.ofArcs, longer, before, after]

/-- What a proof on the extended graph establishes. -/
def checkExtended (g : Graph) (start finish : Option Nat) (once : Bool) (path : PlainProof) :
    Checked (Option Established) := do
  require "instance.rows" (0 < g.size) "there is no vertex"
  checkGraph g .tour
  require "open.free-end" (start = none ∨ finish = none) "both ends are given"
  let extended := g.extended start finish
  checkNumbering "open.numbering" extended path.named
  checkPlain extended (g.between start finish once) path

theorem checkExtended_sound {g : Graph} {start finish : Option Nat} {once : Bool} {path : PlainProof}
    {result : Option Established} (h : checkExtended g start finish once path = .ok result) {w : Walk}
    (admits : Admits g (.free start finish once) (.walk w)) : Allows result (g.cost w) := by
  passed checkExtended at h
  obtain ⟨nonempty, posed, -, -, proved⟩ := h
  obtain ⟨longer, solves, same⟩ := admits.extend (checkGraph_sound posed).head_lt nonempty
  exact same ▸ (checkPlain_sound proved).bounds (.walk longer) solves

/-- The answer is judged on the instance itself, as a path between the ends that it chose. -/
def chosenEnds (start finish : Option Nat) (walk : List Nat) : Option (Nat × Nat) :=
  some (start.getD (walk.headD 0), finish.getD (walk.getLastD 0))

/-- Puts the answer in the instance, which `judged` holds, in place of that in another graph.
Both must cost the same, unless `gapOnly` is set and there is no derivation. -/
def withAnswer (rule : String) (gapOnly : Bool) (g : Graph) (walk : List Nat) (judged : Checked Walk) :
    Option Established → Checked (Option Established)
  | none => do require "open.no-walk" (walk = []) "there is a walk"; return none
  | some e => do
    let w ← judged
    let cost := amount g.denominator (total w.arcs)
    require rule (cost = e.cost ∨ gapOnly ∧ !e.hasDerivation) s!"the walk must cost {e.cost}"
    return some { e with solution := .walk w, cost }

theorem withAnswer_sound {rule : String} {gapOnly : Bool} {g : Graph} {q : Question} {walk : List Nat}
    {judged : Checked Walk} {inner result : Option Established}
    (h : withAnswer rule gapOnly g walk judged inner = .ok result)
    (costs : ∀ w, costOf g q (.walk w) = g.cost w) (no_routes : ∀ routes, ¬ Admits g q (.routes routes))
    (answer : ∀ w, judged = .ok w → Admits g q (.walk w) ∧ w.vertices = walk)
    (bounds : ∀ w, Admits g q (.walk w) → Allows inner (g.cost w)) :
    Settles g q [(walk, [])] result := by
  have bounds : ∀ solution, Admits g q solution → Allows inner (costOf g q solution)
    | .walk w, admits => costs w ▸ bounds w admits
    | .routes routes, admits => (no_routes routes admits).elim
  cases inner <;> passed withAnswer at h
  · exact h.2 ▸ ⟨bounds, by simp⟩
  · obtain ⟨w, walked, -, rfl⟩ := h
    obtain ⟨admits, rfl⟩ := answer w walked
    exact .of_some admits (by rw [costs, g.cost_eq]) rfl bounds

def checkOpenPath (g : Graph) (start finish : Option Nat) (once : Bool) (path : PlainProof)
    (walk : List Nat) : Checked (Option Established) := do
  withAnswer "open.cost" false g walk (checkWalk g ⟨chosenEnds start finish walk, once⟩ walk)
    (← checkExtended g start finish once path)

theorem checkOpenPath_sound {g : Graph} {start finish : Option Nat} {once : Bool} {path : PlainProof}
    {walk : List Nat} {result : Option Established}
    (h : checkOpenPath g start finish once path walk = .ok result) :
    Settles g (.free start finish once) [(walk, [])] result := by
  passed checkOpenPath at h
  obtain ⟨inner, proved, h⟩ := h
  exact withAnswer_sound h (fun _ => rfl) (fun _ => id)
    (fun _ walked => (checkWalk_sound walked).imp_left (⟨_, _, ·⟩))
    fun _ => checkExtended_sound proved

end Checker
