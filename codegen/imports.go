package codegen

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/js"
)

// importedSpecifier adapts the operand of a dynamic import to the way in which the module is linked.
//
// A bundler takes a computed specifier for a pattern, and bundles every file that fits. Unless
// the options ask for that, it is hidden from the bundler and left for run time. The exception is
// a pattern of HQL files in a folder of their own, which no host could load.
func (c *lowerer) importedSpecifier(specifier js.Expr) js.Expr {
	switch specifier := specifier.(type) {
	case *js.String:
		return text(c.rewrite(specifier.Text))
	case *js.Template:
		start, last := specifier.Strings[0], len(specifier.Strings)-1
		stem, isHQL := strings.CutSuffix(specifier.Strings[last], ".hql")
		if isHQL && c.options.Extension != "" {
			return &js.Template{Strings: append(slices.Clip(specifier.Strings[:last]), stem+c.options.Extension), Values: specifier.Values}
		}
		if isHQL && strings.Trim(start, "./") != "" {
			return specifier
		}
	case *js.Binary:
	default:
		return specifier
	}
	if c.options.ForBundler && !c.options.ImportPatterns {
		return invoke(0, text(""), "concat", specifier)
	}
	return specifier
}
