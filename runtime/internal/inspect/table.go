package inspect

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// A column of a table has its heading as row -1.
type column map[int]string

// Table draws data as console.table does. only, if it is an array, chooses the columns.
func (p *Printer) Table(data *goja.Object, only goja.Value, options Options) string {
	cell := func(v goja.Value) string {
		brief := options
		brief.Depth, brief.MaxArrayLength, brief.BreakLength = 0, 3, Unlimited
		if o, ok := v.(*goja.Object); ok && engine.KindOf(o) != engine.Array && len(o.Keys()) > 2 {
			brief.Depth = -1
		}
		return p.Inspect(v, brief)
	}
	index, values := column{-1: "(index)"}, column{-1: "Values"}
	var named []column
	if kind := engine.KindOf(data); kind == engine.Map || kind == engine.Set {
		entries, _ := engine.Entries(data)
		index[-1] = "(iteration index)"
		keys := column{-1: "Key"}
		for row, entry := range entries {
			index[row], keys[row], values[row] = cell(p.VM.ToValue(row)), cell(entry.Key), cell(entry.Value)
		}
		if kind == engine.Map {
			named = append(named, keys)
		}
		return draw(slices.Concat([]column{index}, named, []column{values}))
	}

	columnNamed := func(name string) column {
		i := slices.IndexFunc(named, func(c column) bool { return c[-1] == name })
		if i < 0 {
			i, named = len(named), append(named, column{-1: name})
		}
		return named[i]
	}
	chosen := engine.Is(only, engine.Array)
	for i := int64(0); chosen && i < engine.Length(only); i++ {
		columnNamed(engine.Get(only, strconv.FormatInt(i, 10)).String())
	}
	wanted := len(named)
	for row, key := range data.Keys() {
		index[row] = key
		if item, ok := data.Get(key).(*goja.Object); ok {
			for _, name := range item.Keys() {
				columnNamed(name)[row] = cell(engine.Get(item, name))
			}
		} else if !chosen {
			values[row] = cell(engine.Get(data, key))
		}
	}
	if chosen {
		named = named[:wanted]
	}
	// Columns come in the order of an object's keys: indices first.
	rank := func(c column) uint64 {
		if n, err := strconv.ParseUint(c[-1], 10, 32); err == nil && isIndex(c[-1]) {
			return n
		}
		return 1 << 32
	}
	slices.SortStableFunc(named, func(a, b column) int { return cmp.Compare(rank(a), rank(b)) })
	if len(values) > 1 {
		named = append(named, values)
	}
	return draw(append([]column{index}, named...))
}

func draw(columns []column) string {
	widths := make([]int, len(columns))
	rules := make([]string, len(columns))
	for i, c := range columns {
		for _, cell := range c {
			widths[i] = max(widths[i], Width(cell))
		}
		rules[i] = strings.Repeat("─", widths[i]+2)
	}
	var b strings.Builder
	b.WriteString("┌" + strings.Join(rules, "┬") + "┐\n")
	for row := -1; row < len(columns[0])-1; row++ {
		for i, c := range columns {
			b.WriteString("│ " + c[row] + strings.Repeat(" ", widths[i]-Width(c[row])+1))
		}
		if b.WriteString("│\n"); row < 0 {
			b.WriteString("├" + strings.Join(rules, "┼") + "┤\n")
		}
	}
	b.WriteString("└" + strings.Join(rules, "┴") + "┘")
	return b.String()
}
