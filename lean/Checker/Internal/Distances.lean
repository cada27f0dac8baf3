import Checker.Internal.Dijkstra

/-!
# Leg graphs and distance graphs

In both, the stop `v` becomes the vertex `stops.idxOf v`. A walk of the instance gives a walk there
that costs no more. Lower bounds need nothing else, so it is not proved that the arcs can be realised.
-/

namespace Checker

/-- An arc from each stop to each other that it can reach by way of passable vertices. -/
def Graph.legs (g : Graph) (passable : Nat → Bool) (stops : List Nat) : Graph :=
  let numbered := stops.zipIdx
  .ofArcs g.denominator stops.length fun i =>
    let labels := g.labels passable stops stops[i]!
    numbered.filterMap fun (v, j) =>
      let label := labels.getD v 1
      if j ≠ i ∧ 0 < label then some ⟨i, j, label - 1⟩ else none

variable {g d : Graph} {passable : Nat → Bool} {stops kept : List Nat} {s t u v cost : Nat}

theorem Graph.size_legs : (g.legs passable stops).size = stops.length := size_ofArcs

theorem getElem!_idxOf (mem : v ∈ stops) : stops[stops.idxOf v]! = v := by
  simp [List.idxOf_lt_length_of_mem mem]

theorem exists_idxOf (nodup : stops.Nodup) {i : Nat} (h : i < stops.length) :
    ∃ v ∈ stops, stops.idxOf v = i :=
  ⟨stops[i], List.getElem_mem h, nodup.idxOf_getElem i h⟩

theorem zipIdx_eq_map (nodup : stops.Nodup) : stops.zipIdx = stops.map fun v => (v, stops.idxOf v) :=
  List.ext_getElem (by simp) fun i _ _ => by simp [nodup.idxOf_getElem]

theorem Near.leg (h : Near g passable stops s v cost) (hs : s ∈ stops) (hv : v ∈ stops)
    (apart : stops.idxOf s ≠ stops.idxOf v) :
    ∃ entry ≤ cost, ⟨stops.idxOf s, stops.idxOf v, entry⟩ ∈ (g.legs passable stops).arcs := by
  refine ⟨(g.labels passable stops s).getD v 1 - 1, by have := h.2; omega,
    Graph.mem_ofArcs (List.idxOf_lt_length_of_mem hs)
      (List.mem_filterMap.mpr ⟨(v, stops.idxOf v), ?_, ?_⟩)⟩
  · simp [List.mem_zipIdx_iff_getElem?, List.idxOf_lt_length_of_mem hv]
  · simp only [getElem!_idxOf hs]
    exact if_pos ⟨apart.symm, h.1⟩

/-- The legs go from `s` through the `kept` stops to `t`. Where a stop follows itself, they stay. -/
structure Legs (d : Graph) (stops : List Nat) (s : Nat) (kept : List Nat) (t : Nat) (legs : List Arc) :
    Prop where
  exist : ∀ leg ∈ legs, leg ∈ d.arcs
  no_loop : ∀ leg ∈ legs, leg.tail ≠ leg.head
  leads : Leads (stops.idxOf s) legs (stops.idxOf t)
  visits : ∀ v ∈ kept, stops.idxOf v ∈ Walk.vertices ⟨stops.idxOf s, legs⟩
  only : ((legs.map (·.head)).map (stops[·]!)).Sublist kept

theorem Legs.cons {legs : List Arc} (h : Legs (g.legs passable stops) stops v kept t legs)
    (near : Near g passable stops s v cost) (hs : s ∈ stops) (hv : v ∈ stops) :
    ∃ more, Legs (g.legs passable stops) stops s (v :: kept) t more ∧
      total more ≤ cost + total legs := by
  by_cases same : stops.idxOf s = stops.idxOf v
  · exact ⟨legs, ⟨h.exist, h.no_loop, same ▸ h.leads,
      same ▸ List.forall_mem_cons.mpr ⟨List.mem_cons_self, h.visits⟩, h.only.cons _⟩, by omega⟩
  · obtain ⟨entry, le, mem⟩ := near.leg hs hv same
    refine ⟨⟨_, _, entry⟩ :: legs, ⟨List.forall_mem_cons.mpr ⟨mem, h.exist⟩,
      List.forall_mem_cons.mpr ⟨same, h.no_loop⟩, ⟨rfl, h.leads⟩, ?_, ?_⟩, by simpa using le⟩
    · exact List.forall_mem_cons.mpr
        ⟨by simp [Walk.vertices], fun x hx => List.mem_cons_of_mem _ (h.visits x hx)⟩
    · simpa only [List.map_cons, getElem!_idxOf hv] using h.only.cons_cons v

/-- Cut a walk at some of its visits to stops, among them all visits to vertices that are not
passable. Each piece gives a leg. The piece under way began at `s`, and has cost `cost` so far. -/
theorem Leads.legs {arcs : List Arc} (h : Leads u arcs t) (exist : ∀ arc ∈ arcs, arc ∈ g.arcs)
    (sub : kept.Sublist (arcs.map (·.head))) (stopping : kept ⊆ stops)
    (forced : (arcs.map (·.head)).countP (!passable ·) ≤ kept.countP (!passable ·))
    (hs : s ∈ stops) (ht : t ∈ stops) (near : Near g passable stops s u cost)
    (onwards : u = s ∨ passable u) :
    ∃ legs, Legs (g.legs passable stops) stops s (kept ++ [t]) t legs ∧
      total legs ≤ cost + total arcs := by
  induction arcs generalizing u s cost kept with
  | nil =>
    obtain rfl : u = t := h
    obtain rfl : kept = [] := by simpa using sub
    exact Legs.cons (legs := []) ⟨by simp, by simp, rfl, by simp, .slnil⟩ near hs ht
  | cons arc rest ih =>
    obtain ⟨rfl, leads⟩ := h
    obtain ⟨mem, exist⟩ := List.forall_mem_cons.mp exist
    have near := near.step mem onwards
    rw [List.map_cons, List.countP_cons] at forced
    rcases List.sublist_cons_iff.mp sub with skipped | ⟨kept, rfl, later⟩
    · have := skipped.countP_le (p := (!passable ·))
      obtain ⟨legs, traced, le⟩ := ih leads exist skipped stopping (by omega) hs near (.inr (by grind))
      exact ⟨legs, traced, by simp only [total_cons]; omega⟩
    · obtain ⟨stop, stopping⟩ := List.cons_subset.mp stopping
      rw [List.countP_cons] at forced
      obtain ⟨legs, traced, le⟩ :=
        ih leads exist later stopping (Nat.le_of_add_le_add_right forced) stop .start (.inl rfl)
      obtain ⟨more, traced, more_le⟩ := traced.cons near hs stop
      exact ⟨more, traced, by simp only [total_cons]; omega⟩

theorem Graph.Joins.legs {w : Walk} (h : g.Joins w s t) (sub : kept.Sublist (w.arcs.map (·.head)))
    (stopping : kept ⊆ stops)
    (forced : (w.arcs.map (·.head)).countP (!passable ·) ≤ kept.countP (!passable ·))
    (hs : s ∈ stops) (ht : t ∈ stops) :
    ∃ legs, Legs (g.legs passable stops) stops s (kept ++ [t]) t legs ∧ total legs ≤ total w.arcs := by
  simpa using h.leads.legs h.arcs_exist sub stopping forced hs ht .start (.inl rfl)

def checkLimit (stops : List Nat) : Checked Unit :=
  require "stops.limit" (stops.length ≤ 5000) s!"there are {stops.length} stops, of at most 5000"

/-- A walk of `g` between two stops gives one of `d`, through the same stops, that costs no more. -/
structure Shortens (d g : Graph) (stops : List Nat) : Prop where
  size_eq : d.size = stops.length
  denominator_eq : d.denominator = g.denominator
  walk : ∀ {w s t}, g.Joins w s t → s ∈ stops → t ∈ stops →
    ∃ arcs, d.Joins ⟨stops.idxOf s, arcs⟩ (stops.idxOf s) (stops.idxOf t) ∧ total arcs ≤ total w.arcs ∧
      ∀ v ∈ stops, v ∈ w.vertices → stops.idxOf v ∈ Walk.vertices ⟨stops.idxOf s, arcs⟩

def distanceGraph (g : Graph) (stops : List Nat) : Checked Graph :=
  if stops = List.range g.size then pure g
  else do checkLimit stops; return g.legs (fun _ => true) stops

theorem distanceGraph_sound (h : distanceGraph g stops = .ok d) : Shortens d g stops := by
  unfold distanceGraph at h
  split at h
  next everyone =>
    obtain rfl := pure_ok.mp h
    have same {v} (mem : v ∈ stops) : stops.idxOf v = v := by
      subst everyone
      exact (List.getElem_range _).symm.trans (List.getElem_idxOf (List.idxOf_lt_length_of_mem mem))
    refine ⟨by simp [everyone], rfl, fun {w s t} joins hs ht => ⟨w.arcs, ?_, Int.le_refl _, ?_⟩⟩
    · rw [same hs, same ht]; exact ⟨joins.arcs_exist, rfl, joins.leads⟩
    · intro v hv mem; rw [same hs, same hv, ← joins.starts]; exact mem
  next =>
    obtain ⟨-, -, h⟩ := bind_ok.mp h
    obtain rfl := pure_ok.mp h
    refine ⟨Graph.size_legs, rfl, fun {w s t} joins hs ht => ?_⟩
    obtain ⟨legs, traced, le⟩ := joins.legs (passable := fun _ => true)
      (List.filter_sublist (p := (· ∈ stops))) (by grind) (by simp) hs ht
    refine ⟨legs, ⟨traced.exist, rfl, traced.leads⟩, le, fun v hv mem => ?_⟩
    rcases List.mem_cons.mp mem with rfl | later
    · rw [joins.starts]; exact List.mem_cons_self
    · exact traced.visits v (List.mem_append_left _ (List.mem_filter.mpr ⟨later, by simpa⟩))

/-- The depot or root and the listed vertices, in rising order. -/
def checkTerminals (rule : String) (home : Nat) (listed : List Nat) : Checked (List Nat) := do
  require rule (rising listed ∧ home ∉ listed) "the listed vertices must rise, and leave out the start"
  return (home :: listed).mergeSort

theorem checkTerminals_sound {rule : String} {home : Nat} {listed : List Nat}
    (h : checkTerminals rule home listed = .ok stops) :
    (home :: listed).Nodup ∧ stops.Perm (home :: listed) := by
  passed checkTerminals at h
  exact ⟨List.nodup_cons.mpr ⟨h.1.2, nodup_of_rising h.1.1⟩, h.2 ▸ List.mergeSort_perm ..⟩

end Checker
