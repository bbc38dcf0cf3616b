package packages

import "github.com/hqlc/hqlc/internal/source"

// Settings are the hql object of a manifest. Users store them, so what one release accepts, every later one does.
type Settings struct {
	Strict          bool
	JSXImportSource string // empty for the default
	Engine          string // "goja", "node", or empty for the default
}

const knownSettings = `the settings are "strict", "jsxImportSource" and "engine"`

// readSettings returns the settings that are sound, and an error for each of the rest.
func readSettings(hql value) (s Settings, problems []*source.Diagnostic) {
	if hql.raw != nil && !hql.starts('{') {
		return s, []*source.Diagnostic{source.BadSetting.Errorf(hql, `"hql" must be an object of settings`).WithHint(knownSettings)}
	}
	for _, m := range hql.members() {
		expect := func(ok bool, what string) bool {
			if !ok {
				problems = append(problems, source.BadSetting.Errorf(m.value, "the hql setting %q must be %s", m.key, what))
			}
			return ok
		}
		switch text := m.value.text(); m.key {
		case "strict":
			s.Strict = m.value.starts('t')
			expect(s.Strict || m.value.starts('f'), "true or false")
		case "jsxImportSource":
			s.JSXImportSource = text
			expect(text != "", `the name of a package, such as "preact"`)
		case "engine":
			if expect(text == "goja" || text == "node", `"goja" or "node"`) {
				s.Engine = text
			}
		default:
			problems = append(problems, source.UnknownSetting.Errorf(m.keySpan, "there is no hql setting %q", m.key).WithHint(knownSettings))
		}
	}
	return s, problems
}
