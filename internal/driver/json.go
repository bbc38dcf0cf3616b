package driver

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/hqlc/hqlc/internal/source"
)

// jsonKeys returns, sorted, the keys of the JSON file that a specifier in m names.
// A value that is no object has none, and so has a missing file, which is reported as an import.
func (m *Module) jsonKeys(specifier string) ([]string, error) {
	t := m.resolve(specifier)
	switch {
	case t.problem != "":
		return nil, nil
	case t.path == "":
		return nil, fmt.Errorf("export * needs the keys of %q, which cannot be found", specifier)
	}
	file, problem := source.ReadFile(m.build.files, t.path)
	if problem != nil {
		return nil, fmt.Errorf("%q: %s", specifier, problem.Message)
	}
	var object map[string]json.RawMessage
	var malformed *json.SyntaxError
	if errors.As(json.Unmarshal([]byte(file.Text), &object), &malformed) {
		return nil, fmt.Errorf("%q is not valid JSON: %v", specifier, malformed)
	}
	return slices.Sorted(maps.Keys(object)), nil
}
