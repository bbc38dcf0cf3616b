// Package macro expands a file's forms into core forms, with every name resolved.
//
// The files are grouped by prefix: body_ for the order of expansion, form_ for each core form,
// macro_ for defining and calling macros, scope_ for names, module_ for imports, exports and the
// library, and index_ for what editors ask.
//
// # How a body is expanded
//
// A file, a function and a do are all bodies: forms in one scope, any of which may define a name
// that the others use. The difficulty is circular. How a form is read depends on what its names
// mean, and which names exist is not known until the macro calls among the forms have run. And
// macros can have effects, so each call must run once, and in source order.
//
// So a body is taken in two passes (body.go). The first runs no macro: it predeclares the names
// that the forms evidently define, by let, fn, class, macro, import and so on. The second expands
// the forms from the top. When one is a macro call, its result takes its place and goes through
// both passes there and then. Each form is an item with an order, and its scope has a cursor at
// the item being expanded; comparing the two tells a use above a declaration from one below.
//
// A do that a macro gives is spliced into the body if it holds nothing but definitions. Where
// that depends on further macro calls, it is expanded in a tentative scope, whose names either
// move outwards at the end or stay (body_splice.go).
//
// That leaves late definitions: those that the first pass could not see, because a macro makes
// them or they stand among an expression's operands. In
//
//	(fn area [r] (* pi r r))
//	(defconstant pi 3.14)
//
// the function is met before pi exists. Two mechanisms deal with that.
//
// Deferring avoids the problem where it can. An item's expansion is a thunk that remembers its
// context and runs once (body_definition.go). A function's is put off to the end of the body
// while macro calls remain below it, unless it may itself run a procedural macro, which would
// then run out of turn (body_postpone.go). A top-level thunk can also be forced early, which is
// how a macro calls a helper that stands below it.
//
// Backpatching repairs the rest. Every use of a name is logged (scope_uses.go), and when a scope
// that has gained names closes or is spliced, the uses that could mean them are resolved again
// and their references changed (scope_late.go). That cannot change how a form was read, so if
// the late name would have, the program is told to move its definition up.
//
// When a top-level form is finished, the uses of its own variables leave the log, and the next form
// gets the memory of its scopes, patterns and macro results (body_scratch.go).
//
// # Hygiene
//
// A macro marks the symbols that it introduces and never touches its arguments, so a step
// costs only as much as its template. A name is a spelling and a mark: binding one binds
// no other. A marked symbol that nothing binds sheds its mark and is looked up where its
// macro was defined (scope_hygiene.go). If that is another file, the variable arrives by a
// hidden export (module_hidden.go).
//
// # Errors and limits
//
// An error is recorded and the faulty form stands for undefined, so one run finds all that are
// independent. Only passing a limit halts the file (macro_limits.go). A runaway macro either
// nests, which depth catches, or goes on at one depth, which exhausts the budget of work that
// a call in the source shares with all the calls on the expansion stack above it.
package macro
