/-! # Sums over lists, and rounding up -/

namespace Checker

variable {α β : Type}

/-- The sum of `f` over a list. It runs in constant stack space. -/
@[specialize] def sum (l : List α) (f : α → Int) : Int := l.foldl (fun s a => s + f a) 0

/-- 1 if `p` holds, and otherwise 0. -/
def ind (p : Prop) [Decidable p] : Int := if p then 1 else 0

theorem ind_nonneg (p : Prop) [Decidable p] : 0 ≤ ind p := by grind [ind]

theorem ind_mono {p q : Prop} [Decidable p] [Decidable q] (h : p → q) : ind p ≤ ind q := by grind [ind]

@[simp] theorem sum_nil (f : α → Int) : sum [] f = 0 := rfl

@[simp] theorem sum_cons (a : α) (l : List α) (f : α → Int) : sum (a :: l) f = f a + sum l f := by
  have shift (s : Int) : l.foldl (fun s a => s + f a) s = s + sum l f := by
    unfold sum
    induction l generalizing s with
    | nil => simp
    | cons b l ih => rw [List.foldl_cons, List.foldl_cons, ih, ih (0 + f b)]; omega
  rw [sum, List.foldl_cons, shift]; omega

@[simp] theorem sum_append (l m : List α) (f : α → Int) : sum (l ++ m) f = sum l f + sum m f := by
  induction l <;> simp [*, Int.add_assoc]

@[simp] theorem sum_map (l : List α) (g : α → β) (f : β → Int) :
    sum (l.map g) f = sum l fun a => f (g a) := by
  induction l <;> simp [*]

@[simp] theorem sum_zero (l : List α) : sum l (fun _ => 0) = 0 := by
  induction l <;> simp [*]

theorem sum_flatMap (l : List α) (g : α → List β) (f : β → Int) :
    sum (l.flatMap g) f = sum l fun a => sum (g a) f := by
  induction l <;> simp [*]

theorem sum_filterMap (l : List α) (g : α → Option β) (f : β → Int) :
    sum (l.filterMap g) f = sum l fun a => (g a).elim 0 f := by
  induction l with
  | nil => rfl
  | cons a l ih => cases h : g a <;> simp [*]

theorem sum_filter {l : List α} {keep : α → Bool} {f : α → Int}
    (h : ∀ a ∈ l, keep a = false → f a = 0) : sum (l.filter keep) f = sum l f := by
  induction l with
  | nil => rfl
  | cons a l ih => cases kept : keep a <;> simp_all

theorem sum_add (l : List α) (f g : α → Int) :
    sum l (fun a => f a + g a) = sum l f + sum l g := by
  induction l <;> simp [*]; omega

theorem sum_sub (l : List α) (f g : α → Int) :
    sum l (fun a => f a - g a) = sum l f - sum l g := by
  induction l <;> simp [*]; omega

theorem sum_mul (l : List α) (k : Int) (f : α → Int) : sum l (fun a => k * f a) = k * sum l f := by
  induction l <;> simp [*, Int.mul_add]

theorem sum_le_sum {l : List α} {f g : α → Int} (h : ∀ a ∈ l, f a ≤ g a) : sum l f ≤ sum l g := by
  induction l with
  | nil => simp
  | cons a l ih => simp only [sum_cons]; grind

theorem sum_congr {l : List α} {f g : α → Int} (h : ∀ a ∈ l, f a = g a) : sum l f = sum l g :=
  Int.le_antisymm (sum_le_sum (by grind)) (sum_le_sum (by grind))

theorem sum_nonneg {l : List α} {f : α → Int} (h : ∀ a ∈ l, 0 ≤ f a) : 0 ≤ sum l f := by
  simpa using sum_le_sum h

theorem le_sum {l : List α} {f : α → Int} (h : ∀ a ∈ l, 0 ≤ f a) {a : α} (ha : a ∈ l) :
    f a ≤ sum l f := by
  obtain ⟨before, after, rfl⟩ := List.append_of_mem ha
  have : 0 ≤ sum before f := sum_nonneg (by grind)
  have : 0 ≤ sum after f := sum_nonneg (by grind)
  simp; omega

theorem sum_sublist {l m : List α} {f : α → Int} (h : l.Sublist m) (hf : ∀ a, 0 ≤ f a) :
    sum l f ≤ sum m f := by
  induction h with
  | slnil => simp
  | cons a _ ih => have := hf a; simp; omega
  | cons_cons a _ ih => simpa

theorem sum_perm {l m : List α} (h : l.Perm m) (f : α → Int) : sum l f = sum m f := by
  induction h <;> simp [*]; omega

theorem dvd_sum {l : List α} {f : α → Int} {k : Int} (h : ∀ a ∈ l, k ∣ f a) : k ∣ sum l f := by
  induction l with
  | nil => simp
  | cons a l ih => rw [sum_cons]; exact Int.dvd_add (h a (by simp)) (ih (by grind))

/-- Double counting. -/
theorem sum_comm (l : List α) (m : List β) (f : α → β → Int) :
    sum l (fun a => sum m (f a)) = sum m fun b => sum l (f · b) := by
  induction l <;> simp [*, sum_add]

/-- Of a list without repeats, an indicator picks one term. -/
theorem sum_pick [DecidableEq α] {l : List α} (h : l.Nodup) (b : α) (f : α → Int) :
    sum l (fun a => ind (a = b) * f a) = ind (b ∈ l) * f b := by
  induction l with
  | nil => simp [ind]
  | cons a l ih => rw [sum_cons, ih (by grind)]; grind [ind]

theorem sum_ind_eq_count [DecidableEq α] (l : List α) (b : α) :
    sum l (fun a => ind (a = b)) = l.count b := by
  induction l with
  | nil => simp
  | cons a l ih => rw [sum_cons, ih]; grind [ind]

theorem sum_ind_eq_countP (l : List α) (p : α → Prop) [DecidablePred p] :
    sum l (fun a => ind (p a)) = l.countP (p ·) := by
  induction l with
  | nil => simp
  | cons a l ih => rw [sum_cons, ih]; grind [ind]

/-- A sum over a multiset, grouped by its elements. -/
theorem sum_by_count [DecidableEq α] {l all : List α} (nodup : all.Nodup) (sub : ∀ a ∈ l, a ∈ all)
    (f : α → Int) : sum l f = sum all fun a => l.count a * f a := by
  induction l with
  | nil => simp
  | cons b l ih =>
    have picked : f b = sum all fun a => ind (a = b) * f a := by
      rw [sum_pick nodup]; simp [ind, sub]
    rw [sum_cons, ih (by grind), picked, ← sum_add]
    refine sum_congr fun a _ => ?_
    rw [← Int.add_mul]
    congr 1
    grind [ind]

theorem sum_by_position [Inhabited α] (l : List α) (f : α → Int) :
    sum (List.range l.length) (fun i => f l[i]!) = sum l f := by
  rw [← sum_map]
  congr 1
  exact List.ext_getElem (by simp) (by simp +contextual)

theorem sum_natCast (l : List α) (f : α → Nat) : sum l (f ·) = ((l.map f).sum : Nat) := by
  induction l <;> simp [*]

/-- `a / k`, rounded up. -/
def ceilDiv (a : Int) (k : Nat) : Int := -(-a / k)

theorem ceilDiv_le {a b : Int} {k : Nat} (hk : 0 < k) : ceilDiv a k ≤ b ↔ a ≤ k * b := by
  have := Int.le_ediv_iff_mul_le (a := -b) (b := -a) (c := k) (by omega)
  grind [ceilDiv]

theorem le_mul_ceilDiv (a : Int) {k : Nat} (hk : 0 < k) : a ≤ k * ceilDiv a k :=
  (ceilDiv_le hk).mp (Int.le_refl _)

end Checker
