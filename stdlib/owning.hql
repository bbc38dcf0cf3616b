; What -O makes of assoc, conj and into where a loop has no more use for the collection that they change.
; An owner holds the copies that the loop has made, which can then be changed in place.
;
; It keeps those of assoc apart from those of conj, as their copies of an array differ on holes.

(fn newOwner [] {changed: END, added: END})

(fn assocOwn [owner m & pairs]
  (= m (putPairs (if (=== m owner.changed) m (copyOf m)) pairs))
  (= owner.changed (if (or (not (Array.isArray m)) (setsOneItem m pairs)) m END))
  m)

; The next copy of an array would lose any other property.
(fn setsOneItem [array pairs]
  (let index pairs.0)
  (and (=== pairs.length 2) (=== array.constructor Array) (Number.isInteger index) (<= 0 index array.length)))

(fn conjOwn [owner to & xs]
  (addOwn owner "conj" to xs))

(fn intoOwn [owner to coll]
  (addOwn owner "into" to coll))

(fn addOwn [owner caller to coll]
  (cond
    ((!== to owner.added)
     (= to (addAll caller to coll))
     (= owner.added (if (or (Array.isArray to) (instanceof to Set)) to END)))
    ((Array.isArray to) (%each [x coll] (.push to x)))
    (else (%each [x coll] (.add to x))))
  to)
