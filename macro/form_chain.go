package macro

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// receiver expands a form whose property is about to be used, so it may be super.
func (x *expander) receiver(f *reader.Form) core.Node {
	if f.Is("super") {
		return x.superObject(f)
	}
	return x.expr(f)
}

func (x *expander) step(f *reader.Form, written reader.Step, mode core.StepMode) core.Step {
	x.indexKey(f)
	x.checkStepName(f, written.Name)
	step := core.Step{At: at(f), Name: written.Name, Mode: mode, Optional: written.Optional}
	if written.ReadOnly {
		step.Mode = core.Read
	}
	if name, private := strings.CutPrefix(written.Name, "#"); private && name != "" {
		step.Name, step.Private = name, true
		x.checkPrivate(f, name)
	}
	return step
}

// pathParts expands the root of a path, and lists its steps in the given mode.
func (x *expander) pathParts(path *reader.Form, mode core.StepMode) (core.Node, []core.Step) {
	if root := path.Items[0]; root.Kind == reader.Path && path.Text == "?." { // a template's f?., given o.m for f
		path = &reader.Form{Kind: reader.Path, Pos: root.Pos, Text: root.Text + path.Text, Items: root.Items}
	}
	written := reader.AppendSteps(make([]reader.Step, 0, 4), path.Text)
	steps := x.scratch.steps.Slice(len(written))
	for i, w := range written {
		steps[i] = x.step(path, w, mode)
		steps[i].Dotted = i < len(written)-1
	}
	root := path.Items[0]
	switch {
	case len(steps) == 0:
	case x.startsWithKeyword(path, "import", ".meta"):
		return &core.ImportMeta{At: at(path)}, steps[1:]
	case x.startsWithKeyword(path, "new", ".target"):
		return x.newTarget(path), steps[1:]
	case root.Kind == reader.Symbol:
		d := x.lookup(root)
		if d == nil && root.Text == "self" && x.selfIsThis() {
			x.logSyntax(root)
			return x.this(root), steps
		}
		if d != nil && d.namespace != nil && !steps[0].Private {
			x.indexPath(path, false)
			return x.namespaceMember(root, d, steps)
		}
	}
	return x.receiver(root), steps
}

// startsWithKeyword reports whether path starts with import.meta or new.target, and not with a variable so named.
func (x *expander) startsWithKeyword(path *reader.Form, keyword, step string) bool {
	root := path.Items[0]
	rest, found := strings.CutPrefix(path.Text, step)
	if root.Text != keyword || !found || rest != "" && rest[0] != '.' && !strings.HasPrefix(rest, "?.") {
		return false
	}
	if root.Kind != reader.Symbol {
		return root.Kind == reader.Global
	}
	d := x.lookup(root)
	return d == nil || d.variable == nil
}

// isHostPath reports whether path starts at the host, so that its steps only read, until the last calls.
func (x *expander) isHostPath(path *reader.Form) bool {
	return path.Items[0].Kind == reader.Global || x.startsWithKeyword(path, "import", ".meta")
}

// callsOptionally reports whether a path or selector ends in ?., as in (f?. x).
func callsOptionally(f *reader.Form) bool { return strings.HasSuffix(f.Text, "?.") }

// calling makes the last of steps a call. With none, it adds one that calls the head.
func (x *expander) calling(steps []core.Step, callee *reader.Form, args []*reader.Form) []core.Step {
	if len(steps) == 0 {
		return []core.Step{{At: at(callee), Mode: core.CallValue, Optional: callsOptionally(callee), Args: x.arguments(args)}}
	}
	last := &steps[len(steps)-1]
	last.Mode, last.Args, last.OptionalMember = core.Invoke, x.arguments(args), last.OptionalMember || callsOptionally(callee)
	return steps
}

// path expands a path outside head position, where nothing is called.
func (x *expander) path(f *reader.Form) core.Node {
	head, steps := x.pathParts(f, core.Read)
	return x.chain(f, head, steps)
}

// pathCall reads along a path and calls what it finds, on the object that holds it.
func (x *expander) pathCall(f, path *reader.Form, args []*reader.Form) core.Node {
	head, steps := x.pathParts(path, core.Read)
	return x.chain(f, head, x.calling(steps, path, args))
}

// pathChain expands (a.b.c x ...), which is (a .b .c x ...).
func (x *expander) pathChain(f *reader.Form) core.Node {
	head, steps := x.pathParts(f.Items[0], core.ReadOrCall)
	args, rest := upToSelector(f.Items[1:])
	if len(steps) == 0 || len(args) > 0 || callsOptionally(f.Items[0]) {
		steps = x.calling(steps, f.Items[0], args)
	}
	return x.chain(f, head, x.selectorSteps(steps, rest))
}

// selectorChain expands (a .b x ...).
func (x *expander) selectorChain(f *reader.Form) core.Node {
	written := &core.Chain{Head: x.receiver(f.Items[0])}
	x.noteSite(written.Head, written)
	written.Steps = x.selectorSteps(nil, f.Items[1:])
	return x.chain(f, written.Head, written.Steps)
}

func upToSelector(forms []*reader.Form) (before, rest []*reader.Form) {
	i := slices.IndexFunc(forms, func(f *reader.Form) bool { return f.Kind == reader.Selector })
	if i < 0 {
		return forms, nil
	}
	return forms[:i], forms[i:]
}

// selectorSteps appends the steps of forms, which start with a selector.
func (x *expander) selectorSteps(steps []core.Step, forms []*reader.Form) []core.Step {
	for len(forms) > 0 {
		args, rest := upToSelector(forms[1:])
		steps = x.appendSelector(steps, forms[0], args, false)
		forms = rest
	}
	return steps
}

// appendSelector appends the steps of one selector. The last takes args, and is a call if
// there are any or if always is set.
func (x *expander) appendSelector(steps []core.Step, selector *reader.Form, args []*reader.Form, always bool) []core.Step {
	written := reader.AppendSteps(make([]reader.Step, 0, 4), selector.Text)
	for i, w := range written {
		step := x.step(selector, w, core.ReadOrCall)
		step.OptionalMember, step.Dotted = w.Optional && !w.ReadOnly, i < len(written)-1
		switch steps = append(steps, step); {
		case i < len(written)-1:
		case w.ReadOnly && len(args) > 0:
			x.errorf(source.MalformedForm, selector, "%s reads a property, and takes no arguments", selector.Text)
		case !w.ReadOnly && (always || len(args) > 0 || callsOptionally(selector)):
			steps = x.calling(steps, selector, args)
		}
	}
	return steps
}

// selectorCall expands (.m object x ...).
func (x *expander) selectorCall(f *reader.Form) core.Node {
	if !x.operands(f, 1, unlimited, "object argument...") {
		return undefined(f)
	}
	object := x.receiver(f.Items[1])
	return x.chain(f, object, x.appendSelector(nil, f.Items[0], f.Items[2:], true))
}

// chain builds the steps on head, as plain reads and calls as far as they allow.
func (x *expander) chain(f *reader.Form, head core.Node, steps []core.Step) core.Node {
	for i := range steps {
		if steps[i].Mode == core.ReadOrCall && isNeverCalled(steps[i:]) {
			steps[i].Mode = core.Read
		}
		x.checkMethodArguments(steps[i])
		x.checkArrayCallback(f, &steps[i])
	}
	if f.Kind == reader.List && x.isStrict(f) {
		settleSteps(steps)
	}
	if len(steps) > 0 {
		x.checkFirstStep(f, head, &steps[0])
		x.noteArrayMember(f, head, steps[0].Name)
	}
	for i, step := range steps {
		if step.Optional || step.OptionalMember || step.Mode == core.ReadOrCall {
			return &core.Chain{At: at(f), Head: head, Steps: slices.Clone(steps[i:])} // out of the scratch
		}
		if step.Mode != core.CallValue {
			head = &core.Member{At: step.At, Object: head, Key: stepKey(step), Private: step.Private}
		}
		if step.Mode != core.Read {
			head = &core.Call{At: at(f), Callee: head, Args: step.Args}
		}
	}
	return head
}

// isNeverCalled reports whether the first of steps only reads, whatever it finds.
func isNeverCalled(steps []core.Step) bool {
	if steps[0].OptionalMember {
		return false
	}
	if steps[0].Name == "constructor" {
		return true
	}
	return len(steps) > 1 && !steps[1].Private && (steps[1].Name == "call" || steps[1].Name == "apply" || steps[1].Name == "bind")
}

// checkFirstStep settles what can be known from the head of a chain alone.
func (x *expander) checkFirstStep(f *reader.Form, head core.Node, step *core.Step) {
	switch head := head.(type) {
	case *core.Super:
		if step.Optional || step.Private {
			x.errorf(source.MalformedForm, f, "a member of super can be neither optional nor private")
		}
	case *core.Ref:
		if step.Mode == core.ReadOrCall && head.Binding.Kind == core.Global && len(f.Items) == 1 &&
			strings.Count(f.Items[0].Text, ".") == 1 && isStandardFunction(head.Binding.Name, step.Name) {
			step.Mode = core.Invoke
		}
	}
}

// isStandardFunction knows the commonest calls with no arguments, which then need no test.
func isStandardFunction(global, member string) bool {
	switch global + "." + member {
	case "Math.random", "Date.now", "performance.now", "console.log", "console.groupEnd",
		"process.cwd", "process.exit", "Promise.resolve":
		return true
	}
	return false
}

func stepKey(step core.Step) core.Node {
	if step.Name != "" && step.Name[0] <= '9' && !step.Private {
		if n, err := strconv.ParseUint(step.Name, 10, 32); err == nil && strconv.FormatUint(n, 10) == step.Name {
			return core.NewNumber(step.Position(), float64(n))
		}
	}
	return core.NewString(step.Position(), step.Name)
}
