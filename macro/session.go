package macro

// redefine lets a REPL's new declaration take over the variable of the old, so that the
// functions that use it see the new value.
func (x *expander) redefine(old, fresh *denotation) {
	if old.variable != nil && fresh.variable != nil && old.variable.Owner == x.module.core && fresh.variable.Owner == x.module.core {
		old.variable.Kind = fresh.variable.Kind
		fresh.variable = old.variable
	}
}
