package core

import (
	"iter"
	"maps"
	"strings"
)

// IsLibrary reports whether b is one of the library's definitions.
func (b *Binding) IsLibrary() bool { return b.Owner != nil && b.Owner.Library && b.Definition != nil }

// LibraryName returns the name under which the library defines what n refers to, or "". That is
// not always the name that programs use.
func LibraryName(n Node) string {
	if ref, ok := n.(*Ref); ok && ref.Binding.IsLibrary() {
		return ref.Binding.Name
	}
	return ""
}

// A Role is what a library function does with one of its arguments.
type Role byte

// The roles.
const (
	Value      Role = 'x' // none of the others
	Callback   Role = 'f'
	Predicate  Role = 'p' // a callback of whose result only the truth counts
	Collection Role = 'c' // is read once, from its start, and not kept
	Kept       Role = 'k' // a collection that is kept, or read more than once
)

// IsCallback reports whether the argument is a function that will be called.
func (r Role) IsCallback() bool { return r == Callback || r == Predicate }

// A Signature has a Role for each parameter of a library function. One of them may be followed by ?
// if it is optional, or by * if it takes any number of arguments. A final > says that the result is
// a new lazy sequence.
type Signature string

// SignatureOf returns the signature of the library function that callee refers to.
func SignatureOf(callee Node) Signature { return signatures[LibraryName(callee)] }

// Role returns the role of argument i, counted from 0, in a call with count arguments.
func (s Signature) Role(i, count int) Role {
	params := strings.TrimSuffix(string(s), ">")
	varying := strings.IndexAny(params, "?*") - 1
	before, after := params, ""
	if varying >= 0 {
		before, after = params[:varying], params[varying+2:]
	}
	extra := max(count-len(before)-len(after), 0)
	if varying >= 0 && params[varying+1] == '?' {
		extra = min(extra, 1)
	}
	switch i -= len(before); {
	case i < 0:
		return Role(before[i+len(before)])
	case varying >= 0 && i < extra:
		return Role(params[varying])
	case varying >= 0 && i-extra < len(after):
		return Role(after[i-extra])
	}
	return Value
}

// GivesSequence reports whether n is a call of a library function that gives a new lazy sequence.
func GivesSequence(n Node) bool {
	call, ok := n.(*Call)
	if !ok {
		return false
	}
	s := SignatureOf(call.Callee)
	if lazy := strings.HasSuffix(string(s), ">"); !lazy || !strings.ContainsAny(string(s), "ck") || s[1] == '*' {
		return lazy
	}
	// Without a collection it gives a transducer.
	last := len(call.Args) - 1
	if last < 0 {
		return false
	}
	_, spread := call.Args[last].(*Spread)
	role := s.Role(last, last+1)
	return !spread && (role == Collection || role == Kept)
}

// Signatures lists the functions that have a signature.
func Signatures() iter.Seq2[string, Signature] { return maps.All(signatures) }

// signatures has every library function that takes a callback or gives a lazy sequence, and those
// that read a collection as they go.
var signatures = map[string]Signature{
	"concat": "k*>", "cons": "xk>", "cycle": "k>", "distinct": "c>", "drop": "xk>", "dropWhile": "pk>",
	"filter": "pc>", "flatten": "c>", "interleave": "c*>", "interpose": "xc>", "iterate": "fx>", "keep": "fc>",
	"keepIndexed": "fc>", "lazySeq": "f>", "map": "fc*>", "mapIndexed": "fc>", "mapcat": "fc*>", "partition": "xx?c>",
	"partitionAll": "xx?c>", "partitionBy": "fc>", "range": "x*>", "reductions": "fx?c>", "remove": "pc>",
	"repeatedly": "f>", "repeating": "x>", "take": "xc>", "takeWhile": "pc>",

	"apply": "fx*c", "asyncFilter": "pc", "asyncFlatMap": "fc", "asyncMap": "fc", "asyncReduce": "fxc",
	"boundedCount": "xc", "comp": "f*", "complement": "p", "completing": "ff", "concurrentMap": "fc", "contains": "cx",
	"count": "c", "doall": "c", "dropWhileT": "p", "every": "pc", "everyPred": "p*", "filterT": "p", "first": "c",
	"fnil": "fx*", "forEachIndexed": "cf", "frequencies": "c", "groupBy": "fc", "into": "xx?c", "isEmpty": "c",
	"juxt": "f*", "keepT": "f", "last": "c", "length": "c", "mapT": "f", "mapcatT": "f", "memoize": "f",
	"mergeWith": "fx*", "notAny": "pc", "notEvery": "pc", "nth": "cx*", "partial": "fx*", "reduce": "fx?c",
	"removeT": "p", "reverse": "c", "runBang": "fc", "second": "c", "some": "fc", "someFn": "f*",
	"someOrIsSome": "f?c", "sort": "f?c", "sortBy": "ff?c", "splitAt": "xc", "splitWith": "pc", "strJoin": "xc",
	"takeWhileT": "p", "toSet": "c", "toTransformer": "f", "trampoline": "fx*", "transduce": "xfx?c",
	"update": "xxfx*", "updateIn": "xxfx*", "vec": "c", "zipmap": "cc",
}
