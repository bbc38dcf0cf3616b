package node

import (
	"github.com/dop251/goja"
	whatwg "github.com/nlnwa/whatwg-url/url"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// parseURL returns the parts of a URL, or null. base may be undefined.
func (h *Host) parseURL(input string, base goja.Value) goja.Value {
	parse := whatwg.Parse
	if !engine.IsNil(base) {
		parent, err := whatwg.Parse(base.String())
		if err != nil {
			return goja.Null()
		}
		parse = parent.Parse
	}
	parsed, err := parse(input)
	if err != nil {
		return goja.Null()
	}
	return h.urlParts(parsed)
}

// changeURL returns the parts of a valid URL after one has been set.
func (h *Host) changeURL(href, part, value string) goja.Value {
	u, err := whatwg.Parse(href)
	if err != nil {
		return goja.Null()
	}
	map[string]func(string){
		"protocol": u.SetProtocol, "username": u.SetUsername, "password": u.SetPassword, "host": u.SetHost, "hostname": u.SetHostname,
		"port": u.SetPort, "pathname": u.SetPathname, "search": u.SetSearch, "hash": u.SetHash,
	}[part](value)
	return h.urlParts(u)
}

func (h *Host) urlParts(u *whatwg.Url) goja.Value {
	return h.record("href", u.Href(false), "protocol", u.Protocol(), "username", u.Username(), "password", u.Password(),
		"host", u.Host(), "hostname", u.Hostname(), "port", u.Port(), "pathname", u.Pathname(), "search", u.Search(), "hash", u.Hash())
}
