import Checker.Internal.Routes

/-!
# The search for routes

Cut each route where it serves a customer. The legs enter each customer once, and leave each set as
often as the demands on its far side need vehicles.
-/

namespace Checker

/-- k(S): how many vehicles these demands need at least. The `j + 1` largest are each at least `d`,
so a vehicle takes at most `capacity / d` of them. -/
def vehicles (capacity : Nat) (demands : List Nat) : Int :=
  (demands.mergeSort (· ≥ ·)).zipIdx.foldl (init := max 1 (ceilDiv (sum demands (·)) capacity))
    fun most (d, j) =>
      if 0 < d ∧ d ≤ capacity then max most (ceilDiv (j + 1 : Nat) (capacity / d)) else most

theorem rank_le_countP {sorted : List Nat} (falls : sorted.Pairwise (· ≥ ·)) {d j skipped : Nat}
    (mem : (d, j) ∈ sorted.zipIdx skipped) : j + 1 ≤ skipped + sorted.countP (d ≤ ·) := by
  induction sorted generalizing skipped with
  | nil => simp at mem
  | cons first rest ih =>
    obtain ⟨largest, falls⟩ := List.pairwise_cons.mp falls
    rcases List.mem_cons.mp mem with same | later
    · cases same; simp
    · have := ih falls later
      have : d ≤ first := largest d (List.fst_mem_of_mem_zipIdx later)
      rw [List.countP_cons_of_pos (by simpa)]; omega

theorem vehicles_le {capacity : Nat} {demands : List Nat} {k : Int} (positive : 0 < capacity)
    (one : 1 ≤ k) (load : sum demands (·) ≤ capacity * k)
    (large : ∀ d, 0 < d → sum demands (fun x => ind (d ≤ x)) ≤ (capacity / d : Nat) * k) :
    vehicles capacity demands ≤ k := by
  refine List.foldlRecOn (motive := (· ≤ k)) _ _
    (Int.max_le.mpr ⟨one, (ceilDiv_le positive).mpr load⟩) fun most le (d, j) mem => ?_
  dsimp only
  split
  next fits =>
    have falls := List.pairwise_mergeSort (le := fun a b : Nat => a ≥ b) (by grind) (by grind) demands
    have rank := rank_le_countP (by simpa using falls) mem
    have := large d fits.1
    rw [(List.mergeSort_perm ..).countP_eq] at rank
    rw [sum_ind_eq_countP] at this
    exact Int.max_le.mpr ⟨le, (ceilDiv_le (Nat.div_pos fits.2 fits.1)).mpr (by omega)⟩
  next => exact le

namespace Routing

/-- The vertices of the leg graph, in order. -/
abbrev stops (p : Routing) : List Nat := p.depot :: p.customers

def passable (p : Routing) (stops : Std.HashSet Nat) (v : Nat) : Bool := !(p.once && stops.contains v)

def legs (p : Routing) (g : Graph) : Graph := g.legs (p.passable (.ofList p.stops)) p.stops

/-- The far side of a set is whichever of it and its complement misses the depot. -/
abbrev Far (members : List Nat) (i : Nat) : Prop := ¬ (i ∈ members ↔ 0 ∈ members)

def farDemands (p : Routing) (members : List Nat) : List Nat :=
  let inside := Std.HashSet.ofList members
  let home := inside.contains 0
  p.stops.zipIdx.filterMap fun (v, i) => if inside.contains i = home then none else some (p.demand v)

def needs (p : Routing) : Needs where
  degree v := if v = 0 then ⟨vehicles p.capacity (p.farDemands [0]), none⟩ else ⟨1, some 1⟩
  exits members := vehicles p.capacity (p.farDemands members)

variable {g d : Graph} {p : Routing} {routes : List Route} {route : Route} {image : Route → List Arc}

theorem sum_farDemands (nodup : p.stops.Nodup) (members : List Nat) (f : Nat → Int) :
    sum (p.farDemands members) f =
      sum p.customers fun v => ind (Far members (p.stops.idxOf v)) * f (p.demand v) := by
  rw [farDemands, zipIdx_eq_map nodup, sum_filterMap, sum_map, sum_cons]
  simp only [List.idxOf_cons_self, if_true, Option.elim_none, Int.zero_add]
  refine sum_congr fun v _ => ?_
  generalize p.stops.idxOf v = i
  by_cases here : i ∈ members <;> by_cases home : 0 ∈ members <;> simp [ind, Far, here, home]

/-- Each route that serves a customer on the far side leaves the set. -/
theorem Solves.exits (h : p.Solves g routes) (positive : 0 < p.capacity) (nodup : p.stops.Nodup)
    (images : ∀ route ∈ routes, Image d p.stops 0 route (image route)) (members : List Nat)
    (proper : ∃ i < p.stops.length, Far members i) :
    vehicles p.capacity (p.farDemands members) ≤
      sum (routes.flatMap image) fun arc => ind (arc.tail ∈ members ∧ arc.head ∉ members) := by
  rw [sum_flatMap]
  let exits (route : Route) := sum (image route) fun arc => ind (arc.tail ∈ members ∧ arc.head ∉ members)
  have enough (route : Route) (among : route ∈ routes) :
      0 ≤ exits route ∧ ∀ v ∈ route.served, ind (Far members (p.stops.idxOf v)) ≤ exits route := by
    have nonneg : 0 ≤ exits route := sum_nonneg fun _ _ => ind_nonneg _
    refine ⟨nonneg, fun v served => ?_⟩
    unfold ind
    split
    next far =>
      exact (images route among).joins.leads.leaves (· ∈ members)
        ((images route among).visits v served) List.mem_cons_self far
    next => exact nonneg
  refine vehicles_le positive ?one ?load fun size size_pos => ?large
  case one =>
    obtain ⟨i, hi, far⟩ := proper
    obtain ⟨v, hv, rfl⟩ := exists_idxOf nodup hi
    have customer := (List.mem_cons.mp hv).resolve_left (by rintro rfl; simp [Far] at far)
    obtain ⟨route, among, served⟩ := h.mem_customers.mp customer
    have leaves := (enough route among).2 v served
    rw [ind, if_pos far] at leaves
    exact Int.le_trans leaves (le_sum (fun route among => (enough route among).1) among)
  case load =>
    rw [sum_farDemands nodup]
    exact h.weighted_le (p.demand ·) _ exits _ (fun _ => Int.natCast_nonneg _)
      (fun route among => (h.allowed route among).sum_demand) enough
  case large =>
    rw [sum_farDemands nodup]
    refine h.weighted_le (fun v => ind (size ≤ p.demand v)) _ exits _ (fun _ => ind_nonneg _)
      (fun route among => ?_) enough
    rw [Int.natCast_ediv, Int.le_ediv_iff_mul_le (by omega), Int.mul_comm, ← sum_mul]
    exact Int.le_trans (sum_le_sum fun v _ => by unfold ind; split <;> omega)
      (h.allowed route among).sum_demand

/-- Where to cut a route: at its services, and if passing is forbidden also at the depot. -/
theorem Allows.exists_cuts (h : p.Allows g route) (nodup : p.stops.Nodup)
    (customers : route.served ⊆ p.customers) :
    ∃ kept : List Nat, kept.Sublist (route.walk.arcs.map (·.head)) ∧ kept ⊆ p.stops ∧
      (route.walk.arcs.map (·.head)).countP (!p.passable (.ofList p.stops) ·) ≤
        kept.countP (!p.passable (.ofList p.stops) ·) ∧
      kept.filter (· ∈ p.customers) = route.served := by
  have depot : p.depot ∉ p.customers := (List.nodup_cons.mp nodup).1
  obtain ⟨⟨-, starts, -⟩, reaches, -, no_passing⟩ := h
  rw [Walk.vertices, starts] at reaches no_passing
  generalize route.walk.arcs.map (·.head) = heads at *
  cases once : p.once
  · refine ⟨route.served, ?_, List.subset_cons_of_subset _ customers, by simp [passable, once],
      List.filter_eq_self.mpr fun v mem => by simpa using customers mem⟩
    exact (List.sublist_cons_iff.mp reaches).resolve_right fun ⟨_, same, _⟩ =>
      depot (customers (same ▸ List.mem_cons_self))
  · refine ⟨heads.filter (· ∈ p.stops), List.filter_sublist,
      fun v mem => of_decide_eq_true (List.mem_filter.mp mem).2, ?_, ?_⟩
    · rw [List.countP_filter]
      exact List.countP_mono_left (by simp [passable, once])
    · rw [← no_passing once, List.filter_cons_of_neg (by simpa), List.filter_filter]
      exact List.filter_congr (by simp +contextual)

/-- The legs of one route have no loop, and enter a customer only to serve it. -/
theorem Allows.exists_legs (h : p.Allows g route) (nodup : p.stops.Nodup)
    (customers : route.served ⊆ p.customers) :
    ∃ legs, Image (p.legs g) p.stops 0 route legs ∧ (∀ leg ∈ legs, leg.tail ≠ leg.head) ∧
      ∀ v ∈ p.customers,
        sum legs (fun leg => ind (leg.head = p.stops.idxOf v)) ≤
          sum route.served fun u => ind (u = v) := by
  obtain ⟨kept, sub, stopping, forced, served⟩ := h.exists_cuts nodup customers
  obtain ⟨legs, ⟨exist, no_loop, leads, visits, only⟩, le⟩ :=
    h.closed.legs sub stopping forced List.mem_cons_self List.mem_cons_self
  rw [List.idxOf_cons_self] at leads visits
  refine ⟨legs, ⟨⟨exist, rfl, leads⟩, le, fun v mem => visits v ?_⟩, no_loop, fun v customer => ?_⟩
  · exact List.mem_append_left _ (List.mem_filter.mp (served ▸ mem)).1
  · have apart : p.depot ≠ v := fun same => (List.nodup_cons.mp nodup).1 (same ▸ customer)
    have named : p.stops[p.stops.idxOf v]! = v := getElem!_idxOf (List.mem_cons_of_mem _ customer)
    calc sum legs (fun leg => ind (leg.head = p.stops.idxOf v))
        ≤ sum ((legs.map (·.head)).map (p.stops[·]!)) fun u => ind (u = v) := by
          rw [sum_map, sum_map]
          exact sum_le_sum fun leg _ => ind_mono fun same => same ▸ named
      _ ≤ sum (kept ++ [p.depot]) fun u => ind (u = v) := sum_sublist only fun _ => ind_nonneg _
      _ = sum route.served fun u => ind (u = v) := by
          rw [← served, sum_filter (by grind [ind])]
          simp [ind, apart]

/-- The search loses no solution. -/
theorem Solves.attains (h : p.Solves g routes) (positive : 0 < p.capacity) (nodup : p.stops.Nodup)
    (posed : WellPosed (p.legs g) .cycle) : Attains (p.legs g) .cycle p.needs (routesTotal routes) := by
  intro two
  have size : (p.legs g).size = p.stops.length := Graph.size_legs
  obtain ⟨image, images⟩ := choose_images fun route among =>
    (h.allowed route among).exists_legs nodup fun _ served => h.mem_customers.mpr ⟨route, among, served⟩
  obtain ⟨tour, no_dearer⟩ := h.tour (d := p.legs g) (image := image)
    (by simpa using fun route among => (images route among).1) nodup (List.Subset.refl _) size
  have circulation : Circulation (p.legs g).size false (routes.flatMap image) := by
    simpa [Problem.closing] using tour.circulation ⟨posed.1, posed.2, posed.3, posed.4⟩
  have exits := h.exits positive nodup fun route among => (images route among).1
  have entered_once (i : Nat) (hi : i < (p.legs g).size) (customer : i ≠ 0) :
      sum (routes.flatMap image) (fun leg => ind (leg.head = i)) ≤ 1 := by
    obtain ⟨v, hv, rfl⟩ := exists_idxOf nodup (size ▸ hi)
    have customer := (List.mem_cons.mp hv).resolve_left (by rintro rfl; simp at customer)
    rw [sum_flatMap]
    refine Int.le_trans (sum_le_sum fun route among => (images route among).2.2 v customer) ?_
    rw [← h.sum_customers, sum_ind_eq_count]
    exact Int.ofNat_le.mpr (List.nodup_iff_count.mp (List.nodup_cons.mp nodup).2 v)
  have left_once (i : Nat) (hi : i < (p.legs g).size) (customer : i ≠ 0) :=
    circulation.balanced (fun u => ind (u = i)) ▸ entered_once i hi customer
  refine ⟨routes.flatMap image, ⟨tour.arcs_exist, fun leg => ?few, ?_⟩, no_dearer⟩
  case few =>
    by_cases mem : leg ∈ routes.flatMap image
    · obtain ⟨route, among, inRoute⟩ := List.mem_flatMap.mp mem
      have no_loop := (images route among).2.1 leg inRoute
      obtain ⟨tail_lt, head_lt⟩ := circulation.inside leg mem
      refine Int.ofNat_le.mp (sum_ind_eq_count _ leg ▸ ?_)
      by_cases home : leg.head = 0
      · exact Int.le_trans (sum_le_sum fun _ _ => ind_mono (congrArg _)) (left_once _ tail_lt (by omega))
      · exact Int.le_trans (sum_le_sum fun _ _ => ind_mono (congrArg _)) (entered_once _ head_lt home)
    · simp [List.count_eq_zero_of_not_mem mem]
  rw [show Problem.cycle.closing = [] from rfl, List.append_nil]
  refine ⟨circulation.balanced, fun i hi => ?degree,
    fun members ⟨u, hu, inside⟩ ⟨v, hv, outside⟩ => ?exits⟩
  case degree =>
    simp only [needs]
    split
    next depot =>
      refine ⟨Int.le_trans (exits [0] ⟨1, by omega, by simp [Far]⟩) ?_, by simp⟩
      exact sum_le_sum fun _ _ => ind_mono (by simp +contextual [depot])
    next customer => exact ⟨circulation.at_least_once two hi, by simpa using left_once i hi customer⟩
  case exits =>
    refine exits members ?_
    by_cases home : 0 ∈ members
    · exact ⟨v, by omega, by simp [Far, home, outside]⟩
    · exact ⟨u, by omega, by simp [Far, home, inside]⟩

end Routing

end Checker
