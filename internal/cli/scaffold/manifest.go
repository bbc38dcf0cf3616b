package scaffold

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/hqlc/hqlc/internal/driver"
)

// A setting is an entry of package.json, or as "object.key" of an object in it.
type setting struct {
	path  string
	value any
}

// npmDefaultTest starts the script that npm init writes, which is nobody's own.
const npmDefaultTest = `echo "Error: no test specified"`

// newManifest returns a package.json with the settings in their order.
func newManifest(folder string, settings []setting) string {
	entries, open := []string{entry("name", packageName(folder)), entry("private", true)}, ""
	for _, s := range settings {
		object, key, isInner := strings.Cut(s.path, ".")
		switch last := len(entries) - 1; {
		case !isInner:
			entries = append(entries, entry(s.path, s.value))
		case object == open:
			entries[last] = strings.TrimSuffix(entries[last], "}") + "," + entry(key, s.value) + "}"
		default:
			entries = append(entries, fmt.Sprintf("%q:{%s}", object, entry(key, s.value)))
		}
		open = object
	}
	var text bytes.Buffer
	_ = json.Indent(&text, []byte("{"+strings.Join(entries, ",")+"}\n"), "", "  ") // it is JSON
	return text.String()
}

func entry(key string, value any) string {
	text, _ := json.Marshal(value) // a string or a bool
	return fmt.Sprintf("%q:%s", key, text)
}

// packageName returns the name of folder as npm would take it.
func packageName(folder string) string {
	name := regexp.MustCompile(`[^a-z0-9._-]+`).ReplaceAllString(strings.ToLower(filepath.Base(driver.RealPath(folder))), "-")
	return cmp.Or(strings.Trim(name, "._-"), "app")
}

// missingFrom returns the settings for which a package.json has no value of its own.
func missingFrom(path string, settings []setting) (missing []setting, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var manifest map[string]any
	if err := json.Unmarshal(bytes.TrimPrefix(text, []byte("\uFEFF")), &manifest); err != nil {
		return nil, fmt.Errorf("%s is not a JSON object, so nothing was written: %w", path, err)
	}
	for _, s := range settings {
		object, key, isInner := strings.Cut(s.path, ".")
		value := manifest[object]
		if inner, _ := value.(map[string]any); isInner {
			value = inner[key]
		}
		if text, _ := value.(string); value == nil || strings.HasPrefix(text, npmDefaultTest) {
			missing = append(missing, s)
		}
	}
	return missing, nil
}
