import Checker.Internal.Walks

/-!
# Every solution satisfies the LP

A path is first closed by an arc from its end to its start. Both lower bounds know nothing about a
solution but what `Circulation` says.
-/

namespace Checker

def Problem.closing (p : Problem) : List Arc :=
  match p.ends with
  | none => []
  | some (s, t) => [⟨t, s, 0⟩]

/-- The constraints of the LP, for a multiset of arcs on `n` vertices. -/
structure Circulation (n : Nat) (once : Bool) (arcs : List Arc) : Prop where
  inside : ∀ arc ∈ arcs, arc.tail < n ∧ arc.head < n
  balanced : ∀ f : Nat → Int, sum arcs (f ·.head) = sum arcs (f ·.tail)
  leaves : ∀ (S : Nat → Prop) [DecidablePred S], (∃ u < n, S u) → (∃ v < n, ¬ S v) →
    1 ≤ sum arcs fun arc => ind (S arc.tail ∧ ¬ S arc.head)
  at_most_once : once → ∀ v, sum arcs (fun arc => ind (arc.tail = v)) ≤ 1

theorem Leads.telescope {u v : Nat} {arcs : List Arc} (h : Leads u arcs v) (f : Nat → Int) :
    sum arcs (f ·.head) - sum arcs (f ·.tail) = f v - f u := by
  induction arcs generalizing u with
  | nil => simp_all [Leads]
  | cons arc rest ih => have := ih h.2; simp only [sum_cons, h.1]; omega

/-- A walk on which no arc changes sides stays on the side of its start. -/
theorem Leads.same_side {u v : Nat} {arcs : List Arc} (h : Leads u arcs v) {S : Nat → Prop}
    (stays : ∀ arc ∈ arcs, (S arc.tail ↔ S arc.head)) : ∀ arc ∈ arcs, (S arc.head ↔ S u) := by
  induction arcs generalizing u with
  | nil => simp
  | cons arc rest ih => have := ih h.2; have := h.1; grind

/-- By balance, the arcs enter a set as often as they leave it. -/
theorem crossings_eq {arcs : List Arc} (S : Nat → Prop) [DecidablePred S]
    (balanced : ∀ f : Nat → Int, sum arcs (f ·.head) = sum arcs (f ·.tail)) :
    sum arcs (fun arc => ind (¬ (S arc.tail ↔ S arc.head))) =
      2 * sum arcs fun arc => ind (S arc.tail ∧ ¬ S arc.head) := by
  have each (arc : Arc) : ind (¬ (S arc.tail ↔ S arc.head)) =
      2 * ind (S arc.tail ∧ ¬ S arc.head) + (ind (S arc.head) - ind (S arc.tail)) := by grind [ind]
  simp only [each, sum_add, sum_sub, sum_mul, balanced (fun v => ind (S v))]
  omega

/-- A closed walk with a vertex on each side of a set leaves it. -/
theorem Leads.leaves {s u v : Nat} {arcs : List Arc} (h : Leads s arcs s) (S : Nat → Prop)
    [DecidablePred S] (hu : u ∈ Walk.vertices ⟨s, arcs⟩) (hv : v ∈ Walk.vertices ⟨s, arcs⟩)
    (apart : ¬ (S u ↔ S v)) : 1 ≤ sum arcs fun arc => ind (S arc.tail ∧ ¬ S arc.head) := by
  have ⟨arc, mem, crosses⟩ : ∃ arc ∈ arcs, ¬ (S arc.tail ↔ S arc.head) := by
    apply Classical.byContradiction
    intro none
    have := h.same_side (S := S) (by grind)
    grind [Walk.vertices]
  have := le_sum (f := fun arc : Arc => ind (¬ (S arc.tail ↔ S arc.head)))
    (fun _ _ => ind_nonneg _) mem
  rw [crossings_eq S fun f => by have := h.telescope f; omega, ind, if_pos crosses] at this
  omega

theorem Solves.closed {g : Graph} {p : Problem} {w : Walk} (h : Solves g p w) :
    Leads w.start (w.arcs ++ p.closing) w.start := by
  have := h.leads
  unfold Problem.closing
  split at this <;> simp_all [leads_append, Leads]

theorem Solves.circulation {g : Graph} {p : Problem} {w : Walk} (h : Solves g p w)
    (posed : WellPosed g p) : Circulation g.size p.once (w.arcs ++ p.closing) := by
  have balanced (f : Nat → Int) :
      sum (w.arcs ++ p.closing) (f ·.head) = sum (w.arcs ++ p.closing) (f ·.tail) := by
    have := h.closed.telescope f
    omega
  refine ⟨fun arc mem => ?inside, balanced, fun S _ ⟨u, hu, inS⟩ ⟨v, hv, outS⟩ => ?leaves,
    fun once v => ?once⟩
  case inside =>
    rcases List.mem_append.mp mem with real | closing
    · have real := h.arcs_exist arc real
      exact ⟨(Graph.mem_arcs.mp real).1, posed.head_lt arc real⟩
    · have := posed.ends_lt
      unfold Problem.closing at closing
      split at closing <;> simp_all
  case leaves =>
    have visits (x : Nat) (hx : x < g.size) : x ∈ Walk.vertices ⟨w.start, w.arcs ++ p.closing⟩ := by
      have := h.visits_all x hx
      grind [Walk.vertices]
    exact h.closed.leaves S (visits u hu) (visits v hv) (by simp [inS, outS])
  case once =>
    have nodup : ((w.arcs ++ p.closing).map (·.head)).Nodup := by
      have := h.no_revisit once
      have := h.leads
      unfold Problem.closing
      split <;> simp_all [Walk.vertices, List.nodup_append] <;> grind
    have := List.nodup_iff_count.mp nodup v
    rw [← balanced (fun u => ind (u = v)), ← sum_map _ Arc.head (fun u => ind (u = v)),
      sum_ind_eq_count]
    exact Int.ofNat_le.mpr this

theorem Circulation.at_least_once {n : Nat} {once : Bool} {arcs : List Arc}
    (h : Circulation n once arcs) (two : 2 ≤ n) {v : Nat} (hv : v < n) :
    1 ≤ sum arcs fun arc => ind (arc.tail = v) :=
  Int.le_trans (h.leaves (· = v) ⟨v, hv, rfl⟩ ⟨if v = 0 then 1 else 0, by grind⟩)
    (sum_le_sum (by grind [ind]))

end Checker
