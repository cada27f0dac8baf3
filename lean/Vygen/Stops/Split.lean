import Vygen.Stops.Scaling

/-! # Splitting a tour into routes

Lay the demands end to end, and put a mark at each multiple of the capacity, from some offset on.
A customer with a mark is served alone, and each run of the others by one route. In whole numbers
there are finitely many offsets, and one is as good as their average. -/

namespace Vygen
variable {T : Type} {d : Arc T → Rat} {depot : T}

/-- The cost of going from `u` through a list of customers to the depot. -/
def trip (d : Arc T → Rat) (depot : T) : T → List T → Rat
  | u, [] => d (u, depot)
  | u, v :: rest => d (u, v) + trip d depot v rest

variable (triangle : ∀ u v w, d (u, w) ≤ d (u, v) + d (v, w))
include triangle

theorem trip_le (u v : T) (order : List T) : trip d depot u order ≤ d (u, v) + trip d depot v order := by
  cases order with
  | nil => exact triangle ..
  | cons w rest => rw [trip, trip, ← Rat.add_assoc]; exact Rat.add_le_add_right.2 (triangle ..)

/-- `extra q` is what the split adds if the last mark lies `q` before the first customer. The
vehicle is at `u`, and still serves `first`. -/
theorem exists_splits (size : T → Nat) (capacity : Nat) (order : List T)
    (fits : ∀ v ∈ order, size v ≤ capacity) :
    ∃ extra : Nat → Rat,
      sum (.range capacity) extra = (∑ v ∈ order, size v * (2 * (d (depot, v) + d (v, depot)))) ∧
      ∀ q < capacity, ∀ u, ∃ (first : List T) (others : List (List T)), first ++ others.flatten = order ∧
        q + (first.map size).sum ≤ capacity ∧ (∀ l ∈ others, (l.map size).sum ≤ capacity) ∧
        trip d depot u first + sum others (trip d depot depot) ≤ trip d depot u order + extra q := by
  induction order with
  | nil => exact ⟨fun _ => 0, sum_zero, fun q lt u => ⟨[], [], rfl, Nat.le_of_lt lt, nofun, Rat.le_refl⟩⟩
  | cons v order ih =>
    have ⟨small, rest⟩ := List.forall_mem_cons.1 fits
    have ⟨extra, total, splits⟩ := ih rest
    obtain ⟨room, rfl⟩ := Nat.exists_eq_add_of_le small
    refine ⟨fun q => if q < room then extra (size v + q) else 2 * (d (depot, v) + d (v, depot)) + extra
      (q - room),
      ?_, fun q lt u => ?_⟩
    · rw [sum_cons, ← total]
      conv => lhs; rw [Nat.add_comm]
      simp only [List.range_add, sum_append, sum_map, Nat.not_lt.2 (Nat.le_add_right ..), if_false,
        Nat.add_sub_cancel_left, sum_add]
      rw [sum_congr fun q hq => if_pos (List.mem_range.1 hq), sum_const, List.length_range, Rat.add_comm,
        Rat.add_assoc]
    by_cases unmarked : q < room
    · have ⟨first, others, parts, load, loads, cost⟩ := splits (size v + q) (by omega) v
      refine ⟨v :: first, others, congrArg _ parts, by
        simp only [List.map_cons, List.sum_cons]; omega, loads, ?_⟩
      simp only [if_pos unmarked, trip, Rat.add_assoc]; exact Rat.add_le_add_left.2 cost
    · have ⟨first, others, parts, load, loads, cost⟩ := splits (q - room) (by omega) depot
      refine ⟨[], [v] :: first :: others, congrArg (v :: ·) parts, Nat.le_of_lt lt,
        List.forall_mem_cons.2 ⟨small, List.forall_mem_cons.2 ⟨by omega, loads⟩⟩, ?_⟩
      have := triangle u v depot; have := trip_le (depot := depot) triangle depot v order
      simp only [if_neg unmarked, trip, sum_cons]
      clear ih splits triangle total loads load fits rest parts small lt unmarked; grind only

/-- A tour can be split at a cost of twice the radial bound. -/
theorem exists_split [FiniteType T] {demand : T → Rat} {capacity : Rat} (nonneg : ∀ v, 0 ≤ demand v)
    (pos : 0 < capacity) (order : List T) (fits : ∀ v ∈ order, demand v ≤ capacity) :
    ∃ parts : List (List T), parts.flatten = order ∧ (∀ l ∈ parts, sum l demand ≤ capacity) ∧
      sum parts (trip d depot depot) ≤ trip d depot depot order
        + 2 * ((∑ v ∈ order, demand v * (d (depot, v) + d (v, depot))) / capacity) := by
  have ⟨scale, positive, wholeQ, whole⟩ := exists_scale capacity demand
  have ⟨Q, hQ⟩ := wholeQ.natural (Rat.le_of_lt (Rat.mul_pos positive pos))
  have ⟨size, sizes⟩ := Classical.axiomOfChoice fun v =>
    (whole v).natural (Rat.mul_nonneg (Rat.le_of_lt positive) (nonneg v))
  have loaded {l : List T} (h : (l.map size).sum ≤ Q) : sum l demand ≤ capacity := by
    have cast : scale * sum l demand = (l.map size).sum := by
      clear h; induction l <;> simp_all only [sum_nil, sum_cons, List.map, List.sum_nil, List.sum_cons,
        Rat.mul_add, Rat.natCast_add, Rat.mul_zero]; rfl
    exact Rat.le_of_mul_le_mul_left (cast ▸ hQ ▸ Rat.natCast_le_natCast.2 h) positive
  have ⟨extra, total, splits⟩ := exists_splits (depot := depot) triangle size Q order fun v hv =>
    Rat.natCast_le_natCast.1 (sizes v ▸ hQ ▸
      Rat.mul_le_mul_of_nonneg_left (fits v hv) (Rat.le_of_lt positive))
  have ⟨q, hq, least⟩ := exists_max (-extra ·)
    (List.ne_nil_of_mem (List.mem_range.2 (Rat.natCast_pos.1 (hQ ▸ Rat.mul_pos positive pos))))
  have ⟨first, others, parts, load, loads, cost⟩ := splits q (List.mem_range.1 hq) depot
  refine ⟨first :: others, parts, List.forall_mem_cons.2 ⟨loaded (by omega), fun l hl => loaded (loads l hl)⟩,
    Rat.le_trans cost (Rat.add_le_add_left.2 ?_)⟩
  have average := sum_le fun p hp => Rat.neg_le_neg_iff.1 (least p hp)
  rw [total, sum_const, List.length_range, ← hQ] at average
  refine Rat.le_of_mul_le_mul_left (Rat.le_trans average (Std.le_of_eq ?_)) (Rat.mul_pos positive pos)
  rw [Rat.mul_assoc, Rat.mul_comm capacity, Rat.mul_assoc, Rat.div_mul_cancel (Rat.ne_of_gt pos),
    ← sum_mul_left, ← sum_mul_left]
  exact sum_congr fun v _ => by
    rw [← sizes, Rat.mul_assoc, ← Rat.mul_assoc _ 2, Rat.mul_comm _ 2, Rat.mul_assoc]

end Vygen
