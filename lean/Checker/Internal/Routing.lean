import Checker.Internal.Capacity

/-! # Capacitated routing: the LP, the radial bound, and the search -/

namespace Checker

variable {g d : Graph} {p : Routing} {routes : List Route} {stops : List Nat}

/-- R times the capacity: each demand times the distance from the depot and back. -/
def Routing.radial (p : Routing) (d : Graph) (stops : List Nat) : Int :=
  let trips := d.roundTrips (stops.idxOf p.depot)
  sum stops.zipIdx fun (v, i) => if v = p.depot then 0 else (trips.getD i 0 : Nat) * (p.demand v : Int)

theorem Routing.Solves.radial_le (h : p.Solves g routes) {image : Route → List Arc}
    (images : ∀ route ∈ routes, Image d stops (stops.idxOf p.depot) route (image route))
    (nodup : p.stops.Nodup) (perm : stops.Perm p.stops) :
    p.radial d stops ≤ p.capacity * total (routes.flatMap image) := by
  rw [radial, zipIdx_eq_map (perm.nodup_iff.mpr nodup), sum_map, sum_perm perm, sum_cons, total,
    sum_flatMap]
  simp only [if_true, Int.zero_add]
  rw [sum_congr fun v mem => if_neg fun same : v = p.depot => (List.nodup_cons.mp nodup).1 (same ▸ mem)]
  exact h.weighted_le (p.demand ·) _ (total <| image ·) _ (fun _ => Int.natCast_nonneg _)
    (fun route among => (h.allowed route among).sum_demand) fun route among =>
      ⟨total_nonneg _, fun v served =>
        Graph.roundTrips_le (images route among).joins ((images route among).visits v served)⟩

/-- The depot and the customers, in rising order. -/
def checkCustomers (g : Graph) (p : Routing) : Checked (List Nat) := do
  checkGraph g .tour
  require "routing.capacity" (0 < p.capacity) "the capacity is 0"
  checkTerminals "routing.customers" p.depot p.customers

theorem checkCustomers_sound (h : checkCustomers g p = .ok stops) :
    0 < g.denominator ∧ 0 < p.capacity ∧ p.stops.Nodup ∧ stops.Perm p.stops := by
  passed checkCustomers at h
  exact ⟨(checkGraph_sound h.1).denominator_pos, h.2.1, checkTerminals_sound h.2.2⟩

/-- The larger of the LP and R. Both bound the same walk in the distance graph. -/
def routingBounds (g : Graph) (p : Routing) (stops : List Nat) (dual : LpDual) :
    Checked LowerBounds := do
  let d ← distanceGraph g stops
  checkGraph d .tour
  checkNumbering "stops.numbering" d dual.order.toList
  return (← lpBounds d .tour dual).larger (.rounded d.denominator d.gcd (p.radial d stops) p.capacity)

theorem routingBounds_sound {dual : LpDual} {bounds : LowerBounds}
    (h : routingBounds g p stops dual = .ok bounds) (listed : checkCustomers g p = .ok stops)
    (solves : p.Solves g routes) : bounds.Below (amount g.denominator (routesTotal routes)) := by
  passed routingBounds at h
  obtain ⟨d, measured, posed, -, lp, priced, rfl⟩ := h
  obtain ⟨positive, capacity, nodup, perm⟩ := checkCustomers_sound listed
  have shortens := distanceGraph_sound measured
  have posed := checkGraph_sound posed
  have depot : p.depot ∈ stops := perm.mem_iff.mpr List.mem_cons_self
  obtain ⟨image, images⟩ := choose_images (routes := routes) (P := Image d stops (stops.idxOf p.depot))
    fun route among =>
      have allows := solves.allowed route among
      have ⟨arcs, joins, no_dearer, visits⟩ := shortens.walk allows.closed depot depot
      ⟨arcs, joins, no_dearer, fun v served => visits v
        (perm.mem_iff.mpr (List.mem_cons_of_mem _ (solves.mem_customers.mpr ⟨route, among, served⟩)))
        (allows.reaches.subset served)⟩
  obtain ⟨tour, no_dearer⟩ := solves.tour images (perm.nodup_iff.mpr nodup) perm.subset shortens.size_eq
  have radial := LowerBounds.rounded_below posed.denominator_pos capacity
    (Graph.gcd_dvd_total tour.arcs_exist) (solves.radial_le images nodup perm)
  exact ((lpBounds_sound priced posed tour).larger radial).mono
    (shortens.denominator_eq ▸ amount_mono posed.denominator_pos no_dearer)

def checkLegs (g : Graph) (p : Routing) (search : Search) : Checked Graph := do
  checkLimit p.stops
  let legs := p.legs g
  checkGraph legs .cycle
  checkNumbering "problem.numbering" legs search.named
  return legs

theorem checkLegs_sound {search : Search} {legs : Graph} (h : checkLegs g p search = .ok legs)
    (listed : checkCustomers g p = .ok stops) (solves : p.Solves g routes) :
    legs.denominator = g.denominator ∧ WellPosed legs .cycle ∧
      Attains legs .cycle p.needs (routesTotal routes) := by
  passed checkLegs at h
  obtain ⟨-, posed, -, rfl⟩ := h
  obtain ⟨-, capacity, nodup, -⟩ := checkCustomers_sound listed
  exact ⟨rfl, checkGraph_sound posed, solves.attains capacity nodup (checkGraph_sound posed)⟩

def checkRouting (g : Graph) (p : Routing) (proof : RoutesProof) (hasDerivation : Bool) :
    Checked (Option Established) := do
  let stops ← checkCustomers g p
  let routes ← checkRoutes g p proof.routes
  let searched search := do searchBound (← checkLegs g p search) .cycle p.needs search
  let bounds ← (← routingBounds g p stops proof.dual).raise searched proof.search
  return some ⟨.routes routes, amount g.denominator (routesTotal routes), bounds, hasDerivation⟩

theorem checkRouting_sound {proof : RoutesProof} {hasDerivation : Bool} {result : Option Established}
    (h : checkRouting g p proof hasDerivation = .ok result) :
    Settles g (.routing p) proof.routes result := by
  passed checkRouting at h
  obtain ⟨stops, listed, routes, driven, first, bounded, bounds, raised, rfl⟩ := h
  obtain ⟨solves, written⟩ := checkRoutes_sound driven
  refine .of_some solves (costOf_routes ..) written ?_
  rintro (_ | other) solves
  · exact solves.elim
  rw [costOf_routes]
  refine (routingBounds_sound bounded listed solves).raise raised fun search bound h => ?_
  obtain ⟨legs, built, searched⟩ := bind_ok.mp h
  obtain ⟨same, posed, attains⟩ := checkLegs_sound built listed solves
  exact same ▸ searchBound_sound searched posed attains

def checkNoRoutes (g : Graph) (p : Routing) (search : Search) : Checked (Option Established) := do
  let _ ← checkCustomers g p
  checkInfeasible (← checkLegs g p search) .cycle p.needs search
  return none

theorem checkNoRoutes_sound {search : Search} {result : Option Established}
    (h : checkNoRoutes g p search = .ok result) : Settles g (.routing p) [] result := by
  passed checkNoRoutes at h
  obtain ⟨stops, listed, legs, built, searched, rfl⟩ := h
  refine ⟨?_, by simp⟩
  rintro (_ | routes) solves
  · exact solves
  · obtain ⟨-, posed, attains⟩ := checkLegs_sound built listed solves
    exact checkInfeasible_sound searched posed attains

end Checker
