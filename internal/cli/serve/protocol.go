package serve

import "github.com/hqlc/hqlc"

// protocol goes up whenever a client written for the last one would break.
const protocol = 1

type greeting struct {
	Protocol int    `json:"protocol"`
	Version  string `json:"version"`
}

// A request is for a module, unless it has End or Answer.
type request struct {
	ID       int     `json:"id"`
	Build    int     `json:"build"`
	Round    int     `json:"round"`    // counts only if there is no Build
	Path     string  `json:"path"`     // absolute, or hqlc.LibrarySpecifier
	Text     *string `json:"text"`     // stands for the content of the file
	Resolves bool    `json:"resolves"` // the client takes questions

	Optimize  bool   `json:"optimize"`
	Strict    bool   `json:"strict"`
	Bundle    bool   `json:"bundle"`
	SourceMap bool   `json:"sourceMap"`
	Extension string `json:"extension"`
	Coverage  bool   `json:"coverage"`

	End bool `json:"end"`

	Answer int  `json:"answer"` // to this question, with Path and Found
	Found  bool `json:"found"`
}

// A question asks where an import leads, as hqlc.Hooks.Resolve does.
type question struct {
	Question  int    `json:"question"`
	Build     int    `json:"build"`
	Importer  string `json:"importer"`
	Specifier string `json:"specifier"`
}

type response struct {
	ID         int       `json:"id"`
	Code       string    `json:"code"`
	Map        string    `json:"map,omitempty"`
	Errors     []message `json:"errors,omitempty"`
	Warnings   []message `json:"warnings,omitempty"`
	WatchFiles []string  `json:"watchFiles,omitempty"`
	Changed    []string  `json:"changed,omitempty"` // for End
}

type message struct {
	Text  string    `json:"text"`
	Code  string    `json:"code,omitempty"`
	Place place     `json:"place,omitzero"`
	Hint  string    `json:"hint,omitempty"`
	Notes []message `json:"notes,omitempty"`
	Fix   *fix      `json:"fix,omitempty"`
}

type fix struct {
	Title string `json:"title"`
	Edits []edit `json:"edits"`
}

type edit struct {
	Place place  `json:"place"`
	Text  string `json:"text"`
}

// A place is an hqlc.Location. The client converts columns to its bundler's unit.
type place struct {
	Path     string `json:"file"`
	Line     int    `json:"line"`
	Column   int    `json:"column"`
	LineText string `json:"lineText"`

	EndLine   int `json:"endLine"`
	EndColumn int `json:"endColumn"`
}

func messages(diagnostics []hqlc.Diagnostic) []message {
	all := make([]message, len(diagnostics))
	for i, d := range diagnostics {
		all[i] = message{Text: d.Message, Code: d.Code, Place: place(d.Location), Hint: d.Hint}
		for _, note := range d.Notes {
			all[i].Notes = append(all[i].Notes, message{Text: note.Message, Place: place(note.Location)})
		}
		if d.Fix != nil {
			all[i].Fix = &fix{Title: d.Fix.Title}
			for _, e := range d.Fix.Edits {
				all[i].Fix.Edits = append(all[i].Fix.Edits, edit{place(e.Location), e.Text})
			}
		}
	}
	return all
}
