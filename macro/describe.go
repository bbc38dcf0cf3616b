package macro

// Defines reports whether the library has a definition of this name, public or private.
func (l *library) Defines(name string) bool {
	d := l.module.top.get(key{text: name})
	return d != nil && d.variable != nil
}
