import Checker.Internal.AllVertices
import Checker.Internal.Shares

/-!
# The graph with gates

A closed walk in the leg graph that repeats no vertex becomes a tour that visits each vertex of the
larger graph once. It goes to gate 0 instead of home, and then along the gates to the root. Gate `v`
is the vertex `n + v`. Just before it, the tour picks up `v` for its penalty if the walk has missed it.
-/

namespace Checker

/-- A leg into the root leads to gate 0 instead. -/
def Arc.redirect (leg : Arc) (n stretch : Nat) : Arc :=
  ⟨leg.tail, if leg.head = 0 then n else leg.head, stretch * leg.entry⟩

/-- Entries are multiplied by `stretch`, so that they have the same denominator as the penalties. -/
def Graph.withGates (legs : Graph) (stretch : Nat) (penalty : Nat → Nat) : Graph :=
  let n := legs.size
  .ofArcs (legs.denominator * stretch) (2 * n) fun v =>
    if v < n then
      let out := (legs.arcsFrom v).map (·.redirect n stretch)
      out.filter (·.head < n) ++ out.filter (n ≤ ·.head) ++ [⟨v, n + v, 0⟩]
    else if v + 1 < 2 * n then [⟨v, v + 1 - n, penalty (v + 1 - n) * legs.denominator⟩, ⟨v, v + 1, 0⟩]
    else [⟨v, 0, 0⟩]

variable {legs : Graph} {stretch : Nat} {penalty : Nat → Nat} {v : Nat}

theorem Graph.redirect_mem {leg : Arc} (h : leg ∈ legs.arcs) :
    leg.redirect legs.size stretch ∈ (legs.withGates stretch penalty).arcs := by
  obtain ⟨inside, listed⟩ := mem_arcs.mp h
  have out := List.mem_map_of_mem (f := (·.redirect legs.size stretch)) listed
  refine mem_ofArcs (show leg.tail < _ by omega) ?_
  rw [show (leg.redirect legs.size stretch).tail = leg.tail from rfl]
  simp only [if_pos inside, List.mem_append, List.mem_filter, out, true_and, decide_eq_true_eq]
  omega

theorem Graph.to_gate_mem (h : v < legs.size) :
    ⟨v, legs.size + v, 0⟩ ∈ (legs.withGates stretch penalty).arcs :=
  mem_ofArcs (show v < _ by omega) (by simp [h])

theorem Graph.from_gate_mem (h : v + 1 < legs.size) :
    ⟨legs.size + v, v + 1, penalty (v + 1) * legs.denominator⟩ ∈ (legs.withGates stretch penalty).arcs ∧
      ⟨legs.size + v, legs.size + v + 1, 0⟩ ∈ (legs.withGates stretch penalty).arcs := by
  constructor <;> refine mem_ofArcs (show legs.size + v < _ by omega) ?_ <;> dsimp only <;>
    rw [if_neg (by omega), if_pos (by omega),
      show legs.size + v + 1 - legs.size = v + 1 by omega] <;> simp

theorem Graph.last_gate_mem (h : v + 1 = legs.size) :
    ⟨legs.size + v, 0, 0⟩ ∈ (legs.withGates stretch penalty).arcs := by
  refine mem_ofArcs (show legs.size + v < _ by omega) ?_
  dsimp only
  rw [if_neg (by omega), if_neg (by omega)]
  simp

/-- How often the arcs enter `x`. -/
abbrev entering (arcs : List Arc) (x : Nat) : Int := sum arcs fun arc => ind (arc.head = x)

/-- The first half of the tour follows the walk, to gate 0. -/
theorem Leads.to_first_gate {u : Nat} {arcs : List Arc} (h : Leads u arcs 0) (nonempty : 0 < legs.size)
    (exist : ∀ leg ∈ arcs, leg ∈ legs.arcs) (nodup : (arcs.map (·.head)).Nodup) :
    ∃ first, (∀ arc ∈ first, arc ∈ (legs.withGates stretch penalty).arcs) ∧ Leads u first legs.size ∧
      total first = total arcs * stretch ∧
      ∀ x, entering first x = ind (x = legs.size) + ind (x ≠ 0 ∧ x ∈ arcs.map (·.head)) := by
  induction arcs generalizing u with
  | nil =>
    obtain rfl : u = 0 := h
    exact ⟨[⟨0, legs.size, 0⟩], by simpa using Graph.to_gate_mem nonempty, ⟨rfl, rfl⟩, by simp,
      by simp [entering, ind, eq_comm]⟩
  | cons leg rest ih =>
    obtain ⟨mem, exist⟩ := List.forall_mem_cons.mp exist
    obtain ⟨fresh, nodup⟩ := List.nodup_cons.mp nodup
    by_cases home : leg.head = 0
    · obtain rfl : rest = [] := by
        cases rest with
        | nil => rfl
        | cons next rest => exact (fresh (show leg.head ∈ _ from home ▸ h.2.2.end_mem)).elim
      exact ⟨[leg.redirect legs.size stretch], by simpa using Graph.redirect_mem mem,
        ⟨h.1, if_pos home⟩, by simp [Arc.redirect, Int.mul_comm],
        by simp [entering, Arc.redirect, home, ind, eq_comm]⟩
    · obtain ⟨first, exist, leads, cost, enters⟩ := ih h.2 exist nodup
      have head : (leg.redirect legs.size stretch).head = leg.head := if_neg home
      refine ⟨leg.redirect legs.size stretch :: first,
        List.forall_mem_cons.mpr ⟨Graph.redirect_mem mem, exist⟩, ⟨h.1, head ▸ leads⟩,
        by simp [Arc.redirect, cost, Int.add_mul, Int.mul_comm (stretch : Int)], fun x => ?_⟩
      simp only [entering, sum_cons, enters x, head, List.map_cons, List.mem_cons]
      generalize rest.map (·.head) = heads at fresh
      clear ih enters exist
      grind [ind]

/-- The second half goes along the gates, here as far as gate `k`, and picks up what is missing. -/
theorem along_gates {visited : List Nat} (root : 0 ∈ visited) {k : Nat} (h : k < legs.size) :
    ∃ second, (∀ arc ∈ second, arc ∈ (legs.withGates stretch penalty).arcs) ∧
      Leads legs.size second (legs.size + k) ∧
      total second = skipped (k + 1) penalty visited * legs.denominator ∧
      ∀ x, entering second x = ind (legs.size < x ∧ x ≤ legs.size + k) + ind (x ≤ k ∧ x ∉ visited) := by
  induction k with
  | zero => exact ⟨[], by simp, rfl, by simp [skipped, ind, root], by grind [ind, sum_nil]⟩
  | succ k ih =>
    obtain ⟨second, exist, leads, cost, enters⟩ := ih (by omega)
    obtain ⟨pick_up, straight_on⟩ := Graph.from_gate_mem (stretch := stretch) (penalty := penalty) h
    have more : skipped (k + 1 + 1) penalty visited =
        skipped (k + 1) penalty visited + ind (k + 1 ∉ visited) * penalty (k + 1) := by
      rw [skipped, List.range_succ]; simp [skipped]
    by_cases met : k + 1 ∈ visited
    · refine ⟨second ++ [⟨legs.size + k, legs.size + k + 1, 0⟩],
        List.forall_mem_append.mpr ⟨exist, by simpa⟩,
        leads_append.mpr ⟨_, leads, by simp [Leads, Nat.add_assoc]⟩,
        by simp [more, cost, ind, met], fun x => ?_⟩
      simp only [entering, sum_append, enters x, sum_cons, sum_nil]
      clear ih enters exist more cost
      grind [ind]
    · refine ⟨second ++ [⟨legs.size + k, k + 1, penalty (k + 1) * legs.denominator⟩,
          ⟨k + 1, legs.size + (k + 1), 0⟩],
        List.forall_mem_append.mpr ⟨exist, by simpa using ⟨pick_up, Graph.to_gate_mem h⟩⟩,
        leads_append.mpr ⟨_, leads, by simp [Leads]⟩,
        by simp [more, cost, ind, met, Int.add_mul], fun x => ?_⟩
      simp only [entering, sum_append, enters x, sum_cons, sum_nil]
      clear ih enters exist more cost
      grind (splits := 30) [ind]

theorem Leads.through_gates {arcs : List Arc} (h : Leads 0 arcs 0) (nonempty : 0 < legs.size)
    (exist : ∀ leg ∈ arcs, leg ∈ legs.arcs) (heads : ∀ leg ∈ legs.arcs, leg.head < legs.size)
    (nodup : (arcs.map (·.head)).Nodup) :
    ∃ tour, Solves (legs.withGates stretch penalty) .cycle tour ∧ total tour.arcs =
      total arcs * stretch + skipped legs.size penalty (Walk.vertices ⟨0, arcs⟩) * legs.denominator := by
  obtain ⟨k, last⟩ : ∃ k, k + 1 = legs.size := ⟨legs.size - 1, by omega⟩
  obtain ⟨first, exist₁, leads₁, cost₁, enters₁⟩ :=
    h.to_first_gate (stretch := stretch) (penalty := penalty) nonempty exist nodup
  obtain ⟨second, exist₂, leads₂, cost₂, enters₂⟩ :=
    along_gates (stretch := stretch) (penalty := penalty)
    (visited := Walk.vertices ⟨0, arcs⟩) List.mem_cons_self (show k < legs.size by omega)
  let tour := first ++ (second ++ [⟨legs.size + k, 0, 0⟩])
  have each_once (x : Nat) : ((tour.map (·.head)).count x : Int) = ind (x < 2 * legs.size) := by
    have inside : x ∈ arcs.map (·.head) → x < legs.size := fun mem =>
      have ⟨leg, mem, same⟩ := List.mem_map.mp mem
      same ▸ heads leg (exist leg mem)
    rw [← sum_ind_eq_count, sum_map]
    simp only [tour, sum_append, sum_cons, sum_nil, enters₁ x, enters₂ x, Walk.vertices, List.mem_cons]
    by_cases met : x ∈ arcs.map (·.head) <;> simp only [met, ind] <;> grind
  refine ⟨⟨0, tour⟩, ⟨?exist, ?leads, fun x hx => ?visits, fun _ => ?once⟩, ?cost⟩
  case exist =>
    exact List.forall_mem_append.mpr
      ⟨exist₁, List.forall_mem_append.mpr ⟨exist₂, by simpa using Graph.last_gate_mem last⟩⟩
  case leads => exact leads_append.mpr ⟨_, leads₁, leads_append.mpr ⟨_, leads₂, rfl, rfl⟩⟩
  case visits =>
    have once := each_once x
    rw [Graph.withGates, Graph.size_ofArcs] at hx
    rw [ind, if_pos hx] at once
    exact List.mem_cons_of_mem _ (List.count_pos_iff.mp (by dsimp only; omega))
  case once =>
    refine List.nodup_iff_count.mpr fun x => show (tour.map (·.head)).count x ≤ 1 from ?_
    have once := each_once x
    unfold ind at once
    split at once <;> omega
  case cost => simp [tour, cost₁, cost₂, last]

end Checker
