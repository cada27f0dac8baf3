import Vygen.Reduction.Laminar
import Vygen.Recursion.Theorem2

/-! # Theorem 1, last step: tours in any strongly connected digraph -/

namespace Vygen
variable {V : Type} [FiniteType V] {E : List (Arc V)} {c : Arc V → Rat} {η ρ α : Rat}

/-- In a strongly connected digraph, (1) is feasible: take a closed walk through each two vertices. -/
theorem StronglyConnected.exists_feasible (strong : StronglyConnected E fun _ => True) :
    ∃ x, Feasible E x := by
  have ⟨P, walks⟩ := Classical.axiomOfChoice fun e : Arc V => strong e.1 e.2 trivial trivial
  have ⟨F, sub, eulerian, joins⟩ : ∃ F, Tour E F := by
    refine ⟨(all.map fun e : Arc V => P e ++ P (e.2, e.1)).flatten, fun e he => ?_,
      eulerian_flatten (List.forall_mem_map.2 fun e _ => ((walks e).2.append (walks (e.2, e.1)).2).eulerian),
      fun u v => ((walks (u, v)).2.connected v (.inl rfl)).mono fun e he => List.mem_flatten.2
        ⟨_, List.mem_map_of_mem (FiniteType.complete (u, v)), List.mem_append_left _ he⟩⟩
    obtain ⟨_, mem, he⟩ := List.mem_flatten.1 he
    obtain ⟨f, _, rfl⟩ := List.mem_map.1 mem
    rcases List.mem_append.1 he with he | he <;> exact (mem_induced.1 ((walks _).1 he)).1
  have total (g : Arc V → Rat) : (∑ e, (∑ f ∈ F with f = e, 2) * g e) = ∑ e ∈ F, 2 * g e :=
    (sum_group F id (fun _ => 2) g).symm
  refine ⟨fun e => ∑ f ∈ F with f = e, 2, fun _ => sum_nonneg fun _ _ => when_nonneg fun _ => by decide,
    fun e absent => sum_eq_zero fun f hf => when_neg fun eq => absent (eq ▸ sub hf),
    Circulation.conserved fun φ => (total _).trans ?_, fun S ⟨u, inside⟩ ⟨v, outside⟩ => ?_⟩
  · simp only [id, sum_mul_left, sum_sub, eulerian.sum_tails, Rat.sub_self, Rat.mul_zero]
  · have ⟨e, he, crosses⟩ : ∃ e ∈ F, Crosses S e := Classical.byContradiction fun none =>
      outside (((joins u v).closed fun e he => Classical.not_not.1 fun h => none ⟨e, he, h⟩).1 inside)
    have := total fun e => when (Crosses S e) 1
    simp only [mul_when, Rat.mul_one] at this
    rw [cut, sumArcs_eq, this]
    exact Rat.le_trans (by simp [crosses]) (le_sum he fun _ _ => when_nonneg fun _ => by decide)

/-- With no vertices, the empty multiset is a tour. -/
theorem tourWithin_of_empty (empty : ¬ Nonempty V) : TourWithin ρ E c :=
  ⟨[], ⟨by simp, fun _ => rfl, fun u => absurd ⟨u⟩ empty⟩, fun _ _ => by
    rw [sumArcs, sum_eq_zero (l := (all : List V)) fun u _ => absurd ⟨u⟩ empty]; simp⟩

theorem tourWithin_of_augments (six : 6 ≤ ρ)
    (augments : ∀ (I : Instance V) W D, I.StronglyLaminar → I.Region W → I.Span W D → I.Augments ρ W D)
    (strong : StronglyConnected E fun _ => True) (nonneg : ∀ e ∈ E, 0 ≤ c e) : TourWithin ρ E c := by
  refine Classical.byCases (fun ⟨root⟩ => ?_) tourWithin_of_empty
  have ⟨_, feasible⟩ := strong.exists_feasible
  have ⟨I, laminar, sub, optimal, costs⟩ := exists_stronglyLaminar root feasible nonneg
  have ⟨F, tour, cheap⟩ := laminar.tour_of_augments six (augments I · · laminar)
  refine ⟨F, ⟨tour.1.trans sub, tour.2⟩, fun x h => ?_⟩
  rw [costs F tour.1 tour.2.1]
  exact Rat.le_trans cheap
    (Rat.mul_le_mul_of_nonneg_left (optimal x h) (Rat.le_trans (by decide) six))

theorem tourWithin (solvable : PairsSolvable η) (recurrence : Recurrence η ρ)
    (strong : StronglyConnected E fun _ => True) (nonneg : ∀ e ∈ E, 0 ≤ c e) : TourWithin ρ E c :=
  tourWithin_of_augments (Rat.le_trans (by decide) recurrence.2.1)
    (fun _ _ _ laminar region => region.augments solvable recurrence laminar) strong nonneg

/-- Asymmetric Graph TSP: all singletons have the weight 1/2, and the backbone is empty. -/
theorem tourWithin_unit (α_nonneg : 0 ≤ α) (solvable : ∀ P : Pair V, ∃ H, P.Solves α H)
    (strong : StronglyConnected E fun _ => True) : TourWithin α E fun _ => 1 := by
  refine Classical.byCases (fun ⟨root⟩ => ?_) tourWithin_of_empty
  have ⟨_, feasible⟩ := strong.exists_feasible
  have ⟨best, _, solves, optimal, _⟩ :=
    exists_dual (c := fun _ => 1) root feasible.dropLoops fun _ _ => by decide
  let P : Pair V :=
    { E := select (fun e => e.1 ≠ e.2) E, x := best, 𝓛 := all.map fun v => ⟨[v], 1 / 2⟩, B := []
      loopless := fun _ h => (mem_select.1 h).2, feasible := solves
      y_nonneg := List.forall_mem_map.2 fun _ _ => div_nonneg (by decide) (by decide)
      laminar := List.forall_mem_map.2 fun u _ => List.forall_mem_map.2 fun v _ => by
        by_cases h : u = v <;> simp [h]
      meets := List.forall_mem_map.2 (by simp [WeightedSet.Large])
      tight := (absurd rfl ·) }
  have unit (e : Arc V) (he : e ∈ P.E) : P.c e = 1 := by
    have ne := (mem_select.1 he).2
    refine sum_map.trans ((sum_congr (g := fun v => when (e.1 = v) (1 / 2) + when (e.2 = v) (1 / 2))
      fun v _ => ?_).trans ?_)
    · simp only [Crosses, List.mem_singleton]; generalize (1 / 2 : Rat) = half
      clear optimal solvable; grind only [when]
    · rw [sum_add, sum_eq_left, sum_eq_left]; decide +kernel
  have value : P.LP = dot (fun _ => 1) best := (sumArcs_eq _).trans (sum_congr fun e _ => by
    by_cases he : e ∈ P.E
    · rw [unit e he]
    · simp [P, solves.support e he])
  have ⟨H, solution⟩ := solvable P
  refine ⟨H, ⟨fun e he => (mem_select.1 (solution.arcs he)).1, solution.eulerian, solution.finished⟩,
    fun x h => ?_⟩
  rw [← sum_congr fun e he => unit e (solution.arcs he)]
  refine Rat.le_trans (solution.cost_of_empty rfl) (Rat.mul_le_mul_of_nonneg_left
    (Rat.le_trans ?_ (dropLoops_le (c := fun _ => 1) h fun _ _ => by decide)) α_nonneg)
  rw [value, sumArcs_eq]; exact optimal _ h.dropLoops

end Vygen
