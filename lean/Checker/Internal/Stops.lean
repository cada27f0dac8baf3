import Checker.Internal.Distances
import Checker.Internal.OpenPaths

/-!
# Chosen stops

A solution is first made to begin and end at stops. It then gives a walk through all vertices of the
distance graph, so whatever bounds those walks bounds it too.
-/

namespace Checker

variable {g d : Graph} {stops : List Nat} {w : Walk} {s t : Nat} {cost : Int} {gapOnly : Bool}

/-- The walk visits the stops, from `s` to `t`, and its entries add up to at most `cost`. -/
def Through (g : Graph) (stops : List Nat) (s t : Nat) (cost : Int) : Prop :=
  ∃ w, g.Joins w s t ∧ stops ⊆ w.vertices ∧ total w.arcs ≤ cost

/-- A closed walk may begin at any of its stops. -/
theorem Through.rotate {first : Nat} (h : Through g stops s s cost) (stop : first ∈ stops) :
    Through g stops first first cost := by
  obtain ⟨⟨_, arcs⟩, ⟨exist, rfl, leads⟩, visits, le⟩ := h
  obtain ⟨before, after, rfl, there, back⟩ := Leads.split_at (arcs := arcs) leads (visits stop)
  refine ⟨⟨first, after ++ before⟩, ⟨by grind, rfl, leads_append.mpr ⟨_, back, there⟩⟩,
    fun v hv => back.mem_append.mpr (there.mem_append.mp (visits hv)).symm, ?_⟩
  simp only [total_append] at le ⊢; omega

/-- Leave out what comes before the first stop. -/
theorem Through.trim_start (h : Through g stops s t cost) (nonempty : stops ≠ []) :
    ∃ first ∈ stops, Through g stops first t cost := by
  obtain ⟨⟨s, arcs⟩, ⟨exist, rfl, leads⟩, visits, le⟩ := h
  dsimp only at exist leads le
  induction arcs generalizing s with
  | nil =>
    obtain ⟨v, hv⟩ := List.exists_mem_of_ne_nil _ nonempty
    obtain rfl : v = s := by simpa [Walk.vertices] using visits hv
    exact ⟨v, hv, _, ⟨exist, rfl, leads⟩, visits, le⟩
  | cons arc rest ih =>
    by_cases stop : s ∈ stops
    · exact ⟨s, stop, _, ⟨exist, rfl, leads⟩, visits, le⟩
    · exact ih arc.head (List.forall_mem_cons.mp exist).2 leads.2
        (fun v hv => (List.mem_cons.mp (visits hv)).resolve_left fun same => stop (by rwa [same] at hv))
        (by simp only [total_cons] at le; omega)

/-- A walk that visits a stop has a first part that ends at one, and has all its visits to stops. -/
theorem Leads.up_to_last_stop {arcs : List Arc} (h : Leads s arcs t)
    (visits : ∃ v ∈ stops, v ∈ Walk.vertices ⟨s, arcs⟩) :
    ∃ last ∈ stops, ∃ before after, arcs = before ++ after ∧ Leads s before last ∧
      ∀ v ∈ stops, v ∈ Walk.vertices ⟨s, arcs⟩ → v ∈ Walk.vertices ⟨s, before⟩ := by
  induction arcs generalizing s with
  | nil => exact ⟨s, by simpa [Walk.vertices] using visits, [], [], rfl, rfl, fun _ _ => id⟩
  | cons arc rest ih =>
    by_cases later : ∃ v ∈ stops, v ∈ Walk.vertices ⟨arc.head, rest⟩
    · obtain ⟨last, stop, before, after, rfl, leads, same⟩ := ih h.2 later
      exact ⟨last, stop, arc :: before, after, rfl, ⟨h.1, leads⟩, fun v hv mem =>
        List.mem_cons.mpr ((List.mem_cons.mp mem).imp_right (same v hv))⟩
    · have only (v : Nat) (hv : v ∈ stops) (mem : v ∈ Walk.vertices ⟨s, arc :: rest⟩) : v = s :=
        (List.mem_cons.mp mem).resolve_right fun mem => later ⟨v, hv, mem⟩
      obtain ⟨v, hv, mem⟩ := visits
      exact ⟨s, only v hv mem ▸ hv, [], _, rfl, rfl, fun v hv mem => only v hv mem ▸ List.mem_cons_self⟩

/-- Leave out what comes after the last stop. -/
theorem Through.trim_end (h : Through g stops s t cost) (start : s ∈ stops) :
    ∃ last ∈ stops, Through g stops s last cost := by
  obtain ⟨⟨s, arcs⟩, ⟨exist, rfl, leads⟩, visits, le⟩ := h
  obtain ⟨last, stop, before, after, rfl, leads, same⟩ :=
    Leads.up_to_last_stop (arcs := arcs) leads ⟨s, start, visits start⟩
  refine ⟨last, stop, ⟨s, before⟩, ⟨by grind, rfl, leads⟩, fun v hv => same v hv (visits hv), ?_⟩
  have := total_nonneg after
  simp only [total_append] at le ⊢; omega

/-- The walk in the distance graph. Without ends, it is closed. -/
theorem Through.solves (h : Through g stops s t (total w.arcs)) (shortens : Shortens d g stops)
    (positive : 0 < g.denominator) (nodup : stops.Nodup) (hs : s ∈ stops) (ht : t ∈ stops)
    (ends : Option (Nat × Nat))
    (same : ends = some (stops.idxOf s, stops.idxOf t) ∨ ends = none ∧ s = t) :
    ∃ short, Solves d ⟨ends, false⟩ short ∧ d.cost short ≤ g.cost w := by
  obtain ⟨trimmed, joins, visits, le⟩ := h
  obtain ⟨arcs, joins, shorter, keeps⟩ := shortens.walk joins hs ht
  refine ⟨⟨stops.idxOf s, arcs⟩, ⟨joins.arcs_exist, ?_, fun i hi => ?_, by simp⟩, ?_⟩
  · obtain rfl | ⟨rfl, rfl⟩ := same
    · exact ⟨rfl, joins.leads⟩
    · exact joins.leads
  · obtain ⟨v, hv, rfl⟩ := exists_idxOf nodup (shortens.size_eq ▸ hi)
    exact keeps v hv (visits hv)
  · rw [d.cost_eq, g.cost_eq, shortens.denominator_eq]
    exact amount_mono positive (Int.le_trans shorter le)

def checkStopList (g : Graph) (stops ends : List Nat) : Checked Unit := do
  checkGraph g .tour
  require "stops.list" (stops ≠ [] ∧ rising stops) "there must be stops, in rising order"
  requireAll "stops.ends" ends (· ∈ stops) (s!"the end {·} is not a stop")

theorem checkStopList_sound {ends : List Nat} (h : checkStopList g stops ends = .ok ()) :
    0 < g.denominator ∧ stops ≠ [] ∧ stops.Nodup ∧ ∀ v ∈ ends, v ∈ stops := by
  passed checkStopList at h
  exact ⟨(checkGraph_sound h.1).denominator_pos, h.2.1.1, nodup_of_rising h.2.1.2, h.2.2⟩

def checkThrough (g : Graph) (stops : List Nat) (ends : Option (Nat × Nat)) (walk : List Nat) :
    Checked Walk := do
  let w ← checkJoins g ends walk
  checkVisits "stops.visits" stops walk
  return w

theorem checkThrough_sound {ends : Option (Nat × Nat)} {walk : List Nat}
    (h : checkThrough g stops ends walk = .ok w) :
    Admits g (.stops stops ends) (.walk w) ∧ w.vertices = walk := by
  passed checkThrough at h
  obtain ⟨w, joined, visits, rfl⟩ := h
  obtain ⟨joins, rfl⟩ := checkJoins_sound joined
  obtain _ | ⟨s, t⟩ := ends <;> exact ⟨⟨joins, checkVisits_ok.mp visits⟩, rfl⟩

def checkDerived (holds : Bool) : Checked Unit :=
  require "stops.derivation" holds "the tour has no derivation"

def checkStops (gapOnly : Bool) (g : Graph) (stops : List Nat) (ends : Option (Nat × Nat))
    (tour : WalkProof) (walk : List Nat) : Checked (Option Established) := do
  checkStopList g stops (ends.elim [] fun (s, t) => [s, t])
  let w ← checkThrough g stops ends walk
  let d ← distanceGraph g stops
  checkNumbering "stops.numbering" d (PlainProof.walk tour).named
  let inner ← checkPlain d ⟨ends.map fun (s, t) => (stops.idxOf s, stops.idxOf t), false⟩ (.walk tour)
  checkDerived (tour.hasDerivation || gapOnly)
  withAnswer "stops.expansion" gapOnly g walk (pure w) inner

theorem checkStops_sound {ends : Option (Nat × Nat)} {tour : WalkProof} {walk : List Nat}
    {result : Option Established} (h : checkStops gapOnly g stops ends tour walk = .ok result) :
    Settles g (.stops stops ends) [(walk, [])] result := by
  passed checkStops at h
  obtain ⟨listed, w, walked, d, measured, -, inner, proved, -, h⟩ := h
  obtain ⟨positive, nonempty, nodup, inside⟩ := checkStopList_sound listed
  have shortens := distanceGraph_sound measured
  refine withAnswer_sound h (fun _ => rfl) (by simp [Admits])
    (fun _ same => pure_ok.mp same ▸ checkThrough_sound walked) fun other admits => ?_
  suffices ∃ short, Solves d _ short ∧ d.cost short ≤ g.cost other from
    have ⟨short, solves, le⟩ := this
    ((checkPlain_sound proved).bounds (.walk short) solves).mono le
  obtain _ | ⟨s, t⟩ := ends
  · obtain ⟨first, stop⟩ := List.exists_mem_of_ne_nil _ nonempty
    exact (Through.rotate ⟨other, admits.1, admits.2, Int.le_refl _⟩ stop).solves shortens positive
      nodup stop stop _ (.inr ⟨rfl, rfl⟩)
  · exact Through.solves ⟨other, admits.1, admits.2, Int.le_refl _⟩ shortens positive nodup
      (inside s (by simp)) (inside t (by simp)) _ (.inl rfl)

def checkOpenStops (gapOnly : Bool) (g : Graph) (stops : List Nat) (start finish : Option Nat)
    (path : PlainProof) (walk : List Nat) : Checked (Option Established) := do
  checkStopList g stops (start.toList ++ finish.toList)
  let d ← distanceGraph g stops
  withAnswer "open.cost" gapOnly g walk (checkThrough g stops (chosenEnds start finish walk) walk)
    (← checkExtended d (start.map (stops.idxOf ·)) (finish.map (stops.idxOf ·)) false path)

theorem checkOpenStops_sound {start finish : Option Nat} {path : PlainProof} {walk : List Nat}
    {result : Option Established}
    (h : checkOpenStops gapOnly g stops start finish path walk = .ok result) :
    Settles g (.freeStops stops start finish) [(walk, [])] result := by
  passed checkOpenStops at h
  obtain ⟨listed, d, measured, inner, proved, h⟩ := h
  obtain ⟨positive, nonempty, nodup, inside⟩ := checkStopList_sound listed
  refine withAnswer_sound h (fun _ => rfl) (fun _ => id)
    (fun _ walked => (checkThrough_sound walked).imp_left (⟨_, _, ·⟩))
    fun other ⟨s, t, joins, visits⟩ => ?_
  have through : Through g stops _ _ (total other.arcs) := ⟨other, joins, visits, Int.le_refl _⟩
  obtain ⟨s, hs, through⟩ :
      ∃ s, start.getD s ∈ stops ∧
        Through g stops (start.getD s) (finish.getD t) (total other.arcs) := by
    cases start with
    | none => exact through.trim_start nonempty
    | some given => exact ⟨s, inside given (by simp), through⟩
  obtain ⟨t, ht, through⟩ :
      ∃ t, finish.getD t ∈ stops ∧
        Through g stops (start.getD s) (finish.getD t) (total other.arcs) := by
    cases finish with
    | none => exact through.trim_end hs
    | some given => exact ⟨t, inside given (by simp), through⟩
  obtain ⟨short, solves, le⟩ :=
    through.solves (distanceGraph_sound measured) positive nodup hs ht _ (.inl rfl)
  exact (checkExtended_sound proved
    ⟨stops.idxOf s, stops.idxOf t, by cases start <;> cases finish <;> exact solves⟩).mono le

end Checker
