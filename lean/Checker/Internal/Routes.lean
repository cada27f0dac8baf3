import Checker.Internal.AllVertices
import Checker.Internal.Distances

/-! # The rules for routes, and what routes become in a graph on the depot and the customers -/

namespace Checker

variable {g d : Graph} {p : Routing} {routes : List Route} {stops : List Nat}

def routesTotal (routes : List Route) : Int := sum routes (total ·.walk.arcs)

theorem costOf_routes (g : Graph) (p : Routing) (routes : List Route) :
    costOf g (.routing p) (.routes routes) = amount g.denominator (routesTotal routes) := by
  show (routes.map _).sum = _
  induction routes with
  | nil => simp [amount, routesTotal, Rat.div_def]
  | cons route rest ih =>
    rw [List.map_cons, List.sum_cons, ih, g.cost_eq, ← amount_add]; simp [routesTotal]

def checkRoute (g : Graph) (p : Routing) (customers : Std.HashSet Nat) (walk served : List Nat) :
    Checked Route := do
  let w ← checkJoins g (some (p.depot, p.depot)) walk
  require "routing.visits" (served.Sublist walk) "a route does not pass its customers in order"
  require "routing.once" (p.once → walk.filter (customers.contains ·) = served)
    "a route reaches a customer without serving it"
  require "routing.capacity" (sum served (p.demand ·) ≤ p.capacity) "a route's load is too high"
  return ⟨w, served⟩

theorem checkRoute_sound {walk served : List Nat} {route : Route}
    (h : checkRoute g p (.ofList p.customers) walk served = .ok route) :
    p.Allows g route ∧ (route.walk.vertices, route.served) = (walk, served) := by
  passed checkRoute at h
  obtain ⟨w, joined, reaches, once, load, rfl⟩ := h
  obtain ⟨joins, rfl⟩ := checkJoins_sound joined
  exact ⟨⟨joins, reaches, Int.ofNat_le.mp (sum_natCast .. ▸ load), by simpa using once⟩, rfl⟩

def checkRoutes (g : Graph) (p : Routing) (written : WrittenRoutes) : Checked (List Route) := do
  require "routing.served" ((written.flatMap (·.2)).mergeSort = p.customers)
    "the routes must serve each customer once, and nobody else"
  let customers := Std.HashSet.ofList p.customers
  written.mapM fun route => checkRoute g p customers route.1 route.2

theorem checkRoutes_sound {written : WrittenRoutes} (h : checkRoutes g p written = .ok routes) :
    p.Solves g routes ∧ written = (Solution.routes routes).written := by
  passed checkRoutes at h
  obtain ⟨served, each⟩ := h
  obtain ⟨allowed, rfl⟩ :
      (∀ route ∈ routes, p.Allows g route) ∧ written = (Solution.routes routes).written := by
    clear served
    induction written generalizing routes with
    | nil => obtain rfl := pure_ok.mp each; simp [Solution.written]
    | cons first rest ih =>
      passed List.mapM_cons at each
      obtain ⟨route, checked, others, each, rfl⟩ := each
      obtain ⟨allows, same⟩ := checkRoute_sound checked
      obtain ⟨allowed, rfl⟩ := ih each
      exact ⟨List.forall_mem_cons.mpr ⟨allows, allowed⟩, by simp [Solution.written, same]⟩
  rw [Solution.written, List.flatMap_map] at served
  exact ⟨⟨allowed, served ▸ (List.mergeSort_perm ..).symm⟩, rfl⟩

theorem Routing.Solves.mem_customers (h : p.Solves g routes) {v : Nat} :
    v ∈ p.customers ↔ ∃ route ∈ routes, v ∈ route.served := by
  rw [← h.serves_all.mem_iff, List.mem_flatMap]

theorem Routing.Solves.sum_customers (h : p.Solves g routes) (f : Nat → Int) :
    sum p.customers f = sum routes fun route => sum route.served f := by
  rw [← sum_perm h.serves_all, sum_flatMap]

/-- The argument behind the radial bound and the capacity rows. If a route carries a weight of at
most `limit`, and provides at least what each of its customers requires, then the weighted
requirements add up to at most `limit` times all that is provided. -/
theorem Routing.Solves.weighted_le (h : p.Solves g routes) (weight requires : Nat → Int)
    (provides : Route → Int) (limit : Int) (weight_nonneg : ∀ v, 0 ≤ weight v)
    (carries : ∀ route ∈ routes, sum route.served weight ≤ limit)
    (enough : ∀ route ∈ routes, 0 ≤ provides route ∧ ∀ v ∈ route.served, requires v ≤ provides route) :
    sum p.customers (fun v => requires v * weight v) ≤ limit * sum routes provides := by
  rw [h.sum_customers, ← sum_mul]
  refine sum_le_sum fun route mem => ?_
  calc sum route.served (fun v => requires v * weight v)
      ≤ sum route.served fun v => provides route * weight v :=
        sum_le_sum fun v hv =>
          Int.mul_le_mul_of_nonneg_right ((enough route mem).2 v hv) (weight_nonneg v)
    _ ≤ limit * provides route := by
        rw [sum_mul, Int.mul_comm]
        exact Int.mul_le_mul_of_nonneg_right (carries route mem) (enough route mem).1

theorem Routing.Allows.sum_demand {route : Route} (h : p.Allows g route) :
    sum route.served (p.demand ·) ≤ p.capacity :=
  sum_natCast .. ▸ Int.ofNat_le.mpr h.load

/-- A closed walk from `home` in `d` that stands for the route. -/
structure Image (d : Graph) (stops : List Nat) (home : Nat) (route : Route) (arcs : List Arc) :
    Prop where
  joins : d.Joins ⟨home, arcs⟩ home home
  no_dearer : total arcs ≤ total route.walk.arcs
  visits : ∀ v ∈ route.served, stops.idxOf v ∈ Walk.vertices ⟨home, arcs⟩

theorem choose_images {P : Route → List Arc → Prop} (h : ∀ route ∈ routes, ∃ arcs, P route arcs) :
    ∃ image : Route → List Arc, ∀ route ∈ routes, P route (image route) :=
  ⟨fun route => Classical.epsilon (P route), fun route mem => Classical.epsilon_spec (h route mem)⟩

/-- The images, one after the other, are a tour through all vertices. -/
theorem Routing.Solves.tour (h : p.Solves g routes) {image : Route → List Arc}
    (images : ∀ route ∈ routes, Image d stops (stops.idxOf p.depot) route (image route))
    (nodup : stops.Nodup) (only : stops ⊆ p.depot :: p.customers) (size_eq : d.size = stops.length) :
    Checker.Solves d .tour ⟨stops.idxOf p.depot, routes.flatMap image⟩ ∧
      total (routes.flatMap image) ≤ routesTotal routes := by
  refine ⟨⟨fun arc mem => ?exist, ?leads, fun i hi => ?visits, by simp⟩, ?cost⟩
  case exist =>
    obtain ⟨route, among, mem⟩ := List.mem_flatMap.mp mem
    exact (images route among).joins.arcs_exist arc mem
  case leads =>
    clear h
    induction routes with
    | nil => rfl
    | cons route rest ih =>
      obtain ⟨first, images⟩ := List.forall_mem_cons.mp images
      exact leads_append.mpr ⟨_, first.joins.leads, ih images⟩
  case visits =>
    obtain ⟨v, hv, rfl⟩ := exists_idxOf nodup (size_eq ▸ hi)
    rcases List.mem_cons.mp (only hv) with rfl | customer
    · exact List.mem_cons_self
    · obtain ⟨route, among, served⟩ := h.mem_customers.mp customer
      have := (images route among).visits v served
      simp only [Walk.vertices, List.mem_cons, List.map_flatMap, List.mem_flatMap] at this ⊢
      exact this.imp_right (⟨route, among, ·⟩)
  case cost =>
    rw [total, sum_flatMap]
    exact sum_le_sum fun route among => (images route among).no_dearer

end Checker
