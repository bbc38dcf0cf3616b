// Package stdlib embeds the part of HQL that is written in HQL: the built-in macros in
// core.hql, and the library's functions in a file for each topic.
//
// The files share one scope. Programs see the names in their export forms, and the rest are
// private. Each file opens with a comment. Every top-level form starts in the first column, and no other bracket does, so the
// forms can be listed without being read: a build reads only those that its program reaches.
//
// Every public name has a docstring. Lines at its start such as (_ n coll?) show how to call the
// function, where its parameters do not; docs/library.md is generated from them.
//
// Beyond the language, these files may use (%phase run-time compile-time), which picks a
// side by where the code runs, and the primitives behind the macros of core.hql.
package stdlib

import (
	"embed"
	"iter"
	"strings"
	"unsafe"
)

//go:embed *.hql
var files embed.FS

// A Form is the text of one top-level form, and its first words.
type Form struct {
	Head string // fn, let, class, define-syntax, export, ...; "fn" for an async one too
	Name string
	Text string
	// Variadic says that the form was written (variadic fn ...), which Text leaves out. apply can
	// give such a function any number of arguments.
	Variadic bool
}

// Forms lists the top-level forms of all the files, in a fixed order.
func Forms() iter.Seq[Form] {
	return func(yield func(Form) bool) {
		entries, _ := files.ReadDir(".") // embedded files cannot fail to be read
		for _, entry := range entries {
			data, _ := files.ReadFile(entry.Name())
			text := unsafe.String(unsafe.SliceData(data), len(data)) // which is a copy already
			for start := strings.Index(text, "\n("); start >= 0; {
				text = text[start+1:]
				start = strings.Index(text, "\n(")
				form := Form{Text: text}
				if start >= 0 {
					form.Text = text[:start]
				}
				if definition, ok := strings.CutPrefix(form.Text, "(variadic "); ok {
					form.Text, form.Variadic = "("+definition, true
				}
				form.Head, form.Name = firstWords(strings.TrimPrefix(form.Text[1:], "async "))
				if !yield(form) {
					return
				}
			}
		}
	}
}

func firstWords(text string) (head, name string) {
	head, name, _ = strings.Cut(text, " ")
	if end := strings.IndexAny(name, " \r\n"); end >= 0 {
		name = name[:end]
	}
	return head, name
}
