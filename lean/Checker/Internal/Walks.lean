import Checker.Internal.Instance

/-! # The rules for the certificate's walk -/

namespace Checker

theorem leads_append {u w : Nat} {first second : List Arc} :
    Leads u (first ++ second) w ↔ ∃ v, Leads u first v ∧ Leads v second w := by
  induction first generalizing u with
  | nil => simp [Leads]
  | cons arc first ih => simp only [List.cons_append, Leads, ih]; grind

/-- Follows the vertices from `here`, adding each step's arc to those `behind`, which are in reverse.
It returns all the arcs, and the last vertex. -/
def follow (g : Graph) (here : Nat) (behind : List Arc) : List Nat → Checked (List Arc × Nat)
  | [] => .ok (behind.reverse, here)
  | next :: rest =>
    match g.findArc here next with
    | some arc => follow g next (arc :: behind) rest
    | none => .error ⟨"walk.arcs", s!"the instance has no arc from {here} to {next}"⟩

theorem follow_sound {g : Graph} {here last : Nat} {behind arcs : List Arc} {vertices : List Nat}
    (h : follow g here behind vertices = .ok (arcs, last)) :
    ∃ ahead, arcs = behind.reverse ++ ahead ∧ Leads here ahead last ∧
      ahead.map (·.head) = vertices ∧ ∀ arc ∈ ahead, arc ∈ g.arcs := by
  fun_induction follow g here behind vertices with
  | case1 => exact ⟨[], by simp_all [Leads]⟩
  | case2 here behind next rest arc found ih =>
    obtain ⟨ahead, facts⟩ := ih h
    have := Graph.findArc_sound found
    exact ⟨arc :: ahead, by grind [Leads]⟩
  | case3 => cases h

/-- The sum of the arcs' entries. -/
def total (arcs : List Arc) : Int := sum arcs (·.entry)

@[simp] theorem total_nil : total [] = 0 := rfl

@[simp] theorem total_cons (arc : Arc) (arcs : List Arc) :
    total (arc :: arcs) = arc.entry + total arcs := sum_cons ..

@[simp] theorem total_append (first second : List Arc) :
    total (first ++ second) = total first + total second := sum_append ..

theorem total_nonneg (arcs : List Arc) : 0 ≤ total arcs := sum_nonneg fun _ _ => Int.natCast_nonneg _

/-- A walk between the ends, or without them a closed one. -/
def checkJoins (g : Graph) (ends : Option (Nat × Nat)) : List Nat → Checked Walk
  | [] => .error ⟨"walk.ends", "the walk is empty"⟩
  | start :: rest => do
    let (arcs, last) ← follow g start [] rest
    require "walk.ends" ((start, last) = ends.getD (start, start))
      s!"the walk runs from {start} to {last}"
    return ⟨start, arcs⟩

theorem checkJoins_sound {g : Graph} {ends : Option (Nat × Nat)} {vertices : List Nat} {w : Walk}
    (h : checkJoins g ends vertices = .ok w) :
    g.Joins w (ends.getD (w.start, w.start)).1 (ends.getD (w.start, w.start)).2 ∧
      w.vertices = vertices := by
  cases vertices with
  | nil => cases h
  | cons start rest =>
    passed checkJoins at h
    obtain ⟨⟨arcs, last⟩, followed, same, rfl⟩ := h
    obtain ⟨_, rfl, leads, rfl, exist⟩ := follow_sound followed
    exact ⟨same ▸ ⟨exist, rfl, leads⟩, rfl⟩

def checkVisits (rule : String) (wanted vertices : List Nat) : Checked Unit :=
  let visited := Std.HashSet.ofList vertices
  requireAll rule wanted (visited.contains ·) (s!"the walk misses {·}")

@[simp] theorem checkVisits_ok {rule : String} {wanted vertices : List Nat} {u : Unit} :
    checkVisits rule wanted vertices = .ok u ↔ wanted ⊆ vertices := by
  simp [checkVisits, List.subset_def]

def checkWalk (g : Graph) (p : Problem) (vertices : List Nat) : Checked Walk := do
  let w ← checkJoins g p.ends vertices
  checkVisits "walk.visits" (List.range g.size) vertices
  require "walk.once" (p.once → distinct (if p.ends = none then vertices.tail else vertices))
    "the walk visits a vertex twice"
  return w

theorem checkWalk_sound {g : Graph} {p : Problem} {vertices : List Nat} {w : Walk}
    (h : checkWalk g p vertices = .ok w) : Solves g p w ∧ w.vertices = vertices := by
  passed checkWalk at h
  obtain ⟨w, joined, visits, once, rfl⟩ := h
  obtain ⟨⟨exist, starts, leads⟩, rfl⟩ := checkJoins_sound joined
  refine ⟨⟨exist, ?_, fun v hv => checkVisits_ok.mp visits (List.mem_range.mpr hv),
    fun h => (nodup_of_distinct (once h)).1⟩, rfl⟩
  split <;> simp_all

end Checker
